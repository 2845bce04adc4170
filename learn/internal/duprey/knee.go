package duprey

import (
	"context"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/learn/internal/figures"
	"solidgait/learn/internal/lesson"
	"solidgait/learn/internal/scene"
	"solidgait/report"
	"solidgait/viewer"
)

// parallelKnee is a right knee's parallel mechanism with the tibia upright and the
// knee centre of the straight leg at the origin.
type parallelKnee struct {
	Thigh, Shank geom.Pose // the frames of model.Segment
	multibody.Shapes
	Rotation float64 // of the tibia, internal positive
}

// bend returns the mechanism at a flexion within its range.
func bend(flexion float64) (parallelKnee, error) {
	estimator, top := multibody.Estimator{Set: multibody.SPS}, r3.Vec{Z: study.ShankLength}
	joint, err := estimator.Allowed(multibody.Knee, trial.Right, multibody.JointAngles{Flexion: flexion})
	if err != nil {
		return parallelKnee{}, err
	}
	mechanism, err := estimator.Mechanism(multibody.Knee)
	if err != nil {
		return parallelKnee{}, err
	}
	k := parallelKnee{Thigh: joint.Inverse(), Shank: geom.Pose{R: geom.Identity(), T: r3.Scale(-1, top)}}
	rig := &model.Rig{Segments: []*model.Segment{{Part: model.Shank, Side: trial.Right, Proximal: top}}}
	k.Shapes = mechanism.Place(rig, trial.Right, k.Thigh, k.Shank)
	_, _, k.Rotation = joint.R.YXZ()
	return k, nil
}

func rollback(context.Context, lesson.Input) (*lesson.Page, error) {
	const deepest = 120 // degrees
	var knees []parallelKnee
	for degrees := 0.0; degrees <= deepest; degrees++ {
		knee, err := bend(degrees * geom.Degree)
		if err != nil {
			return nil, err
		}
		knees = append(knees, knee)
	}
	x := report.Axis{Label: "Knee flexion", Unit: "°", Max: deepest}
	travel := &report.Chart{Title: "Backward travel of each contact", X: x, Y: report.Axis{Unit: "mm"}}
	twist := &report.Chart{Title: "Internal rotation of the tibia", X: x, Y: report.Axis{Label: "Angle", Unit: "°"}, Series: make([]report.Series, 1)}
	for i, plane := range knees[0].Planes {
		travel.Series = append(travel.Series, report.Series{Name: plane.Name + " condyle", Ink: report.Palette(i), Dash: report.Dash(i)})
	}
	for _, knee := range knees {
		for i, plane := range knee.Planes {
			travel.Series[i].Y = append(travel.Series[i].Y, knees[0].Planes[i].Contact.X-plane.Contact.X)
		}
		twist.Series[0].Y = append(twist.Series[0].Y, knee.Rotation/geom.Degree)
	}
	return &lesson.Page{
		Figure:   figures.Stacked("The one way that this knee can move", travel, twist),
		Camera:   scene.Camera(r3.Vec{X: -12, Z: -8}, 72, -62, 22),
		Draw:     func(s *viewer.Scene, bent int) { drawMechanism(s, knees[:bent+1]) },
		Timeline: lesson.Timeline{Frames: len(knees), Start: 60, Interval: 35 * time.Millisecond, Format: "Flexion %d°", Cursor: true},
	}, nil
}

// drawMechanism shows the last of the knees, and its contacts' tracks.
func drawMechanism(s *viewer.Scene, knees []parallelKnee) {
	knee := knees[len(knees)-1]
	s.AddBone(scene.LongBone(model.Thigh, knee.Thigh, viewer.Fade(s.Palette.Bone, 0.2)))
	s.AddBone(scene.LongBone(model.Shank, knee.Shank, scene.Translucent(s)))
	for _, sphere := range knee.Spheres {
		scene.AddPoints(s, viewer.Fade(s.Palette.Right, 0.35), sphere.Radius, sphere.Centre)
	}
	for i, plane := range knee.Planes {
		corner := func(x, y float64) r3.Vec { return r3.Add(plane.Point, r3.Vec{X: x, Y: y}) }
		fill := viewer.Fade(s.Palette.Muted, 0.35)
		s.Triangles = append(s.Triangles,
			viewer.Triangle{A: corner(-52, -20), B: corner(18, -20), C: corner(18, 20), Color: fill},
			viewer.Triangle{A: corner(-52, -20), B: corner(18, 20), C: corner(-52, 20), Color: fill})
		for k := 1; k < len(knees); k++ {
			scene.AddRod(s, s.Palette.Solid, 0.8, knees[k-1].Planes[i].Contact, knees[k].Planes[i].Contact)
		}
		scene.AddPoints(s, s.Palette.Solid, 2.2, plane.Contact)
		scene.AddNote(s, "Rollback, "+plane.Name, knees[0].Planes[i].Contact.X-plane.Contact.X, "mm")
	}
	for _, l := range knee.Ligaments {
		scene.AddRod(s, s.Palette.Ligament, 1.4, l.From, l.To)
		scene.AddLabel(s, geom.Mid(l.From, l.To), l.Name)
	}
	scene.AddKey(s, s.Palette.Right, viewer.Ball, "condyles")
	scene.AddKey(s, s.Palette.Ligament, viewer.Stroke, "ligaments")
	scene.AddKey(s, s.Palette.Solid, viewer.Stroke, "track of each contact")
	s.Floor.Hidden = true
}
