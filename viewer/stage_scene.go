package viewer

import (
	"fmt"
	"image/color"
	"slices"

	"solidgait/core/quality"
)

// Scene returns a frame as a scene, which the next call overwrites. Once its
// lists have grown it does not allocate.
func (s *Stage) Scene(frame int, d Display) *Scene {
	s.ghost.set(d.Ghost)
	if !(d.Exaggeration > 1) {
		d.Exaggeration = 1
	}
	rider, riding := s.ridden(d.Selection)
	if d.Mode == CloseUp && !riding {
		d.Mode = MarkersMode
	}
	if d.Mode != BonesMode { // they would hide the markers
		d.Layers &^= SegmentFrames | JointCentres | Mechanisms
	}
	s.frame, s.display = s.clamp(frame), d
	s.beginPane()
	s.findLevels()
	s.placeMarkers()
	switch {
	case d.Roles != nil:
		s.addRoles()
	case d.Mode == SideBySide:
		s.addSides()
	case d.Mode == CloseUp:
		s.addCloseUp(rider)
	default:
		s.addWhole()
	}
	return &s.scene
}

// beginPane empties the scene, and gives it the floor and the tags.
func (s *Stage) beginPane() {
	s.scene.Reset(s.display.Palette)
	s.colors = s.scene.palette()
	s.scene.Floor = Floor{Hidden: !s.shows(FloorGrid), z: s.path.floor}
	s.scene.NoGizmo, s.scene.axes = !s.shows(Legend), s.trial.Space.ToFile().T()
	if s.trial.Simulated {
		s.scene.Tag = "Simulated"
	}
	if k := s.display.Exaggeration; k > 1 && len(s.segments) > 0 {
		if s.words.exaggeration != k {
			s.words = wordCache{k, fmt.Sprintf("×%.3g", k)}
		}
		s.scene.exaggeration = s.words.tag
	}
}

// addWhole fills the scene of BonesMode or MarkersMode.
func (s *Stage) addWhole() {
	s.addMarkers()
	s.addSticks()
	for i := range s.segments {
		s.addSolid(i)
		s.addOutline(&s.segments[i])
		s.addBody(i)
	}
	s.addForces()
	s.addGhosts()
	s.addMechanisms()
	s.addSelection()
	if s.shows(Legend) {
		s.addNotes()
		s.addLegend()
	}
}

func (s *Stage) shows(l Layers) bool { return s.display.Layers.Has(l) }

// findLevels finds the faulty markers and the level of each segment in this frame.
func (s *Stage) findLevels() {
	for i := range s.points {
		s.points[i].faulty = false
	}
	for i := range s.segments {
		seg := &s.segments[i]
		if s.frame < len(seg.levels) {
			seg.level = seg.levels[s.frame]
		}
		if seg.quiet = s.result.Quiet(i, s.frame); seg.quiet {
			seg.level = 0
		}
	}
	for i := range s.faults {
		f := &s.faults[i]
		if !f.span.Contains(s.frame) {
			continue
		}
		for _, p := range f.points {
			s.points[p].faulty = true
		}
	}
}

// flagged returns the colour of a segment's level, or the usual one.
func (s *Stage) flagged(seg *segment, usual color.NRGBA) color.NRGBA {
	switch seg.level {
	case quality.Fault:
		return s.colors.Fault
	case quality.Deformed:
		return s.colors.Deformed
	}
	return usual
}

// note adds a line to the top left corner while there is room.
func (s *Stage) note(t Text) {
	const most = 6
	if len(s.scene.Notes) < most {
		s.scene.Notes = append(s.scene.Notes, t)
	}
}

func (s *Stage) addFaultNotes() {
	for i := range s.faults {
		if f := &s.faults[i]; f.span.Contains(s.frame) {
			s.note(Text{Words: f.sentence, Color: s.ink(s.colors.Fault)})
		}
	}
}

// addNotes says in words what the colours say.
func (s *Stage) addNotes() {
	if !slices.ContainsFunc(s.points, func(p point) bool { return finite(at(p.pos, s.frame)) }) {
		s.note(Text{Words: "No marker is seen in this frame", Color: s.colors.Muted})
		return
	}
	s.addFaultNotes()
	for i := range s.segments {
		switch seg := &s.segments[i]; {
		case seg.level == quality.Deformed:
			s.note(Text{seg.deformedNote, valueAt(seg.deformation.Worst, s.frame), "mm", s.ink(s.colors.Deformed)})
		case seg.quiet:
			s.note(Text{seg.quietNote, valueAt(seg.deformation.Worst, s.frame), "mm", s.colors.Muted})
		case s.chosen.solution != nil && poseAt(seg.poses, s.frame).IsGap():
			s.note(Text{Words: seg.missingNote, Color: s.colors.Muted})
		}
	}
}

// ink returns a colour that can be read as text on the background.
func (s *Stage) ink(c color.NRGBA) color.NRGBA { return blend(c, s.colors.Text, 0.25) }

// wordCache keeps the strings that depend on the display, so that they are
// made only when it changes.
type wordCache struct {
	exaggeration float64
	tag          string
}
