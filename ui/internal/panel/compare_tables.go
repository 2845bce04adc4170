package panel

import (
	"context"
	"math"
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// tableContent is a table with the words below it.
type tableContent struct {
	cols           []widgets.Col
	lines          []widgets.Line
	caption, empty string
}

// fillTable works a table out away from the window's thread: every pair of 16
// estimators over a long trial takes seconds.
func (c *Compare) fillTable(r *analysis.Result, view string, solutions []*analysis.Solution) {
	side, asked := c.controller.Choices.CompareSide, c.tables
	solutions = slices.DeleteFunc(solutions, func(s *analysis.Solution) bool { return s == nil || s.Err != nil })
	c.Table.Empty = ""
	c.Table.SetLines(nil)
	c.controller.Session.Jobs.Go("Tabulating", func(context.Context, session.Progress) (func(), error) {
		var s tableContent
		switch view {
		case RotationTable:
			s = rotationContent(r.Pairs(solutions), side, true)
			s.caption = "RMS differences between joint rotations of the " + side.String() + " leg, in degrees, as in table 1 of Duprey et al. (2010). " + s.caption
			s.empty = "Choose at least two estimators"
		case DisplacementTable:
			s = displacementContent(r.Pairs(solutions), side)
		case ResidualTable:
			s = residualContent(r, solutions)
		case ErrorTable:
			s = errorContent(r, solutions, side)
		}
		return func() {
			if asked == c.tables && c.controller.Session.Result() == r {
				c.Table.Cols, c.Table.Empty = s.cols, s.empty
				c.Table.SetLines(s.lines)
				c.Caption.Set(s.caption, ankleCaption(r, solutions))
				c.Arrange()
			}
		}, nil
	})
}

// pairContent lays out three columns for each joint, a row for each pair that has values, and their average.
func pairContent(pairs []analysis.Pair, joints []string, axes [3]string, average bool, values func(analysis.Pair) []float64) tableContent {
	s := tableContent{cols: []widgets.Col{{Title: "RMS difference", Weight: 5.2}}}
	for _, joint := range joints {
		s.cols = append(s.cols, widgets.Col{Title: axes[0], Over: joint, Right: true}, widgets.Col{Title: axes[1], Right: true}, widgets.Col{Title: axes[2], Right: true})
	}
	line := func(name string, p analysis.Pair, bold bool) widgets.Line {
		l := widgets.Line{Cells: []widgets.Cell{{Text: name, Bold: bold, Small: true}}, Ruled: bold, Hint: name}
		for _, v := range values(p) {
			l.Cells = append(l.Cells, widgets.Cell{Text: widgets.Number(v, 2), Bold: bold, Small: true})
		}
		return l
	}
	pairs = list.Keep(pairs, func(p analysis.Pair) bool {
		return slices.ContainsFunc(values(p), func(v float64) bool { return !math.IsNaN(v) })
	})
	for i, p := range pairs {
		if i == 0 || p.Reference != pairs[i-1].Reference {
			from := "From: " + report.EstimatorTitle(p.Reference)
			s.lines = append(s.lines, widgets.Line{Cells: []widgets.Cell{{Text: from, Bold: true, Small: true}}, Ruled: i > 0, Hint: from})
		}
		l := line(report.EstimatorTitle(p.Estimator), p, false)
		l.Cells[0].Dot, l.Hint = appearance.Series(report.EstimatorInk(p.Estimator)), l.Hint+": "+p.Estimator+" – "+p.Reference
		s.lines = append(s.lines, l)
	}
	if average && len(pairs) > 1 {
		s.lines = append(s.lines, line("Average", analysis.AveragePairs(pairs), true))
	}
	return s
}

func rotationContent(pairs []analysis.Pair, side trial.Side, average bool) tableContent {
	s := pairContent(pairs, []string{"Hip", "Knee", "Ankle"}, [3]string{"FE", "AA", "IER"}, average, func(p analysis.Pair) (degrees []float64) {
		for a := range model.JointAngles {
			degrees = append(degrees, p.Angles[side.Index()][a]/geom.Degree)
		}
		return degrees
	})
	s.caption = "FE is flexion, AA adduction and IER internal rotation."
	return s
}

func displacementContent(pairs []analysis.Pair, side trial.Side) tableContent {
	s := pairContent(pairs, []string{"Knee", "Ankle"}, [3]string{"LM", "AP", "PD"}, true, func(p analysis.Pair) []float64 {
		knee, ankle := p.Knee[side.Index()], p.Ankle[side.Index()]
		return []float64{knee.Lateral, knee.Anterior, knee.Proximal, ankle.Lateral, ankle.Anterior, ankle.Proximal}
	})
	s.caption = "RMS differences between joint displacements of the " + side.String() + " leg, in mm, as in table 2 of Duprey et al. (2010). " +
		"LM is lateral, AP anterior and PD proximal."
	s.empty = "Choose at least two estimators with joint models"
	return s
}

func errorContent(r *analysis.Result, solutions []*analysis.Solution, side trial.Side) tableContent {
	name, angles, caption := "Vicon", r.Stored, "The truth is not known, so these are RMS differences from Vicon's stored angles"
	if r.Truth != nil {
		name, angles, caption = "truth", r.Truth.Angles, "RMS errors against the simulation's true angles"
	}
	if angles == nil {
		return tableContent{empty: "The truth is known only for the simulated walk"}
	}
	var pairs []analysis.Pair
	for _, s := range solutions {
		pairs = append(pairs, s.Against(name, angles))
	}
	s := rotationContent(pairs, side, false)
	s.caption = caption + ", " + side.String() + " leg, in degrees. " + s.caption
	return s
}

func residualContent(r *analysis.Result, solutions []*analysis.Solution) tableContent {
	s := tableContent{
		cols:    []widgets.Col{{Title: "Estimator", Weight: 4}},
		caption: "RMS distance between the markers and their fitted places, in mm. A smaller residual does not mean a truer bone.",
	}
	for _, segment := range r.Rig.Segments {
		s.cols = append(s.cols, widgets.Col{Title: segment.Title(), Right: true})
	}
	for _, solution := range solutions {
		name := solution.Estimator.Name()
		line := widgets.Line{Cells: []widgets.Cell{{Text: report.EstimatorTitle(name), Small: true, Dot: appearance.Series(report.EstimatorInk(name))}}, Hint: estimatorHint(solution.Estimator)}
		for i := range r.Rig.Segments {
			line.Cells = append(line.Cells, widgets.Cell{Text: widgets.Number(solution.Residual(i), 2)})
		}
		s.lines = append(s.lines, line)
	}
	return s
}
