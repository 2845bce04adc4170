// Package geom holds rotations, rigid poses, Cardan and helical angles, and
// the least-squares rigid fit of Challis (1995).
//
// Lengths are millimetres and angles radians. A missing point or pose is NaN,
// and NaN passes through every operation, so a gap stays a gap.
package geom
