package infer

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

// The limits enclose the public walks, of children and adults, with a margin.
const (
	pelvisSpread = 11               // mm between two markers of the pelvis
	steepestTilt = 36 * geom.Degree // of the line from the ASIS to the back of the pelvis
	lumbarTilt   = 31 * geom.Degree // from which a lone marker may be on the spine
	usualTilt    = 12 * geom.Degree
	tiltSD       = 8 * geom.Degree
)

// pair is a left and a right marker, or one in the midline given twice.
type pair [2]*point

func (p pair) mid() []r3.Vec {
	mid := make([]r3.Vec, len(p[0].path))
	for s := range mid {
		mid[s] = geom.Mid(p[0].path[s], p[1].path[s])
	}
	return mid
}

// rear is a candidate for the back of the pelvis.
type rear struct {
	pair
	depth, tilt float64
}

func (r rear) single() bool  { return r.pair[0] == r.pair[1] }
func (r rear) cost() float64 { return square((r.tilt - usualTilt) / tiltSD) }

// pelvis is two ASIS with what is rigid behind them.
type pelvis struct {
	front         pair
	rears         []rear // the best first
	width, height float64
	poses         []geom.Pose
}

// findPelvis takes the front one of the lowest rigid left-right pairs that
// have a rigid point behind them.
func (b *body) findPelvis() error {
	const reach = 1.2 // from the lowest pair, which may be the trochanters, to the iliac crests
	var found []pelvis
	lowest := math.Inf(1)
	for _, left := range b.points {
		height := left.height(0.5) - b.floor
		for _, right := range b.points {
			if p, ok := b.tryPelvis(pair{left, right}, height); ok {
				found, lowest = append(found, p), min(lowest, height)
			}
		}
	}
	found = slices.DeleteFunc(found, func(p pelvis) bool { return p.height > reach*lowest })
	if len(found) == 0 {
		return &Doubt{Role: ASIS, Reason: "no two markers at the front of the waist keep their distance from each other and from one behind"}
	}
	b.pelvis = cheapest(found, func(p pelvis) float64 { return b.offset(p.front.mid(), found[0].front.mid()).X })
	return cmp.Or(b.settlePelvis(), b.checkASIS())
}

func (b *body) tryPelvis(front pair, height float64) (p pelvis, ok bool) {
	const shortest, tallest = 350, 1350 // mm from the floor to the ASIS: a toddler, and over two metres
	if !within(height, shortest, tallest) || front[0] == front[1] {
		return p, false
	}
	across := b.offset(front[1].path, front[0].path)
	if !within(across.Y/height, 0.15, 0.45) || math.Abs(across.X) > 0.6*across.Y || math.Abs(across.Z) > 0.25*across.Y {
		return p, false
	}
	width := b.link(front[0], front[1])
	if !(width.spread < pelvisSpread) {
		return p, false
	}
	p = pelvis{front: front, width: width.length, height: height - across.Z/2}
	p.rears = b.behind(p)
	return p, len(p.rears) > 0
}

// behind lists the midline markers and the left-right pairs that could be the
// back of this pelvis.
func (b *body) behind(p pelvis) (rears []rear) {
	rigid := those(b.points, func(q *point) bool {
		return !slices.Contains(p.front[:], q) && b.link(q, p.front[0]).spread < pelvisSpread && b.link(q, p.front[1]).spread < pelvisSpread
	})
	mid := p.front.mid()
	turned := facing(r3.Cross(b.offset(p.front[1].path, p.front[0].path), r3.Vec{Z: 1}))
	at := perPoint(rigid, func(q *point) r3.Vec { return turned.ApplyT(b.offset(mid, q.path)) })
	for i, left := range at {
		for j, right := range at {
			centre, across := geom.Mid(left, right), r3.Sub(left, right)
			r := rear{pair{rigid[i], rigid[j]}, math.Hypot(centre.X, centre.Z), math.Atan2(centre.Z, -centre.X)}
			paired := within(across.Y/p.width, 0.17, 1.15) && math.Hypot(across.X, across.Z) < 0.3*across.Y
			deep := within(r.depth/p.height, 0.11, 0.36) && r.depth > 0.45*p.width
			if (i == j || paired) && deep && math.Abs(centre.Y) < 0.13*p.width && math.Abs(r.tilt) < steepestTilt {
				rears = append(rears, r)
			}
		}
	}
	return rears
}

// settlePelvis chooses among the rear points and gives the roles.
func (b *body) settlePelvis() error {
	p := &b.pelvis
	best, rival := chooseRear(p.rears)
	p.rears = slices.Insert(p.rears, 0, best)
	front, back := p.front.mid(), best.mid()
	p.poses = perSample(b.cloud, func(s int) geom.Pose {
		y := r3.Sub(p.front[0].path[s], p.front[1].path[s])
		return geom.Pose{R: geom.Frame(r3.Cross(r3.Sub(front[s], back[s]), y), y), T: front[s]}
	})
	for i, side := range trial.Sides {
		p.front[i].give(Pelvis, side, ASIS, "It is one of the front pair of the pelvis, which stay %.0f mm apart.", p.width)
		if !best.single() {
			best.pair[i].give(Pelvis, side, PSIS, "It is one of a pair that stay %.0f mm behind the ASIS.", best.depth)
		}
	}
	if best.single() {
		best.pair[0].give(Pelvis, trial.NoSide, Sacrum, "It stays in the midline, %.0f mm behind the ASIS.", best.depth)
	}
	if best.single() && best.tilt > lumbarTilt {
		best.pair[0].Doubtful = true
		return &Doubt{Sacrum, trial.NoSide, fmt.Sprintf("%s lies %.0f° above the ASIS, so it may be on the lumbar spine", best.pair[0].Label, best.tilt/geom.Degree)}
	}
	if rival == nil {
		return nil
	}
	best.pair[0].Doubtful = true
	return &Doubt{best.pair[0].Role, best.pair[0].Side, fmt.Sprintf("%s and %s fit about equally well, and differ by %.0f° of pelvic tilt",
		best.pair[0].Label, rival.pair[0].Label, math.Abs(best.tilt-rival.tilt)/geom.Degree)}
}

// chooseRear prefers a pair to a midline marker, unless the pair stands off
// the skin on a plate. Of two points on one line it takes the outer, since the
// inner is computed. A rival fits nearly as well and tilts the pelvis otherwise.
func chooseRear(rears []rear) (best rear, rival *rear) {
	const (
		standsOff = 15 // mm; less where a further midline marker suggests a plate
		sameTilt  = 4 * geom.Degree
	)
	singles := slices.DeleteFunc(slices.Clone(rears), func(r rear) bool { return !r.single() })
	cost := func(r rear) float64 {
		onPlate := slices.ContainsFunc(singles, func(o rear) bool {
			return o.depth < r.depth-standsOff/square(float64(len(singles))) && o.cost() < r.cost()+margin
		})
		hidden := slices.ContainsFunc(rears, func(o rear) bool { return o.single() && o.depth > r.depth && math.Abs(o.tilt-r.tilt) < sameTilt })
		switch {
		case !r.single() && onPlate:
			return r.cost() + 2*margin
		case !r.single():
			return r.cost() - 3*margin
		case hidden:
			return r.cost() + margin
		}
		return r.cost()
	}
	best = cheapest(rears, cost)
	for _, r := range rears {
		if cost(r) < cost(best)+margin && math.Abs(r.tilt-best.tilt) > sameTilt {
			return best, &r
		}
	}
	return best, nil
}

// hip returns the path of a hip centre by the regression of Harrington 2007.
func (p pelvis) hip(side trial.Side) []r3.Vec {
	local := p.hipCentre(side)
	path := make([]r3.Vec, len(p.poses))
	for s, pose := range p.poses {
		path[s] = pose.Apply(local)
	}
	return path
}

func (p pelvis) hipCentre(side trial.Side) r3.Vec {
	return r3.Vec{X: -0.24*p.rears[0].depth - 9.9, Y: side.Sign() * (0.33*p.width + 7.3), Z: -0.30*p.width - 10.9}
}

func (p *point) give(segment Segment, side trial.Side, role Role, format string, args ...any) {
	p.Segment, p.Side, p.Role, p.Evidence = segment, side, role, fmt.Sprintf(format, args...)
}

func perPoint[T any](points []*point, at func(*point) T) []T {
	out := make([]T, len(points))
	for i, p := range points {
		out[i] = at(p)
	}
	return out
}

func square(x float64) float64 { return x * x }
