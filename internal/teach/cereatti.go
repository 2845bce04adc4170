package teach

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/pose"
	"solidgait/core/study/cereatti"
)

// Stray returns the angle between a method's femur and the true one, per sample.
func Stray(r *cereatti.Result, m cereatti.Method) []float64 {
	angles := make([]float64, cereatti.Samples)
	for k, femur := range r.Femur[m] {
		angles[k] = geom.Norm(r.Knee[k].Femur.R.TMul(femur.R).Helical())
	}
	return angles
}

// Inertia returns the principal axes of the twelve markers as unit masses: as
// they would be on a rigid thigh, and as measured.
func Inertia(r *cereatti.Result, sample int) (rigid, measured pose.Inertia) {
	rigid, _ = pose.PrincipalAxes(r.Local, nil) // the markers are never collinear
	rigid.Pose = r.Knee[sample].Femur.Mul(rigid.Pose)
	var markers []r3.Vec
	for _, path := range r.Measured {
		markers = append(markers, path[sample])
	}
	measured, _ = pose.PrincipalAxes(markers, nil)
	return rigid, measured
}
