package geom

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Reasons why points fix no pose.
var (
	ErrTooFewPoints = errors.New("a pose needs at least three points")
	ErrCollinear    = errors.New("the points lie on one line, so the turn about it is unknown")
	ErrMismatch     = errors.New("the point sets and weights differ in length")
	ErrWeight       = errors.New("a weight is negative or not finite")
)

// Handedness says whether a fit may reflect.
type Handedness uint8

// The choices of Challis's eq. 23 and 24.
const (
	Proper    Handedness = iota // a rotation: the reflection guard of eq. 24
	Mirror                      // a reflection, as from a right bone to a left one
	Unguarded                   // whichever fits better (eq. 23); for coplanar points rounding decides
)

// FitOptions widens Fit. The zero value is the unweighted rigid fit.
type FitOptions struct {
	// Weights are Challis's ω², proportional to the inverse of each point's
	// variance. Zero leaves a point out; nil weighs all alike.
	Weights    []float64
	Scale      bool // estimate a uniform scale
	Handedness Handedness
}

// Similarity is the transform y = Scale·R·x + T (Challis 1995, eq. 1).
type Similarity struct {
	R     Mat
	T     r3.Vec
	Scale float64
	RMS   float64 // weighted root mean square residual of the points used, mm
}

// Apply returns the image of x.
func (s Similarity) Apply(x r3.Vec) r3.Vec { return Along(s.T, s.Scale, s.R.Apply(x)) }

// FitRigid returns the pose that carries x nearest to y in the least-squares
// sense. Weights are as in FitOptions. Pairs with a gap are left out. On an
// error the pose is a gap. It does not allocate.
func FitRigid(x, y []r3.Vec, weights []float64) (Pose, error) {
	var d dispersion
	if err := d.measure(x, y, weights); err != nil {
		return GapPose(), err
	}
	r, ok := attitude(&d.c, Proper)
	if !ok {
		return GapPose(), ErrCollinear
	}
	return Pose{r, r3.Sub(d.y, r.Apply(d.x))}, nil
}

// Fit is FitRigid with scale and reflection (Challis 1995, eq. 19 to 32). Two
// misprints are mended: eq. 27 divides by the variance of x, not its root,
// and eq. 32 takes points centred on their weighted means.
func Fit(x, y []r3.Vec, opt FitOptions) (Similarity, error) {
	gap := Similarity{R: GapPose().R, T: Gap(), Scale: math.NaN(), RMS: math.NaN()}
	var d dispersion
	if err := d.measure(x, y, opt.Weights); err != nil {
		return gap, err
	}
	r, ok := attitude(&d.c, opt.Handedness)
	if !ok {
		return gap, ErrCollinear
	}
	fit := Similarity{R: r, Scale: 1}
	if opt.Scale {
		fit.Scale = inner(&r, &d.c) / d.spread
	}
	fit.T = Along(d.y, -fit.Scale, r.Apply(d.x))
	sum := 0.0
	for i := range x {
		if w := weightOf(x, y, opt.Weights, i); w > 0 {
			sum += w * r3.Norm2(r3.Sub(Along(fit.T, fit.Scale, r.Apply(x[i])), y[i]))
		}
	}
	fit.RMS = math.Sqrt(sum / d.weight)
	return fit, nil
}

// dispersion holds the weighted sums of eq. 30 to 32.
type dispersion struct {
	x, y   r3.Vec  // means
	c      Mat     // Σ w·y′·x′ᵀ
	spread float64 // Σ w·|x′|²
	weight float64 // Σ w
}

func weightOf(x, y []r3.Vec, weights []float64, i int) float64 {
	switch {
	case IsGap(r3.Add(x[i], y[i])):
		return 0
	case weights == nil:
		return 1
	}
	return weights[i]
}

func (d *dispersion) measure(x, y []r3.Vec, weights []float64) error {
	if len(x) != len(y) || weights != nil && len(weights) != len(x) {
		return ErrMismatch
	}
	if weights == nil && len(x) >= 3 && d.measureWhole(x, y) {
		return nil
	}
	var mx, my r3.Vec
	used, total := 0, 0.0
	for i := range x {
		switch w := weightOf(x, y, weights, i); {
		case w > 0 && w <= math.MaxFloat64:
			mx, my = Along(mx, w, x[i]), Along(my, w, y[i])
			used, total = used+1, total+w
		case w != 0:
			return ErrWeight
		}
	}
	if used < 3 {
		return ErrTooFewPoints
	}
	mx, my = r3.Scale(1/total, mx), r3.Scale(1/total, my)
	var cx, cy, cz r3.Vec
	spread := 0.0
	for i := range x {
		if w := weightOf(x, y, weights, i); w > 0 {
			a, b := r3.Sub(x[i], mx), r3.Scale(w, r3.Sub(y[i], my))
			cx, cy, cz = Along(cx, a.X, b), Along(cy, a.Y, b), Along(cz, a.Z, b)
			spread += w * r3.Dot(a, a)
		}
	}
	*d = dispersion{mx, my, Mat{cx, cy, cz}, spread, total}
	return nil
}

// measureWhole is measure for the usual case, unweighted and without gaps, in
// one pass: sums about the first point stay small enough to be centred
// afterwards. It reports false if it met a gap.
func (d *dispersion) measureWhole(x, y []r3.Vec) bool {
	var sx, sy, cx, cy, cz r3.Vec
	spread := 0.0
	for i := 1; i < len(x); i++ {
		a, b := r3.Sub(x[i], x[0]), r3.Sub(y[i], y[0])
		sx, sy, spread = r3.Add(sx, a), r3.Add(sy, b), spread+r3.Dot(a, a)
		cx, cy, cz = Along(cx, a.X, b), Along(cy, a.Y, b), Along(cz, a.Z, b)
	}
	d.weight = float64(len(x))
	sx = r3.Scale(1/d.weight, sx)
	d.x, d.y, d.spread = r3.Add(x[0], sx), Along(y[0], 1/d.weight, sy), spread-d.weight*r3.Dot(sx, sx)
	d.c.X, d.c.Y, d.c.Z = Along(cx, -sx.X, sy), Along(cy, -sx.Y, sy), Along(cz, -sx.Z, sy)
	return !IsGap(r3.Add(sx, sy))
}
