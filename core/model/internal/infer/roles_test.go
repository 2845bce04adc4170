package infer_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	. "solidgait/core/model/internal/infer"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

// numbered returns a copy whose markers are shuffled, numbered and not flagged
// as computed, and each marker's former label.
func numbered(t *trial.Trial, seed uint64, keep func(trial.Marker) bool) (*trial.Trial, []string) {
	if t == nil {
		return nil, nil
	}
	t = t.Clone()
	t.Markers = slices.DeleteFunc(t.Markers, func(m trial.Marker) bool { return !keep(m) })
	rand.New(rand.NewPCG(seed, 1)).Shuffle(len(t.Markers), func(i, j int) { t.Markers[i], t.Markers[j] = t.Markers[j], t.Markers[i] })
	labels := make([]string, len(t.Markers))
	for i := range t.Markers {
		m := &t.Markers[i]
		labels[i], m.Label, m.Virtual = m.Label, strconv.Itoa(i+1), false
	}
	return t, labels
}

func every(trial.Marker) bool  { return true }
func skin(m trial.Marker) bool { return !m.Virtual }

func plain(label string) string {
	return strings.ToUpper(strings.NewReplacer(" ", "", "_", "").Replace(label))
}

// outcome is the roles found for shuffled markers, judged by their labels.
type outcome struct {
	err      string
	wrong    []string // in silence
	doubtful []string // wrong, and marked as doubtful
}

// exam holds what the labels say.
type exam struct {
	walk, static             *trial.Trial
	walkLabels, staticLabels []string // in shuffled order
	truth                    map[Role]string
}

// judge infers the roles of shuffled markers and compares them with the labels.
func judge(walk, static *trial.Trial, roles string, keep func(trial.Marker) bool) (out outcome) {
	e := exam{walk: walk, static: static, truth: map[Role]string{}}
	for entry := range strings.FieldsSeq(roles) {
		role, labels, _ := strings.Cut(entry, "=")
		e.truth[Role(role)] = labels
	}
	walk, e.walkLabels = numbered(walk, 1, keep)
	static, e.staticLabels = numbered(static, 2, keep)
	layout, err := Roles(walk, static)
	if err != nil {
		return outcome{err: err.Error()}
	}
	var used []string
	for _, m := range layout.Markers {
		name := e.label(m)
		if m.Role != NoRole {
			used = append(used, plain(name))
		}
		claim := fmt.Sprintf("%s as %s %s %s", name, m.Side, m.Segment, m.Role)
		switch {
		case e.agrees(m):
		case m.Doubtful:
			out.doubtful = append(out.doubtful, claim)
		default:
			out.wrong = append(out.wrong, claim)
		}
		if m.Segment != NoSegment && m.Walk != Absent && static != nil {
			out.wrong = append(out.wrong, misjoined(&m, name, e.static, e.staticLabels)...)
		}
	}
	out.wrong = append(out.wrong, e.missed(layout, used)...)
	return out
}

func (e exam) label(m Marker) string {
	if m.Walk != Absent {
		return e.walkLabels[m.Walk]
	}
	return e.staticLabels[m.Static]
}

// agrees judges a wand only where the labels name one, and an unlabelled marker
// only if another bears the role's label.
func (e exam) agrees(m Marker) bool {
	name, allowed := e.label(m), allowedLabels(e.truth[m.Role], m.Side)
	switch {
	case m.Role == NoRole:
		return plain(name)[:1] != (-m.Side).Letter()
	case name[0] == '*' && !slices.ContainsFunc(allowed, func(l string) bool { return seen(e.walk, l) }):
		return true
	case e.truth[m.Role] == "*", e.truth[m.Role] == "" && (m.Role == ThighWand || m.Role == ShankWand):
		return true
	}
	return slices.Contains(allowed, plain(name)) || samePlace(e.walk, name, allowed)
}

// missed lists the roles that have a marker and were given to none.
func (e exam) missed(layout Layout, used []string) (roles []string) {
	for role, labels := range e.truth {
		for _, side := range trial.Sides {
			present := func(l string) bool {
				return slices.Contains(allowedLabels(labels, side), plain(l)) && !slices.Contains(used, plain(l)) &&
					(seen(e.walk, l) || seen(e.static, l))
			}
			spare := role == Sacrum && layout.Find(PSIS, side) != nil
			if !spare && layout.Find(role, side) == nil && slices.ContainsFunc(slices.Concat(e.walkLabels, e.staticLabels), present) {
				roles = append(roles, fmt.Sprintf("no %s %s", side, role))
			}
		}
	}
	return roles
}

// seen reports whether a marker is there in more than a few frames.
func seen(t *trial.Trial, label string) bool {
	return t != nil && t.Marker(label) != nil && Apart(t.Marker(label).Pos, t.Marker(label).Pos) == 0
}

func allowedLabels(labels string, side trial.Side) []string {
	return strings.Split(plain(strings.ReplaceAll(labels, "?", side.Letter())), "|")
}

// samePlace reports whether a marker is a copy of one of the others.
func samePlace(t *trial.Trial, label string, others []string) bool {
	m := t.Marker(label)
	return m != nil && slices.ContainsFunc(t.Markers, func(o trial.Marker) bool {
		return slices.Contains(others, plain(o.Label)) && Apart(m.Pos, o.Pos) < 1
	})
}

// misjoined checks that a walking marker was found in the static trial.
func misjoined(m *Marker, name string, static *trial.Trial, staticLabels []string) []string {
	switch {
	case !slices.Contains(staticLabels, name) || !seen(static, name) || name[0] == '*':
	case strings.HasPrefix(name, "L_thigh"): // OpenCap's two trials number this cluster differently
	case m.Static == Absent && m.Role != NoRole:
		return []string{name + " not found standing"}
	case m.Static != Absent && !samePlace(static, staticLabels[m.Static], []string{plain(name)}):
		return []string{name + " joined to " + staticLabels[m.Static]}
	}
	return nil
}

func (w walk) open(t *testing.T) (moving, static *trial.Trial) {
	if w.static != "" {
		static = trialtest.Open(t, recordings.Path(t, w.static))
	}
	return trialtest.Open(t, recordings.Path(t, w.path)), static
}

func TestViconWalksShuffled(t *testing.T) {
	for _, w := range viconWalks {
		moving, static := w.open(t)
		if strings.Contains(w.path, "Movement") {
			moving, static = labelled(moving), labelled(static) // see TestCrowdedLegsOnStairs
		}
		for name, out := range map[string]outcome{
			"skin markers":                 judge(moving, nil, w.roles, skin),
			"with virtual markers":         judge(moving, nil, w.roles, every),
			"skin markers, static":         judge(moving, static, w.roles, skin),
			"with virtual markers, static": judge(moving, static, w.roles, every),
		} {
			if out.err != "" || out.wrong != nil || out.doubtful != nil {
				t.Errorf("%s, %s: %+v", w.path, name, out)
			}
		}
	}
}

func labelled(t *trial.Trial) *trial.Trial {
	t = t.Clone()
	t.Markers = slices.DeleteFunc(t.Markers, func(m trial.Marker) bool { return m.Label[0] == '*' })
	return t
}

// This recording also has 42 unlabelled skin markers: clusters beside the
// wands, two markers on each heel and seven on each forefoot. Nothing tells
// which of them Vicon's operator chose, so no wand is named and the feet are
// marked as doubtful.
func TestCrowdedLegsOnStairs(t *testing.T) {
	w := viconWalks[4]
	moving, static := w.open(t)
	out := judge(moving, static, "asis=?ASI psis=?PSI knee=?KNE ankle=?ANK heel=?HEE toe=?TOE", every)
	if out.err != "" || out.wrong != nil {
		t.Errorf("%+v", out)
	}
}

// score runs walks of other laboratories. None may be wrong in silence, and
// those without landmarks must be refused.
func score(t *testing.T, walks []walk, mostRefused int) {
	right, flagged, refused := 0, 0, 0
	for _, w := range walks {
		moving, static := w.open(t)
		out := judge(moving, static, w.roles, every)
		switch {
		case w.roles == noLandmarks && out.err != "":
			t.Logf("%s is rightly refused: %v", w.path, out.err)
		case out.err != "":
			refused++
			t.Logf("%s is refused: %v", w.path, out)
		case out.wrong != nil:
			t.Errorf("%s is wrong in silence: %v", w.path, out.wrong)
		case out.doubtful != nil:
			flagged++
			t.Logf("%s has a marker that is wrong and marked as doubtful: %v", w.path, out.doubtful)
		default:
			right++
		}
	}
	t.Logf("%d right, %d right but for a doubtful foot marker, %d refused", right, flagged, refused)
	if refused > mostRefused {
		t.Errorf("%d walks are refused, want at most %d", refused, mostRefused)
	}
}

func TestDevelopmentWalks(t *testing.T) { score(t, developmentWalks, 0) }

func TestFurtherWalks(t *testing.T) { score(t, furtherWalks, 1) }
