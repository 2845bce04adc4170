package joint

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// ConstraintKind says what a Constraint holds constant.
type ConstraintKind uint8

// The kinds of constraint in Duprey's eq. 6 and 7.
const (
	Length         ConstraintKind = iota // the distance between the two points
	ProximalSphere                       // the proximal point's height over a plane through the distal one
	DistalSphere                         // the distal point's height over a plane through the proximal one
)

// Constraint is one equation of a parallel mechanism.
type Constraint struct {
	Kind             ConstraintKind
	Proximal, Distal r3.Vec  // each in its bone's frame
	Normal           r3.Vec  // of the plane, in its bone's frame, of unit length
	Size             float64 // length or radius
}

// contact is a constraint at one pose, in the proximal frame. Its error grows at the
// speed of the distal bone's point at along the direction dir.
type contact struct {
	err     float64
	at, dir r3.Vec
}

func (t *Constraint) at(p *geom.Pose) contact {
	distal := p.Apply(t.Distal)
	span := r3.Sub(distal, t.Proximal)
	switch t.Kind {
	case ProximalSphere:
		dir := r3.Scale(-1, p.R.Apply(t.Normal))
		return contact{r3.Dot(span, dir) - t.Size, t.Proximal, dir}
	case DistalSphere:
		return contact{r3.Dot(span, t.Normal) - t.Size, distal, t.Normal}
	}
	length := geom.Norm(span)
	return contact{length - t.Size, distal, r3.Scale(1/length, span)}
}

// secondDerivative returns the second derivative of the constraint's error along two twists.
func (t *Constraint) secondDerivative(c *contact, a, b *Six) float64 {
	va := r3.Add(a.Linear(), r3.Cross(a.Angular(), c.at))
	vb := r3.Add(b.Linear(), r3.Cross(b.Angular(), c.at))
	curvature := r3.Dot(c.dir, r3.Add(r3.Cross(a.Angular(), vb), r3.Cross(b.Angular(), va))) / 2
	switch t.Kind {
	case ProximalSphere:
		return -curvature
	case DistalSphere:
		return curvature
	}
	return curvature + (r3.Dot(va, vb)-r3.Dot(c.dir, va)*r3.Dot(c.dir, vb))/t.Size
}

const (
	// leverArm is the translation, in mm, that counts as much as a radian.
	leverArm = 50
	// tolerance is the largest error, in mm, of constraints that count as met.
	tolerance = 1e-10
)

// Linkage is a set of at most five constraints.
type Linkage []Constraint

// Error returns the largest error of a constraint at s, in mm.
func (l Linkage) Error(s *State) float64 {
	p, worst := s.Pose(), 0.0
	for i := range l {
		worst = max(worst, math.Abs(l[i].at(&p).err))
	}
	return worst
}

// tangent is a linkage's Jacobian as lower·basis, with orthonormal rows in
// basis. Translations are in units of leverArm.
type tangent struct {
	contacts     [5]contact
	basis, lower [6]Six
}

// factor reports false where the constraints are not independent.
func (t *tangent) factor(l Linkage, s *State) bool {
	p := s.Pose()
	for i := range l {
		c, row := l[i].at(&p), &t.basis[i]
		t.contacts[i] = c
		row.Set(r3.Cross(c.at, c.dir), r3.Scale(leverArm, c.dir))
		if !(t.orthonormalise(i) > 1e-6*leverArm) {
			return false
		}
	}
	return true
}

// orthonormalise makes row i a unit vector square to those before it, and
// returns the length that it had left.
func (t *tangent) orthonormalise(i int) float64 {
	row := &t.basis[i]
	for j := range i {
		t.lower[i][j] = row.Dot(&t.basis[j])
		row.Add(-t.lower[i][j], &t.basis[j])
	}
	t.lower[i][i] = math.Sqrt(row.Dot(row))
	row.Scale(1 / t.lower[i][i])
	return t.lower[i][i]
}

// free completes the basis after its first n rows, and writes the twists that
// keep the constraints to axes.
func (t *tangent) free(n int, axes *[6]Six) {
	for i := n; i < 6; i++ {
		var taken Six
		best := 0
		for k := range taken {
			for j := range i {
				taken[k] += t.basis[j][k] * t.basis[j][k]
			}
			if taken[k] < taken[best] {
				best = k
			}
		}
		t.basis[i] = Six{}
		t.basis[i][best] = 1
		t.orthonormalise(i)
		axes[i-n].Set(t.basis[i].Angular(), r3.Scale(leverArm, t.basis[i].Linear()))
	}
}

// assemble moves s to the nearest pose that meets the constraints, by Newton steps of
// least length, and leaves t factored there.
func (l Linkage) assemble(s *State, t *tangent) bool {
	s.Turn = unit(s.Turn)
	for range 40 {
		if !t.factor(l, s) {
			return false
		}
		var along, twist Six
		worst := 0.0
		for i := range l {
			worst = max(worst, math.Abs(t.contacts[i].err))
			along[i] = (-t.contacts[i].err - t.lower[i].Dot(&along)) / t.lower[i][i]
			twist.Add(along[i], &t.basis[i])
		}
		if worst < tolerance {
			return true
		}
		twist.Scale(min(1, 0.1/math.Sqrt(twist.Dot(&twist))))
		s.displace(twist.Angular(), r3.Scale(leverArm, twist.Linear()))
	}
	return false
}

// displace applies a small twist to s.
func (s *State) displace(angular, linear r3.Vec) {
	s.Rotate(angular)
	s.Shift = r3.Add(s.Shift, r3.Add(linear, r3.Cross(angular, s.Shift)))
}

// Reduced is a parallel mechanism that has lost constraints, and so has more than one
// degree of freedom.
type Reduced struct {
	Constraints Linkage
	Intact      *Branch // gives the assembly and the range of flexion
}

// Freedom implements Model.
func (l *Reduced) Freedom() int { return 6 - len(l.Constraints) }

// Near implements Model. It returns a pose of the intact mechanism.
func (l *Reduced) Near(r geom.Mat) State { return l.Intact.Near(r) }

// Move implements Model.
func (l *Reduced) Move(s *State, step *Six) bool {
	var t tangent
	if *step != (Six{}) {
		if !t.factor(l.Constraints, s) {
			return false
		}
		var axes [6]Six
		var twist Six
		t.free(len(l.Constraints), &axes)
		for i := range l.Freedom() {
			twist.Add(step[i], &axes[i])
		}
		s.displace(twist.Angular(), twist.Linear())
	}
	return l.Constraints.assemble(s, &t)
}

// Linearise implements Model. The constraints bend the movement in proportion to the
// forces that they bear, their Lagrange multipliers.
func (l *Reduced) Linearise(s *State, load *Six, m *Motion) {
	var t tangent
	t.factor(l.Constraints, s) // Move has done so at s
	t.free(len(l.Constraints), &m.Axis)
	var scaled, force Six
	scaled.Set(load.Angular(), r3.Scale(leverArm, load.Linear()))
	m.Curvature = [6]Six{}
	for c := len(l.Constraints) - 1; c >= 0; c-- {
		force[c] = scaled.Dot(&t.basis[c])
		for d := c + 1; d < len(l.Constraints); d++ {
			force[c] -= t.lower[d][c] * force[d]
		}
		force[c] /= t.lower[c][c]
		for i := range l.Freedom() {
			for j := i; j < l.Freedom(); j++ {
				m.Curvature[i][j] -= force[c] * l.Constraints[c].secondDerivative(&t.contacts[c], &m.Axis[i], &m.Axis[j])
			}
		}
	}
}

// Limit implements Model. This joint is not stopped at the ends of the
// range; it is only found beyond them.
func (l *Reduced) Limit(s *State) float64 {
	low, high := l.Intact.Range()
	switch angleZ := l.Intact.sequence.AngleZ(s.Rotation()); {
	case angleZ < low-rangeMargin:
		return -1
	case angleZ > high+rangeMargin:
		return 1
	}
	return 0
}
