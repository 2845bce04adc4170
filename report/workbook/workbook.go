// Package workbook writes pooled gait as an Excel workbook. Numbers are numbers,
// and text is text even where it looks like a formula.
package workbook

import (
	"errors"
	"io"
	"math"

	"github.com/xuri/excelize/v2"

	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/core/visit"
	"solidgait/internal/prose"
)

// sheet is a table. Its cells are strings, ints and float64s, as excelize takes them.
type sheet struct {
	name string
	rows [][]any
}

func newSheet(name string, columns ...any) *sheet { return &sheet{name, [][]any{columns}} }

func (s *sheet) add(cells ...any) { s.rows = append(s.rows, cells) }

func letter(side trial.Side) string { return prose.Sided(side, "")[:1] }

// Write writes the curves, parameters, key values, cycles and notes of some
// pools. Bands add the scores, and comparisons their differences.
func Write(w io.Writer, pools []*visit.Pool, bands *gait.Bands, comparisons ...*visit.Comparison) error {
	curves := newSheet("Curves", "side", "curve", "percent", "mean", "sd", "cycles", "unit", "condition")
	parameters := newSheet("Parameters", "side", "parameter", "mean", "sd", "cycles", "symmetry_percent", "unit", "condition")
	values := newSheet("Key values", "side", "curve", "value", "mean", "sd", "cycles", "at_percent", "at_percent_sd", "unit", "condition")
	scores := newSheet("Scores", "side", "score", "degrees", "bands", "condition")
	cycles := newSheet("Cycles", "side", "trial", "cycle", "start_s", "end_s", "left_out", "condition")
	notes := newSheet("Notes", "condition", "note")
	for _, p := range pools {
		label := p.Label()
		for _, c := range p.Curves() {
			for i := range gait.Points {
				curves.add(letter(c.Side), c.Name, i, c.Mean[i]/c.Unit.Size, c.SD[i]/c.Unit.Size, c.N, c.Unit.Symbol, label)
			}
			addValues(values, c, label)
		}
		for i, side := range trial.Sides {
			for k := range gait.AllParameters {
				s := p.Summary[i].Parameters[k]
				parameters.add(letter(side), k.String(), k.Display(s.Mean), k.Display(s.SD), s.N, p.Symmetry(k), k.Unit(), label)
			}
		}
		addScores(scores, p, bands)
		for _, c := range p.Cycles {
			t := c.Trial.Result.Trial
			cycles.add(letter(c.Side), c.Trial.Name, c.Number, t.Start+c.Start/t.Rate, t.Start+c.End/t.Rate, c.LeftOut, label)
		}
		for _, n := range p.Notes() {
			notes.add(label, n.Line())
		}
	}
	differences := newSheet("Differences", "side", "value", "unit", "before", "before_sd", "after", "after_sd", "change", "spread", "placement", "verdict", "before_is", "after_is")
	for _, c := range comparisons {
		labels := c.Labels()
		for _, d := range c.Differences {
			differences.add(letter(d.Side), d.Title, d.Unit, d.Before.Mean, d.Before.SD, d.After.Mean, d.After.SD, d.Change, d.Spread, d.Placement,
				d.Verdict().String(), labels[0], labels[1])
		}
		for _, n := range c.Notes {
			notes.add(labels[0]+" against "+labels[1], n.Line())
		}
	}
	return write(w, curves, parameters, values, scores, differences, cycles, notes)
}

func addValues(values *sheet, c *visit.Curve, label string) {
	for f := range visit.AllFeatures {
		if v := c.Value(f); v.N > 0 {
			values.add(letter(c.Side), c.Name, f.String(), v.Mean, v.SD, v.N, v.Percent.Mean, v.Percent.SD, c.Unit.Symbol, label)
		}
	}
}

func addScores(scores *sheet, p *visit.Pool, bands *gait.Bands) {
	s, ok := p.Scores(bands)
	if !ok {
		return
	}
	for i, side := range trial.Sides {
		for _, a := range gait.ScoredAngles() {
			scores.add(letter(side), a.String(), s.Variables[i][a]/geom.Degree, bands.Source, p.Label())
		}
		scores.add(letter(side), "gait_profile_score", s.Sides[i]/geom.Degree, bands.Source, p.Label())
	}
	scores.add("both", "gait_profile_score", s.Overall/geom.Degree, bands.Source, p.Label())
}

// write leaves out the sheets without rows, but for the first.
func write(w io.Writer, sheets ...*sheet) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	err = errors.Join(err, book.SetSheetName(book.GetSheetName(0), sheets[0].name), book.SetDocProps(&excelize.DocProperties{Creator: "solidgait"}))
	for i, s := range sheets {
		if err == nil && (i == 0 || len(s.rows) > 1) {
			err = s.fill(book, bold)
		}
	}
	if err != nil {
		return err
	}
	return book.Write(w)
}

func (s *sheet) fill(book *excelize.File, bold int) error {
	const narrowest, widest = 11, 120 // letters
	if _, err := book.NewSheet(s.name); err != nil {
		return err
	}
	widths := make([]int, len(s.rows[0]))
	for i, row := range s.rows {
		for k, cell := range row {
			if text, is := cell.(string); is {
				widths[k] = max(widths[k], len(text)+2)
			} else if v, is := cell.(float64); is && (math.IsNaN(v) || math.IsInf(v, 0)) {
				row[k] = nil
			}
		}
		corner, err := excelize.CoordinatesToCellName(1, i+1)
		if err = errors.Join(err, book.SetSheetRow(s.name, corner, &row)); err != nil {
			return err
		}
	}
	err := errors.Join(book.SetRowStyle(s.name, 1, 1, bold),
		book.SetPanes(s.name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	for k, width := range widths {
		column := string(rune('A' + k))
		err = errors.Join(err, book.SetColWidth(s.name, column, column, float64(min(max(width, narrowest), widest))))
	}
	return err
}
