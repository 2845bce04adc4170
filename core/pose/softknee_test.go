package pose

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

const legFrames = 240

// legCase shapes a leg whose knee stands in varus and turns as Walker's curve, halved, has it.
type legCase struct {
	side                         trial.Side
	pelvis, noStatic, twoMarkers bool
	varus, skin                  func(flexion float64) float64 // true extra varus; the thigh skin's turn about Y
}

func (c legCase) build() (rig *model.Rig, thigh, shank []geom.Pose) {
	hip, centre, s := r3.Vec{Z: 410}, r3.Vec{Z: 390}, c.side.Sign()
	knee := func(flexion float64) [3]float64 {
		d := flexion / geom.Degree
		return [3]float64{flexion, -s * 0.08, 0.1 - s*0.5*(0.3695*d-2.958e-3*d*d+7.666e-6*d*d*d)*geom.Degree}
	}
	thigh, shank = tumble(legFrames), make([]geom.Pose, legFrames)
	pelvis, skin := make([]geom.Pose, legFrames), slices.Clone(thigh)
	for f := range thigh {
		a := knee((5 + 30*(1-math.Cos(float64(f)/10))) * geom.Degree)
		if c.varus != nil {
			a[1] -= s * c.varus(a[0])
		}
		if c.skin != nil {
			skin[f] = thigh[f].Mul(geom.Pose{R: geom.Ry(c.skin(a[0]))}.Mul(geom.Pose{R: geom.Identity(), T: r3.Vec{X: -250 * c.skin(a[0])}}))
		}
		turn := geom.Ry(a[0]).Mul(geom.Rx(a[1])).Mul(geom.Rz(a[2]))
		shank[f] = thigh[f].Mul(geom.Pose{R: turn, T: turn.Apply(r3.Scale(-1, centre))})
		pelvis[f] = geom.Pose{R: geom.Rz(float64(f) / 50), T: thigh[f].Apply(hip)}
	}
	rng := seeded(14)
	rig = &model.Rig{Frames: legFrames, Rate: 100}
	add := func(part model.Part, poses []geom.Pose, proximal r3.Vec) {
		shape := limbShape(rng, 4)
		if c.twoMarkers && part != model.Pelvis {
			shape = append(shape[:2], proximal)
		}
		seg := segmentOf(shape, carry(rng, shape, poses, 0))
		seg.Part, seg.Side, seg.Proximal, seg.Points[2].Computed = part, c.side, proximal, len(shape) == 3
		rig.Segments = append(rig.Segments, seg)
	}
	add(model.Thigh, skin, hip)
	add(model.Shank, shank, centre)
	if c.pelvis {
		add(model.Pelvis, pelvis, r3.Vec{})
	}
	if standing := knee(5 * geom.Degree); !c.noStatic {
		rig.Legs[c.side.Index()].StandingKnee = &standing
	}
	return rig, thigh, shank
}

func TestSoftKneeGivesTheTruthThatItsModelAllows(t *testing.T) {
	for _, side := range trial.Sides {
		for _, c := range []legCase{{}, {pelvis: true}, {noStatic: true}, {pelvis: true, twoMarkers: true, noStatic: true}} {
			c.side = side
			rig, thigh, shank := c.build()
			hide(rig.Segments[1].Points[0].Pos, 200, legFrames)
			hide(rig.Segments[1].Points[1].Pos, 200, legFrames)
			e := estimate(t, SoftKnee{}, rig)
			upper, upperMM := worst(e.Tracks[0].Poses, thigh)
			lower, lowerMM := worst(e.Tracks[1].Poses, shank[:200])
			if !(max(upper, lower) < 1e-6 && max(upperMM, lowerMM) < 1e-5) || !e.Tracks[1].Poses[200].IsGap() {
				t.Errorf("%+v: off by %g° and %g°, %g and %g mm", c, upper, lower, upperMM, lowerMM)
			}
			if !strings.Contains(strings.Join(e.Notes, " "), "hides most of a true varus") {
				t.Errorf("%+v: notes %q", c, e.Notes)
			}
		}
	}
}

func slidingSkin(flexion float64) float64 { return 0.1 * (flexion - 5*geom.Degree) }

func TestSoftKneeRemovesSkinMovementThatFollowsFlexion(t *testing.T) {
	for _, pelvis := range []bool{false, true} {
		rig, thigh, _ := legCase{side: trial.Left, pelvis: pelvis, skin: slidingSkin}.build()
		plain, _ := worst(estimate(t, SVD{}, rig).Tracks[0].Poses, thigh)
		soft, _ := worst(estimate(t, SoftKnee{}, rig).Tracks[0].Poses, thigh)
		if limit := map[bool]float64{false: 0.7, true: 0.3}[pelvis]; !(soft < limit*plain) {
			t.Errorf("pelvis %t: the thigh errs by %.2f°, and by %.2f° under svd", pelvis, soft, plain)
		}
	}
}

func TestSoftKneeKeepsAThrust(t *testing.T) {
	thrust := func(flexion float64) float64 {
		z := (flexion/geom.Degree - 18) / 6
		return 10 * geom.Degree * math.Exp(-z*z)
	}
	for _, c := range []legCase{{}, {pelvis: true, twoMarkers: true}} {
		c.side, c.varus = trial.Right, thrust
		rig, _, _ := c.build()
		got := rig.Angles(estimate(t, SoftKnee{}, rig).Poses()).Of(trial.Right, model.KneeAdduction)
		if peak := (slices.Max(got) - 0.08) / geom.Degree; !(peak > 9 && peak < 10.1) {
			t.Errorf("%+v: the thrust of 10° reads %.2f°", c, peak)
		}
	}
}

// Neither the hip centre nor the correction may drop out with the pelvis or the shank.
func TestSoftKneeDoesNotJumpAtAGap(t *testing.T) {
	for _, hidden := range []int{1, 2} {
		rig, thigh, _ := legCase{side: trial.Left, pelvis: true, skin: slidingSkin}.build()
		whole := estimate(t, SoftKnee{}, rig).Tracks[0].Poses
		for _, p := range rig.Segments[hidden].Points {
			hide(p.Pos, 28, 36)
		}
		if off, _ := worst(estimate(t, SoftKnee{}, rig).Tracks[0].Poses, whole[:len(thigh)]); !(off < 0.3) {
			t.Errorf("a gap of the %s turns the thigh by %.2f°", rig.Segments[hidden].Part, off)
		}
	}
}
