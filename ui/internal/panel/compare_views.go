package panel

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/prose"
	"solidgait/report"
	"solidgait/ui/internal/plots"
)

// The views of the Compare tab, as its menu names them.
const (
	CurvesView        = "Curves"
	DifferencesView   = "Differences"
	DisplacementsView = "Joint displacements"
	MomentsView       = "Moments and powers"
	ResidualsView     = "Marker residuals"
	RotationTable     = "Table of rotations"
	DisplacementTable = "Table of displacements"
	ResidualTable     = "Table of residuals"
	ErrorTable        = "Table of errors"
)

// plotView is a view of the Compare tab that is a grid of plots.
type plotView struct {
	name   string
	normal bool // it shows the normal bands
	draw   func(comparing) (rows [][]plots.Plot, caption string)
}

// comparing is what a view draws from.
type comparing struct {
	result    *analysis.Result
	axis      *report.Plots
	side      trial.Side
	solutions []*analysis.Solution // nil for those still at work
	// What the differences are taken from.
	referenceName string
	reference     *model.Angles
}

// plotViews and tableViews are in the order of the menu.
var (
	plotViews = []*plotView{
		{name: CurvesView, draw: comparing.curves},
		{name: DifferencesView, draw: comparing.differences},
		{name: DisplacementsView, draw: comparing.displacements, normal: true},
		{name: MomentsView, draw: comparing.moments, normal: true},
		{name: ResidualsView, draw: comparing.residuals},
	}
	tableViews = []string{RotationTable, DisplacementTable, ResidualTable, ErrorTable}
)

// plotViewNamed returns nil for a table or an unknown name.
func plotViewNamed(name string) *plotView {
	return list.Find(plotViews, func(v *plotView) bool { return v.name == name })
}

// Errors in degrees up to closeAgreement are widely accepted in clinical gait
// analysis, and those over wideDisagreement can mislead (McGinley et al. 2009).
const closeAgreement, wideDisagreement = 2.0, 5.0

func (c comparing) curves() ([][]plots.Plot, string) {
	var agreed, disputed, unjudged []string
	rows := angleRows(false, func(a model.Angle) *report.Chart {
		chart, title := c.axis.Estimators(a, c.solutions), strings.ToLower(a.Title())
		switch apart := c.axis.AddDisagreement(chart, a.Quantity(), c.solutions); {
		case math.IsNaN(apart):
			unjudged = append(unjudged, title)
		case apart <= closeAgreement:
			agreed = append(agreed, title)
		case apart > wideDisagreement:
			disputed = append(disputed, title)
		}
		return chart
	})
	if slices.Contains(c.solutions, nil) || len(unjudged) == int(model.JointAngles) {
		return rows, ""
	}
	var sentences []string
	say := func(titles []string, format string) {
		if titles != nil {
			sentences = append(sentences, fmt.Sprintf(format, prose.List(titles)))
		}
	}
	say(agreed, fmt.Sprintf("The sound estimators agree within %g° (RMS) on %%s.", closeAgreement))
	say(disputed, fmt.Sprintf("A finding in %%s may depend on the estimator, as they are over %g° apart.", wideDisagreement))
	say(unjudged, "Fewer than two measure %s.")
	return rows, strings.Join(append(sentences, "Faint curves and those for teaching do not count. Errors that all share, such as a misplaced marker, do not show here."), " ")
}

func (c comparing) differences() ([][]plots.Plot, string) {
	return angleRows(false, func(a model.Angle) *report.Chart {
		return c.axis.Differences(a, c.solutions, c.referenceName, c.reference)
	}), ""
}

func (c comparing) displacements() (rows [][]plots.Plot, caption string) {
	for _, joint := range []multibody.Joint{multibody.Knee, multibody.Ankle} {
		var row []plots.Plot
		_, distal := joint.Parts()
		for _, chart := range c.axis.Displacements(joint, c.solutions) {
			row = append(row, plots.Plot{Chart: chart, Segment: model.SegmentName(distal, c.side)})
		}
		rows = append(rows, row)
	}
	return rows, ""
}

func (c comparing) residuals() ([][]plots.Plot, string) {
	return segmentRows(c.result, func(i int) *report.Chart { return c.axis.Residuals(i, c.solutions) }), ""
}
