// Package viewport is the widget that shows a viewer.Scene and lets the user
// move around in it. Use it from Fyne's thread only.
package viewport

import (
	"image"
	"math"
	"runtime"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

// Viewport shows a scene. It draws only when the scene, the camera or its size
// has changed, and at most once per frame of the window. The keys that it has no
// use for go to the canvas's handlers.
type Viewport struct {
	widgets.Sketch

	// OnPick is called after a click, with zero if it hit nothing.
	OnPick func(viewer.ID)
	// OnGrab, if set, may take over a drag.
	OnGrab Grabber
	// OnDoubleClick is called after OnPick for the second of two quick clicks.
	OnDoubleClick func()
	// Magnify, if above 1, enlarges text and lines from the next drawing on.
	Magnify float32
	// OnPalette is called when the theme has changed between light and dark.
	// The owner should build its scene again with the new palette.
	OnPalette func(*viewer.Palette)
	// Guard runs each drawing of the scene. It may recover from a panic in it.
	Guard func(draw func())

	scene    *viewer.Scene
	camera   viewer.Camera
	palette  *viewer.Palette // as of the last refresh
	renderer viewer.Renderer
	raster   *canvas.Raster
	focused  bool
	picture  *image.RGBA // nil when out of date
	input
}

var (
	_ fyne.Draggable    = (*Viewport)(nil)
	_ fyne.Scrollable   = (*Viewport)(nil)
	_ fyne.Tappable     = (*Viewport)(nil)
	_ desktop.Mouseable = (*Viewport)(nil)
	_ desktop.Hoverable = (*Viewport)(nil)
	_ fyne.Focusable    = (*Viewport)(nil)
)

// New returns a viewport that shows an empty floor.
func New() *Viewport {
	go viewer.Preload()
	v := &Viewport{camera: viewer.NewCamera(r3.Vec{Z: 500}, 700), OnPalette: func(*viewer.Palette) {}, Guard: func(draw func()) { draw() }}
	v.renderer.Workers = runtime.GOMAXPROCS(0)
	v.Init(v, v.paint)
	v.raster = canvas.NewRaster(v.draw)
	v.raster.ScaleMode = canvas.ImageScalePixels // one texel a pixel: filtering would only cost time
	v.Least = fyne.NewSize(200, 160)
	return v
}

// Scene returns the scene on show, or nil.
func (v *Viewport) Scene() *viewer.Scene { return v.scene }

// SetScene shows a scene, or an empty floor for nil. The scene is not copied:
// call SetScene again after changing it.
func (v *Viewport) SetScene(s *viewer.Scene) {
	v.scene = s
	v.redraw()
}

// Camera returns the camera as it now stands.
func (v *Viewport) Camera() viewer.Camera { return v.camera }

// SetCamera moves the camera.
func (v *Viewport) SetCamera(c viewer.Camera) {
	if c != v.camera {
		v.camera = c
		v.redraw()
	}
}

// Palette returns the palette that suits the current theme.
func (v *Viewport) Palette() *viewer.Palette {
	if appearance.IsDark() {
		return viewer.Dark()
	}
	return viewer.Light()
}

// Locate returns where a point of the scene appears in the widget.
func (v *Viewport) Locate(p r3.Vec) (at fyne.Position, ok bool) {
	x, y, ok := v.camera.Project(p, float64(v.Size().Width), float64(v.Size().Height))
	return fyne.NewPos(float32(x), float32(y)), ok
}

func (v *Viewport) redraw() {
	v.picture = nil
	v.raster.Refresh()
}

// draw returns an *image.RGBA without padding, the one kind of image that Fyne
// uploads as it is.
func (v *Viewport) draw(width, height int) image.Image {
	if v.picture == nil || v.picture.Rect.Size() != image.Pt(width, height) {
		scene := v.scene
		if scene == nil {
			scene = &viewer.Scene{Palette: v.Palette()}
		}
		// Rounding keeps the size of text steady while the widget is resized.
		scale := math.Round(20*float64(max(v.Magnify, 1)*float32(width)/v.Size().Width)) / 20
		v.Guard(func() { v.picture = v.renderer.Render(scene, v.camera, width, height, scale) })
	}
	if v.picture == nil {
		return image.NewRGBA(image.Rect(0, 0, 1, 1))
	}
	return v.picture
}

func (v *Viewport) paint(p *widgets.Pen) {
	before := v.palette
	v.palette = v.Palette()
	if before != nil && before != v.palette {
		v.OnPalette(v.palette)
		v.redraw()
	}
	p.Put(v.raster, p.All())
	if v.focused {
		p.Frame(p.All(), appearance.Accent, 2)
	}
}
