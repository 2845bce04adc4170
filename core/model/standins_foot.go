package model

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// forefoot returns the toe, else any metatarsal head, else nil.
func (b *binding) forefoot(side trial.Side) []r3.Vec {
	for _, path := range [][]r3.Vec{b.toe(side), b.path(RoleMetatarsal5, side), b.path(RoleMetatarsal1, side)} {
		if path != nil {
			return path
		}
	}
	return nil
}

// completeFoot finds the ends of the foot's long axis: the ankle centre stands
// in for the heel, and a point beside a lone metatarsal head for the toe.
func (c *calibration) completeFoot(side trial.Side) {
	const halfWidth = 0.045 // of the forefoot, in leg lengths
	ref := c.reference()
	centre, head := midPath(ref.path(RoleAnkle, side), ref.path(RoleAnkleMedial, side)), ref.forefoot(side)
	if centre == nil || head == nil {
		return
	}
	if ref.path(RoleHeel, side) == nil {
		ref.assume(RoleHeel, side, centre)
	}
	if ref.toe(side) != nil {
		return
	}
	heel, leftwards := ref.path(RoleHeel, side), side.Sign()*halfWidth*c.subject.get(LegLength, side)
	if ref.path(RoleMetatarsal5, side) != nil {
		leftwards = -leftwards
	}
	knee := ref.top(Shank, side)
	ref.assume(RoleToe, side, list.Times(len(head), func(f int) r3.Vec {
		return geom.Along(head[f], leftwards, geom.Unit(r3.Cross(r3.Sub(knee[f], centre[f]), r3.Sub(head[f], heel[f]))))
	}))
	c.tell(note.New(note.WorthKnowing, "The %s forefoot has a marker on one side only, so the foot's long axis is assumed to pass %.0f mm beside it. "+
		"Foot progression and rotation may be offset by several degrees.", side, math.Abs(leftwards)).On(FootProgression.Column(side), FootRotation.Column(side)))
}

// levelFoot reports whether the foot is taken as level when it is calibrated,
// and without a static trial in which frames: those in which it lies lowest.
func (c *calibration) levelFoot(side trial.Side) (flat bool, frames []bool) {
	const (
		lowest = 0.15 // the share of the frames
		// steepest is the slope from toe to heel that the heights of the two markers
		// may explain. Beyond it the heel is taken to stay off the ground.
		steepest = 15 * geom.Degree
	)
	ref := c.reference()
	heel, toe, marked := ref.path(RoleHeel, side), ref.toe(side), ref.marker(RoleHeel, side) != nil
	if c.referenceStands() {
		c.subject.offer(FootFlat, side, 1, Default, "the foot stands level in the static trial")
		return c.subject.get(FootFlat, side) == 1 || !marked, nil
	}
	if heel == nil || toe == nil || marked && c.subject.get(FootFlat, side) == 0 {
		return false, nil
	}
	height := func(f int) float64 { return heel[f].Z + toe[f].Z }
	limit := quantile(lowest, len(heel), height)
	frames = list.Times(len(heel), func(f int) bool { return height(f) <= limit })
	slope := quantile(0.5, len(heel), func(f int) float64 {
		if !frames[f] {
			return math.NaN()
		}
		return math.Asin(geom.Unit(r3.Sub(heel[f], toe[f])).Z)
	})
	n := note.New(note.WorthKnowing, "With no static trial, the %s foot is assumed level where it lies lowest in the walk.", side)
	switch flat = !marked || math.Abs(slope) < steepest; {
	case !marked:
		n.Text += " It has no heel marker to show otherwise, so toe walking would not show in the ankle's angle."
	case flat:
		n.Text += fmt.Sprintf(" Its markers slope by %.0f° there.", math.Abs(slope)/geom.Degree)
		n = n.WithRemedy(note.EnterSubjectValues, "If the heel stays off the ground, enter "+FootFlat.Name(side)+" as 0.")
	default:
		n, frames = note.New(note.WorthKnowing, "The %s foot slopes by %.0f° even where it lies lowest, so its long axis is taken through the heel and toe markers. "+
			"If they are not at one height on the foot, dorsiflexion is offset.", side, math.Abs(slope)/geom.Degree).WithRemedy(note.ChooseStatic, ""), nil
	}
	c.tell(n.On(AnkleDorsiflexion.Column(side)))
	return flat, frames
}

// standInForEnds lets the foot carry the ends that have no marker in the trial.
func (l *Leg) standInForEnds(foot *Segment) {
	if l.Heel == nil {
		l.Heel = carried(foot.Direct, foot.Proximal)
	}
	if l.Toe == nil {
		l.Toe = origins(foot.Direct)
	}
}
