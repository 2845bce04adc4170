package viewer

import (
	"cmp"
	"image"
	"math"
	"slices"

	"solidgait/viewer/internal/raster"
)

// labels places the callouts and then the plain labels, clear of the markers.
func (r *overlay) labels(s *Scene) {
	if len(s.Labels) == 0 {
		return
	}
	for i := range s.Spheres {
		sphere := &s.Spheres[i]
		if v := r.projection.view(sphere.Centre); (sphere.Through || sphere.ID != 0) && r.projection.inFront(v) {
			b := r.projection.ball(v, sphere.Radius, leastSphere*r.scale)
			r.taken = append(r.taken, image.Rect(int(b.X-b.R), int(b.Y-b.R), int(b.X+b.R)+1, int(b.Y+b.R)+1))
		}
	}
	for _, boxed := range [2]bool{true, false} {
		for i := range s.Labels {
			if s.Labels[i].boxed == boxed {
				r.label(&s.Labels[i])
			}
		}
	}
}

// label writes a label and its leader line. A callout is shown even without room.
func (r *overlay) label(l *Label) {
	v, bounds := r.projection.view(l.At), r.canvas.Bounds()
	p := r.projection.project(v)
	if !r.projection.inFront(v) || !(p.X >= 0 && p.Y >= 0 && p.X < float64(bounds.Max.X) && p.Y < float64(bounds.Max.Y)) {
		return
	}
	pad, gap, height, backing := r.px(3), r.px(16), r.px(14), Fade(r.colors.panel, 0.7)
	if l.boxed {
		pad, gap, height, backing = r.px(7), r.px(34), r.px(20), r.colors.panel
	}
	box, free := r.room(image.Pt(int(p.X), int(p.Y)), image.Pt(r.set(l.Text)+2*pad, height), gap)
	if !free && !l.boxed {
		return
	}
	box = box.Sub(image.Pt(max(box.Max.X-bounds.Max.X, 0)+min(box.Min.X, 0), min(box.Min.Y, 0)))
	ink := cmp.Or(l.Text.Color, r.colors.Text)
	end := raster.Vertex{X: min(max(p.X, float64(box.Min.X)), float64(box.Max.X)), Y: min(max(p.Y, float64(box.Min.Y)), float64(box.Max.Y)), Light: 0.8}
	p.Light = 0.45
	r.canvas.Rule(p, end, r.scale, ink)
	r.canvas.Panel(box, 4*r.scale, backing)
	r.write(box, pad, ink)
}

// room returns the nearest free box of a size at least gap from a point, or else
// the first that it tried. It looks away from the picture's middle first.
func (r *overlay) room(at, size image.Point, gap int) (first image.Rectangle, free bool) {
	const rings = 5
	bounds, outward := r.canvas.Bounds(), 1
	if 2*at.X < bounds.Dx() {
		outward = -1
	}
	for ring := range rings {
		reach := float64(gap + ring*r.px(16))
		for _, side := range [2]int{outward, -outward} {
			for _, rise := range [...]float64{-0.4, 0.4, 0, -0.85, 0.85} { // sines
				corner := at.Add(image.Pt(side*int(reach*math.Sqrt(1-rise*rise))+min(side, 0)*size.X, int(reach*rise)-size.Y/2))
				box := image.Rectangle{Min: corner, Max: corner.Add(size)}
				if box.In(bounds) && !slices.ContainsFunc(r.taken, box.Overlaps) {
					return box, true
				}
				first = cmp.Or(first, box)
			}
		}
	}
	return first, false
}
