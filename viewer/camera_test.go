package viewer

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

func TestViewsFollowTheWalkingDirection(t *testing.T) {
	for heading := 0.0; heading < 7; heading++ {
		walk := geom.Rz(heading)
		for _, c := range []struct {
			view      View
			right, up r3.Vec // as the picture shows them
		}{
			{Front, walk.Y, walk.Z},
			{Back, r3.Scale(-1, walk.Y), walk.Z},
			{Side, walk.X, walk.Z},
			{LeftSide, r3.Scale(-1, walk.X), walk.Z},
			{Top, walk.X, walk.Y},
		} {
			camera := NewCamera(r3.Vec{}, 100)
			camera.Look(c.view, walk.X)
			x, y, ok := camera.Project(r3.Add(r3.Scale(50, c.right), r3.Scale(20, c.up)), 300, 200)
			if !ok || math.Abs(x-200) > 0.5 || math.Abs(y-80) > 0.5 {
				t.Errorf("%v view, heading %v: at (%.1f, %.1f), want (200, 80)", c.view, heading, x, y)
			}
		}
	}
}

func TestPanSurvivesFollowing(t *testing.T) {
	subject := r3.Vec{X: 300, Z: 500}
	c := NewCamera(subject, 600)
	c.Anchor = subject
	c.Pan(0.25, -0.1)
	subject.X += 2000
	c.Follow(subject)
	c.Follow(geom.Gap())
	c.Frame(geom.Gap(), 10)
	if x, y, _ := c.Project(subject, 400, 200); math.Abs(x-250) > 1e-6 || math.Abs(y-80) > 1e-6 {
		t.Errorf("the subject is at (%v, %v), want (250, 80)", x, y)
	}
}

func TestZoomAndOrbitHaveLimits(t *testing.T) {
	c := NewCamera(r3.Vec{}, 600)
	if c.Zoom(2); c.Radius != 300 {
		t.Errorf("radius %v after doubling, want 300", c.Radius)
	}
	c.Zoom(1e300)
	c.Orbit(0, 10)
	if x, _, ok := c.Project(r3.Vec{}, 200, 200); !ok || math.Abs(x-100) > 1e-6 || c.Pitch != math.Pi/2 {
		t.Errorf("the target is lost: %+v", c)
	}
}
