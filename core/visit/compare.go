package visit

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/gait"
	"solidgait/core/note"
	"solidgait/core/trial"
)

// ninetyPercent is the half-width, in standard deviations, that holds 90% of a normal error.
const ninetyPercent = 1.645

// Comparison is two conditions or visits side by side.
type Comparison struct {
	Before, After *Pool
	// Placement is the standard deviation in mm with which the markers are taken
	// to have been placed again. It is zero within one visit.
	Placement   float64
	Differences []Difference // distances and times, then the key values; left before right
	Notes       []note.Note  // on the comparison itself; each pool has its own
}

// Difference is one value before and after, in Unit as people read it.
type Difference struct {
	Title, Unit   string
	Side          trial.Side
	Quantity      *curve.Quantity // nil for a distance or time
	Before, After gait.Stat
	Change        float64 // after less before
	// Spread and Placement are the differences that nine in ten stay below when
	// nothing has changed: between one cycle and another, and between two
	// placings of the markers. Each is NaN if it is not known.
	Spread, Placement float64
}

// Verdict says whether a difference stands out.
type Verdict uint8

// The verdicts. Only Exceeds is marked.
const (
	WithinSpread Verdict = iota
	WithinPlacement
	SpreadUnknown
	PlacementUnknown
	Exceeds
)

// String returns the verdict in a few plain words.
func (v Verdict) String() string {
	return [...]string{
		"within the cycles' spread", "within marker placement", "too few cycles to tell", "placement unknown", "exceeds both",
	}[v]
}

// Verdict sets the change against the spread and the placement.
func (d Difference) Verdict() Verdict {
	switch size := math.Abs(d.Change); {
	case size <= d.Spread*(1+1e-6): // exactly one frame is within
		return WithinSpread
	case size <= d.Placement:
		return WithinPlacement
	case math.IsNaN(d.Spread):
		return SpreadUnknown
	case math.IsNaN(d.Placement):
		return PlacementUnknown
	}
	return Exceeds
}

// Labels names and dates the two pools, never alike.
func (c *Comparison) Labels() [2]string {
	before, after := c.Before.Label(), c.After.Label()
	if before == after {
		return [2]string{before + " (first)", after + " (second)"}
	}
	return [2]string{before, after}
}

// OneVisit reports whether the two are conditions of one visit.
func (c *Comparison) OneVisit() bool { return c.Before.Of.Visit.File == c.After.Of.Visit.File }

// Compare sets two pools side by side. placementSD, in mm, is that of placing
// the markers, usually analysis.DefaultPlacement; it does not apply within one visit.
func Compare(ctx context.Context, before, after *Pool, placementSD float64) (*Comparison, error) {
	if len(before.Trials) == 0 || len(after.Trials) == 0 {
		return nil, errors.New("a comparison needs a walk in each of the two conditions")
	}
	if err := analysis.CheckPlacement(placementSD); err != nil {
		return nil, err
	}
	c := &Comparison{Before: before, After: after}
	if !c.OneVisit() {
		c.Placement = placementSD
	}
	c.Notes = c.unlike()
	bands := [2]placementBands{c.bandsOf(ctx, before), c.bandsOf(ctx, after)}
	for _, k := range KeyParameters() {
		for i, side := range trial.Sides {
			d := Difference{Title: k.Title(), Unit: k.Unit(), Side: side, Spread: max(oneFrame(k, before, side), oneFrame(k, after, side))}
			if k == gait.StepLength { // from one heel marker to the other, at two visits
				d.Placement = k.Display(ninetyPercent * 2 * c.Placement)
			}
			c.add(d, shown(k, before.Summary[i].Parameters[k]), shown(k, after.Summary[i].Parameters[k]))
		}
	}
	for _, k := range before.KeyValues() {
		for i, side := range trial.Sides {
			a, b := before.Curve(k.Quantity, side), after.Curve(k.Quantity, side)
			d := Difference{Title: k.Title(), Unit: k.Quantity.Unit.Symbol, Side: side, Quantity: k.Quantity}
			if c.Placement > 0 {
				d.Placement = math.Hypot(bands[0].at(a, k.Feature), bands[1].at(b, k.Feature))
			}
			c.add(d, k.Sides[i].Stat, b.Value(k.Feature).Stat)
		}
	}
	return c, ctx.Err()
}

func shown(k gait.Parameter, s gait.Stat) gait.Stat {
	return gait.Stat{Mean: k.Display(s.Mean), SD: k.Display(s.SD), N: s.N}
}

// spread returns the difference that nine in ten pairs of cycles stay below.
// Student's t, with Welch's degrees of freedom, allows for an SD from few cycles.
func spread(a, b gait.Stat) float64 {
	const rounding = 1e-6 // in any unit that people read
	x, y := a.SD*a.SD, b.SD*b.SD
	if sum := x + y; !(sum > rounding*rounding) {
		return max(sum, rounding)
	}
	freedom := (x + y) * (x + y) / (x*x/float64(a.N-1) + y*y/float64(b.N-1))
	return distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.95) * math.Sqrt(x+y)
}

// oneFrame returns what a frame more or less makes of a time. Events that fall
// on frames can agree in every cycle, and their SD then shows too little.
func oneFrame(k gait.Parameter, p *Pool, side trial.Side) float64 {
	frame, stride := 1/p.Trials[0].Result.Trial.Rate, p.Summary[side.Index()].Parameters[gait.StrideTime].Mean
	switch {
	case k.Unit() == "s":
		return frame
	case k.Unit() == "%":
		return 100 * frame / stride
	case k == gait.Cadence || k == gait.Speed:
		return k.Display(p.Summary[side.Index()].Parameters[k].Mean) * frame / stride
	}
	return 0
}

// add completes a difference, whose Spread holds the least that it may be.
func (c *Comparison) add(d Difference, before, after gait.Stat) {
	if before.N > 0 && after.N > 0 {
		d.Before, d.After, d.Change, d.Spread = before, after, after.Mean-before.Mean, max(spread(before, after), d.Spread)
		c.Differences = append(c.Differences, d)
	}
}

// placementBands holds, by column, the 90% half-width of marker placement over a cycle.
type placementBands map[string]gait.Curve

// bandsOf takes each side's from its most representative cycle, since the
// markers sit alike throughout a visit.
func (c *Comparison) bandsOf(ctx context.Context, p *Pool) placementBands {
	bands, sets := placementBands{}, map[*Analysed]curve.Set{}
	for _, side := range trial.Sides {
		cycle, found := p.Representative(side)
		if !found || c.Placement == 0 {
			continue
		}
		if _, tried := sets[cycle.Trial]; !tried {
			set, err := cycle.Trial.Result.PlacementBands(ctx, c.Placement)
			if sets[cycle.Trial] = set; err != nil {
				c.Notes = append(c.Notes, note.New(note.WorthKnowing, "No change of an angle can be marked, because %v.", err))
			}
		}
		for _, whole := range sets[cycle.Trial] {
			if whole.Side == side && whole.Band != nil {
				bands[whole.Column()] = cycle.Normalise(whole.Band)
			}
		}
	}
	return bands
}

// at returns the half-width where a feature is read, in the quantity's Unit. A
// mean or a range takes the widest, which errs towards marking nothing.
func (b placementBands) at(c *Curve, f Feature) float64 {
	band, known := b[c.Column(c.Side)]
	switch when := c.Value(f).Percent; {
	case !known:
		return math.NaN()
	case f == AtContact:
		return band[0] / c.Unit.Size
	case when.N > 0:
		return band[int(math.Round(when.Mean))] / c.Unit.Size
	}
	return floats.Max(band[:]) / c.Unit.Size
}

// Pairs returns the pools that are usually compared, each as before and after.
// Of more than two, a condition is set against itself at the visit before, or
// else against the first of its own visit.
func Pairs(pools []*Pool) (pairs [][2]*Pool) {
	pools = slices.DeleteFunc(slices.Clone(pools), func(p *Pool) bool { return len(p.Trials) == 0 })
	if len(pools) == 2 {
		return [][2]*Pool{{pools[0], pools[1]}}
	}
	for i, p := range pools {
		before := slices.IndexFunc(pools[:i], func(o *Pool) bool { return o.Of == p.Of })
		for k, o := range pools[:i] {
			if o.Condition == p.Condition {
				before = k
			}
		}
		if before >= 0 {
			pairs = append(pairs, [2]*Pool{pools[before], p})
		}
	}
	return pairs
}

// unlike tells what, other than the walking, differs between the two.
func (c *Comparison) unlike() (notes []note.Note) {
	first, second := c.Before.Trials[0], c.After.Trials[0]
	if mixed, is := analysis.MixedPeople([]*analysis.Result{first.Result, second.Result}); is {
		notes = append(notes, mixed.OnCycles())
	}
	var ways []string
	after := c.After.Method()
	for i, m := range c.Before.Method() {
		if !slices.Equal(m.Values, after[i].Values) {
			ways = append(ways, m.Title+": "+strings.Join(m.Values, " or ")+", against "+strings.Join(after[i].Values, " or ")+".")
		}
	}
	if ways != nil {
		notes = append(notes, note.New(note.MayBeWrong, "The two were modelled differently, which alone can make them differ. %s", strings.Join(ways, " ")).
			OnCycles().WithRemedy(note.OpenSettings, "Give both the same settings."))
	}
	if l := placing(first, second); c.OneVisit() && l.Differs() {
		notes = append(notes, note.New(note.MayBeWrong, "Markers were moved between the two conditions (%s), and the marks of the differences do not allow for that.", l))
	}
	if c.Before.detected() != c.After.detected() {
		notes = append(notes, note.New(note.WorthKnowing, "Only one of the two has events detected from the markers, which alone can change the times and the values at initial contact."))
	}
	return notes
}

func (p *Pool) detected() bool {
	return slices.ContainsFunc(p.Cycles, func(c Cycle) bool { return c.Detected && c.LeftOut == "" })
}
