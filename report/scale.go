package report

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// interval is a range of data values; it is empty while low > high.
type interval struct{ low, high float64 }

func noInterval() interval { return interval{math.Inf(1), math.Inf(-1)} }

func (r interval) empty() bool { return r.low > r.high }

func (r interval) span() float64 { return r.high - r.low }

func (r interval) holds(v float64) bool { return r.low <= v && v <= r.high }

func (r *interval) take(v float64) {
	const largest = 1e100 // spans of larger values overflow
	if v < r.low && v > -largest {
		r.low = v
	}
	if v > r.high && v < largest {
		r.high = v
	}
}

func (r interval) padded(share float64) interval {
	return interval{r.low - share*r.span(), r.high + share*r.span()}
}

func (a Axis) fixed() bool { return a.Min < a.Max && finite(a.Max-a.Min) }

// fit returns the axis's range for data that cover r.
func (a Axis) fit(r interval, padding float64) interval {
	if a.fixed() {
		return interval{a.Min, a.Max}
	}
	if r.empty() || !finite(r.span()) {
		r = interval{0, 0}
	}
	floor := a.Zero && r.low >= 0
	if a.Zero {
		r.take(0)
	}
	least := a.MinSpan
	if size := math.Abs(r.high); r.span() <= 1e-9*size+1e-100 {
		least = max(least, size/5, 1)
	}
	if lack := least - r.span(); lack > 0 {
		r = interval{r.low - lack/2, r.high + lack/2}
	}
	if floor {
		return interval{0, (r.high - min(r.low, 0)) * (1 + padding)}
	}
	return r.padded(padding)
}

// ranges returns what the axes span, and whether any series has a value there.
func (c *Chart) ranges() (x, y interval, filled bool) {
	x, y = noInterval(), noInterval()
	window := interval{math.Inf(-1), math.Inf(1)}
	if c.X.fixed() {
		window = interval{c.X.Min, c.X.Max}
	}
	axis, padding := c.Y, 0.0
	for k := range c.Series {
		s := &c.Series[k]
		for i := range s.len() {
			x.take(s.x(i))
			if window.holds(s.x(i)) && finite(s.Y[i]) {
				y.take(s.Y[i])
			}
		}
		axis.Zero = axis.Zero || s.Kind == Bars
		if s.Kind != Line {
			padding = max(padding, 0.04, 0.6/float64(max(s.len(), 3))*indicator(s.Kind == Bars))
		}
	}
	filled = !y.empty()
	for _, b := range c.Bands {
		for i := range b.len() {
			x.take(place(b.X, i))
			if window.holds(place(b.X, i)) {
				y.take(b.Low[i])
				y.take(b.High[i])
			}
		}
	}
	if n := len(c.Categories); n > 0 {
		return interval{-0.5, float64(n) - 0.5}, axis.fit(y, 0.07), filled
	}
	return c.X.fit(x, padding), axis.fit(y, 0.07), filled
}

func indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// ShareY gives charts the same Y range, wide enough for all of them.
func ShareY(charts ...*Chart) {
	all := noInterval()
	for _, c := range charts {
		if _, y, filled := c.ranges(); filled {
			all.take(y.low)
			all.take(y.high)
		}
	}
	for _, c := range charts {
		if !all.empty() {
			c.Y.Min, c.Y.Max = all.low, all.high
		}
	}
}

// ticks returns round values in r, at least two and otherwise at most about
// one for each of the given number of steps.
func ticks(r interval, steps float64) []plot.Tick {
	rough := r.span() / max(steps, 1)
	power := math.Pow(10, math.Floor(math.Log10(rough))-1)
	var best []plot.Tick
	for _, m := range []float64{1, 2, 5, 10, 20, 50, 100} {
		step := m * power
		first, last := math.Ceil(r.low/step-1e-9), math.Floor(r.high/step+1e-9)
		if !(last > first) || last-first > 1000 {
			continue
		}
		best = best[:0]
		for k := range int(last-first) + 1 {
			value := (first + float64(k)) * step
			best = append(best, plot.Tick{Value: value, Label: tickLabel(value, step)})
		}
		if step >= rough {
			break
		}
	}
	return best
}

func tickLabel(value, step float64) string {
	label := strconv.FormatFloat(value, 'f', max(0, int(math.Ceil(-math.Log10(step)-1e-9))), 64)
	switch {
	case value == 0:
		return "0"
	case len(label) > 8:
		label = strconv.FormatFloat(value, 'g', 5, 64)
	}
	return strings.ReplaceAll(label, "-", "−")
}
