package pose_test

import (
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/pose"
)

// A triangle moves along X, and one marker is 20 mm out in the third frame.
func ExampleSolidify() {
	points := [][]r3.Vec{
		{{X: 0}, {X: 10}, {X: 20}, {X: 30}},
		{{X: 0, Y: 100}, {X: 10, Y: 100}, {X: 20, Y: 120}, {X: 30, Y: 100}},
		{{X: 0, Z: 400}, {X: 10, Z: 400}, {X: 20, Z: 400}, {X: 30, Z: 400}},
	}
	solid, err := pose.Solidify(points, pose.SolidOptions{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println("eliminated:", solid.Eliminated)
	fmt.Printf("side: %.0f mm\n", geom.Distance(solid.Positions[0][2], solid.Positions[1][2]))
	// Output:
	// eliminated: [2]
	// side: 100 mm
}

// A right bone gives a landmark that a larger left bone lacks.
func ExampleScaleLandmarks() {
	right := []pose.Landmark{
		{Name: "plateau", Pos: r3.Vec{X: 10, Y: 400, Z: 10}},
		{Name: "tubercle", Pos: r3.Vec{X: 40, Y: 360, Z: 10}},
		{Name: "malleolus", Pos: r3.Vec{X: 10, Y: 10, Z: 30}},
		{Name: "fibula", Pos: r3.Vec{X: -20, Y: 370, Z: 50}},
	}
	left := []pose.Landmark{
		{Name: "plateau", Pos: r3.Vec{X: 11, Y: 440, Z: -11}},
		{Name: "tubercle", Pos: r3.Vec{X: 44, Y: 396, Z: -11}},
		{Name: "malleolus", Pos: r3.Vec{X: 11, Y: 11, Z: -33}},
	}
	scaling, err := pose.ScaleLandmarks(right, left, geom.Mirror)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("scale %.2f, fibula at %.0f\n", scaling.Transform.Scale, scaling.Landmarks[3].Predicted)
	// Output: scale 1.10, fibula at {-22 407 -55}
}
