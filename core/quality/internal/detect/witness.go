package detect

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// measure is the kind of length that a witness reads from its points p.
type measure uint8

const (
	distance measure = iota // |p0 − p1|
	across                  // of p0 from the plane through p1 and p2 that holds the direction p3 − p4
	radial                  // of p0 from the line through p1 and p2, within that plane
)

// witness is a length that movement hardly changes, but a displaced marker does.
type witness struct {
	measure measure
	points  []int
	floor   float64 // the least tolerance
	// calibrated is the length in the rig's reference shape, or NaN.
	calibrated float64
	// usual is the trial's median, NaN if never seen, and tolerance the
	// departure from it that ordinary movement reaches.
	usual, tolerance float64
}

// Least tolerances, from the soft-tissue movement of ordinary walks.
const (
	pelvisFloor = 6
	limbFloor   = 9
	hipFloor    = 13
	twistFloor  = 12
	looseFloor  = 30 // across a joint that moves the markers
)

func (w *witness) of(p *[5]r3.Vec) float64 {
	arm := r3.Sub(p[0], p[1])
	if w.measure == distance {
		return geom.Norm(arm)
	}
	axis := r3.Sub(p[2], p[1])
	direction := r3.Cross(r3.Sub(p[3], p[4]), axis)
	if w.measure == radial {
		direction = r3.Cross(axis, direction)
	}
	return r3.Dot(arm, direction) / geom.Norm(direction)
}

// read returns the witness's length in a frame.
func (b *body) read(w *witness, f int) float64 {
	if w.measure == distance {
		return geom.Distance(b.points[w.points[0]].pos[f], b.points[w.points[1]].pos[f])
	}
	return b.readMoved(w, f, none, r3.Vec{})
}

// readMoved is read with one marker moved.
func (b *body) readMoved(w *witness, f, marker int, by r3.Vec) float64 {
	var p [5]r3.Vec
	for i, m := range w.points {
		if p[i] = b.points[m].pos[f]; m == marker {
			p[i] = r3.Add(p[i], by)
		}
	}
	return w.of(&p)
}

// strain returns a length's departure from the usual, in tolerances.
func (w *witness) strain(length float64) float64 { return (length - w.usual) / w.tolerance }

// learn sets what is usual from the trial itself. The spread may widen a
// tolerance only so far, since a long fault widens the spread too.
func (b *body) learn(witnesses []*witness) {
	for _, w := range witnesses {
		values := sample(b.whole(), max(96, b.frames/32), func(f int) float64 { return b.read(w, f) })
		w.usual = quantile(values, 0.5)
		spread := 2 * min(quantile(values, 0.85)-w.usual, w.usual-quantile(values, 0.15))
		w.tolerance = min(max(w.floor, spread), 2.5*w.floor)
	}
}

func (b *body) call(m measure, floor, calibrated float64, points ...int) {
	if slices.Contains(points, none) {
		return
	}
	w := &witness{measure: m, points: points, floor: floor, calibrated: calibrated}
	b.witnesses = append(b.witnesses, w)
	for i, p := range points {
		if !slices.Contains(points[:i], p) {
			b.points[p].witnesses = append(b.points[p].witnesses, w)
		}
	}
}

// member is a point with its place in a segment's reference shape.
type member struct {
	point int
	local r3.Vec
}

// callWitnesses lists the witnesses. Each segment borrows the point at its
// proximal joint, which gives two skin markers a triangle.
func (b *body) callWitnesses() {
	for i, s := range b.rig.Segments {
		var group []member
		for _, p := range s.Points {
			if !p.Computed {
				group = append(group, member{b.members[i][len(group)], p.Local})
			}
		}
		floor := float64(limbFloor)
		if s.Part == model.Pelvis {
			floor = pelvisFloor
		}
		for j, p := range group {
			for _, q := range group[:j] {
				b.call(distance, floor, geom.Distance(p.local, q.local), p.point, q.point)
			}
		}
		if joint, ok := b.borrowed(s); ok && !slices.Contains(b.members[i], joint.point) {
			for _, p := range group {
				if s.Part == model.Thigh {
					b.call(distance, hipFloor, geom.Distance(p.local, joint.local), p.point, joint.point)
				} else {
					b.call(distance, limbFloor, math.NaN(), p.point, joint.point)
				}
			}
		}
		b.callHeights(group, floor)
	}
	left, right := b.legs[0].hip, b.legs[1].hip
	for _, l := range b.legs {
		b.callWands(l.thigh, l.knee, l.hip, left, right)
		b.callWands(l.shank, l.ankle, l.knee, l.toe, l.heel)
		b.call(across, twistFloor, math.NaN(), l.ankle, l.heel, l.toe, l.knee, l.ankle)
	}
}

func (b *body) borrowed(s *model.Segment) (member, bool) {
	joint := member{none, s.Proximal}
	switch s.Part {
	case model.Thigh:
		joint.point = b.legs[s.Side.Index()].hip
	case model.Shank:
		joint.point = b.legs[s.Side.Index()].knee
	case model.Foot:
		joint.point = b.legs[s.Side.Index()].ankle
	}
	return joint, joint.point != none
}

// callHeights watches each marker of a cluster from the plane of the three
// others that hold it best. Distances alone miss a move out of a flat cluster.
func (b *body) callHeights(group []member, floor float64) {
	const widest = 12 // markers tried as a base, which bounds the search
	bases := group[:min(len(group), widest)]
	for _, p := range group {
		best, least := [3]member{}, 3.0
		for i, q := range bases {
			for j, r := range bases[:i] {
				for _, s := range bases[:j] {
					if q.point == p.point || r.point == p.point || s.point == p.point {
						continue
					}
					if gain := leverage(p.local, q.local, r.local, s.local); gain < least {
						best, least = [3]member{q, r, s}, gain
					}
				}
			}
		}
		if least < 3 {
			q, r, s := best[0], best[1], best[2]
			height := (&witness{measure: across}).of(&[5]r3.Vec{p.local, q.local, r.local, s.local, q.local})
			b.call(across, floor*least/math.Sqrt2, height, p.point, q.point, r.point, s.point, q.point)
		}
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

// callWands watches the markers of a thigh or shank that has no cluster, from
// the line between its joints. The turn about that line is taken from the
// next segment, so it is known only as well as the joint between them is still.
func (b *body) callWands(markers []int, distal, proximal, to, from int) {
	if len(markers) > 3 {
		return
	}
	for _, m := range markers {
		if m != distal {
			b.call(across, twistFloor, math.NaN(), m, distal, proximal, to, from)
			b.call(radial, twistFloor, math.NaN(), m, distal, proximal, to, from)
		}
	}
}

// offCalibration returns how far a marker's lengths lie from the reference
// shape over a span, as the root of their summed squares.
func (b *body) offCalibration(m int, span trial.Span) float64 {
	sum := 0.0
	for _, w := range b.points[m].witnesses {
		if d := quantile(sample(span, 32, func(f int) float64 { return b.read(w, f) }), 0.5) - w.calibrated; !math.IsNaN(d) {
			sum += d * d
		}
	}
	return math.Sqrt(sum)
}
