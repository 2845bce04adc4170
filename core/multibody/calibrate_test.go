package multibody_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/curve"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

// bowLegged returns a standing trial whose shanks are turned into 8° of varus, and
// whose feet are turned 20° further out, with the options that model it.
func bowLegged(t *testing.T, metatarsals bool) (*trial.Trial, model.Options) {
	static := trialtest.Simulate(t, study.WalkOptions{Frames: 1, Size: 0.85, TibialTorsion: -12 * geom.Degree, Metatarsals: metatarsals}).Static
	set, err := study.MarkerSet()
	if err != nil {
		t.Fatal(err)
	}
	options := model.Options{Set: set, Source: model.SkinMarkers, Static: static}
	rig := build(t, static, options)
	for _, s := range rig.Segments {
		if s.Part < model.Shank {
			continue
		}
		about := func(centre geom.Pose, r geom.Mat) geom.Pose { return centre.Mul(turn(r)).Mul(centre.Inverse()) }
		move := about(rig.Segments[rig.Find(model.Thigh, s.Side)].Direct[0], geom.Rx(-s.Side.Sign()*8*geom.Degree))
		if s.Part == model.Foot {
			move = move.Mul(about(rig.Segments[rig.Find(model.Shank, s.Side)].Direct[0], geom.Rz(s.Side.Sign()*20*geom.Degree)))
		}
		for _, p := range s.Points {
			for f := 0; f < static.Frames && !p.Computed; f++ {
				p.Pos[f] = move.Apply(p.Pos[f])
			}
		}
	}
	return static, options
}

func build(t *testing.T, recording *trial.Trial, options model.Options) *model.Rig {
	t.Helper()
	m, err := model.Build(recording, options)
	if err != nil {
		t.Fatal(err)
	}
	return m.Rig
}

// jointMove returns how a joint of the set has moved from standing at a phase of the
// stride, along the forward, left and up of the bone above. subtalar is in those axes.
func jointMove(t *testing.T, e multibody.Estimator, j multibody.Joint, side trial.Side, phase, size float64, subtalar r3.Vec) geom.Pose {
	flexion := [...]float64{wave(30, 34, phase), wave(-4, 16, 2*phase)}[j]
	flexed := geom.Ry([...]float64{flexion, -flexion}[j])
	switch e.Set.String()[multibody.Ankle-j] {
	case 'H':
		return turn(flexed)
	case 'U':
		return turn(flexed.Mul(geom.Rotation(r3.Scale(wave(2, 10, phase+1), subtalar))))
	case 'P': // TestReferenceTables holds this path to an independent solver's
		p, err := e.Allowed(j, side, multibody.JointAngles{Flexion: flexion})
		if err != nil {
			t.Fatal(err)
		}
		return geom.Pose{R: p.R, T: r3.Scale(size, p.T)}
	}
	return turn(flexed.Mul(geom.Rx(wave(1, 6, phase+2))).Mul(geom.Rz(wave(0, 8, phase))))
}

// walkOn moves the markers of a standing trial rigidly, as the estimator's joints
// allow. It returns the walk and the true poses by segment.
func walkOn(t *testing.T, e multibody.Estimator, static *trial.Trial, standing *model.Rig, subtalar r3.Vec) (*trial.Trial, [][]geom.Pose) {
	moving := *static
	moving.Markers = slices.Clone(static.Markers)
	for i := range moving.Markers {
		moving.Markers[i].Pos = slices.Clone(moving.Markers[i].Pos)
	}
	truth := make([][]geom.Pose, len(standing.Segments))
	for f := range moving.Frames {
		phase, moves := 2*math.Pi*float64(f)/float64(moving.Frames), make([]geom.Pose, len(truth))
		for i, s := range standing.Segments {
			above := standing.Find(max(s.Part, 1)-1, s.Side)
			centre := geom.Pose{R: standing.Segments[above].Direct[0].R, T: s.Direct[0].Apply(s.Proximal)}
			move := turn(geom.Ry(wave(-10, 20, phase)).Mul(geom.Rx(wave(0, 5, phase+1))))
			if s.Part >= model.Shank {
				if s.Part == model.Foot {
					centre.R = centre.R.Mul(geom.Rz(standing.Legs[s.Side.Index()].Twist))
				}
				size := geom.Norm(standing.Segments[standing.Find(model.Shank, s.Side)].Proximal) / referenceShank
				axis := centre.R.ApplyT(s.Direct[0].R.Apply(vec(subtalar.Y, s.Side.Sign()*subtalar.Z, -subtalar.X)))
				move = jointMove(t, e, multibody.Joint(s.Part-model.Shank), s.Side, phase, size, axis)
			}
			if moves[i] = shift(vec(12*float64(f), 0, 0)); s.Part != model.Pelvis {
				moves[i] = moves[above].Mul(centre).Mul(move).Mul(centre.Inverse())
			}
			truth[i] = append(truth[i], moves[i].Mul(s.Direct[0]))
			for _, p := range s.Points {
				if !p.Computed {
					moving.Marker(p.Label).Pos[f] = moves[i].Apply(p.Pos[0])
				}
			}
		}
	}
	return &moving, truth
}

func TestEachSetFollowsABowLeggedSubjectWhoToesOut(t *testing.T) {
	delp, inman := geom.Unit(vec(0.781, 0.600, -0.120)), vec(0.684068, 0.669131, -0.290369) // 42° up and 23° medially
	for _, metatarsals := range []bool{true, false} {
		static, options := bowLegged(t, metatarsals)
		standing := build(t, static, options)
		angles := standing.DirectAngles()
		if varus, toeOut := angles.Of(trial.Left, model.KneeAdduction)[0], angles.Of(trial.Right, model.FootRotation)[0]; varus < 7*geom.Degree || toeOut > -10*geom.Degree {
			t.Fatalf("the subject stands in %.1f° of varus with the foot at %.1f°", varus/geom.Degree, toeOut/geom.Degree)
		}
		estimators := []multibody.Estimator{{Set: multibody.UHS, Subtalar: &multibody.SubtalarAxis{Inclination: 42 * geom.Degree, Deviation: 23 * geom.Degree}}}
		for _, set := range multibody.Sets() {
			estimators = append(estimators, multibody.Estimator{Set: set})
		}
		for _, e := range estimators {
			t.Run(fmt.Sprint(e.Set, metatarsals, e.Subtalar != nil), func(t *testing.T) {
				axis := delp
				if e.Subtalar != nil {
					axis = inman
				}
				moving, truth := walkOn(t, e, static, standing, axis)
				worst := 0.0
				for i, track := range estimate(t, e, build(t, moving, options)).Tracks {
					for f, want := range truth[i] {
						worst = max(worst, apart(track.Poses[f], want))
					}
				}
				if t.Logf("%.1g° from the truth", worst); !(worst < 0.005) { // so that no joint is 0.01° out
					t.Fail()
				}
			})
		}
	}
}

func TestWithoutAStaticTrialTheWalkCalibrates(t *testing.T) {
	knee := func(side trial.Side, phase float64) geom.Pose {
		return turn(geom.Ry(wave(30, 30, phase)).Mul(geom.Rx(-side.Sign() * 7 * geom.Degree)).Mul(geom.Rz(0.1)))
	}
	ankle := func(side trial.Side, phase float64) geom.Pose {
		return turn(geom.Ry(wave(0, 15, 2*phase)).Mul(geom.Rz(side.Sign() * 15 * geom.Degree)))
	}
	rig := walk{frames: 110, knee: knee, ankle: ankle}.rig(t)
	rig.Legs = blind(rig).Legs
	wantTruth(t, rig, estimate(t, multibody.Estimator{Set: multibody.UHS}, rig))
}

func TestAKneeThatStandsHyperextendedStaysInRange(t *testing.T) {
	e, back := multibody.Estimator{Set: multibody.SPS}, turn(geom.Ry(-14*geom.Degree))
	rig := walk{frames: 110, knee: func(side trial.Side, phase float64) geom.Pose {
		p, _ := e.Allowed(multibody.Knee, side, multibody.JointAngles{Flexion: wave(30, 38, phase)})
		return back.Mul(p)
	}}.rig(t)
	for i := range rig.Legs {
		rig.Legs[i].StandingKnee = anglesYXZ(back.R)
	}
	wantTruth(t, rig, estimate(t, e, rig))
}

// Small clusters that ride towards each other make the leg seem short, and the tibia
// does not turn as the mechanism would have it.
func TestTheParallelKneeStaysOnOneBranch(t *testing.T) {
	e := multibody.Estimator{Set: multibody.SPS}
	rig := walk{frames: 110, clusters: true, sides: []trial.Side{trial.Right}, knee: func(_ trial.Side, phase float64) geom.Pose {
		return turn(geom.Ry(wave(25, 25, phase)).Mul(geom.Rz(-20 * geom.Degree)))
	}}.rig(t)
	rig.Segments = rig.Segments[:3]
	for i, s := range rig.Segments[1:] {
		centre := vec(0, 0, 200)
		for k := range s.Points {
			p := &s.Points[k]
			p.Local = r3.Add(centre, vec(p.Local.X, p.Local.Y, (p.Local.Z-200)/3))
			for f := range p.Pos {
				p.Pos[f] = s.Direct[f].Apply(r3.Add(p.Local, vec(0, 0, 30*float64(i))))
			}
		}
	}
	largestStep := func(rig *model.Rig) (most float64) {
		flexion := rig.Angles(estimate(t, e, rig).Poses()).Of(trial.Right, model.KneeFlexion)
		for f := 1; f < rig.Frames; f++ {
			most = max(most, math.Abs(flexion[f]-flexion[f-1])/geom.Degree)
		}
		return most
	}
	if with, without := largestStep(rig), largestStep(blind(rig)); !(with < 0.6*without) {
		t.Errorf("the knee steps by %.1f°, and by %.1f° without the marker set's own flexion", with, without)
	}
}

func TestStandings(t *testing.T) {
	const knee = "knee_adduction knee_rotation "
	for _, c := range []struct {
		set      multibody.ConstraintSet
		clusters bool
		assumed  string
	}{
		{multibody.SSS, true, ""}, {multibody.USS, true, ""}, {multibody.SHS, true, knee},
		{multibody.SSS, false, "ankle_adduction "}, {multibody.USS, false, "ankle_adduction foot_rotation "},
		{multibody.PPS, true, knee + "ankle_adduction foot_rotation "},
	} {
		e := multibody.Estimator{Set: c.set}
		result, got := estimate(t, e, disturb(walk{joints: e, frames: 40, clusters: c.clusters}.rig(t), 3)), ""
		for a := range model.AllAngles {
			if standing, why := result.Standings.Of(trial.Left, a); standing == curve.Assumed && strings.HasSuffix(why, ".") {
				got += a.String() + " "
			} else if standing != curve.Measured {
				t.Errorf("%v: %v has the standing %d: %s", c.set, a, standing, why)
			}
		}
		if got != c.assumed {
			t.Errorf("%v assumes %q, want %q", c.set, got, c.assumed)
		}
	}
}

// The stated error must be the scatter that 3 mm of noise does cause.
func TestMarkersNearABonesAxisDetermineItsTurnPoorly(t *testing.T) {
	rig := walk{frames: 330, clusters: true}.rig(t)
	thigh := rig.Segments[1]
	thigh.Points = thigh.Points[:2]
	for i := range thigh.Points {
		p := &thigh.Points[i]
		p.Local.X, p.Local.Y = 0, 16
		for f := range p.Pos {
			p.Pos[f] = thigh.Direct[f].Apply(p.Local)
		}
	}
	standings := estimate(t, multibody.Estimator{}, rig).Standings
	random := rand.New(rand.NewPCG(7, 8))
	for _, s := range rig.Segments {
		for _, p := range s.Points {
			for f := range p.Pos {
				p.Pos[f] = geom.Along(p.Pos[f], 3, vec(random.NormFloat64(), random.NormFloat64(), random.NormFloat64()))
			}
		}
	}
	noisy := rig.Angles(estimate(t, multibody.Estimator{}, rig).Poses()).Curve(trial.Left, model.HipRotation)
	scatter := noisy.Minus(rig.DirectAngles().Curve(trial.Left, model.HipRotation)).RMS() / geom.Degree
	standing, why := standings.Of(trial.Left, model.HipRotation)
	var stated float64
	_, err := fmt.Sscanf(why[strings.Index(why, "±")+len("±"):], "%g", &stated)
	if standing != curve.PoorlyDetermined || err != nil || math.Abs(stated-scatter) > 0.25*scatter {
		t.Errorf("left hip rotation scatters by %.1f°, and has the standing %d: %s", scatter, standing, why)
	}
	for side, a := range map[trial.Side]model.Angle{trial.Left: model.HipFlexion, trial.Right: model.HipRotation} {
		if standing, why := standings.Of(side, a); standing != curve.Measured {
			t.Errorf("%s: %s", a.Column(side), why)
		}
	}
}

func TestASubtalarAxisThatCannotInvertIsRefused(t *testing.T) {
	for _, axis := range []multibody.SubtalarAxis{{Inclination: math.Pi / 2}, {Deviation: -math.Pi / 2}, {Inclination: math.NaN()}} {
		e := multibody.Estimator{Set: multibody.USS}.WithSubtalar(axis)
		if _, err := e.Estimate(t.Context(), walk{frames: 2}.rig(t)); err == nil || !strings.Contains(err.Error(), "subtalar") {
			t.Errorf("%v gives %v", axis, err)
		}
	}
}
