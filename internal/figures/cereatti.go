package figures

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"solidgait/core/geom"
	"solidgait/core/study/cereatti"
	"solidgait/internal/published"
	"solidgait/report"
)

// CereattiMethod returns a method's name with its number of markers.
func CereattiMethod(m cereatti.Method) string { return fmt.Sprint(m.Estimator(), " ", m.Markers()) }

// CereattiSeries returns an empty line in an estimator's own ink and dash.
func CereattiSeries(m cereatti.Method) report.Series {
	i := slices.Index([]string{"SVD", "PCTu", "PCTa", "Geometric"}, m.Estimator())
	return report.Series{Name: CereattiMethod(m), Ink: report.Palette(i), Dash: [...]report.Dash{report.Solid, report.Dashed, report.Dotted, report.DashDot}[i]}
}

// CereattiMethods returns the methods that use 4 markers, or 12.
func CereattiMethods(markers int) (methods []cereatti.Method) {
	for m := range cereatti.Methods {
		if m.Markers() == markers {
			methods = append(methods, m)
		}
	}
	return methods
}

func componentUnit(c cereatti.Component) (unit string, factor float64) {
	if c < cereatti.Anterior {
		return "°", 1 / geom.Degree
	}
	return "mm", 1
}

// CereattiCurves draws the six components as Figs. 4 to 6 do.
func CereattiCurves(name, title string, r *cereatti.Result, methods ...cereatti.Method) *Figure {
	f := &Figure{Name: name, Title: title, Columns: 3}
	for c := range cereatti.Components {
		unit, factor := componentUnit(c)
		chart := CycleChart(strings.ToUpper(c.String()[:1])+c.String()[1:], report.Axis{Unit: strings.Replace(unit, "°", "deg", 1), MinSpan: 12})
		chart.Series = []report.Series{Truth(Scaled(r.Nominal[c][:], factor))}
		for _, m := range slices.Backward(methods) { // the steadiest on top
			s := CereattiSeries(m)
			s.Y, s.Width = Scaled(r.Estimated[m][c][:], factor), 0.8
			chart.Series = append(chart.Series, s)
		}
		f.Charts = append(f.Charts, chart)
	}
	return f
}

// CereattiArtefact draws the twelve markers' artefact as Fig. 3 does.
func CereattiArtefact(r *cereatti.Result) *Figure {
	f := &Figure{Name: "fig3", Title: "Fig. 3 redrawn: stand-in curves with Table 2's statistics", Columns: 3}
	markers := cereatti.Markers()
	for cell := range markers {
		i := cell%3*4 + cell/3 // a column of markers to a column of charts
		chart := CycleChart(markers[i].Name, report.Axis{Unit: "mm", MinSpan: 10})
		for axis, name := range []string{"Anterior", "Proximal", "Lateral"} {
			s := report.Series{Name: name, Ink: report.Palette(axis), Dash: report.Dash(axis)}
			for _, move := range r.Artefact[i] {
				s.Y = append(s.Y, [...]float64{move.X, move.Y, move.Z}[axis])
			}
			chart.Series = append(chart.Series, s)
		}
		f.Charts = append(f.Charts, chart)
	}
	report.ShareY(f.Charts...)
	return f
}

func spreadTable(name, title string) *Table {
	t := &Table{Name: name, Title: title}
	for c := range cereatti.Components {
		unit, _ := componentUnit(c)
		t.Columns = append(t.Columns,
			Column{Name: c.String(), Unit: unit, Decimals: 1}, Column{Name: c.String() + " SD", Unit: unit, Decimals: 1, Bracketed: true})
	}
	return t
}

func (t *Table) addSpreads(name string, spreads func(cereatti.Component) (ours, paper cereatti.Spread)) {
	var cells []Cell
	for c := range cereatti.Components {
		_, k := componentUnit(c)
		ours, paper := spreads(c)
		cells = append(cells, Beside(k*ours.Mean, k*paper.Mean), Beside(k*ours.SD, k*paper.SD))
	}
	t.Add(name, cells...)
}

// CereattiTable3 sets our errors beside the paper's, for the given methods.
func CereattiTable3(r *cereatti.Result, methods ...cereatti.Method) *Table {
	t := spreadTable("table3", "Table 3: mean (SD) of the error over the cycle")
	for _, m := range methods {
		t.addSpreads(CereattiMethod(m), func(c cereatti.Component) (ours, paper cereatti.Spread) {
			return r.Spread(m, c, false), published.CereattiTable3(m, c)
		})
	}
	return t
}

// CereattiTable4 repeats the simulation with the paper's two landmark errors.
func CereattiTable4(o cereatti.Options) *Table {
	t := spreadTable("table4", "Table 4: mean (SD) of the absolute error, 12 markers")
	var r *cereatti.Result
	for _, row := range published.CereattiTable4() {
		if r == nil || o.Landmark != row.Landmark { // one run holds every method
			o.Landmark = row.Landmark
			r = cereatti.Run(o)
		}
		t.addSpreads(fmt.Sprintf("%s %+.0f°", row.Method.Estimator(), row.Landmark/geom.Degree), func(c cereatti.Component) (ours, paper cereatti.Spread) {
			return r.Spread(row.Method, c, true), row.Cell(c)
		})
	}
	return t
}

// CereattiOverall pools the three angles and the three translations. With
// withPaper it adds the same pooling of the paper's Table 3.
func CereattiOverall(name, title string, r *cereatti.Result, withPaper bool) *Table {
	t := &Table{Name: name, Title: title, Columns: []Column{
		{Name: "angles", Unit: "°", Decimals: 1}, {Name: "translations", Unit: "mm", Decimals: 1}, {Name: "jaggedness", Unit: "°", Decimals: 1},
	}}
	for m := range cereatti.Methods {
		angles, translations := r.Pooled(m)
		paperAngles, paperTranslations := math.NaN(), math.NaN()
		if withPaper {
			paperAngles, paperTranslations = published.CereattiPooled(m)
		}
		t.Add(CereattiMethod(m), Beside(angles/geom.Degree, paperAngles/geom.Degree), Beside(translations, paperTranslations), Ours(r.Roughness(m)/geom.Degree))
	}
	return t
}

func cereattiFindings(quiet, full *cereatti.Result) *Table {
	beats := func(winner cereatti.Method, losers ...cereatti.Method) Cell {
		a, b := full.Pooled(winner)
		return Ours(share(!slices.ContainsFunc(losers, func(m cereatti.Method) bool {
			c, d := full.Pooled(m)
			return c <= a || d <= b
		})))
	}
	roughest, small := true, true
	for m := range cereatti.Methods {
		angles, translations := quiet.Pooled(m)
		small = small && angles < 2*geom.Degree && translations < 4
		roughest = roughest && full.Roughness(m) <= full.Roughness(cereatti.PCTa12)
	}
	t := findingsTable()
	t.Add("SVD is best with 4 markers", beats(cereatti.SVD4, cereatti.Geometric4, cereatti.PCTu4))
	t.Add("SVD is best with 12 markers", beats(cereatti.SVD12, cereatti.PCTu12, cereatti.PCTa12))
	t.Add("PCTa is the most jagged", Ours(share(roughest)))
	t.Add("Adjusting the masses makes PCT worse", beats(cereatti.PCTu12, cereatti.PCTa12))
	t.Add("With noise alone all stay under 2° and 4 mm RMS", Ours(share(small)))
	return t
}

func cereattiStudy(_ context.Context, seed uint64) (*Study, error) {
	o := cereatti.Paper(seed)
	noise, inward, outward := o, o, o
	noise.Artefact, inward.Landmark, outward.Landmark = 0, 5*geom.Degree, -5*geom.Degree
	quiet, full := cereatti.Run(noise), cereatti.Run(o)
	four, twelve := CereattiMethods(4), CereattiMethods(12)
	return &Study{
		Tables: []*Table{
			CereattiOverall("noise", "RMS error with instrument noise alone", quiet, false),
			CereattiOverall("artefact", "RMS error with noise and artefact", full, true),
			CereattiTable3(full, append(four, twelve...)...), CereattiTable4(o), cereattiFindings(quiet, full),
		},
		Figures: []*Figure{
			CereattiArtefact(full),
			CereattiCurves("fig4a", "", quiet, four...), CereattiCurves("fig4b", "", quiet, twelve...),
			CereattiCurves("fig5a", "", full, four...), CereattiCurves("fig5b", "", full, twelve...),
			CereattiCurves("fig6a", "", cereatti.Run(inward), cereatti.SVD12, cereatti.PCTu12),
			CereattiCurves("fig6b", "", cereatti.Run(outward), cereatti.SVD12, cereatti.PCTu12),
		},
		StandIns: []string{
			"knee flexion is that of the simulated walk, and the linkage's place on the bones is ours",
			"the markers are placed to match the paper's moments of inertia",
			"the artefact curves have Table 2's means and SDs, but shapes of our own",
			"two illegible cells of Table 2 are taken as 7.3 and 3.8",
		},
	}, nil
}
