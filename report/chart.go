package report

import "sort"

// Chart is one plot. Its layers are drawn in this order: Shades, Bands, Marks,
// Series. Values are in the axes' units, and NaN is a gap.
type Chart struct {
	Title string
	Note  string // a few words beside the title, such as "simulated"; parts after " · " give way in a small chart
	empty string // shown in the middle when no series has a value
	X, Y  Axis
	// Warnings say why the chart's numbers may be wrong. A sign and a frame mark
	// a chart that has any, and a saved one spells them out.
	Warnings []string
	// Caption says what the chart's bands of uncertainty mean. A saved chart has it below.
	Caption string
	doubts  []doubt // see FaintReasons
	// Categories name the places 0, 1, 2... of the X axis, for bars and points.
	Categories []string

	Series []Series
	Bands  []Band
	Shades []Shade
	Marks  []Mark
	Legend bool // list the named series and bands below the plot, if there is room
	// SharedX leaves the X axis without numbers, for a chart above another with the same axis.
	SharedX bool

	usual interval // the fixed range of a Y axis that had to be widened
}

// Axis describes one direction of a chart.
type Axis struct {
	Label, Unit string
	// Positive and Negative word the directions of the Y axis: "Flex", "Ext".
	Positive, Negative string
	// Min and Max fix the range. If they are equal it follows the data, but
	// spans at least MinSpan, so that a flat curve looks flat, and takes in zero
	// if Zero is set.
	Min, Max, MinSpan float64
	Zero              bool
}

// Kind is how a series is drawn.
type Kind uint8

// The kinds of series. Bars of several series stand side by side, and so do
// Points in a chart with categories.
const (
	Line Kind = iota
	Points
	LinePoints
	Bars
)

// Dash is the pattern of a line.
type Dash uint8

// The patterns.
const (
	Solid Dash = iota
	Dashed
	Dotted
	DashDot
)

// Series is a curve, a set of points or a set of bars.
type Series struct {
	Name  string
	Kind  Kind
	X, Y  []float64 // without X the values stand at 0, 1, 2...
	Ink   Ink
	Dash  Dash
	Width float64 // relative to the usual line; zero means 1
	// Faint draws a line paler, and points and bars hollow: for published
	// values beside ours, or a curve in the background.
	Faint bool
	// Unlisted keeps a named series out of the legend.
	Unlisted bool
}

// Band is the area between two curves: mean ± SD, or a normal band (InkNormal).
type Band struct {
	Name         string
	X, Low, High []float64
	Ink          Ink
	Unlisted     bool
}

// Level is why a stretch is shaded.
type Level uint8

// The levels. Repaired is a bar along the top, so that it shows with the others.
const (
	Deformed Level = iota
	Fault
	Gap
	Excluded
	Repaired
	Recurring // soft-tissue movement that returns with each cycle: a thin bar along the bottom
)

// Shade marks a stretch of the X axis.
type Shade struct {
	From, To float64
	Level    Level
}

// Mark is a vertical line, for an event or toe-off.
type Mark struct {
	X     float64
	Ink   Ink
	Dash  Dash
	short bool   // a tick on the X axis only
	Label string // shown in large charts
}

func (s *Series) x(i int) float64 { return place(s.X, i) }

func (s *Series) len() int { return count(s.X, s.Y) }

func (b *Band) len() int { return min(count(b.X, b.Low), len(b.High)) }

func place(xs []float64, i int) float64 {
	if xs == nil {
		return float64(i)
	}
	return xs[i]
}

func count(xs, ys []float64) int {
	if xs == nil {
		return len(ys)
	}
	return min(len(xs), len(ys))
}

func finite(v float64) bool { return v-v == 0 }

// Reading is the value of one series under the pointer.
type Reading struct {
	Name string
	Ink  Ink
	X, Y float64 // of the nearest sample; Y is NaN in a gap
}

// At returns, for each named and listed series that reaches x, its sample
// nearest x. The series' X must ascend.
func (c *Chart) At(x float64) []Reading {
	var readings []Reading
	for k := range c.Series {
		s := &c.Series[k]
		n := s.len()
		if s.Name == "" || s.Unlisted || n == 0 {
			continue
		}
		slack := (s.x(n-1) - s.x(0)) / float64(max(n-1, 1))
		if s.Kind == Line && (x < s.x(0)-slack || x > s.x(n-1)+slack) {
			continue
		}
		i := sort.Search(n-1, func(i int) bool { return (s.x(i)+s.x(i+1))/2 >= x })
		readings = append(readings, Reading{s.Name, s.Ink, s.x(i), s.Y[i]})
	}
	return readings
}
