package analysis_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

// soundness is what an estimator does to a walk that no clinician could believe.
type soundness struct {
	blank     int     // whole frames in which an angle is missing
	step      float64 // the most by which a step in an angle exceeds direct's in that frame, in degrees
	stepIn    string
	adduction float64 // the widest span of ankle adduction, in degrees
}

func soundnessOf(rig *model.Rig, angles *model.Angles) (s soundness) {
	direct := rig.DirectAngles()
	blank, whole := make([]bool, rig.Frames), make([]bool, rig.Frames)
	for f := range whole {
		whole[f] = wholeFrame(rig, f)
	}
	for _, side := range trial.Sides {
		for a := range model.AllAngles {
			got, own := angles.Of(side, a), direct.Of(side, a)
			for f := range got {
				if !whole[f] || math.IsNaN(own[f]) {
					continue
				}
				blank[f] = blank[f] || math.IsNaN(got[f])
				if f == 0 {
					continue
				}
				if excess := (math.Abs(got[f]-got[f-1]) - math.Abs(own[f]-own[f-1])) / geom.Degree; excess > s.step {
					s.step, s.stepIn = excess, a.Column(side)
				}
			}
		}
		if known := slices.DeleteFunc(slices.Clone(angles.Of(side, model.AnkleAdduction)), math.IsNaN); len(known) > 0 {
			s.adduction = max(s.adduction, (slices.Max(known)-slices.Min(known))/geom.Degree)
		}
	}
	s.blank = len(slices.DeleteFunc(blank, func(b bool) bool { return !b }))
	return s
}

func wholeFrame(rig *model.Rig, f int) bool {
	return !slices.ContainsFunc(rig.Segments, func(s *model.Segment) bool {
		return slices.ContainsFunc(s.Points, func(p model.Point) bool { return geom.IsGap(p.Pos[f]) })
	})
}

// despike puts each position that is over 4 mm from the middle of its neighbours there.
func despike(path []r3.Vec) {
	for f := 1; f < len(path)-1; f++ {
		if middle := geom.Mid(path[f-1], path[f+1]); geom.Distance(path[f], middle) > 4 {
			path[f] = middle
		}
	}
}

// referenceRigs models the twelve walks in each way that they allow.
// Two markers of one walk leap by up to 13 mm in single frames, which withoutSpikes mends.
func referenceRigs(t *testing.T, withoutSpikes bool) map[string]*model.Rig {
	rigs := map[string]*model.Rig{}
	for _, c := range recordings.ViconCases(t) {
		walk := trialtest.Open(t, c.Trial)
		if c.Name == "FunctionalWalk.c3d" && withoutSpikes {
			despike(walk.Marker("LF03").Pos)
			despike(walk.Marker("RT05").Pos)
		}
		ways := map[string]model.Options{"virtual markers": {Source: model.VirtualMarkers}}
		if c.Static != "" {
			ways["static trial"] = model.Options{Source: model.SkinMarkers, Static: trialtest.Open(t, c.Static), Entered: c.Set}
		}
		if c.Stored || c.Static == "" {
			ways["no static trial"] = model.Options{Source: model.SkinMarkers}
		}
		for way, options := range ways {
			m, err := model.Build(walk, options)
			must(t, err)
			rigs[c.Name+", "+way] = m.Rig
		}
	}
	return rigs
}

// Chèze's solid rests on three markers and follows a spike in one of them, as the
// paper has it. It is judged on the walks without those spikes.
func TestEstimatorsAreSoundOnTheReferenceWalks(t *testing.T) {
	recorded, mended := referenceRigs(t, false), referenceRigs(t, true)
	for _, e := range analysis.Estimators() {
		rigs := recorded
		switch e.Name() {
		case "pctu", "pcta":
			continue
		case "solid":
			rigs = mended
		}
		for name, rig := range rigs {
			estimate, err := e.Estimate(t.Context(), rig)
			must(t, err)
			if s := soundnessOf(rig, rig.Angles(estimate.Poses())); s.blank > 0 || s.step > 6 || s.adduction > 25 {
				t.Errorf("%s, %s: %d blank frames, a step of %.1f° beyond direct's in %s, %.1f° of ankle adduction",
					name, e.Name(), s.blank, s.step, s.stepIn, s.adduction)
			}
		}
	}
}
