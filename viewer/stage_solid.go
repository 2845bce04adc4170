package viewer

import (
	"image/color"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// addSolid draws a segment's solid, its markers and the lines to the raw ones.
func (s *Stage) addSolid(index int) {
	seg := &s.segments[index]
	if seg.deformation.Solid == nil {
		return
	}
	pose := poseAt(seg.deformation.Poses, s.frame)
	for k, i := range seg.points {
		place := pose.Apply(seg.deformation.Solid.Shape[k])
		if s.shows(SolidMarkers) {
			s.scene.Spheres = append(s.scene.Spheres, s.solidMarker(i, place))
		}
		if s.shows(Deformation) {
			s.addOffset(seg, &s.points[i], place)
		}
	}
	switch {
	case !s.shows(SolidTriangles):
	case s.display.Mode == BonesMode:
		s.addTriangles(index, pose, s.flagged(seg, s.colors.Solid))
	default:
		s.addPlate(index, pose, 0.3)
	}
}

func (s *Stage) solidMarker(index int, place r3.Vec) Sphere {
	mark := Sphere{Centre: place, Radius: 0.8 * s.markerRadius, Color: s.colors.Solid, Through: true, ID: ID(index + 1)}
	switch {
	case s.display.Mode == BonesMode && s.shows(RawMarkers): // a ball would hide inside the raw one
		mark.Style, mark.Radius = Ring, 1.45*s.markerRadius
	case s.shows(RawMarkers):
		mark.Radius = 0.55 * s.markerRadius
	case s.points[index].virtual:
		mark.Style = Diamond
	}
	return mark
}

// addOffset joins a raw marker to its solid place.
func (s *Stage) addOffset(seg *segment, p *point, place r3.Vec) {
	c := s.colors.Text
	if s.display.Mode != BonesMode {
		c = s.distanceColor(p)
	} else if valueAt(p.distance, s.frame) > s.threshold {
		c = s.flagged(seg, c)
	}
	s.scene.Lines = append(s.scene.Lines, Line{A: place, B: p.shown, Width: 2, Color: c, Through: true})
}

// addTriangles draws the vertices that Chèze's rule chose.
func (s *Stage) addTriangles(index int, pose geom.Pose, c color.NRGBA) {
	solid := s.segments[index].deformation.Solid
	vertex := func(k int) r3.Vec { return pose.Apply(solid.Shape[solid.Markers[k]]) }
	for k := 2; k < len(solid.Markers); k++ {
		s.scene.Triangles = append(s.scene.Triangles, Triangle{
			A: vertex(0), B: vertex(1), C: vertex(k), Color: Fade(c, 0.2), Edge: Fade(c, 0.9), ID: segmentID(index),
		})
		for j := 2; j < k; j++ {
			s.scene.Lines = append(s.scene.Lines, Line{A: vertex(j), B: vertex(k), Width: 1.3, Color: Fade(c, 0.9)})
		}
	}
}

// addPlate draws the whole solid as one sheet.
func (s *Stage) addPlate(index int, pose geom.Pose, opacity float64) {
	seg := &s.segments[index]
	place := func(k int) r3.Vec { return pose.Apply(seg.deformation.Solid.Shape[k]) }
	for _, f := range seg.plate.faces {
		s.scene.Triangles = append(s.scene.Triangles, Triangle{
			A: place(f[0]), B: place(f[1]), C: place(f[2]), Color: Fade(s.colors.Solid, opacity), ID: segmentID(index),
		})
	}
	for _, e := range seg.plate.rim {
		s.scene.Lines = append(s.scene.Lines, Line{A: place(e[0]), B: place(e[1]), Width: 1.3, Color: Fade(s.colors.Solid, 3*opacity)})
	}
}

// addOutline joins a segment's raw markers round the rim of its plate.
func (s *Stage) addOutline(seg *segment) {
	if s.display.Mode == BonesMode || !s.shows(RawMarkers) {
		return
	}
	c := s.flagged(seg, Fade(s.colors.Text, 0.85))
	for _, e := range seg.plate.rim {
		s.scene.Lines = append(s.scene.Lines, Line{A: s.points[seg.points[e[0]]].shown, B: s.points[seg.points[e[1]]].shown, Width: 1.7, Color: c})
	}
}
