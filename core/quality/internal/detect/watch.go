package detect

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// watch adds a length, unless the marker set lacks one of its points.
func watch(b *body, m measure, floor, static float64, points ...*point) {
	if slices.Contains(points, nil) {
		return
	}
	l := &length{measure: m, points: points, floor: floor, static: static}
	b.lengths = append(b.lengths, l)
	for i, p := range points {
		if !slices.Contains(points[:i], p) {
			p.lengths = append(p.lengths, l)
		}
	}
}

func floorOf(s *model.Segment) float64 {
	if s.Part == model.Pelvis {
		return pelvisFloor
	}
	return limbFloor
}

// watchDistances watches every pair of a segment's markers. A leg segment also
// borrows the point at its proximal joint, which gives two markers a triangle.
func watchDistances(b *body) {
	for _, s := range b.Segments {
		// A marker may serve two free clusters, so its place is the segment's own.
		shape := list.Keep(s.Points, func(p model.Point) bool { return !p.Computed })
		static := func(j int, to r3.Vec) float64 {
			if !s.Calibrated {
				return math.NaN()
			}
			return geom.Distance(shape[j].Local, to)
		}
		markers := b.members[s]
		joint, place, floor := proximalJoint(b, s)
		for j, m := range markers {
			for k, other := range markers[:j] {
				watch(b, distance, floorOf(s), static(j, shape[k].Local), m, other)
			}
			if !slices.Contains(markers, joint) {
				watch(b, distance, floor, static(j, place), m, joint)
			}
		}
	}
}

// proximalJoint returns the point at a segment's proximal joint, with its place
// in the segment and its tolerance. A knee or ankle marker lies on the flexion
// axis, which is near enough the Y of both segments.
func proximalJoint(b *body, s *model.Segment) (joint *point, place r3.Vec, floor float64) {
	switch s.Part {
	case model.Thigh:
		return b.legs[s.Side.Index()].hip, s.Proximal, hipFloor
	case model.Shank:
		joint = b.legs[s.Side.Index()].knee
	case model.Foot:
		joint = b.legs[s.Side.Index()].ankle
	}
	if joint == nil || !joint.segment.Calibrated {
		return joint, geom.Gap(), limbFloor
	}
	return joint, r3.Add(s.Proximal, r3.Vec{Y: joint.Local.Y}), limbFloor
}

// learnLengths adds the lengths that need the labels to be right, which show
// what distances miss: a move out of a flat cluster, or round a segment's long
// axis. It then learns them all.
func learnLengths(b *body) {
	for _, s := range b.Segments {
		reshape(b, s)
	}
	placeHips(b)
	for _, s := range b.Segments {
		watchHeights(b, s)
	}
	for _, l := range b.legs {
		watchWands(b, l.thigh, l.knee, l.hip, b.legs[0].hip, b.legs[1].hip)
		watchWands(b, l.shank, l.ankle, l.knee, l.toe, l.heel)
		watch(b, across, twistFloor, math.NaN(), l.ankle, l.heel, l.toe, l.knee, l.ankle)
	}
	for _, l := range b.legs {
		followPosture(b, l)
	}
	b.stale, b.staleHips = true, false
	b.refresh()
}

// reshape replaces a reference shape that came from the trial itself, which a
// swap may have spoilt, by that of the frame with the most usual distances.
func reshape(b *body, s *model.Segment) {
	markers := b.members[s]
	if s.Calibrated || len(markers) < 3 {
		return
	}
	inner := list.Keep(b.lengths, func(l *length) bool {
		return slices.Contains(markers, l.points[0]) && slices.Contains(markers, l.points[1])
	})
	learn(inner, b.Frames)
	typical, least := -1, math.Inf(1)
	for f := 0; f < b.Frames; f += 1 + b.Frames/manySamples {
		sum := 0.0
		for _, l := range inner {
			sum += math.Abs(l.strain(f))
		}
		if sum < least {
			typical, least = f, sum
		}
	}
	if typical < 0 {
		return
	}
	frame := geom.Pose{R: geom.Identity()}
	if s.Part == model.Pelvis { // the hips need the anatomical frame
		frame = pelvisFrame(b, typical)
	}
	if !frame.IsGap() {
		for _, m := range markers {
			m.Local = frame.Local(m.Pos[typical])
		}
	}
}

func pelvisFrame(b *body, f int) geom.Pose {
	left, right := b.find(model.RoleASIS, trial.Left), b.find(model.RoleASIS, trial.Right)
	if left == nil || right == nil {
		return geom.GapPose()
	}
	origin, y := geom.Mid(left.Pos[f], right.Pos[f]), right.to(left, f)
	return geom.Pose{R: geom.Frame(r3.Cross(r3.Sub(origin, centre(b.rear, f)), y), y), T: origin}
}

// placeHips carries the hip centres along with the pelvis markers.
func placeHips(b *body) {
	if len(b.pelvis) < 3 {
		return
	}
	shape, now := make([]r3.Vec, len(b.pelvis)), make([]r3.Vec, len(b.pelvis))
	for f := range b.Frames {
		for i, m := range b.pelvis {
			shape[i], now[i] = m.Local, m.Pos[f]
		}
		pose, _ := geom.FitRigid(shape, now, nil) // a gap on failure
		b.forward[f] = pose.R.X
		for _, hip := range [2]*point{b.legs[0].hip, b.legs[1].hip} {
			hip.Pos[f] = pose.Apply(hip.Local)
		}
	}
}

// watchHeights watches each marker of a cluster from the plane of the three
// others that hold it best.
func watchHeights(b *body, s *model.Segment) {
	markers := list.Keep(b.members[s], func(m *point) bool { return m.segment == s })
	for _, m := range markers {
		bases := list.Keep(markers[:min(len(markers), mostBases)], func(q *point) bool { return q != m })
		best, least := [3]*point{}, float64(mostLeverage)
		for i, p := range bases {
			for j, q := range bases[:i] {
				for _, r := range bases[:j] {
					if gain := leverage(m.Local, p.Local, q.Local, r.Local); gain < least {
						best, least = [3]*point{p, q, r}, gain
					}
				}
			}
		}
		p, q, r, height := best[0], best[1], best[2], math.NaN()
		if p != nil && s.Calibrated {
			height = across.of(&[5]r3.Vec{m.Local, p.Local, q.Local, r.Local, p.Local})
		}
		watch(b, across, floorOf(s)*least/math.Sqrt2, height, m, p, q, r, p)
	}
}

// leverage returns how much the noise of four points grows in the height of p
// over the triangle qrs: the norm of 1 and p's barycentric coordinates.
func leverage(p, q, r, s r3.Vec) float64 {
	normal := r3.Cross(r3.Sub(r, q), r3.Sub(s, q))
	sum := 1.0
	for _, edge := range [3][2]r3.Vec{{q, r}, {r, s}, {s, q}} {
		share := r3.Dot(normal, r3.Cross(r3.Sub(edge[0], p), r3.Sub(edge[1], p))) / r3.Norm2(normal)
		sum += share * share
	}
	return math.Sqrt(sum)
}

// watchWands watches the markers of a thigh or shank that has no cluster, from
// the line between its joints. The turn about that line is taken from the
// next segment, so it is known only as well as the joint between them is still.
func watchWands(b *body, markers []*point, distal, proximal, to, from *point) {
	if len(markers) > 3 || distal == nil || proximal == nil {
		return
	}
	for _, m := range list.Keep(markers, func(m *point) bool { return m != distal }) {
		radius := median(b.whole, fewSamples, func(f int) float64 {
			return geom.Norm(r3.Cross(geom.Unit(distal.to(proximal, f)), distal.to(m, f)))
		})
		floor := math.Hypot(twistFloor, radius*jointTurn)
		watch(b, across, floor, math.NaN(), m, distal, proximal, to, from)
		watch(b, radial, floor, math.NaN(), m, distal, proximal, to, from)
	}
}
