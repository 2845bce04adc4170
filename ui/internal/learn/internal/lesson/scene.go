package lesson

import (
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/viewer"
)

const markerRadius = 7

// look returns a camera with its bearing and elevation in degrees.
func look(target r3.Vec, radius, yaw, pitch float64) viewer.Camera {
	return viewer.Camera{Target: target, Radius: radius, Yaw: yaw * geom.Degree, Pitch: pitch * geom.Degree}
}

func addPoints(s *viewer.Scene, c color.NRGBA, radius float64, points ...r3.Vec) {
	for _, p := range points {
		s.Spheres = append(s.Spheres, viewer.Sphere{Centre: p, Radius: radius, Color: c, Through: true})
	}
}

func addLine(s *viewer.Scene, c color.NRGBA, width float64, a, b r3.Vec) {
	s.Lines = append(s.Lines, viewer.Line{A: a, B: b, Width: width, Color: c, Through: true})
}

func addRod(s *viewer.Scene, c color.NRGBA, radius float64, a, b r3.Vec) {
	s.Capsules = append(s.Capsules, viewer.Capsule{A: a, B: b, RadiusA: radius, RadiusB: radius, Color: c, Through: true})
}

func addTriangle(s *viewer.Scene, c color.NRGBA, opacity float64, a, b, d r3.Vec) {
	s.Triangles = append(s.Triangles, viewer.Triangle{A: a, B: b, C: d, Color: viewer.Fade(c, opacity), Edge: c})
}

func addLabel(s *viewer.Scene, at r3.Vec, words string) {
	s.Labels = append(s.Labels, viewer.Label{At: at, Text: viewer.Text{Words: words}})
}

func addKey(s *viewer.Scene, c color.NRGBA, style viewer.Style, words string) {
	s.Legend = append(s.Legend, viewer.Key{Words: words, Color: c, Style: style})
}

func addNote(s *viewer.Scene, words string, value float64, unit string) {
	if math.IsNaN(value) {
		words, unit = words+": no estimate", ""
	}
	s.Notes = append(s.Notes, viewer.Text{Words: words, Value: value, Unit: unit})
}

// addTurn notes the angle between a true pose and its estimate.
func addTurn(s *viewer.Scene, words string, truth, estimate geom.Pose) {
	addNote(s, words, geom.Norm(truth.R.TMul(estimate.R).Helical())/geom.Degree, "°")
}

// longBone returns a right femur or tibia of the simulated subject.
func longBone(part model.Part, pose geom.Pose, c color.NRGBA) viewer.Bone {
	length := [...]float64{model.Thigh: study.ThighLength, model.Shank: study.ShankLength}[part]
	return viewer.Bone{Part: part, Side: trial.Right, Pose: pose, Proximal: r3.Vec{Z: length}, Color: c}
}

// rigBone returns the bone of a rig's segment.
func rigBone(rig *model.Rig, segment *model.Segment, side trial.Side, pose geom.Pose, c color.NRGBA) viewer.Bone {
	return viewer.Bone{Part: segment.Part, Side: segment.Side, Pose: pose, Proximal: segment.Proximal, Hip: rig.Legs[side.Index()].Hip, Color: c}
}

func truthColor(s *viewer.Scene) color.NRGBA { return viewer.Fade(s.Palette.Truth, 0.45) }

// glass is the colour of a bone that must not hide what is in it.
func glass(s *viewer.Scene) color.NRGBA { return viewer.Fade(s.Palette.Bone, 0.38) }

func addTruthKeys(s *viewer.Scene, estimator string) {
	addKey(s, s.Palette.Truth, viewer.Ball, "true bone")
	addKey(s, s.Palette.Bone, viewer.Ball, estimator)
}

// onTheSpot returns the move that brings a pelvis over the origin and heads
// the walk along X, so that a fixed camera can watch it.
func onTheSpot(rig *model.Rig, pelvis geom.Pose) geom.Pose {
	return geom.Pose{R: rig.Progression, T: r3.Vec{X: pelvis.T.X, Y: pelvis.T.Y}}.Inverse()
}

// addSkin adds a rig's skin markers in one frame.
func addSkin(s *viewer.Scene, rig *model.Rig, frame int, move geom.Pose) {
	for _, segment := range rig.Segments {
		for _, p := range segment.Points {
			if !p.Computed {
				addPoints(s, s.Palette.Side(segment.Side), markerRadius, move.Apply(p.Pos[frame]))
			}
		}
	}
}
