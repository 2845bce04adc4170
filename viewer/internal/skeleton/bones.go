// Package skeleton sculpts the bones of an adult's left leg from rods and
// plates. They are illustrations, not anyone's measured anatomy.
//
// Lengths are mm, with X forward, Y to the left and Z up as the person stands.
package skeleton

import "gonum.org/v1/gonum/spatial/r3"

// LongBone is the distance between the joint centres of the femur and of the tibia.
const LongBone = 400

// Landmarks, for fitting the bones to a subject.
var (
	Hip    = r3.Vec{X: -45, Y: 82, Z: -90} // in the pelvis
	Sacrum = r3.Vec{X: -180}               // the marker, in the pelvis
	Toe    = r3.Vec{X: 132, Z: -32}        // the marker, in the foot
)

// Pelvis returns the left hip bone, from the midpoint of the ASIS markers.
func Pelvis() Surface {
	b := body{fillet: 9}
	crest := []knob{
		{-15, 114, 0, 7.5}, {-28, 126, 20, 7}, {-52, 132, 37, 7}, {-82, 121, 47, 7},
		{-112, 96, 47, 7}, {-138, 68, 34, 7}, {-158, 48, 14, 8}, {-165, 42, -4, 8},
	}
	b.rod(crest...)
	b.fan(knob{-88, 78, -14, 6.6}, append(crest, knob{-146, 48, -30}, knob{-104, 60, -38},
		knob{-76, 68, -74}, knob{-46, 80, -66}, knob{-30, 94, -38}, crest[0])...)
	b.rod(knob{-130, 48, -12, 11}, knob{-92, 60, -36, 11}, knob{-56, 70, -68, 15})                                                 // the brim
	b.rod(knob{-30, 94, -38, 7}, knob{-42, 80, -66, 12})                                                                           // the lower spine
	b.rod(knob{-48, 72, -84, 26})                                                                                                  // the socket
	b.rod(knob{-36, 60, -84, 12}, knob{-20, 34, -96, 8}, knob{-12, 10, -100, 9}, knob{-22, 9, -122, 8})                            // the pubis
	b.rod(knob{-68, 68, -84, 14}, knob{-80, 62, -116, 12}, knob{-76, 55, -142, 12}, knob{-52, 32, -142, 7}, knob{-22, 9, -122, 7}) // the ischium
	return b.surface(7.5, [2]float64{})
}

// Spine returns the sacrum and the lowest vertebrae, in the frame of Pelvis.
func Spine() Surface {
	b := body{fillet: 7}
	b.fan(knob{-146, 0, -24, 8}, knob{-116, 0, 4}, knob{-124, 42, 2}, knob{-146, 34, -32}, knob{-158, 16, -66},
		knob{-156, 0, -84}, knob{-158, -16, -66}, knob{-146, -34, -32}, knob{-124, -42, 2}, knob{-116, 0, 4})
	b.rod(knob{-116, 0, 0, 19}, knob{-146, 0, -26, 12}, knob{-158, 0, -70, 8}, knob{-144, 0, -104, 5})
	for _, at := range [][2]float64{{-106, 33}, {-106, 63}} {
		x, z := at[0], at[1]
		b.rod(knob{x, -9, z, 12}, knob{x + 7, 0, z, 12}, knob{x, 9, z, 12}, knob{x - 8, 0, z, 12})
		b.rod(knob{x - 20, -32, z + 2, 5}, knob{x - 18, 0, z, 7}, knob{x - 20, 32, z + 2, 5})
		b.rod(knob{x - 18, 0, z, 7}, knob{x - 48, 0, z - 3, 6})
	}
	return b.surface(7, [2]float64{})
}

// Femur returns the thigh bone with its kneecap, from the knee centre.
func Femur() Surface {
	b := body{fillet: 11}
	b.rod(knob{0, 0, LongBone, 22})
	b.rod(knob{0, 6, 395, 13}, knob{-5, 42, 366, 16})   // the neck
	b.rod(knob{-9, 54, 386, 11}, knob{-6, 54, 362, 16}) // the greater trochanter
	b.rod(knob{-14, 26, 334, 7})                        // the lesser
	b.rod(knob{-5, 46, 356, 17}, knob{1, 40, 305, 13.5}, knob{8, 27, 210, 12.5}, knob{8, 13, 110, 13.5}, knob{4, 4, 50, 17})
	for _, s := range []float64{1, -1} { // the condyles
		b.rod(knob{4, 5 + 3*s, 66, 12}, knob{6, 17 * s, 2, 19}, knob{-12, 22 * s, -3, 18})
	}
	b.rod(knob{39, 1, 15, 8}, knob{40, -7, 5, 8}, knob{38, 1, -8, 7}, knob{40, 9, 5, 8}, knob{39, 1, 15, 8})
	return b.surface(7, [2]float64{70, 300})
}

// Tibia returns the shin bone and the fibula, from the ankle centre.
func Tibia() Surface {
	b := body{fillet: 9}
	for _, s := range []float64{1, -1} { // the plateau
		b.rod(knob{8, 17 * s, 364, 12}, knob{-2, 25 * s, 364, 12}, knob{-13, 18 * s, 364, 12})
		b.rod(knob{-2, 16 * s, 358, 15}, knob{1, 2*s - 2, 305, 13})
	}
	b.rod(knob{6, -1, 350, 18}, knob{5, -2, 290, 14.5}, knob{3, -4, 190, 12}, knob{1, -4, 90, 11}, knob{0, -4, 48, 13}, knob{0, -3, 27, 18})
	b.rod(knob{21, 1, 336, 7}, knob{13, -1, 280, 6}) // the tuberosity
	b.rod(knob{1, -14, 26, 11}, knob{3, -23, 2, 7})  // the medial malleolus
	b.rod(knob{-15, 35, 342, 10}, knob{-14, 34, 312, 6}, knob{-12, 30, 180, 6}, knob{-7, 25, 50, 6}, knob{-5, 25, 6, 9.5}, knob{-6, 25, -8, 6.5})
	return b.surface(6.5, [2]float64{60, 280})
}

// Foot returns the bones of the foot, from the ankle centre.
func Foot() Surface {
	b := body{fillet: 5}
	b.rod(knob{-2, 0, -7, 17}, knob{28, -6, -19, 13})                          // the talus
	b.rod(knob{-40, 3, -46, 19}, knob{-12, 5, -38, 16}, knob{22, 13, -42, 13}) // the heel bone
	b.rod(knob{44, -14, -26, 12}, knob{46, 2, -26, 12}, knob{42, 20, -44, 12}) // the midfoot
	// Each ray: the base and head of its metatarsal, and the toe's length.
	for _, ray := range []struct {
		base, head knob
		toe        float64
	}{
		{knob{62, -17, -33, 10}, knob{128, -23, -53, 9.5}, 52},
		{knob{62, -1, -29, 7}, knob{135, -1, -54, 6.3}, 46},
		{knob{60, 10, -34, 6.5}, knob{129, 16, -56, 6}, 42},
		{knob{56, 20, -42, 6.5}, knob{120, 32, -57, 5.8}, 37},
		{knob{48, 30, -52, 7.5}, knob{108, 47, -58, 5.8}, 31},
	} {
		h, a := ray.head, ray.base
		b.rod(a, knob{(a[0] + 2*h[0]) / 3, (a[1] + 2*h[1]) / 3, (a[2]+2*h[2])/3 + 2, 0.75 * h[3]}, h,
			knob{h[0] + 0.3*ray.toe, h[1], h[2] + 1, 0.74 * h[3]}, knob{h[0] + 0.6*ray.toe, h[1], h[2], 0.88 * h[3]},
			knob{h[0] + ray.toe, h[1], h[2] - 2, 0.76 * h[3]})
	}
	return b.surface(5.5, [2]float64{})
}
