package model

import (
	"fmt"
	"math"

	"solidgait/core/geom"
	"solidgait/core/model/internal/pivot"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// KneeAxis says what sets the knee's axis. The zero value is MarkersAxis.
type KneeAxis string

// The choices.
const (
	MarkersAxis KneeAxis = "markers" // the marker set's own construction
	BakerAxis   KneeAxis = "baker"   // turned to the least variance of adduction (Baker 1999)
)

// KneeAxes lists the choices, the default first.
func KneeAxes() []KneeAxis { return []KneeAxis{MarkersAxis, BakerAxis} }

// Against bone pins, a skin axis that is 10° off doubles the range of adduction
// to 10° and raises its correlation with flexion from 0.74 to 0.92. Real knees
// correlate too, so the correlation alone proves nothing.
const (
	leastKneeSwing = 10 * geom.Degree // RMS: a range of about 30°, which shows an axis
	offAxis        = 10 * geom.Degree
	wideAdduction  = 10 * geom.Degree
	wellOffAxis    = 15 * geom.Degree // a warning: 8 of the 12 reference walks reach 10°
	followsFlexion = 0.7              // correlation
	farOffAxis     = 24 * geom.Degree // beyond routine clinical trials, whatever the correlation
)

// relative returns the poses of one segment in the frame of another.
func relative(upper, lower []geom.Pose) []geom.Pose {
	return list.Times(min(len(upper), len(lower)), func(f int) geom.Pose { return upper[f].Inverse().Mul(lower[f]) })
}

// kneeMovement returns a knee of the trial, or nil if it bends too little to show its axis.
func (r *Rig) kneeMovement(side trial.Side) pivot.Knee {
	const enough = 2000 // frames
	thigh, shank := r.Find(Thigh, side), r.Find(Shank, side)
	if thigh < 0 || shank < 0 {
		return nil
	}
	step := max(1, r.Frames/enough) | 1 // odd, so as not to fall in step with the stride
	knee := pivot.KneeOf(list.Times(r.Frames/step, func(i int) geom.Pose {
		return r.Segments[thigh].Direct[i*step].Inverse().Mul(r.Segments[shank].Direct[i*step])
	}))
	if !(knee.Swing() > leastKneeSwing) {
		return nil
	}
	return knee
}

// checkCrossTalk questions a knee whose adduction follows its flexion. The
// thigh's frame is then turned, and each curve of that leg still looks like gait.
func (c *calibration) checkCrossTalk(side trial.Side) {
	knee := c.rig.kneeMovement(side)
	if knee == nil {
		return
	}
	talk, limit := knee.CrossTalk(), float64(offAxis)
	if talk.Adduction < wideAdduction || talk.Correlation < followsFlexion {
		limit = farOffAxis
	}
	off := math.Abs(knee.BakerBeyond(limit))
	if off < limit {
		return
	}
	n := note.New(note.MayBeWrong, "The %s knee bends about an axis %.0f° from the model's, so flexion leaks into adduction, which ranges over %.0f°, and hip rotation is off.",
		side, off/geom.Degree, talk.Adduction/geom.Degree).On(kneeAxisColumns(side)...)
	if off < wellOffAxis {
		n.Weight = note.WorthKnowing
	}
	if twist := c.twistSinceStanding(side); off >= wellOffAxis && twist/knee.Baker() > turnedClusterShare {
		n.Text += fmt.Sprintf(" The straight knee is also twisted by %.0f° from how it stood, so the thigh's markers have probably slid round it since the static trial.",
			math.Abs(twist)/geom.Degree)
	}
	if c.moved.axes[side.Index()] {
		c.tell(n.WithRemedy(note.NoAction, "Check that the functional trial was recorded with this walk."))
		return
	}
	c.tell(n.WithRemedy(note.UseBakerAxis, "Check the knee and thigh markers, or apply Baker's correction (--knee-axis baker)."))
}

// turnedClusterShare is the part of the knee axis's error that must also show as a
// twist of the straight knee. A cluster that slid round the thigh gives all of
// it, and a misplaced epicondyle marker none.
const turnedClusterShare = 0.5

// twistSinceStanding returns the shank's turn in the thigh, in the quarter of the
// frames with the straightest knee, less that in the static trial; NaN without one.
func (c *calibration) twistSinceStanding(side trial.Side) float64 {
	rig := c.rig
	standing := rig.Legs[side.Index()].StandingKnee
	if standing == nil || c.static == nil {
		return math.NaN()
	}
	thigh, shank := rig.Segments[rig.Find(Thigh, side)].Direct, rig.Segments[rig.Find(Shank, side)].Direct
	flexion, twist := make([]float64, rig.Frames), make([]float64, rig.Frames)
	for f := range flexion {
		flexion[f], _, twist[f] = thigh[f].R.TMul(shank[f].R).YXZ()
	}
	straight := quantile(0.25, rig.Frames, func(f int) float64 { return flexion[f] })
	return quantile(0.5, rig.Frames, func(f int) float64 {
		if flexion[f] > straight {
			return math.NaN()
		}
		return twist[f] - standing[2]
	})
}

func kneeAxisColumns(side trial.Side) []string {
	return []string{HipRotation.Column(side), KneeFlexion.Column(side), KneeAdduction.Column(side), KneeRotation.Column(side)}
}

// baker finds the knee's axis in the trial itself.
type baker struct{ before pivot.CrossTalk }

func (b *baker) turns(c *calibration, side trial.Side) (thigh, shank float64) {
	return c.rig.kneeMovement(side).Baker(), math.NaN()
}

func (b *baker) words(c *calibration, side trial.Side, turned float64) string {
	return fmt.Sprintf("Baker's correction (1999) turns the %s knee's axis %s, and hip rotation with it. The range of adduction goes from %.1f° to %.1f°; "+
		"adduction that truly grows with flexion is lost.",
		side, turnWords(side, turned), b.before.Adduction/geom.Degree, c.rig.kneeMovement(side).CrossTalk().Adduction/geom.Degree)
}
