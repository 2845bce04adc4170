package analysis

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/curve"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

var metresPerSecond = curve.Unit{Symbol: "m/s", Size: 1000}

// MarkerCurves returns a marker's X, Y and Z along the file's own axes, and its
// speed, after repairs and filter. A joint centre that a segment leans on counts
// as a marker. The curves take the side of its segment, or else the left.
func (r *Result) MarkerCurves(label string) (curve.Set, error) {
	m, err := r.markerPath(label)
	if err != nil {
		return nil, err
	}
	var set curve.Set
	toFile := r.Trial.Space.ToFile()
	for i, axis := range []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
		q := &curve.Quantity{Name: m.label + "_" + "xyz"[i:i+1], Title: m.label + " " + "XYZ"[i:i+1], Unit: curve.Millimetres, LeastSpan: 10}
		set = append(set, m.curve(q, func(f int) float64 { return r3.Dot(toFile.Apply(m.pos[f]), axis) }))
	}
	speed := &curve.Quantity{Name: m.label + "_speed", Title: m.label + " speed", Unit: metresPerSecond, LeastSpan: 0.1}
	return append(set, m.curve(speed, func(f int) float64 {
		if f == 0 || f == len(m.pos)-1 || geom.IsGap(m.pos[f]) {
			return math.NaN()
		}
		return geom.Distance(m.pos[f+1], m.pos[f-1]) * r.Trial.Rate / 2 // a central difference
	})), nil
}

// MarkerDistance returns the distance between two markers, on the side of the first.
func (r *Result) MarkerDistance(from, to string) (curve.Curve, error) {
	a, errFrom := r.markerPath(from)
	b, errTo := r.markerPath(to)
	if err := cmp.Or(errFrom, errTo); err != nil {
		return curve.Curve{}, err
	}
	a.segments = slices.Compact(append(a.segments, b.segments...))
	q := &curve.Quantity{Name: a.label + "_to_" + b.label, Title: a.label + " to " + b.label, Unit: curve.Millimetres, LeastSpan: 10}
	return a.curve(q, func(f int) float64 { return geom.Distance(a.pos[f], b.pos[f]) }), nil
}

type markerPath struct {
	label    string
	pos      []r3.Vec
	side     trial.Side
	segments []string
}

func (r *Result) markerPath(label string) (markerPath, error) {
	path := markerPath{label: label}
	if m := r.Trial.Marker(label); m != nil {
		path.label, path.pos = m.Label, m.Pos
	}
	var segments []*model.Segment
	if r.Rig != nil {
		segments = r.Rig.Segments
	}
	for _, s := range segments {
		if i := slices.IndexFunc(s.Points, func(p model.Point) bool { return p.Label == path.label }); i >= 0 {
			path.pos, path.segments = s.Points[i].Pos, append(path.segments, s.Name)
			path.side = cmp.Or(path.side, s.Side, s.Points[i].Side)
		}
	}
	if path.pos == nil {
		return path, fmt.Errorf("%s has no marker called %q", r.Trial.Name, label)
	}
	path.side = cmp.Or(path.side, trial.Left)
	return path, nil
}

func (m markerPath) curve(q *curve.Quantity, at func(frame int) float64) curve.Curve {
	c := curve.Curve{Quantity: q, Side: m.side, Segments: m.segments, Values: make([]float64, len(m.pos))}
	for f := range c.Values {
		c.Values[f] = at(f)
	}
	return c
}
