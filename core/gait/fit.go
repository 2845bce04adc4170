package gait

import (
	"cmp"
	"math"
	"slices"

	"solidgait/core/trial"
)

// The detector's own error, from the public walks that store events; see docs/evidence/events.md.
const (
	leastSlack = 0.08  // s: the widest error seen
	slackShare = 0.075 // of a stride, if that is more: a slow foot lingers at its farthest
)

// A runner's foot trails on after it has left the floor.
const (
	runningOffLead = -0.1 // s, from the forefoot's speed in the one public run
	runningStride  = 0.9  // s at most
	runningStance  = 0.54 // of a stride at most, as detected; walking gives over 0.57
)

const (
	longestShift = 3.0  // s searched either way; beyond it one stride is like another
	rivalShare   = 0.75 // of the best score, from which another reading is as likely
	mostSampled  = 200  // events on which a shift is searched for
)

// reading is a way in which events may have been spoilt.
type reading struct {
	sides, kinds bool    // exchanged
	shift        float64 // s by which they are late
}

func (r reading) undo(e trial.Event) trial.Event {
	e.Time -= r.shift
	if r.sides {
		e.Side = -e.Side
	}
	if r.kinds {
		e.Kind = trial.FootStrike + trial.FootOff - e.Kind
	}
	return e
}

// fit is how events agree with the markers under one reading. An event that
// the markers neither bear out nor contradict, as in a gap, is in neither list.
type fit struct {
	reading
	lags   []float64     // s after the markers' own, of the events borne out
	strays []trial.Event // those contradicted
	kinds  [2][]float64  // lags, of the strikes and of the offs
}

// holds reports whether the markers bear out nearly all the events that they can judge.
func (f fit) holds() bool { return len(f.lags) >= 2 && len(f.lags) >= 4*len(f.strays) }

// score counts the events borne out, each the less the farther off it is, against the strays.
func (f fit) score(slack float64) float64 {
	score := -2 * float64(len(f.strays))
	for _, lag := range f.lags {
		score += 1 - min(lag*lag/(slack*slack), 1)
	}
	return score
}

// witness holds what the markers say about when the feet land and leave.
type witness struct {
	cutter
	detected []trial.Event
	toes     [2][]float64 // reach
	stride   float64      // s
	slack    float64      // s
	offLead  float64      // s
}

// newWitness reports false if the markers show no step.
func newWitness(c cutter) (*witness, bool) {
	w := &witness{cutter: c, detected: detect(c.rig, c.start, true), stride: 1}
	var strides, stances []float64
	last := map[trial.Event]float64{}
	for _, e := range w.detected {
		like := trial.Event{Kind: e.Kind, Side: e.Side}
		if before, ok := last[like]; ok {
			strides = append(strides, e.Time-before)
		}
		if landed, ok := last[trial.Event{Kind: trial.FootStrike, Side: e.Side}]; ok && e.Kind == trial.FootOff {
			stances = append(stances, e.Time-landed)
		}
		last[like] = e.Time
	}
	if len(strides) > 0 {
		slices.Sort(strides)
		w.stride = strides[(len(strides)-1)/2]
	}
	if w.stride < runningStride && median(stances) < runningStance*w.stride {
		w.offLead = runningOffLead
	}
	w.slack = max(leastSlack, slackShare*w.stride)
	for i, leg := range c.rig.Legs {
		w.toes[i] = c.body.reach(leg.Toe)
	}
	return w, len(w.detected) > 0
}

// expected returns when the detector should find an event.
func (w *witness) expected(e trial.Event) float64 {
	if e.Kind == trial.FootStrike {
		return e.Time
	}
	return e.Time - w.offLead
}

// lag returns how late an event is on the nearest detected one of its kind and
// side, allowing for the detector's own error; NaN if none is within a time.
func (w *witness) lag(e trial.Event, within float64) float64 {
	best, at := math.NaN(), w.expected(e)
	for _, o := range between(w.detected, at-within, at+within) {
		if o.Kind == e.Kind && o.Side == e.Side && !(math.Abs(at-o.Time) >= math.Abs(best)) {
			best = at - o.Time
		}
	}
	return best
}

// contradicts reports whether the foot is seen at an event, and is clearly
// farther ahead (for a foot off, behind) at another time of the same stride.
// This asks less than detection does, so a small or a last step is no stray.
func (w *witness) contradicts(e trial.Event) bool {
	reach, sign, lead := w.reach[e.Side.Index()], 1.0, reachLead
	if e.Kind == trial.FootOff {
		reach, sign, lead = w.toes[e.Side.Index()], -1, 0
	}
	at := int(math.Round((w.expected(e) - lead - w.start) * w.rig.Rate))
	near, far := int(math.Ceil(w.slack*w.rig.Rate)), int(0.4*w.stride*w.rig.Rate)
	if at < near || at+near >= len(reach) {
		return false
	}
	here := math.Inf(-1)
	for _, v := range reach[at-near : at+near+1] {
		here = max(here, sign*v) // NaN in a gap
	}
	return slices.ContainsFunc(reach[max(at-far, 0):min(at+far+1, len(reach))], func(v float64) bool { return sign*v > here+edgeDrop })
}

func (w *witness) fit(events []trial.Event, r reading) fit {
	f := fit{reading: r}
	for _, e := range events {
		undone := r.undo(e)
		switch lag := w.lag(undone, 1.5*w.slack); {
		case !math.IsNaN(lag):
			f.lags = append(f.lags, lag)
			f.kinds[undone.Kind-trial.FootStrike] = append(f.kinds[undone.Kind-trial.FootStrike], lag)
		case w.contradicts(undone):
			f.strays = append(f.strays, e)
		}
	}
	return f
}

// centred returns the fit at the nearby shift that leaves no lag on the whole.
func (w *witness) centred(events []trial.Event, r reading) fit {
	f := w.fit(events, r)
	for range 2 {
		if len(f.lags) > 0 {
			r.shift += median(f.lags)
			f = w.fit(events, r)
		}
	}
	return f
}

// shifts returns the fits that hold with the events moved in time, the
// shortest move first. Those well below the best are left out: in a regular
// walk several remain, a stride apart.
func (w *witness) shifts(events []trial.Event) []fit {
	var found []fit
	best := math.Inf(-1)
	for shift := -longestShift; shift <= longestShift; shift += w.slack {
		if f := w.centred(events, reading{shift: shift}); f.holds() {
			found, best = append(found, f), max(best, f.score(w.slack))
		}
	}
	slices.SortStableFunc(found, func(a, b fit) int { return cmp.Compare(math.Abs(a.shift), math.Abs(b.shift)) })
	return slices.DeleteFunc(found, func(f fit) bool { return f.score(w.slack) < min(best, rivalShare*best) })
}

// sampled returns no more than mostSampled events, in runs of four spread over the trial.
func sampled(events []trial.Event) []trial.Event {
	var out []trial.Event
	every := 1 + len(events)/mostSampled
	for i, e := range events {
		if i/4%every == 0 {
			out = append(out, e)
		}
	}
	return out
}
