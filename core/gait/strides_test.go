package gait_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
)

// The simulated walk, in mm and seconds.
const (
	trueStride = 1293.1
	trueTime   = 1.08
	trueSpeed  = trueStride / trueTime
)

// retimed returns the rig of a trial played on another clock, which gives the
// original's time for each new time. A sway of 1 mm keeps it from ever freezing.
func retimed(t *testing.T, tr *trial.Trial, duration float64, clock func(float64) float64) *model.Rig {
	out := tr.Clone()
	out.Frames = int(duration * tr.Rate)
	for i, m := range tr.Markers {
		out.Markers[i].Pos = make([]r3.Vec, out.Frames)
		for f := range out.Frames {
			whole, part := math.Modf(min(max(clock(float64(f)/tr.Rate)*tr.Rate, 0), float64(tr.Frames)-1.001))
			at := geom.Along(m.Pos[int(whole)], part, r3.Sub(m.Pos[int(whole)+1], m.Pos[int(whole)]))
			out.Markers[i].Pos[f] = r3.Add(at, r3.Vec{X: math.Sin(float64(f*(i+1)) / 7)})
		}
	}
	return rigOf(t, out, model.Options{Source: model.SkinMarkers})
}

// moved returns a copy of a rig with the feet and the sacrum (NoSide) elsewhere.
func moved(rig *model.Rig, move func(side trial.Side, time float64, p r3.Vec) r3.Vec) *model.Rig {
	each := func(side trial.Side, points []r3.Vec) (out []r3.Vec) {
		for f, p := range points {
			out = append(out, move(side, float64(f)/rig.Rate, p))
		}
		return out
	}
	out := *rig
	out.Sacrum = each(trial.NoSide, rig.Sacrum)
	for i, side := range trial.Sides {
		out.Legs[i].Heel, out.Legs[i].Toe = each(side, rig.Legs[i].Heel), each(side, rig.Legs[i].Toe)
	}
	return &out
}

func without(rig *model.Rig, gone func(*model.Segment) bool) *model.Rig {
	out := *rig
	out.Segments = slices.DeleteFunc(slices.Clone(rig.Segments), gone)
	return &out
}

func withoutPelvis(rig *model.Rig) *model.Rig {
	out := without(rig, func(s *model.Segment) bool { return s.Part == model.Pelvis })
	out.Sacrum = nil
	return out
}

func withoutRightLeg(rig *model.Rig) *model.Rig {
	out := without(rig, func(s *model.Segment) bool { return s.Side == trial.Right })
	out.Legs[1] = model.Leg{}
	return out
}

func wantMeans(t *testing.T, rig *model.Rig, events []trial.Event, p gait.Parameter, left, right, within float64) gait.Walk {
	t.Helper()
	w := gait.NewWalk(rig, 0, events)
	for i, profile := range w.Summarise(&model.Angles{}) {
		got, want := profile.Parameters[p].Mean, [2]float64{left, right}[i]
		if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > within {
			t.Errorf("%s %s is %.2f, want %.2f; %q", trial.Sides[i], p, got, want, w.Notes)
		}
	}
	return w
}

func TestAPauseLeavesTheMeans(t *testing.T) {
	for _, treadmill := range []bool{false, true} {
		s, _ := simulated(t, study.WalkOptions{Treadmill: treadmill, Frames: 500})
		for _, length := range []float64{0.5, 1.5, 4} {
			for from := 2.0; from < 2.6; from += 0.11 {
				rig := retimed(t, s.Trial, 5+length, func(at float64) float64 { return max(min(at, from), at-length) })
				stored := changed(s.Trial.Events, func(e *trial.Event) {
					if e.Time > from {
						e.Time += length
					}
				})
				for _, events := range [][]trial.Event{stored, gait.Detect(rig, 0)} {
					w := wantMeans(t, rig, events, gait.Speed, trueSpeed, trueSpeed, 25)
					if !strings.Contains(strings.Join(w.Notes, " "), "pauses") {
						t.Errorf("%v s from %.2f s: notes %q", length, from, w.Notes)
					}
				}
				if a := gait.Check(rig, 0, stored); len(a.Doubts) > 0 {
					t.Errorf("%v s from %.2f s: %s", length, from, said(a))
				}
			}
		}
	}
}

func TestSlowAndIrregularGaitKeepsItsCycles(t *testing.T) {
	s, rig := simulated(t, study.WalkOptions{Frames: 900})
	want := len(gait.NewWalk(rig, 0, gait.Detect(rig, 0)).Cycles)
	for name, c := range map[string]struct {
		duration float64
		clock    func(float64) float64
	}{
		"four times as slow": {36, func(at float64) float64 { return at / 4 }},
		"irregular":          {18, func(at float64) float64 { return at/2 + 0.25*math.Sin(0.9*at) }},
		"a stop in every stride": {25, func(at float64) float64 { // of 1 s, after 2 s of moving
			strides, part := math.Modf(at / 3)
			return trueTime * (strides + min(1.5*part, 1))
		}},
	} {
		rig := retimed(t, s.Trial, c.duration, c.clock)
		w := gait.NewWalk(rig, 0, gait.Detect(rig, 0))
		if sum := w.Summarise(&model.Angles{}); sum[0].Cycles+sum[1].Cycles != len(w.Cycles) || len(w.Cycles) < want-1 || len(w.Notes) > 0 {
			t.Errorf("%s: %d and %d of %d cycles count; %q", name, sum[0].Cycles, sum[1].Cycles, want, w.Notes)
		}
	}
}

func TestAnImplausibleStrideIsLeftOut(t *testing.T) {
	s, plain := simulated(t, study.WalkOptions{Frames: 900})
	dawdling := retimed(t, s.Trial, 10, func(at float64) float64 { return at - min(max(at-4, 0), 1.5)*2/3 })
	jumping := moved(plain, func(_ trial.Side, time float64, p r3.Vec) r3.Vec {
		return r3.Add(p, r3.Vec{X: 1000 * math.Floor(time/4.6)})
	})
	for want, rig := range map[string]*model.Rig{"the stride takes": dawdling, "m long": jumping} {
		w := wantMeans(t, rig, gait.Detect(rig, 0), gait.Speed, trueSpeed, trueSpeed, 50)
		if !slices.ContainsFunc(w.Cycles, func(c gait.Cycle) bool { return strings.Contains(c.LeftOut, want) }) {
			t.Errorf("no cycle is left out with %q", want)
		}
	}
}

func TestEventsAndCyclesWithoutAPelvis(t *testing.T) {
	for _, o := range []study.WalkOptions{{Noise: 1}, {Treadmill: true, Heading: 2}, {Rate: 30, Frames: 180, Heading: 4}} {
		s, whole := simulated(t, o)
		rig := withoutPelvis(whole)
		detected := gait.Detect(rig, 0)
		for _, e := range s.Trial.Events {
			if d := lag(e, detected); e.Time > 0.2 && e.Time < 5.8 && math.Abs(d) > 0.08 {
				t.Errorf("%+v: %s %s at %.2f s is off by %.2f s", o, e.Side, e.Kind, e.Time, d)
			}
		}
		wantMeans(t, rig, s.Trial.Events, gait.Speed, trueSpeed, trueSpeed, 25)
		wantMeans(t, rig, detected, gait.Speed, trueSpeed, trueSpeed, 25)
		oneLeg := withoutRightLeg(rig)
		wantMeans(t, oneLeg, gait.Detect(oneLeg, 0), gait.Speed, trueSpeed, math.NaN(), 25)
		if a := gait.Check(rig, 0, late(s.Trial.Events, 0.3)); !a.Contradicted {
			t.Errorf("%+v: late events pass", o)
		}
		standing := withoutPelvis(rigOf(t, s.Static, model.Options{}))
		if w := gait.NewWalk(standing, 0, gait.Detect(standing, 0)); !w.Standing {
			t.Errorf("%+v: standing gives %+v", o, w)
		}
	}
}

// github.com/mocaptoolbox/mocaptoolbox/issues/3
func TestReport45TheFirstFrameNeedNotBeOne(t *testing.T) {
	s, rig := simulated(t, study.WalkOptions{})
	want := gait.NewWalk(rig, 0, s.Trial.Events).Summarise(&model.Angles{})[0].Parameters
	for _, first := range []float64{148, 40001, 65400, 70001} {
		start := (first - 1) / rig.Rate
		events := changed(s.Trial.Events, func(e *trial.Event) { e.Time = float64(float32(e.Time + start)) })
		got := gait.NewWalk(rig, start, gait.Events(rig, start, events)).Summarise(&model.Angles{})[0].Parameters
		for p := range gait.AllParameters {
			if got[p].N != want[p].N || !(math.Abs(got[p].Mean/want[p].Mean-1) < 0.001) {
				t.Errorf("first frame %v: %s is %v, want %v", first, p, got[p], want[p])
			}
		}
		if a := gait.Check(rig, start, events); len(a.Doubts) > 0 {
			t.Errorf("first frame %v: %s", first, said(a))
		}
	}
}

// github.com/NCH-Motion-Laboratory/gaitutils/issues/2
func TestReport46ATrialCutJustAfterItsOneCycle(t *testing.T) {
	s, whole := simulated(t, study.WalkOptions{})
	from := gait.NewWalk(whole, 0, s.Trial.Events).Cycles[1].Start/whole.Rate - 0.15
	rig := retimed(t, s.Trial, 1.3, func(at float64) float64 { return from + at })
	events := late(s.Trial.Events, -from)
	w := wantMeans(t, rig, gait.Events(rig, 0, events), gait.Speed, trueSpeed, math.NaN(), 10)
	if a := gait.Check(rig, 0, events); len(w.Cycles) != 1 || len(a.Doubts) > 0 {
		t.Errorf("%d cycles; %s", len(w.Cycles), said(a))
	}
}

// github.com/pyomeca/ezc3d/issues/294
func TestReport47RatesThatAreNotWhole(t *testing.T) {
	for _, rate := range []float64{150.001, 59.94} {
		s, rig := simulated(t, study.WalkOptions{Rate: rate})
		wantMeans(t, rig, s.Trial.Events, gait.StrideTime, trueTime, trueTime, 0.001)
		wantMeans(t, rig, s.Trial.Events, gait.Speed, trueSpeed, trueSpeed, 5)
	}
}

// github.com/opencap-org/opencap-processing/pull/108
func TestReport48TheBeltsSpeedIsMeasured(t *testing.T) {
	s, level := simulated(t, study.WalkOptions{Treadmill: true})
	slow := retimed(t, s.Trial, 36, func(at float64) float64 { return at / 6 })
	slope := moved(level, func(_ trial.Side, _ float64, p r3.Vec) r3.Vec { return geom.Ry(-10 * geom.Degree).Apply(p) })
	for rig, speed := range map[*model.Rig]float64{level: trueSpeed, slow: trueSpeed / 6, slope: trueSpeed * math.Cos(10*geom.Degree)} {
		w := wantMeans(t, rig, gait.Detect(rig, 0), gait.Speed, speed, speed, 0.02*speed)
		if slices.ContainsFunc(w.Cycles, func(c gait.Cycle) bool { return !c.Treadmill || c.SplitBelt }) {
			t.Errorf("%.0f mm/s: %+v", speed, w.Cycles)
		}
	}
}

// github.com/PittSMLlab/labTools/issues/32
func TestReport49TwoBelts(t *testing.T) {
	s, tied := simulated(t, study.WalkOptions{Treadmill: true})
	across := trial.Event{Kind: trial.FootStrike, Side: trial.Left, Time: gait.NewWalk(tied, 0, s.Trial.Events).Cycles[1].Start/100 + 0.55}
	wantMeans(t, tied, append(slices.Clone(s.Trial.Events), across), gait.StrideTime, trueTime, trueTime, 0.001)
	for _, share := range []float64{0.8, 0.5, 0.33} {
		rig := moved(tied, func(side trial.Side, _ float64, p r3.Vec) r3.Vec {
			if side == trial.Left {
				p.X *= share
			}
			return p
		})
		var apart [2]float64
		for _, e := range s.Trial.Events {
			if i, f := e.Side.Index(), s.Trial.Index(e.Time); e.Kind == trial.FootStrike {
				apart[i] = rig.Legs[i].Heel[f].X - rig.Legs[1-i].Heel[f].X
			}
		}
		wantMeans(t, rig, s.Trial.Events, gait.StepLength, apart[0], apart[1], 5)
		wantMeans(t, rig, s.Trial.Events, gait.Speed, share*trueSpeed, trueSpeed, 20)
	}
}

// github.com/pyCGM2/pyCGM2/issues/54
func TestReport50EachStepIsOnItsSideWithItsSign(t *testing.T) {
	s, even := simulated(t, study.WalkOptions{})
	for _, steps := range [][2]float64{{700, 450}, {380, -30}} {
		rig := moved(even, func(side trial.Side, _ float64, p r3.Vec) r3.Vec {
			p.X = p.X*(steps[0]+steps[1])/trueStride + float64(side*trial.Left)*(steps[0]-steps[1])/4
			return p
		})
		wantMeans(t, rig, s.Trial.Events, gait.StepLength, steps[0], steps[1], 5)
	}
}

// github.com/opencap-org/opencap-processing/issues/120
func TestReport51StepLengthLeavesOutStepWidth(t *testing.T) {
	s, narrow := simulated(t, study.WalkOptions{})
	rig := moved(narrow, func(side trial.Side, _ float64, p r3.Vec) r3.Vec {
		return r3.Add(p, r3.Vec{Y: 100 * float64(side*trial.Left)})
	})
	wantMeans(t, rig, s.Trial.Events, gait.StepLength, trueStride/2, trueStride/2, 5)
}

// github.com/opencap-org/opencap-processing/pull/84
func TestReport52TheOtherFootsEventsAreMissing(t *testing.T) {
	s, rig := simulated(t, study.WalkOptions{})
	events := slices.DeleteFunc(slices.Clone(s.Trial.Events), func(e trial.Event) bool { return e.Side == trial.Right && e.Time > 2 && e.Time < 3.3 })
	events = gait.Events(rig, 0, events)
	wantMeans(t, rig, events, gait.StrideTime, trueTime, trueTime, 0.03)
	wantMeans(t, rig, events, gait.StepLength, trueStride/2, trueStride/2, 20)
}

// github.com/urigott/Gait-events-identification-algorithm/issues/1
func TestReport53OnlyOneFootWasRecorded(t *testing.T) {
	_, both := simulated(t, study.WalkOptions{})
	rig := withoutRightLeg(both)
	wantMeans(t, rig, gait.Events(rig, 0, nil), gait.Speed, trueSpeed, math.NaN(), 10)
	wantMeans(t, rig, gait.Events(rig, 0, nil), gait.StepLength, math.NaN(), math.NaN(), 0)
}
