package viewer

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/viewer/internal/raster"
)

// backdrop fills the picture. The camera does not roll, so each row has one colour.
func (r *Renderer) backdrop(f Floor, height int) {
	p := r.colors
	for y := range height {
		c := blend(p.Sky, p.Horizon, float64(y)/float64(height))
		if !f.Hidden {
			if dip := -r.lens.ray(r.lens.cx, float64(y)).Z; dip > 0.1 {
				c = blend(p.Horizon, p.Ground, smooth((dip-0.1)/0.4))
			} else {
				c = blend(p.Horizon, p.Sky, smooth((0.1-dip)/0.4))
			}
		}
		r.canvas.FillRow(y, c)
	}
}

// smooth eases from 0 to 1 as t does, and is flat outside.
func smooth(t float64) float64 {
	if !(t > 0) {
		return 0
	}
	t = min(t, 1)
	return t * t * (3 - 2*t)
}

// grid draws the floor's lines within a disc under the target. Every fourth is stronger.
func (r *Renderer) grid(f Floor, c *Camera) {
	const majorEvery, pieces, mostLines = 4, 10, 24
	spacing := f.Spacing
	if !(spacing >= 1e-3) {
		spacing = 250
	}
	reach := max(4.5*c.Radius, 5*spacing)
	if !finite(c.Target) || !(reach < 1e7) {
		return
	}
	for reach > mostLines*spacing {
		spacing *= majorEvery
	}
	// Lines that the eye grazes crowd together, so they are drawn fainter.
	grazing := 0.45 + 0.55*smooth(math.Abs(r.lens.eye.T.Z-f.Z)/(1.2*c.Radius))
	for _, axes := range [2][2]r3.Vec{{{X: 1}, {Y: 1}}, {{Y: 1}, {X: 1}}} {
		along, across := axes[0], axes[1]
		middle := r3.Dot(c.Target, across)
		for k := math.Ceil((middle - reach) / spacing); k*spacing < middle+reach; k++ {
			offset, strength := k*spacing-middle, grazing
			if math.Mod(k, majorEvery) != 0 {
				strength *= 0.45
			}
			centre := geom.Along(r3.Vec{X: c.Target.X, Y: c.Target.Y, Z: f.Z}, offset, across)
			half := math.Sqrt(reach*reach - offset*offset)
			last, lastFade := r.lens.view(geom.Along(centre, -half, along)), 0.0
			for i := 1; i <= pieces; i++ {
				t := half * (2*float64(i)/pieces - 1)
				next, fade := r.lens.view(geom.Along(centre, t, along)), strength*smooth(1.25*(1-math.Sqrt(t*t+offset*offset)/reach))
				if a, b, ok := r.lens.segment(last, next, lastFade, fade); ok {
					r.canvas.Rule(a, b, max(1, 0.75*r.scale), r.colors.Grid)
				}
				last, lastFade = next, fade
			}
		}
	}
}

// shadow darkens the floor under a rod, as light from the whole sky would.
func (r *Renderer) shadow(s *Shadow, floor float64, height int) {
	eye := r.lens.eye.T
	if !finite(s.A) || !finite(s.B) || !(s.Radius > 0) || eye.Z <= floor {
		return
	}
	blot := raster.Blot{Length: math.Hypot(s.B.X-s.A.X, s.B.Y-s.A.Y), Color: r.colors.Shadow}
	top, bottom := math.Inf(1), math.Inf(-1)
	onward := r3.Vec{X: r.lens.eye.R.X.Y, Y: -r.lens.eye.R.X.X}
	for i, end := range [2]r3.Vec{s.A, s.B} {
		radius := 2*s.Radius + 0.22*max(end.Z-floor-s.Radius, 0)
		blot.Radius[i], blot.Strength[i] = radius, math.Pow(2*s.Radius/radius, 1.6)
		for _, reach := range [2]float64{-radius, radius} {
			v := r.lens.view(geom.Along(r3.Vec{X: end.X, Y: end.Y, Z: floor}, reach, onward))
			v.Z = max(v.Z, r.lens.near)
			y := r.lens.project(v).Y
			top, bottom = min(top, y), max(bottom, y)
		}
	}
	if !(top < float64(height) && bottom > 0) {
		return
	}
	plane := geom.Pose{R: geom.Rz(math.Atan2(s.B.Y-s.A.Y, s.B.X-s.A.X)), T: s.A}
	for y := int(max(top, 0)); y < int(min(bottom+1, float64(height))); y++ {
		ray := r.lens.ray(0, float64(y)+0.5)
		if depth := (floor - eye.Z) / ray.Z; depth > r.lens.near {
			at := plane.Local(geom.Along(eye, depth, ray))
			step := plane.R.ApplyT(r3.Scale(depth/r.lens.focal, r.lens.eye.R.X))
			r.canvas.BlotRow(y, at.X, at.Y, step.X, step.Y, &blot)
		}
	}
}
