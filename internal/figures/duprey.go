package figures

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/study/duprey"
	"solidgait/internal/published"
	"solidgait/report"
)

// variable returns a variable's title, its axis, and the factor to that axis's unit.
func variable(v duprey.Variable) (title string, y report.Axis, factor float64) {
	if v < duprey.Angles {
		y = report.Axis{Unit: "°", MinSpan: 10}
		y.Positive, y.Negative = model.Angle(v).Directions()
		return model.Angle(v).Title(), y, 1 / geom.Degree
	}
	i := v - duprey.Angles
	return [...]string{"Knee ", "Ankle "}[i/3] + [...]string{"lateral", "anterior", "proximal"}[i%3], report.Axis{Unit: "mm", MinSpan: 1}, 1
}

// dashes keep sets of like inks apart.
var dashes = [...]report.Dash{report.Solid, report.Dashed, report.Dotted, report.DashDot, report.Solid, report.Dashed, report.DashDot}

// DupreyCurves redraws Fig. 1, 2 or 3: the hip, knee or ankle of one subject
// under the seven sets. The sets in bold are drawn broader.
func DupreyCurves(fit *duprey.Fit, number int, bold ...multibody.ConstraintSet) *Figure {
	f := &Figure{Recorded: !fit.Simulated, Name: fmt.Sprint("fig", number), Title: fmt.Sprintf("Fig. %d redrawn: %s", number, fit.Name), Columns: 3}
	first := duprey.Variable(3 * (number - 1))
	variables := []duprey.Variable{first, first + 1, first + 2}
	if lateral := duprey.KneeLateral + first - 3; number > 1 {
		variables = append(variables, lateral, lateral+1, lateral+2)
	} else {
		f.Columns = 1
	}
	for _, v := range variables {
		title, y, factor := variable(v)
		y.Unit = strings.Replace(y.Unit, "°", "deg", 1)
		chart := CycleChart(title, y)
		if fit.True != nil {
			chart.Series = []report.Series{Truth(Scaled(fit.True[v][:], factor))}
		}
		for _, set := range multibody.Sets() {
			s := report.Series{Name: set.String(), Y: Scaled(fit.Curves[set][v][:], factor), Ink: report.Palette(int(set)), Dash: dashes[set], Width: 0.8}
			if slices.Contains(bold, set) {
				s.Width = 1.8
			}
			chart.Series = append(chart.Series, s)
		}
		f.Charts = append(f.Charts, chart)
	}
	return f
}

// DupreyTable sets our RMS differences beside Table 1 or 2.
func DupreyTable(r duprey.Result, number int) *Table {
	t := &Table{Name: "table1", Title: "Table 1: RMS differences between sets"}
	from, to := duprey.Variable(0), duprey.Angles
	if number == 2 {
		t.Name, t.Title = "table2", "Table 2: RMS differences between sets"
		from, to = duprey.Angles, duprey.Variables
	}
	t.addDifferences(r, from, to, duprey.Pairs())
	return t
}

// DupreyAverages is the last row of Table 1 for the joint of Fig. 1, 2 or 3.
func DupreyAverages(r duprey.Result, number int) *Table {
	t, first := &Table{Name: "table1", Title: "From Table 1: RMS difference between sets"}, duprey.Variable(3*(number-1))
	t.addDifferences(r, first, first+3, nil)
	return t
}

func (t *Table) addDifferences(r duprey.Result, from, to duprey.Variable, pairs []duprey.Pair) {
	for _, p := range pairs {
		t.Add(p.String())
	}
	t.Add("Average")
	for v := from; v < to; v++ {
		title, y, k := variable(v)
		t.Columns = append(t.Columns, Column{Name: title, Unit: y.Unit, Decimals: 2})
		for i, p := range pairs {
			t.Rows[i].Cells = append(t.Rows[i].Cells, Beside(k*r.Difference(p, v), k*published.Duprey(p, v)))
		}
		last := &t.Rows[len(pairs)]
		last.Cells = append(last.Cells, Beside(k*r.Average(v), k*published.DupreyAverage(v)))
	}
}

func dupreyStudy(ctx context.Context, seed uint64) (*Study, error) {
	subjects, err := duprey.Simulate(duprey.Paper(seed))
	if err != nil {
		return nil, err
	}
	s, err := DupreyOn(ctx, subjects...)
	if err != nil {
		return nil, err
	}
	s.StandIns = append(s.StandIns, "the five subjects are simulated, with ball joints and one pattern of normal angles")
	return s, nil
}

// DupreyOn runs Duprey's comparison on the given subjects. As in the paper,
// the figures show the last one.
func DupreyOn(ctx context.Context, subjects ...*duprey.Subject) (*Study, error) {
	r, err := duprey.Run(ctx, subjects...)
	if err != nil {
		return nil, err
	}
	unsolved, all := r.Unsolved()
	solved := &Table{Name: "frames", Title: "Frames over all subjects and sets", Columns: []Column{{Name: "all"}, {Name: "unsolved", Decimals: 1}}}
	solved.Add("Frames", Ours(float64(all)), Ours(float64(unsolved)))
	last := r[len(r)-1]
	return &Study{
		Tables:   []*Table{DupreyTable(r, 1), DupreyTable(r, 2), solved},
		Figures:  []*Figure{DupreyCurves(last, 1), DupreyCurves(last, 2), DupreyCurves(last, 3)},
		StandIns: []string{"the parallel ankle is Di Gregorio's ball and two ligaments, not the paper's three contacts"},
	}, nil
}
