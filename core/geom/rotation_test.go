package geom

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
)

// turn is a rotation by gonum's quaternions.
func turn(angle float64, axis r3.Vec) Mat {
	q := r3.NewRotation(angle, axis)
	return Mat{q.Rotate(r3.Vec{X: 1}), q.Rotate(r3.Vec{Y: 1}), q.Rotate(r3.Vec{Z: 1})}
}

func TestCardanAnglesUndoTheirSequences(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	x, y, z := r3.Vec{X: 1}, r3.Vec{Y: 1}, r3.Vec{Z: 1}
	for name, sequence := range map[string]struct {
		axes   [3]r3.Vec
		build  [3]func(float64) Mat
		angles func(Mat) (float64, float64, float64)
	}{
		"YXZ": {[3]r3.Vec{y, x, z}, [3]func(float64) Mat{Ry, Rx, Rz}, Mat.YXZ},
		"ZXY": {[3]r3.Vec{z, x, y}, [3]func(float64) Mat{Rz, Rx, Ry}, Mat.ZXY},
		"ZYX": {[3]r3.Vec{z, y, x}, [3]func(float64) Mat{Rz, Ry, Rx}, Mat.ZYX},
	} {
		for range 500 {
			want := []float64{6.28 * (rng.Float64() - 0.5), 3.1 * (rng.Float64() - 0.5), 6.28 * (rng.Float64() - 0.5)}
			m, built := Identity(), Identity()
			for i, angle := range want {
				m, built = m.Mul(turn(angle, sequence.axes[i])), built.Mul(sequence.build[i](angle))
			}
			if a, b, c := sequence.angles(m); !floats.EqualApprox([]float64{a, b, c}, want, 1e-12) || !(matDistance(m, built) < 1e-14) {
				t.Fatalf("%s: got %g %g %g, want %v", name, a, b, c, want)
			}
		}
		if a, b, c := sequence.angles(GapPose().R); !math.IsNaN(a) || !math.IsNaN(b) || !math.IsNaN(c) {
			t.Errorf("%s of a gap is %g %g %g", name, a, b, c)
		}
	}
}

func TestHelicalAnglesFromNoTurnToAHalfTurn(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for _, angle := range []float64{0, 1e-10, 1e-4, 1, math.Pi / 2, 3, math.Pi - 1e-7, math.Pi} {
		for i := range 100 {
			axis := Unit(gaussian(rng, r3.Vec{X: float64(i % 2), Y: float64(i % 3), Z: 1}))
			want, m := r3.Scale(angle, axis), turn(angle, axis)
			off := Distance(m.Helical(), want)
			if angle == math.Pi { // either direction of the axis will do
				off = min(off, Norm(r3.Add(m.Helical(), want)))
			}
			if !(off < 1e-14 && matDistance(Rotation(want), m) < 1e-14) {
				t.Fatalf("%g about %v comes back as %v", angle, axis, m.Helical())
			}
		}
	}
	if v := GapPose().R.Helical(); !IsGap(v) {
		t.Errorf("a gap has helical angles %v", v)
	}
}

func TestScrewBetweenFindsTheLine(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for range 300 {
		want := Screw{Axis: Unit(gaussian(rng, even(1))), Angle: 0.01 + 3.13*rng.Float64(), Slide: 50 * rng.NormFloat64()}
		want.Point = r3.Cross(want.Axis, gaussian(rng, even(500)))
		r := turn(want.Angle, want.Axis)
		move := Pose{r, Along(r3.Sub(want.Point, r.Apply(want.Point)), want.Slide, want.Axis)}
		from := Pose{Rotation(gaussian(rng, even(2))), gaussian(rng, even(900))}
		got := ScrewBetween(from, move.Mul(from))
		if !(Distance(got.Axis, want.Axis)+Distance(got.Point, want.Point)+math.Abs(got.Angle-want.Angle)+math.Abs(got.Slide-want.Slide) < 1e-8) {
			t.Fatalf("got %+v, want %+v", got, want)
		}
	}
	still := Pose{R: Rx(1)}
	if s := ScrewBetween(still, Pose{still.R, r3.Vec{Y: 7}}); s.Angle != 0 || s.Slide != 7 || s.Axis.Y != 1 || !IsGap(s.Point) {
		t.Errorf("a translation gives %+v", s)
	}
	if s := ScrewBetween(still, GapPose()); !math.IsNaN(s.Angle) || !IsGap(s.Axis) {
		t.Errorf("a gap gives %+v", s)
	}
}

func TestUnwrapCrossesGaps(t *testing.T) {
	angles := []float64{math.NaN(), 3, -3, math.NaN(), -1, 2}
	Unwrap(angles)
	same := func(a, b float64) bool { return math.Abs(a-b) < 1e-14 || math.IsNaN(a) && math.IsNaN(b) }
	if want := []float64{math.NaN(), 3, 2*math.Pi - 3, math.NaN(), 2*math.Pi - 1, 2*math.Pi + 2}; !floats.EqualFunc(angles, want, same) {
		t.Errorf("got %v, want %v", angles, want)
	}
}

func TestFrameAndPose(t *testing.T) {
	p := Pose{Frame(r3.Vec{X: 5}, r3.Vec{X: 2, Z: 3}), r3.Vec{X: 10, Y: 20, Z: 30}}
	local, lab := r3.Vec{X: 1, Y: 2, Z: 3}, r3.Vec{X: 13, Y: 21, Z: 32}
	if !(Distance(p.Apply(local), lab)+Distance(p.Local(lab), local)+Distance(p.Inverse().Apply(lab), local) < 1e-13) {
		t.Errorf("%v carries %v to %v, want %v", p, local, p.Apply(local), lab)
	}
	if m := Frame(r3.Vec{X: 1}, r3.Vec{X: 2}); !m.IsGap() {
		t.Errorf("parallel vectors give the frame %v", m)
	}
}
