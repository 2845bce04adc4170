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
	crest := []sphere{
		{-15, 114, 0, 7.5}, {-28, 126, 20, 7}, {-52, 132, 37, 7}, {-82, 121, 47, 7},
		{-112, 96, 47, 7}, {-138, 68, 34, 7}, {-158, 48, 14, 8}, {-165, 42, -4, 8},
	}
	b.rod(crest...)
	b.fan(sphere{-88, 78, -14, 6.6}, append(crest, sphere{-146, 48, -30}, sphere{-104, 60, -38},
		sphere{-76, 68, -74}, sphere{-46, 80, -66}, sphere{-30, 94, -38}, crest[0])...)
	b.rod(sphere{-130, 48, -12, 11}, sphere{-92, 60, -36, 11}, sphere{-56, 70, -68, 15})                                                     // the brim
	b.rod(sphere{-30, 94, -38, 7}, sphere{-42, 80, -66, 12})                                                                                 // the lower spine
	b.rod(sphere{-48, 72, -84, 26})                                                                                                          // the socket
	b.rod(sphere{-36, 60, -84, 12}, sphere{-20, 34, -96, 8}, sphere{-12, 10, -100, 9}, sphere{-22, 9, -122, 8})                              // the pubis
	b.rod(sphere{-68, 68, -84, 14}, sphere{-80, 62, -116, 12}, sphere{-76, 55, -142, 12}, sphere{-52, 32, -142, 7}, sphere{-22, 9, -122, 7}) // the ischium
	return b.surface(7.5, [2]float64{})
}

// Spine returns the sacrum and the lowest vertebrae, in the frame of Pelvis.
func Spine() Surface {
	b := body{fillet: 7}
	b.fan(sphere{-146, 0, -24, 8}, sphere{-116, 0, 4}, sphere{-124, 42, 2}, sphere{-146, 34, -32}, sphere{-158, 16, -66},
		sphere{-156, 0, -84}, sphere{-158, -16, -66}, sphere{-146, -34, -32}, sphere{-124, -42, 2}, sphere{-116, 0, 4})
	b.rod(sphere{-116, 0, 0, 19}, sphere{-146, 0, -26, 12}, sphere{-158, 0, -70, 8}, sphere{-144, 0, -104, 5})
	for _, at := range [][2]float64{{-106, 33}, {-106, 63}} {
		x, z := at[0], at[1]
		b.rod(sphere{x, -9, z, 12}, sphere{x + 7, 0, z, 12}, sphere{x, 9, z, 12}, sphere{x - 8, 0, z, 12})
		b.rod(sphere{x - 20, -32, z + 2, 5}, sphere{x - 18, 0, z, 7}, sphere{x - 20, 32, z + 2, 5})
		b.rod(sphere{x - 18, 0, z, 7}, sphere{x - 48, 0, z - 3, 6})
	}
	return b.surface(7, [2]float64{})
}

// Femur returns the thigh bone with its kneecap, from the knee centre.
func Femur() Surface {
	b := body{fillet: 11}
	b.rod(sphere{0, 0, LongBone, 22})
	b.rod(sphere{0, 6, 395, 13}, sphere{-5, 42, 366, 16})   // the neck
	b.rod(sphere{-9, 54, 386, 11}, sphere{-6, 54, 362, 16}) // the greater trochanter
	b.rod(sphere{-14, 26, 334, 7})                          // the lesser
	b.rod(sphere{-5, 46, 356, 17}, sphere{1, 40, 305, 13.5}, sphere{8, 27, 210, 12.5}, sphere{8, 13, 110, 13.5}, sphere{4, 4, 50, 17})
	for _, s := range []float64{1, -1} { // the condyles
		b.rod(sphere{4, 5 + 3*s, 66, 12}, sphere{6, 17 * s, 2, 19}, sphere{-12, 22 * s, -3, 18})
	}
	b.rod(sphere{39, 1, 15, 8}, sphere{40, -7, 5, 8}, sphere{38, 1, -8, 7}, sphere{40, 9, 5, 8}, sphere{39, 1, 15, 8})
	return b.surface(7, [2]float64{70, 300})
}

// Tibia returns the shin bone and the fibula, from the ankle centre.
func Tibia() Surface {
	b := body{fillet: 9}
	for _, s := range []float64{1, -1} { // the plateau
		b.rod(sphere{8, 17 * s, 364, 12}, sphere{-2, 25 * s, 364, 12}, sphere{-13, 18 * s, 364, 12})
		b.rod(sphere{-2, 16 * s, 358, 15}, sphere{1, 2*s - 2, 305, 13})
	}
	b.rod(sphere{6, -1, 350, 18}, sphere{5, -2, 290, 14.5}, sphere{3, -4, 190, 12}, sphere{1, -4, 90, 11}, sphere{0, -4, 48, 13}, sphere{0, -3, 27, 18})
	b.rod(sphere{21, 1, 336, 7}, sphere{13, -1, 280, 6}) // the tuberosity
	b.rod(sphere{1, -14, 26, 11}, sphere{3, -23, 2, 7})  // the medial malleolus
	b.rod(sphere{-15, 35, 342, 10}, sphere{-14, 34, 312, 6}, sphere{-12, 30, 180, 6}, sphere{-7, 25, 50, 6}, sphere{-5, 25, 6, 9.5}, sphere{-6, 25, -8, 6.5})
	return b.surface(6.5, [2]float64{60, 280})
}

// Foot returns the bones of the foot, from the ankle centre.
func Foot() Surface {
	b := body{fillet: 5}
	b.rod(sphere{-2, 0, -7, 17}, sphere{28, -6, -19, 13})                            // the talus
	b.rod(sphere{-40, 3, -46, 19}, sphere{-12, 5, -38, 16}, sphere{22, 13, -42, 13}) // the heel bone
	b.rod(sphere{44, -14, -26, 12}, sphere{46, 2, -26, 12}, sphere{42, 20, -44, 12}) // the midfoot
	// Each ray: the base and head of its metatarsal, and the toe's length.
	for _, ray := range []struct {
		base, head sphere
		toe        float64
	}{
		{sphere{62, -17, -33, 10}, sphere{128, -23, -53, 9.5}, 52},
		{sphere{62, -1, -29, 7}, sphere{135, -1, -54, 6.3}, 46},
		{sphere{60, 10, -34, 6.5}, sphere{129, 16, -56, 6}, 42},
		{sphere{56, 20, -42, 6.5}, sphere{120, 32, -57, 5.8}, 37},
		{sphere{48, 30, -52, 7.5}, sphere{108, 47, -58, 5.8}, 31},
	} {
		h, a := ray.head, ray.base
		b.rod(a, sphere{(a[0] + 2*h[0]) / 3, (a[1] + 2*h[1]) / 3, (a[2]+2*h[2])/3 + 2, 0.75 * h[3]}, h,
			sphere{h[0] + 0.3*ray.toe, h[1], h[2] + 1, 0.74 * h[3]}, sphere{h[0] + 0.6*ray.toe, h[1], h[2], 0.88 * h[3]},
			sphere{h[0] + ray.toe, h[1], h[2] - 2, 0.76 * h[3]})
	}
	return b.surface(5.5, [2]float64{})
}
