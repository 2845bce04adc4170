package form

import (
	"maps"
	"slices"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// start is what the marker editor began from. What the user leaves alone stays as its set has it.
type start struct {
	set      *model.MarkerSet // may be nil
	assigned map[slot][]string
	inStatic map[string]string // by a label of the editor, the static trial's where that is another
}

// staticOnly names a marker that only the static trial has, apart from any namesake in the walk.
func (e *MarkerEditor) staticOnly(label string, walk *trial.Trial) string {
	name := label
	if walk.Marker(label) != nil {
		name = "static " + label
		e.start.inStatic[name] = label
	}
	if !slices.Contains(e.labels, name) {
		e.labels = append(e.labels, name)
	}
	return name
}

// fromProposal fills the slots with proposed roles.
func (e *MarkerEditor) fromProposal(roles *model.Assignment, walk *trial.Trial) {
	e.start.set = roles.Set
	e.build(roles.Set.Frames)
	withStatic := slices.ContainsFunc(roles.Markers, func(p model.Placement) bool { return p.StaticLabel != "" })
	for _, p := range roles.Markers {
		label := p.Label
		if label == "" {
			label = e.staticOnly(p.StaticLabel, walk)
		} else if withStatic && p.StaticLabel != label {
			e.start.inStatic[label] = p.StaticLabel
		}
		if p.Role != "" {
			e.assigned[slot{role: p.Role, side: p.Side}] = []string{label}
		}
	}
	for _, s := range e.slots {
		if s.role == "" {
			e.assigned[s] = recognised(roles.Set, walk, s)
		}
	}
}

// fromResult fills the slots with the set that a result has, or that its labels give.
func (e *MarkerEditor) fromResult(r *analysis.Result) {
	set := model.Recognise(r.Trial, r.Static)
	if r.Model != nil && r.Model.Set != nil {
		set = r.Model.Set
	}
	if r.Static != nil {
		e.labels = append(e.labels, slices.DeleteFunc(skinLabels(r.Static), func(l string) bool { return r.Trial.Marker(l) != nil })...)
	}
	if e.start.set = set; set == nil {
		e.build(model.PlugInGait)
		return
	}
	e.build(set.Frames)
	for _, s := range e.slots {
		if e.assigned[s] = recognised(set, r.Trial, s); e.assigned[s] != nil || r.Static == nil || s.role == "" {
			continue
		}
		for _, label := range recognised(set, r.Static, s) {
			e.assigned[s] = []string{e.staticOnly(label, r.Trial)}
		}
	}
}

// set returns the marker set as the slots have it.
func (e *MarkerEditor) set() (*model.MarkerSet, error) {
	set := model.NewMarkerSet("", e.frames)
	var text strings.Builder
	if e.start.set != nil && e.start.set.WriteTOML(&text) == nil { // one without roles has nothing to keep
		var err error
		if set, err = model.ParseMarkerSet(text.String()); err != nil {
			return nil, err
		}
	}
	set.Frames = e.frames
	for label, inStatic := range e.start.inStatic {
		set.NameInStatic(label, inStatic)
	}
	unchanged := maps.EqualFunc(e.assigned, e.start.assigned, slices.Equal)
	for _, s := range e.slots {
		switch labels := e.assigned[s]; {
		case s.role == "" && !unchanged:
			set.Track(s.part, s.side, append([]string{}, labels...))
		case !slices.Equal(labels, e.start.assigned[s]):
			set.Assign(s.role, s.side, strings.Join(labels, ""))
		}
	}
	return set, set.WriteTOML(&text)
}

// follow moves a marker that has been given a role out of other segments'
// clusters, and into its own segment's if that has one.
func (e *MarkerEditor) follow(role slot, label string) {
	own := slot{part: role.role.Part(), side: role.side}
	if own.part == model.Pelvis {
		own.side = trial.NoSide
	}
	moved := false
	for s, labels := range e.assigned {
		if s.role == "" && s != own && slices.Contains(labels, label) {
			e.assigned[s], moved = slices.DeleteFunc(labels, func(l string) bool { return l == label }), true
		}
	}
	if moved && e.assigned[own] != nil && !slices.Contains(e.assigned[own], label) {
		e.assigned[own] = append(e.assigned[own], label)
	}
}
