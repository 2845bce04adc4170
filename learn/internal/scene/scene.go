// Package scene adds what the lessons share to a 3D scene. Points, lines and
// rods show through the bones.
package scene

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/report"
	"solidgait/viewer"
)

// MarkerRadius is the size at which a skin marker is drawn, mm.
const MarkerRadius = 7

// Simulated is the tag of a scene that shows no recording.
const Simulated = "Simulated"

// Camera returns a camera with its bearing and elevation in degrees.
func Camera(target r3.Vec, radius, yaw, pitch float64) viewer.Camera {
	return viewer.Camera{Target: target, Radius: radius, Yaw: yaw * geom.Degree, Pitch: pitch * geom.Degree}
}

// AddPoints adds a ball at each point.
func AddPoints(s *viewer.Scene, c color.NRGBA, radius float64, points ...r3.Vec) {
	for _, p := range points {
		s.Spheres = append(s.Spheres, viewer.Sphere{Centre: p, Radius: radius, Color: c, Through: true})
	}
}

// AddLine adds a line with a width in points.
func AddLine(s *viewer.Scene, c color.NRGBA, width float64, a, b r3.Vec) {
	s.Lines = append(s.Lines, viewer.Line{A: a, B: b, Width: width, Color: c, Through: true})
}

// AddRod adds a rod with a radius in mm.
func AddRod(s *viewer.Scene, c color.NRGBA, radius float64, a, b r3.Vec) {
	s.Capsules = append(s.Capsules, viewer.Capsule{A: a, B: b, RadiusA: radius, RadiusB: radius, Color: c, Through: true})
}

// AddTriangle adds an outlined triangle.
func AddTriangle(s *viewer.Scene, c color.NRGBA, opacity float64, a, b, d r3.Vec) {
	s.Triangles = append(s.Triangles, viewer.Triangle{A: a, B: b, C: d, Color: viewer.Fade(c, opacity), Edge: c})
}

// AddLabel adds words at a point.
func AddLabel(s *viewer.Scene, at r3.Vec, words string) {
	s.Labels = append(s.Labels, viewer.Label{At: at, Text: viewer.Text{Words: words}})
}

// AddKey adds an entry to the legend.
func AddKey(s *viewer.Scene, c color.NRGBA, style viewer.Style, words string) {
	s.Legend = append(s.Legend, viewer.Key{Words: words, Color: c, Style: style})
}

// AddNote adds a measured value, or says that there is none.
func AddNote(s *viewer.Scene, words string, value float64, unit string) {
	if math.IsNaN(value) {
		words, unit = words+": no estimate", ""
	}
	s.Notes = append(s.Notes, viewer.Text{Words: words, Value: value, Unit: unit})
}

// AddRotationError notes the angle between a true pose and its estimate.
func AddRotationError(s *viewer.Scene, words string, truth, estimate geom.Pose) {
	AddNote(s, words, geom.Norm(truth.R.TMul(estimate.R).Helical())/geom.Degree, "°")
}

// LongBone returns a right femur or tibia of the simulated subject.
func LongBone(part model.Part, pose geom.Pose, c color.NRGBA) viewer.Bone {
	length := [...]float64{model.Thigh: study.ThighLength, model.Shank: study.ShankLength}[part]
	return viewer.Bone{Part: part, Side: trial.Right, Pose: pose, Proximal: r3.Vec{Z: length}, Color: c}
}

// RigBone returns the bone of a rig's segment.
func RigBone(rig *model.Rig, segment *model.Segment, side trial.Side, pose geom.Pose, c color.NRGBA) viewer.Bone {
	return viewer.Bone{Part: segment.Part, Side: segment.Side, Pose: pose, Proximal: segment.Proximal, Hip: rig.Legs[side.Index()].Hip, Color: c}
}

// TruthColor is the colour of a true bone.
func TruthColor(s *viewer.Scene) color.NRGBA { return viewer.Fade(s.Palette.Truth, 0.45) }

// Translucent is the colour of a bone that must not hide what is in it.
func Translucent(s *viewer.Scene) color.NRGBA { return viewer.Fade(s.Palette.Bone, 0.38) }

// AddTruthKeys tells the true bones from an estimator's.
func AddTruthKeys(s *viewer.Scene, estimator string) {
	AddKey(s, s.Palette.Truth, viewer.Ball, "true bone")
	AddKey(s, s.Palette.Bone, viewer.Ball, estimator)
}

// OnTheSpot returns the move that brings a pelvis over the origin and heads
// the walk along X, so that a fixed camera can watch it.
func OnTheSpot(rig *model.Rig, pelvis geom.Pose) geom.Pose {
	return geom.Pose{R: rig.Progression, T: r3.Vec{X: pelvis.T.X, Y: pelvis.T.Y}}.Inverse()
}

// AddSkin adds a rig's skin markers in one frame.
func AddSkin(s *viewer.Scene, rig *model.Rig, frame int, move geom.Pose) {
	for _, segment := range rig.Segments {
		for _, p := range segment.Points {
			if !p.Computed {
				AddPoints(s, s.Palette.Side(segment.Side), MarkerRadius, move.Apply(p.Pos[frame]))
			}
		}
	}
}

// NearestPose bridges a gap, for the camera's sake only.
func NearestPose(track []geom.Pose, frame int) geom.Pose {
	for d := range track {
		for _, f := range []int{frame - d, frame + d} {
			if f >= 0 && f < len(track) && !track[f].IsGap() {
				return track[f]
			}
		}
	}
	return geom.Pose{R: geom.Identity()}
}

// Ink returns the colour that a chart's ink has in the scene's theme.
func Ink(s *viewer.Scene, ink report.Ink) color.NRGBA {
	return report.Style{Dark: s.Palette != viewer.Light()}.Color(ink)
}
