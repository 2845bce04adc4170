package pose

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
)

// PCT is the point cluster technique as Cereatti et al. (2006) describe it: the
// pose of the markers' principal axes of inertia.
//
// An axis has no sign of its own. Each gets the sign under which the markers
// lie along it as they do in the reference shape, which keeps the axes
// continuous from the reference to the first frame and across any gap.
type PCT struct {
	// Adjusted shifts mass away from the markers that have moved most (PCTa).
	// Otherwise all masses are 1 (PCTu).
	Adjusted bool
}

const (
	leastSeparation  = 1e-3             // of Inertia.Separation: below it the axes are undefined
	notableDeviation = 5 * geom.Degree  // from the least-squares pose: the user is told
	mostDeviation    = 45 * geom.Degree // beyond it an axis is nearer another's place than its own
	normTolerance    = 0.1              // mm²: the paper's, on the norm of the moments
)

var (
	errSymmetric = errors.New("two principal moments are equal, so the cluster has no principal axes")
	errExchanged = errors.New("the principal axes have turned more than 45° within the cluster")
	errNoMasses  = errors.New("no positive masses restore the cluster's inertia")
)

// Name implements Estimator.
func (e PCT) Name() string {
	if e.Adjusted {
		return "pcta"
	}
	return "pctu"
}

// Description implements Estimator.
func (e PCT) Description() string {
	if e.Adjusted {
		return "The cluster's principal axes of inertia, with less mass on the markers that have moved most (Cereatti 2006)."
	}
	return "The principal axes of inertia of the markers taken as unit masses (Cereatti 2006)."
}

// Traits serves TraitsOf.
func (e PCT) Traits() Traits {
	if e.Adjusted {
		return Traits{Title: "Point cluster, adjusted masses (for teaching)", Family: Teaching}
	}
	return Traits{Title: "Point cluster, equal masses (for teaching)", Family: Teaching}
}

// Estimate implements Estimator.
func (e PCT) Estimate(ctx context.Context, rig *model.Rig) (*Estimate, error) {
	return eachSegment(ctx, rig, func(c *cluster) (method, error) {
		n := len(c.Points)
		p := &pointCluster{PCT: e, shape: make([]r3.Vec, n), masses: make([]float64, n), moved: make([]float64, n)}
		_, err := distinctAxes(c.local)
		return method{fit: p.fit, wanders: true, finalNote: func() string {
			switch {
			case p.deviation > notableDeviation:
				return "the principal axes wander more than 5° from the least-squares pose"
			case e.Adjusted && n < 5:
				return "adjusting the masses is unreliable with fewer than five points"
			}
			return ""
		}}, err
	})
}

// pointCluster holds one segment's work space.
type pointCluster struct {
	PCT
	shape         []r3.Vec // the reference shape, with the gaps of the present frame
	referenceAxes Inertia  // of shape
	err           error    // why shape has no axes
	masses        []float64
	moved         []float64 // each marker's displacement within the axes, mm
	deviation     float64   // the largest so far, radians
}

func (p *pointCluster) fit(reference, measured []r3.Vec) (geom.Pose, error) {
	p.calibrate(reference, measured)
	if p.err != nil {
		return geom.GapPose(), p.err
	}
	now, err := p.axes(measured, nil)
	if err == nil && p.Adjusted {
		now, err = p.adjust(measured, now)
	}
	if err != nil {
		return geom.GapPose(), err
	}
	pose := now.Mul(p.referenceAxes.Inverse())
	fitted, err := geom.FitRigid(p.shape, measured, nil)
	if err != nil {
		return fitted, err
	}
	deviation := geom.Norm(fitted.R.TMul(pose.R).Helical())
	p.deviation = max(p.deviation, deviation)
	if deviation > mostDeviation {
		return geom.GapPose(), errExchanged
	}
	return pose, nil
}

// calibrate finds the axes of the reference shape less the missing markers,
// since without them the cluster has other axes. It keeps those of an unchanged shape.
func (p *pointCluster) calibrate(reference, measured []r3.Vec) {
	changed := false
	for i, place := range reference {
		if geom.IsGap(measured[i]) {
			place = geom.Gap()
		}
		if place != p.shape[i] && (!geom.IsGap(place) || !geom.IsGap(p.shape[i])) {
			p.shape[i], changed = place, true
		}
	}
	if changed {
		p.referenceAxes, p.err = distinctAxes(p.shape)
	}
}

// distinctAxes returns the inertia of unit masses, and an error unless their
// principal axes can be told apart.
func distinctAxes(shape []r3.Vec) (Inertia, error) {
	in, err := PrincipalAxes(shape, nil)
	if err == nil && in.Separation() < leastSeparation {
		err = errSymmetric
	}
	return in, err
}

// axes returns the principal axes with the signs of the reference.
func (p *pointCluster) axes(measured []r3.Vec, masses []float64) (Inertia, error) {
	in, err := PrincipalAxes(measured, masses)
	if err != nil {
		return in, err
	}
	var along r3.Vec // how the markers' coordinates agree with the reference's, per axis
	for i, place := range p.shape {
		if !geom.IsGap(place) {
			a, b := in.Local(measured[i]), p.referenceAxes.Local(place)
			along = r3.Add(along, r3.Vec{X: a.X * b.X, Y: a.Y * b.Y, Z: a.Z * b.Z})
		}
	}
	// The last axis follows from the others: a flat cluster has no say in it.
	in.R.X, in.R.Y = r3.Scale(math.Copysign(1, along.X), in.R.X), r3.Scale(math.Copysign(1, along.Y), in.R.Y)
	in.R.Z = r3.Cross(in.R.X, in.R.Y)
	return in, nil
}

// adjust gives marker j the mass ε − dⱼ/max d, where dⱼ is how far it has moved
// within the unit-mass axes, with the ε that restores the norm of the moments.
func (p *pointCluster) adjust(measured []r3.Vec, unit Inertia) (Inertia, error) {
	norm := func(m [3]float64) float64 { return math.Sqrt(m[0]*m[0] + m[1]*m[1] + m[2]*m[2]) }
	target, most := norm(p.referenceAxes.Moments), 0.0
	for i, place := range p.shape {
		p.moved[i] = 0
		if !geom.IsGap(place) {
			p.moved[i] = geom.Distance(unit.Local(measured[i]), p.referenceAxes.Local(place))
		}
		most = max(most, p.moved[i])
	}
	if math.Abs(norm(unit.Moments)-target) < normTolerance || most == 0 {
		return unit, nil
	}
	excess := func(epsilon float64) float64 {
		for i, d := range p.moved {
			p.masses[i] = epsilon - d/most
		}
		_, t := inertiaTensor(measured, p.masses)
		return norm([3]float64{norm(t[0]), norm(t[1]), norm(t[2])}) - target
	}
	// The norm rises with ε, almost linearly, and has passed the target once
	// even the lightest marker has the mass that would restore it alone.
	low, high := 1.0, 1+target/norm(unit.Moments)
	below, above := excess(low), excess(high)
	if !(below <= 0) {
		return unit, errNoMasses
	}
	for range 100 {
		epsilon := (low*above - high*below) / (above - below)
		switch e := excess(epsilon); {
		case math.Abs(e) < 1e-9*target:
			return p.axes(measured, p.masses)
		case e < 0:
			low, below = epsilon, e
		default:
			high, above = epsilon, e
		}
	}
	return unit, errNoMasses
}
