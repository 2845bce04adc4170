// Package multibody is the global optimisation of Duprey, Chèze and Dumas
// (2010): it fits the pelvis and both legs to the skin markers at once, under
// one of seven sets of joint constraints.
//
// An Estimator takes a model.Rig and returns the same anatomical frames as any
// other pose.Estimator. A Mechanism is the geometry of a knee or an ankle as a
// parallel mechanism, built in or read from a file.
//
// Lengths are millimetres and angles radians; a pose that is not known is a gap.
package multibody
