package gait_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

func changed(events []trial.Event, change func(*trial.Event)) []trial.Event {
	events = slices.Clone(events)
	for i := range events {
		change(&events[i])
	}
	return events
}

func late(events []trial.Event, by float64) []trial.Event {
	return changed(events, func(e *trial.Event) { e.Time += by })
}

func otherSide(e *trial.Event) { e.Side = -e.Side }

func otherKind(e *trial.Event) {
	if e.Kind != trial.OtherEvent {
		e.Kind = trial.FootStrike + trial.FootOff - e.Kind
	}
}

func said(a gait.Agreement) string { return strings.Join(a.Doubts, " ") }

// github.com/Biomechanical-ToolKit/BTKCore/issues/32
func TestReport43NoEventsMakeATreadmill(t *testing.T) {
	for _, treadmill := range []bool{false, true} {
		s, rig := simulated(t, study.WalkOptions{Treadmill: treadmill, Noise: 1})
		for shift := 0.0; shift < 1.1; shift += 0.05 {
			for _, c := range gait.NewWalk(rig, 0, late(s.Trial.Events, shift)).Cycles {
				if c.Treadmill != treadmill || c.SplitBelt || math.Abs(c.Parameters[gait.StrideLength]/s.Truth.StrideLength-1) > 0.03 {
					t.Fatalf("treadmill %v, events %.2f s late: %+v", treadmill, shift, c)
				}
			}
		}
	}
}

// github.com/pyomeca/ezc3d/issues/321
func TestReport44ShiftedEventsAreMeasured(t *testing.T) {
	for _, o := range []study.WalkOptions{{Noise: 1}, {Treadmill: true}, {Rate: 30, Frames: 180}, {Turning: 0.5}} {
		s, rig := simulated(t, o)
		if a := gait.Check(rig, 0, s.Trial.Events); len(a.Doubts) > 0 {
			t.Errorf("%+v: true events: %s", o, said(a))
		}
		for _, shift := range []float64{0.1, 0.2, 0.3, 0.4, 0.7} {
			for sign, word := range map[float64]string{1: "after", -1: "before"} {
				a := gait.Check(rig, 0, late(s.Trial.Events, sign*shift))
				if !strings.Contains(said(a), fmt.Sprintf("%.1f s %s", shift, word)) || shift > 0.1 && !a.Contradicted {
					t.Errorf("%+v: %v s: %+v", o, sign*shift, a)
				}
			}
		}
	}
}

func TestSpoiltEventsAreNamed(t *testing.T) {
	s, rig := simulated(t, study.WalkOptions{Noise: 1, Variability: 2 * geom.Degree})
	events := s.Trial.Events
	strike := 8 + slices.IndexFunc(events[8:], func(e trial.Event) bool { return e.Kind == trial.FootStrike })
	with := func(e ...trial.Event) []trial.Event {
		return slices.Replace(slices.Clone(events), strike, strike+1, e...)
	}
	one := events[strike : strike+1]
	for name, c := range map[string]struct {
		events       []trial.Event
		want         string
		contradicted bool
	}{
		"sides":            {changed(events, otherSide), "Left and right seem exchanged", true},
		"a whole step":     {late(events, 0.55), "a whole step, about 0.", true},
		"kinds":            {changed(events, otherKind), "strikes and foot offs seem exchanged", true},
		"another cadence":  {changed(events, func(e *trial.Event) { e.Time = 0.3 + 0.8*e.Time }), "another subject", true},
		"one moved":        {with(late(one, 0.3)...), "about 0.3 s after", false},
		"one missing":      {with(), "twice in a row", false},
		"one doubled":      {with(one[0], late(one, 0.1)[0]), "twice in a row", false},
		"one side changed": {with(changed(one, otherSide)...), "twice in a row", false},
	} {
		if a := gait.Check(rig, 0, c.events); !strings.Contains(said(a), c.want) || a.Contradicted != c.contradicted {
			t.Errorf("%s: %+v", name, a)
		}
	}
	leftOnly := slices.DeleteFunc(slices.Clone(events), func(e trial.Event) bool { return e.Side == trial.Right })
	if a := gait.Check(rig, 0, leftOnly); len(a.Doubts) > 0 {
		t.Errorf("one side marked: %s", said(a))
	}
}

func TestBackwardsOnATreadmillKeepsItsEvents(t *testing.T) {
	s, _ := simulated(t, study.WalkOptions{Treadmill: true})
	end := s.Trial.Time(s.Trial.Frames - 1)
	rig := retimed(t, s.Trial, end, func(at float64) float64 { return end - at })
	events := changed(s.Trial.Events, func(e *trial.Event) { otherKind(e); e.Time = end - e.Time })
	if a := gait.Check(rig, 0, events); len(a.Doubts) > 0 {
		t.Error(said(a))
	}
	wantMeans(t, rig, events, gait.Speed, trueSpeed, trueSpeed, 30)
}

type markedWalk struct {
	name   string
	rig    *model.Rig
	start  float64
	events []trial.Event
}

// markedWalks returns the public walks with their stored events, and again with those of force plates.
func markedWalks(t *testing.T) (walks []markedWalk) {
	for _, c := range walksWithEvents(t) {
		tr, rig := recorded(t, c)
		if slices.ContainsFunc(tr.Events, func(e trial.Event) bool { return e.Kind == trial.FootStrike }) {
			walks = append(walks, markedWalk{c.Name, rig, tr.Start, tr.Events})
		}
	}
	var cases struct {
		Events []struct {
			Trial string
			Truth []struct {
				Side, Kind string
				Time       float64
			}
		}
	}
	text, _ := os.ReadFile(recordings.Path(t, "kinetics-cases.json"))
	if err := json.Unmarshal(text, &cases); err != nil {
		t.Fatal(err)
	}
	sides := map[string]trial.Side{"l": trial.Left, "r": trial.Right}
	kinds := map[string]trial.EventKind{"strike": trial.FootStrike, "off": trial.FootOff}
	for _, c := range cases.Events {
		tr := trialtest.Open(t, recordings.Path(t, c.Trial))
		w := markedWalk{name: "plates of " + c.Trial, rig: rigOf(t, tr, model.Options{}), start: tr.Start}
		for _, e := range c.Truth {
			w.events = append(w.events, trial.Event{Kind: kinds[e.Kind], Side: sides[e.Side], Time: e.Time})
		}
		walks = append(walks, w)
	}
	return walks
}

// With -v this prints the figures of docs/evidence/events.md.
func TestCheckOnPublicWalks(t *testing.T) {
	walks := markedWalks(t)
	for _, w := range walks {
		for _, rig := range []*model.Rig{w.rig, withoutPelvis(w.rig)} {
			if a := gait.Check(rig, w.start, w.events); len(a.Doubts) > 0 {
				t.Errorf("%s, %d segments: false alarm: %s", w.name, len(rig.Segments), said(a))
			}
		}
	}
	plant := func(name string, floor float64, words string, spoil ...func(i int) []trial.Event) {
		var planted, found, named, replaced int
		for i, w := range walks {
			for _, spoilt := range spoil {
				events := spoilt(i)
				a := gait.Check(w.rig, w.start, events)
				planted++
				if len(a.Doubts) > 0 {
					found++
				}
				if strings.Contains(said(a), words) {
					named++
				}
				if a.Contradicted {
					replaced++
				}
				if slices.ContainsFunc(gait.NewWalk(w.rig, w.start, events).Cycles, func(c gait.Cycle) bool { return c.Treadmill }) {
					t.Errorf("%s, %s: called a treadmill walk", w.name, name)
				}
			}
		}
		t.Logf("%-16s %d planted, %d found, %d named, %d replaced", name, planted, found, named, replaced)
		if float64(found) < floor*float64(planted) {
			t.Errorf("%s: under %v were found", name, floor)
		}
	}
	for _, by := range []float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.7} {
		plant(fmt.Sprintf("shift of %v s", by), 0.9, fmt.Sprintf(" %.1f s", by),
			func(i int) []trial.Event { return late(walks[i].events, by) }, func(i int) []trial.Event { return late(walks[i].events, -by) })
	}
	plant("sides exchanged", 0.95, "Left and right", func(i int) []trial.Event { return changed(walks[i].events, otherSide) })
	plant("kinds exchanged", 0.95, "foot offs seem", func(i int) []trial.Event { return changed(walks[i].events, otherKind) })
	plant("another's", 0.7, "another", func(i int) []trial.Event {
		other := walks[(i+5)%len(walks)]
		return late(other.events, walks[i].start-other.start)
	})
}
