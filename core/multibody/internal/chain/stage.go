package chain

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/multibody/internal/joint"
)

// stage is one body's share of a Newton step. Joints are eliminated from the
// leaves to the root and their steps found on the way back, as in the
// articulated-body algorithm, so the work is linear in the number of bodies.
// Twists and loads are about the root's origin, along the laboratory's axes.
type stage struct {
	// Half the cost of this body and those beyond it, to second order in a
	// twist ξ of the body: load·ξ + ½·ξᵀ·stiffness·ξ.
	load      joint.Six
	stiffness [6]joint.Six

	held   bool // the joint is kept at the end of its range
	count  int  // free coordinates in this step
	motion joint.Motion
	couple [6]joint.Six // between each coordinate and the parent's twist
	upper  [6]joint.Six // the coordinates' own Hessian, then its triangular factor
	slope  joint.Six
	invert joint.Six // 1/pivot

	step  joint.Six
	twist joint.Six // of the body, under the whole step
}

// leverArm is the length, in mm, at which a turn is compared with a shift.
const leverArm = 200

// measure starts the stage from the body's own markers and returns their
// cost. With exact false it drops the residuals' part of the Hessian
// (Gauss-Newton), which leaves it positive semi-definite.
func (n *node) measure(exact bool) float64 {
	c := &n.sums
	fitted, seen := r3.Add(n.pose.T, apply(&n.pose.R, c.local)), r3.Sub(c.lab, n.origin)
	miss := r3.Sub(fitted, seen)
	var m geom.Mat // Σ w·fitted·seenᵀ
	multiply(&m, &n.pose.R, &c.cross)
	cost := c.weight*r3.Norm2(miss) + c.scatter - 2*trace(&m)
	force := r3.Scale(c.weight, miss)
	moment := r3.Vec{X: m.Y.Z - m.Z.Y, Y: m.Z.X - m.X.Z, Z: m.X.Y - m.Y.X}
	n.load.Set(r3.Add(moment, r3.Cross(fitted, force)), force)

	if !exact {
		m, seen = n.pose.R.Mul(c.inertia).Mul(n.pose.R.T()), fitted
	}
	w := c.weight
	addOuter(&m, r3.Scale(w, fitted), seen)
	xy, yz, zx := -(m.X.Y+m.Y.X)/2, -(m.Y.Z+m.Z.Y)/2, -(m.Z.X+m.X.Z)/2
	a := r3.Scale(w/2, r3.Add(fitted, seen))
	h := &n.stiffness
	h[0].Set(r3.Vec{X: m.Y.Y + m.Z.Z, Y: xy, Z: zx}, r3.Vec{Y: -a.Z, Z: a.Y})
	h[1].Set(r3.Vec{X: xy, Y: m.X.X + m.Z.Z, Z: yz}, r3.Vec{X: a.Z, Z: -a.X})
	h[2].Set(r3.Vec{X: zx, Y: yz, Z: m.X.X + m.Y.Y}, r3.Vec{X: -a.Y, Y: a.X})
	h[3].Set(r3.Vec{Y: a.Z, Z: -a.Y}, r3.Vec{X: w})
	h[4].Set(r3.Vec{X: -a.Z, Z: a.X}, r3.Vec{Y: w})
	h[5].Set(r3.Vec{X: a.Y, Y: -a.X}, r3.Vec{Z: w})
	if p := &n.prior; p.weight > 0 && n.parent != nil {
		p.measure(n)
		cost += p.weight * p.excess * p.excess
	}
	return cost
}

// eliminate minimises the stage over the joint's coordinates and hands what
// is left to the parent. It reports false if there is no minimum.
func (n *node) eliminate(exact bool, damping float64) bool {
	if n.parent == nil {
		n.count, n.upper, n.slope = 6, n.stiffness, n.load
		for i := range 3 {
			n.upper[i][i] += damping
			n.upper[i+3][i+3] += damping / (leverArm * leverArm)
		}
		return n.factor()
	}
	n.project(exact, damping)
	if !n.factor() {
		return false
	}
	for i := range n.count {
		u := &n.couple[i]
		for j := range i {
			u.Add(-n.upper[j][i]*n.invert[j], &n.couple[j])
		}
		k := -n.invert[i]
		n.load.Add(k*n.slope[i], u)
		for r := range u {
			n.stiffness[r].Add(k*u[r], u)
		}
	}
	n.parent.load.Add(1, &n.load)
	for r := range n.stiffness {
		n.parent.stiffness[r].Add(1, &n.stiffness[r])
	}
	return true
}

// project expresses the stage in the joint's coordinates.
func (n *node) project(exact bool, damping float64) {
	if n.held {
		n.count = 0
		return
	}
	n.count = n.freedom
	var moment, force r3.Vec
	if exact {
		moment, force = n.load.Angular(), n.load.Linear()
	}
	r, at := &n.base.R, n.base.T
	n.slope.Set(r3.Scale(n.handedness, r.ApplyT(r3.Sub(moment, r3.Cross(at, force)))), r.ApplyT(force))
	pulled := n.prior.pulls()
	if pulled && exact {
		n.slope.Set(geom.Along(n.slope.Angular(), n.prior.weight*n.prior.excess, n.prior.rate()), n.slope.Linear())
	}
	n.Joint.Linearise(&n.state, &n.slope, &n.motion)
	var pull joint.Six
	if pulled {
		n.prior.project(&n.motion, &pull, n.count, exact)
	}
	for i := range n.count {
		axis, u := &n.motion.Axis[i], &n.couple[i]
		w := r3.Scale(n.handedness, apply(r, axis.Angular()))
		v := r3.Add(apply(r, axis.Linear()), r3.Cross(at, w))
		axis.Set(w, v)
		for k := range u {
			u[k] = n.stiffness[k].Dot(axis)
		}
		for j := 0; j <= i; j++ {
			n.upper[j][i] = n.motion.Axis[j].Dot(u) + n.motion.Curvature[j][i]
		}
		n.upper[i][i] += damping
		n.slope[i] = n.load.Dot(axis) + pull[i]
		// Twists do not commute: the parent's turns the joint's axis under the load.
		turned := r3.Add(r3.Cross(w, moment), r3.Cross(v, force))
		u.Set(geom.Along(u.Angular(), 0.5, turned), geom.Along(u.Linear(), 0.5, r3.Cross(w, force)))
	}
}

// factor is Gaussian elimination on upper and slope. It reports false unless
// the matrix is positive definite.
func (s *stage) factor() bool {
	count := min(s.count, 6)
	for i := range count {
		row := &s.upper[i]
		if !(row[i] > 1e-9) {
			return false
		}
		s.invert[i] = 1 / row[i]
		for j := i + 1; j < count; j++ {
			k := row[j] * s.invert[i]
			s.upper[j].Add(-k, row)
			s.slope[j] -= k * s.slope[i]
		}
	}
	return true
}

// substitute finds the joint's step once the parent's twist is known, and
// returns the square of its size in radians.
func (n *node) substitute() float64 {
	n.step = joint.Six{}
	if n.parent == nil {
		for i := 5; i >= 0; i-- {
			n.step[i] = -n.invert[i] * (n.slope[i] + n.upper[i].Dot(&n.step))
		}
		n.twist = n.step
		return r3.Norm2(n.step.Angular()) + r3.Norm2(n.step.Linear())/(leverArm*leverArm)
	}
	n.twist = n.parent.twist
	size := 0.0
	for i := n.count - 1; i >= 0; i-- {
		sum := n.slope[i] + n.couple[i].Dot(&n.parent.twist)
		for j := i + 1; j < n.count; j++ {
			sum += n.upper[i][j] * n.step[j]
		}
		step := -n.invert[i] * sum
		n.step[i], size = step, size+step*step
		n.twist.Add(step, &n.motion.Axis[i])
	}
	return size
}

// move takes the step and places the body.
func (n *node) move() bool {
	if n.parent == nil {
		n.state.Rotate(n.step.Angular())
		n.state.Shift = r3.Add(n.state.Shift, n.step.Linear())
	} else if !n.Joint.Move(&n.state, &n.step) {
		return false
	}
	n.place()
	return true
}
