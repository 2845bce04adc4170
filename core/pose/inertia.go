package pose

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// Inertia describes markers as point masses.
type Inertia struct {
	// Pose has its origin at the centre of mass and the principal axes as a
	// right-handed triad, X along the cluster's length. The signs are arbitrary.
	geom.Pose
	// Moments are the eigenvalues of the inertia tensor, about X, Y and Z and
	// rising, in mass × mm².
	Moments [3]float64
}

// PrincipalAxes returns the inertia of the points that are not gaps. Nil masses
// are all 1, and a zero mass leaves a point out. It does not allocate.
func PrincipalAxes(points []r3.Vec, masses []float64) (Inertia, error) {
	gap := Inertia{geom.GapPose(), [3]float64{math.NaN(), math.NaN(), math.NaN()}}
	if masses != nil && len(masses) != len(points) {
		return gap, geom.ErrMismatch
	}
	used := 0
	for i := range points {
		switch m := massOf(points, masses, i); {
		case m > 0 && m <= math.MaxFloat64:
			used++
		case m != 0:
			return gap, geom.ErrWeight
		}
	}
	if used < 3 {
		return gap, geom.ErrTooFewPoints
	}
	centre, tensor := inertiaTensor(points, masses)
	axes, moments := diagonalise(tensor)
	if !(moments[0] > 1e-9*moments[2]) {
		return gap, geom.ErrCollinear
	}
	return Inertia{geom.Pose{R: axes, T: centre}, moments}, nil
}

// Separation says how well the axes are defined, from 0 to 1: the least
// relative difference between the cluster's mean square extents along two of
// them. A deformation turns the axes by about its relative size over this.
func (in Inertia) Separation() float64 {
	m := in.Moments
	half := (m[0] + m[1] + m[2]) / 2
	return min((m[1]-m[0])/(half-m[0]), (m[2]-m[1])/(half-m[1]))
}

func massOf(points []r3.Vec, masses []float64, i int) float64 {
	switch {
	case !finite(points[i]):
		return 0
	case masses == nil:
		return 1
	}
	return masses[i]
}

// inertiaTensor returns the centre of mass and Σ m·(|r|²·E − r·rᵀ) about it.
func inertiaTensor(points []r3.Vec, masses []float64) (centre r3.Vec, tensor [3][3]float64) {
	total := 0.0
	for i, p := range points {
		if m := massOf(points, masses, i); m > 0 {
			centre, total = geom.Along(centre, m, p), total+m
		}
	}
	centre = r3.Scale(1/total, centre)
	var xx, yy, zz, xy, yz, zx float64
	for i, p := range points {
		if m := massOf(points, masses, i); m > 0 {
			r := r3.Sub(p, centre)
			xx, yy, zz = xx+m*r.X*r.X, yy+m*r.Y*r.Y, zz+m*r.Z*r.Z
			xy, yz, zx = xy+m*r.X*r.Y, yz+m*r.Y*r.Z, zx+m*r.Z*r.X
		}
	}
	return centre, [3][3]float64{{yy + zz, -xy, -zx}, {-xy, zz + xx, -yz}, {-zx, -yz, xx + yy}}
}

// diagonalise returns the eigenvectors and rising eigenvalues of a symmetric
// matrix by Jacobi rotations; gonum's EigenSym would allocate on every frame.
func diagonalise(a [3][3]float64) (geom.Mat, [3]float64) {
	v := [3]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}
	pairs := [3][3]int{{0, 1, 2}, {0, 2, 1}, {1, 2, 0}}
	negligible := 1e-17 * (a[0][0] + a[1][1] + a[2][2])
	for sweep := 0; sweep < 30 && math.Abs(a[0][1])+math.Abs(a[0][2])+math.Abs(a[1][2]) > negligible; sweep++ {
		for _, pair := range pairs {
			p, q, r := pair[0], pair[1], pair[2]
			if a[p][q] == 0 {
				continue
			}
			h := (a[q][q] - a[p][p]) / (2 * a[p][q])
			tan := 1 / (h + math.Copysign(math.Sqrt(1+h*h), h))
			cos := 1 / math.Sqrt(1+tan*tan)
			a[p][p], a[q][q] = a[p][p]-tan*a[p][q], a[q][q]+tan*a[p][q]
			a[r][p], a[r][q] = cos*(a[r][p]-tan*a[r][q]), cos*(a[r][q]+tan*a[r][p])
			a[p][q], a[q][p], a[p][r], a[q][r] = 0, 0, a[r][p], a[r][q]
			v[p], v[q] = r3.Scale(cos, geom.Along(v[p], -tan, v[q])), r3.Scale(cos, geom.Along(v[q], tan, v[p]))
		}
	}
	values := [3]float64{a[0][0], a[1][1], a[2][2]}
	for _, pair := range pairs {
		if p, q := pair[0], pair[1]; values[q] < values[p] {
			values[p], values[q], v[p], v[q] = values[q], values[p], v[q], v[p]
		}
	}
	return geom.Mat{X: v[0], Y: v[1], Z: r3.Cross(v[0], v[1])}, values
}
