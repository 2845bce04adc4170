package viewer

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/viewer/internal/raster"
)

// shade is a shadow made ready for drawing.
type shade struct {
	shadow      raster.Shadow
	plane       geom.Pose
	top, bottom float64 // the rows that it may touch
}

// background fills the picture with the sky, the floor and the shadows. The
// camera does not roll, so a row has one colour and meets the floor along a
// straight line. Each row is finished while it is still in the cache.
func (r *painter) background(s *Scene, c *Camera, height int) {
	p, l := r.colors, &r.projection
	reach := r.layGrid(s.Floor, c)
	r.shades = r.shades[:0]
	for i := range s.shadows {
		r.layShadow(&s.shadows[i], s.Floor.z)
	}
	for y := range height {
		ray := l.ray(0, float64(y)+0.5)
		if rise := ray.Z + 0.1; rise > 0 {
			r.canvas.FillRow(y, blend(p.horizon, p.sky, smooth(rise/0.4)))
		} else {
			r.canvas.FillRow(y, blend(p.horizon, p.ground, smooth(-rise/0.4)))
		}
		depth := (s.Floor.z - l.eye.T.Z) / ray.Z
		if s.Floor.Hidden || !(depth > l.near) {
			continue
		}
		left, step := geom.Along(l.eye.T, depth, ray), r3.Scale(depth/l.focal, l.eye.R.X)
		r.canvas.GridRow(y, raster.Row{
			U: (left.X - c.Target.X) / reach, V: (left.Y - c.Target.Y) / reach, DU: step.X / reach, DV: step.Y / reach,
		}, r.rules, max(1, 0.75*r.scale), p.grid)
		for i := range r.shades {
			if sh := &r.shades[i]; sh.top <= float64(y+1) && float64(y) <= sh.bottom {
				at, by := sh.plane.Local(left), sh.plane.R.ApplyT(step)
				r.canvas.ShadowRow(y, raster.Row{U: at.X, V: at.Y, DU: by.X, DV: by.Y}, &sh.shadow)
			}
		}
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

// layGrid projects the floor's lines within a disc under the target, and
// returns the disc's radius. Every fourth line is stronger.
func (r *painter) layGrid(f Floor, c *Camera) (reach float64) {
	const majorEvery, mostLines = 4, 24
	r.rules = r.rules[:0]
	spacing := 250.0 // mm between lines
	reach = max(4*c.Radius, 5*spacing)
	if !finite(c.Target) || !(reach < 1e7) {
		return reach
	}
	for reach > mostLines*spacing {
		spacing *= majorEvery
	}
	// Lines that the eye grazes crowd together, so they are drawn fainter.
	grazing := 0.5 + 0.5*smooth(math.Abs(r.projection.eye.T.Z-f.z)/(1.2*c.Radius))
	for _, axes := range [2][2]r3.Vec{{{X: 1}, {Y: 1}}, {{Y: 1}, {X: 1}}} {
		along, across := r.projection.eye.R.ApplyT(axes[0]), axes[1]
		middle := r3.Dot(c.Target, across)
		for k := math.Ceil((middle - reach) / spacing); k*spacing < middle+reach; k++ {
			// The plane through the line and the eye cuts the picture in the line's image.
			n := r3.Cross(r.projection.view(geom.Along(r3.Vec{Z: f.z}, k*spacing, across)), along)
			n = r3.Scale(1/math.Hypot(n.X, n.Y), n)
			rule := raster.GridLine{A: n.X, B: n.Y, C: n.Z*r.projection.focal - n.X*r.projection.cx - n.Y*r.projection.cy, Strength: grazing}
			if math.Mod(k, majorEvery) != 0 {
				rule.Strength *= 0.45
			}
			r.rules = append(r.rules, rule)
		}
	}
	return reach
}

// layShadow spreads a rod's shadow as light from the whole sky would.
func (r *painter) layShadow(s *shadowRod, floor float64) {
	if !finite(s.a) || !finite(s.b) || !(s.radius > 0) || r.projection.eye.T.Z <= floor {
		return
	}
	dx, dy := s.b.X-s.a.X, s.b.Y-s.a.Y
	sh := shade{
		shadow: raster.Shadow{Length: math.Hypot(dx, dy), Color: r.colors.shadow},
		plane:  geom.Pose{R: geom.Rz(math.Atan2(dy, dx)), T: s.a},
		top:    math.Inf(1), bottom: math.Inf(-1),
	}
	onward := r3.Vec{X: r.projection.eye.R.X.Y, Y: -r.projection.eye.R.X.X}
	for i, end := range [2]r3.Vec{s.a, s.b} {
		radius := 2*s.radius + 0.2*max(end.Z-floor-s.radius, 0)
		sh.shadow.Radius[i], sh.shadow.Strength[i] = radius, math.Pow(2*s.radius/radius, 1.6)
		for _, reach := range [2]float64{-radius, radius} {
			v := r.projection.view(geom.Along(r3.Vec{X: end.X, Y: end.Y, Z: floor}, reach, onward))
			v.Z = max(v.Z, r.projection.near)
			y := r.projection.project(v).Y
			sh.top, sh.bottom = min(sh.top, y), max(sh.bottom, y)
		}
	}
	r.shades = append(r.shades, sh)
}
