package detect

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/trialtest"
)

// edit changes the markers of a simulated walk of 300 frames at 100 Hz.
type edit func(pos func(label string) []r3.Vec)

func untouched(func(string) []r3.Vec) {}

// raised lifts a marker by 40 mm from first to last, growing over some frames.
func raised(label string, first, last, growing int) edit {
	return func(pos func(string) []r3.Vec) {
		for f := first; f <= last; f++ {
			pos(label)[f].Z += 40 * min(1, float64(f-first+1)/float64(growing+1))
		}
	}
}

func exchanged(first, last int, pairs ...string) edit {
	return func(pos func(string) []r3.Vec) {
		for p := range slices.Chunk(pairs, 2) {
			a, b := pos(p[0]), pos(p[1])
			for f := first; f <= last; f++ {
				a[f], b[f] = b[f], a[f]
			}
		}
	}
}

func held(first, last int, labels ...string) edit {
	return func(pos func(string) []r3.Vec) {
		for _, label := range labels {
			for f := first; f <= last; f++ {
				pos(label)[f] = pos(label)[first-1]
			}
		}
	}
}

func walking(t *testing.T, change edit) *body {
	t.Helper()
	options := study.DemoOptions()
	options.Frames, options.Faults = 300, nil
	s := trialtest.Simulate(t, options)
	set, err := model.BuiltInMarkerSet("plug-in-gait")
	if err != nil {
		t.Fatal(err)
	}
	change(func(label string) []r3.Vec { return s.Trial.Marker(label).Pos })
	m, err := model.Build(s.Trial, model.Options{Set: set, Static: s.Static})
	if err != nil {
		t.Fatal(err)
	}
	return newBody(m.Rig)
}

func (b *body) marker(label string) *point {
	return list.Find(b.markers, func(m *point) bool { return m.Label == label })
}

func words(faults []Fault) string {
	var each []string
	for _, f := range faults {
		each = append(each, fmt.Sprintf("%s %d-%d", strings.Join(f.Markers, "+"), f.Span.First, f.Span.Last))
	}
	return strings.Join(each, ", ")
}

// Each check finds its own kind of fault, and leaves the others' alone.
func TestEachCheckAlone(t *testing.T) {
	learnt := func(check func(*body) []Fault) func(*body) []Fault {
		return func(b *body) []Fault {
			learnLengths(b)
			findJumps(b)
			return check(b)
		}
	}
	checks := map[string]func(*body) []Fault{
		"swaps":        swaps,
		"frozen":       frozenFrames,
		"closed":       learnt(closedSlips),
		"open":         learnt(func(b *body) []Fault { return openSlips(b, false) }),
		"open pelvis":  learnt(func(b *body) []Fault { return openSlips(b, true) }),
		"drifts":       learnt(func(b *body) []Fault { return drifts(b, false) }),
		"since static": learnt(movedSinceStatic),
	}
	for name, check := range checks {
		if got := words(check(walking(t, untouched))); got != "" {
			t.Errorf("%s finds %s in a clean walk", name, got)
		}
	}
	for _, c := range []struct {
		check  string
		change edit
		want   string
	}{
		{"swaps", exchanged(100, 130, "LANK", "LHEE"), "LANK+LHEE 100-130"},
		{"swaps", exchanged(0, 299, "LKNE", "RKNE"), "LKNE+RKNE 0-299"},
		{"swaps", raised("LANK", 100, 130, 0), ""},
		{"frozen", held(100, 130, "LTHI", "LKNE"), "LTHI+LKNE 100-130"},
		{"frozen", held(100, 130, "LTHI"), ""},
		{"closed", raised("RKNE", 100, 100, 0), "RKNE 100-100"},
		{"closed", raised("RKNE", 100, 160, 0), "RKNE 100-160"},
		{"closed", raised("RKNE", 200, 299, 0), ""},
		{"open", raised("RKNE", 200, 299, 0), "RKNE 200-299"},
		{"open", raised("RKNE", 60, 299, 0), "RKNE 60-299"},
		{"open", raised("LASI", 200, 299, 0), ""},
		{"open pelvis", raised("LASI", 200, 299, 0), "LASI 200-299"},
		{"drifts", raised("RKNE", 0, 299, 0), ""},
		{"since static", raised("RKNE", 0, 299, 0), "RKNE 0-299"},
		{"since static", raised("RKNE", 100, 130, 0), ""},
	} {
		if got := words(checks[c.check](walking(t, c.change))); got != c.want {
			t.Errorf("%s: got %q, want %q", c.check, got, c.want)
		}
	}
	slow := raised("RKNE", 200, 299, 30)
	if got := checks["drifts"](walking(t, slow)); len(got) != 1 || got[0].Markers[0] != "RKNE" || got[0].Span.Last != 299 ||
		got[0].Span.First < 200 || got[0].Span.First > 230 || len(checks["open"](walking(t, slow))) > 0 {
		t.Errorf("a slip that grows from frame 200 to 230: got %q", words(got))
	}
}

func TestEachRuleOfAnatomyAlone(t *testing.T) {
	shape := func(b *body) exchange {
		links := newLinks(b)
		learn(links, b.Frames)
		return outOfShape(b, links)
	}
	for _, c := range []struct {
		rule func(*body) exchange
		a, b string
	}{
		{pelvisReversed, "LASI", "LPSI"}, {wrongSide, "LTIB", "RTIB"}, {shape, "LASI", "RPSI"}, {outOfOrder, "RTHI", "RKNE"}, {footReversed, "LHEE", "LTOE"},
	} {
		b := walking(t, exchanged(0, 299, c.a, c.b))
		if !slices.Equal(c.rule(b), exchange{pairOf(b.marker(c.a), b.marker(c.b))}) || c.rule(walking(t, untouched)) != nil {
			t.Errorf("%s with %s is misjudged", c.a, c.b)
		}
	}
}

func TestJumpIsAStepInPositionNotInVelocity(t *testing.T) {
	for name, c := range map[string]struct {
		height func(f float64) float64
		want   float64
	}{
		"impact": {func(f float64) float64 { return max(0, 15*(20-f)) }, 0},
		"throw":  {func(f float64) float64 { return 30*f - f*f/2 }, 0},
		"step":   {func(f float64) float64 { return 5*f + 25*math.Floor(f/20) }, 25},
	} {
		m := &point{}
		for f := range 40 {
			m.Pos = append(m.Pos, r3.Vec{X: 10 * float64(f), Z: c.height(float64(f))})
		}
		total := 0.0
		for _, j := range (&path{rate: 100}).jumps(m, 1) {
			if j.clarity >= 1 {
				total += j.size()
			}
		}
		if math.Abs(total-c.want) > 1e-9 {
			t.Errorf("%s: jumps of %g mm, want %g", name, total, c.want)
		}
	}
}

func TestLengthFollowsPostureAndNotAFault(t *testing.T) {
	p, q := &point{}, &point{}
	l := &length{points: []*point{p, q}, floor: limbFloor}
	for f := range 80 {
		knee := math.Sin(float64(f) / 5)
		l.postures = append(l.postures, posture{[terms]float64{1, knee}, true, 1})
		p.Pos, q.Pos = append(p.Pos, r3.Vec{}), append(q.Pos, r3.Vec{X: 200 + 15*knee})
		if f >= 70 {
			q.Pos[f].X += 40
		}
	}
	learn([]*length{l}, 80)
	for f := range 80 {
		if got, want := l.at(f)-l.expected(f), 40*float64(f/70); math.Abs(got-want) > 0.5 {
			t.Fatalf("frame %d departs by %g mm, want %g", f, got, want)
		}
	}
}

func TestTouchingDisplacementsAreJoined(t *testing.T) {
	b := walking(t, func(pos func(string) []r3.Vec) { pos("LKNE")[25] = geom.Gap() })
	var faults []Fault
	for _, s := range []trial.Span{{First: 20, Last: 29}, {First: 10, Last: 19}} {
		faults = append(faults, b.displaced(b.marker("LKNE"), s, constant(30))...)
	}
	if got := joined(faults); words(got) != "LKNE 10-24, LKNE 26-29" || len(got[0].Sizes) != 15 {
		t.Errorf("got %+v", got)
	}
}
