package duprey

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	experiment "solidgait/core/study/duprey"
	"solidgait/learn/internal/figures"
	"solidgait/report"
)

// variable returns a variable's title, its axis, and the factor to that axis's unit.
func variable(v experiment.Variable) (title string, y report.Axis, factor float64) {
	if v < experiment.Angles {
		y = report.Axis{Unit: "°", MinSpan: 10}
		y.Positive, y.Negative = model.Angle(v).Directions()
		return model.Angle(v).Title(), y, 1 / geom.Degree
	}
	i := v - experiment.Angles
	return [...]string{"Knee ", "Ankle "}[i/3] + [...]string{"lateral", "anterior", "proximal"}[i%3], report.Axis{Unit: "mm", MinSpan: 1}, 1
}

// dashes keep sets of like inks apart.
var dashes = [...]report.Dash{report.Solid, report.Dashed, report.Dotted, report.DashDot, report.Solid, report.Dashed, report.DashDot}

// jointFigure redraws Fig. 1, 2 or 3: the hip, knee or ankle of one subject
// under the seven sets. The sets in bold are drawn broader.
func jointFigure(fit *experiment.Fit, number int, bold ...multibody.ConstraintSet) *figures.Figure {
	f := &figures.Figure{Recorded: !fit.Simulated, Name: fmt.Sprint("fig", number), Title: fmt.Sprintf("Fig. %d redrawn: %s", number, fit.Name), Columns: 3}
	first := experiment.Variable(3 * (number - 1))
	variables := []experiment.Variable{first, first + 1, first + 2}
	if number > 1 {
		lateral := experiment.KneeLateral + first - 3
		variables = append(variables, lateral, lateral+1, lateral+2)
	} else {
		f.Columns = 1
	}
	for _, v := range variables {
		title, y, factor := variable(v)
		y.Unit = strings.Replace(y.Unit, "°", "deg", 1)
		chart := figures.CycleChart(title, y)
		if fit.True != nil {
			chart.Series = []report.Series{figures.Truth(figures.Scaled(fit.True[v][:], factor))}
		}
		for _, set := range multibody.Sets() {
			s := report.Series{Name: set.String(), Y: figures.Scaled(fit.Curves[set][v][:], factor), Ink: report.EstimatorInk(multibody.Estimator{Set: set}.Name()), Dash: dashes[set], Width: 0.8}
			if slices.Contains(bold, set) {
				s.Width = 1.8
			}
			chart.Series = append(chart.Series, s)
		}
		f.Charts = append(f.Charts, chart)
	}
	return f
}

// differencesTable sets our RMS differences beside Table 1 or 2.
func differencesTable(r experiment.Result, number int) *figures.Table {
	t := &figures.Table{Name: "table1", Title: "Table 1: RMS differences between sets"}
	from, to := experiment.Variable(0), experiment.Angles
	if number == 2 {
		t.Name, t.Title = "table2", "Table 2: RMS differences between sets"
		from, to = experiment.Angles, experiment.Variables
	}
	addDifferences(t, r, from, to, experiment.Pairs())
	return t
}

// averagesTable is the last row of Table 1 for the joint of Fig. 1, 2 or 3.
func averagesTable(r experiment.Result, number int) *figures.Table {
	t, first := &figures.Table{Name: "table1", Title: "From Table 1: RMS difference between sets"}, experiment.Variable(3*(number-1))
	addDifferences(t, r, first, first+3, nil)
	return t
}

func addDifferences(t *figures.Table, r experiment.Result, from, to experiment.Variable, pairs []experiment.Pair) {
	for _, p := range pairs {
		t.Add(p.String())
	}
	t.Add("Average")
	for v := from; v < to; v++ {
		title, y, k := variable(v)
		t.Columns = append(t.Columns, figures.Column{Name: title, Unit: y.Unit, Decimals: 2})
		for i, p := range pairs {
			t.Rows[i].Cells = append(t.Rows[i].Cells, figures.Beside(k*r.Difference(p, v), k*publishedDifference(p, v)))
		}
		last := &t.Rows[len(pairs)]
		last.Cells = append(last.Cells, figures.Beside(k*r.Average(v), k*publishedAverage(v)))
	}
}

// Study repeats the experiment with the paper's own settings.
func Study(ctx context.Context, seed uint64) (*figures.Study, error) {
	subjects, err := experiment.Simulate(experiment.Paper(seed))
	if err != nil {
		return nil, err
	}
	s, err := StudyOf(ctx, subjects...)
	if err != nil {
		return nil, err
	}
	s.StandIns = append(s.StandIns, "the five subjects are simulated, with ball joints and one pattern of normal angles")
	return s, nil
}

// StudyOf runs Duprey's comparison on the given subjects. As in the paper,
// the figures show the last one.
func StudyOf(ctx context.Context, subjects ...*experiment.Subject) (*figures.Study, error) {
	r, err := experiment.Run(ctx, subjects...)
	if err != nil {
		return nil, err
	}
	unsolved, all := r.Unsolved()
	solved := &figures.Table{Name: "frames", Title: "Frames over all subjects and sets", Columns: []figures.Column{{Name: "all"}, {Name: "unsolved", Decimals: 1}}}
	solved.Add("Frames", figures.Ours(float64(all)), figures.Ours(float64(unsolved)))
	last := r[len(r)-1]
	return &figures.Study{
		Tables:   []*figures.Table{differencesTable(r, 1), differencesTable(r, 2), solved},
		Figures:  []*figures.Figure{jointFigure(last, 1), jointFigure(last, 2), jointFigure(last, 3)},
		StandIns: []string{"the parallel ankle is Di Gregorio's ball and two ligaments, not the paper's three contacts"},
	}, nil
}
