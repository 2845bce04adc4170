package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"solidgait/core/model/internal/infer"
	"solidgait/core/model/internal/survey"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/prose"
)

// InferredSet is the name, in place of a marker set's, that asks for Options.Infer.
const InferredSet = "infer"

var (
	// ErrUnknownLabels means that a trial's labels name too little of the lower body.
	ErrUnknownLabels = errors.New("its marker labels match no built-in marker set and name no joint of the leg")
	// ErrDoubtfulRole means that the geometry contradicts a role, or does not settle it.
	ErrDoubtfulRole = errors.New("a marker's role is in doubt")
)

// Assignment is what was found about the markers of a trial and its static trial.
type Assignment struct {
	Set *MarkerSet // gives the same angles when it is given as Options.Set
	// Markers are those of the trial in its order, and then those that only the static trial has.
	Markers []Placement
	Notes   []note.Note
}

// Placement is what one marker is taken for, and why.
type Placement struct {
	Label, StaticLabel string // empty where that trial lacks it

	Part     Part       // Free if it is not used
	Side     trial.Side // NoSide for the sacrum and for markers that only track the pelvis
	Role     Role       // empty if it has none
	Tracks   bool
	Evidence string // whole sentences
	Doubtful bool
}

// Assign returns the roles that Build gives the markers under these options,
// with the evidence. Where Build refuses them it returns the error too, and the
// assignment is to be shown and not used; it is nil if nothing was found.
func Assign(t *trial.Trial, opt Options) (*Assignment, error) {
	if err := opt.check(t); err != nil {
		return nil, err
	}
	return assign(t, opt)
}

// Propose returns the roles that geometry and movement suggest, whatever the
// labels say, for a person to confirm. The static trial may be nil. An
// assignment that comes with an error is to be shown and not used.
func Propose(t, static *trial.Trial) (*Assignment, error) {
	return Assign(t, Options{Static: static, Infer: true})
}

func assign(t *trial.Trial, opt Options) (*Assignment, error) {
	walk, static := bindBoth(t, opt.Static)
	switch {
	case opt.Set != nil:
		return question(opt.Set, walk, static), nil
	case opt.Infer:
		return inferred(walk, static)
	}
	a, err := recognise(walk, static)
	if !errors.Is(err, ErrUnknownLabels) {
		return a, err
	}
	pig, unread := BuiltInMarkerSet("plug-in-gait")
	if unread != nil {
		return nil, unread
	}
	if virtual, _ := walk.under(pig).hasVirtual(); virtual {
		return question(pig, walk, static), nil
	}
	return nil, err
}

// recognise reads the labels and holds them against the geometry. Vicon's own
// labels are only warned of: a swap among them is a fault that can be repaired.
func recognise(walk, static *binding) (*Assignment, error) {
	base, err := convention(walk, static)
	if err != nil {
		return nil, err
	}
	trust := survey.Correct
	if base.vicons() {
		trust = survey.Keep
	}
	if base == nil {
		base = NewMarkerSet("Markers read from their labels", Landmarks)
		base.Name = "labels"
	}
	found := surveyed(base, walk, static, trust)
	if !namesALeg(found.Markers) {
		return nil, ErrUnknownLabels
	}
	d := newDraft(base, walk, static, found.Markers)
	a := d.assignment()
	a.Notes = slices.Concat(d.account(), remarks(found.Remarks), a.Notes)
	if trust == survey.Keep {
		a.Notes = append(a.Notes, warnings(found.Doubts)...)
	} else if len(found.Doubts) > 0 {
		return a, fmt.Errorf("%w: %s", ErrDoubtfulRole, doubted(found.Doubts[0]))
	}
	return a, nil
}

// namesALeg reports whether the labels gave a joint of the leg, or a pelvis and
// something on a leg.
func namesALeg(markers []survey.Marker) bool {
	has := func(test func(survey.Marker) bool) bool { return slices.ContainsFunc(markers, test) }
	return has(func(m survey.Marker) bool {
		return m.Walk != infer.Absent && m.Segment != infer.NoSegment && m.Segment != infer.Pelvis
	}) && has(func(m survey.Marker) bool {
		return m.Role == infer.Knee || m.Role == infer.Ankle || m.Role == infer.ASIS
	})
}

// question obeys a set that the user gave, and warns of what the geometry contradicts.
func question(set *MarkerSet, walk, static *binding) *Assignment {
	found := surveyed(set, walk, static, survey.Obey)
	d := draft{set: set, walk: walk.given(set, static), static: static.under(set), found: found.Markers}
	return &Assignment{Set: set, Markers: d.placements(), Notes: slices.Concat(warnings(found.Doubts), d.questionWands())}
}

// inferred takes the roles from geometry and movement.
func inferred(walk, static *binding) (*Assignment, error) {
	var standing *trial.Trial
	if static != nil {
		standing = static.trial
	}
	layout, err := infer.Roles(walk.trial, standing)
	if _, doubt := errors.AsType[*infer.Doubt](err); doubt {
		err = fmt.Errorf("%w: %w", ErrDoubtfulRole, err)
	} else if err != nil {
		return nil, fmt.Errorf("no roles can be inferred: %w", err)
	}
	base := NewMarkerSet("Roles inferred from geometry and movement", Landmarks)
	base.Name = "inferred"
	d := newDraft(base, walk, static, list.Times(len(layout.Markers), func(i int) survey.Marker { return survey.Marker{Marker: layout.Markers[i]} }))
	a := d.assignment()
	a.Notes = append(a.Notes, note.New(note.WorthKnowing, "The roles were inferred from geometry and movement, not read from the labels: %s.", d.landmarks()).
		WithRemedy(note.AssignMarkers, "Check them."))
	for _, m := range a.Markers {
		if m.Doubtful && m.Role != "" {
			a.Notes = append(a.Notes, note.New(note.MayBeWrong, "%s is in doubt as the %s marker. %s", cmp.Or(m.Label, m.StaticLabel), m.Role.on(m.Side), m.Evidence).
				On(from(m.Part, m.Side)...).WithRemedy(note.AssignMarkers, ""))
		}
	}
	return a, cmp.Or(err, d.unnamed)
}

// given returns a trial under a set that may have been made for it and its static trial.
func (b *binding) given(set *MarkerSet, static *binding) *binding {
	under := b.under(set)
	under.renamed = static == nil && len(set.static) > 0 && Standing(b.trial)
	return under
}

func surveyed(set *MarkerSet, walk, static *binding, trust survey.Trust) survey.Result {
	recording := func(b *binding) *survey.Recording {
		if b == nil {
			return nil
		}
		return &survey.Recording{Trial: b.trial, Claims: b.claims(), Prefix: b.prefix, Moving: !Standing(b.trial)}
	}
	return survey.Roles(*recording(walk.given(set, static)), recording(static.under(set)), trust)
}

// claims returns what the set says of the trial's markers.
func (b *binding) claims() map[*trial.Marker]survey.Claim {
	claims := map[*trial.Marker]survey.Claim{}
	for _, side := range trial.Sides {
		for _, label := range b.set.ignored {
			claims[b.find(label, side)] = survey.Claim{}
		}
		for part := Thigh; part <= Foot; part++ {
			for _, m := range b.tracking(part, side) {
				claims[m] = survey.Claim{Segment: infer.Segment(part.String()), Side: side}
			}
		}
	}
	for _, m := range b.tracking(Pelvis, trial.NoSide) {
		claims[m] = survey.Claim{Segment: infer.Pelvis}
	}
	for _, f := range everyRole {
		claims[b.marker(f.role, f.side)] = survey.Claim{Segment: infer.Segment(roleParts[f.role].String()), Side: f.side, Role: infer.Role(f.role)}
	}
	delete(claims, nil)
	return claims
}

// name returns a marker's label without the subject's prefix, if that finds it.
func (b *binding) name(m *trial.Marker) string {
	if name := strings.TrimPrefix(m.Label, b.prefix); b.folded[fold(name)] == m {
		return name
	}
	return m.Label
}

func partOf(segment infer.Segment) Part {
	for part := range Free {
		if part.String() == string(segment) {
			return part
		}
	}
	return Free
}

// from returns the columns of the angles that rest on a part or on those below it.
func from(part Part, side trial.Side) []string {
	if part == Pelvis {
		return allColumns
	}
	return Columns(side, part, max(part, Shank), Foot)
}

// on names a role on a side: "left lateral knee".
func (r Role) on(side trial.Side) string { return strings.TrimSpace(side.String() + " " + r.Title()) }

// doubted words a doubt as a clause.
func doubted(d survey.Doubt) string {
	what := "a marker of the " + strings.TrimSpace(d.Side.String()+" "+string(d.Segment))
	if d.Role != infer.NoRole {
		what = "the " + Role(d.Role).on(d.Side) + " marker"
	}
	text := fmt.Sprintf("%s should be %s, but it %s", d.Label, what, d.Reason)
	if d.InStatic {
		text += " (in the static trial)"
	}
	return text
}

// warnings words the doubts of each leg, and of the pelvis, as one note.
func warnings(doubts []survey.Doubt) (notes []note.Note) {
	for i, d := range doubts {
		alike := func(o survey.Doubt) bool {
			return o.Segment == infer.Pelvis && d.Segment == infer.Pelvis || o.Segment != infer.Pelvis && d.Segment != infer.Pelvis && o.Side == d.Side
		}
		if slices.ContainsFunc(doubts[:i], alike) {
			continue
		}
		var others, curves []string
		for _, o := range doubts[i:] {
			if alike(o) && o.Label != d.Label && !slices.Contains(others, o.Label) {
				others = append(others, o.Label)
			}
			if alike(o) {
				curves = append(curves, from(partOf(o.Segment), o.Side)...)
			}
		}
		n := note.New(note.MayBeWrong, "%s.", doubted(d))
		if others != nil {
			n.Text += " The geometry also contradicts " + prose.List(others) + "."
		}
		slices.Sort(curves)
		notes = append(notes, n.On(slices.Compact(curves)...).WithRemedy(note.AssignMarkers, "Check the labels and the marker set."))
	}
	return notes
}

func remarks(made []survey.Remark) (notes []note.Note) {
	for _, r := range made {
		notes = append(notes, note.New(note.WorthKnowing, "%s", r.Text).On(Columns(r.Side, partOf(r.Segment))...))
	}
	return notes
}
