package cereatti

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	experiment "solidgait/core/study/cereatti"
	"solidgait/internal/list"
	"solidgait/learn/internal/figures"
	"solidgait/report"
)

// methodName returns a method's name with its number of markers.
func methodName(m experiment.Method) string { return fmt.Sprint(m.Estimator(), " ", m.Markers()) }

// methodSeries returns an empty line in an estimator's own ink and dash.
func methodSeries(m experiment.Method) report.Series {
	i := slices.Index([]string{"SVD", "PCTu", "PCTa", "Geometric"}, m.Estimator())
	return report.Series{Name: methodName(m), Ink: report.EstimatorInk(strings.ToLower(m.Estimator())), Dash: [...]report.Dash{report.Solid, report.Dashed, report.Dotted, report.DashDot}[i]}
}

// methodsOn returns the methods that use 4 markers, or 12.
func methodsOn(markers int) (methods []experiment.Method) {
	for m := range experiment.Methods {
		if m.Markers() == markers {
			methods = append(methods, m)
		}
	}
	return methods
}

func componentUnit(c experiment.Component) (unit string, factor float64) {
	if c < experiment.Anterior {
		return "°", 1 / geom.Degree
	}
	return "mm", 1
}

// componentsFigure draws the six components as Figs. 4 to 6 do.
func componentsFigure(name, title string, r *experiment.Result, methods ...experiment.Method) *figures.Figure {
	f := &figures.Figure{Name: name, Title: title, Columns: 3}
	for c := range experiment.Components {
		unit, factor := componentUnit(c)
		chart := figures.CycleChart(strings.ToUpper(c.String()[:1])+c.String()[1:], report.Axis{Unit: strings.Replace(unit, "°", "deg", 1), MinSpan: 12})
		chart.Series = []report.Series{figures.Truth(figures.Scaled(r.Nominal[c][:], factor))}
		for _, m := range slices.Backward(methods) { // the steadiest on top
			s := methodSeries(m)
			s.Y, s.Width = figures.Scaled(r.Estimated[m][c][:], factor), 0.8
			chart.Series = append(chart.Series, s)
		}
		f.Charts = append(f.Charts, chart)
	}
	return f
}

// artefactFigure draws the twelve markers' artefact as Fig. 3 does.
func artefactFigure(r *experiment.Result) *figures.Figure {
	f := &figures.Figure{Name: "fig3", Title: "Fig. 3 redrawn: stand-in curves with Table 2's statistics", Columns: 3}
	markers := experiment.Markers()
	for cell := range markers {
		i := cell%3*4 + cell/3 // a column of markers to a column of charts
		chart := figures.CycleChart(markers[i].Name, report.Axis{Unit: "mm", MinSpan: 10})
		for axis, name := range []string{"Anterior", "Proximal", "Lateral"} {
			y := list.Map(r.Artefact[i][:], func(move r3.Vec) float64 { return [...]float64{move.X, move.Y, move.Z}[axis] })
			chart.Series = append(chart.Series, report.Series{Name: name, Y: y, Ink: report.Palette(axis), Dash: report.Dash(axis)})
		}
		f.Charts = append(f.Charts, chart)
	}
	report.ShareY(f.Charts...)
	return f
}

func spreadTable(name, title string) *figures.Table {
	t := &figures.Table{Name: name, Title: title}
	for c := range experiment.Components {
		unit, _ := componentUnit(c)
		t.Columns = append(t.Columns,
			figures.Column{Name: c.String(), Unit: unit, Decimals: 1}, figures.Column{Name: c.String() + " SD", Unit: unit, Decimals: 1, Bracketed: true})
	}
	return t
}

func addSpreads(t *figures.Table, name string, spreads func(experiment.Component) (ours, paper experiment.Spread)) {
	var cells []figures.Cell
	for c := range experiment.Components {
		_, k := componentUnit(c)
		ours, paper := spreads(c)
		cells = append(cells, figures.Beside(k*ours.Mean, k*paper.Mean), figures.Beside(k*ours.SD, k*paper.SD))
	}
	t.Add(name, cells...)
}

// table3 sets our errors beside the paper's, for the given methods.
func table3(r *experiment.Result, methods ...experiment.Method) *figures.Table {
	t := spreadTable("table3", "Table 3: mean (SD) of the error over the cycle")
	for _, m := range methods {
		addSpreads(t, methodName(m), func(c experiment.Component) (ours, paper experiment.Spread) {
			return r.Spread(m, c, false), publishedTable3(m, c)
		})
	}
	return t
}

// table4 repeats the simulation with the paper's two landmark errors.
func table4(o experiment.Options) *figures.Table {
	t := spreadTable("table4", "Table 4: mean (SD) of the absolute error, 12 markers")
	var r *experiment.Result
	for _, row := range publishedTable4() {
		if r == nil || o.Landmark != row.Landmark { // one run holds every method
			o.Landmark = row.Landmark
			r = experiment.Run(o)
		}
		addSpreads(t, fmt.Sprintf("%s %+.0f°", row.Method.Estimator(), row.Landmark/geom.Degree), func(c experiment.Component) (ours, paper experiment.Spread) {
			return r.Spread(row.Method, c, true), row.spread(c)
		})
	}
	return t
}

// pooledTable pools the three angles and the three translations. With
// withPaper it adds the same pooling of the paper's Table 3.
func pooledTable(name, title string, r *experiment.Result, withPaper bool) *figures.Table {
	t := &figures.Table{Name: name, Title: title, Columns: []figures.Column{
		{Name: "angles", Unit: "°", Decimals: 1}, {Name: "translations", Unit: "mm", Decimals: 1}, {Name: "jaggedness", Unit: "°", Decimals: 1},
	}}
	for m := range experiment.Methods {
		angles, translations := r.Pooled(m)
		paperAngles, paperTranslations := math.NaN(), math.NaN()
		if withPaper {
			paperAngles, paperTranslations = publishedPooled(m)
		}
		t.Add(methodName(m), figures.Beside(angles/geom.Degree, paperAngles/geom.Degree), figures.Beside(translations, paperTranslations), figures.Ours(r.Roughness(m)/geom.Degree))
	}
	return t
}

func findingsTable(quiet, full *experiment.Result) *figures.Table {
	beats := func(winner experiment.Method, losers ...experiment.Method) figures.Cell {
		a, b := full.Pooled(winner)
		return figures.Holds(!slices.ContainsFunc(losers, func(m experiment.Method) bool {
			c, d := full.Pooled(m)
			return c <= a || d <= b
		}))
	}
	roughest, small := true, true
	for m := range experiment.Methods {
		angles, translations := quiet.Pooled(m)
		small = small && angles < 2*geom.Degree && translations < 4
		roughest = roughest && full.Roughness(m) <= full.Roughness(experiment.PCTa12)
	}
	t := figures.Findings()
	t.Add("SVD is best with 4 markers", beats(experiment.SVD4, experiment.Geometric4, experiment.PCTu4))
	t.Add("SVD is best with 12 markers", beats(experiment.SVD12, experiment.PCTu12, experiment.PCTa12))
	t.Add("PCTa is the most jagged", figures.Holds(roughest))
	t.Add("Adjusting the masses makes PCT worse", beats(experiment.PCTu12, experiment.PCTa12))
	t.Add("With noise alone all stay under 2° and 4 mm RMS", figures.Holds(small))
	return t
}

// Study repeats the experiment with the paper's own settings.
func Study(_ context.Context, seed uint64) (*figures.Study, error) {
	o := experiment.Paper(seed)
	noise, inward, outward := o, o, o
	noise.Artefact, inward.Landmark, outward.Landmark = 0, 5*geom.Degree, -5*geom.Degree
	quiet, full := experiment.Run(noise), experiment.Run(o)
	four, twelve := methodsOn(4), methodsOn(12)
	return &figures.Study{
		Tables: []*figures.Table{
			pooledTable("noise", "RMS error with instrument noise alone", quiet, false),
			pooledTable("artefact", "RMS error with noise and artefact", full, true),
			table3(full, append(four, twelve...)...), table4(o), findingsTable(quiet, full),
		},
		Figures: []*figures.Figure{
			artefactFigure(full),
			componentsFigure("fig4a", "", quiet, four...), componentsFigure("fig4b", "", quiet, twelve...),
			componentsFigure("fig5a", "", full, four...), componentsFigure("fig5b", "", full, twelve...),
			componentsFigure("fig6a", "", experiment.Run(inward), experiment.SVD12, experiment.PCTu12),
			componentsFigure("fig6b", "", experiment.Run(outward), experiment.SVD12, experiment.PCTu12),
		},
		StandIns: []string{
			"knee flexion is that of the simulated walk, and the linkage's place on the bones is ours",
			"the markers are placed to match the paper's moments of inertia",
			"the artefact curves have Table 2's means and SDs, but shapes of our own",
			"two illegible cells of Table 2 are taken as 7.3 and 3.8",
		},
	}, nil
}
