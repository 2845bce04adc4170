// Package knee fits a thigh and a shank together under a prior on the knee
// between them. Frames are those of model.Segment; units are mm and radians.
package knee

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// The standard deviations of the prior, from a grid search on the trials of docs/evidence/bone-truth.md.
const (
	gapSD       = 5.0 // mm, between the two bones' knee centres
	adductionSD = 1 * geom.Degree
	rotationSD  = 6 * geom.Degree
)

const (
	screwHomeShare = 0.5 // of Walker's rotation
	steps          = 2   // a third changes the errors against bone by 0.01° at most
)

// Prior is the knee as it stands.
type Prior struct {
	Sign   float64    // +1 on the left, −1 on the right
	Centre r3.Vec     // of the knee in the shank's frame; in the thigh's it is the origin
	Angles [3]float64 // of the shank in the thigh, as geom.Mat.YXZ gives them
}

// screwHome returns the internal rotation that the prior expects at a flexion,
// and its slope: a share of the curve of Walker et al. (1988).
func screwHome(flexion float64) (rotation, slope float64) {
	f := max(0, min(120, flexion/geom.Degree))
	if f > 0 && f < 120 {
		slope = 0.3695 - 2*2.958e-3*f + 3*7.666e-6*f*f
	}
	return screwHomeShare * f * (0.3695 - 2.958e-3*f + 7.666e-6*f*f) * geom.Degree, screwHomeShare * slope
}

// Standing returns the angles of a prior that passes through the mean of some
// postures of the knee; NaN if there are none.
func Standing(sign float64, postures [][3]float64) (angles [3]float64) {
	for _, p := range postures {
		expected, _ := screwHome(p[0])
		angles = [3]float64{angles[0] + p[0], angles[1] + p[1], angles[2] + p[2] + sign*expected}
	}
	n := float64(len(postures))
	expected, _ := screwHome(angles[0] / n)
	return [3]float64{angles[0] / n, angles[1] / n, angles[2]/n - sign*expected}
}

// Bone is a least-squares pose with how firmly the markers hold it.
type Bone struct {
	Pose   geom.Pose
	centre r3.Vec   // the weighted mean of the points, in the bone's frame
	turn   geom.Mat // covariance of a turn about the centre, rad²
	shift  float64  // variance of the centre along any axis, mm²
}

// NewBone takes the least-squares pose of a reference shape whose points have
// the inverse of their variances as weights.
func NewBone(pose geom.Pose, reference []r3.Vec, weights []float64) Bone {
	b := Bone{Pose: pose}
	total := 0.0
	for i, w := range weights {
		b.centre, total = geom.Along(b.centre, w, reference[i]), total+w
	}
	b.centre, b.shift = r3.Scale(1/total, b.centre), 1/total
	var inertia geom.Mat
	for i, w := range weights {
		p := r3.Sub(reference[i], b.centre)
		size := w * r3.Norm2(p)
		inertia.X = geom.Along(r3.Add(inertia.X, r3.Vec{X: size}), -w*p.X, p)
		inertia.Y = geom.Along(r3.Add(inertia.Y, r3.Vec{Y: size}), -w*p.Y, p)
		inertia.Z = geom.Along(r3.Add(inertia.Z, r3.Vec{Z: size}), -w*p.Z, p)
	}
	k := 1 / inertia.Det()
	b.turn = geom.Mat{
		X: r3.Scale(k, r3.Cross(inertia.Y, inertia.Z)),
		Y: r3.Scale(k, r3.Cross(inertia.Z, inertia.X)),
		Z: r3.Scale(k, r3.Cross(inertia.X, inertia.Y)),
	}
	return b
}

// Move is a turn about a bone's origin, as a rotation vector, and a shift, both
// in the bone's own axes.
type Move struct{ Turn, Shift r3.Vec }

// Plus returns m + k·other.
func (m Move) Plus(k float64, other Move) Move {
	return Move{geom.Along(m.Turn, k, other.Turn), geom.Along(m.Shift, k, other.Shift)}
}

// Pose returns the move as a transform, to follow the bone's pose.
func (m Move) Pose() geom.Pose { return geom.Pose{R: geom.Rotation(m.Turn), T: m.Shift} }

// unknowns are the turn and shift of the thigh, and then of the shank, each about its centre.
type unknowns [4]r3.Vec

func (u *unknowns) dot(v *unknowns) float64 {
	return r3.Dot(u[0], v[0]) + r3.Dot(u[1], v[1]) + r3.Dot(u[2], v[2]) + r3.Dot(u[3], v[3])
}

// terms counts those of the prior: the gap along three axes, adduction and rotation.
const terms = 5

// Tighten returns the moves of thigh and shank that best satisfy both their
// markers and the prior, by Gauss–Newton steps. The markers' cost is taken as
// quadratic about each bone's own fit, so a step solves for the five terms of
// the prior and not for the twelve unknowns (Woodbury's identity).
func (p *Prior) Tighten(thigh, shank *Bone) [2]Move {
	bones := [2]*Bone{thigh, shank}
	between := thigh.Pose.Inverse().Mul(shank.Pose)
	variances := [terms]float64{gapSD * gapSD, gapSD * gapSD, gapSD * gapSD, adductionSD * adductionSD, rotationSD * rotationSD}
	var x unknowns
	var slopes, gains [terms]unknowns
	turned := [2]geom.Mat{geom.Identity(), geom.Identity()}
	for range steps {
		misses := p.linearise(bones, &between, &x, &turned, &slopes)
		var system [terms][terms]float64
		for i := range terms {
			slope, gain := &slopes[i], &gains[i]
			gain[0], gain[1] = thigh.turn.Apply(slope[0]), r3.Scale(thigh.shift, slope[1])
			gain[2], gain[3] = shank.turn.Apply(slope[2]), r3.Scale(shank.shift, slope[3])
			misses[i] -= slope.dot(&x)
			for j := range i + 1 {
				system[i][j] = slope.dot(&gains[j])
			}
			system[i][i] += variances[i]
		}
		solve(&system, &misses)
		for k := range x {
			var sum r3.Vec
			for i := range terms {
				sum = geom.Along(sum, -misses[i], gains[i][k])
			}
			x[k] = sum
		}
		turned[0], turned[1] = geom.Rotation(x[0]), geom.Rotation(x[2])
	}
	var moves [2]Move
	for b, bone := range bones {
		moves[b] = Move{x[2*b], r3.Add(x[2*b+1], r3.Sub(bone.centre, turned[b].Apply(bone.centre)))}
	}
	return moves
}

// linearise returns the prior's terms after some moves, and sets their slopes
// with respect to the unknowns. It works in the axes of the thigh's own fit, in
// which between is the shank's.
func (p *Prior) linearise(bones [2]*Bone, between *geom.Pose, x *unknowns, turned *[2]geom.Mat, slopes *[terms]unknowns) (misses [terms]float64) {
	var arms, knees [2]r3.Vec
	for b, knee := range [2]r3.Vec{{}, p.Centre} {
		arms[b] = turned[b].Apply(r3.Sub(knee, bones[b].centre))
		knees[b] = r3.Add(r3.Add(bones[b].centre, x[2*b+1]), arms[b])
	}
	gap := r3.Sub(between.Apply(knees[1]), knees[0])
	for i, axis := range [3]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
		inShank := between.R.ApplyT(axis)
		misses[i] = r3.Dot(gap, axis)
		slopes[i] = unknowns{r3.Cross(axis, arms[0]), r3.Scale(-1, axis), r3.Cross(arms[1], inShank), inShank}
	}

	shank := between.R.Mul(turned[1])
	flexion, adduction, rotation := turned[0].TMul(shank).YXZ()
	expected, rate := screwHome(flexion)
	standing, _ := screwHome(p.Angles[0])
	misses[3] = adduction - p.Angles[1]
	misses[4] = geom.Wrap(rotation - p.Angles[2] + p.Sign*(expected-standing))

	// Each angle changes with the turn along the dual of its axis.
	across, along := turned[0].Y, shank.Z
	cos := r3.Dot(across, along)
	dual := geom.Along(geom.Along(along, -cos, across), p.Sign*rate, geom.Along(across, -cos, along))
	for i, axis := range [2]r3.Vec{geom.Unit(r3.Cross(across, along)), r3.Scale(1/(1-cos*cos), dual)} {
		slopes[3+i] = unknowns{0: r3.Scale(-1, axis), 2: between.R.ApplyT(axis)}
	}
	return misses
}

// solve replaces b with a⁻¹b by Cholesky's method, from the lower triangle of a.
// Unlike gonum's it does not allocate, and it runs in every frame.
func solve(a *[terms][terms]float64, b *[terms]float64) {
	for i := range terms {
		for j := range i + 1 {
			sum := a[i][j]
			for k := range j {
				sum -= a[i][k] * a[j][k]
			}
			if j < i {
				a[i][j] = sum * a[j][j]
				b[i] -= a[i][j] * b[j]
			} else {
				a[i][i] = 1 / math.Sqrt(sum)
			}
		}
		b[i] *= a[i][i]
	}
	for i := terms - 1; i >= 0; i-- {
		for k := i + 1; k < terms; k++ {
			b[i] -= a[k][i] * b[k]
		}
		b[i] *= a[i][i]
	}
}
