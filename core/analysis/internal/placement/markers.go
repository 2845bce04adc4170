package placement

import (
	"slices"

	"solidgait/core/model"
	"solidgait/core/trial"
)

// findMarkers lists the markers with a role, and then those that only track.
func (s *Study) findMarkers() {
	set := s.Options.Set
	for _, side := range trial.Sides {
		for _, role := range set.Frames.Roles() {
			m := &Marker{Part: role.Part(), Side: side, Defines: true, in: make([]*trial.Marker, len(s.takes))}
			for i, t := range s.takes {
				m.in[i] = set.Marker(t.trial, role, side)
			}
			s.add(m)
		}
		for part := range model.Free {
			s.findTracking(part, side)
		}
	}
}

func (s *Study) findTracking(part model.Part, side trial.Side) {
	lists := make([][]*trial.Marker, len(s.takes))
	for i, t := range s.takes {
		lists[i] = s.Options.Set.Tracking(t.trial, part, side)
	}
	for k, walking := range lists[0] {
		m := &Marker{Part: part, Side: side, in: make([]*trial.Marker, len(s.takes))}
		for i, t := range s.takes {
			// A static trial may spell the label otherwise; the set's order then tells.
			if m.in[i] = t.trial.Marker(walking.Label); m.in[i] == nil && len(lists[i]) == len(lists[0]) {
				m.in[i] = lists[i][k]
			}
		}
		s.add(m)
	}
}

// add lists a marker, unless no trial has it or it is listed.
func (s *Study) add(m *Marker) {
	first := slices.IndexFunc(m.in, func(in *trial.Marker) bool { return in != nil })
	if first < 0 {
		return
	}
	if i := slices.IndexFunc(s.Markers, func(other *Marker) bool { return other.in[first] == m.in[first] }); i >= 0 {
		s.Markers[i].Defines = s.Markers[i].Defines || m.Defines
		return
	}
	if m.Label = m.in[first].Label; m.Part == model.Pelvis {
		m.Side = trial.NoSide
	}
	s.Markers = append(s.Markers, m)
}
