package cheze

import (
	"context"
	"strconv"

	experiment "solidgait/core/study/cheze"
	"solidgait/learn/internal/figures"
	"solidgait/report"
)

// methodName returns a method's name in legends.
func methodName(m experiment.Method) string {
	return m.String() + ": " + [...]string{"short side first", "long side first", "least squares", "solidification"}[m]
}

// methodBars draws the four methods side by side in each category.
func methodBars(x string, categories []string, errors [][experiment.Methods]experiment.Error) []*report.Chart {
	rotation := &report.Chart{Title: "Rotation matrix error", Y: report.Axis{Label: "Norm", Zero: true, MinSpan: 0.01}}
	translation := &report.Chart{Title: "Translation vector error", Y: report.Axis{Unit: "mm", Zero: true, MinSpan: 5}}
	for m := range experiment.Methods {
		r := report.Series{Name: methodName(m), Kind: report.Bars, Ink: report.Palette(int(m))}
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

// runsFigure redraws Fig. 3, or for the relative movement Fig. 4.
func runsFigure(r *experiment.Result, relative bool) *figures.Figure {
	f := &figures.Figure{Name: "fig3", Title: "Fig. 3 redrawn: the thigh's movement", Columns: 1}
	if relative {
		f.Name, f.Title = "fig4", "Fig. 4 redrawn: the shank's movement relative to the thigh"
	}
	var runs []string
	var errors [][experiment.Methods]experiment.Error
	for i, run := range r.Runs {
		e := run.Absolute
		if relative {
			e = run.Relative
		}
		runs, errors = append(runs, strconv.Itoa(i+1)), append(errors, e)
	}
	f.Charts = methodBars("Run", runs, errors)
	return f
}

// meansFigure redraws Fig. 5.
func meansFigure(r *experiment.Result) *figures.Figure {
	return &figures.Figure{
		Name: "fig5", Title: "Fig. 5 redrawn: the mean of all 100 steps", Columns: 2,
		Charts: methodBars("Movement", []string{"Absolute", "Relative"}, [][experiment.Methods]experiment.Error{r.Mean.Absolute, r.Mean.Relative}),
	}
}

// findingsTable sets our ratios beside those in the paper's text.
func findingsTable(r *experiment.Result) *figures.Table {
	ours, paper := r.Findings(), publishedFindings()
	t := &figures.Table{Name: "findings", Title: "The paper's findings", Columns: []figures.Column{
		{Name: "rotation", Decimals: 2}, {Name: "translation", Decimals: 2},
	}}
	add := func(name string, a, b experiment.Error) {
		t.Add(name, figures.Beside(a.Rotation, b.Rotation), figures.Beside(a.Translation, b.Translation))
	}
	add("Share of a's error that c and d remove", ours.Gain, paper.Gain)
	add("Relative error over absolute", ours.Growth, paper.Growth)
	add("Error of d over that of c", ours.Solidified, paper.Solidified)
	return t
}

// winsTable counts the runs in which method a escapes last place.
func winsTable(r *experiment.Result) *figures.Table {
	ours, paper := r.Findings().WinsOfA, publishedFindings().WinsOfA
	t := &figures.Table{Name: "runs", Title: "Runs of ten in which method a is not the worst", Columns: []figures.Column{
		{Name: "absolute", Decimals: 1}, {Name: "relative", Decimals: 1},
	}}
	t.Add("By rotation error", figures.Beside(ours[0], paper[0]), figures.Beside(ours[1], paper[1]))
	return t
}

// Study repeats the experiment with the paper's own settings.
func Study(_ context.Context, seed uint64) (*figures.Study, error) {
	r := experiment.Run(experiment.Paper(seed))
	means := &figures.Table{Name: "fig5", Title: "Mean errors (Fig. 5)", Columns: []figures.Column{
		{Name: "absolute rotation", Decimals: 3}, {Name: "relative rotation", Decimals: 3},
		{Name: "absolute translation", Unit: "mm", Decimals: 1}, {Name: "relative translation", Unit: "mm", Decimals: 1},
	}}
	for m := range experiment.Methods {
		a, b := r.Mean.Absolute[m], r.Mean.Relative[m]
		means.Add(methodName(m), figures.Ours(a.Rotation), figures.Ours(b.Rotation), figures.Ours(a.Translation), figures.Ours(b.Translation))
	}
	return &figures.Study{
		Tables:  []*figures.Table{means, findingsTable(r), winsTable(r)},
		Figures: []*figures.Figure{runsFigure(r, false), runsFigure(r, true), meansFigure(r)},
		StandIns: []string{
			"the swing is that of the simulated walk",
			"the markers are placed to match the distances in the paper",
			"the laboratory's origin is on the floor under the hip in mid-swing",
		},
	}, nil
}
