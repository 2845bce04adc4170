package viewer

import (
	"image/color"

	"solidgait/core/model"
	"solidgait/core/trial"
)

// addLegend lists what the layers can show in this trial, so that it does not
// change from frame to frame.
func (s *Stage) addLegend() {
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
	p, key := s.colors, s.addKey
	if solid && s.display.Mode != BonesMode {
		s.addRawKeys()
		key(true, SolidMarkers|SolidTriangles, "Solid: rigid", Fade(p.Solid, 0.8), patch)
	} else {
		key(left, RawMarkers, "Raw, left", p.Left, Ball)
		key(right, RawMarkers, "Raw, right", p.Right, Ball)
		key(solid, SolidMarkers|SolidTriangles, "Solidified", p.Solid, Ring)
		key(solid, Deformation, "Raw to solid", p.Text, Stroke)
		key(solid, Bones|SolidTriangles, "Deformed", p.Deformed, Stroke)
	}
	key(computed || anatomy && s.shows(JointCentres), AllLayers, "Computed point", p.Centre, Diamond)
	key(len(s.faults) > 0, AllLayers, "Fault", p.Fault, Ring)
	key(repaired, AllLayers, "Repaired", p.repaired, Ring)
	key(s.display.Ghost != nil, Ghost, s.ghost.name, p.Ghost, Stroke)
	key(truth, Truth, "True bones", p.Truth, Stroke)
	key(len(s.mechanical().mechanisms) > 0, Mechanisms, "Ligament", p.Ligament, Stroke)
	s.addForceKey()
}

// addKey adds to the legend something that is present and in one of the layers on show.
func (s *Stage) addKey(present bool, layers Layers, words string, c color.NRGBA, style Style) {
	if present && s.shows(layers) {
		s.scene.Legend = append(s.scene.Legend, Key{words, c, style})
	}
}

// addRawKeys explains raw clusters and the colours of their markers.
func (s *Stage) addRawKeys() {
	s.addKey(true, RawMarkers, "Raw: flexing", s.colors.Text, Stroke)
	if s.shows(RawMarkers) {
		s.scene.scaleTo = s.scaleTo
	}
}
