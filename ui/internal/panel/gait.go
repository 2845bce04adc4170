package panel

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/form"
	"solidgait/ui/internal/plots"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// Gait is the tab of the gait parameters, the cycles and the Gait Profile Score.
type Gait struct {
	page
	Table *widgets.Table

	controller *controller.Controller
	scores     *plots.Grid
	caption    *widgets.Paragraph
	buttons    [3]*widgets.Button
	view       int
}

// The views of the tab.
const (
	parametersView = iota
	cyclesView
	scoresView
)

func newGait(ctl *controller.Controller) *Gait {
	g := &Gait{controller: ctl, Table: ctl.Table(), caption: ctl.Caption("About the cycles", 4)}
	g.scores = plots.New(ctl, g.onShow)
	g.Table.OnSelect = func(row int) {
		if g.view == cyclesView {
			span := ctl.Session.Result().Walk.Cycles[row].Span()
			ctl.Session.Player.Scrub(span.First)
			ctl.Session.Selection.MarkSpan(span.First, span.Last)
		}
	}
	bar := widgets.Flow(2).Pad(6, 1)
	for view, title := range []string{"Parameters", "Cycles", "Gait Profile Score"} {
		g.buttons[view] = ctl.Button(widgets.Flat, title, "", func() {
			g.view = view
			g.Table.Rewind()
			g.changed()
		})
		bar.Items = append(bar.Items, g.buttons[view])
	}
	bar.Items = append(bar.Items, widgets.Divider(), ctl.Menu(widgets.Flat, "Normal", "Load or remove normal bands", func() []*fyne.MenuItem { return BandItems(ctl) }))
	g.Group = widgets.Column(3, bar, g.Table, g.scores, widgets.Column(0, g.caption).Pad(8, 2)).Grow(g.Table, 1).Grow(g.scores, 1)
	g.lazily(ctl, session.References, g.update)
	return g
}

func (g *Gait) update(r *analysis.Result) {
	s := g.controller.Session
	for view, b := range g.buttons {
		b.SetOn(view == g.view)
	}
	bands := s.Norms.Bands().For(r.Trial.Simulated)
	widgets.SetShown(g.scores, g.view == scoresView)
	widgets.SetShown(g.Table, g.view != scoresView)
	caption := []string{cyclesCaption(r), cmp.Or(bandsCaption(s), "Load normal bands for normal values and the Gait Profile Score.")}
	switch g.view {
	case parametersView:
		g.Table.Cols = []widgets.Col{{Title: "Mean ± SD", Weight: 1.5}, {Title: "Left", Right: true}, {Title: "Right", Right: true}}
		if hasParameters(bands) {
			g.Table.Cols = append(g.Table.Cols, widgets.Col{Title: "Normal", Right: true})
		}
		g.Table.SetLines(parameterLines(r, bands))
		if bands != nil && r.Walk.Err == nil && math.IsNaN(bands.Score(r.Summary).Overall) {
			caption = append(caption, "A score needs a mean curve and a band for each of its angles.")
		}
	case cyclesView:
		g.Table.Cols = []widgets.Col{
			{Title: "Side", Width: 50}, {Title: "Frames", Width: 96}, {Title: "m/s", Width: 44, Right: true}, {Title: "Stride, m", Width: 66, Right: true},
			{Title: "Stance, %", Width: 70, Right: true}, {Width: 12}, {Title: "Remarks"},
		}
		g.Table.SetLines(cycleLines(r))
		caption = caption[:1]
	case scoresView:
		view := report.View{Mode: report.MeanCycles, Bands: bands}
		axis := report.NewPlots(r, view)
		g.scores.Set(axis, view, [][]plots.Plot{{{Chart: axis.Scores(), Still: true}}})
	}
	g.caption.Set(append(leftOutCaption(r), caption...)...)
}

// hasParameters reports whether there are bands with normal speeds, lengths or times.
func hasParameters(bands *gait.Bands) bool {
	return bands != nil && slices.ContainsFunc(bands.Parameters[:], func(s gait.Stat) bool { return s.N > 0 })
}

func parameterLines(r *analysis.Result, bands *gait.Bands) (lines []widgets.Line) {
	for p := range gait.AllParameters {
		line := widgets.Cells(p.Title()+", "+p.Unit(), p.Format(r.Summary[0].Parameters[p]), p.Format(r.Summary[1].Parameters[p]))
		if hasParameters(bands) {
			line.Cells = append(line.Cells, widgets.Cell{Text: p.Format(bands.Parameters[p]), Ink: appearance.Muted})
		}
		line.Ruled = p == gait.StrideTime || p == gait.Stance
		lines = append(lines, line)
	}
	counted := widgets.Cells("Cycles counted", strconv.Itoa(r.Summary[0].Cycles), strconv.Itoa(r.Summary[1].Cycles))
	counted.Ruled = true
	lines = append(lines, counted)
	if bands == nil {
		return lines
	}
	scores := bands.Score(r.Summary)
	degrees := func(v float64) string { return widgets.Number(v/geom.Degree, 1) }
	score := widgets.Cells("Gait Profile Score, °", degrees(scores.Sides[0]), degrees(scores.Sides[1]))
	for i := range score.Cells {
		score.Cells[i].Bold = true
	}
	return append(lines, score, widgets.Cells("Both sides, °", "", degrees(scores.Overall)))
}

func cycleLines(r *analysis.Result) (lines []widgets.Line) {
	for _, c := range r.Walk.Cycles {
		var remarks []string
		for i, has := range []bool{c.LeftOut != "", c.Detected, c.Turning, c.Treadmill} {
			if has {
				remarks = append(remarks, [...]string{"not in the means: " + c.LeftOut, "detected events", "in a turn", "treadmill"}[i])
			}
		}
		value := func(p gait.Parameter) string { return p.Format(gait.Stat{Mean: c.Parameters[p], SD: math.NaN(), N: 1}) }
		line := widgets.Cells(sideTitles[c.Side], form.Frames(r.Trial, c.Span()), value(gait.Speed), value(gait.StrideLength), value(gait.Stance), "", strings.Join(remarks, "; "))
		line.Cells[0].Ink, line.Cells[6].Ink, line.Hint = appearance.Side(c.Side), appearance.Muted, widgets.Capital(line.Cells[6].Text)
		if c.LeftOut != "" {
			line.Cells[6].Ink = appearance.Fault
		}
		lines = append(lines, line)
	}
	return lines
}
