// Package chain fits a tree of jointed bodies to markers, frame by frame.
//
// It minimises the weighted sum of squared marker distances (Duprey 2010,
// eq. 2) over the joints' free coordinates, so every iterate meets the joint
// and rigid-body constraints.
package chain

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/internal/posture"
	"solidgait/core/multibody/internal/joint"
)

// Body is one bone. Its frame is the distal frame of its joint.
type Body struct {
	Parent   int         // the index of an earlier body, or −1
	Mount    geom.Pose   // the joint's proximal frame in the parent's
	Joint    joint.Model // nil without a parent
	Mirrored bool        // the frame is left-handed
	Limb     Set         // the bodies that are given up with this one when its fit fails
	Markers  []Marker

	// Frame is the frame, in the body's, whose poses Rough gives and
	// Solver.Pose returns.
	Frame geom.Pose
	// Rough is a first guess per frame. It may be nil or have gaps.
	Rough []geom.Pose
	// Foot says that the body is one, and so cannot be fitted flexed the wrong way.
	Foot bool
	// Tethered says that the joint is a parallel knee, which is kept near the flexion
	// of the rough poses; see Solver.tether.
	Tethered bool
	// Roll, if set, holds the body's roll in the frames where its markers lie near a
	// line. Its Axis is in the joint's proximal frame and the rest in the body's.
	Roll *posture.Roll
	// RollsAsRough takes the roll from the rough poses, where there are any.
	RollsAsRough bool
}

// Marker is a skin marker of a body.
type Marker struct {
	Local  r3.Vec
	Pos    []r3.Vec // per frame
	Weight float64  // positive, and about 1 on average
}

// MaxBodies is the size of the largest tree.
const MaxBodies = 8

// Set holds bodies, one bit for each index.
type Set uint8

// Has reports whether body i is in s. No set has a negative index.
func (s Set) Has(i int) bool { return s>>uint(i)&1 != 0 }

// node is a body with the solver's working values.
type node struct {
	Body
	handedness float64 // the determinant of the frame
	freedom    int     // of Joint
	seen       []bool  // per marker
	sums       markerSums
	sparse     bool    // it has a Roll, and the visible markers lie near a line
	rollLever  float64 // of the prior on its roll, for those markers
	prior      prior   // on its joint, in this frame

	parent *node // the parent in the present fit; nil for a root
	state  joint.State
	origin r3.Vec    // the root's place in the laboratory
	base   geom.Pose // the joint's proximal frame, from origin
	pose   geom.Pose // from origin

	stage
}

// markerSums sums a body's visible markers, so that an iteration costs the same
// however many there are.
type markerSums struct {
	count      int
	weight     float64
	local, lab r3.Vec   // means
	cross      geom.Mat // Σ w·x′·y′ᵀ, x′ local and y′ measured, about their means
	inertia    geom.Mat // Σ w·x′·x′ᵀ
	scatter    float64  // Σ w·(|x′|² + |y′|²)
}

// visible is false for a gap, and for a position that would swamp the sums.
func visible(p r3.Vec) bool { return r3.Norm2(p) < 1e18 }

// observe reads one frame and reports whether other markers are visible than before.
func (n *node) observe(frame int) (changed bool) {
	var sum r3.Vec
	for i := range n.Markers {
		m := &n.Markers[i]
		p := m.Pos[frame]
		seen := visible(p)
		if seen {
			sum = geom.Along(sum, m.Weight, p)
		}
		if seen != n.seen[i] {
			n.seen[i], changed = seen, true
		}
	}
	if changed {
		n.weigh()
	}
	c := &n.sums
	if c.count == 0 {
		return changed
	}
	c.lab, c.scatter = r3.Scale(1/c.weight, sum), trace(&c.inertia)
	var cx, cy, cz r3.Vec
	for i := range n.Markers {
		if m := &n.Markers[i]; n.seen[i] {
			x, y := r3.Scale(m.Weight, r3.Sub(m.Local, c.local)), r3.Sub(m.Pos[frame], c.lab)
			cx, cy, cz = geom.Along(cx, y.X, x), geom.Along(cy, y.Y, x), geom.Along(cz, y.Z, x)
			c.scatter += m.Weight * r3.Norm2(y)
		}
	}
	c.cross = geom.Mat{X: cx, Y: cy, Z: cz}
	return changed
}

// weigh sets the sums that depend only on which markers are visible.
func (n *node) weigh() {
	var c markerSums
	for i, m := range n.Markers {
		if n.seen[i] {
			c.count++
			c.weight += m.Weight
			c.local = geom.Along(c.local, m.Weight/c.weight, r3.Sub(m.Local, c.local))
		}
	}
	for i, m := range n.Markers {
		if n.seen[i] {
			x := r3.Sub(m.Local, c.local)
			addOuter(&c.inertia, r3.Scale(m.Weight, x), x)
		}
	}
	n.sums = c
}

// place sets the pose from the parent's and the joint's state.
func (n *node) place() {
	turn := n.state.Rotation()
	if n.parent == nil {
		turn.Z = r3.Scale(n.handedness, turn.Z)
		n.origin, n.pose = n.state.Shift, geom.Pose{R: turn}
		return
	}
	parent := &n.parent.pose
	n.origin = n.parent.origin
	multiply(&n.base.R, &parent.R, &n.Mount.R)
	n.base.T = r3.Add(parent.T, apply(&parent.R, n.Mount.T))
	multiply(&n.pose.R, &n.base.R, &turn)
	n.pose.T = r3.Add(n.base.T, apply(&n.base.R, n.state.Shift))
}

// rms returns the unweighted distance of the visible markers from their
// fitted places; NaN if there are none.
func (n *node) rms(frame int) float64 {
	at, sum := r3.Add(n.origin, n.pose.T), 0.0
	for i := range n.Markers {
		if m := &n.Markers[i]; n.seen[i] {
			sum += r3.Norm2(r3.Add(apply(&n.pose.R, m.Local), r3.Sub(at, m.Pos[frame])))
		}
	}
	return math.Sqrt(sum / float64(n.sums.count))
}

// The matrix helpers take pointers: copying matrices would double the time
// of an iteration.

func apply(m *geom.Mat, v r3.Vec) r3.Vec {
	return r3.Vec{
		X: m.X.X*v.X + m.Y.X*v.Y + m.Z.X*v.Z,
		Y: m.X.Y*v.X + m.Y.Y*v.Y + m.Z.Y*v.Z,
		Z: m.X.Z*v.X + m.Y.Z*v.Y + m.Z.Z*v.Z,
	}
}

func multiply(product, a, b *geom.Mat) {
	product.X, product.Y, product.Z = apply(a, b.X), apply(a, b.Y), apply(a, b.Z)
}

func addOuter(m *geom.Mat, a, b r3.Vec) {
	m.X, m.Y, m.Z = geom.Along(m.X, b.X, a), geom.Along(m.Y, b.Y, a), geom.Along(m.Z, b.Z, a)
}

func trace(m *geom.Mat) float64 { return m.X.X + m.Y.Y + m.Z.Z }
