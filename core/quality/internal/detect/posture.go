package detect

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/internal/series"
)

// terms is the number of regressors in a posture.
const terms = 6

// posture describes a leg in one frame: 1, knee flexion and its square, hip
// flexion, and the ankle's angle and its square, in radians from their medians.
// Soft tissue moves with these, and a fault does not.
type posture struct {
	terms [terms]float64
	known bool
	// slack widens the tolerances in deep flexion, where soft tissue moves most.
	slack float64
}

// strikePostures gives each witness of a leg that leg's postures.
func (b *body) strikePostures() {
	for i := range b.legs {
		l := &b.legs[i]
		if l.hip == none || l.knee == none || l.ankle == none {
			continue
		}
		postures := b.postures(l)
		for _, markers := range [][]int{l.thigh, l.shank, l.foot} {
			for _, m := range markers {
				for _, w := range b.points[m].witnesses {
					w.postures = postures
				}
			}
		}
	}
}

func (b *body) postures(l *leg) []posture {
	line := func(from, to, f int) r3.Vec { return r3.Sub(b.points[to].pos[f], b.points[from].pos[f]) }
	// About a right angle, the cosine serves as well as the angle.
	cosine := func(p, q r3.Vec) float64 { return r3.Dot(p, q) / math.Sqrt(r3.Norm2(p)*r3.Norm2(q)) }
	angles := make([][3]float64, b.frames)
	for f := range angles {
		thigh, shank := line(l.hip, l.knee, f), line(l.knee, l.ankle, f)
		angles[f][0], angles[f][1] = math.Acos(cosine(thigh, shank)), cosine(thigh, b.forward[f])
		if l.heel != none && l.toe != none {
			angles[f][2] = cosine(shank, line(l.heel, l.toe, f))
		}
	}
	var usual [3]float64
	for k := range usual {
		usual[k] = series.Quantile(sample(b.whole(), 64, func(f int) float64 { return angles[f][k] }), 0.5)
	}
	const deep = 65 * geom.Degree
	postures := make([]posture, b.frames)
	for f, a := range angles {
		knee, hip, ankle := a[0]-usual[0], a[1]-usual[1], a[2]-usual[2]
		if !math.IsNaN(knee + hip + ankle) {
			postures[f] = posture{[terms]float64{1, knee, knee * knee, hip, ankle, ankle * ankle}, true, 1 + max(0, a[0]-deep)}
		}
	}
	return postures
}

// regress fits the witness's length to the posture by reweighted least squares,
// which gives faulty frames little weight.
func (w *witness) regress(frames []int, lengths []float64) {
	const (
		rounds = 4
		scale  = 5     // mm of residual that halve a frame's weight
		ridge  = 0.004 // per frame: slopes that the trial does not show stay small
	)
	var normal [terms * terms]float64
	var pull [terms]float64
	var factor mat.Cholesky
	a, y, x := mat.NewSymDense(terms, normal[:]), mat.NewVecDense(terms, pull[:]), mat.NewVecDense(terms, w.slopes[:])
	w.slopes = [terms]float64{}
	for round := range rounds {
		normal, pull = [terms * terms]float64{}, [terms]float64{}
		width := float64(scale)
		if round == 0 {
			width *= 3
		}
		for k, f := range frames {
			p := &w.postures[f]
			if !p.known {
				continue
			}
			off := (lengths[k] - w.expected(f)) / width
			weight := 1 / (1 + off*off)
			weight *= weight
			for i, term := range p.terms {
				term *= weight
				pull[i] += term * (lengths[k] - w.usual)
				for j := i; j < terms; j++ {
					normal[i*terms+j] += term * p.terms[j]
				}
			}
		}
		for i := 1; i < terms; i++ {
			normal[i*terms+i] += ridge * normal[0]
		}
		if !factor.Factorize(a) || factor.SolveVecTo(x, y) != nil {
			w.slopes = [terms]float64{}
			return
		}
	}
}

// expected returns the witness's length for a frame's posture.
func (w *witness) expected(f int) float64 {
	length := w.usual
	if w.postures != nil {
		for i, term := range &w.postures[f].terms {
			length += term * w.slopes[i]
		}
	}
	return length
}

// allowed returns the witness's tolerance for a frame's posture.
func (w *witness) allowed(f int) float64 {
	if w.postures == nil {
		return w.tolerance
	}
	if !w.postures[f].known {
		return math.Hypot(1.5*w.tolerance, 0.6*w.swing)
	}
	return w.tolerance * w.postures[f].slack
}
