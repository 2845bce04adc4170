package detect

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

const (
	leastClosed = 15 // mm; the least displacement with a jump at both ends
	leastOpen   = 20 // mm; and with a jump at one end
	leastBlind  = 28 // mm; and if no witness bears it out
	lookAhead   = 12 // jumps searched for the one that ends a displacement
)

// closedSlips condemns the stretches between a jump and a jump back, spikes
// among them, and returns the clear jumps that are left.
func (b *body) closedSlips(all [][]jump) [][]jump {
	lone := make([][]jump, len(all))
	for m, jumps := range all {
		// The briefest go first, so that a spike does not part the ends of a slip.
		for _, longest := range []int{1, b.lasting(0.05), b.frames} {
			jumps = b.close(m, jumps, longest)
		}
		for _, j := range jumps {
			if j.clarity >= 1 && j.size() >= leastOpen {
				lone[m] = append(lone[m], j)
			}
		}
	}
	return lone
}

func (b *body) close(m int, jumps []jump, longest int) (left []jump) {
	for i := 0; i < len(jumps); i++ {
		out, end := jumps[i], none
		offset := out.by
		for k := i + 1; k < min(len(jumps), i+lookAhead) && jumps[k].before-out.after < longest; k++ {
			back := jumps[k]
			if b.returns(m, jump{out.before, out.after, offset, out.clarity}, back) {
				end = k
				break
			}
			if back.clarity >= 1 { // it may move on before it comes back
				if out.clarity < 1 || back.before-out.after > b.lasting(0.05) {
					break
				}
				offset = r3.Add(offset, back.by)
			}
		}
		if end == none {
			left = append(left, out)
			continue
		}
		back := jumps[end]
		b.condemn(m, trial.Span{First: out.after, Last: back.before}, func(f int) float64 {
			share := (float64(f-out.after) + 0.5) / float64(back.before-out.after+1)
			return out.size() + share*(back.size()-out.size())
		})
		i = end
	}
	return left
}

// returns reports whether the second jump undoes the first. The displacement
// may be fixed in the laboratory, or turn with the segment.
func (b *body) returns(m int, out, back jump) bool {
	size := (out.size() + back.size()) / 2
	span := trial.Span{First: out.after, Last: back.before}
	needed := 2.0 // the longer the span, the likelier that two jolts match by chance
	switch {
	case span.Len() == 1:
		needed = 1.7
	case span.Len() > b.lasting(0.3) && size < leastBlind:
		needed = 3
	}
	if size < leastClosed || out.clarity+back.clarity < needed {
		return false
	}
	for _, d := range b.displacements(m, out.after, out.by) {
		if geom.Norm(r3.Add(d(back.before), back.by)) < 0.55*size {
			return span.Len() <= b.lasting(0.1) || 2*span.Len() > b.frames || !b.refutes(m, span, d)
		}
	}
	return false
}

// displacement is a marker's supposed error, frame by frame.
type displacement func(f int) r3.Vec

// displacements returns the two ways in which an error seen in one frame may last.
func (b *body) displacements(m, f int, by r3.Vec) [2]displacement {
	fixed := func(int) r3.Vec { return by }
	poses := b.points[m].segment.Direct
	if poses == nil || poses[f].R.IsGap() {
		return [2]displacement{fixed, fixed}
	}
	local := poses[f].R.ApplyT(by)
	return [2]displacement{fixed, func(f int) r3.Vec { return poses[f].R.Apply(local) }}
}

// testimony returns the share of a supposed error that the witnesses see in a
// frame, and its weight: the squared strain that the whole error would cause.
func (b *body) testimony(m, f int, by r3.Vec) (share, weight float64) {
	for _, w := range b.points[m].witnesses {
		now := b.strainIn(w, f)
		if caused := now - w.strain(b.readMoved(w, f, m, r3.Scale(-1, by)), f); !math.IsNaN(caused) {
			share, weight = share+now*caused, weight+caused*caused
		}
	}
	if weight == 0 {
		return 0, 0
	}
	return share / weight, weight
}

// refutes reports whether the witnesses would see the error and do not.
func (b *body) refutes(m int, span trial.Span, d displacement) bool {
	against := sample(span, 32, func(f int) float64 {
		share, weight := b.testimony(m, f, d(f))
		return weight * (0.3 - share)
	})
	return series.Quantile(against, 0.5) > 0.5
}

// openSlips settles, for each jump without a partner, on which side of it the
// marker is displaced and for how long.
func (b *body) openSlips(lone [][]jump, pelvis bool) {
	for m, jumps := range lone {
		p := b.points[m]
		if p.onPelvis() != pelvis {
			continue
		}
		from := 0
		for i, j := range jumps {
			to := b.frames - 1
			if i+1 < len(jumps) {
				to = jumps[i+1].before
			}
			if p.seen(j.before) && p.seen(j.after) { // or else it ends a slip already found
				span, evidence := b.side(m, j, from, to)
				borneOut := evidence > 0.15*float64(span.Len())/b.rate || j.size() >= leastBlind && j.clarity >= 1.2
				if borneOut && !b.wobbles(p, j, span) {
					b.settle(m, span, j.size(), func(int) float64 { return j.size() })
				}
			}
			from = j.after
		}
	}
}

// wobbles reports whether a displacement may be a wand that an impact shook. Slow
// frames show that as a small jump which soon fades.
func (b *body) wobbles(p *point, j jump, span trial.Span) bool {
	const (
		widest  = 50   // mm
		longest = 0.25 // s
	)
	return b.rate < sharpRate && j.size() < widest && span.Len() < b.lasting(longest) &&
		span.First > 0 && p.seen(span.First-1) && span.Last+1 < b.frames && p.seen(span.Last+1)
}

// side returns the frames next to a jump, within limits, in which the marker is
// displaced, and the witnesses' evidence for that.
func (b *body) side(m int, j jump, from, to int) (trial.Span, float64) {
	last, later := b.extent(m, j.after, to, 1, j.by)
	first, earlier := b.extent(m, j.before, from, -1, r3.Scale(-1, j.by))
	before, after := trial.Span{First: first, Last: j.before}, trial.Span{First: j.after, Last: last}
	wrong := before
	if later >= earlier {
		wrong = after
	}
	return wrong, max(later, earlier)
}

// extent follows an error from a frame towards a limit, and returns the frame
// where it most likely ends and the evidence for it. It may end freely at the
// limit or at a gap, and elsewhere only by fading, which is less likely.
func (b *body) extent(m, start, limit, step int, by r3.Vec) (end int, evidence float64) {
	const (
		fading = 0.08 // s of full evidence
		doubt  = 0.02 // of full evidence, against every frame
		lost   = 1    // s of full evidence against, after which the search stops
	)
	p := b.points[m]
	end, evidence = start, math.Inf(-1)
	for _, d := range b.displacements(m, start, by) {
		sum := 0.0
		for f := start; f != limit+step && sum > evidence-lost; f += step {
			if !p.seen(f) {
				continue
			}
			share, weight := b.testimony(m, f, d(f))
			sum += (min(weight/2, 1)*max(-1, min(1, 2*(share-0.4))) - doubt) / b.rate
			score := sum
			if f != limit && p.seen(f+step) {
				score -= fading
			}
			if score > evidence {
				end, evidence = f, score
			}
		}
	}
	return end, evidence
}
