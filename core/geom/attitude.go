package geom

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// collinear is the ratio of the second singular value of the cross-dispersion
// matrix to the first below which points count as one line: a cluster 400 mm
// long and about 0.01 mm wide.
const collinear = 1e-9

// attitude returns the orthogonal matrix R that maximises tr(Rᵀ·C), or false
// if C has a rank under two.
func attitude(c *Mat, hand Handedness) (Mat, bool) {
	if hand == Proper {
		if r, ok := closedAttitude(c); ok {
			return r, true
		}
	}
	return svdAttitude(*c, hand)
}

// closedAttitude gives eq. 24's rotation without factorising C (Markley's fast
// optimal attitude matrix). With signed singular values s, λ = s₁ + s₂ + s₃ is
// the largest root of a quartic, and R follows from λ, C and its cofactors. It
// declines when ζ = (s₁+s₂)(s₂+s₃)(s₃+s₁) is small enough to cost digits.
func closedAttitude(c *Mat) (Mat, bool) {
	cof := Mat{r3.Cross(c.Y, c.Z), r3.Cross(c.Z, c.X), r3.Cross(c.X, c.Y)}
	norm2, cof2, det := inner(c, c), inner(&cof, &cof), r3.Dot(c.X, cof.X)

	// λ² = |C|² + 2κ and κ² = |cof C|² + 2λ·det C. The start is exact for
	// coplanar points and otherwise above the root, where Newton is monotone.
	lambda := math.Sqrt(norm2 + 2*math.Sqrt(cof2+2*max(det, 0)*math.Sqrt(3*norm2)))
	var kappa, zeta float64
	for i, converged := 0, false; ; i++ {
		kappa = (lambda*lambda - norm2) / 2
		zeta = kappa*lambda - det
		if !(zeta > 1e-3*lambda*lambda*lambda) || i == 20 {
			return Mat{}, false
		}
		if converged {
			break
		}
		step := (kappa*kappa - 2*lambda*det - cof2) / (2 * zeta)
		lambda, converged = lambda-step, math.Abs(step) < 1e-7*lambda
	}
	// R = ((κ + |C|²)·C + λ·cof C − C·Cᵀ·C) / ζ
	k, xy, yz, zx := kappa+norm2, r3.Dot(c.X, c.Y), r3.Dot(c.Y, c.Z), r3.Dot(c.Z, c.X)
	f := 1 / zeta
	x := r3.Scale(f, Along(c.Apply(r3.Vec{X: k - r3.Norm2(c.X), Y: -xy, Z: -zx}), lambda, cof.X))
	y := r3.Scale(f, Along(c.Apply(r3.Vec{X: -xy, Y: k - r3.Norm2(c.Y), Z: -yz}), lambda, cof.Y))
	z := r3.Scale(f, Along(c.Apply(r3.Vec{X: -zx, Y: -yz, Z: k - r3.Norm2(c.Z)}), lambda, cof.Z))

	// What error is left in λ only stretches R along its singular directions;
	// one Newton-Schulz step, R·(3I − RᵀR)/2, squares it away.
	r := Mat{x, y, z}
	xy, yz, zx = -r3.Dot(x, y)/2, -r3.Dot(y, z)/2, -r3.Dot(z, x)/2
	return Mat{
		r.Apply(r3.Vec{X: (3 - r3.Norm2(x)) / 2, Y: xy, Z: zx}),
		r.Apply(r3.Vec{X: xy, Y: (3 - r3.Norm2(y)) / 2, Z: yz}),
		r.Apply(r3.Vec{X: zx, Y: yz, Z: (3 - r3.Norm2(z)) / 2}),
	}, true
}

// svdAttitude is eq. 20 to 24 as printed: R = U·diag(1, 1, ±1)·Vᵀ.
func svdAttitude(c Mat, hand Handedness) (Mat, bool) {
	a, v := jacobi(c)
	if !(Norm(a[1]) > collinear*Norm(a[0])) {
		return Mat{}, false
	}
	u0 := Unit(a[0])
	u1 := Unit(Along(a[1], -r3.Dot(u0, a[1]), u0))
	u2, v2 := r3.Cross(u0, u1), r3.Cross(v[0], v[1])
	if hand == Mirror || hand == Unguarded && c.Det() < 0 {
		u2 = r3.Scale(-1, u2)
	}
	return Mat{u0, u1, u2}.Mul(Mat{v[0], v[1], v2}.T()), true
}

// jacobi returns the columns of U·W and of V for c = U·W·Vᵀ, largest singular
// value first, by one-sided Jacobi rotations.
func jacobi(c Mat) (a, v [3]r3.Vec) {
	a, v = [3]r3.Vec{c.X, c.Y, c.Z}, [3]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}
	pairs := [3][2]int{{0, 1}, {0, 2}, {1, 2}}
	noise := 1e-34 * inner(&c, &c)
	for sweep, turned := 0, true; turned && sweep < 30; sweep++ {
		turned = false
		for _, p := range pairs {
			i, j := p[0], p[1]
			ii, jj, ij := r3.Norm2(a[i]), r3.Norm2(a[j]), r3.Dot(a[i], a[j])
			if !(ij*ij > 1e-31*ii*jj) || min(ii, jj) < noise {
				continue
			}
			turned = true
			h := (jj - ii) / (2 * ij)
			tan := math.Copysign(1, h) / (math.Abs(h) + math.Sqrt(1+h*h))
			cos := 1 / math.Sqrt(1+tan*tan)
			a[i], a[j] = r3.Scale(cos, Along(a[i], -tan, a[j])), r3.Scale(cos, Along(a[j], tan, a[i]))
			v[i], v[j] = r3.Scale(cos, Along(v[i], -tan, v[j])), r3.Scale(cos, Along(v[j], tan, v[i]))
		}
	}
	for _, p := range pairs {
		if i, j := p[0], p[1]; r3.Norm2(a[j]) > r3.Norm2(a[i]) {
			a[i], a[j], v[i], v[j] = a[j], a[i], v[j], v[i]
		}
	}
	return a, v
}
