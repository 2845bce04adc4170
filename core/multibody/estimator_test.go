package multibody_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/trial"
)

func TestNames(t *testing.T) {
	var got []string
	for _, set := range multibody.Sets() {
		got = append(got, multibody.Estimator{Set: set}.Name())
	}
	if want := strings.Fields("go-sss go-uss go-pss go-shs go-sps go-uhs go-pps"); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if d := (multibody.Estimator{Set: multibody.UHS}).Description(); !strings.Contains(d, "universal ankle, a hinge knee") {
		t.Errorf("UHS is described as %q", d)
	}
}

func TestRigidMovementGivesTheTruth(t *testing.T) {
	for _, set := range multibody.Sets() {
		for _, w := range []walk{{}, {clusters: true}, {sides: []trial.Side{trial.Left}}, {sides: []trial.Side{trial.Right}}} {
			t.Run(fmt.Sprint(set, w.clusters, w.sides), func(t *testing.T) {
				w.joints, w.frames = multibody.Estimator{Set: set}, 120
				rig := w.rig(t)
				wantTruth(t, rig, estimate(t, w.joints, blind(rig)))
			})
		}
	}
}

// The angles come from model.Rig, whose conventions are Vicon's.
func TestJointsKeepTheirAngles(t *testing.T) {
	for _, set := range multibody.Sets() {
		rig := blind(disturb(walk{frames: 110, clusters: true}.rig(t), 5))
		result := estimate(t, multibody.Estimator{Set: set}, rig)
		angles := rig.Angles(result.Poses())
		for _, side := range trial.Sides {
			for joint, first := range []model.Angle{model.KneeFlexion, model.AnkleDorsiflexion} {
				for f, flexion := range angles.Of(side, first) {
					got := multibody.JointAngles{Flexion: flexion, Adduction: angles.Of(side, first+1)[f], Rotation: angles.Of(side, first+2)[f]}
					allowed, err := multibody.Estimator{Set: set}.Allowed(multibody.Joint(joint), side, got)
					if want := anglesOf(multibody.Joint(joint), side, allowed.R); err != nil || !(farthest(got, want) < 1e-9) {
						t.Fatalf("%v, %v %v, frame %d: %v, but the joint allows %v (%v)", set, side, first, f, got, want, err)
					}
				}
			}
		}
		if set == multibody.SHS && slices.Max(angles.Of(trial.Left, model.KneeRotation)) > 1e-12 {
			t.Error("the hinge rotates")
		}
	}
}

func TestOnlyMechanismsDisplace(t *testing.T) {
	rig := disturb(walk{frames: 110}.rig(t), 5)
	for _, set := range multibody.Sets() {
		result := estimate(t, multibody.Estimator{Set: set}, rig)
		for i, s := range rig.Segments {
			d := result.Tracks[i].Displacement
			if (d != nil) != (s.Part >= model.Shank) {
				t.Fatalf("%v, %s: displacements %v", set, s.Name, d)
			}
			most := 0.0
			for _, v := range d {
				most = max(most, math.Abs(v.Anterior))
			}
			if want := d != nil && set.String()[model.Foot-s.Part] == 'P'; (most > 0.1) != want || !want && most != 0 {
				t.Errorf("%v, %s: %g mm", set, s.Name, most)
			}
		}
		if has := strings.Contains(strings.Join(result.Notes, " "), "ball-and-two-ligaments"); has != (set.String()[0] == 'P') {
			t.Errorf("%v has the notes %q", set, result.Notes)
		}
	}
}

// No small allowed change of a joint may bring the markers nearer.
func TestTheSolutionIsAMinimum(t *testing.T) {
	weights := map[string]float64{"ltoe": 4, "LHEE": 0.5}
	for _, set := range multibody.Sets() {
		e := multibody.Estimator{Set: set, Weights: weights}
		rig := blind(disturb(walk{frames: 40, clusters: true}.rig(t), 10))
		result := estimate(t, e, rig)
		angles, foot := rig.Angles(result.Poses()), rig.Segments[3]
		for f := range rig.Frames {
			cost := func(flexion, inversion float64) float64 {
				ankle, _ := e.Allowed(multibody.Ankle, trial.Left, multibody.JointAngles{
					Flexion:   angles.Of(trial.Left, model.AnkleDorsiflexion)[f] + flexion,
					Adduction: angles.Of(trial.Left, model.AnkleAdduction)[f] + inversion,
					Rotation:  angles.Of(trial.Left, model.FootRotation)[f],
				})
				p := footOn(result.Tracks[2].Poses[f], rig.Legs[0].Twist, ankle, foot)
				miss := func(i int) float64 { return r3.Norm2(r3.Sub(p.Apply(foot.Points[i].Local), foot.Points[i].Pos[f])) }
				return 0.5*miss(0) + 4*miss(1) + miss(2) + miss(3)
			}
			const h = 1e-5
			if least := min(cost(h, 0), cost(-h, 0), cost(0, h), cost(0, -h)); !(cost(0, 0) < least+1e-9) {
				t.Fatalf("%v, frame %d: the foot costs %.9f, and %.9f nearby", set, f, cost(0, 0), least)
			}
		}
	}
}

// With no joints in the way, the optimum is Challis's weighted fit.
func TestALoneSegmentIsTheWeightedRigidFit(t *testing.T) {
	rig := disturb(walk{frames: 30, clusters: true}.rig(t), 8)
	rig.Segments = rig.Segments[1:2]
	result := estimate(t, multibody.Estimator{Weights: map[string]float64{"LTHI": 3, " lth2 ": 0.2}}, rig)
	for f, got := range result.Tracks[0].Poses {
		var local, lab []r3.Vec
		for _, p := range rig.Segments[0].Points {
			local, lab = append(local, p.Local), append(lab, p.Pos[f])
		}
		want, _ := geom.FitRigid(local, lab, []float64{3, 1, 1, 0.2})
		sum := 0.0
		for i := range local {
			sum += r3.Norm2(r3.Sub(want.Apply(local[i]), lab[i]))
		}
		if rms := result.Tracks[0].RMS[f]; !(apart(got, want) < 1e-6) || !(math.Abs(rms-math.Sqrt(sum/4)) < 1e-6) {
			t.Fatalf("frame %d: %g° apart, RMS %g against %g", f, apart(got, want), rms, math.Sqrt(sum/4))
		}
	}
}

func TestWeights(t *testing.T) {
	rig := walk{frames: 30, clusters: true}.rig(t)
	for f := range rig.Frames {
		marker(rig, "RTH1")[f].X += 60
	}
	result := estimate(t, multibody.Estimator{Weights: map[string]float64{"rth1": 0, "LKNE": 1e6, "LTH1": 1e-6, "Nose": 2}}, rig)
	wantTruth(t, rig, result)
	if !strings.Contains(strings.Join(result.Notes, " "), "marker: Nose.") {
		t.Errorf("the notes %q do not name the unknown label", result.Notes)
	}
	for _, bad := range []map[string]float64{{"LKNE": -1}, {"LKNE": math.NaN()}, {"LKNE": math.Inf(1)}, {"LKNE": 1, "lkne": 2}} {
		if _, err := (multibody.Estimator{Weights: bad}).Estimate(t.Context(), rig); err == nil || !strings.Contains(err.Error(), "LKNE") {
			t.Errorf("%v gives %v", bad, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	rig := walk{frames: 5}.rig(t)
	free := *rig
	free.Segments = []*model.Segment{{Name: "wand", Part: model.Free, Points: rig.Segments[0].Points}}
	ankle := mechanism(t, multibody.Ankle, "di-gregorio")
	for want, c := range map[string]struct {
		e   multibody.Estimator
		rig *model.Rig
	}{
		"wand is not part of a leg": {rig: &free},
		"no segments":               {rig: &model.Rig{Frames: 5}},
		"ConstraintSet(9)":          {multibody.Estimator{Set: 9}, rig},
		"not of the knee":           {multibody.Estimator{Set: multibody.SPS, Knee: ankle}, rig},
		"empty":                     {multibody.Estimator{Set: multibody.SPS, Knee: &multibody.Mechanism{}}, rig},
	} {
		if _, err := c.e.Estimate(t.Context(), c.rig); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (multibody.Estimator{}).Estimate(ctx, rig); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled estimate gives %v", err)
	}
}

func TestNoAllocationPerFrame(t *testing.T) {
	cut, err := mechanism(t, multibody.Knee, "feikes").Without("ACL")
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range []multibody.Estimator{{}, {Set: multibody.UHS}, {Set: multibody.PPS}, {Set: multibody.PPS, Knee: cut}} {
		allocations := func(frames int) float64 {
			rig := disturb(walk{joints: e, frames: frames, clusters: true}.rig(t), 4)
			for f := 0; f < frames; f += 7 {
				marker(rig, "LTH1")[f] = geom.Gap()
			}
			return testing.AllocsPerRun(2, func() { estimate(t, e, rig) })
		}
		// The margin is for the formatting of notes, whose pool the collector may empty.
		if short, long := allocations(300), allocations(600); long > short+20 {
			t.Errorf("%v: %v allocations for 300 frames and %v for 600", e.Set, short, long)
		}
	}
}
