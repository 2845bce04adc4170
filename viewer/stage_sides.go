package viewer

import (
	"math"
	"slices"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// sides keeps the angle that both panes of SideBySide read out.
type sides struct {
	chosen  bool
	segment int // the selected one, or −1
	side    trial.Side
	angle   model.Angle
	words   string // empty if there is none
}

// addSides builds the solidified pane, and then the raw one with that beside it.
// Each has the bones that its markers give.
func (s *Stage) addSides() {
	contrast, layers := s.result.Contrast(), s.display.Layers
	if contrast == nil {
		contrast = &analysis.Contrast{}
	}
	s.display.Layers &^= RawMarkers | Deformation
	s.scene.title, s.scene.exaggeration = Text{Words: "Solidified", Color: s.ink(s.colors.Solid)}, ""
	for i := range s.segments {
		s.addSolidSide(i, contrast)
	}
	s.addAngle(contrast, contrast.Solid)
	s.addKey(true, Legend, "Rigid: the same shape in every frame", Fade(s.colors.Solid, 0.8), patch)
	s.scene.NoGizmo = true

	s.scene, s.spare, s.display.Layers = s.spare, s.scene, layers
	s.beginPane()
	s.scene.title, s.scene.beside, s.scene.Tag, s.scene.NoGizmo = Text{Words: "Raw"}, &s.spare, "", true
	s.addMarkers()
	for i := range s.segments {
		seg := &s.segments[i]
		if s.shows(Bones) {
			s.addFaintBone(i, poseAt(seg.Direct, s.frame))
		}
		s.addOutline(seg)
		s.addSkin(i)
	}
	s.addSelection()
	s.addAngle(contrast, contrast.Raw)
	if s.shows(Legend) {
		s.addNotes()
		s.addRawKeys()
	}
}

func (s *Stage) addSolidSide(index int, contrast *analysis.Contrast) {
	seg := &s.segments[index]
	if s.shows(Bones) && index < len(contrast.SolidPoses) {
		s.addFaintBone(index, poseAt(contrast.SolidPoses[index], s.frame))
	}
	if seg.deformation.Solid == nil {
		return
	}
	s.addPlate(index, poseAt(seg.deformation.Poses, s.frame), 0.4)
	for k, i := range seg.points {
		mark := s.solidMarker(i, seg.deformation.Place(k, s.frame))
		mark.Radius = 1.2 * s.markerRadius
		s.scene.Spheres = append(s.scene.Spheres, mark)
	}
}

// addSkin fills the raw outline, each face in the colour of its corners, and
// joins the markers to the places that they have on the other side.
func (s *Stage) addSkin(index int) {
	seg := &s.segments[index]
	if !s.shows(RawMarkers) || seg.deformation.Solid == nil {
		return
	}
	for _, f := range seg.plate.faces {
		a, b, c := &s.points[seg.points[f[0]]], &s.points[seg.points[f[1]]], &s.points[seg.points[f[2]]]
		tint := blend(blend(s.distanceColor(a), s.distanceColor(b), 0.5), s.distanceColor(c), 1.0/3)
		s.scene.Triangles = append(s.scene.Triangles, Triangle{A: a.shown, B: b.shown, C: c.shown, Color: Fade(tint, 0.3), ID: segmentID(index)})
	}
	for k := 0; k < len(seg.points) && s.shows(Deformation); k++ {
		s.addOffset(seg, &s.points[seg.points[k]], seg.deformation.Place(k, s.frame))
	}
}

// addAngle reads out an angle under a pane's title.
func (s *Stage) addAngle(c *analysis.Contrast, angles *model.Angles) {
	_, selected := s.selected(s.display.Selection)
	if !s.sides.chosen || s.sides.segment != selected {
		s.sides = s.mostChanged(c, selected)
	}
	if s.sides.words != "" && s.shows(Legend) {
		s.note(Text{Words: s.sides.words, Value: valueAt(angles.Of(s.sides.side, s.sides.angle), s.frame) / geom.Degree, Unit: "°"})
	}
}

// mostChanged returns the joint angle that solidification changes most on
// average, at the ends of a segment or, for −1, of either thigh.
func (s *Stage) mostChanged(c *analysis.Contrast, selected int) sides {
	best, most := sides{chosen: true, segment: selected}, -1.0
	for i := range s.segments {
		seg := &s.segments[i]
		if c.Raw == nil || i != selected && (selected >= 0 || seg.Part != model.Thigh) {
			continue
		}
		for _, side := range trial.Sides {
			for angle := range model.JointAngles {
				if !slices.Contains(angle.Segments(side), seg.Name) {
					continue
				}
				raw, solid := c.Raw.Of(side, angle), c.Solid.Of(side, angle)
				change := mean(s.soundSamples(seg, func(f int) float64 { return math.Abs(geom.Wrap(valueAt(raw, f) - valueAt(solid, f))) }))
				if change > most {
					best.side, best.angle, most = side, angle, change
					best.words = side.Letter() + " " + strings.ToLower(angle.Quantity().Title)
				}
			}
		}
	}
	return best
}
