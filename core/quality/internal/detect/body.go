package detect

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// none stands for a point that the marker set lacks.
const none = -1

// point is a skin marker, or a hip centre carried by the pelvis markers.
type point struct {
	label   string
	segment *model.Segment
	role    model.Role
	side    trial.Side
	local   r3.Vec
	pos     []r3.Vec // shared with the rig until own is called
	owned   bool
	// displaced is the size of a slip or spike per frame, zero where there is
	// none; nil if there never is.
	displaced []float64
	witnesses []*witness
}

// leg names the points of one side that have a role.
type leg struct {
	hip, knee, ankle, heel, toe int
	thigh, shank, foot          []int
}

// body is the working copy of a rig's skin markers.
type body struct {
	rig       *model.Rig
	frames    int
	rate      float64
	points    []*point // the markers, then the hips
	markers   int
	members   [][]int // markers by segment
	pelvis    []int
	forward   []r3.Vec // the pelvis's, per frame
	legs      [2]leg
	witnesses []*witness
	undecided []Fault
	// staleHips and stale say that samples were blanked since the hips were
	// placed and the witnesses learnt.
	staleHips, stale bool
}

func newBody(rig *model.Rig) *body {
	b := &body{rig: rig, frames: rig.Frames, rate: rig.Rate, members: make([][]int, len(rig.Segments))}
	index := map[string]int{}
	for i, s := range rig.Segments {
		for _, p := range s.Points {
			if p.Computed {
				continue
			}
			if _, known := index[p.Label]; !known {
				index[p.Label] = len(b.points)
				b.points = append(b.points, &point{label: p.Label, segment: s, role: p.Role, side: p.Side, local: p.Local, pos: p.Pos})
			}
			b.members[i] = append(b.members[i], index[p.Label])
		}
	}
	b.forward = make([]r3.Vec, b.frames)
	b.markers = len(b.points)
	b.pelvis = b.part(model.Pelvis, trial.Sides[0])
	for _, side := range trial.Sides {
		b.legs[side.Index()] = b.newLeg(side)
	}
	b.callDistances()
	return b
}

func (b *body) part(part model.Part, side trial.Side) []int {
	if i := b.rig.Find(part, side); i >= 0 {
		return b.members[i]
	}
	return nil
}

func (b *body) newLeg(side trial.Side) leg {
	l := leg{thigh: b.part(model.Thigh, side), shank: b.part(model.Shank, side), foot: b.part(model.Foot, side), hip: none}
	l.knee, l.ankle = b.find(model.RoleKnee, side), b.find(model.RoleAnkle, side)
	l.heel, l.toe = b.find(model.RoleHeel, side), b.find(model.RoleToe, side)
	if len(b.pelvis) >= 3 {
		l.hip = len(b.points)
		b.points = append(b.points, &point{local: b.rig.Legs[side.Index()].Hip, pos: make([]r3.Vec, b.frames)})
	}
	return l
}

// find returns the marker with a role, or none.
func (b *body) find(role model.Role, side trial.Side) int {
	return slices.IndexFunc(b.points, func(p *point) bool { return p.role == role && p.side == side })
}

// pelvisMarkers returns the markers of the pelvis that have one of the roles.
func (b *body) pelvisMarkers(roles ...model.Role) []int {
	return slices.DeleteFunc(slices.Clone(b.pelvis), func(m int) bool { return !slices.Contains(roles, b.points[m].role) })
}

// centre returns the mean of some markers, or a gap if one is missing.
func (b *body) centre(markers []int, f int) r3.Vec {
	var sum r3.Vec
	for _, m := range markers {
		sum = r3.Add(sum, b.points[m].pos[f])
	}
	return r3.Scale(1/float64(len(markers)), sum)
}

// reshape replaces a reference shape that came from the trial itself, which a
// swap may have spoilt, by the markers' places in a typical frame.
func (b *body) reshape() {
	for i, s := range b.rig.Segments {
		if s.Calibrated || len(b.members[i]) < 3 {
			continue
		}
		f := b.typicalFrame(b.members[i])
		if f == none {
			continue
		}
		frame := geom.Pose{R: geom.Identity()}
		if s.Part == model.Pelvis { // the hips need the anatomical frame
			if frame = b.pelvisFrame(f); frame.IsGap() {
				continue
			}
		}
		for _, m := range b.members[i] {
			b.points[m].local = frame.Local(b.points[m].pos[f])
		}
	}
}

// typicalFrame returns a frame in which the markers are nearest their usual
// distances from one another, or none.
func (b *body) typicalFrame(markers []int) int {
	var inner []*witness
	for _, w := range b.witnesses {
		if slices.Contains(markers, w.points[0]) && slices.Contains(markers, w.points[1]) {
			inner = append(inner, w)
		}
	}
	b.learn(inner)
	best, least := none, math.Inf(1)
	for f := 0; f < b.frames; f += 1 + b.frames/32 {
		sum := 0.0
		for _, w := range inner {
			sum += math.Abs(b.strainIn(w, f))
		}
		if sum < least {
			best, least = f, sum
		}
	}
	return best
}

func (b *body) pelvisFrame(f int) geom.Pose {
	left, right := b.find(model.RoleASIS, trial.Left), b.find(model.RoleASIS, trial.Right)
	if left == none || right == none {
		return geom.GapPose()
	}
	l, r := b.points[left].pos[f], b.points[right].pos[f]
	origin, y := geom.Mid(l, r), r3.Sub(l, r)
	up := r3.Cross(r3.Sub(origin, b.centre(b.pelvisMarkers(model.RolePSIS, model.RoleSacrum), f)), y)
	return geom.Pose{R: geom.Frame(up, y), T: origin}
}

// placeHips carries the hip centres along with the pelvis markers.
func (b *body) placeHips() {
	if len(b.pelvis) < 3 {
		return
	}
	shape, now := make([]r3.Vec, len(b.pelvis)), make([]r3.Vec, len(b.pelvis))
	for i, m := range b.pelvis {
		shape[i] = b.points[m].local
	}
	for f := range b.frames {
		for i, m := range b.pelvis {
			now[i] = b.points[m].pos[f]
		}
		pose, _ := geom.FitRigid(shape, now, nil) // a gap on failure
		b.forward[f] = pose.R.X
		for _, hip := range b.points[b.markers:] {
			hip.pos[f] = pose.Apply(hip.local)
		}
	}
}

// refresh brings the hips and the witnesses up to date with blanked samples.
func (b *body) refresh() {
	if b.staleHips {
		b.placeHips()
	}
	if b.stale {
		b.learn(b.witnesses)
	}
	b.staleHips, b.stale = false, false
}

func (p *point) own() {
	if !p.owned {
		p.pos, p.owned = slices.Clone(p.pos), true
	}
}

func (p *point) seen(f int) bool { return !geom.IsGap(p.pos[f]) }

func (p *point) onPelvis() bool { return p.segment != nil && p.segment.Part == model.Pelvis }

// condemn records a marker as displaced over a span, and blanks it there.
func (b *body) condemn(m int, span trial.Span, size func(f int) float64) {
	p := b.points[m]
	if p.displaced == nil {
		p.displaced = make([]float64, b.frames)
	}
	for f := span.First; f <= span.Last; f++ {
		if p.seen(f) {
			p.displaced[f] = max(size(f), math.SmallestNonzeroFloat64)
		}
	}
	b.blank(m, span)
}

// blank turns a marker's samples into a gap, so that they cast no blame on others.
func (b *body) blank(m int, span trial.Span) {
	p := b.points[m]
	p.own()
	for f := span.First; f <= span.Last; f++ {
		p.pos[f] = geom.Gap()
	}
	b.stale, b.staleHips = true, b.staleHips || p.onPelvis()
}

// slips returns what was condemned.
func (b *body) slips() []Fault {
	var faults []Fault
	for _, p := range b.points {
		for _, s := range trial.Spans(len(p.displaced), func(f int) bool { return p.displaced[f] > 0 }) {
			faults = append(faults, Fault{Segment: p.segment.Name, Markers: []string{p.label}, Span: s, Sizes: slices.Clone(p.displaced[s.First : s.Last+1])})
		}
	}
	return faults
}

// lasting returns the number of frames in a time, at least one.
func (b *body) lasting(seconds float64) int { return max(1, int(math.Round(seconds*b.rate))) }

func (b *body) whole() trial.Span { return trial.Span{Last: b.frames - 1} }

// sample returns at most n values of a function, evenly spread over a span,
// without its NaNs and in rising order.
func sample(span trial.Span, n int, value func(f int) float64) []float64 {
	n = max(0, min(n, span.Len()))
	values := make([]float64, 0, n)
	for i := range n {
		if v := value(span.First + (2*i+1)*span.Len()/(2*n)); !math.IsNaN(v) {
			values = append(values, v)
		}
	}
	slices.Sort(values)
	return values
}
