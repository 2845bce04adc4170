package gait_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

// The run stores no events, so a foot counts as down while its toe moves at
// under half of the runner's 3.56 m/s.
func TestRunningKeepsItsEvents(t *testing.T) {
	const speed = 3560
	tr := trialtest.Open(t, recordings.Path(t, "laboratories/dorn-run/walk.trc"))
	at := func(label string) []r3.Vec {
		return tr.Markers[slices.IndexFunc(tr.Markers, func(m trial.Marker) bool { return m.Label == label })].Pos
	}
	pelvis := &model.Segment{Part: model.Pelvis}
	rig := &model.Rig{Frames: tr.Frames, Rate: tr.Rate, Segments: []*model.Segment{pelvis}, Progression: geom.Identity()}
	for f, left := range at("LASI") {
		across := r3.Sub(left, at("RASI")[f])
		pelvis.Direct = append(pelvis.Direct, geom.Pose{R: geom.Mat{Y: geom.Unit(across)}})
		rig.Sacrum = append(rig.Sacrum, geom.Along(left, -0.5, across))
	}
	var events []trial.Event
	for i, side := range trial.Sides {
		toe := at(side.Letter() + "TOE")
		rig.Legs[i] = model.Leg{Heel: at(side.Letter() + "HEEL"), Toe: toe}
		for _, down := range trial.Spans(tr.Frames-5, func(f int) bool { return geom.Norm(r3.Sub(toe[f+5], toe[f]))*tr.Rate/5 < speed/2 }) {
			if float64(down.Len())/tr.Rate > 0.15 && down.First > 0 && down.Last < tr.Frames-6 {
				events = append(events, trial.Event{Kind: trial.FootStrike, Side: side, Time: float64(down.First+2) / tr.Rate},
					trial.Event{Kind: trial.FootOff, Side: side, Time: float64(down.Last+2) / tr.Rate})
			}
		}
	}
	onBelt := moved(rig, func(_ trial.Side, time float64, p r3.Vec) r3.Vec { return r3.Sub(p, r3.Vec{X: speed * time}) })
	for _, r := range []*model.Rig{rig, onBelt} {
		if a := gait.Check(r, 0, events); len(a.Doubts) > 0 {
			t.Error(said(a))
		}
		for _, by := range []float64{-0.1, 0.1} {
			if a := gait.Check(r, 0, late(events, by)); len(a.Doubts) == 0 {
				t.Errorf("a shift of %v s passes", by)
			}
		}
		if w := wantMeans(t, r, events, gait.Speed, speed, speed, 100); w.Cycles[0].Treadmill != (r == onBelt) {
			t.Errorf("%+v", w.Cycles[0])
		}
	}
}
