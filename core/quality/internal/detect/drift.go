package detect

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

const (
	alarm       = 2.6  // strain that soft tissue does not reach
	leastStrain = 18   // mm; and the least change of length
	leastDrift  = 28   // mm; the least departure that is a fault without a jump
	brief       = 0.12 // s
	leastMoved  = 28   // mm; and from the reference shape, over the whole trial
)

// complaint is a run of frames in which a witness is strained to one side.
type complaint struct {
	witness *witness
	span    trial.Span
	peak    int
	strain  float64
}

// drifts condemns displacements that show no jump: those that grow slowly, or
// begin and end in gaps.
func (b *body) drifts(pelvis bool) {
	var complaints []complaint
	for _, w := range b.witnesses {
		if b.points[w.points[0]].onPelvis() == pelvis {
			complaints = b.complaints(complaints, w)
		}
	}
	slices.SortStableFunc(complaints, func(p, q complaint) int { return cmp.Compare(q.strain, p.strain) })
	settled := map[int]bool{} // markers whose usual place proved the wrong one
	for _, c := range complaints {
		if math.IsNaN(b.read(c.witness, c.peak)) {
			continue // answered already
		}
		m := b.culprit(c.witness, c.span, b.strainIn)
		if settled[m] {
			continue
		}
		size := func(f int) float64 { return geom.Norm(b.explain(m, f, b.strainIn).by) }
		sizes := sample(c.span, 24, size)
		typical := series.Quantile(sizes, 0.5)
		if !(series.Quantile(sizes, 0.6) >= leastDrift) {
			continue
		}
		if typical >= leastDrift {
			settled[m] = b.settle(m, c.span, typical, size)
		} else {
			b.condemn(m, c.span, size)
		}
	}
}

func (b *body) complaints(all []complaint, w *witness) []complaint {
	limit := max(alarm, leastStrain/w.tolerance)
	for f := 0; f < b.frames; f++ {
		strain := b.strainIn(w, f)
		if !(math.Abs(strain) > limit) {
			continue
		}
		sign := math.Copysign(1, strain)
		at := func(f int) float64 { return sign * b.strainIn(w, f) }
		c := complaint{witness: w, span: trial.Span{First: f, Last: f}, peak: f}
		for c.span.First > 0 && at(c.span.First-1) > 0.9 {
			c.span.First--
		}
		for ; f < b.frames && at(f) > 0.9; f++ {
			if c.span.Last = f; at(f) > c.strain {
				c.peak, c.strain = f, at(f)
			}
		}
		// Impacts and push-off strain a witness too, but only briefly.
		high := 0
		for f := c.span.First; f <= c.span.Last; f++ {
			if at(f) > 0.8*limit {
				high++
			}
		}
		cut := math.IsNaN(b.readOrGap(w, c.span.First-1)) && math.IsNaN(b.readOrGap(w, c.span.Last+1))
		if high >= b.lasting(brief) || c.strain > 1.8*limit || cut && c.strain > 1.2*limit {
			all = append(all, c)
		}
	}
	return all
}

func (b *body) readOrGap(w *witness, f int) float64 {
	if f < 0 || f >= b.frames {
		return math.NaN()
	}
	return b.read(w, f)
}

// strainOf gives a witness's strain in a frame against some standard.
type strainOf func(w *witness, f int) float64

func (b *body) strainIn(w *witness, f int) float64 { return w.strain(b.read(w, f), f) }

// explanation is the error of one marker that best accounts for the strain of
// its witnesses, and the squared strain that it removes.
type explanation struct {
	by   r3.Vec
	gain float64
}

// explain is linear least squares, damped so that the error stays small in
// directions that no witness sees.
func (b *body) explain(m, f int, strain strainOf) explanation {
	const damping = 1.0 / (60 * 60) // per mm²
	normal := geom.Mat{X: r3.Vec{X: damping}, Y: r3.Vec{Y: damping}, Z: r3.Vec{Z: damping}}
	var pull r3.Vec
	for _, w := range b.points[m].witnesses {
		length := b.read(w, f)
		slope := func(axis r3.Vec) float64 { return (b.readMoved(w, f, m, axis) - length) / w.allowed(f) }
		g, s := r3.Vec{X: slope(r3.Vec{X: 1}), Y: slope(r3.Vec{Y: 1}), Z: slope(r3.Vec{Z: 1})}, strain(w, f)
		if geom.IsGap(g) || math.IsNaN(s) {
			continue
		}
		normal = geom.Mat{X: geom.Along(normal.X, g.X, g), Y: geom.Along(normal.Y, g.Y, g), Z: geom.Along(normal.Z, g.Z, g)}
		pull = geom.Along(pull, s, g)
	}
	adjugate := geom.Mat{X: r3.Cross(normal.Y, normal.Z), Y: r3.Cross(normal.Z, normal.X), Z: r3.Cross(normal.X, normal.Y)}
	by := r3.Scale(1/normal.Det(), adjugate.Apply(pull))
	return explanation{by, r3.Dot(by, pull)}
}

// culprit returns the marker of a witness whose error explains the most.
func (b *body) culprit(w *witness, span trial.Span, strain strainOf) int {
	best, most := w.points[0], 0.0
	for _, m := range w.points {
		if m >= b.markers {
			continue
		}
		sum := 0.0
		for _, gain := range sample(span, 24, func(f int) float64 { return b.explain(m, f, strain).gain }) {
			sum += gain
		}
		if sum > most {
			best, most = m, sum
		}
	}
	return best
}

// misplaced condemns markers that lie away from their place in the reference
// shape throughout: they have moved since the static trial.
func (b *body) misplaced() {
	off := func(w *witness, f int) float64 { return (w.usual - w.calibrated) / w.allowed(f) }
	for _, w := range b.witnesses {
		if !(math.Abs(w.usual-w.calibrated) > max(leastMoved, alarm*w.tolerance)) {
			continue
		}
		m, departure := b.culprit(w, b.whole(), off), math.Abs(w.usual-w.calibrated)
		size := series.Quantile(sample(b.whole(), 24, func(f int) float64 { return geom.Norm(b.explain(m, f, off).by) }), 0.5)
		b.condemn(m, b.whole(), func(int) float64 { return max(size, departure) })
		b.refresh()
	}
}
