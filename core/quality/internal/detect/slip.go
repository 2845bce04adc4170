package detect

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// closedSlips finds the stretches between a jump and a jump back, spikes among
// them. It leaves each marker the clear jumps that have no partner.
func closedSlips(b *body) (faults []Fault) {
	for _, m := range b.markers {
		// The briefest go first, so that a spike does not part the ends of a slip.
		for _, longest := range []int{1, b.lasting(briefSlip), b.Frames} {
			var left []jump
			for i := 0; i < len(m.jumps); i++ {
				out, k := m.jumps[i], jumpBack(b, m, m.jumps[i:], longest)
				if k == 0 {
					left = append(left, out)
					continue
				}
				i += k
				back := m.jumps[i]
				faults = append(faults, b.displaced(m, trial.Span{First: out.after, Last: back.before}, func(f int) float64 {
					share := (float64(f-out.after) + 0.5) / float64(back.before-out.after+1)
					return out.size() + share*(back.size()-out.size())
				})...)
			}
			m.jumps = left
		}
		m.jumps = list.Keep(m.jumps, func(j jump) bool { return j.clarity >= 1 && j.size() >= leastOpen })
	}
	return faults
}

// jumpBack returns the index of the jump that undoes the first within some frames, or zero.
func jumpBack(b *body, m *point, jumps []jump, longest int) int {
	out := jumps[0]
	for k := 1; k < min(len(jumps), returnsTried) && jumps[k].before-out.after < longest; k++ {
		back := jumps[k]
		if undoes(b, m, out, back) {
			return k
		}
		if back.clarity >= 1 { // it may move on before it comes back
			if out.clarity < 1 || back.before-out.after > b.lasting(briefSlip) {
				break
			}
			out.by = r3.Add(out.by, back.by)
		}
	}
	return 0
}

// undoes reports whether the second jump undoes the first, and the lengths in
// between do not show that the marker stayed in place.
func undoes(b *body, m *point, out, back jump) bool {
	size, span := (out.size()+back.size())/2, trial.Span{First: out.after, Last: back.before}
	needed := float64(slipClarity) // the longer the span, the likelier that two jolts match by chance
	switch {
	case span.Len() == 1:
		needed = spikeClarity
	case span.Len() > b.lasting(faintTime) && size < leastBlind:
		needed = faintClarity
	}
	if size < leastClosed || out.clarity+back.clarity < needed {
		return false
	}
	for _, offset := range m.offsets(out.after, out.by) {
		if geom.Norm(r3.Add(offset(back.before), back.by)) < returnResidue*size {
			against := func(f int) float64 {
				share, weight := m.shows(f, offset(f))
				return weight * (refutedShare - share)
			}
			return span.Len() <= b.lasting(trustedSlip) || 2*span.Len() > b.Frames || !(median(span, manySamples, against) > refutedWeight)
		}
	}
	return false
}

// offsets returns the two ways in which an error seen in one frame may last:
// fixed in the laboratory, or turning with the segment.
func (p *point) offsets(f int, by r3.Vec) [2]func(f int) r3.Vec {
	fixed, poses := func(int) r3.Vec { return by }, p.segment.Direct
	if poses == nil || poses[f].R.IsGap() {
		return [2]func(int) r3.Vec{fixed, fixed}
	}
	local := poses[f].R.ApplyT(by)
	return [2]func(int) r3.Vec{fixed, func(f int) r3.Vec { return poses[f].R.Apply(local) }}
}

// shows returns the share of a supposed error that the marker's lengths show in
// a frame, and its weight: the squared strain that the whole error would cause.
func (p *point) shows(f int, by r3.Vec) (share, weight float64) {
	for _, l := range p.lengths {
		now := l.strain(f)
		caused := now - l.strainOf(l.moved(f, p, r3.Scale(-1, by)), f)
		if !math.IsNaN(caused) {
			share, weight = share+now*caused, weight+caused*caused
		}
	}
	if weight == 0 {
		return 0, 0
	}
	return share / weight, weight
}

// openSlips settles, for each jump without a partner, on which side of it the
// marker is displaced and for how long. It takes the pelvis, or all the rest.
func openSlips(b *body, pelvis bool) (faults []Fault) {
	b.refresh()
	for _, m := range list.Keep(b.markers, func(m *point) bool { return m.onPelvis() == pelvis }) {
		for i, j := range m.jumps {
			if !m.seen(j.before) || !m.seen(j.after) {
				continue // it ends a slip already found
			}
			room := b.whole
			if i > 0 {
				room.First = m.jumps[i-1].after
			}
			if i+1 < len(m.jumps) {
				room.Last = m.jumps[i+1].before
			}
			last, later := extent(m, j.after, room.Last, 1, j.by, b.Rate)
			first, earlier := extent(m, j.before, room.First, -1, r3.Scale(-1, j.by), b.Rate)
			span := trial.Span{First: first, Last: j.before}
			if later >= earlier {
				span = trial.Span{First: j.after, Last: last}
			}
			if isSlip(b, m, j, span, max(later, earlier)) {
				found, _ := wrongPart(b, m, span, j.size(), constant(j.size()))
				faults = append(faults, found...)
			}
		}
	}
	return faults
}

// isSlip reports whether a lone jump is borne out by the lengths or plain without
// them. In slow frames a wand that an impact shakes seems to jump and soon fade back.
func isSlip(b *body, m *point, j jump, span trial.Span, evidence float64) bool {
	wobble := b.Rate < sharpRate && j.size() < wobbleSize && span.Len() < b.lasting(wobbleTime) && m.seen(span.First-1) && m.seen(span.Last+1)
	return !wobble && (evidence > leastEvidence*float64(span.Len())/b.Rate || j.size() >= leastBlind && j.clarity >= blindClarity)
}

// extent follows an error from a frame towards a limit, and returns the frame
// where it most likely ends and the evidence for it, in seconds. It may end freely
// at the limit or at a gap, and elsewhere only by fading, which is less likely.
func extent(m *point, start, limit, step int, by r3.Vec, rate float64) (end int, evidence float64) {
	end, evidence = start, math.Inf(-1)
	for _, offset := range m.offsets(start, by) {
		sum := 0.0
		for f := start; f != limit+step && sum > evidence-searchCost; f += step {
			if !m.seen(f) {
				continue
			}
			share, weight := m.shows(f, offset(f))
			sum += (min(weight/fullWeight, 1)*max(-1, min(1, 2*(share-evenShare))) - frameDoubt) / rate
			score := sum
			if f != limit && m.seen(f+step) {
				score -= fadingCost
			}
			if score > evidence {
				end, evidence = f, score
			}
		}
	}
	return end, evidence
}
