package geom

import "math"

// YXZ returns the Cardan angles with m = Ry(a)·Rx(b)·Rz(c), the sequence of
// Plug-in Gait. a and c lie in [−π, π] and b in [−π/2, π/2]; at b = ±π/2 only
// their sum or difference has a meaning.
func (m Mat) YXZ() (a, b, c float64) {
	return math.Atan2(m.Z.X, m.Z.Z), asin(-m.Z.Y), math.Atan2(m.X.Y, m.Y.Y)
}

// ZXY returns the Cardan angles with m = Rz(z)·Rx(x)·Ry(y), which are Grood
// and Suntay's for frames with X anterior, Y proximal and Z to the right.
// The ranges are those of YXZ.
func (m Mat) ZXY() (z, x, y float64) {
	return math.Atan2(-m.Y.X, m.Y.Y), asin(m.Y.Z), math.Atan2(-m.X.Z, m.Z.Z)
}

// ZYX returns the Cardan angles with m = Rz(z)·Ry(y)·Rx(x). The ranges are
// those of YXZ.
func (m Mat) ZYX() (z, y, x float64) {
	return math.Atan2(m.X.Y, m.X.X), asin(-m.X.Z), math.Atan2(m.Y.Z, m.Z.Z)
}

// asin tolerates an argument that rounding has pushed past ±1.
func asin(x float64) float64 { return math.Asin(max(-1, min(1, x))) }

// Wrap returns a moved by whole turns into [−π, π].
func Wrap(a float64) float64 { return math.Remainder(a, 2*math.Pi) }

// Unwrap adds whole turns, in place, so that no sample differs from the last
// valid one by more than π. Gaps stay gaps.
func Unwrap(angles []float64) {
	last := math.NaN()
	for i, a := range angles {
		if math.IsNaN(a) {
			continue
		}
		if math.Abs(a-last) > math.Pi {
			angles[i] -= 2 * math.Pi * math.Round((a-last)/(2*math.Pi))
		}
		last = angles[i]
	}
}
