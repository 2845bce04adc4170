package report

import (
	"cmp"
	"fmt"
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/force"
	"solidgait/core/trial"
	"solidgait/report/internal/paper"
)

// hasPages reports whether a family has something to show. Kinetics of swing alone have not.
func hasPages(r *analysis.Result, f *curve.Family) bool {
	if slices.Contains(force.Families(), f) && r.CleanContacts(trial.NoSide) == 0 {
		return false
	}
	return r.Solution.CurvesOf(f).Has(f)
}

// contacts lists the steps on force plates, and says how the kinetics are to be read.
func (d document) contacts(r *analysis.Result) {
	const mostListed = 40
	if len(r.Contacts) == 0 || r.Walk.Standing {
		return
	}
	d.Heading("Force plates", 60)
	var rows [][]string
	for _, c := range r.Contacts[:min(len(r.Contacts), mostListed)] {
		rows = append(rows, []string{fmt.Sprint(c.Plate.Number), fmt.Sprintf("%.2f to %.2f", c.Start, c.End), cmp.Or(sideTitle(c.Side), "–"), c.Verdict()})
	}
	d.Table([]paper.Column{{Title: "Plate", Width: 40}, {Title: "Time (s)", Width: 90}, {Title: "Foot", Width: 50}, {Title: "Contact", Width: paper.Width - 180}}, rows)
	if len(r.Contacts) > mostListed {
		d.Small(fmt.Sprintf("These are the first of %d contacts, of which %d are clean.", len(r.Contacts), r.CleanContacts(trial.NoSide)))
	}
	if r.KineticsErr() == nil {
		d.Small(fmt.Sprintf("Kinetics are those of Plug-in Gait, per kilogram of a body mass of %.1f kg (%s). Moments are internal ones, in the distal segment's axes. "+
			"They are given for clean contacts and in swing; any other stance is a gap, and its cycle stays out of their means.", r.Mass.Number, r.Mass.Origin))
	}
}
