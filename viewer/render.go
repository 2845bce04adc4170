package viewer

import (
	"fmt"
	"image"
	"sync"
	"sync/atomic"
)

// bands is the number of strips that a picture is drawn in. A strip's depth
// buffer stays in the cache, and strips can be drawn side by side.
const bands = 4

// Renderer draws scenes. The zero value is ready. Once its buffers have grown
// it does not allocate. It must not be copied, and is not safe for concurrent use.
type Renderer struct {
	// Workers is how many goroutines share a picture; zero means the caller's
	// alone. The picture is the same for any number.
	Workers int

	img     image.RGBA // one pane
	joined  image.RGBA // both, if the scene has two
	overlay overlay
	workers []func() // each with its own painter

	// Of the picture being drawn:
	drawState drawState
	scene     *Scene
	camera    Camera
	left      atomic.Int32 // bands not yet taken
	working   sync.WaitGroup
	fault     atomic.Pointer[string] // of a worker that panicked
}

// Render returns an opaque picture of the given size in pixels, which the next
// call overwrites. scale is the number of pixels per point: 2 on a 2× display.
func (r *Renderer) Render(s *Scene, c Camera, width, height int, scale float64) *image.RGBA {
	width, height = max(width, 1), max(height, 1)
	if !(scale > 0) {
		scale = 1
	}
	if first, second := s.panes(width, height); !second.Empty() {
		return r.renderPanes(s, c, first, second, scale)
	}
	return r.renderPane(s, c, width, height, scale)
}

func resize(img *image.RGBA, width, height int) {
	n := 4 * width * height
	if room := cap(img.Pix); n > room || n < room/4 {
		img.Pix = make([]byte, n, n+n/8) // a window that is dragged larger does not allocate at each step
	}
	*img = image.RGBA{Pix: img.Pix[:n], Stride: 4 * width, Rect: image.Rect(0, 0, width, height)}
}

func (r *Renderer) renderPane(s *Scene, c Camera, width, height int, scale float64) *image.RGBA {
	resize(&r.img, width, height)
	r.drawState = drawState{c.projection(float64(width), float64(height)), min(max(scale, 0.25), 16), s.palette()}
	r.scene, r.camera = s, c

	workers := min(max(r.Workers, 1), bands)
	for len(r.workers) < workers {
		p := new(painter)
		r.workers = append(r.workers, func() { r.work(p) })
	}
	r.left.Store(bands)
	r.working.Add(workers)
	for _, work := range r.workers[1:workers] {
		go work()
	}
	r.workers[0]()
	r.working.Wait()
	r.scene = nil
	if fault := r.fault.Swap(nil); fault != nil {
		panic(*fault) // on the caller's goroutine, which can recover
	}

	r.overlay.draw(s, r.drawState, &r.img)
	return &r.img
}

// work draws bands until none is left, from the bottom, where the floor makes them dearer.
func (r *Renderer) work(p *painter) {
	defer r.working.Done()
	defer func() {
		if fault := recover(); fault != nil {
			r.fault.Store(new(fmt.Sprint(fault)))
		}
	}()
	height := r.img.Rect.Dy()
	for band := int(r.left.Add(-1)); band >= 0; band = int(r.left.Add(-1)) {
		p.begin(r.drawState, &r.img, band*height/bands, (band+1)*height/bands)
		p.draw(r.scene, &r.camera)
	}
}
