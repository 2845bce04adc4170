package pose

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// kneeRig is a doubly calibrated right leg whose skin turns, slides and
// stretches in proportion to flexion, with its true thigh and shank poses.
func kneeRig(frames int, noise float64) (*model.Rig, [2][]geom.Pose) {
	const standing, flexed = 4 * geom.Degree, 94 * geom.Degree
	rng := seeded(6)
	rig := &model.Rig{Frames: frames, Rate: 100, DoubleCalibrated: true}
	rig.Legs[trial.Right.Index()].KneeFlexion = [2]float64{standing, flexed}
	truth := [2][]geom.Pose{tumble(frames), make([]geom.Pose, frames)}
	blend := func(f int) float64 { return 0.5 + 0.6*math.Sin(float64(f)/9) }
	for f, thigh := range truth[0] {
		knee := geom.Ry(standing + blend(f)*(flexed-standing)).Mul(geom.Rx(0.1)).Mul(geom.Rz(0.2 * blend(f)))
		truth[1][f] = thigh.Mul(geom.Pose{R: knee, T: knee.Apply(r3.Vec{Z: -400})})
	}
	for i, part := range []model.Part{model.Thigh, model.Shank} {
		shape := limbShape(rng, 7-2*i)
		s := segmentOf(shape, carry(rng, shape, truth[i], 0))
		s.Part, s.Side = part, trial.Right
		for m := range s.Points {
			p := &s.Points[m]
			p.Flexed = r3.Add(geom.Ry(0.15-0.2*float64(i)).Apply(p.Local), gaussian(rng, 4))
			for f, bone := range truth[i] {
				p.Pos[f] = bone.Apply(geom.Along(r3.Add(p.Local, gaussian(rng, noise)), blend(f), r3.Sub(p.Flexed, p.Local)))
			}
		}
		rig.Segments = append(rig.Segments, s)
	}
	return rig, truth
}

func TestDoubleCalibrationRemovesArtefactThatFollowsFlexion(t *testing.T) {
	rig, truth := kneeRig(120, 0)
	for _, e := range fitting() {
		result := estimate(t, e, rig)
		for i, track := range result.Tracks {
			if degrees, mm := worst(track.Poses, truth[i]); !(degrees < 1e-6 && mm < 1e-5) || !result.DoubleCalibrated[trial.Right.Index()] {
				t.Errorf("%s, segment %d: off by %g° and %g mm", e.Name(), i, degrees, mm)
			}
		}
	}
	rig.DoubleCalibrated = false
	if degrees, _ := worst(estimate(t, SVD{}, rig).Tracks[0].Poses, truth[0]); degrees < 5 {
		t.Errorf("the artefact costs a single calibration only %g°", degrees)
	}
}

func TestDoubleCalibrationNeedsBothSegmentsInAFrame(t *testing.T) {
	rig, _ := kneeRig(40, 0)
	for _, p := range rig.Segments[1].Points {
		hide(p.Pos, 10, 11)
	}
	tracks := estimate(t, SVD{}, rig).Tracks
	if want := (Failure{10, errNoFlexion.Error()}); len(tracks[0].Failures) != 1 || tracks[0].Failures[0] != want || tracks[1].Failures != nil {
		t.Errorf("failures %v and %v", tracks[0].Failures, tracks[1].Failures)
	}
}

func TestDoubleCalibrationSaysWhenItDoesNotApply(t *testing.T) {
	for want, spoil := range map[string]func(*model.Rig){
		"less than 15°":  func(r *model.Rig) { r.Legs[trial.Right.Index()].KneeFlexion[1] = 0.1 },
		"lacks M1":       func(r *model.Rig) { r.Segments[0].Points[1].Flexed = geom.Gap() },
		"cannot both be": func(r *model.Rig) { r.Segments = r.Segments[:1] },
		"both be tracked": func(r *model.Rig) {
			for _, p := range r.Segments[1].Points {
				hide(p.Pos, 0, r.Frames)
			}
		},
	} {
		rig, _ := kneeRig(20, 0)
		spoil(rig)
		result := estimate(t, SVD{}, rig)
		if !strings.Contains(strings.Join(result.Notes, " "), want) || result.DoubleCalibrated != [2]bool{} || result.Tracks[0].Poses[3].IsGap() {
			t.Errorf("notes %q, want %q", result.Notes, want)
		}
	}
}
