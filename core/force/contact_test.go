package force_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"solidgait/core/force"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

func rigOf(t testing.TB, tr *trial.Trial) *model.Rig {
	t.Helper()
	m, err := model.Build(tr, model.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m.Rig
}

func contactsOf(t testing.TB, tr *trial.Trial) ([]force.Contact, []note.Note) {
	t.Helper()
	plates, _ := force.Plates(tr)
	return force.Contacts(tr, plates, rigOf(t, tr))
}

// secondCorners returns the second plate's corners, for changing.
func secondCorners(tr *trial.Trial) []float64 {
	return tr.Parameters[slices.IndexFunc(tr.Parameters, func(p trial.Parameter) bool { return p.Name == "CORNERS" })].Numbers[12:24]
}

// stretch moves the second plate's two ends apart, which leaves its readings where they are.
func stretch(by float64) func(*trial.Trial) {
	return func(tr *trial.Trial) {
		c := secondCorners(tr)
		for _, pair := range [][2]int{{0, 3}, {9, 6}} {
			for axis := range 2 {
				a, b := &c[pair[0]+axis], &c[pair[1]+axis]
				*a, *b = (*a+*b)/2+by*(*a-*b)/2, (*a+*b)/2-by*(*a-*b)/2
			}
		}
	}
}

func changeChannels(change func(channel, sample int, v float32) float32) func(*trial.Trial) {
	return func(tr *trial.Trial) {
		for k, c := range tr.Analog.Channels[6:12] {
			for i, v := range c.Samples {
				c.Samples[i] = change(k, i, v)
			}
		}
	}
}

// The second plate bears the right foot from 0.74 to 1.39 s.
func TestContactsAreJudgedWithTheirReason(t *testing.T) {
	for _, c := range []struct {
		spoil        func(*trial.Trial)
		side         trial.Side
		reason, note string
	}{
		{func(*trial.Trial) {}, trial.Right, "", ""},
		{stretch(0.4), trial.Right, "overhang", ""},
		{stretch(4), trial.Right, "the other foot", ""},
		{func(tr *trial.Trial) { tr.Marker("RHEE").Pos[100] = geom.Gap() }, trial.Right, "gap", ""},
		{func(tr *trial.Trial) {
			for i := 1; i < 12; i += 3 {
				secondCorners(tr)[i] -= 700
			}
		}, trial.NoSide, "from the nearer foot", "given to neither foot"},
		{changeChannels(func(k, _ int, v float32) float32 { return v * [2]float32{1, 0.001}[k/3] }), trial.Right, "another unit", ""},
		{changeChannels(func(_, i int, v float32) float32 {
			return v * [2]float32{1, float32(math.NaN())}[min(i/1200, 1)]
		}), trial.Right, "not recorded", ""},
		{changeChannels(func(k, _ int, v float32) float32 { return v - [6]float32{2: 18}[k] }), trial.Right, "", "reads 18 N with nothing on it"},
	} {
		tr := trialtest.Simulate(t, study.WalkOptions{Frames: 300, Plates: true}).Trial
		c.spoil(tr)
		contacts, notes := contactsOf(t, tr)
		said := strings.Join(note.Sentences(notes), " ")
		if got := contacts[1]; len(contacts) != 4 || got.Side != c.side || got.Clean != (c.reason == "") || !strings.Contains(got.Reason, c.reason) ||
			!strings.Contains(said, c.note) || c.note == "" && said != "" {
			t.Errorf("want %q and %q; got %d contacts, %q and %q", c.reason, c.note, len(contacts), got.Reason, said)
		}
	}
}

func TestSimulatedPlatesFitTheWalk(t *testing.T) {
	for _, o := range []study.WalkOptions{{}, {Size: 0.6, Heading: 2, Rate: 60}, {Treadmill: true}, {Turning: 0.3}} {
		o.Frames = 300
		bare := trialtest.Simulate(t, o)
		o.Plates = true
		sim := trialtest.Simulate(t, o)
		if !slices.EqualFunc(bare.Trial.Markers, sim.Trial.Markers, func(a, b trial.Marker) bool { return slices.Equal(a.Pos, b.Pos) }) {
			t.Errorf("%+v: plates move the markers", o)
		}
		mass := sim.Trial.Values.Entries[0].Number
		if got, ok := force.Weigh(sim.Static, rigOf(t, sim.Static)); !ok || math.Abs(got-mass) > 0.01 {
			t.Errorf("%+v: the static trial weighs %v kg of %v", o, got, mass)
		}
		contacts, notes := contactsOf(t, sim.Trial)
		contacts = slices.DeleteFunc(contacts, func(c force.Contact) bool { return !c.Clean })
		if notes = slices.Concat(notes, force.EventNotes(contacts, sim.Trial.Events), force.MassNotes(contacts, mass)); len(contacts) < 4 || len(notes) > 0 {
			t.Fatalf("%+v: %d clean contacts, %v", o, len(contacts), notes)
		}
		// In steady walking a step bears the weight for its own time, and brakes as much as it propels.
		var up, forward float64
		for c, f := contacts[1], contacts[1].Frames.First; f <= c.Frames.Last; f++ {
			r := geom.Rz(o.Heading).ApplyT(c.Plate.At(f).Force)
			up, forward = up+r.Z, forward+r.X
		}
		if weight := mass * 9.81 * sim.Trial.Rate * sim.Truth.StrideTime / 2; math.Abs(up/weight-1) > 0.01 || o.Turning == 0 && math.Abs(forward/weight) > 0.005 {
			t.Errorf("%+v: impulses of %.3f up and %.3f forward", o, up/weight, forward/weight)
		}
	}
}

func TestAFootOffThePlateIsNotWeighed(t *testing.T) {
	static := trialtest.Simulate(t, study.WalkOptions{Frames: 10, Plates: true}).Static
	corners := static.Parameters[slices.IndexFunc(static.Parameters, func(p trial.Parameter) bool { return p.Name == "CORNERS" })].Numbers
	for i := 1; i < 12; i += 3 {
		corners[i] += 300
	}
	if kg, ok := force.Weigh(static, rigOf(t, static)); ok {
		t.Errorf("weighed at %v kg", kg)
	}
}
