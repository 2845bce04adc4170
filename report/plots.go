package report

import (
	"fmt"
	"math"
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/report/laboratory"
)

// Mode is what a trial's curves are drawn against.
type Mode uint8

// The modes.
const (
	OverTime   Mode = iota
	AllCycles       // each cycle, over 0 to 100%
	MeanCycles      // mean ± SD, over 0 to 100%
)

// View chooses what the charts of a trial show. The zero value is both sides
// against time.
type View struct {
	Mode Mode
	Side trial.Side // NoSide for both
	// Bands are drawn over the cycle, unless they are simulated and a trial is not.
	Bands *gait.Bands
	// Axes are the fixed ranges over the cycle, the usual clinical ones by default.
	// With FitAxes each follows its curves instead, as it does over time.
	Axes    laboratory.Axes
	FitAxes bool
	// Others are trials to overlay on Plots.Curve, each in its own colour.
	Others []*analysis.Result
	Vicon  bool // overlay the angles and kinetics that the file stores
	Truth  bool // overlay a simulated trial's true angles
	// Uncertainty draws the 90% bands of a result that has them, in place of the
	// SD over cycles; see analysis.Result.WithUncertainty.
	Uncertainty bool
	// InWords names estimators by their titles, and not as the command line does.
	InWords bool
}

// Plots builds the charts of one result. Several goroutines may use it.
type Plots struct {
	result *analysis.Result
	view   View
	times  []float64
	flags  []flag
	names  []string    // of the result and then of the view's others
	notes  []note.Note // on all of them
	shared []note.Note // on the result, whichever the estimator

	references []reference // those that the view asks for
}

// reference is curves from elsewhere: Vicon's stored ones, or the truth.
type reference struct {
	name   string
	ink    Ink // among estimators
	curves curve.Set
}

// flag is a stretch to shade, with what it bears on.
type flag struct {
	span     trial.Span
	level    Level
	segment  string
	affected quality.Affected
}

// NewPlots prepares a result's charts. If it has no model they are empty.
func NewPlots(r *analysis.Result, v View) *Plots {
	p := &Plots{result: r, view: v, times: timesOf(r.Trial, r.Trial.Start)}
	p.view.Others = slices.DeleteFunc(slices.Clone(v.Others), func(o *analysis.Result) bool { return o == r || o.Problem != nil })
	p.view.Bands = v.Bands.For(r.Trial.Simulated)
	for _, o := range p.view.Others {
		p.view.Bands = p.view.Bands.For(o.Trial.Simulated)
	}
	if r.Problem != nil {
		return p
	}
	p.names = TrialNames(append([]*analysis.Result{r}, p.view.Others...))
	p.notes, p.shared = note.Ranked(OverlayNotes(r, p.view.Others), r.RankedNotes()), NotesBesideEstimator(r)
	if v.InWords {
		p.notes = InWords(p.notes)
	}
	if v.Vicon {
		p.references = append(p.references, reference{"Vicon", InkMuted, r.StoredCurves()})
	}
	if v.Truth && r.Truth != nil {
		p.references = append(p.references, reference{"Truth", InkText, r.Truth.Angles.Curves()})
	}
	levels := map[quality.Level]Level{quality.Deformed: Deformed, quality.Gap: Gap, quality.Fault: Fault}
	for _, f := range r.Standing() {
		level, affected := levels[f.Level], r.Affected(f)
		if f.Recurs() {
			level = Recurring
		}
		for _, part := range f.Stretches() {
			p.flags = append(p.flags, flag{part.Span, level, f.Segment, affected})
		}
	}
	for label, spans := range r.Repaired {
		affected := r.Affected(quality.Finding{Markers: []string{label}})
		for _, span := range spans {
			p.flags = append(p.flags, flag{span, Repaired, "", affected})
		}
	}
	for _, repair := range r.Review.Repairs {
		if repair.Action == quality.Exclude && len(repair.Markers) == 0 {
			p.flags = append(p.flags, flag{repair.Span(), Excluded, "", r.Affected(quality.Finding{})})
		}
	}
	return p
}

func timesOf(t *trial.Trial, start float64) []float64 {
	times := make([]float64, t.Frames)
	for f := range times {
		times[f] = start + float64(f)/t.Rate
	}
	return times
}

// Grid returns the angles as clinicians lay them out: rows for pelvis, hip,
// knee and ankle; columns sagittal, frontal and transverse. Rows 1 to 3 hold
// the joint angles. Foot progression stands apart.
func Grid() [4][3]model.Angle {
	return [4][3]model.Angle{
		{model.PelvisTilt, model.PelvisObliquity, model.PelvisRotation},
		{model.HipFlexion, model.HipAdduction, model.HipRotation},
		{model.KneeFlexion, model.KneeAdduction, model.KneeRotation},
		{model.AnkleDorsiflexion, model.AnkleAdduction, model.FootRotation},
	}
}

// Cursor returns where a frame index lies on the X axis. Over the cycle that
// differs by side, and is not ok outside that side's cycles.
func (p *Plots) Cursor(index int, side trial.Side) (x float64, ok bool) {
	if p.view.Mode == OverTime {
		return p.result.Trial.Time(index), true
	}
	if c, found := p.cycleNear(index, side); found && c.Span().Contains(index) {
		return min(max(c.Percent(float64(index)), 0), 100), true
	}
	return 0, false
}

// Index returns the frame index for a place on the X axis. Over the cycle it
// lies in that cycle of the side which is nearest the current frame.
func (p *Plots) Index(x float64, side trial.Side, current int) int {
	if p.view.Mode == OverTime {
		current = p.result.Trial.Index(x)
	} else if c, found := p.cycleNear(current, side); found {
		current = c.Index(min(max(x, 0), 100))
	}
	return min(max(current, 0), p.result.Trial.Frames-1)
}

func (p *Plots) cycleNear(index int, side trial.Side) (best gait.Cycle, found bool) {
	nearest := math.Inf(1)
	for _, c := range p.result.Walk.Cycles {
		if d := max(c.Start-float64(index), float64(index)-c.End, 0); d <= nearest && c.Side != -side {
			best, nearest, found = c, d, true
		}
	}
	return best, found
}

func (p *Plots) sides() []trial.Side {
	if p.view.Side == trial.NoSide {
		return trial.Sides[:]
	}
	return []trial.Side{p.view.Side}
}

// blank returns a chart with the X axis of the mode and the trial's events.
func (p *Plots) blank(title string, y Axis) *Chart {
	r := p.result
	c := &Chart{Title: title, Y: y, X: Axis{Label: "Gait cycle", Unit: "%", Max: 100}, empty: markersMissing}
	if r.Trial.Simulated {
		c.note("simulated")
	}
	switch {
	case r.Problem != nil:
		c.empty = "No model"
	case r.Solution.Err != nil:
		c.empty = "The estimator cannot work here"
	case p.view.Mode != OverTime && r.Walk.Err != nil:
		c.empty = "No whole gait cycle"
	}
	if p.view.Mode != OverTime {
		c.Marks = p.toeOffs(r, InkText)
		p.warn(c, p.shared, true, nil)
		return c
	}
	c.X = Axis{Label: "Time", Unit: "s", Min: r.Trial.Start, Max: r.Trial.Time(r.Trial.Frames - 1)}
	for _, e := range r.Events {
		if e.Kind != trial.OtherEvent && slices.Contains(p.sides(), e.Side) {
			ink, dash := SideLook(e.Side)
			c.Marks = append(c.Marks, Mark{X: e.Time, Ink: ink, Dash: dash, short: e.Kind == trial.FootOff})
		}
	}
	return c
}

// toeOffs marks a trial's mean toe-off of each side. InkText stands for the
// sides' own inks.
func (p *Plots) toeOffs(r *analysis.Result, own Ink) (marks []Mark) {
	if r.Summary == nil {
		return nil
	}
	for _, side := range p.sides() {
		ink, dash := SideLook(side)
		if own != InkText {
			ink = own
		}
		if stance := r.Summary[side.Index()].Parameters[gait.Stance]; stance.N > 0 {
			marks = append(marks, Mark{X: stance.Mean, Ink: ink, Dash: dash, short: own != InkText})
		}
	}
	return marks
}

// shade adds the flags that bear on a chart. Over the cycle only repairs are
// shaded, since a cycle with a fault or a gap is drawn apart.
func (p *Plots) shade(c *Chart, bears func(flag, trial.Side) bool) {
	t := p.result.Trial
	for _, f := range p.flags {
		from, to := float64(f.span.First)-0.5, float64(f.span.Last)+0.5
		for _, side := range p.sides() {
			if !bears(f, side) {
				continue
			}
			if p.view.Mode == OverTime {
				c.Shades = append(c.Shades, Shade{t.Start + from/t.Rate, t.Start + to/t.Rate, f.level})
				break
			}
			if f.level != Repaired {
				break
			}
			for _, cycle := range p.result.Walk.Side(side) {
				if cycle.Span().Overlaps(f.span) {
					c.Shades = append(c.Shades, Shade{cycle.Percent(from), cycle.Percent(to), Repaired})
				}
			}
		}
	}
}

func (c *Chart) note(format string, args ...any) {
	if c.Note != "" {
		c.Note += noteSeparator
	}
	c.Note += fmt.Sprintf(format, args...)
}
