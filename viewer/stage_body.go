package viewer

import (
	"cmp"
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// flagTint is how much of a flag's colour a bone takes.
const flagTint = 0.8

func (s *Stage) bone(seg *segment, p geom.Pose, c color.NRGBA) Bone {
	return Bone{Part: seg.Part, Side: seg.Side, Pose: p, Proximal: seg.Proximal, Color: c,
		Hip: known(s.rig.Legs[0].Hip, s.rig.Legs[1].Hip)}
}

// addAxes draws the frame that the marker set reports.
func (s *Stage) addAxes(seg *segment, p geom.Pose, opacity float64) {
	if seg.Part == model.Free {
		p.T = p.Apply(seg.Proximal) // its origin may be the laboratory's, far away
	}
	s.scene.addAxes(seg.Reported(p), 11*s.markerRadius, opacity)
}

// addBody draws a segment's bone, frame and proximal joint centre.
func (s *Stage) addBody(index int) {
	seg := &s.segments[index]
	p := poseAt(seg.poses, s.frame)
	if p.IsGap() {
		return
	}
	if s.shows(Bones) && s.display.Mode != BonesMode {
		s.addFaintBone(index, p)
	} else if s.shows(Bones) {
		c := s.colors.Bone
		if seg.Side != trial.NoSide { // a tint tells the legs apart from the side
			c = blend(hex(0xe6e2dc), s.colors.Side(seg.Side), 0.17)
		}
		if point, selected := s.selected(s.display.Selection); selected == index && point < 0 {
			c = blend(c, s.colors.Side(seg.Side), 0.6)
		}
		bone := s.bone(seg, p, blend(c, s.flagged(seg, c), flagTint))
		bone.ID = segmentID(index)
		s.scene.AddBone(bone)
	}
	if s.shows(SegmentFrames) {
		s.addAxes(seg, p, 1)
	}
	if !s.shows(JointCentres) || seg.Part == model.Pelvis || seg.Part == model.Free {
		return
	}
	joint := p.Apply(seg.Proximal)
	s.scene.Spheres = append(s.scene.Spheres, Sphere{Centre: joint, Radius: 0.8 * s.markerRadius, Color: s.colors.Side(seg.Side), Style: Diamond, Through: true})
	if !s.shows(Bones) {
		s.scene.Capsules = append(s.scene.Capsules, Capsule{A: joint, B: p.T, RadiusA: 3, RadiusB: 3, Color: s.flagged(seg, s.colors.Centre), ID: segmentID(index)})
	}
}

// addFaintBone draws a bone that only says where the markers are.
func (s *Stage) addFaintBone(index int, p geom.Pose) {
	if seg := &s.segments[index]; !p.IsGap() {
		bone := s.bone(seg, p, Fade(blend(s.colors.Muted, s.colors.Side(seg.Side), 0.4), 0.13))
		bone.ID = segmentID(index)
		s.scene.AddBone(bone)
	}
}

func (s *Stage) addGhosts() {
	for i := range s.segments {
		seg := &s.segments[i]
		if s.shows(Ghost) {
			s.addGhost(seg, poseAt(s.ghost.poses(i), s.frame), s.colors.Ghost)
		}
		if s.shows(Truth) {
			s.addGhost(seg, poseAt(seg.truth, s.frame), s.colors.Truth)
		}
	}
}

func (s *Stage) addGhost(seg *segment, p geom.Pose, c color.NRGBA) {
	if p.IsGap() {
		return
	}
	s.scene.AddBone(s.bone(seg, p, Fade(c, 0.3)))
	if seg.Part == model.Free || s.shows(SegmentFrames) && seg.Name == s.display.Selection.Segment {
		s.addAxes(seg, p, 0.35)
	}
}

// addScrew draws the line that a segment turns about between this frame and another.
func (s *Stage) addScrew(seg *segment) {
	span := cmp.Or(s.display.ScrewSpan, s.path.every)
	other := s.clamp(s.frame + span)
	if other == s.frame {
		other = s.clamp(s.frame - span)
	}
	screw := geom.ScrewBetween(poseAt(seg.poses, min(s.frame, other)), poseAt(seg.poses, max(s.frame, other)))
	note := Text{Words: "Screw axis: turn", Value: screw.Angle / geom.Degree, Unit: "°"}
	switch {
	case math.IsNaN(screw.Angle):
		note.Words = "No screw axis: a pose is missing"
	case screw.Angle < geom.Degree/2: // the line's place is then mostly noise
		note.Words = "No screw axis: the turn is only"
	default:
		middle := poseAt(seg.poses, s.frame).Apply(r3.Scale(0.5, seg.Proximal))
		foot := geom.Along(screw.Point, r3.Dot(r3.Sub(middle, screw.Point), screw.Axis), screw.Axis)
		reach := 0.7 * s.path.radius
		s.scene.AddArrow(geom.Along(foot, -reach, screw.Axis), geom.Along(foot, reach, screw.Axis), s.markerRadius/3, s.colors.selected)
		s.scene.Lines = append(s.scene.Lines, Line{A: middle, B: foot, Color: s.colors.selected, dashed: true, Through: true})
		s.scene.AddBone(s.bone(seg, poseAt(seg.poses, other), Fade(s.colors.selected, 0.12)))
		s.scene.Notes = append(s.scene.Notes, note)
		note = Text{Words: "Screw axis: slide", Value: screw.Slide, Unit: "mm"}
	}
	s.scene.Notes = append(s.scene.Notes, note)
}
