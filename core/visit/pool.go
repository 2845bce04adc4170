package visit

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/floats"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/prose"
)

// Pool is the cycles of one condition's walks, each with the same weight. It is
// not changed once made, and cuts a curve when that is first asked for.
type Pool struct {
	Of        *Result
	Condition string
	Trials    []*Analysed // the walks that can be used
	Cycles    []Cycle     // all of theirs, those left out too
	// Summary holds each side's angles, distances and times; gait.Bands.Score takes it.
	Summary *gait.Summary

	fileNotes []note.Note
	notes     func() []note.Note

	mu     sync.Mutex
	curves map[string]*Curve // by column
}

// Cycle is a gait cycle of one of a pool's trials. Index gives its frames in
// Trial.Result, to go to it, and Visit.LeaveOut takes it.
type Cycle struct {
	gait.Cycle
	Trial  *Analysed
	Number int  // among its trial's cycles of that side, from 1
	ByHand bool // the user left it out
}

func (c Cycle) holds(m Moment) bool {
	return m.Side == c.Side && c.Start <= float64(m.Frame) && float64(m.Frame) < c.End
}

// Curve is one quantity on one side over a pool's cycles, in the units of core.
type Curve struct {
	*curve.Quantity
	Side        trial.Side
	gait.Spread         // of the traces that count
	Traces      []Trace // of each cycle of that side that has any value
	// Standing is the weakest among the trials that count, with Why.
	Standing curve.Standing
	Why      string
}

// Trace is a curve over one cycle.
type Trace struct {
	Cycle  Cycle
	Values gait.Curve
	Counts bool // it is not left out, has no gap, and does not turn where that matters
}

func newPool(of *Result, condition string, walks []*Analysed, fileNotes []note.Note) *Pool {
	p := &Pool{Of: of, Condition: condition, Trials: walks, Summary: &gait.Summary{}, fileNotes: fileNotes, curves: map[string]*Curve{}}
	p.notes = sync.OnceValue(func() []note.Note { return note.Ranked(p.OwnNotes(), p.trialNotes()) })
	for _, t := range walks {
		for _, side := range trial.Sides {
			for i, own := range t.Result.Walk.Side(side) {
				c := Cycle{Cycle: own, Trial: t, Number: i + 1}
				if c.ByHand = slices.ContainsFunc(t.LeftOut, c.holds); c.ByHand {
					c.LeftOut = "left out by hand"
				}
				p.Cycles = append(p.Cycles, c)
			}
		}
	}
	for i, side := range trial.Sides {
		cycles, profile := p.counted(side), &p.Summary[i]
		profile.Cycles = len(cycles)
		for a := range model.AllAngles {
			profile.Angles[a] = p.Curve(a.Quantity(), side).Spread
		}
		for k := range gait.AllParameters {
			profile.Parameters[k] = statOver(cycles, func(c Cycle) float64 { return c.Parameters[k] })
		}
	}
	return p
}

// Together pools the cycles of several conditions or visits, under the first's visit.
func Together(pools ...*Pool) *Pool {
	if len(pools) == 1 {
		return pools[0]
	}
	var walks []*Analysed
	var paths, names, conditions []string
	var notes []note.Note
	for _, p := range pools {
		for _, t := range p.Trials {
			if own := *t; !slices.Contains(paths, t.Path) {
				walks, paths = append(walks, &own), append(paths, t.Path)
			}
		}
		notes, names, conditions = append(notes, p.fileNotes...), append(names, p.Label()), with(conditions, p.Condition)
	}
	for _, t := range walks {
		t.Name = distinctTail(t.Path, paths)
	}
	mixed := note.New(note.MayBeWrong, "The means mix trials that seem to be of different visits or conditions: %s.", strings.Join(names, "; "))
	return newPool(pools[0].Of, prose.List(conditions), walks, append(notes, mixed.OnCycles()))
}

// with adds a text to a list that lacks it.
func with(list []string, text string) []string {
	if slices.Contains(list, text) {
		return list
	}
	return append(list, text)
}

func statOver[T any](items []T, value func(T) float64) gait.Stat {
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = value(item)
	}
	return gait.StatOf(values)
}

func (p *Pool) counted(side trial.Side) []Cycle {
	return slices.DeleteFunc(slices.Clone(p.Cycles), func(c Cycle) bool { return c.Side != side || c.LeftOut != "" })
}

// Label names and dates the pool for a legend: "Before, Barefoot, 2024-03-12".
func (p *Pool) Label() string {
	v := p.Of.Visit
	if strings.Contains(v.Name, v.Date) && v.Date != "" {
		return v.Name + ", " + p.Condition
	}
	return strings.TrimPrefix(v.Name+", "+p.Condition+", "+cmp.Or(v.Date, "undated"), ", ")
}

// Results returns those of Trials.
func (p *Pool) Results() (results []*analysis.Result) {
	for _, t := range p.Trials {
		results = append(results, t.Result)
	}
	return results
}

// Simulated reports whether every trial is, and so may be set against simulated bands.
func (p *Pool) Simulated() bool {
	return len(p.Trials) > 0 && !slices.ContainsFunc(p.Trials, func(t *Analysed) bool { return !t.Result.Trial.Simulated })
}

// Curve returns a quantity of any family on one side. Its N is zero if no cycle counts.
func (p *Pool) Curve(q *curve.Quantity, side trial.Side) *Curve {
	p.mu.Lock()
	defer p.mu.Unlock()
	if c := p.curves[q.Column(side)]; c != nil {
		return c
	}
	c := &Curve{Quantity: q, Side: side}
	var counted []gait.Curve
	var whole curve.Curve
	var of *Analysed
	for _, cycle := range p.Cycles {
		if cycle.Side != side {
			continue
		}
		if cycle.Trial != of {
			of, whole = cycle.Trial, cycle.Trial.Result.Solution.Curve(q, side)
		}
		t := Trace{Cycle: cycle, Values: cycle.Of(whole)}
		if !slices.ContainsFunc(t.Values[:], func(v float64) bool { return !math.IsNaN(v) }) {
			continue
		}
		t.Counts = cycle.Enters(q) && !floats.HasNaN(t.Values[:])
		if c.Traces = append(c.Traces, t); t.Counts {
			counted = append(counted, t.Values)
		}
		if t.Counts && whole.Standing > c.Standing {
			c.Standing, c.Why = whole.Standing, whole.Why
		}
	}
	c.Spread = gait.Average(counted)
	p.curves[q.Column(side)] = c
	return c
}

// Has reports whether a family has a mean on either side.
func (p *Pool) Has(f *curve.Family) bool {
	return slices.ContainsFunc(f.Quantities, func(q *curve.Quantity) bool { return p.Curve(q, trial.Left).N+p.Curve(q, trial.Right).N > 0 })
}

// Families returns those of analysis.Families that the pool has.
func (p *Pool) Families() []*curve.Family {
	return slices.DeleteFunc(analysis.Families(), func(f *curve.Family) bool { return !p.Has(f) })
}

func rmsBetween(a, b *gait.Curve) float64 {
	return floats.Distance(a[:], b[:], 2) / math.Sqrt(gait.Points)
}

// Representative returns the cycle of a side that lies nearest the mean, by the
// RMS over the angles of the Gait Profile Score, among those that have most of them.
func (p *Pool) Representative(side trial.Side) (Cycle, bool) {
	type key struct {
		trial  *Analysed
		number int
	}
	angles, squares := map[key]int{}, map[key]float64{}
	for _, a := range gait.ScoredAngles() {
		c := p.Curve(a.Quantity(), side)
		for i := range c.Traces {
			if t := &c.Traces[i]; t.Counts {
				k, d := key{t.Cycle.Trial, t.Cycle.Number}, rmsBetween(&t.Values, &c.Mean)
				angles[k], squares[k] = angles[k]+1, squares[k]+d*d
			}
		}
	}
	if len(angles) == 0 {
		return Cycle{}, false
	}
	return slices.MinFunc(p.counted(side), func(a, b Cycle) int {
		x, y := key{a.Trial, a.Number}, key{b.Trial, b.Number}
		return cmp.Or(angles[y]-angles[x], cmp.Compare(squares[x], squares[y]))
	}), true
}

// Symmetry returns the symmetry index of a distance or time (Robinson et al.
// 1987): left less right, in percent of their mean. NaN if a side lacks it.
func (p *Pool) Symmetry(k gait.Parameter) float64 {
	left, right := p.Summary[0].Parameters[k].Mean, p.Summary[1].Parameters[k].Mean
	return 200 * (left - right) / (left + right)
}

// SideDifference returns the RMS difference between a quantity's left and right means.
func (p *Pool) SideDifference(q *curve.Quantity) float64 {
	return rmsBetween(&p.Curve(q, trial.Left).Mean, &p.Curve(q, trial.Right).Mean)
}

// Scores returns the Gait Profile Score of the pooled means. It reports false
// without bands, or with simulated ones for a real walk.
func (p *Pool) Scores(bands *gait.Bands) (gait.Scores, bool) {
	if bands = bands.For(p.Simulated()); bands == nil {
		return gait.Scores{}, false
	}
	return bands.Score(p.Summary), true
}
