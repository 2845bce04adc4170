package detect

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/series"
)

// point is a skin marker, or a hip centre carried by the pelvis markers.
type point struct {
	model.Point                // Pos is shared with the rig until own is called
	index       int            // in body.markers; the hips follow them
	segment     *model.Segment // the first that it serves; nil for a hip
	mirror      *point         // the same landmark on the other side, if any
	lengths     []*length      // those that it takes part in
	jumps       []jump         // those not yet accounted for, in time order
	owned       bool
}

func (p *point) own() {
	if !p.owned {
		p.Pos, p.owned = slices.Clone(p.Pos), true
	}
}

func (p *point) seen(f int) bool { return f >= 0 && f < len(p.Pos) && !geom.IsGap(p.Pos[f]) }

// step returns the point's move from the frame before.
func (p *point) step(f int) r3.Vec { return r3.Sub(p.Pos[f], p.Pos[f-1]) }

func (p *point) to(q *point, f int) r3.Vec { return r3.Sub(q.Pos[f], p.Pos[f]) }

func (p *point) distance(q *point, f int) float64 { return geom.Distance(p.Pos[f], q.Pos[f]) }

func (p *point) onPelvis() bool { return p.segment != nil && p.segment.Part == model.Pelvis }

// centre returns the mean of some markers, or a gap if one is missing.
func centre(markers []*point, f int) r3.Vec {
	var sum r3.Vec
	for _, m := range markers {
		sum = r3.Add(sum, m.Pos[f])
	}
	return r3.Scale(1/float64(len(markers)), sum)
}

// leg names the points of one side. Those that the marker set lacks are nil.
type leg struct {
	hip, knee, ankle, heel, toe *point
	thigh, shank, foot          []*point
}

func (l *leg) markers() []*point { return slices.Concat(l.thigh, l.shank, l.foot) }

// body is the working copy of a rig's skin markers.
type body struct {
	*model.Rig
	whole               trial.Span
	markers             []*point
	members             map[*model.Segment][]*point
	pelvis, front, rear []*point // all of the pelvis's markers, the ASIS, and those behind
	forward             []r3.Vec // the pelvis's, per frame
	legs                [2]leg
	lengths             []*length
	// staleHips and stale say that samples were blanked since the hips were
	// placed and the lengths learnt.
	staleHips, stale bool
}

func newBody(rig *model.Rig) *body {
	b := &body{Rig: rig, whole: trial.Span{Last: rig.Frames - 1}, members: map[*model.Segment][]*point{}, forward: make([]r3.Vec, rig.Frames)}
	byLabel := map[string]*point{}
	for _, s := range rig.Segments {
		for _, p := range s.Points {
			if p.Computed {
				continue
			}
			if byLabel[p.Label] == nil {
				byLabel[p.Label] = &point{Point: p, index: len(b.markers), segment: s}
				b.markers = append(b.markers, byLabel[p.Label])
			}
			b.members[s] = append(b.members[s], byLabel[p.Label])
		}
	}
	for _, m := range b.markers {
		m.mirror = list.Find(b.markers, func(q *point) bool { return m.Role != "" && q.Role == m.Role && q.Side != m.Side })
		if m.Role == model.RoleSacrum {
			m.mirror = m
		}
	}
	b.pelvis = b.part(model.Pelvis, trial.Left)
	b.front = list.Keep(b.pelvis, func(m *point) bool { return m.Role == model.RoleASIS })
	b.rear = list.Keep(b.pelvis, func(m *point) bool { return m.Role == model.RolePSIS || m.Role == model.RoleSacrum })
	hips := make([]point, 2)
	for i, side := range trial.Sides {
		b.legs[i] = leg{
			knee: b.find(model.RoleKnee, side), ankle: b.find(model.RoleAnkle, side), heel: b.find(model.RoleHeel, side), toe: b.find(model.RoleToe, side),
			thigh: b.part(model.Thigh, side), shank: b.part(model.Shank, side), foot: b.part(model.Foot, side),
		}
		if len(b.pelvis) >= 3 {
			hips[i] = point{Point: model.Point{Local: rig.Legs[i].Hip, Pos: make([]r3.Vec, b.Frames)}, index: len(b.markers) + i, mirror: &hips[1-i]}
			b.legs[i].hip = &hips[i]
		}
	}
	watchDistances(b)
	return b
}

func (b *body) part(part model.Part, side trial.Side) []*point {
	if i := b.Find(part, side); i >= 0 {
		return b.members[b.Segments[i]]
	}
	return nil
}

func (b *body) find(role model.Role, side trial.Side) *point {
	return list.Find(b.markers, func(m *point) bool { return m.Role == role && m.Side == side })
}

// lasting returns the number of frames in a time, at least one.
func (b *body) lasting(seconds float64) int { return max(1, int(math.Round(seconds*b.Rate))) }

// blank turns a marker's samples into a gap.
func (b *body) blank(m *point, span trial.Span) {
	m.own()
	for f := span.First; f <= span.Last; f++ {
		m.Pos[f] = geom.Gap()
	}
	b.stale, b.staleHips = true, b.staleHips || m.onPelvis()
}

// displaced blanks a marker over a span, and returns a fault for each run in which it was seen.
func (b *body) displaced(m *point, span trial.Span, size func(f int) float64) (faults []Fault) {
	sizes := make([]float64, span.Len())
	for i := range sizes {
		if m.seen(span.First + i) {
			sizes[i] = max(size(span.First+i), math.SmallestNonzeroFloat64)
		}
	}
	for _, run := range trial.Spans(len(sizes), func(i int) bool { return sizes[i] > 0 }) {
		at := trial.Span{First: span.First + run.First, Last: span.First + run.Last}
		faults = append(faults, Fault{Displaced, m.segment.Name, []string{m.Label}, at, slices.Clip(sizes[run.First : run.Last+1]), m.index})
	}
	b.blank(m, span)
	return faults
}

// refresh brings the hips and the lengths up to date with blanked samples.
func (b *body) refresh() {
	if b.staleHips {
		placeHips(b)
	}
	if b.stale {
		learn(b.lengths, b.Frames)
	}
	b.staleHips, b.stale = false, false
}

// sample returns at most n values of a function, evenly spread over a span,
// without its NaNs.
func sample(span trial.Span, n int, value func(f int) float64) []float64 {
	n = max(0, min(n, span.Len()))
	values := make([]float64, 0, n)
	for i := range n {
		if v := value(span.First + (2*i+1)*span.Len()/(2*n)); !math.IsNaN(v) {
			values = append(values, v)
		}
	}
	return values
}

func median(span trial.Span, n int, value func(f int) float64) float64 {
	return series.Select(sample(span, n, value), 0.5)
}

func constant(size float64) func(int) float64 { return func(int) float64 { return size } }
