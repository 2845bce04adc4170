package session

import (
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/viewer"
)

// Selection is the marker, segment, finding and stretch of frames that every panel highlights.
type Selection struct {
	*notifier
	trials  *trialList
	player  *Player
	picked  viewer.Selection
	finding *quality.Finding
	stretch *trial.Span
	riding  bool
}

// reselect drops what a new result no longer has.
func (s *Selection) reselect(r *analysis.Result) {
	if f := s.finding; f != nil {
		id := f.ID()
		s.finding = nil
		if i := slices.IndexFunc(r.Findings, func(g quality.Finding) bool { return g.ID() == id && (g.Span == f.Span || g.Recurs()) }); i >= 0 {
			s.finding = &r.Findings[i]
		}
	}
	if s.picked.Segment != "" && s.Segment() < 0 {
		s.picked = viewer.Selection{Marker: s.picked.Marker}
	}
}

// Segment returns the index in the rig of the selected segment, or −1.
func (s *Selection) Segment() int {
	if r := s.trials.Modelled(); r != nil {
		return slices.IndexFunc(r.Rig.Segments, func(segment *model.Segment) bool { return segment.Name == s.picked.Segment })
	}
	return -1
}

// Picked returns the selected marker or segment.
func (s *Selection) Picked() viewer.Selection { return s.picked }

// Select selects a marker or a segment, in place of any finding.
func (s *Selection) Select(selection viewer.Selection) {
	s.picked, s.finding, s.riding = selection, nil, s.riding && selection.Segment != ""
	s.emit(Selected)
}

// Ride selects a segment and opens its close-up, which then stays with the
// selected segment until there is none.
func (s *Selection) Ride(segment string) {
	s.riding = true
	s.Select(viewer.Selection{Segment: segment})
}

// Riding reports whether the close-up is open.
func (s *Selection) Riding() bool { return s.riding && s.Segment() >= 0 }

// SetRiding opens or closes the close-up, and keeps the selection.
func (s *Selection) SetRiding(on bool) {
	s.riding = on
	s.emit(Selected)
}

// Finding returns the finding that was last jumped to, while it is selected.
func (s *Selection) Finding() (quality.Finding, bool) {
	if s.finding == nil {
		return quality.Finding{}, false
	}
	return *s.finding, true
}

// Jump pauses on the peak of a finding and selects what it concerns.
func (s *Selection) Jump(f quality.Finding) {
	s.picked, s.finding, s.stretch = viewer.Selection{Segment: f.Segment}, &f, nil
	if len(f.Markers) > 0 {
		s.picked.Marker = f.Markers[0]
	}
	s.player.Scrub(f.Peak())
	s.emit(Selected)
}

// NextFlag jumps to the next standing finding, or with −1 to the one before.
func (s *Selection) NextFlag(direction int) {
	r := s.trials.Modelled()
	if r == nil {
		return
	}
	if f, ok := r.NextFlag(s.player.Frame(), direction); ok {
		s.Jump(f)
		s.OnNotice(f.Sentence(r.Trial.FirstFrame))
	} else {
		s.OnNotice("This trial has no flags.")
	}
}

// Span returns the frames that the user has marked out, if any.
func (s *Selection) Span() (trial.Span, bool) {
	if s.stretch == nil {
		return trial.Span{}, false
	}
	return *s.stretch, true
}

// MarkSpan marks the frames between two indices, in either order.
func (s *Selection) MarkSpan(a, b int) {
	a, b = s.player.clamp(a), s.player.clamp(b)
	s.stretch = &trial.Span{First: min(a, b), Last: max(a, b)}
	s.emit(Selected)
}

// Clear selects nothing and marks no frames.
func (s *Selection) Clear() {
	s.stretch = nil
	s.Select(viewer.Selection{})
}

func (s *Selection) reset() {
	s.picked, s.finding, s.stretch, s.riding = viewer.Selection{}, nil, nil, false
}
