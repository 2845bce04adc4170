package format

import (
	"fmt"
	"slices"
	"strings"

	"solidgait/core/format/internal/c3d"
	"solidgait/core/format/internal/raw"
	"solidgait/core/trial"
	"solidgait/internal/lazy"
	"solidgait/internal/list"
	"solidgait/internal/prose"
)

// chooseSubject leaves in f the points and events of one subject, and those
// that belong to nobody, with the prefix dropped from their labels.
func chooseSubject(f *raw.File, t *trial.Trial, wanted string) error {
	owners := splitPrefixes(f)
	points := map[string]int{}
	for i, owner := range owners {
		if owner == "" {
			continue
		}
		if !slices.Contains(t.Subjects, owner) {
			t.Subjects = append(t.Subjects, owner)
		}
		if (&trial.Marker{Pos: f.Points[i].Pos}).Seen() && f.Points[i].Kind == "" {
			points[owner]++
		}
	}
	if len(t.Subjects) == 0 {
		t.Subjects = list.Map(f.Subjects, func(s raw.Subject) string { return s.Name })
	}
	if err := pickSubject(f, t, wanted, points); err != nil {
		return err
	}
	other := func(name string) bool { return name != t.Subject && slices.Contains(t.Subjects, name) }
	var own, unowned []raw.Point
	for i, p := range f.Points {
		if owners[i] == "" {
			unowned = append(unowned, p)
		} else if !other(owners[i]) {
			own = append(own, p)
		}
	}
	f.Points = append(own, unowned...) // so that the subject's label wins over a stray twin
	f.Events = slices.DeleteFunc(f.Events, func(e raw.Event) bool { return other(e.Subject) })
	var shared bool
	if t.Values, shared = c3d.Values(f.Parameters, t.Subjects, t.Subject); shared {
		f.Doubt("The stored measurements do not say whose they are; check that they are those of %s.", t.Subject)
	}
	t.Values.Source = t.Name
	return nil
}

func pickSubject(f *raw.File, t *trial.Trial, wanted string, points map[string]int) error {
	if len(t.Subjects) == 0 {
		if wanted != "" {
			f.Warn("The file names no subject, so its markers are taken as those of %q.", wanted)
		}
		return nil
	}
	if wanted == "" {
		t.Subject = slices.MaxFunc(t.Subjects, func(a, b string) int { return points[a] - points[b] })
		if len(t.Subjects) > 1 {
			f.Doubt("The file has several subjects (%s); %s is used unless another is chosen.", prose.Few(t.Subjects), t.Subject)
		}
		return nil
	}
	i := slices.Index(t.Subjects, wanted)
	if i < 0 {
		i = slices.IndexFunc(t.Subjects, func(name string) bool { return strings.EqualFold(name, strings.TrimSuffix(wanted, ":")) })
	}
	if i < 0 {
		return fmt.Errorf("it has no subject %q, only %s", wanted, prose.Few(t.Subjects))
	}
	t.Subject = t.Subjects[i]
	return nil
}

// numbered matches the labels that Motive gives the markers of a rigid body.
var numbered = lazy.MustCompile(`(?i)^marker[ _]?\d+$`)

var sideWord = lazy.MustCompile(`(?i)^(l|r|left|right)$`)

// splitPrefixes takes each subject's prefix off the labels and returns whose
// each point is. Rigid bodies and sides are not people: they stay together, as
// thigh_Marker1 and shank_Marker1, or L_Knee and R_Knee.
func splitPrefixes(f *raw.File) (owners []string) {
	owners = make([]string, len(f.Points))
	named := map[string]bool{} // by owner: has a label that is more than a number
	for i := range f.Points {
		p := &f.Points[i]
		if owners[i], p.Label = splitPrefix(p.Label, f.Subjects); owners[i] != "" {
			named[owners[i]] = named[owners[i]] || !numbered.MatchString(p.Label) && !sideWord.MatchString(owners[i])
		}
	}
	for i, owner := range owners {
		if owner != "" && len(named) > 1 && !named[owner] {
			owners[i], f.Points[i].Label = "", owner+"_"+f.Points[i].Label
		}
	}
	return owners
}

func splitPrefix(label string, declared []raw.Subject) (owner, rest string) {
	rest = label
	for _, s := range declared { // the longest prefix wins
		if after, ok := strings.CutPrefix(label, s.Prefix); ok && after != "" && len(after) < len(rest) {
			owner, rest = s.Name, after
		}
	}
	if colon := strings.LastIndexByte(rest, ':'); colon >= 0 && colon < len(rest)-1 {
		if owner == "" || colon > 0 {
			owner = label[:len(label)-len(rest)+colon]
		}
		rest = rest[colon+1:]
	}
	return strings.TrimSpace(owner), strings.TrimSpace(rest)
}
