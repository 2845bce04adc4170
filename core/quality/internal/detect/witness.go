package detect

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/internal/series"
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
	// calibrated is the length in the static trial, or NaN.
	calibrated float64
	// usual is the trial's median, NaN if never seen, and tolerance the
	// departure from it that ordinary movement reaches.
	usual, tolerance float64
	// The length varies with the postures of its leg, if any, by slopes, and
	// so by up to swing from the usual.
	postures []posture
	slopes   [terms]float64
	swing    float64
}

// Least tolerances, from the soft-tissue movement of ordinary walks.
const (
	pelvisFloor = 6
	limbFloor   = 7
	hipFloor    = 9
	twistFloor  = 9
	looseFloor  = 30 // across a joint that moves the markers

	jointTurn = 8 * geom.Degree // of hip or ankle about the long axis
)

func (m measure) of(p *[5]r3.Vec) float64 {
	arm := r3.Sub(p[0], p[1])
	if m == distance {
		return geom.Norm(arm)
	}
	axis := r3.Sub(p[2], p[1])
	direction := r3.Cross(r3.Sub(p[3], p[4]), axis)
	if m == radial {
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
	return w.measure.of(&p)
}

// strain returns a length's departure from the expected in a frame, in tolerances.
func (w *witness) strain(length float64, f int) float64 {
	return (length - w.expected(f)) / w.allowed(f)
}

// learn sets what is usual from the trial itself. The spread may widen a
// tolerance only so far, since a long fault widens the spread too.
func (b *body) learn(witnesses []*witness) {
	n := min(b.frames, max(80, b.frames/32))
	frames, lengths, sorted := make([]int, 0, n), make([]float64, 0, n), make([]float64, 0, n)
	for _, w := range witnesses {
		frames, lengths = frames[:0], lengths[:0]
		for i := range n {
			f := (2*i + 1) * b.frames / (2 * n)
			if length := b.read(w, f); !math.IsNaN(length) {
				frames, lengths = append(frames, f), append(lengths, length)
			}
		}
		sorted = append(sorted[:0], lengths...)
		slices.Sort(sorted)
		if w.usual = series.Quantile(sorted, 0.5); w.postures != nil {
			w.regress(frames, lengths)
			w.swing = 0
			for i, f := range frames {
				w.swing = max(w.swing, math.Abs(w.expected(f)-w.usual))
				sorted[i] = lengths[i] - w.expected(f)
			}
			slices.Sort(sorted)
		}
		middle := series.Quantile(sorted, 0.5)
		spread := 2 * min(series.Quantile(sorted, 0.85)-middle, middle-series.Quantile(sorted, 0.15))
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

func floorOf(s *model.Segment) float64 {
	if s.Part == model.Pelvis {
		return pelvisFloor
	}
	return limbFloor
}

// callDistances watches every pair of a segment's markers. A leg segment also
// borrows the point at its proximal joint, which gives two markers a triangle.
func (b *body) callDistances() {
	for i, s := range b.rig.Segments {
		// A marker may serve two free clusters, so its place is the segment's own.
		var shape []r3.Vec
		for _, p := range s.Points {
			switch {
			case p.Computed:
			case s.Calibrated:
				shape = append(shape, p.Local)
			default:
				shape = append(shape, geom.Gap())
			}
		}
		markers := b.members[i]
		joint, place, floor := b.borrowed(s)
		for j, m := range markers {
			for k, other := range markers[:j] {
				b.call(distance, floorOf(s), geom.Distance(shape[j], shape[k]), m, other)
			}
			if !slices.Contains(markers, joint) {
				b.call(distance, floor, geom.Distance(shape[j], place), m, joint)
			}
		}
	}
}

// borrowed returns the point at a segment's proximal joint, with its place in
// the segment and its tolerance. A knee or ankle marker lies on the flexion
// axis, which is near enough the Y of both segments.
func (b *body) borrowed(s *model.Segment) (joint int, place r3.Vec, floor float64) {
	switch s.Part {
	case model.Thigh:
		return b.legs[s.Side.Index()].hip, s.Proximal, hipFloor
	case model.Shank:
		joint = b.legs[s.Side.Index()].knee
	case model.Foot:
		joint = b.legs[s.Side.Index()].ankle
	default:
		return none, geom.Gap(), 0
	}
	if joint == none || !b.points[joint].segment.Calibrated {
		return joint, geom.Gap(), limbFloor
	}
	return joint, r3.Add(s.Proximal, r3.Vec{Y: b.points[joint].local.Y}), limbFloor
}

// callOffsets adds the witnesses of what distances miss: a move out of a flat
// cluster, or round a segment's long axis.
func (b *body) callOffsets() {
	for i, s := range b.rig.Segments {
		b.callHeights(s, b.members[i])
	}
	left, right := b.legs[0].hip, b.legs[1].hip
	for _, l := range b.legs {
		b.callWands(l.thigh, l.knee, l.hip, left, right)
		b.callWands(l.shank, l.ankle, l.knee, l.toe, l.heel)
		b.call(across, twistFloor, math.NaN(), l.ankle, l.heel, l.toe, l.knee, l.ankle)
	}
}

// callHeights watches each marker of a cluster from the plane of the three
// others that hold it best.
func (b *body) callHeights(s *model.Segment, markers []int) {
	const (
		widest = 12 // markers tried as a base, which bounds the search
		worst  = 3  // leverage
	)
	markers = slices.DeleteFunc(slices.Clone(markers), func(m int) bool { return b.points[m].segment != s })
	at := func(m int) r3.Vec { return b.points[m].local }
	for _, m := range markers {
		bases := slices.DeleteFunc(slices.Clone(markers[:min(len(markers), widest)]), func(q int) bool { return q == m })
		best, least := [3]int{}, float64(worst)
		for i, p := range bases {
			for j, q := range bases[:i] {
				for _, r := range bases[:j] {
					if gain := leverage(at(m), at(p), at(q), at(r)); gain < least {
						best, least = [3]int{p, q, r}, gain
					}
				}
			}
		}
		if p, q, r := best[0], best[1], best[2]; least < worst {
			height := math.NaN()
			if s.Calibrated {
				height = across.of(&[5]r3.Vec{at(m), at(p), at(q), at(r), at(p)})
			}
			b.call(across, floorOf(s)*least/math.Sqrt2, height, m, p, q, r, p)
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
	if len(markers) > 3 || distal == none || proximal == none {
		return
	}
	for _, m := range markers {
		if m != distal {
			radius := series.Quantile(sample(b.whole(), 16, func(f int) float64 {
				origin := b.points[distal].pos[f]
				axis := geom.Unit(r3.Sub(b.points[proximal].pos[f], origin))
				return geom.Norm(r3.Cross(axis, r3.Sub(b.points[m].pos[f], origin)))
			}), 0.5)
			floor := math.Hypot(twistFloor, radius*jointTurn)
			b.call(across, floor, math.NaN(), m, distal, proximal, to, from)
			b.call(radial, floor, math.NaN(), m, distal, proximal, to, from)
		}
	}
}
