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
	if p.segment < 0 && s.display.Mode == SideBySide && len(s.segments) > 0 { // it has no solidified twin
		return false
	}
	if p.virtual && p.segment < 0 {
		return s.shows(VirtualMarkers)
	}
	return s.shows(RawMarkers)
}

// placeMarkers moves each raw marker away from its solid place by the exaggeration.
func (s *Stage) placeMarkers() {
	for i := range s.points {
		p := &s.points[i]
		p.shown = at(p.pos, s.frame)
		if s.display.Exaggeration > 1 && !math.IsNaN(valueAt(p.distance, s.frame)) {
			p.shown = geom.Lerp(s.segments[p.segment].deformation.Place(p.index, s.frame), p.shown, s.display.Exaggeration)
		}
	}
}

// rawMarker returns a point's ball, coloured by its side or, where the skin is
// the subject, by its distance from the solid.
func (s *Stage) rawMarker(index int) Sphere {
	p := &s.points[index]
	ball := Sphere{Centre: p.shown, Radius: s.markerRadius, Color: s.colors.Side(p.side), Through: true, ID: ID(index + 1)}
	if p.virtual {
		ball.Style = Diamond
	}
	switch {
	case len(s.segments) == 0:
	case s.display.Mode == BonesMode && p.segment < 0:
		ball.Radius *= 0.75
	case p.segment < 0:
		ball.Radius, ball.Color = 0.5*ball.Radius, Fade(s.colors.Muted, 0.5)
	case s.display.Mode != BonesMode:
		ball.Radius, ball.Color = 1.2*ball.Radius, s.distanceColor(p)
	}
	return ball
}

func (s *Stage) distanceColor(p *point) color.NRGBA {
	return s.colors.distance(valueAt(p.distance, s.frame) / s.scaleTo)
}

func (s *Stage) addMarkers() {
	for i := range s.points {
		p := &s.points[i]
		pos := p.shown
		if !s.visible(p) || !finite(pos) {
			continue
		}
		s.scene.Spheres = append(s.scene.Spheres, s.rawMarker(i))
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
			s.addTrail(p.pos, Fade(s.colors.Side(p.side), 0.7), 1.2)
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

func segmentID(index int) ID { return ID(-1 - index) }

// addSelection rings and names the selection, with its distance from the solid.
// Without one, a view of the skin names the marker that strays most.
func (s *Stage) addSelection() {
	callout := func(pos r3.Vec, words string, residual float64) {
		s.scene.Labels = append(s.scene.Labels, Label{At: pos, Text: Text{Words: words, Value: residual, Unit: "mm"}, boxed: true})
	}
	for _, label := range s.display.Marked {
		if i := s.find(label); i >= 0 {
			s.ring(s.points[i].shown, 1.9, s.colors.selected)
			callout(s.points[i].shown, s.points[i].label, math.NaN())
		}
	}
	pointIndex, index := s.selected(s.display.Selection)
	switch {
	case pointIndex >= 0:
		p := &s.points[pointIndex]
		s.ring(p.shown, 1.9, s.colors.selected)
		if s.display.Exaggeration == 1 { // the true path would not lead to the marker
			s.addTrail(p.pos, s.colors.selected, 1.6)
		}
		callout(p.shown, p.label, valueAt(p.distance, s.frame))
	case index >= 0:
		seg := &s.segments[index]
		var sum r3.Vec
		seen := 0.0
		for _, p := range seg.points {
			if pos := s.points[p].shown; finite(pos) {
				s.ring(pos, 1.9, s.colors.selected)
				sum, seen = r3.Add(sum, pos), seen+1
			}
		}
		callout(r3.Scale(1/seen, sum), seg.title, valueAt(seg.deformation.Worst, s.frame))
	case s.display.Mode != BonesMode && s.restless >= 0 && s.shows(Legend) && s.shows(RawMarkers) && !s.shows(Labels):
		if p := &s.points[s.restless]; !p.faulty {
			callout(p.shown, p.label, valueAt(p.distance, s.frame))
		}
	}
	if index >= 0 && s.shows(ScrewAxis) {
		s.addScrew(&s.segments[index])
	}
}
