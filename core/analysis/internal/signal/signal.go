// Package signal offers whatever else a trial stores as curves: model outputs,
// analog channels, and the envelopes of channels that may be EMG.
package signal

import (
	"fmt"
	"math"
	"strings"
	"sync"

	"solidgait/core/curve"
	"solidgait/core/format"
	"solidgait/core/trial"
	"solidgait/internal/lazy"
	"solidgait/internal/list"
	"solidgait/internal/series"
)

// Signals lists a trial's signals, and computes each when it is first asked for.
type Signals struct {
	Families []*curve.Family // those that have a quantity
	values   map[key]func() []float64
	named    map[string]*curve.Quantity
}

type key struct {
	name string
	side trial.Side
}

// Of lists the signals of a trial. It computes none.
func Of(t *trial.Trial) *Signals {
	s := &Signals{values: map[key]func() []float64{}, named: map[string]*curve.Quantity{}}
	outputs, channels, envelopes := &curve.Family{Title: "Stored outputs"}, &curve.Family{Title: "Analog channels"}, &curve.Family{Title: "EMG envelopes"}
	for _, o := range t.Outputs {
		side, label := outputSide(t, o.Label)
		for i, axis := range []string{" X", " Y", " Z"} {
			s.add(outputs, "output ", label+axis, o.Unit, side, func() []float64 {
				return list.Times(len(o.Values), func(f int) float64 { return [3]float64{o.Values[f].X, o.Values[f].Y, o.Values[f].Z}[i] })
			})
		}
	}
	ofPlate := map[int]bool{}
	for _, p := range format.Plates(t) {
		for _, i := range p.Channels {
			ofPlate[i] = true
		}
	}
	for i, c := range t.Analog.Channels {
		side, label := channelSide(c.Label)
		samples := func() []float64 {
			return list.Times(len(c.Samples), func(i int) float64 { return float64(c.Samples[i]) })
		}
		s.add(channels, "analog ", label, c.Unit, side, func() []float64 { return atFrames(samples(), t.Frames) })
		if !ofPlate[i] && t.Analog.Rate >= leastEMGRate && !mechanical.MatchString(c.Unit) {
			s.add(envelopes, "envelope ", label, c.Unit, side, func() []float64 { return atFrames(envelope(samples(), t.Analog.Rate), t.Frames) })
		}
	}
	for _, f := range []*curve.Family{outputs, channels, envelopes} {
		if len(f.Quantities) > 0 {
			s.Families = append(s.Families, f)
		}
	}
	return s
}

// add puts the two sides of one label into one quantity, and numbers labels that repeat.
func (s *Signals) add(f *curve.Family, kind, label, unit string, side trial.Side, values func() []float64) {
	title := label
	for n := 2; s.find(kind+title, side) != nil || side == trial.NoSide && s.named[kind+title] != nil; n++ {
		title = fmt.Sprintf("%s (%d)", label, n)
	}
	if s.named[kind+title] == nil {
		s.named[kind+title] = &curve.Quantity{Name: kind + title, Title: title, Unit: curve.Unit{Symbol: unit, Size: 1}}
		f.Quantities = append(f.Quantities, s.named[kind+title])
	}
	s.values[key{kind + title, side}] = sync.OnceValue(values)
}

func (s *Signals) find(name string, side trial.Side) func() []float64 {
	if values := s.values[key{name, side}]; values != nil {
		return values
	}
	return s.values[key{name, trial.NoSide}]
}

// Curve returns a signal on one side; one without values if there is none. A
// signal whose label gives no side is the same on both.
func (s *Signals) Curve(q *curve.Quantity, side trial.Side) curve.Curve {
	c := curve.Curve{Quantity: q, Side: side}
	if values := s.find(q.Name, side); values != nil {
		c.Values = values()
	}
	return c
}

// outputSide takes L or R for a side only if the other side's output is there too.
func outputSide(t *trial.Trial, label string) (trial.Side, string) {
	for _, side := range trial.Sides {
		if rest, ok := strings.CutPrefix(label, side.Letter()); ok && t.Output((-side).Letter()+rest) != nil {
			return side, rest
		}
	}
	return trial.NoSide, label
}

var (
	// sided needs a lone letter or a whole word: RF and LGAS name muscles, not sides.
	sided      = lazy.MustCompile(`(?i)^(.*[ ._-])?(?:(left|right)[ ._-]?|([lr])[ ._-])(.+)$`)
	mechanical = lazy.MustCompile(`(?i)^(nt?|newtons?|[mc]?m)([-.* ]?(n|[mc]?m))?$`)
)

func channelSide(label string) (trial.Side, string) {
	parts := sided().FindStringSubmatch(label)
	switch {
	case parts == nil:
		return trial.NoSide, label
	case strings.EqualFold((parts[2] + parts[3])[:1], "l"):
		return trial.Left, parts[1] + parts[4]
	}
	return trial.Right, parts[1] + parts[4]
}

// atFrames averages the samples within half a frame of each frame.
func atFrames(samples []float64, frames int) []float64 {
	each := len(samples) / max(frames, 1)
	if each == 0 {
		return nil
	}
	return list.Times(frames, func(f int) float64 { return meanAbout(samples, f*each, each/2) })
}

func meanAbout(samples []float64, i, half int) float64 {
	near := samples[max(i-half, 0):min(i+half+1, len(samples))]
	return series.Mean(len(near), func(k int) float64 { return near[k] })
}

const (
	leastEMGRate = 500  // Hz
	driftWindow  = 0.05 // s: taking off a mean over it removes offset and movement below about 15 Hz
	smoothWindow = 0.05 // s, twice over: half power at about 6 Hz
)

// envelope rectifies a signal about its own drift and smooths it, without lag.
func envelope(samples []float64, rate float64) []float64 {
	for i, drift := range movingMean(samples, int(driftWindow*rate/2)) {
		samples[i] = math.Abs(samples[i] - drift)
	}
	half := int(smoothWindow * rate / 2)
	return movingMean(movingMean(samples, half), half)
}

// movingMean passes over gaps, and leaves them gaps.
func movingMean(samples []float64, half int) []float64 {
	sum, count := 0.0, 0.0
	take := func(i int, sign float64) {
		if i >= 0 && i < len(samples) && math.Abs(samples[i]) < math.Inf(1) {
			sum, count = sum+sign*samples[i], count+sign
		}
	}
	for i := range half {
		take(i, 1)
	}
	return list.Times(len(samples), func(i int) float64 {
		take(i+half, 1)
		take(i-half-1, -1)
		if math.IsNaN(samples[i]) {
			return samples[i]
		}
		return sum / count
	})
}
