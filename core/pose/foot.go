package pose

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/internal/posture"
	"solidgait/core/model"
)

var errNoShank = errors.New("its roll is taken from the shank, which has no pose")

// sparseFoot fits a foot whose skin markers cannot show its roll. The ankle centre
// lies too near the line from heel to toe to show it either, so no estimator's
// own method applies: all take the least-squares fit with the prior of posture.Roll.
// Without a heel that fit is Plug-in Gait's construction.
type sparseFoot struct {
	posture.Roll
	*cluster
	shank, directShank []geom.Pose
	local, lab         []r3.Vec // the visible points, and then two that carry the prior
}

// newSparseFoot returns nil for any other segment.
func newSparseFoot(rig *model.Rig, s *model.Segment) *sparseFoot {
	if s.Part != model.Foot || len(s.Points) < 2 {
		return nil
	}
	roll, ok := posture.RollOf(rig, s)
	if !ok || !roll.Slender {
		return nil
	}
	c, err := gatherCluster(s, rig.Frames)
	if err != nil {
		return nil
	}
	room := len(s.Points) + 2
	return &sparseFoot{
		Roll: roll, cluster: c, directShank: rig.Segments[rig.Find(model.Shank, s.Side)].Direct,
		local: make([]r3.Vec, 0, room), lab: make([]r3.Vec, 0, room),
	}
}

// on returns the method for the shank's track.
func (s *sparseFoot) on(shank Track) (method, error) {
	if s.shank = shank.Poses; shank.Err != nil {
		return method{}, errNoShank
	}
	return method{fit: s.fit}, nil
}

func (s *sparseFoot) fit(reference, measured []r3.Vec) (geom.Pose, error) {
	s.local, s.lab = s.local[:0], s.lab[:0]
	skin := 0 // they come first
	for i, p := range measured {
		if !geom.IsGap(p) && !s.Points[i].Computed {
			skin++
		}
		if !geom.IsGap(p) {
			s.local, s.lab = append(s.local, reference[i]), append(s.lab, p)
		}
	}
	front, back, ok := s.ends(s.local[:skin])
	if !ok {
		front, back, ok = s.ends(s.local)
	}
	if !ok {
		return geom.GapPose(), geom.ErrTooFewPoints
	}
	if s.shank[s.loaded].IsGap() {
		return geom.GapPose(), errNoShank
	}
	axis := s.shank[s.loaded].R.Apply(s.axis())
	unrolled := s.unrolled(geom.Unit(r3.Sub(s.local[back], s.local[front])), r3.Dot(axis, geom.Unit(r3.Sub(s.lab[back], s.lab[front]))))
	// Two points either side of the centroid add lever²·axis·unrolledᵀ to the cross-covariance.
	local, lab := geom.Mean(s.local), geom.Mean(s.lab)
	lever := s.Lever
	if onOneLine(s.local) { // then only the prior can give the roll
		lever = posture.RollLever
	}
	for _, lever := range [2]float64{lever / math.Sqrt2, -lever / math.Sqrt2} {
		s.local, s.lab = append(s.local, geom.Along(local, lever, unrolled)), append(s.lab, geom.Along(lab, lever, axis))
	}
	return geom.FitRigid(s.local, s.lab, nil)
}

// ends returns the points that lie farthest forward and back, and whether their
// line runs along the foot from the forefoot.
func (s *sparseFoot) ends(points []r3.Vec) (front, back int, ok bool) {
	along := func(i int) float64 { return r3.Dot(points[i], s.Along) }
	for i := range points {
		if along(i) < along(front) {
			front = i
		}
		if along(i) > along(back) {
			back = i
		}
	}
	return front, back, front != back && s.Follows(r3.Sub(points[back], points[front])) && s.isForefoot(points[front])
}

// axis returns the direction in the shank that the loaded frame's foot follows.
// With only a toe marker it is the marker set's own, which differs between
// versions of Plug-in Gait.
func (s *sparseFoot) axis() r3.Vec {
	if f := s.loaded; posture.SkinMarkers(s.Segment) == 1 && f < min(len(s.Direct), len(s.directShank)) {
		if own := s.directShank[f].R.ApplyT(s.Direct[f].R.Apply(s.Across)); !geom.IsGap(own) {
			return own
		}
	}
	return s.Axis
}

// isForefoot reports whether a point lies nearer the toe than the ankle.
func (s *sparseFoot) isForefoot(local r3.Vec) bool {
	return geom.Norm(local) < geom.Distance(local, s.Proximal)
}

// unrolled returns where the ankle's axis would lie in a foot without roll, given
// the cosine between it and a line of the foot. Pulling towards that direction,
// rather than the standing one, leaves foot rotation to the markers.
func (s *sparseFoot) unrolled(line r3.Vec, cosine float64) r3.Vec {
	flat := geom.Along(line, -r3.Dot(line, s.Normal), s.Normal)
	square := geom.Unit(r3.Cross(s.Normal, flat))
	along := max(-1, min(1, cosine/geom.Norm(flat)))
	return geom.Along(r3.Scale(along, geom.Unit(flat)), math.Copysign(math.Sqrt(1-along*along), r3.Dot(square, s.Across)), square)
}
