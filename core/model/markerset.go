package model

import (
	"maps"
	"slices"
	"strings"

	"solidgait/core/model/internal/labels"
	"solidgait/core/trial"
	"solidgait/internal/prose"
)

// sideMark stands for the side in a label: "{S}KNE" is LKNE and RKNE.
const sideMark = "{S}"

// MarkerSet says which labels play which roles and track which segments.
// Labels match whatever their letter case, spaces, dots, hyphens and underscores.
type MarkerSet struct {
	Name   string // selects a built-in set
	Title  string
	Frames Construction

	// Keys are a role or a part, with "l_" or "r_" in front for one side only.
	roles    map[string]string
	tracking map[string][]string
	aliases  map[string][]string

	hip     HipModel          // the protocol's own regression; "" for Davis's
	centres []string          // the segments that their upper joint centre always tracks
	ignored []string          // labels that recognition passes over
	static  map[string]string // by a label of the set, the static trial's for that marker; "" if it has none
}

// NewMarkerSet returns an empty set, to be filled with Assign and Track.
func NewMarkerSet(title string, frames Construction) *MarkerSet {
	return &MarkerSet{
		Name: title, Title: title, Frames: frames,
		roles: map[string]string{}, tracking: map[string][]string{}, aliases: map[string][]string{}, static: map[string]string{},
	}
}

// clone returns a copy that may be changed. The lists are shared, and are
// replaced rather than written into.
func (s *MarkerSet) clone() *MarkerSet {
	c := *s
	c.roles, c.tracking, c.aliases, c.static = maps.Clone(s.roles), maps.Clone(s.tracking), maps.Clone(s.aliases), maps.Clone(s.static)
	return &c
}

// Assign gives a role on one side to a label; an empty label clears it.
func (s *MarkerSet) Assign(role Role, side trial.Side, label string) {
	if role == RoleSacrum {
		side = trial.NoSide
	}
	s.roles[prose.Sided(side, string(role))] = label
}

// Track sets the skin markers that track a segment. Without any, the markers
// that play its roles track it.
func (s *MarkerSet) Track(part Part, side trial.Side, labels []string) {
	s.tracking[SegmentName(part, side)] = slices.Clone(labels)
}

// NameInStatic gives the static trial's label for one of the set's, where that is
// another; an empty one says that the static trial lacks the marker.
func (s *MarkerSet) NameInStatic(label, inStatic string) { s.static[label] = inStatic }

// Marker returns the marker that plays a role in the trial, or nil.
func (s *MarkerSet) Marker(t *trial.Trial, role Role, side trial.Side) *trial.Marker {
	return bind(s, t).marker(role, side)
}

// Tracking returns the skin markers that track a segment in the trial.
func (s *MarkerSet) Tracking(t *trial.Trial, part Part, side trial.Side) []*trial.Marker {
	return bind(s, t).tracking(part, side)
}

// label returns the set's label for a role, side mark and all.
func (s *MarkerSet) label(role Role, side trial.Side) string {
	if label, ok := s.roles[prose.Sided(side, string(role))]; ok {
		return label
	}
	return s.roles[string(role)]
}

// wanted names a role's marker in a message.
func (s *MarkerSet) wanted(role Role, side trial.Side) string {
	if label := s.label(role, side); label != "" {
		return strings.ReplaceAll(label, sideMark, side.Letter())
	}
	return strings.TrimSpace("a " + strings.TrimSpace(side.String()+" "+role.Title()) + " marker")
}

// listed returns the labels that the set lists as tracking a segment.
func (s *MarkerSet) listed(part Part, side trial.Side) []string {
	if labels, ok := s.tracking[SegmentName(part, side)]; ok {
		return labels
	}
	return s.tracking[part.String()]
}

// spellings returns a label and its aliases as they may stand on one side.
func (s *MarkerSet) spellings(label string, side trial.Side) []string {
	var out []string
	for _, name := range append([]string{label}, s.aliases[label]...) {
		if !strings.Contains(name, sideMark) {
			out = append(out, name)
			continue
		}
		out = append(out, strings.ReplaceAll(name, sideMark, side.Letter()), strings.ReplaceAll(name, sideMark, side.String()))
	}
	return out
}

// fold reduces a label or a subject value's name to what identifies it.
func fold(label string) string { return labels.Fold(label) }
