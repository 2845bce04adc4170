package panel

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/core/visit"
	"solidgait/internal/list"
	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/form"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

func (v *Visit) shows(side trial.Side) bool { return v.sides == trial.NoSide || v.sides == side }

func (v *Visit) updateTable(shown session.Condition, pool *visit.Pool) {
	t := v.Table
	t.Empty = "No whole gait cycle counts."
	switch c := v.comparison(); {
	case c != nil:
		labels := c.Labels()
		t.Cols = []widgets.Col{
			{Title: "Mean ± SD"}, {Width: 16}, {Title: "Before", Width: 78, Right: true}, {Title: "After", Width: 78, Right: true},
			{Title: "Change", Width: 54, Right: true}, {Width: 8}, {Title: "The change is", Width: 146},
		}
		t.SetLines(list.Map(list.Keep(c.Differences, func(d visit.Difference) bool { return v.shows(d.Side) }), differenceLine))
		v.caption.Set("Before: "+labels[0]+". After: "+labels[1]+".", differencesCaption(c))
	case v.view == valuesView:
		t.Cols = []widgets.Col{{Title: "Mean ± SD", Weight: 2}, {Title: "Left", Right: true}, {Title: "Right", Right: true}, {Title: "Symmetry", Width: 74, Right: true}}
		t.SetLines(valueLines(pool, v.controller.Session.Norms.Bands()))
		v.caption.Set(poolCaption(pool), "Symmetry is left less right: for distances and times, in % of their mean.")
	default:
		cycles := list.Keep(pool.Cycles, func(c visit.Cycle) bool { return v.shows(c.Side) })
		t.Cols = []widgets.Col{{Title: "Trial", Names: true}, {Title: "Cycle", Width: 60}, {Title: "Frames", Width: 90}, {Title: "m/s", Width: 40, Right: true}, {Width: 12}, {Title: "Remarks"}}
		t.SetLines(pooledCycleLines(pool, cycles))
		t.Items = func(row int) []*fyne.MenuItem { return v.cycleItems(shown.Visit, cycles[row]) }
		t.OnActivate = func(row int) {
			box := t.RowBox(row)
			t.Host.Popup(t.Items(row), t, fyne.NewPos(box.W/3, box.Y+box.H))
		}
		v.caption.Set("Double-click a cycle, or press Enter, to leave it out or go to it.", poolCaption(pool))
	}
}

// small sets a row in small type, with its first cell in full as its hint.
func small(words ...string) widgets.Line {
	return widgets.Line{Hint: words[0], Cells: list.Map(words, func(w string) widgets.Cell { return widgets.Cell{Text: w, Small: true} })}
}

func differenceLine(d visit.Difference) widgets.Line {
	words := report.DifferenceCells(d)
	line := small(words[0], words[1], words[2], words[3], words[4], "", words[7])
	line.Cells[1].Ink, line.Cells[6].Ink = appearance.Side(d.Side), appearance.Muted
	line.Hint = fmt.Sprintf("%s, %v: the cycles' spread allows %s, and placing the markers again %s.", words[0], d.Side, words[5], words[6])
	if d.Verdict() == visit.Exceeds {
		line.Cells[4].Bold, line.Cells[6].Bold, line.Cells[6].Ink = true, true, appearance.Accent
	}
	return line
}

func differencesCaption(c *visit.Comparison) string {
	limits := "both the cycles' spread and the uncertainty of placing the markers again"
	if c.OneVisit() {
		limits = "the cycles' spread; within one visit the markers are taken to have stayed in place"
	}
	if !slices.ContainsFunc(c.Differences, func(d visit.Difference) bool { return d.Verdict() == visit.Exceeds }) {
		return "No change is shown to exceed " + limits + "."
	}
	return "A change in bold exceeds " + limits + "."
}

func degrees(radians float64) string { return widgets.Number(radians/geom.Degree, 1) }

func valueLines(pool *visit.Pool, bands *gait.Bands) []widgets.Line {
	lines := []widgets.Line{small("Cycles counted", strconv.Itoa(pool.Summary[0].Cycles), strconv.Itoa(pool.Summary[1].Cycles))}
	for _, k := range visit.KeyParameters() {
		symmetry := strings.Replace(report.StatText(gait.Stat{Mean: pool.Symmetry(k), N: 1}, "%")+"%", "–%", "–", 1)
		lines = append(lines, small(k.Title()+", "+k.Unit(), k.Format(pool.Summary[0].Parameters[k]), k.Format(pool.Summary[1].Parameters[k]), symmetry))
	}
	if scores, scored := pool.Scores(bands); scored {
		lines = append(lines, small("Gait Profile Score, °", degrees(scores.Sides[0]), degrees(scores.Sides[1]), degrees(scores.Sides[0]-scores.Sides[1])))
	}
	values := pool.KeyValues()
	for i, k := range values {
		unit := k.Quantity.Unit.Symbol
		words := func(v visit.Value) string {
			if v.Percent.N > 0 {
				return fmt.Sprintf("%s at %.0f%%", report.StatText(v.Stat, unit), v.Percent.Mean)
			}
			return report.StatText(v.Stat, unit)
		}
		line := small(k.Title()+", "+strings.Replace(unit, "deg", "°", 1), words(k.Sides[0]), words(k.Sides[1]),
			report.StatText(gait.Stat{Mean: k.Sides[0].Mean - k.Sides[1].Mean, N: 1}, unit))
		line.Ruled = i == 0 || values[i-1].Quantity != k.Quantity
		lines = append(lines, line)
	}
	return lines
}

func pooledCycleLines(pool *visit.Pool, cycles []visit.Cycle) []widgets.Line {
	var typical [2]visit.Cycle
	for i, side := range trial.Sides {
		typical[i], _ = pool.Representative(side)
	}
	return list.Map(cycles, func(c visit.Cycle) widgets.Line {
		line := small(c.Trial.Name, fmt.Sprint(sideTitles[c.Side], " ", c.Number), form.Frames(c.Trial.Result.Trial, c.Span()),
			widgets.Number(gait.Speed.Display(c.Parameters[gait.Speed]), 2), "", "")
		remark := &line.Cells[5]
		if t := typical[c.Side.Index()]; c.LeftOut != "" {
			remark.Text, remark.Ink = "left out: "+strings.TrimPrefix(c.LeftOut, "left out "), appearance.Fault
		} else if t.Trial == c.Trial && t.Number == c.Number {
			remark.Text, remark.Bold = "most representative", true
		} else if c.Turning {
			remark.Text = "in a turn"
		}
		line.Cells[1].Ink, line.Hint = appearance.Side(c.Side), strings.TrimSuffix(cycleName(c)+": "+remark.Text, ": ")
		return line
	})
}

func scoreCaption(pool *visit.Pool, bands *gait.Bands) string {
	scores, scored := pool.Scores(bands)
	switch {
	case bands == nil:
		return "The score needs normal bands. Load them under Analysis > Normal bands, or Visit > Laboratory."
	case !scored:
		return "The normal bands are simulated, so they do not score a real walk."
	}
	return widgets.Sentence(fmt.Sprintf("Gait Profile Score in degrees: left %s, right %s, both %s. Normal bands: %s",
		degrees(scores.Sides[0]), degrees(scores.Sides[1]), degrees(scores.Overall), bands.Source))
}
