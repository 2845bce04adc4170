package analysis

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/lazy"
	"solidgait/internal/prose"
	"solidgait/internal/relabel"
)

// sameTape is the rounding, in mm, within which two files store one tape measure.
const sameTape = 0.5

// placeholder matches, in its folded form, a name that software or haste gives
// to anybody. Two such names that are equal show nothing.
var placeholder = lazy.MustCompile(`^(new|simulated)?(anon|anonymous|anonymi[sz]ed|unnamed|unknown|noname|none|default|test|demo|` +
	`subj|subject|patient|participant|person|actor|skeleton|model|markerset|human|body|helenhayes|plugingait|pig|treadmill)?(0*[01])?$`)

// personName returns the name that a file gives its subject, or puts in front of its labels.
func personName(t *trial.Trial) string {
	if t.Subject != "" {
		return t.Subject
	}
	return strings.TrimRight(relabel.SubjectPrefix(t), relabel.Separators)
}

// evidence is what two trials show of being from one person and one visit.
type evidence struct {
	names                 [2]string
	sameName, otherName   bool
	sameFolder, simulated bool   // simulated: one is and the other is not
	otherTape             string // a tape measure that both store, unequal
	set                   *model.MarkerSet
	likeness              model.Likeness
}

// weighNames gathers the evidence that needs no pass over the markers.
func weighNames(a, b *trial.Trial) evidence {
	e := evidence{names: [2]string{personName(a), personName(b)}, simulated: a.Simulated != b.Simulated}
	x, y := prose.Key(e.names[0]), prose.Key(e.names[1])
	e.sameName = x == y && !placeholder.MatchString(x)
	numbered := strings.ContainsAny(x, "0123456789") && strings.ContainsAny(y, "0123456789") // Subject1 is not Subject2
	e.otherName = x != y && (numbered || !placeholder.MatchString(x) && !placeholder.MatchString(y))
	e.sameFolder = a.Path != "" && b.Path != "" && folderOf(a) == folderOf(b)
	return e
}

// weigh compares two trials under a marker set, or with nil under the one
// that is recognised.
func weigh(a, b *trial.Trial, set *model.MarkerSet) evidence {
	e := weighNames(a, b)
	e.otherTape, e.set = tapeThatDiffers(a, b), set
	if e.set == nil {
		e.set = model.Recognise(a, b)
	}
	if e.set != nil {
		e.likeness = e.set.Likeness(relabel.Distinct(a), relabel.Distinct(b))
	}
	return e
}

func folderOf(t *trial.Trial) string {
	folder, _ := filepath.Abs(filepath.Dir(t.Path)) // it was opened by this path
	return folder
}

func tapeThatDiffers(a, b *trial.Trial) string {
	x, _ := model.Subject(a, model.Options{}) // only entered values can fail
	y, _ := model.Subject(b, model.Options{})
	for i, v := range x {
		tape := v.Measure == model.LegLength || v.Measure == model.KneeWidth || v.Measure == model.AnkleWidth
		if tape && math.Abs(v.Number-y[i].Number) > sameTape {
			return fmt.Sprintf("%s against %.4g mm", y[i], v.Number)
		}
	}
	return ""
}

// samePerson needs one name or, where there are no names to compare, markers
// that sit alike. A person's measures and markers change from visit to visit.
func samePerson(a, b *trial.Trial) bool {
	if a == b {
		return true
	}
	e := weighNames(a, b)
	switch {
	case e.otherName || e.simulated:
		return false
	case e.sameName:
		return true
	}
	e = weigh(a, b, nil)
	return e.otherTape == "" && (e.likeness.Exact() || e.sameFolder && !e.likeness.Differs())
}

// Person returns the subject's name, or "" if the file has none.
func (r *Recording) Person() string { return personName(r.Trial) }

// Person returns the name of the subject whose markers were read, or "".
func (r *Result) Person() string { return personName(r.Raw) }

// SamePerson reports whether anything shows that two recordings are of one
// person: the name or, without names, the placing of the markers.
func (r *Recording) SamePerson(other *Recording) bool { return samePerson(r.Trial, other.Trial) }

// SamePerson is Recording.SamePerson for the subjects that the reviews chose.
func (r *Result) SamePerson(other *Result) bool { return samePerson(r.Raw, other.Raw) }

// People groups recordings by person, in the order of first appearance.
func People(recordings []*Recording) [][]*Recording {
	return groups(recordings, (*Recording).SamePerson)
}

// groups puts each item into the first group whose first member is the same.
func groups[T any](items []T, same func(a, b T) bool) [][]T {
	var out [][]T
	for _, item := range items {
		if i := slices.IndexFunc(out, func(group []T) bool { return same(group[0], item) }); i >= 0 {
			out[i] = append(out[i], item)
		} else {
			out = append(out, []T{item})
		}
	}
	return out
}

// MixedPeople returns a warning unless all the results are shown to be of one person.
func MixedPeople(results []*Result) (note.Note, bool) {
	people := groups(results, (*Result).SamePerson)
	if len(people) < 2 {
		return note.Note{}, false
	}
	var each []string
	certain := false
	for _, group := range people {
		var files []string
		for _, r := range group {
			files = append(files, r.Trial.Name)
		}
		name := group[0].Person()
		if name == "" {
			name = "no name"
		}
		each = append(each, fmt.Sprintf("%s (%s)", name, prose.Few(files)))
		certain = certain || weighNames(people[0][0].Raw, group[0].Raw).otherName
	}
	claim := "These trials may be of different people, as neither a name nor the markers show that they are of one"
	if certain {
		claim = "These trials are of different people"
	}
	return note.New(note.MayBeWrong, "%s: %s.", claim, prose.List(each)).
		WithRemedy(note.NoAction, "Do not put them together in one patient's record."), true
}
