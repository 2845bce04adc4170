package quality_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/quality"
	"solidgait/core/trial"
)

func TestSentencesInOrderOfSeverity(t *testing.T) {
	findings := []quality.Finding{
		{Level: quality.Deformed, Kind: quality.Deformation, Markers: []string{"LKNE"}, Span: span(3, 9), Size: 300},
		{Level: quality.Gap, Kind: quality.Missing, Markers: []string{"RTOE"}, Span: span(0, 0)},
		{Level: quality.Fault, Kind: quality.Note, Text: "Stumbles", Span: span(4, 8)},
		{Level: quality.Gap, Kind: quality.Missing, Markers: []string{"LTOE"}, Span: span(5, 9)},
		{Level: quality.Fault, Kind: quality.Slip, Markers: []string{"RTHI"}, Span: span(5, 9), Size: 39.6},
		{Level: quality.Fault, Kind: quality.Swap, Markers: []string{"LHEE", "LANK"}, Span: span(111, 122), Size: 70},
	}
	quality.Sort(findings)
	for i, want := range []string{
		"LHEE and LANK swapped, frames 212-223",
		"RTHI slipped by 40 mm, frames 106-110",
		"Stumbles, frames 105-109",
		"LTOE missing, frames 106-110",
		"RTOE missing, frame 101",
		"LKNE up to 300 mm from its solid position, frames 104-110",
	} {
		if got := findings[i].Sentence(101); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// Every angle that moves when a marker is displaced must be listed, and a joint
// is listed only if one of its angles moves.
func TestAffectsMatchesTheAnglesThatMove(t *testing.T) {
	w := simulated(t, 150)
	before := w.rig.DirectAngles()
	for _, s := range w.rig.Segments {
		for _, label := range skin(s) {
			p := newPlot(w, nil)
			p.edit(label)[70] = r3.Add(w.trial.Marker(label).Pos[70], r3.Vec{X: 20, Y: 20, Z: 20})
			after := newWalk(t, p.planted, w.options).rig.DirectAngles()
			affected := quality.Finding{Kind: quality.Spike, Segment: s.Name, Markers: []string{label}}.Affects(w.rig, true)
			for _, side := range trial.Sides {
				var moved [3]bool
				for a := range model.JointAngles {
					moved[a/3] = moved[a/3] || math.Abs(after.Of(side, a)[70]-before.Of(side, a)[70]) > 1e-6
				}
				for a := range model.JointAngles {
					if affected.Has(side, a) != moved[a/3] {
						t.Errorf("%s: %s moved is %v", label, a.Column(side), moved[a/3])
					}
				}
			}
		}
	}
}

func TestAffectsStaysWithACluster(t *testing.T) {
	w := simulated(t, 150)
	rig := newWalk(t, w.trial, model.Options{Static: w.options.Static}).rig
	slip := quality.Finding{Kind: quality.Slip, Segment: "l_thigh", Markers: []string{"LF01"}}
	if got := slip.Affects(rig, true); got != (quality.Affected{}) {
		t.Errorf("Plug-in Gait does not use LF01, but got %v", got)
	}
	for a := range model.AllAngles {
		if got := slip.Affects(rig, false); got.Has(trial.Left, a) != (a <= model.KneeRotation) || got.Has(trial.Right, a) {
			t.Errorf("%s is wrong", a)
		}
	}
}

func deform(tb testing.TB, rig *model.Rig) quality.Deformations {
	tb.Helper()
	d, err := quality.Deform(tb.Context(), rig, pose.SolidOptions{})
	if err != nil {
		tb.Fatal(err)
	}
	return d
}

// The solid is the rigid triangle ABC. D is carried at its mean place, which
// lies a tenth of the way to where it is pulled in 10 of its 100 frames.
func TestDeformationIsTheDistanceFromTheSolid(t *testing.T) {
	body := tumbling()
	pulled, origin := body.Marker("D").Pos, body.Marker("E").Pos
	for f := 40; f < 50; f++ {
		pulled[f] = geom.Along(pulled[f], 30, geom.Unit(r3.Sub(pulled[f], origin[f])))
	}
	rig := newWalk(t, body, model.Options{Clusters: []model.Cluster{{Name: "box", Markers: []string{"A", "B", "C", "D"}}}}).rig
	d, err := quality.Deform(t.Context(), rig, pose.SolidOptions{Retain: 1})
	if err != nil {
		t.Fatal(err)
	}
	for f := range body.Frames {
		a, pulled, worst := d[0].Distance[0][f], d[0].Distance[3][f], d[0].Worst[f]
		if span(40, 49).Contains(f) != (a < 1e-6 && math.Abs(pulled-27) < 1e-6 && worst == pulled) || worst > 3 && worst < 26 {
			t.Fatalf("frame %d: A is %g mm off, D %g and the worst %g", f, a, pulled, worst)
		}
	}
	// In the other frames the fit shares D's 3 mm among the four.
	least, most := math.Sqrt(10*27*27/400.0), math.Sqrt((90*3*3+10*27*27)/400.0)
	if !(d[0].RMS > least && d[0].RMS < most && math.Abs(d[0].Max-27) < 1e-6) {
		t.Errorf("the RMS is %g and the greatest %g", d[0].RMS, d[0].Max)
	}
	if got := ids(d.Findings(26)); !slices.Equal(got, []string{"deformation:D:40-49:box"}) || len(d.Findings(28)) > 0 {
		t.Errorf("got %v and %v", got, d.Findings(28))
	}
}

func TestSegmentThatCannotBeSolidifiedSaysWhy(t *testing.T) {
	body := tumbling()
	rig := &model.Rig{Frames: body.Frames, Rate: body.Rate, Segments: []*model.Segment{
		{Name: "rod", Part: model.Free, Points: []model.Point{{Label: "A", Pos: body.Markers[0].Pos}, {Label: "B", Pos: body.Markers[1].Pos}}},
	}}
	if d := deform(t, rig); d[0].Err == nil || !math.IsNaN(d[0].Worst[0]) || !math.IsNaN(d[0].RMS) || len(d.Findings(0)) > 0 {
		t.Errorf("got %+v", d[0])
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := quality.Deform(ctx, rig, pose.SolidOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestOrdinaryWalkingIsSeldomDeformed(t *testing.T) {
	shares := map[float64][]float64{}
	thresholds := []float64{10, 15, 20, 25}
	for _, w := range eachWalkOnce(t) {
		d := deform(t, w.rig)
		for _, threshold := range thresholds {
			shares[threshold] = append(shares[threshold], flaggedShare(d.Findings(threshold), w.trial.Frames))
		}
	}
	for _, threshold := range thresholds {
		slices.Sort(shares[threshold])
		t.Logf("%g mm: %.0f%% of each walk's frames", threshold, shares[threshold])
	}
	if s := shares[quality.DefaultThreshold]; s[len(s)/2] > 10 || s[len(s)-1] == 0 {
		t.Error("the default should flag a usual walk now and then")
	}
}
