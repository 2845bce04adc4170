package wagner

import (
	"context"
	"slices"
	"sync"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/learn/internal/figures"
	"solidgait/learn/internal/lesson"
	"solidgait/learn/internal/scene"
	"solidgait/report"
	"solidgait/viewer"
)

// byTheLetter returns the 18 angles of a trial as the formulas read them. The other angles have no values.
func byTheLetter(rig *model.Rig) *model.Angles {
	var angles model.Angles
	for _, side := range trial.Sides {
		pelvis, foot := directPoses(rig, model.Pelvis, side), directPoses(rig, model.Foot, side)
		thigh := aimedAt(rig, side, model.RoleKnee, directPoses(rig, model.Thigh, side))
		twist := geom.Pose{R: geom.Rz(rig.Legs[side.Index()].Twist)}
		shank := aimedAt(rig, side, model.RoleAnkle, list.Map(directPoses(rig, model.Shank, side), func(p geom.Pose) geom.Pose { return p.Mul(twist) }))
		for f := range rig.Frames {
			for a, formula := range (Frames{Pelvis: pelvis[f], Thigh: thigh[f], Torsioned: shank[f], Foot: foot[f]}).formulas(side) {
				angles[side.Index()][a] = append(angles[side.Index()][a], formula.Literal)
			}
		}
	}
	return &angles
}

// directPoses returns a segment's frames as the marker set builds them, or gaps if it lacks that segment.
func directPoses(rig *model.Rig, part model.Part, side trial.Side) []geom.Pose {
	if i := rig.Find(part, side); i >= 0 && rig.Segments[i].Direct != nil {
		return rig.Segments[i].Direct
	}
	return slices.Repeat([]geom.Pose{geom.GapPose()}, rig.Frames)
}

// aimedAt returns frames as eq. 22 to 33 have them: y runs through the joint
// centre and the lateral marker, even if that is not square to z. They stay as
// they are if the walk has no such marker.
func aimedAt(rig *model.Rig, side trial.Side, marker model.Role, frames []geom.Pose) []geom.Pose {
	for _, segment := range rig.Segments {
		i := slices.IndexFunc(segment.Points, func(p model.Point) bool { return p.Role == marker && p.Side == side && !p.Computed })
		if i < 0 {
			continue
		}
		frames = slices.Clone(frames)
		for f, at := range segment.Points[i].Pos {
			axes := &frames[f].R
			axes.Y = geom.Unit(r3.Scale(side.Sign(), r3.Sub(at, frames[f].T)))
			axes.X = geom.Unit(r3.Cross(axes.Y, axes.Z))
		}
		break
	}
	return frames
}

// simulatedWalk stands in while the student has no trial open. Its tibiae are twisted as an adult's.
var simulatedWalk = sync.OnceValues(func() (lesson.Trial, error) {
	sim, err := study.Walk(study.WalkOptions{Frames: 240, TibialTorsion: -15 * geom.Degree})
	if err != nil {
		return lesson.Trial{}, err
	}
	m, err := model.Build(sim.Trial, model.Options{Static: sim.Static})
	if err != nil {
		return lesson.Trial{}, err
	}
	return lesson.Trial{Name: "the simulated walk", Rig: m.Rig, FirstFrame: sim.Trial.FirstFrame, Simulated: true}, nil
})

// trialStep is the step that runs the formulas on a whole trial.
func trialStep(side *lesson.Control) *lesson.Step {
	source, joint := lesson.NewChoice("Trial", 0, "Simulated walk"), lesson.NewChoice("Joint", 1, "Hip", "Knee", "Ankle")
	source.Trials = true
	return &lesson.Step{
		Controls: []*lesson.Control{source, joint, side},
		Build: func(_ context.Context, in lesson.Input) (*lesson.Page, error) {
			t, err := simulatedWalk()
			if own := in.Count(source) - 1; own >= 0 && own < len(in.Trials) {
				t, err = in.Trials[own], nil
			}
			if err != nil {
				return nil, err
			}
			return trialPage(t, trial.Sides[in.Count(side)], model.Angle(3*in.Count(joint))), nil
		},
	}
}

func trialPage(t lesson.Trial, side trial.Side, first model.Angle) *lesson.Page {
	const slowed = 2 // playback, against real time
	rig := t.Rig
	literal, reported := byTheLetter(rig), rig.DirectAngles()
	page := &lesson.Page{
		Figure: &figures.Figure{Title: "The " + side.String() + " leg of " + t.Name, Columns: 3, Recorded: !t.Simulated},
		Table:  &figures.Table{Title: "The largest difference between the formula and solidgait"},
		Camera: scene.Camera(r3.Vec{X: -60, Z: 520}, 590, 55*side.Sign(), 8),
		Timeline: lesson.Timeline{
			Frames: rig.Frames, Start: rig.Frames / 2, First: t.FirstFrame, Format: "Frame %d", Cursor: true,
			Interval: time.Duration(slowed * float64(time.Second) / rig.Rate),
		},
		Draw: func(s *viewer.Scene, frame int) { drawTrial(s, t, side, frame) },
	}
	numbers := make([]float64, rig.Frames)
	for f := range numbers {
		numbers[f] = float64(t.FirstFrame + f)
	}
	for a := first; a < first+3; a++ {
		page.Figure.Charts = append(page.Figure.Charts, &report.Chart{
			Title: a.Title(), X: report.Axis{Label: "Frame"}, Y: figures.AngleAxis(a),
			Series: []report.Series{
				{Name: "solidgait", X: numbers, Y: figures.Degrees(reported.Of(side, a)), Ink: report.Palette(0)},
				{Name: "The formula", X: numbers, Y: figures.Degrees(literal.Of(side, a)), Ink: report.Palette(1), Dash: report.Dashed},
			},
		})
	}
	page.Table.Columns = []figures.Column{{Name: "left", Unit: "°", Decimals: 1}, {Name: "right", Unit: "°", Decimals: 1}}
	for a := range model.JointAngles {
		page.Table.Add(a.Title(), list.Map(trial.Sides[:], func(side trial.Side) figures.Cell {
			return figures.Ours(literal.Curve(side, a).Minus(reported.Curve(side, a)).Largest() / geom.Degree)
		})...)
	}
	return page
}

func drawTrial(s *viewer.Scene, t lesson.Trial, side trial.Side, frame int) {
	move := scene.OnTheSpot(t.Rig, scene.NearestPose(t.Rig.Segments[0].Direct, frame))
	for _, segment := range t.Rig.Segments {
		if segment.Direct != nil {
			s.AddBone(scene.RigBone(t.Rig, segment, side, move.Mul(segment.Direct[frame]), s.Palette.Bone))
		}
	}
	scene.AddSkin(s, t.Rig, frame, move)
	if t.Simulated {
		s.Tag = scene.Simulated
	}
}
