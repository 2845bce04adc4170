package model

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/prose"
)

// The breadths, in mm, below which skin movement of a few millimetres turns a
// cluster by 10° and by 20° about its long axis.
const slenderCluster, onALine = 30, 15

func locals(points []Point) []r3.Vec {
	return perFrame(len(points), func(i int) r3.Vec { return points[i].Local })
}

func farthestApart(points []r3.Vec) (first, second int) {
	for i := range points {
		for j := range i {
			if geom.Distance(points[i], points[j]) > geom.Distance(points[first], points[second]) {
				first, second = i, j
			}
		}
	}
	return first, second
}

// breadth returns how far the points reach from the line of the two that are farthest apart.
func breadth(points []r3.Vec) (widest float64) {
	if len(points) < 3 {
		return 0
	}
	i, j := farthestApart(points)
	line := geom.Unit(r3.Sub(points[j], points[i]))
	for _, p := range points {
		widest = max(widest, geom.Norm(r3.Cross(r3.Sub(p, points[i]), line)))
	}
	return widest
}

// hinged returns the points whose fit is a segment's direct pose. Points on a
// line cannot show the turn about it, and nor can a heel and a toe with the ankle
// centre. That turn is then taken from the joint above, by a point on its axis.
func (c *calibration) hinged(seg *Segment, walk, ref *body) []Point {
	points := seg.Points
	if skin := slices.DeleteFunc(slices.Clone(points), func(p Point) bool { return p.Computed }); seg.Part == Foot && len(skin) == 2 {
		if alongFoot(skin[0], skin[1]) {
			points = skin
		}
	}
	shape := locals(points)
	if len(points) < 2 || breadth(shape) >= onALine || walk.left == nil || ref.left == nil {
		return seg.Points
	}
	i, j := farthestApart(shape)
	axis := Point{Label: seg.Side.Letter() + [...]string{Thigh: "HAXIS", Shank: "KAXIS", Foot: "AAXIS"}[seg.Part], Computed: true}
	axis.Pos = beside(seg.Side, points[i].Pos, points[j].Pos, walk.left)
	if axis.Local = meanLocal(ref.poses, beside(seg.Side, carried(ref.poses, shape[i]), carried(ref.poses, shape[j]), ref.left), nil); geom.IsGap(axis.Local) {
		return seg.Points
	}
	axis.Flexed = axis.Local
	if len(points) == len(seg.Points) { // the other estimators need it too
		seg.Points = append(seg.Points, axis)
	}
	turn := [...]Angle{Thigh: HipRotation, Shank: KneeRotation, Foot: AnkleAdduction}[seg.Part]
	n := note.New(note.WorthKnowing, "The markers of the %s %s cannot show its turn about its long axis. That is assumed to follow the %s, so %s is not measured.",
		seg.Side, seg.Part, [...]string{Thigh: "body", Shank: "thigh", Foot: "shank"}[seg.Part], strings.ToLower(turn.Title())).On(turn.Column(seg.Side))
	if seg.Part == Thigh {
		n = n.On(KneeAdduction.Column(seg.Side), KneeRotation.Column(seg.Side))
	}
	c.tell(n)
	return []Point{points[i], points[j], axis}
}

// alongFoot reports whether two markers lie more along the foot than across it.
func alongFoot(a, b Point) bool {
	line := r3.Sub(a.Local, b.Local)
	return math.Abs(line.Z) > 2*math.Abs(line.Y)
}

// beside returns a point off the line from a to b, on the outer side.
func beside(side trial.Side, a, b, left []r3.Vec) []r3.Vec {
	const lever = 100 // mm
	return perFrame(len(a), func(f int) r3.Vec {
		return geom.Along(geom.Mid(a[f], b[f]), side.Sign()*lever, geom.Frame(r3.Sub(a[f], b[f]), left[f]).Y)
	})
}

// bridgeFoot follows a foot as hinged does through the frames that show only
// the two ends of its cluster, with the roll that it has in the others.
func (c *calibration) bridgeFoot(seg *Segment, left []r3.Vec) {
	skin := slices.DeleteFunc(slices.Clone(seg.Points), func(p Point) bool { return p.Computed })
	if len(skin) < 3 {
		return
	}
	whole := slices.Clone(seg.Direct)
	for i, a := range skin {
		for _, b := range skin[:i] {
			wanted := func(f int) bool {
				return seg.Direct[f].IsGap() && !geom.IsGap(r3.Add(r3.Add(a.Pos[f], b.Pos[f]), left[f]))
			}
			if spans := trial.Spans(len(whole), wanted); len(spans) == 0 || !alongFoot(a, b) || geom.Distance(a.Local, b.Local) < 3*slenderCluster {
				continue
			}
			axis := beside(seg.Side, a.Pos, b.Pos, left)
			for f, pose := range follow(len(whole), []r3.Vec{a.Local, b.Local, meanLocal(whole, axis, nil)}, [][]r3.Vec{a.Pos, b.Pos, axis}) {
				if wanted(f) {
					seg.Direct[f] = pose
				}
			}
		}
	}
	if spans := trial.Spans(len(whole), func(f int) bool { return whole[f].IsGap() && !seg.Direct[f].IsGap() }); len(spans) > 0 {
		c.tell(note.New(note.WorthKnowing, "Only two markers of the %s foot are seen in %s. There the direct estimator assumes that its roll follows the shank.",
			seg.Side, prose.Frames(c.walk.trial.FirstFrame, spans...)).On(AnkleAdduction.Column(seg.Side)))
	}
}
