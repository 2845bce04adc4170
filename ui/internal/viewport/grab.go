package viewport

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/viewer"
)

// Grabber is asked when the left button goes down on something. If it returns
// a function, the drag leaves the camera alone and that gets the pointer's whole travel.
type Grabber func(viewer.ID) (drag func(travel fyne.Delta))

// grab is a drag that moves a thing of the scene.
type grab struct {
	drag func(fyne.Delta)
	from fyne.Position
}

func (v *Viewport) startGrab(e *desktop.MouseEvent) {
	v.grab = grab{from: e.Position}
	if v.OnGrab != nil && v.scene != nil && !v.panning {
		v.grab.drag = v.OnGrab(v.pickAt(e.Position))
	}
}

func (v *Viewport) pickAt(at fyne.Position) viewer.ID {
	size := v.Size()
	return v.scene.Pick(v.camera, float64(size.Width), float64(size.Height), float64(at.X), float64(at.Y))
}

// dragGrabbed reports whether something is grabbed, and moves it if so.
func (v *Viewport) dragGrabbed(e *fyne.DragEvent) bool {
	if v.grab.drag != nil {
		v.grab.drag(fyne.NewDelta(e.Position.X-v.grab.from.X, e.Position.Y-v.grab.from.Y))
	}
	return v.grab.drag != nil
}

// ScreenAxes returns the moves of a point, in mm across the line of sight, that
// take it one point to the right and one point down in the widget.
func (v *Viewport) ScreenAxes(p r3.Vec) (right, down r3.Vec) {
	width, height := float64(v.Size().Width), float64(v.Size().Height)
	x0, y0, _ := v.camera.Project(p, width, height)
	for _, axis := range []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
		x, y, _ := v.camera.Project(r3.Add(p, axis), width, height)
		right, down = r3.Add(right, r3.Scale(x-x0, axis)), r3.Add(down, r3.Scale(y-y0, axis))
	}
	return r3.Scale(1/r3.Norm2(right), right), r3.Scale(1/r3.Norm2(down), down)
}
