// Package space finds a file's unit of length and vertical axis from the size
// and posture of the body in it.
package space

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/format/internal/label"
	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/series"
)

const (
	sampledFrames = 41
	bodyMarkers   = 6   // fewer may be a lone cluster, which has no size or posture to go by
	smallestBody  = 400 // mm across: a toddler from the pelvis down
)

// Body is the typical shape of the marker cloud, in the file's unit and axes.
type Body struct {
	markers   int
	size      float64    // the bounding box's diagonal
	low, high [3]float64 // its corners
	spread    [3]float64 // without the outermost tenth, which may be stray
	travel    [3]float64 // how far the lowest marker's coordinate wanders
	rise      r3.Vec     // from the feet to the trunk, or a gap
}

// Measure takes medians over frames spread through the trial.
func Measure(markers []trial.Marker, frames int) Body {
	levels := list.Map(markers, func(m trial.Marker) int { return label.Level(m.Label) })
	var shapes []Body
	fullest := 0
	for k := range min(frames, sampledFrames) {
		s := measureFrame(markers, levels, k*frames/min(frames, sampledFrames))
		shapes, fullest = append(shapes, s), max(fullest, s.markers)
	}
	shapes = slices.DeleteFunc(shapes, func(s Body) bool { return s.markers == 0 || 4*s.markers < 3*fullest })
	over := func(q float64, value func(Body) float64) float64 {
		return series.QuantileOf(len(shapes), q, func(i int) float64 { return value(shapes[i]) })
	}
	b := Body{markers: fullest, size: over(0.5, func(s Body) float64 { return s.size })}
	var rise [3]float64
	for a := range 3 {
		low := func(s Body) float64 { return s.low[a] }
		b.low[a], b.travel[a] = over(0.5, low), over(0.9, low)-over(0.1, low)
		b.high[a] = over(0.5, func(s Body) float64 { return s.high[a] })
		b.spread[a] = over(0.5, func(s Body) float64 { return s.spread[a] })
		rise[a] = over(0.5, func(s Body) float64 { return components(s.rise)[a] })
	}
	b.rise = r3.Vec{X: rise[0], Y: rise[1], Z: rise[2]}
	return b
}

func measureFrame(markers []trial.Marker, levels []int, frame int) Body {
	n := len(markers)
	along := [3][]float64{make([]float64, 0, n), make([]float64, 0, n), make([]float64, 0, n)}
	var byLevel [3][]r3.Vec
	for i, m := range markers {
		p := m.Pos[frame]
		if geom.IsGap(p) || p == (r3.Vec{}) {
			continue
		}
		for a, v := range components(p) {
			along[a] = append(along[a], v)
		}
		if levels[i] != 0 {
			byLevel[levels[i]+1] = append(byLevel[levels[i]+1], p)
		}
	}
	b := Body{markers: len(along[0]), rise: r3.Sub(geom.Mean(byLevel[2]), geom.Mean(byLevel[0]))}
	for a, values := range along {
		b.low[a], b.high[a] = series.Select(values, 0), series.Select(values, 1)
		b.spread[a] = series.Select(values, 0.9) - series.Select(values, 0.1)
		b.size = math.Hypot(b.size, b.high[a]-b.low[a])
	}
	return b
}

func components(v r3.Vec) [3]float64 { return [3]float64{v.X, v.Y, v.Z} }

// Length returns the size in mm of a unit as files spell it, or 0.
func Length(unit string) float64 {
	unit = strings.ToLower(strings.Trim(unit, " ()[]."))
	switch {
	case unit == "mm", strings.HasPrefix(unit, "mill"):
		return 1
	case unit == "cm", strings.HasPrefix(unit, "cent"):
		return 10
	case unit == "dm":
		return 100
	case unit == "m", strings.HasPrefix(unit, "met"):
		return 1000
	case unit == "in", strings.HasPrefix(unit, "inch"):
		return 25.4
	case unit == "ft", unit == "feet":
		return 304.8
	}
	return 0
}

// Unit returns the unit of length, given the stated one if any. A stated unit
// stands unless it makes a body smaller than 5 mm or larger than 100 m.
func (b Body) Unit(stated trial.Unit) (unit trial.Unit, basis trial.Basis, warning string) {
	unit, basis = b.unitBySize()
	mm := b.size * stated.Millimetres()
	switch {
	case b.markers == 0 && stated == "":
		return unit, basis, ""
	case stated == "":
		if basis == trial.Inferred && unit == trial.Millimetres {
			return unit, basis, ""
		}
		return unit, basis, fmt.Sprintf("The file states no unit of length; %s is %s.", unit, basis)
	case basis == trial.Inferred && unit != stated && (mm < 5 || mm > 100_000):
		return unit, basis, fmt.Sprintf("The file states %s, which would make the body %.3g %[1]s across; %[3]s is used.", stated, b.size, unit)
	}
	return stated, trial.FromFile, ""
}

// unitBySize takes a marked body to be 0.4 to 4 m across.
func (b Body) unitBySize() (trial.Unit, trial.Basis) {
	if b.markers >= bodyMarkers || !geom.IsGap(b.rise) {
		for _, unit := range []trial.Unit{trial.Millimetres, trial.Centimetres, trial.Metres} {
			mm := b.size * unit.Millimetres()
			if mm >= smallestBody && mm < 4000 && (unit != trial.Centimetres || b.standsInCentimetres()) {
				return unit, trial.Inferred
			}
		}
	}
	if b.size > 0 && (b.size < 2 || b.size < 10 && b.markers >= bodyMarkers) {
		return trial.Metres, trial.Assumed
	}
	if b.markers >= bodyMarkers && b.size >= 4000 {
		return trial.Millimetres, trial.Inferred
	}
	return trial.Millimetres, trial.Assumed
}

// standsInCentimetres asks for telling labels too, since a cluster or a foot
// in millimetres has the same numbers as a body in centimetres.
func (b Body) standsInCentimetres() bool {
	return b.upright(10) != "" && geom.Norm(b.rise) < 200
}

var axes = [3]trial.Axis{trial.XUp, trial.YUp, trial.ZUp}

// Up returns the vertical axis. Programs often write a stated axis from habit,
// so a body that stands on the floor along another one overrules it.
func (b Body) Up(unit trial.Unit, stated, usual trial.Axis) (up trial.Axis, basis trial.Basis, warning string) {
	mm := unit.Millimetres()
	seen := b.upright(mm)
	switch {
	case stated != "" && seen != "" && seen != stated && b.onFloor(seen, mm) && b.clearly(seen, stated) && !b.lying(stated, mm):
		return seen, trial.Inferred, fmt.Sprintf("The file states %s as up, but the body stands along %s, which is used.", stated, seen)
	case stated != "":
		return stated, trial.FromFile, ""
	case seen != "":
		return seen, trial.Inferred, ""
	}
	up = cmp.Or(usual, trial.ZUp)
	if b.markers >= bodyMarkers && b.size*mm >= smallestBody {
		warning = fmt.Sprintf("Neither the file nor the body's posture shows the vertical axis; %s is assumed, so pelvis angles and gait events may be wrong.", up)
	}
	return up, trial.Assumed, warning
}

// upright returns the axis along which the body stands, or nothing.
func (b Body) upright(mm float64) trial.Axis {
	if height := geom.Norm(b.rise); height*mm > 250 {
		for a, v := range components(b.rise) {
			if v > 0.8*height {
				return axes[a]
			} else if v < -0.8*height {
				return "-" + axes[a]
			}
		}
	}
	if b.markers < bodyMarkers {
		return ""
	}
	// Without telling labels: a body is tall, and its lowest point stays level.
	var standing, tall []trial.Axis
	for a, axis := range axes {
		others := max(b.spread[(a+1)%3], b.spread[(a+2)%3])
		level := b.travel[a]*mm < 250 || b.travel[a]*mm < 700 && b.spread[a] > 3*others // or it steps down
		if b.spread[a]*mm < 350 || !level {
			continue
		}
		if b.spread[a] > 0.8*others && b.onFloor(axis, mm) {
			standing = append(standing, axis)
		}
		if b.spread[a] > 1.5*others && b.high[a] > 0 && b.spread[a]*mm > 600 {
			tall = append(tall, axis)
		}
	}
	if len(standing) == 1 {
		return standing[0]
	}
	if len(tall) == 1 {
		return tall[0]
	}
	return ""
}

func index(up trial.Axis) int { return slices.Index(axes[:], up[len(up)-1:]) }

// clearly reports whether the labels or the body's length speak for one axis
// over another.
func (b Body) clearly(up, other trial.Axis) bool {
	return !geom.IsGap(b.rise) || b.spread[index(up)] > 1.3*b.spread[index(other)]
}

// bounds returns the lowest and highest marker's height in mm if up were up.
func (b Body) bounds(up trial.Axis, mm float64) (low, high float64) {
	a := index(up)
	if up[0] == '-' {
		return -b.high[a] * mm, -b.low[a] * mm
	}
	return b.low[a] * mm, b.high[a] * mm
}

// onFloor allows for a raised treadmill and an origin a little above the floor.
func (b Body) onFloor(up trial.Axis, mm float64) bool {
	low, _ := b.bounds(up, mm)
	return low > -100 && low < 350
}

// lying reports whether the body could be lying on a mat or a couch.
func (b Body) lying(up trial.Axis, mm float64) bool {
	low, high := b.bounds(up, mm)
	return low > -20 && high < 1300 && slices.Max(b.travel[:])*mm < 250
}
