package session

import (
	"fmt"
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/quality"
	"solidgait/internal/list"
)

// FindingEditor judges and repairs the findings of the trial on show.
type FindingEditor struct {
	*notifier
	trials    *trialList
	selection *Selection
	editor    *Editor
}

// settled returns the selected finding, unless there is none or the findings
// are about to change. A repair made twice over would undo itself.
func (e *FindingEditor) settled() (quality.Finding, bool) {
	f, ok := e.selection.Finding()
	if !ok {
		e.OnNotice("Select a finding first: press N, or click one in the Quality tab.")
	}
	return f, ok && !e.trials.current.Pending()
}

// Judge gives a verdict on the selected finding, or withdraws it if it was given.
func (e *FindingEditor) Judge(v analysis.Verdict) {
	f, ok := e.settled()
	if !ok {
		return
	}
	title := map[analysis.Verdict]string{analysis.Accepted: "Accept finding", analysis.Dismissed: "Dismiss finding"}[v]
	if e.trials.Result().Verdict(f) == v {
		title, v = "Withdraw verdict", ""
	}
	e.editor.Edit(title, func(r *analysis.Review) { r.Judge(f, v) })
	e.OnNotice(title + ": " + f.Sentence(e.trials.Trial().FirstFrame) + ".")
}

// Repairs returns the ways in which a finding can be mended or shut out.
func (e *FindingEditor) Repairs(f quality.Finding) []quality.Repair {
	r := e.trials.Modelled()
	if r == nil || f.Recurs() { // it spans sound frames too
		return nil
	}
	var repairs []quality.Repair
	if f.Kind == quality.Swap {
		if unswap, ok := f.Suggest(r.Rig); ok {
			repairs = append(repairs, unswap)
		}
	}
	repairs = append(repairs, f.Fills(r.Rig)...)
	exclude := quality.Repair{Action: quality.Exclude, First: f.Span.First, Last: f.Span.Last}
	if f.Level != quality.Gap && len(f.Markers) > 0 && r.Trial.Marker(f.Markers[0]) != nil {
		markers := exclude
		markers.Markers = f.Markers
		repairs = append(repairs, markers)
	}
	return append(repairs, exclude)
}

// RepairSelected makes the repair that the selected finding calls for.
func (e *FindingEditor) RepairSelected() {
	f, ok := e.settled()
	if !ok {
		return
	}
	if repair, ok := f.Suggest(e.trials.Result().Rig); ok {
		e.Repair(repair)
	} else {
		e.OnNotice("This finding calls for no repair.")
	}
}

// Repair adds repairs to the current review as one step, unless they cannot be made.
func (e *FindingEditor) Repair(repairs ...quality.Repair) {
	if e.trials.Result() == nil || len(repairs) == 0 {
		return
	}
	title := repairs[0].Sentence(e.trials.Trial().FirstFrame)
	if len(repairs) > 1 {
		title = fmt.Sprintf("Make %d repairs", len(repairs))
	}
	e.editor.Edit(title, func(r *analysis.Review) { r.Repairs = append(r.Repairs, repairs...) })
	e.trials.current.mustModel = true
	e.OnNotice("Done: " + title + ".")
}

// FillGaps fills every standing gap that the segment's other markers or a spline can bridge.
func (e *FindingEditor) FillGaps() {
	r := e.trials.Modelled()
	if r == nil || e.trials.current.Pending() {
		return
	}
	var repairs []quality.Repair
	gaps := list.Keep(r.Standing(), func(f quality.Finding) bool { return f.Level == quality.Gap })
	for _, f := range gaps {
		if repair, ok := f.Suggest(r.Rig); ok {
			repairs = append(repairs, repair)
		}
	}
	e.Repair(repairs...)
	e.OnNotice(fmt.Sprintf("Gaps filled: %d of %d.", len(repairs), len(gaps)))
}

// RemoveRemark removes the selected finding if the user added it.
func (e *FindingEditor) RemoveRemark() {
	if f, ok := e.settled(); ok {
		e.editor.Edit("Remove finding", func(r *analysis.Review) {
			r.Remarks = slices.DeleteFunc(r.Remarks, func(m analysis.Remark) bool { return m.Text == f.Text && m.First == f.Span.First })
		})
	}
}
