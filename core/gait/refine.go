package gait

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// The constants of refinement, in seconds unless stated. They were chosen
// against force plates; docs/evidence/validation.md has the errors on other subjects.
const (
	reachLead     = 0.04 // by which the heel is farthest ahead before it lands
	footSmoothing = 0.01 // the SD of a Gaussian
	leastBelt     = 150  // mm/s
	paceWindow    = 0.5  // either way

	// A foot has landed once its heel or its toe is below a share of the body's
	// speed (Ghoussayni et al. 2004; Bruening and Ridge 2014).
	heelGate, toeGate     = 0.3, 0.5
	gateBefore, gateAfter = 0.05, 0.25 // the heel's farthest reach
	impactWindow          = 0.02       // either side of that instant
	ankleLag              = 0.015      // of the ankle behind a heel marker

	pushBefore, pushAfter = 0.1, 0.06 // the toe's farthest reach
	offDelay              = 0.02
)

// footfall times the events of one foot from its movement about a frame.
type footfall struct {
	*body
	heel, toe []r3.Vec // velocities, mm/s
	noHeel    bool
}

func newFootfall(b *body, rig *model.Rig, side trial.Side) *footfall {
	leg := rig.Legs[side.Index()]
	return &footfall{body: b, heel: b.velocities(heelOf(rig, side)), toe: b.velocities(leg.Toe), noHeel: !(&trial.Marker{Pos: leg.Heel}).Seen()}
}

// velocities returns those of a lightly smoothed path; gaps if there is none.
func (b *body) velocities(path []r3.Vec) []r3.Vec {
	sd := footSmoothing * b.rate
	weights := make([]float64, 1+int(math.Ceil(3*sd)))
	for k := range weights {
		weights[k] = math.Exp(-float64(k*k) / (2 * sd * sd))
	}
	v := make([]r3.Vec, len(b.sacrum))
	for f := range v {
		v[f] = geom.Gap()
	}
	for _, run := range trial.Spans(len(path), func(f int) bool { return !geom.IsGap(path[f]) }) {
		for f := run.First + 1; f < run.Last; f++ {
			sum, total := r3.Sub(path[f+1], path[f-1]), 1.0
			for k := 1; k < len(weights) && f-k > run.First && f+k < run.Last; k++ {
				both := r3.Add(r3.Sub(path[f+k+1], path[f+k-1]), r3.Sub(path[f-k+1], path[f-k-1]))
				sum, total = geom.Along(sum, weights[k], both), total+2*weights[k]
			}
			v[f] = r3.Scale(b.rate/2/total, sum)
		}
	}
	return v
}

// window returns the frames from one time before a frame index to another after it.
func (ft *footfall) window(index, before, after float64) trial.Span {
	return trial.Span{
		First: max(int(math.Round(index-before*ft.rate)), 0),
		Last:  min(int(math.Round(index+after*ft.rate)), len(ft.toe)-1),
	}
}

// beltAt returns the median level velocity of the toe while it goes backwards
// under the body, within two strides or so of a frame; zero over ground.
func (ft *footfall) beltAt(frame int) r3.Vec {
	const around = 2 // s
	near := ft.window(float64(frame), around, around)
	x, y := make([]float64, 0, max(near.Len(), 0)), make([]float64, 0, max(near.Len(), 0))
	for f := max(near.First, 1); f < near.Last; f++ {
		v := ft.toe[f]
		if geom.IsGap(v) {
			v = ft.heel[f]
		}
		if body := r3.Scale(ft.rate/2, r3.Sub(ft.sacrum[f+1], ft.sacrum[f-1])); r3.Dot(r3.Sub(v, body), ft.forward[f]) < 0 {
			x, y = append(x, v.X), append(y, v.Y)
		}
	}
	if belt := (r3.Vec{X: median(x), Y: median(y)}); r3.Dot(belt, ft.forward[frame]) < -leastBelt {
		return belt
	}
	return r3.Vec{}
}

// pace returns the body's level speed over the ground about a frame.
func (ft *footfall) pace(frame int, belt r3.Vec) float64 {
	near := ft.window(float64(frame), paceWindow, paceWindow)
	for near.First < frame && geom.IsGap(ft.sacrum[near.First]) {
		near.First++
	}
	for near.Last > frame && geom.IsGap(ft.sacrum[near.Last]) {
		near.Last--
	}
	v := r3.Sub(r3.Scale(ft.rate/float64(near.Last-near.First), r3.Sub(ft.sacrum[near.Last], ft.sacrum[near.First])), belt)
	return math.Hypot(v.X, v.Y)
}

// strike returns the frame index of the impact that follows the heel's farthest
// reach: the peak of upward acceleration (Hreljac and Marshall 2000) of
// whichever end of the foot lands, once the foot has slowed.
func (ft *footfall) strike(farthest int, belt r3.Vec) float64 {
	gate, ok := ft.gate(farthest, belt)
	if !ok {
		return min(float64(farthest)+reachLead*ft.rate, float64(len(ft.toe)-1))
	}
	at := int(math.Round(gate))
	landing := ft.toe
	if ft.toe[at].Z < ft.heel[at].Z || geom.IsGap(ft.toe[at]) {
		landing = ft.heel
	}
	impact := summit(ft.window(gate, impactWindow, impactWindow), gate, func(f int) float64 {
		if f < 1 || f >= len(landing)-1 {
			return math.NaN()
		}
		return landing[f+1].Z - landing[f-1].Z
	})
	if ft.noHeel {
		impact -= ankleLag * ft.rate
	}
	return max(impact, 0)
}

// gate returns the frame index at which the foot first slows enough.
func (ft *footfall) gate(farthest int, belt r3.Vec) (index float64, ok bool) {
	pace := ft.pace(farthest, belt)
	excess := func(f int) float64 {
		heel, toe := geom.Norm(r3.Sub(ft.heel[f], belt))-heelGate*pace, geom.Norm(r3.Sub(ft.toe[f], belt))-toeGate*pace
		if heel < toe || math.IsNaN(toe) {
			return heel
		}
		return toe
	}
	near := ft.window(float64(farthest), gateBefore, gateAfter)
	for f := near.First; f <= near.Last; f++ {
		if now := excess(f); now <= 0 {
			if f > near.First && excess(f-1) > 0 {
				return float64(f) + now/(excess(f-1)-now), true
			}
			return float64(f), true
		}
	}
	return 0, false
}

// off returns the frame index of a foot off, from the toe's farthest reach and
// the instant at which the heel rises fastest over the toe.
func (ft *footfall) off(farthest int, _ r3.Vec) float64 {
	at := float64(farthest)
	push := summit(ft.window(at, pushBefore, pushAfter), math.NaN(), func(f int) float64 {
		if f < 0 || f >= len(ft.toe) {
			return math.NaN()
		}
		return ft.heel[f].Z - ft.toe[f].Z
	})
	if math.IsNaN(push) {
		return at
	}
	return min((at+push)/2+offDelay*ft.rate, float64(len(ft.toe)-1))
}

// summit returns where a value is greatest in some frames, between frames by a
// parabola; otherwise if it is never known.
func summit(frames trial.Span, otherwise float64, value func(frame int) float64) float64 {
	best, top := -1, math.Inf(-1)
	for f := frames.First; f <= frames.Last; f++ {
		if v := value(f); v > top {
			best, top = f, v
		}
	}
	if best < 0 {
		return otherwise
	}
	if before, after := value(best-1), value(best+1); before < top && after <= top {
		return float64(best) + (before-after)/(before-2*top+after)/2
	}
	return float64(best)
}
