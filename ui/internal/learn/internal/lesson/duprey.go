package lesson

import (
	"context"
	"fmt"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/study/duprey"
	"solidgait/internal/figures"
	"solidgait/internal/teach"
	"solidgait/report"
	"solidgait/viewer"
)

type dupreyControls struct {
	subject, set, softTissue, seed *Control

	simulated memo[duprey.Options, duprey.Result]
}

func dupreyLesson() *Lesson {
	var subjects, sets []string
	for i := range duprey.Subjects {
		subjects = append(subjects, fmt.Sprint("Simulated subject ", i+1))
	}
	joints := map[byte]string{'S': "ball", 'U': "universal", 'H': "hinge", 'P': "parallel"}
	for _, set := range multibody.Sets() {
		name := set.String()
		sets = append(sets, fmt.Sprintf("%s: %s ankle, %s knee", name, joints[name[0]], joints[name[1]]))
	}
	c := &dupreyControls{
		subject:    choice("Subject", duprey.Subjects-1, subjects...),
		set:        choice("Set in 3D", int(multibody.SPS), sets...),
		softTissue: slider("Soft tissue", "mm", 0, 30, 1, duprey.Paper(0).SoftTissue),
		seed:       seedSlider(),
	}
	c.subject.Trials, c.softTissue.Simulates, c.seed.Simulates = true, true, true
	curves := func(number int) *Step {
		return c.step(func(page *Page, r duprey.Result, shown *duprey.Fit, set multibody.ConstraintSet) {
			page.Figure, page.Table = figures.DupreyCurves(shown, number, set), figures.DupreyAverages(r, number)
		})
	}
	table := func(number int) *Step {
		return c.step(func(page *Page, r duprey.Result, _ *duprey.Fit, _ multibody.ConstraintSet) {
			page.Table = figures.DupreyTable(r, number)
		})
	}
	return withText("duprey", curves(1), curves(2), curves(3), table(1), table(2), &Step{build: rollback})
}

// run returns the fits to average over, and the index of the one to show.
func (c *dupreyControls) run(ctx context.Context, in Input) (r duprey.Result, shown int, err error) {
	if own := in.count(c.subject) - duprey.Subjects; own >= 0 && own < len(in.Trials) {
		t := in.Trials[own]
		s, err := duprey.NewSubject(t.Name, t.Rig, t.Walk)
		if err != nil {
			return nil, 0, err
		}
		s.Simulated = t.Simulated
		r, err = duprey.Run(ctx, s)
		return r, 0, err
	}
	o := duprey.Paper(in.seed(c.seed))
	o.SoftTissue = in.Value(c.softTissue)
	r, err = c.simulated.get(o, func() (duprey.Result, error) {
		subjects, err := duprey.Simulate(o)
		if err != nil {
			return nil, err
		}
		return duprey.Run(ctx, subjects...)
	})
	return r, min(in.count(c.subject), duprey.Subjects-1), err
}

func (c *dupreyControls) step(exhibit func(page *Page, r duprey.Result, shown *duprey.Fit, set multibody.ConstraintSet)) *Step {
	return &Step{
		Controls: []*Control{c.set, c.subject, c.softTissue, c.seed},
		build: func(ctx context.Context, in Input) (*Page, error) {
			r, shown, err := c.run(ctx, in)
			if err != nil {
				return nil, err
			}
			set := multibody.ConstraintSet(in.count(c.set))
			page := legPage(r[shown], set)
			exhibit(page, r, r[shown], set)
			if len(r) == 1 {
				page.Table.Title += ", on " + r[0].Name
			}
			if unsolved, all := r.Unsolved(); unsolved > 0 {
				page.Table.Title += fmt.Sprintf(" (%d of %d frames unsolved)", unsolved, all)
			}
			return page, nil
		},
	}
}

// legPage shows a set's leg beside the truth, or without one beside the leg
// that the marker set builds with no optimisation.
func legPage(fit *duprey.Fit, set multibody.ConstraintSet) *Page {
	rig, side, tracks := fit.Rig, fit.Cycle.Side, fit.Estimates[set].Tracks
	pose := func(part model.Part, frame int) geom.Pose {
		if tracks[part].Poses == nil {
			return geom.GapPose()
		}
		return tracks[part].Poses[frame]
	}
	return &Page{
		Timeline: cycle(68), Camera: look(r3.Vec{X: -60, Z: 520}, 590, 55*side.Sign(), 8),
		Draw: func(s *viewer.Scene, percent int) {
			frame := fit.Cycle.Index(float64(percent))
			move := onTheSpot(rig, nearestPose(rig.Segments[model.Pelvis].Direct, frame))
			for i, segment := range rig.Segments {
				s.AddBone(rigBone(rig, segment, side, move.Mul(pose(segment.Part, frame)), s.Palette.Bone))
				other, colour := segment.Direct, viewer.Fade(s.Palette.Ghost, 0.4)
				if fit.Truth != nil {
					other, colour = fit.Truth[i], truthColor(s)
				}
				s.AddBone(rigBone(rig, segment, side, move.Mul(other[frame]), colour))
			}
			addSkin(s, rig, frame, move)
			if fit.Truth != nil {
				addTurn(s, "Tibia off by", fit.Truth[model.Shank][frame], pose(model.Shank, frame))
				addTruthKeys(s, set.String())
			} else {
				addKey(s, s.Palette.Ghost, viewer.Ball, "without optimisation")
				addKey(s, s.Palette.Bone, viewer.Ball, set.String())
			}
			if fit.Simulated {
				s.Tag = simulated
			}
		},
	}
}

// nearestPose bridges a gap, for the camera's sake only.
func nearestPose(track []geom.Pose, frame int) geom.Pose {
	for d := range track {
		for _, f := range []int{frame - d, frame + d} {
			if f >= 0 && f < len(track) && !track[f].IsGap() {
				return track[f]
			}
		}
	}
	return geom.Pose{R: geom.Identity()}
}

func rollback(context.Context, Input) (*Page, error) {
	const deepest = 120 // degrees
	var knees []teach.Knee
	for degrees := 0.0; degrees <= deepest; degrees++ {
		knee, err := teach.Bend(degrees * geom.Degree)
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
	return &Page{
		Figure:   &figures.Figure{Title: "The one way that this knee can move", Columns: 1, Charts: []*report.Chart{travel, twist}},
		Camera:   look(r3.Vec{X: -12, Z: -8}, 72, -62, 22),
		Draw:     func(s *viewer.Scene, bent int) { drawMechanism(s, knees[:bent+1]) },
		Timeline: Timeline{Frames: len(knees), Start: 60, Interval: 35 * time.Millisecond, Format: "Flexion %d°", Cursor: true},
	}, nil
}

// drawMechanism shows the last of the knees, and its contacts' tracks.
func drawMechanism(s *viewer.Scene, knees []teach.Knee) {
	knee := knees[len(knees)-1]
	s.AddBone(longBone(model.Thigh, knee.Thigh, viewer.Fade(s.Palette.Bone, 0.2)))
	s.AddBone(longBone(model.Shank, knee.Shank, glass(s)))
	for _, sphere := range knee.Spheres {
		addPoints(s, viewer.Fade(s.Palette.Right, 0.35), sphere.Radius, sphere.Centre)
	}
	for i, plane := range knee.Planes {
		corner := func(x, y float64) r3.Vec { return r3.Add(plane.Point, r3.Vec{X: x, Y: y}) }
		fill := viewer.Fade(s.Palette.Muted, 0.35)
		s.Triangles = append(s.Triangles,
			viewer.Triangle{A: corner(-52, -20), B: corner(18, -20), C: corner(18, 20), Color: fill},
			viewer.Triangle{A: corner(-52, -20), B: corner(18, 20), C: corner(-52, 20), Color: fill})
		for k := 1; k < len(knees); k++ {
			addRod(s, s.Palette.Solid, 0.8, knees[k-1].Planes[i].Contact, knees[k].Planes[i].Contact)
		}
		addPoints(s, s.Palette.Solid, 2.2, plane.Contact)
		addNote(s, "Rollback, "+plane.Name, knees[0].Planes[i].Contact.X-plane.Contact.X, "mm")
	}
	for _, l := range knee.Ligaments {
		addRod(s, s.Palette.Ligament, 1.4, l.From, l.To)
		addLabel(s, geom.Mid(l.From, l.To), l.Name)
	}
	addKey(s, s.Palette.Right, viewer.Ball, "condyles")
	addKey(s, s.Palette.Ligament, viewer.Stroke, "ligaments")
	addKey(s, s.Palette.Solid, viewer.Stroke, "track of each contact")
	s.Floor.Hidden = true
}
