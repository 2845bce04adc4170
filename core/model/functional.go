package model

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model/internal/pivot"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// moved is what movement has calibrated, by trial.Side.Index.
type moved struct {
	hips  [2]*r3.Vec // centres in the pelvis frame
	axes  [2]bool    // of the knees
	words []string   // how, with the residuals
}

// axisFinder finds a knee's axis in the frames of a model.
type axisFinder interface {
	// turns returns by how much the thigh and the shank must turn about their
	// long axes to face it. The shank's turn is NaN if the method gives none.
	turns(c *calibration, side trial.Side) (thigh, shank float64)
	// words tells of the result, once the thigh is turned.
	words(c *calibration, side trial.Side, turned float64) string
}

func (o Options) functional() bool { return len(o.Functional) > 0 || o.KneeAxis == BakerAxis }

func (o Options) checkFunctional() error {
	switch {
	case o.KneeAxis != "" && !slices.Contains(KneeAxes(), o.KneeAxis):
		return fmt.Errorf("the knee axis %q is not one of %v", o.KneeAxis, KneeAxes())
	case o.functional() && len(o.Clusters) > 0:
		return errors.New("functional calibration needs a marker set, which tells it the hips and knees")
	case o.functional() && o.Source == VirtualMarkers:
		return errors.New("functional calibration cannot move Vicon's virtual markers; build the bones on the skin markers")
	}
	return nil
}

// fromSkinAndMovement is fromSkin, run again with what the functional trials
// and Baker's correction give.
func (c *calibration) fromSkinAndMovement(opt Options) error {
	if err := c.fromSkin(); err != nil || !opt.functional() {
		return err
	}
	if !slices.ContainsFunc(c.rig.Segments, func(s *Segment) bool { return s.Part == Thigh }) {
		return nil // finish says why
	}
	found, err := c.readMovements(opt.Functional)
	if err != nil {
		return err
	}
	c.moved = found.moved
	if c.moved.hips != [2]*r3.Vec{} {
		if err := c.rerun(opt, nil); err != nil {
			return err
		}
	}
	if opt.KneeAxis == BakerAxis {
		found.addBaker(c)
	}
	if err := c.alignKnees(opt, &found); err != nil {
		return err
	}
	c.notes = append(c.notes, found.notes...)
	return nil
}

// rerun replaces the model by one with these thigh rotations, in radians.
func (c *calibration) rerun(opt Options, rotations map[trial.Side]float64) error {
	next, err := newCalibration(c.walk.trial, opt)
	if err != nil {
		return err
	}
	next.moved = c.moved
	for side, number := range rotations {
		v := next.subject.at(ThighRotation, side)
		v.Number, v.Origin = number, Entered // which nothing replaces
	}
	if err := next.fromSkin(); err != nil {
		return err
	}
	for side := range rotations {
		v := next.subject.at(ThighRotation, side)
		v.Origin, v.Detail = Calibrated, "from the way the knee bends"
	}
	*c = *next
	return nil
}

// alignKnees turns each thigh and shank to the axis found for its knee.
//
// In Plug-in Gait the knee centre lies on that axis, so the thigh is turned by
// its rotation offset, which moves the centre and with it the axis that is
// found; a few rounds settle both. Landmarks hold their centre in place.
func (c *calibration) alignKnees(opt Options, found *movements) error {
	const rounds = 3
	before := c.rig
	if c.set.Frames == PlugInGait && found.knees != [2]axisFinder{} {
		for range rounds {
			rotations := map[trial.Side]float64{}
			for side, knee := range found.eachKnee {
				turn, _ := knee.turns(c, side)
				rotations[side] = c.subject.get(ThighRotation, side) - side.Sign()*turn
			}
			if err := c.rerun(opt, rotations); err != nil {
				return err
			}
		}
	}
	for side, knee := range found.eachKnee {
		if c.rig.Find(Shank, side) < 0 {
			return fmt.Errorf("the %s knee's axis is found where its thigh wand cannot be; check the markers of that leg", side)
		}
		thigh, shank := knee.turns(c, side)
		turned := thigh + thighTurn(before, c.rig, side)
		if math.IsNaN(shank) {
			shank = 0
			// A torsion that was measured against the knee's axis follows it.
			if c.subject.at(TibialTorsion, side).Origin == Calibrated {
				shank = turned + c.rig.Legs[side.Index()].Twist - before.Legs[side.Index()].Twist
			}
		}
		c.turnLeg(side, thigh, shank)
		c.moved.axes[side.Index()] = true
		found.report(c, knee.words(c, side, turned), kneeAxisColumns(side))
		if c.set.Frames == Landmarks && math.Abs(turned) > farOffAxis {
			found.notes = append(found.notes, note.New(note.MayBeWrong, "The %s knee's axis from movement lies %.0f° from that of its markers. "+
				"Either they are misplaced or the thigh's markers slide as the knee bends, and then hip rotation is off by as much.",
				side, math.Abs(turned)/geom.Degree).On(kneeAxisColumns(side)...))
		}
	}
	return nil
}

// thighTurn returns the turn about its long axis from one rig's thigh to another's.
func thighTurn(from, to *Rig, side trial.Side) float64 {
	a, b := from.Segments[from.Find(Thigh, side)].Direct, to.Segments[to.Find(Thigh, side)].Direct
	return quantile(0.5, len(a), func(f int) float64 { return pivot.Azimuth(a[f].R.ApplyT(b[f].R.Y)) })
}

// turnLeg turns the frames of thigh and shank about their long axes. The
// markers and the ankle's axis stay where they are.
func (c *calibration) turnLeg(side trial.Side, thigh, shank float64) {
	rig := c.rig
	rig.Segments[rig.Find(Thigh, side)].turn(thigh)
	tibia, leg := rig.Segments[rig.Find(Shank, side)], &rig.Legs[side.Index()]
	tibia.turn(shank)
	leg.StandingKnee, leg.StandingAnkle = turnedJoint(leg.StandingKnee, thigh, shank), turnedJoint(leg.StandingAnkle, shank, 0)
	if shank == 0 {
		return
	}
	leg.Twist -= shank
	if tibia.ISB {
		tibia.twist = leg.Twist
	}
	v := c.subject.at(TibialTorsion, side)
	v.Number, v.Origin, v.Detail = -side.Sign()*leg.Twist, Calibrated, "against the axis about which the knee bends"
}

// turnedJoint returns a joint's standing angles once its two frames have turned about their Z.
func turnedJoint(angles *[3]float64, parent, child float64) *[3]float64 {
	if angles == nil {
		return nil
	}
	a, b, c := geom.Rz(-parent).Mul(geom.Ry(angles[0])).Mul(geom.Rx(angles[1])).Mul(geom.Rz(angles[2] + child)).YXZ()
	return &[3]float64{a, b, c}
}

func (s *Segment) turn(angle float64) {
	by := geom.Pose{R: geom.Rz(angle)}
	s.Direct = list.Times(len(s.Direct), func(f int) geom.Pose { return s.Direct[f].Mul(by) })
	s.Proximal = by.Local(s.Proximal)
	for i := range s.Points {
		p := &s.Points[i]
		p.Local, p.Flexed = by.Local(p.Local), by.Local(p.Flexed)
	}
}

// turnWords words a turn of the thigh about its long axis: "8.0° inwards".
func turnWords(side trial.Side, turn float64) string {
	if side.Sign()*turn < 0 {
		return fmt.Sprintf("%.1f° inwards", math.Abs(turn)/geom.Degree)
	}
	return fmt.Sprintf("%.1f° outwards", math.Abs(turn)/geom.Degree)
}

// movements is what was found in the functional trials.
type movements struct {
	moved
	knees [2]axisFinder
	notes []note.Note
}

func (m *movements) eachKnee(yield func(trial.Side, axisFinder) bool) {
	for i, knee := range m.knees {
		if knee != nil && !yield(trial.Sides[i], knee) {
			return
		}
	}
}

func (m *movements) report(into *calibration, words string, columns []string) {
	into.moved.words = append(into.moved.words, words)
	m.notes = append(m.notes, note.New(note.WorthKnowing, "%s", words).On(columns...))
}

// addBaker gives Baker's correction to the knees that no functional trial calibrates.
func (m *movements) addBaker(c *calibration) {
	for i, side := range trial.Sides {
		why := ""
		knee := c.rig.kneeMovement(side)
		switch {
		case c.rig.Find(Shank, side) < 0:
			continue
		case m.knees[i] != nil:
			why = "a functional trial gives its axis"
		case knee == nil:
			why = "it bends too little to show its axis"
		default:
			m.knees[i] = &baker{knee.CrossTalk()}
			continue
		}
		m.notes = append(m.notes, note.New(note.WorthKnowing, "Baker's correction is not applied to the %s knee, as %s.", side, why).On(kneeAxisColumns(side)...))
	}
}
