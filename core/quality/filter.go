package quality

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

// LowPass returns the trial with every marker passed forwards and backwards
// through a second-order Butterworth filter, which leaves no lag. The two
// passes together halve the power at cutoff, in Hz. Each stretch between gaps
// is filtered by itself, and gaps stay gaps.
func LowPass(t *trial.Trial, cutoff float64) (*trial.Trial, error) {
	if !(cutoff > 0 && cutoff < t.Rate/2) {
		return nil, fmt.Errorf("a cut-off of %g Hz is not possible at %g frames a second: it must lie above 0 and below %g Hz", cutoff, t.Rate, t.Rate/2)
	}
	filter := newButterworth(cutoff / t.Rate)
	out := t.Clone()
	for i := range out.Markers {
		pos := slices.Clone(out.Markers[i].Pos)
		for _, s := range trial.Spans(len(pos), func(f int) bool { return !geom.IsGap(pos[f]) }) {
			filter.smooth(pos[s.First : s.Last+1])
		}
		out.Markers[i].Pos = pos
	}
	return out, nil
}

// butterworth is y[n] = b·(x[n] + 2x[n−1] + x[n−2]) − a1·y[n−1] − a2·y[n−2].
type butterworth struct {
	b, a1, a2 float64
	settle    float64 // frames in which a start-up error dies away
	padded    []r3.Vec
}

// newButterworth takes the cut-off in cycles per frame. One pass has the power
// gain 1/(1 + (tan πf / w)⁴), so two have one half at the cut-off when w is
// widened by (√2 − 1)^(−1/4), the inverse of the familiar 0.802.
func newButterworth(cutoff float64) *butterworth {
	w := math.Tan(math.Pi*cutoff) / math.Pow(math.Sqrt2-1, 0.25)
	d := 1 + math.Sqrt2*w + w*w
	f := &butterworth{b: w * w / d, a1: 2 * (w*w - 1) / d, a2: (1 - math.Sqrt2*w + w*w) / d}
	f.settle = 2 + math.Abs(math.Log(1e-4)/math.Log(math.Sqrt(f.a2))) // the poles have the radius √a2
	return f
}

// smooth filters x in place. Each end is extended by its own point reflection,
// which keeps position and velocity there.
func (f *butterworth) smooth(x []r3.Vec) {
	n := len(x)
	if n < 3 {
		return
	}
	pad := int(min(float64(n-1), f.settle))
	p := f.padded[:0]
	for i := pad; i > 0; i-- {
		p = append(p, r3.Sub(r3.Scale(2, x[0]), x[i]))
	}
	p = append(p, x...)
	for i := 1; i <= pad; i++ {
		p = append(p, r3.Sub(r3.Scale(2, x[n-1]), x[n-1-i]))
	}
	// The filter leaves a straight line alone, so taking out the chord spares
	// a short stretch the start-up error of the subject's own speed.
	origin, slope := p[0], r3.Scale(1/float64(len(p)-1), r3.Sub(p[len(p)-1], p[0]))
	for i := range p {
		p[i] = r3.Sub(p[i], geom.Along(origin, float64(i), slope))
	}
	for range 2 {
		f.pass(p)
		slices.Reverse(p)
	}
	for i := range x {
		x[i] = r3.Add(p[pad+i], geom.Along(origin, float64(pad+i), slope))
	}
	f.padded = p
}

func (f *butterworth) pass(p []r3.Vec) {
	x1, x2, y1, y2 := p[0], p[0], p[0], p[0]
	for i, x := range p {
		y := r3.Scale(f.b, r3.Add(geom.Along(x, 2, x1), x2))
		y = geom.Along(geom.Along(y, -f.a1, y1), -f.a2, y2)
		x1, x2, y1, y2, p[i] = x, x1, y, y1, y
	}
}
