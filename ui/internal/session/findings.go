package session

import (
	"fmt"
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/quality"
)

// settled returns the selected finding, unless there is none or the findings
// are about to change. A repair made twice over would undo itself.
func (s *Session) settled() (quality.Finding, bool) {
	f, ok := s.Finding()
	if !ok {
		s.OnNotice("Select a finding first: press N, or click one in the Quality tab.")
	}
	return f, ok && !s.current.Pending()
}

// Judge gives a verdict on the selected finding, or withdraws it if it was given.
func (s *Session) Judge(v analysis.Verdict) {
	f, ok := s.settled()
	if !ok {
		return
	}
	title := map[analysis.Verdict]string{analysis.Accepted: "Accept finding", analysis.Dismissed: "Dismiss finding"}[v]
	if s.Result().Verdict(f) == v {
		title, v = "Withdraw verdict", ""
	}
	s.Edit(title, func(r *analysis.Review) { r.Judge(f, v) })
	s.OnNotice(title + ": " + f.Sentence(s.Trial().FirstFrame) + ".")
}

// Repairs returns the ways in which a finding can be mended or shut out.
func (s *Session) Repairs(f quality.Finding) []quality.Repair {
	r := s.Modelled()
	if r == nil {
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

// RepairFinding makes the repair that the selected finding calls for.
func (s *Session) RepairFinding() {
	f, ok := s.settled()
	if !ok {
		return
	}
	if repair, ok := f.Suggest(s.Result().Rig); ok {
		s.Repair(repair)
	} else {
		s.OnNotice("This finding calls for no repair.")
	}
}

// Repair adds repairs to the current review as one step, unless they cannot be made.
func (s *Session) Repair(repairs ...quality.Repair) {
	if s.Result() == nil || len(repairs) == 0 {
		return
	}
	title := repairs[0].Sentence(s.Trial().FirstFrame)
	if len(repairs) > 1 {
		title = fmt.Sprintf("Make %d repairs", len(repairs))
	}
	s.Edit(title, func(r *analysis.Review) { r.Repairs = append(r.Repairs, repairs...) })
	s.current.mustModel = true
	s.OnNotice("Done: " + title + ".")
}

// FillGaps fills every standing gap that the segment's other markers or a spline can bridge.
func (s *Session) FillGaps() {
	r := s.Modelled()
	if r == nil || s.current.Pending() {
		return
	}
	var repairs []quality.Repair
	gaps := 0
	for _, f := range r.Standing() {
		if f.Level != quality.Gap {
			continue
		}
		gaps++
		if repair, ok := f.Suggest(r.Rig); ok {
			repairs = append(repairs, repair)
		}
	}
	s.Repair(repairs...)
	s.OnNotice(fmt.Sprintf("Gaps filled: %d of %d.", len(repairs), gaps))
}

// RemoveRemark removes the selected finding if the user added it.
func (s *Session) RemoveRemark() {
	if f, ok := s.settled(); ok {
		s.Edit("Remove finding", func(r *analysis.Review) {
			r.Remarks = slices.DeleteFunc(r.Remarks, func(m analysis.Remark) bool { return m.Text == f.Text && m.First == f.Span.First })
		})
	}
}

// OutdatedOpen reports whether the saved review holds work on an earlier
// version of the file, which the user has yet to take or leave.
func (d *Document) OutdatedOpen() bool {
	old := d.Recording.Outdated
	return old != nil && !d.settled && (len(old.Repairs)+len(old.Verdicts)+len(old.Remarks) > 0 || old.Events != nil)
}

// SettleOutdated applies that work to the changed file, or leaves it out.
func (s *Session) SettleOutdated(apply bool) {
	d := s.current
	if d.settled = true; apply {
		old := d.Recording.Outdated.Clone()
		s.Edit("Apply the earlier review", func(r *analysis.Review) {
			r.Repairs, r.Events, r.Verdicts, r.Remarks = old.Repairs, old.Events, old.Verdicts, old.Remarks
		})
		d.mustModel = true
	}
	s.emit(Trials)
}
