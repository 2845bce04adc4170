package model

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/prose"
)

// The breadths, in mm, below which skin movement of a few millimetres turns a
// cluster by 10° and by 20° about its long axis.
const slenderCluster, onALine = 30, 15

func locals(points []Point) []r3.Vec {
	return list.Times(len(points), func(i int) r3.Vec { return points[i].Local })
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
	return list.Times(len(a), func(f int) r3.Vec {
		return geom.Along(geom.Mid(a[f], b[f]), side.Sign()*lever, geom.Frame(r3.Sub(a[f], b[f]), left[f]).Y)
	})
}

// blankOnALine blanks the frames in which gaps leave only points on a line, whose
// fit may take any turn about it, and returns them.
func blankOnALine(seg *Segment, points []Point) []trial.Span {
	narrowest := float64(onALine)
	if seg.Part == Foot { // the shank gives its roll better than a slender cluster does
		narrowest = slenderCluster
	}
	narrowest = min(narrowest, breadth(locals(points))/2)
	seen := make([]r3.Vec, 0, len(points))
	return trial.Spans(len(seg.Direct), func(f int) bool {
		seen = seen[:0]
		for i := range points {
			if !geom.IsGap(points[i].Pos[f]) {
				seen = append(seen, points[i].Local)
			}
		}
		if len(seen) == len(points) || seg.Direct[f].IsGap() || breadth(seen) >= narrowest {
			return false
		}
		seg.Direct[f] = geom.GapPose()
		return true
	})
}

// blankOverturned blanks the frames in which a foot's fit is rolled against the
// ankle's axis as no foot can be, and marks them. A marker that strays across the
// line of the others does that. A foot that is always so is left to be warned of.
func (c *calibration) blankOverturned(seg *Segment, left []r3.Vec) []bool {
	const limit = 50 * geom.Degree // full inversion is about 35°
	over := make([]bool, len(seg.Direct))
	roll := func(f int) float64 {
		axis := seg.Direct[f].R.ApplyT(left[f])
		return math.Abs(math.Atan2(axis.X, axis.Y))
	}
	spans := trial.Spans(len(left), func(f int) bool { return roll(f) > limit })
	if len(spans) == 0 || quantile(0.5, len(left), roll) > limit {
		return over
	}
	for _, span := range spans {
		for f := span.First; f <= span.Last; f++ {
			seg.Direct[f], over[f] = geom.GapPose(), true
		}
	}
	c.tell(note.New(note.WorthKnowing, "A marker out of place turns the %s foot over in %s, so the direct estimator leaves the ankle's angles blank there.",
		seg.Side, prose.Frames(c.walk.trial.FirstFrame, spans...)).On(Columns(seg.Side, Foot)...))
	return over
}

// bridgeFoot follows a foot as hinged does through the frames that show only a
// line along it, with the roll that it has in the others. It leaves the overturned ones.
func (c *calibration) bridgeFoot(seg *Segment, left []r3.Vec, overturned []bool) {
	skin := slices.DeleteFunc(slices.Clone(seg.Points), func(p Point) bool { return p.Computed })
	if len(skin) < 3 {
		return
	}
	whole := slices.Clone(seg.Direct)
	for i, a := range skin {
		for _, b := range skin[:i] {
			wanted := func(f int) bool {
				return seg.Direct[f].IsGap() && !overturned[f] && !geom.IsGap(r3.Add(r3.Add(a.Pos[f], b.Pos[f]), left[f]))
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
		c.tell(note.New(note.WorthKnowing, "Too few markers of the %s foot are seen in %s to show its roll. There the direct estimator assumes that it follows the shank.",
			seg.Side, prose.Frames(c.walk.trial.FirstFrame, spans...)).On(AnkleAdduction.Column(seg.Side)))
	}
}
