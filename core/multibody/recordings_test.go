package multibody_test

import (
	"slices"
	"testing"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/pose"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

type recording struct {
	name string
	rig  *model.Rig
}

// realWalks returns the Vicon walks, modelled in each way that they allow.
func realWalks(t *testing.T) []recording {
	var walks []recording
	for _, c := range recordings.ViconCases(t) {
		walk := trialtest.Open(t, c.Trial)
		add := func(how string, options model.Options) {
			m, err := model.Build(walk, options)
			if err != nil {
				t.Fatal(err)
			}
			walks = append(walks, recording{c.Name + " " + how, m.Rig})
		}
		if c.Virtual {
			add("virtual", model.Options{Source: model.VirtualMarkers})
		}
		if c.Static != "" {
			add("static", model.Options{Source: model.SkinMarkers, Static: trialtest.Open(t, c.Static), Entered: c.Set})
		}
		if c.Stored {
			add("stored", model.Options{Source: model.SkinMarkers})
		}
	}
	return walks
}

func isWhole(rig *model.Rig, f int) bool {
	return !slices.ContainsFunc(rig.Segments, func(s *model.Segment) bool {
		return slices.ContainsFunc(s.Points, func(p model.Point) bool { return geom.IsGap(p.Pos[f]) })
	})
}

// Gasparutto's knee locks at 109° of flexion, so a walk that comes near that is outside its range.
func TestOtherKneesCoverEveryRealWalkInTheirRange(t *testing.T) {
	torn, err := mechanism(t, multibody.Knee, "feikes").Without("ACL")
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range realWalks(t) {
		for _, knee := range []*multibody.Mechanism{mechanism(t, multibody.Knee, "gasparutto"), torn} {
			if _, end := knee.Range(); deepestBend(t, w.rig) > end-10*geom.Degree {
				continue
			}
			for i, track := range estimate(t, using(knee), w.rig).Tracks {
				if f := slices.IndexFunc(track.Failures, func(f pose.Failure) bool { return isWhole(w.rig, f.Frame) }); f >= 0 || track.Err != nil {
					t.Errorf("%s, %s, %s: %v %v", w.name, knee.Name(), w.rig.Segments[i].Name, track.Err, track.Failures[max(f, 0):])
				}
			}
		}
	}
}

func deepestBend(t *testing.T, rig *model.Rig) float64 {
	angles := rig.Angles(estimate(t, multibody.Estimator{}, rig).Poses())
	return max(angles.Curve(trial.Left, model.KneeFlexion).Largest(), angles.Curve(trial.Right, model.KneeFlexion).Largest())
}
