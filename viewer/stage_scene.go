package viewer

import (
	"fmt"
	"image/color"
	"slices"

	"solidgait/core/model"
	"solidgait/core/quality"
	"solidgait/core/trial"
)

// Scene returns a frame as a scene, which the next call overwrites. Once its
// lists have grown it does not allocate.
func (s *Stage) Scene(frame int, d Display) *Scene {
	s.scene.Reset(d.Palette)
	s.ghost.set(d.Ghost)
	if !(d.Exaggeration > 1) {
		d.Exaggeration = 1
	}
	s.frame, s.display, s.colors = s.clamp(frame), d, s.scene.palette()
	s.scene.Floor = Floor{Hidden: !d.Layers.Has(FloorGrid), z: s.path.floor}
	s.scene.NoGizmo, s.scene.axes = !d.Layers.Has(Legend), s.trial.Space.ToFile().T()
	if s.trial.Simulated {
		s.scene.Tag = "Simulated"
	}

	s.findLevels()
	s.addMarkers()
	s.addSticks()
	for i := range s.segments {
		s.addSolid(i)
		s.addBody(i)
	}
	s.addGhosts()
	s.addMechanisms()
	s.addSelection()
	if d.Layers.Has(Legend) {
		s.addNotes()
		s.addLegend()
	}
	return &s.scene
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

// addNotes says in words what the colours say.
func (s *Stage) addNotes() {
	const most = 6
	note := func(t Text) {
		if len(s.scene.Notes) < most {
			s.scene.Notes = append(s.scene.Notes, t)
		}
	}
	if !slices.ContainsFunc(s.points, func(p point) bool { return finite(at(p.pos, s.frame)) }) {
		note(Text{Words: "No marker is seen in this frame", Color: s.colors.Muted})
		return
	}
	for i := range s.faults {
		if f := &s.faults[i]; f.span.Contains(s.frame) {
			note(Text{Words: f.sentence, Color: s.ink(s.colors.Fault)})
		}
	}
	for i := range s.segments {
		switch seg := &s.segments[i]; {
		case seg.level == quality.Deformed:
			note(Text{seg.deformedNote, valueAt(seg.deformation.Worst, s.frame), "mm", s.ink(s.colors.Deformed)})
		case s.chosen.solution != nil && poseAt(seg.poses, s.frame).IsGap():
			note(Text{Words: seg.missingNote, Color: s.colors.Muted})
		}
	}
}

// ink returns a colour that can be read as text on the background.
func (s *Stage) ink(c color.NRGBA) color.NRGBA { return blend(c, s.colors.Text, 0.25) }

// wordCache keeps the strings that depend on the display, so that they are
// made only when it changes.
type wordCache struct {
	exaggeration float64
	deformation  string
}

// addLegend lists what the layers can show in this trial, so that it does not
// change from frame to frame.
func (s *Stage) addLegend() {
	if w, k := &s.words, s.display.Exaggeration; w.exaggeration != k {
		w.exaggeration, w.deformation = k, "Deformation"
		if k > 1 {
			w.deformation = fmt.Sprintf("Deformation ×%.3g", k)
		}
	}
	var left, right, computed, repaired, solid, truth, anatomy bool
	for i := range s.points {
		if p := &s.points[i]; s.visible(p) {
			left, right = left || p.side == trial.Left, right || p.side == trial.Right
			computed, repaired = computed || p.virtual, repaired || p.repaired != nil
		}
	}
	for i := range s.segments {
		seg := &s.segments[i]
		solid, truth, anatomy = solid || seg.deformation.Solid != nil, truth || seg.truth != nil, anatomy || seg.Part != model.Free
	}
	key := func(present bool, layers Layers, words string, c color.NRGBA, style Style) {
		if present && s.shows(layers) {
			s.scene.Legend = append(s.scene.Legend, Key{words, c, style})
		}
	}
	p := s.colors
	key(left, AllLayers, "Left", p.Left, Ball)
	key(right, AllLayers, "Right", p.Right, Ball)
	key(computed || anatomy && s.shows(JointCentres), AllLayers, "Computed point", p.Centre, Diamond)
	key(solid, SolidMarkers|SolidTriangles, "Solidified", p.Solid, Ring)
	key(solid, Deformation, s.words.deformation, p.Text, Stroke)
	key(solid, Bones|SolidTriangles, "Deformed", p.Deformed, Stroke)
	key(len(s.faults) > 0, AllLayers, "Fault", p.Fault, Ring)
	key(repaired, AllLayers, "Repaired", p.repaired, Ring)
	key(s.display.Ghost != nil, Ghost, s.ghost.name, p.Ghost, Stroke)
	key(truth, Truth, "True bones", p.Truth, Stroke)
	key(len(s.mechanical().mechanisms) > 0, Mechanisms, "Ligament", p.Ligament, Stroke)
}
