// Package teach lays open the steps of the experiments in core/study, for the
// lessons. Lengths are millimetres and angles radians.
package teach
