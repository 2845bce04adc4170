package challis

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/pose"
	"solidgait/core/study/internal/random"
)

// Specimen returns the six landmarks of the paper's Table 1 on a right tibia
// 400 mm long: X forward, Y left and Z up from the ankle centre. Lew and
// Lewis's coordinates were not available, so these are invented.
func Specimen() []pose.Landmark {
	return []pose.Landmark{
		{Name: "Gerdy's tubercle", Pos: r3.Vec{X: 24, Y: -26, Z: 352}},
		{Name: "Lateral malleolus", Pos: r3.Vec{X: -8, Y: -34, Z: -6}},
		{Name: "PCL attachment", Pos: r3.Vec{X: -28, Y: 2, Z: 362}},
		{Name: "Tibial spines", Pos: r3.Vec{Z: 378}},
		{Name: "Lateral condyle", Pos: r3.Vec{X: -2, Y: -23, Z: 371}},
		{Name: "Soleal line", Pos: r3.Vec{X: -18, Y: 6, Z: 296}},
	}
}

// Subject describes a second tibia, to which the specimen is scaled.
type Subject struct {
	Seed  uint64
	Scale float64
	// Difference is the standard deviation, per coordinate, of the part of
	// the bone's shape that no uniform scale explains.
	Difference float64
	Left       bool
}

// OtherBone returns the stand-in for the paper's second tibia.
func OtherBone(seed uint64) Subject { return Subject{Seed: seed, Scale: 1.1, Difference: 1.5} }

// Bone returns the subject's landmarks and the transform that carries the
// specimen's bone onto the subject's. The bone stands 300 mm from the origin
// along each axis, which matters: Table 1's measure divides by coordinates.
func (s Subject) Bone() ([]pose.Landmark, geom.Similarity) {
	place := geom.Similarity{R: geom.Identity(), T: r3.Vec{X: 300, Y: 300, Z: 300}, Scale: s.Scale}
	if s.Left {
		place.R.Y.Y = -1
	}
	landmarks, draw := Specimen(), random.New(s.Seed, 1)
	for i := range landmarks {
		landmarks[i].Pos = r3.Add(place.Apply(landmarks[i].Pos), draw.Gaussian(s.Difference))
	}
	return landmarks, place
}
