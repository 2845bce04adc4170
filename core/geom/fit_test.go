package geom

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

func gaussian(rng *rand.Rand, sd r3.Vec) r3.Vec {
	return r3.Vec{X: sd.X * rng.NormFloat64(), Y: sd.Y * rng.NormFloat64(), Z: sd.Z * rng.NormFloat64()}
}

func even(sd float64) r3.Vec { return r3.Vec{X: sd, Y: sd, Z: sd} }

func matDistance(a, b Mat) float64 {
	return max(Distance(a.X, b.X), Distance(a.Y, b.Y), Distance(a.Z, b.Z))
}

// pairs returns n points of the given spread and their noisy images.
func pairs(rng *rand.Rand, n int, spread r3.Vec, move Similarity, noise float64) (x, y []r3.Vec) {
	tilt := Rotation(gaussian(rng, even(2)))
	for range n {
		p := Along(tilt.Apply(gaussian(rng, spread)), 200, tilt.Y)
		x, y = append(x, p), append(y, r3.Add(move.Apply(p), gaussian(rng, even(noise))))
	}
	return x, y
}

// general is Challis's procedure on gonum's SVD. It keeps its work space, so
// that the benchmark does not charge it for what it can avoid.
type general struct {
	c, u, v mat.Dense
	svd     mat.SVD
	values  [3]float64
}

func (g *general) fit(x, y []r3.Vec, opt FitOptions) Similarity {
	weight := func(i int) float64 {
		if opt.Weights == nil {
			return 1
		}
		return opt.Weights[i]
	}
	var mx, my r3.Vec
	var total, spread float64
	for i := range x {
		mx, my, total = Along(mx, weight(i), x[i]), Along(my, weight(i), y[i]), total+weight(i)
	}
	mx, my = r3.Scale(1/total, mx), r3.Scale(1/total, my)
	g.c.Reset()
	g.c.ReuseAs(3, 3)
	c := g.c.RawMatrix().Data
	for i := range x {
		a, b := r3.Sub(x[i], mx), r3.Scale(weight(i), r3.Sub(y[i], my))
		spread += weight(i) * r3.Norm2(a)
		for row, v := range [3]float64{b.X, b.Y, b.Z} {
			c[3*row], c[3*row+1], c[3*row+2] = c[3*row]+v*a.X, c[3*row+1]+v*a.Y, c[3*row+2]+v*a.Z
		}
	}
	g.svd.Factorize(&g.c, mat.SVDFull)
	g.svd.UTo(&g.u)
	g.svd.VTo(&g.v)
	w := g.svd.Values(g.values[:])
	u, v := fromDense(&g.u), fromDense(&g.v)
	if reflects := u.Det()*v.Det() < 0; opt.Handedness != Unguarded && reflects != (opt.Handedness == Mirror) {
		u.Z, w[2] = r3.Scale(-1, u.Z), -w[2]
	}
	fit := Similarity{R: u.Mul(v.T()), Scale: 1}
	if opt.Scale {
		fit.Scale = (w[0] + w[1] + w[2]) / spread
	}
	fit.T = Along(my, -fit.Scale, fit.R.Apply(mx))
	return fit
}

func fromDense(m *mat.Dense) Mat {
	column := func(j int) r3.Vec { return r3.Vec{X: m.At(0, j), Y: m.At(1, j), Z: m.At(2, j)} }
	return Mat{column(0), column(1), column(2)}
}

func TestFitEqualsGonumsSVD(t *testing.T) {
	rng := rand.New(rand.NewPCG(1995, 28))
	spreads := map[string]r3.Vec{
		"solid": even(100), "coplanar": {X: 100, Y: 60}, "almost coplanar": {X: 100, Y: 60, Z: 1e-4},
		"limb": {X: 150, Y: 20, Z: 15}, "thin": {X: 200, Y: 2, Z: 1}, "minute": even(1e-3), "vast": even(1e5),
	}
	var g general
	for _, name := range []string{"solid", "coplanar", "almost coplanar", "limb", "thin", "minute", "vast"} {
		for i := range 3000 {
			move, opt, n := randomCase(rng, i)
			noise := spreads[name].X * []float64{0, 0.01, 0.3}[rng.IntN(3)]
			x, y := pairs(rng, n, spreads[name], move, noise)
			want := g.fit(x, y, opt)
			// The rotation is as well conditioned as the two lesser singular values sum.
			condition := g.values[0] / (g.values[1] + g.values[2])
			undecided := opt.Handedness == Unguarded && g.values[2] < 1e-9*g.values[0]
			if condition > 1e8 || undecided {
				continue
			}
			got, err := Fit(x, y, opt)
			tolerance := 2e-13 * max(condition, 1)
			if err != nil || !(matDistance(got.R, want.R) < tolerance && math.Abs(got.Scale/want.Scale-1) < 1e-12 &&
				Distance(got.Apply(x[0]), want.Apply(x[0])) < tolerance*(Norm(x[0])+Norm(y[0])+spreads[name].X)*10) {
				t.Fatalf("%s %d, %+v: %v, R off by %g at condition %g", name, i, opt, err, matDistance(got.R, want.R), condition)
			}
			if skew := matDistance(got.R.TMul(got.R), Identity()); !(skew < 1e-14) {
				t.Fatalf("%s %d: R is %g from orthogonal", name, i, skew)
			}
			if rigid, _ := FitRigid(x, y, opt.Weights); opt.Handedness == Proper && rigid.R != got.R {
				t.Fatalf("%s %d: FitRigid and Fit differ", name, i)
			}
		}
	}
}

// randomCase mixes half turns, mirror images, weights and scale.
func randomCase(rng *rand.Rand, i int) (move Similarity, opt FitOptions, n int) {
	angle := []float64{math.Pi, 0, math.Pi - 1e-9, rng.Float64() * math.Pi}[i%4]
	move = Similarity{R: Rotation(r3.Scale(angle, Unit(gaussian(rng, even(1))))), T: gaussian(rng, even(1000)), Scale: 1}
	if rng.IntN(4) == 0 {
		move.R.Z = r3.Scale(-1, move.R.Z)
	}
	opt = FitOptions{Scale: rng.IntN(2) == 0, Handedness: Handedness(max(0, rng.IntN(5)-2))}
	if opt.Scale {
		move.Scale = 0.5 + rng.Float64()
	}
	n = 3 + rng.IntN(6)
	if rng.IntN(2) == 0 {
		for range n {
			opt.Weights = append(opt.Weights, 0.01+rng.Float64())
		}
	}
	return move, opt, n
}

var corner = []r3.Vec{{}, {X: 100}, {Y: 200}, {Z: 50}}

// As printed, eq. 27 gives a scale of 119.06 here, and eq. 32 is 65° out.
func TestChallisMisprintsAreMended(t *testing.T) {
	want := Similarity{R: Rz(30 * Degree).Mul(Rx(20 * Degree)).Mul(Ry(10 * Degree)), T: r3.Vec{X: 1000, Y: 500, Z: -300}, Scale: 1.2}
	var y []r3.Vec
	for _, p := range corner {
		y = append(y, want.Apply(p))
	}
	for _, weights := range [][]float64{nil, {1, 1.0 / 4, 1.0 / 16, 1.0 / 64}} {
		got, err := Fit(corner, y, FitOptions{Scale: true, Weights: weights})
		if err != nil || !(matDistance(got.R, want.R) < 1e-13 && Distance(got.T, want.T) < 1e-10 && math.Abs(got.Scale-1.2) < 1e-13 && got.RMS < 1e-10) {
			t.Errorf("weights %v: %+v, %v", weights, got, err)
		}
	}
}

func TestGapsAndZeroWeightsLeavePointsOut(t *testing.T) {
	// A square that has grown by 2 mm along each half diagonal, and two strays.
	x := []r3.Vec{{X: 50}, {Y: 50}, {X: -50}, {Y: -50}, {Z: 70}, Gap()}
	y := []r3.Vec{{X: 52}, {Y: 52}, {X: -52}, {Y: -52}, {X: 999}, {X: 999}}
	got, err := Fit(x, y, FitOptions{Weights: []float64{3, 3, 3, 3, 0, 3}})
	if err != nil || !(matDistance(got.R, Identity()) < 1e-14 && math.Abs(got.RMS-2) < 1e-12) {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestFitRefusals(t *testing.T) {
	turned := Rotation(r3.Vec{X: 1, Y: 2, Z: 3})
	line := []r3.Vec{turned.X, r3.Scale(100, turned.X), r3.Scale(250, turned.X), r3.Scale(400, turned.X)}
	for name, c := range map[string]struct {
		x, y    []r3.Vec
		weights []float64
		want    error
	}{
		"none":            {nil, nil, nil, ErrTooFewPoints},
		"two":             {corner[:2], corner[:2], nil, ErrTooFewPoints},
		"two seen":        {corner, []r3.Vec{{}, Gap(), Gap(), {Z: 50}}, nil, ErrTooFewPoints},
		"two weighted":    {corner, corner, []float64{1, 0, 0, 1}, ErrTooFewPoints},
		"both on a line":  {line, line, nil, ErrCollinear},
		"x on a line":     {line, corner, nil, ErrCollinear},
		"y on a line":     {corner, line, nil, ErrCollinear},
		"one place":       {corner, make([]r3.Vec, 4), nil, ErrCollinear},
		"lengths":         {corner, corner[:3], nil, ErrMismatch},
		"weights' length": {corner, corner, []float64{1}, ErrMismatch},
		"negative weight": {corner, corner, []float64{1, 1, 1, -1}, ErrWeight},
		"NaN weight":      {corner, corner, []float64{1, 1, 1, math.NaN()}, ErrWeight},
	} {
		p, rigidErr := FitRigid(c.x, c.y, c.weights)
		s, err := Fit(c.x, c.y, FitOptions{Weights: c.weights, Scale: true, Handedness: Mirror})
		if !errors.Is(rigidErr, c.want) || !errors.Is(err, c.want) || !p.IsGap() || !s.R.IsGap() {
			t.Errorf("%s: %v and %v, want %v", name, rigidErr, err, c.want)
		}
	}
	if p, err := FitRigid(corner, []r3.Vec{{}, {X: math.Inf(1)}, {Y: 200}, {Z: 50}}, nil); err == nil {
		t.Errorf("an infinite point gives %v", p)
	}
}

func TestFitDoesNotAllocate(t *testing.T) {
	if n := testing.AllocsPerRun(10, func() {
		_, _ = FitRigid(corner, corner, nil)
		_, _ = Fit(corner, corner, FitOptions{Handedness: Mirror})
	}); n != 0 {
		t.Errorf("%g allocations", n)
	}
}

// BenchmarkFitRigid reports how many times faster the fit is than the same fit
// on gonum's general SVD, each at its best over the same clusters.
func BenchmarkFitRigid(b *testing.B) {
	for _, c := range []struct {
		name string
		n    int
	}{{"3-markers", 3}, {"4-markers", 4}, {"7-markers", 7}, {"12-markers", 12}} {
		b.Run(c.name, func(b *testing.B) {
			rng := rand.New(rand.NewPCG(1, 2))
			var x, y [256][]r3.Vec
			for i := range x {
				x[i], y[i] = pairs(rng, c.n, r3.Vec{X: 120, Y: 50, Z: 40}, Similarity{R: Rotation(gaussian(rng, even(2))), Scale: 1}, 2)
			}
			var g general
			ours, gonums := time.Hour, time.Hour
			for b.Loop() {
				start := time.Now()
				for i := range x {
					_, _ = FitRigid(x[i], y[i], nil)
				}
				middle := time.Now()
				for i := range x {
					g.fit(x[i], y[i], FitOptions{})
				}
				ours, gonums = min(ours, middle.Sub(start)), min(gonums, time.Since(middle))
			}
			b.ReportMetric(float64(ours.Nanoseconds())/float64(len(x)), "ns/fit")
			b.ReportMetric(float64(gonums)/float64(ours), "x-gonum")
		})
	}
}
