package detect

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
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

// followPosture lets the lengths of a leg's markers vary with its posture.
func followPosture(b *body, l leg) {
	if l.hip == nil || l.knee == nil || l.ankle == nil {
		return
	}
	// About a right angle, the cosine serves as well as the angle.
	cosine := func(p, q r3.Vec) float64 { return r3.Dot(p, q) / math.Sqrt(r3.Norm2(p)*r3.Norm2(q)) }
	angles := make([][3]float64, b.Frames)
	for f := range angles {
		thigh, shank := l.hip.to(l.knee, f), l.knee.to(l.ankle, f)
		angles[f][0], angles[f][1] = math.Acos(cosine(thigh, shank)), cosine(thigh, b.forward[f])
		if l.heel != nil && l.toe != nil {
			angles[f][2] = cosine(shank, l.heel.to(l.toe, f))
		}
	}
	var usual [3]float64
	for k := range usual {
		usual[k] = median(b.whole, postureSamples, func(f int) float64 { return angles[f][k] })
	}
	postures := make([]posture, b.Frames)
	for f, a := range angles {
		knee, hip, ankle := a[0]-usual[0], a[1]-usual[1], a[2]-usual[2]
		if !math.IsNaN(knee + hip + ankle) {
			postures[f] = posture{[terms]float64{1, knee, knee * knee, hip, ankle, ankle * ankle}, true, 1 + max(0, a[0]-deepFlexion)}
		}
	}
	for _, m := range l.markers() {
		for _, watched := range m.lengths {
			watched.postures = postures
		}
	}
}

// regress fits the length to the posture by reweighted least squares,
// which gives faulty frames little weight.
func (l *length) regress(frames []int, values []float64) {
	var normal [terms * terms]float64
	var pull [terms]float64
	var factor mat.Cholesky
	a, y, x := mat.NewSymDense(terms, normal[:]), mat.NewVecDense(terms, pull[:]), mat.NewVecDense(terms, l.slopes[:])
	l.slopes = [terms]float64{}
	for round := range fitRounds {
		normal, pull = [terms * terms]float64{}, [terms]float64{}
		width := float64(fitScale)
		if round == 0 {
			width = firstFitScale
		}
		for k, f := range frames {
			p := &l.postures[f]
			if !p.known {
				continue
			}
			off := (values[k] - l.expected(f)) / width
			weight := 1 / (1 + off*off)
			weight *= weight
			for i, term := range p.terms {
				term *= weight
				pull[i] += term * (values[k] - l.usual)
				for j := i; j < terms; j++ {
					normal[i*terms+j] += term * p.terms[j]
				}
			}
		}
		for i := 1; i < terms; i++ {
			normal[i*terms+i] += fitRidge * normal[0]
		}
		if !factor.Factorize(a) || factor.SolveVecTo(x, y) != nil {
			l.slopes = [terms]float64{}
			return
		}
	}
}
