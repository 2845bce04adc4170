package infer

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

const (
	exactWithin = 0.35 // mm: what rounding to a C3D file's integers does to a constant length
	copyWithin  = 9    // mm: the smallest markers in use cannot sit closer
)

// arm is a point as seen from an origin in one sample.
type arm struct {
	*point
	reach  r3.Vec
	length float64
}

// findAxes marks the origins and axis tips by which a model draws its
// segments: two arms of one length at a right angle in every frame, with a
// third. Being exactly rigid is not enough, for a lateral knee marker is
// exactly rigid to the centre that was computed from it, and not needed, for
// Vicon's arms stretch with the segment.
func (c *cloud) findAxes() {
	for _, origin := range c.points {
		s := origin.middleSample()
		var arms []arm
		for _, p := range c.points {
			if reach := r3.Sub(p.path[s], origin.path[s]); geom.Norm(reach) > copyWithin {
				arms = append(arms, arm{p, reach, geom.Norm(reach)})
			}
		}
		slices.SortFunc(arms, func(a, b arm) int { return cmp.Compare(a.length, b.length) })
		for i, a := range arms {
			for _, b := range arms[i+1:] {
				if b.length-a.length > exactWithin {
					break
				}
				c.markAxes(origin, a, b, arms)
			}
		}
	}
	// Of two origins in one place, one may be the skin marker that the axes start on.
	origins := those(c.points, func(p *point) bool { return p.origin && !p.drawn })
	for _, p := range origins {
		p.suspect = true
		p.drawn = !slices.ContainsFunc(origins, func(q *point) bool { return q != p && exactlyRigid(p, q) && c.link(p, q).length < exactWithin })
	}
}

// middleSample returns the middle one of the samples in which a point is seen.
func (p *point) middleSample() int {
	left := p.seen / 2
	return slices.IndexFunc(p.path, func(at r3.Vec) bool {
		if !geom.IsGap(at) {
			left--
		}
		return left < 0
	})
}

func (c *cloud) markAxes(origin *point, a, b arm, arms []arm) {
	if !always(origin, a.point, b.point, atRightAngle) || !always(origin, a.point, b.point, asLong) {
		return
	}
	var equal, upright []*point
	normal := geom.Unit(r3.Cross(a.reach, b.reach))
	for _, third := range arms {
		switch {
		case math.Abs(r3.Dot(normal, third.reach)) < 0.99*third.length:
		case always(origin, a.point, third.point, asLong):
			equal = append(equal, third.point)
		case always(origin, a.point, third.point, atRightAngle) && always(origin, b.point, third.point, atRightAngle):
			upright = append(upright, third.point)
		}
	}
	if equal == nil {
		equal = upright
	}
	if equal == nil {
		return
	}
	origin.origin = true
	for _, p := range append(equal, a.point, b.point) {
		p.drawn = true
	}
	axes := perSample(c, func(s int) geom.Pose {
		o := origin.path[s]
		return geom.Pose{R: geom.Frame(r3.Sub(a.path[s], o), r3.Sub(b.path[s], o)), T: o}
	})
	for _, p := range arms {
		p.carried = p.carried || fixedIn(axes, p.path) || onAxis(axes, p.path)
	}
}

// asLong and atRightAngle return by how many mm two arms fail to be so.
func asLong(a, b r3.Vec) float64 { return geom.Norm(a) - geom.Norm(b) }
func atRightAngle(a, b r3.Vec) float64 {
	return r3.Dot(a, b) / max(geom.Norm(a), geom.Norm(b))
}

// always reports whether two arms meet a condition wherever they are seen.
func always(origin, a, b *point, miss func(a, b r3.Vec) float64) bool {
	for s, o := range origin.path {
		if math.Abs(miss(r3.Sub(a.path[s], o), r3.Sub(b.path[s], o))) > exactWithin {
			return false
		}
	}
	return true
}

func fixedIn(axes []geom.Pose, path []r3.Vec) bool {
	first := geom.Gap()
	for s, pose := range axes {
		at := pose.Local(path[s])
		if geom.IsGap(first) {
			first = at
		}
		if geom.Distance(at, first) > exactWithin {
			return false
		}
	}
	return true
}

func onAxis(axes []geom.Pose, path []r3.Vec) bool {
	for s, pose := range axes {
		at := pose.Local(path[s])
		if min(math.Hypot(at.X, at.Y), math.Hypot(at.Y, at.Z), math.Hypot(at.X, at.Z)) > exactWithin {
			return false
		}
	}
	return true
}

// findLooseTips marks two points that are exactly rigid to each other and
// always equally far from a distant third, as the tips of axes are.
func (c *cloud) findLooseTips() {
	for i, a := range c.points {
		for _, b := range c.points[:i] {
			if !exactlyRigid(a, b) {
				continue
			}
			for _, third := range c.points {
				if always(third, a, b, justAsLong) && exactlyRigid(a, third) && c.link(a, third).length > c.link(a, b).length {
					a.suspect, b.suspect = true, true
				}
			}
		}
	}
}

// justAsLong is asLong ten times as strict, since a cluster that was made rigid
// by fitting may be nearly isosceles by chance.
func justAsLong(a, b r3.Vec) float64 { return 10 * asLong(a, b) }

func exactlyRigid(p, q *point) bool {
	s := p.middleSample()
	length := geom.Distance(p.path[s], q.path[s])
	return !math.IsNaN(length) && always(p, q, q, func(reach, _ r3.Vec) float64 { return geom.Norm(reach) - length })
}

// dropComputed sets aside axes and copies.
func (c *cloud) dropComputed() {
	c.drop("It is the origin or a tip of a computed segment's axes.", func(p *point) bool { return p.drawn })
	c.dropCopies()
}

// dropCopies keeps one of the points that lie in one place: the one that a
// model used, else the most seen.
func (c *cloud) dropCopies() {
	rank := func(p *point) int {
		switch {
		case p.suspect:
			return p.seen - samples/10
		case p.carried:
			return p.seen + samples/10
		}
		return p.seen
	}
	heights := map[*point]float64{} // they settle ties, so that the file's order never does
	for _, p := range c.points {
		heights[p] = geom.Mean(p.path).Z
	}
	slices.SortStableFunc(c.points, func(p, q *point) int {
		return cmp.Or(rank(q)-rank(p), cmp.Compare(heights[p], heights[q]))
	})
	var kept []*point
	c.drop("It lies on another marker, so one of them is a copy.", func(p *point) bool {
		if slices.ContainsFunc(kept, func(q *point) bool { return coincide(p, q) }) {
			return true
		}
		kept = append(kept, p)
		return false
	})
}

func coincide(p, q *point) bool {
	near, far := 0, 0
	for s := range p.path {
		switch d := geom.Distance(p.path[s], q.path[s]); {
		case d < copyWithin:
			near++
		case d > 10*copyWithin && near == 0:
			return false
		case d >= copyWithin:
			far++
		}
	}
	return near > far
}
