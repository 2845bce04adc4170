package geom_test

import (
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

func ExampleFitRigid() {
	before := []r3.Vec{{}, {X: 100}, {Z: 50}}
	after := []r3.Vec{{X: 10, Y: 20, Z: 30}, {X: 10, Y: 120, Z: 30}, {X: 10, Y: 20, Z: 80}}
	pose, err := geom.FitRigid(before, after, nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%.0f° about Z, then %.0f mm\n", pose.R.Helical().Z/geom.Degree, pose.T)
	// Output: 90° about Z, then {10 20 30} mm
}

// A door turns on a hinge 800 mm along X.
func ExampleScrewBetween() {
	hinge := r3.Vec{X: 800}
	screw := geom.ScrewBetween(geom.Pose{R: geom.Identity(), T: hinge}, geom.Pose{R: geom.Rz(30 * geom.Degree), T: hinge})
	fmt.Printf("%.0f° about a line at x = %.0f mm\n", screw.Angle/geom.Degree, screw.Point.X)
	// Output: 30° about a line at x = 800 mm
}
