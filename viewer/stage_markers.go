package viewer

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// visible reports whether a point's layer is on. A computed point that a
// segment leans on counts as one of its raw markers.
func (s *Stage) visible(p *point) bool {
	if p.virtual && p.segment < 0 {
		return s.shows(VirtualMarkers)
	}
	return s.shows(RawMarkers)
}

func (s *Stage) addMarkers() {
	for i := range s.points {
		p := &s.points[i]
		pos := at(p.pos, s.frame)
		if !s.visible(p) || !finite(pos) {
			continue
		}
		ball := Sphere{Centre: pos, Radius: s.markerRadius, Color: s.colors.Side(p.side), Through: true, ID: ID(i + 1)}
		if p.virtual {
			ball.Style = Diamond
		}
		if p.segment < 0 && len(s.segments) > 0 {
			ball.Radius *= 0.75
		}
		s.scene.Spheres = append(s.scene.Spheres, ball)
		if p.faulty {
			s.ring(pos, 2.1, s.colors.Fault)
			s.ring(pos, 2.6, s.colors.Fault)
		}
		if slices.ContainsFunc(p.repaired, func(span trial.Span) bool { return span.Contains(s.frame) }) {
			s.ring(pos, 2.1, s.colors.repaired)
		}
		if p.faulty && !s.named(p.label) {
			s.scene.Labels = append(s.scene.Labels, Label{At: pos, Text: Text{Words: p.label, Color: s.ink(s.colors.Fault)}, boxed: true})
		} else if s.shows(Labels) && !s.named(p.label) {
			s.scene.Labels = append(s.scene.Labels, Label{At: pos, Text: Text{Words: p.label}})
		}
		if s.shows(Trails) && !p.virtual && (p.segment >= 0 || len(s.segments) == 0) {
			s.addTrail(p.pos, Fade(ball.Color, 0.7), 1.2)
		}
	}
}

// named reports whether the selection already names a point.
func (s *Stage) named(label string) bool {
	return label == s.display.Selection.Marker || slices.Contains(s.display.Marked, label)
}

// ring circles a place; size is in marker radii.
func (s *Stage) ring(centre r3.Vec, size float64, c color.NRGBA) {
	s.scene.Spheres = append(s.scene.Spheres, Sphere{Centre: centre, Radius: size * s.markerRadius, Color: c, Style: Ring, Through: true})
}

// addTrail draws the last half second of a trajectory, fading into the past.
// It never bridges a gap.
func (s *Stage) addTrail(track []r3.Vec, c color.NRGBA, width float64) {
	const mostPieces = 20
	length := 5 * s.path.every
	step := (length + mostPieces - 1) / mostPieces
	// Corners stay on the same frames, or the trail would wriggle.
	for to := s.frame; to > max(s.frame-length, 0); {
		from := (to - 1) / step * step
		if !slices.ContainsFunc(track[from:to+1], geom.IsGap) {
			age := float64(s.frame-to) / float64(length)
			s.scene.Lines = append(s.scene.Lines, Line{A: track[from], B: track[to], Width: width, Color: Fade(c, 1-age)})
		}
		to = from
	}
}

func (s *Stage) addSticks() {
	if !s.shows(Sticks) {
		return
	}
	add := func(sticks []stick, opacity float64) {
		for _, k := range sticks {
			s.scene.Lines = append(s.scene.Lines, Line{A: at(k[0], s.frame), B: at(k[1], s.frame), Width: 2, Color: Fade(s.colors.Centre, opacity)})
		}
	}
	if len(s.segments) == 0 || s.segments[0].Part == model.Free || s.chosen.solution == nil || !s.shows(Bones) {
		add(s.upper, 0.5)
		add(s.legs, 0.5)
	} else {
		add(s.upper, 0.3)
	}
}

// addSolid draws a segment's solidified markers, their triangle and the lines to the raw ones.
func (s *Stage) addSolid(index int) {
	seg := &s.segments[index]
	solid := seg.deformation.Solid
	if solid == nil {
		return
	}
	place := func(k int) r3.Vec { return at(solid.Positions[k], s.frame) }
	for k, p := range seg.Points {
		raw := at(p.Pos, s.frame)
		if s.shows(SolidMarkers) {
			mark := Sphere{Centre: place(k), Radius: 0.8 * s.markerRadius, Color: s.colors.Solid, Through: true, ID: ID(seg.points[k] + 1)}
			if s.shows(RawMarkers) { // a ball would hide inside the raw one
				mark.Style, mark.Radius = Ring, 1.45*s.markerRadius
			} else if p.Computed {
				mark.Style = Diamond
			}
			s.scene.Spheres = append(s.scene.Spheres, mark)
		}
		if s.shows(Deformation) {
			c, tip := s.colors.Text, geom.Lerp(place(k), raw, s.display.Exaggeration)
			if geom.Distance(place(k), raw) > s.threshold {
				c = s.flagged(seg, c)
			}
			s.scene.Lines = append(s.scene.Lines, Line{A: place(k), B: tip, Width: 2, Color: c, Through: true})
		}
	}
	if !s.shows(SolidTriangles) {
		return
	}
	c, v := s.flagged(seg, s.colors.Solid), solid.Markers
	for k := 2; k < len(v); k++ {
		s.scene.Triangles = append(s.scene.Triangles, Triangle{
			A: place(v[0]), B: place(v[1]), C: place(v[k]), Color: Fade(c, 0.2), Edge: Fade(c, 0.9), ID: segmentID(index),
		})
		for j := 2; j < k; j++ {
			s.scene.Lines = append(s.scene.Lines, Line{A: place(v[j]), B: place(v[k]), Width: 1.3, Color: Fade(c, 0.9)})
		}
	}
}

func segmentID(index int) ID { return ID(-1 - index) }

// addSelection rings and names the selection, with its distance from the solid.
func (s *Stage) addSelection() {
	callout := func(pos r3.Vec, words string, residual float64) {
		s.scene.Labels = append(s.scene.Labels, Label{At: pos, Text: Text{Words: words, Value: residual, Unit: "mm"}, boxed: true})
	}
	for _, label := range s.display.Marked {
		if i := s.find(label); i >= 0 {
			s.ring(at(s.points[i].pos, s.frame), 1.9, s.colors.selected)
			callout(at(s.points[i].pos, s.frame), s.points[i].label, math.NaN())
		}
	}
	pointIndex, index := s.selected(s.display.Selection)
	switch {
	case pointIndex >= 0:
		p := &s.points[pointIndex]
		s.ring(at(p.pos, s.frame), 1.9, s.colors.selected)
		s.addTrail(p.pos, s.colors.selected, 1.6)
		if p.pinned != "" { // its distance is next to nothing, however it moves
			callout(at(p.pos, s.frame), p.pinned, math.NaN())
		} else {
			callout(at(p.pos, s.frame), p.label, valueAt(p.distance, s.frame))
		}
	case index >= 0:
		seg := &s.segments[index]
		var sum r3.Vec
		seen := 0.0
		for _, p := range seg.Points {
			if pos := at(p.Pos, s.frame); finite(pos) {
				s.ring(pos, 1.9, s.colors.selected)
				sum, seen = r3.Add(sum, pos), seen+1
			}
		}
		callout(r3.Scale(1/seen, sum), seg.title, valueAt(seg.deformation.Worst, s.frame))
	}
	if index >= 0 && s.shows(ScrewAxis) {
		s.addScrew(&s.segments[index])
	}
}
