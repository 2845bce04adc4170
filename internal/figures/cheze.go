package figures

import (
	"context"
	"strconv"

	"solidgait/core/study/cheze"
	"solidgait/internal/published"
	"solidgait/report"
)

// ChezeMethod returns a method's name in legends.
func ChezeMethod(m cheze.Method) string {
	return m.String() + ": " + [...]string{"short side first", "long side first", "least squares", "solidification"}[m]
}

// chezeBars draws the four methods side by side in each category.
func chezeBars(x string, categories []string, errors [][cheze.Methods]cheze.Error) []*report.Chart {
	rotation := &report.Chart{Title: "Rotation matrix error", Y: report.Axis{Label: "Norm", Zero: true, MinSpan: 0.01}}
	translation := &report.Chart{Title: "Translation vector error", Y: report.Axis{Unit: "mm", Zero: true, MinSpan: 5}}
	for m := range cheze.Methods {
		r := report.Series{Name: ChezeMethod(m), Kind: report.Bars, Ink: report.Palette(int(m))}
		t := r
		for _, e := range errors {
			r.Y, t.Y = append(r.Y, e[m].Rotation), append(t.Y, e[m].Translation)
		}
		rotation.Series, translation.Series = append(rotation.Series, r), append(translation.Series, t)
	}
	rotation.Categories, translation.Categories = categories, categories
	rotation.X.Label, translation.X.Label = x, x
	return []*report.Chart{rotation, translation}
}

// ChezeRuns redraws Fig. 3, or for the relative movement Fig. 4.
func ChezeRuns(r *cheze.Result, relative bool) *Figure {
	f := &Figure{Name: "fig3", Title: "Fig. 3 redrawn: the thigh's movement", Columns: 1}
	if relative {
		f.Name, f.Title = "fig4", "Fig. 4 redrawn: the shank's movement relative to the thigh"
	}
	var runs []string
	var errors [][cheze.Methods]cheze.Error
	for i, run := range r.Runs {
		e := run.Absolute
		if relative {
			e = run.Relative
		}
		runs, errors = append(runs, strconv.Itoa(i+1)), append(errors, e)
	}
	f.Charts = chezeBars("Run", runs, errors)
	return f
}

// ChezeMeans redraws Fig. 5.
func ChezeMeans(r *cheze.Result) *Figure {
	return &Figure{
		Name: "fig5", Title: "Fig. 5 redrawn: the mean of all 100 steps", Columns: 2,
		Charts: chezeBars("Movement", []string{"Absolute", "Relative"}, [][cheze.Methods]cheze.Error{r.Mean.Absolute, r.Mean.Relative}),
	}
}

// ChezeFindings sets our ratios beside those in the paper's text.
func ChezeFindings(r *cheze.Result) *Table {
	ours, paper := r.Findings(), published.Cheze()
	t := &Table{Name: "findings", Title: "The paper's findings", Columns: []Column{
		{Name: "rotation", Decimals: 2}, {Name: "translation", Decimals: 2},
	}}
	add := func(name string, a, b cheze.Error) {
		t.Add(name, Beside(a.Rotation, b.Rotation), Beside(a.Translation, b.Translation))
	}
	add("Share of a's error that c and d remove", ours.Gain, paper.Gain)
	add("Relative error over absolute", ours.Growth, paper.Growth)
	add("Error of d over that of c", ours.Solidified, paper.Solidified)
	return t
}

// ChezeWins counts the runs in which method a escapes last place.
func ChezeWins(r *cheze.Result) *Table {
	ours, paper := r.Findings().WinsOfA, published.Cheze().WinsOfA
	t := &Table{Name: "runs", Title: "Runs of ten in which method a is not the worst", Columns: []Column{
		{Name: "absolute", Decimals: 1}, {Name: "relative", Decimals: 1},
	}}
	t.Add("By rotation error", Beside(ours[0], paper[0]), Beside(ours[1], paper[1]))
	return t
}

func chezeStudy(_ context.Context, seed uint64) (*Study, error) {
	r := cheze.Run(cheze.Paper(seed))
	means := &Table{Name: "fig5", Title: "Mean errors (Fig. 5)", Columns: []Column{
		{Name: "absolute rotation", Decimals: 3}, {Name: "relative rotation", Decimals: 3},
		{Name: "absolute translation", Unit: "mm", Decimals: 1}, {Name: "relative translation", Unit: "mm", Decimals: 1},
	}}
	for m := range cheze.Methods {
		a, b := r.Mean.Absolute[m], r.Mean.Relative[m]
		means.Add(ChezeMethod(m), Ours(a.Rotation), Ours(b.Rotation), Ours(a.Translation), Ours(b.Translation))
	}
	return &Study{
		Tables:  []*Table{means, ChezeFindings(r), ChezeWins(r)},
		Figures: []*Figure{ChezeRuns(r, false), ChezeRuns(r, true), ChezeMeans(r)},
		StandIns: []string{
			"the swing is that of the simulated walk",
			"the markers are placed to match the distances in the paper",
			"the laboratory's origin is on the floor under the hip in mid-swing",
		},
	}, nil
}
