package report

import (
	"solidgait/core/curve"
)

// widenedNote stands beside the title of a chart whose curves leave its fixed axis.
const widenedNote = "axis widened"

// fixAxis gives a finished chart over the cycle its quantity's fixed range,
// widened where that would clip what the chart would otherwise show.
func (c *Chart) fixAxis(q *curve.Quantity, v View) {
	fixed, has := v.Axes.Of(q)
	if !has || v.FitAxes || v.Mode == OverTime {
		return
	}
	_, shown, _ := c.ranges()
	data := noInterval()
	take := func(values []float64) {
		for _, v := range values {
			data.take(min(max(v, shown.low), shown.high))
		}
	}
	for _, s := range c.Series {
		take(s.Y)
	}
	for _, b := range c.Bands {
		take(b.Low)
		take(b.High)
	}
	usual := interval{fixed.Min, fixed.Max}
	wide, margin := usual, 0.04*usual.span()
	if data.low < usual.low {
		wide.low = data.low - margin
	}
	if data.high > usual.high {
		wide.high = data.high + margin
	}
	if c.Y.Min, c.Y.Max = wide.low, wide.high; wide != usual {
		c.usual = usual
		c.note(widenedNote)
	}
}

// drawWidened tints what lies beyond the fixed range, with a line where that ends.
func (d *drawing) drawWidened() {
	if d.usual == (interval{}) {
		return
	}
	for i, beyond := range []interval{{d.y.low, d.usual.low}, {d.usual.high, d.y.high}} {
		if edge := []float64{beyond.high, beyond.low}[i]; beyond.span() > 0 && d.y.holds(edge) {
			d.surface.Box(box(d.area.Min.X, d.atY(beyond.low), d.area.Max.X, d.atY(beyond.high)), faded(d.style.pick(widenedLight, widenedDark), 0.12))
			d.horizontal(d.atY(edge), d.style.pick(widenedLight, widenedDark))
		}
	}
}

const widenedLight, widenedDark = 0x6f4bd0, 0xac92ff
