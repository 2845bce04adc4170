package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"solidgait/core/model/internal/infer"
	"solidgait/core/model/internal/labels"
	"solidgait/core/model/internal/survey"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/prose"
)

// draft turns what was found about each marker into a marker set. It starts
// from a built-in or an empty set, and writes only what that does not say.
type draft struct {
	set          *MarkerSet
	walk, static *binding // under set; static may be nil
	found        []survey.Marker

	builtIn bool     // it started from a built-in set
	roles   []string // the roles that it added to that, in words
	riders  []string // the tracking markers that it added
	notes   []note.Note
	unnamed error // why a marker cannot be named in a set
}

func newDraft(base *MarkerSet, walk, static *binding, found []survey.Marker) *draft {
	set := base.clone()
	d := &draft{set: set, walk: walk.under(set), static: static.under(set), found: found, builtIn: len(set.roles) > 0}
	named := d.walk.claims()
	for _, f := range everyRole {
		d.assign(f)
	}
	d.track(Pelvis, trial.NoSide, named)
	for _, side := range trial.Sides {
		for part := Thigh; part <= Foot; part++ {
			d.track(part, side, named)
		}
	}
	d.checkWands()
	d.chooseFrames()
	return d
}

func (d *draft) assignment() *Assignment {
	return &Assignment{Set: d.set, Markers: d.placements(), Notes: d.notes}
}

// markers returns a marker in the walk and in the static trial; nil where it is absent.
func (d *draft) markers(m survey.Marker) (walking, standing *trial.Marker) {
	if m.Walk != infer.Absent {
		walking = &d.walk.trial.Markers[m.Walk]
	}
	if m.Static != infer.Absent {
		standing = &d.static.trial.Markers[m.Static]
	}
	return walking, standing
}

// finds reports whether a label of the set leads to these markers in the two trials.
func (d *draft) finds(label string, side trial.Side, walking, standing *trial.Marker) bool {
	return d.walk.find(label, side) == walking && (d.static == nil || d.static.find(label, side) == standing)
}

// key returns the label under which the set knows a marker in both trials.
func (d *draft) key(m survey.Marker) (label string) {
	walking, standing := d.markers(m)
	if walking != nil {
		label = d.walk.name(walking)
	} else if label = d.static.name(standing); d.walk.find(label, m.Side) != nil {
		label = "static " + label
	}
	if !d.finds(label, m.Side, walking, standing) && d.static != nil {
		if d.set.static[label] = ""; standing != nil {
			d.set.static[label] = d.static.name(standing)
		}
	}
	if !d.finds(label, m.Side, walking, standing) {
		d.unnamed = fmt.Errorf("%w: several markers are labelled %q, and a marker set cannot tell them apart", ErrDoubtfulRole, m.Label)
	}
	return label
}

func (d *draft) assign(f filled) {
	label := d.set.label(f.role, f.side)
	i := slices.IndexFunc(d.found, func(m survey.Marker) bool { return Role(m.Role) == f.role && m.Side == f.side })
	if i < 0 {
		if !d.finds(label, f.side, nil, nil) {
			d.set.Assign(f.role, f.side, "")
		}
		return
	}
	if walking, standing := d.markers(d.found[i]); !d.finds(label, f.side, walking, standing) {
		d.set.Assign(f.role, f.side, d.key(d.found[i]))
		d.roles = append(d.roles, d.found[i].Label+" as the "+f.role.on(f.side))
	}
}

// ridersOf returns every skin marker that rides on a segment and can be
// calibrated, first those with which the built-in set tracked it before.
func (d *draft) ridersOf(part Part, side trial.Side, before []tracked) []survey.Marker {
	rank := func(m survey.Marker) int {
		walking, _ := d.markers(m)
		if i := slices.IndexFunc(before, func(t tracked) bool { return t.Marker == walking }); i >= 0 {
			return i
		}
		return len(before)
	}
	// A protocol with a cluster of its own keeps the landmarks out of it.
	clustered := d.set.Frames == Landmarks && len(before) >= 3 && (part == Thigh || part == Shank) && d.set.listed(part, side) != nil
	riders := slices.DeleteFunc(slices.Clone(d.found), func(m survey.Marker) bool {
		elsewhere := m.Walk == infer.Absent || partOf(m.Segment) != part || part != Pelvis && m.Side != side
		unfit := m.Loose || d.static != nil && m.Static == infer.Absent || clustered && m.Role != infer.NoRole
		return elsewhere || m.Loose && part == Foot || unfit && rank(m) == len(before)
	})
	slices.SortStableFunc(riders, func(a, b survey.Marker) int { return cmp.Compare(rank(a), rank(b)) })
	return riders
}

func (d *draft) track(part Part, side trial.Side, named map[*trial.Marker]survey.Claim) {
	before := d.walk.tracked(part, side)
	riders := d.ridersOf(part, side, before)
	same := slices.EqualFunc(riders, before, func(m survey.Marker, t tracked) bool {
		walking, standing := d.markers(m)
		return d.finds(t.key, t.side, walking, standing)
	})
	if same {
		return
	}
	keys := list.Times(len(riders), func(i int) string { return d.key(riders[i]) })
	if len(keys) == 0 {
		keys = []string{""} // an empty list would leave the segment to its roles
	}
	d.set.Track(part, side, keys)
	for _, m := range riders {
		walking, _ := d.markers(m)
		if _, ok := named[walking]; !ok && m.Role == infer.NoRole {
			d.riders = append(d.riders, m.Label)
		}
	}
}

// chooseFrames takes Plug-in Gait's construction where the markers allow it and
// landmarks otherwise. Vicon's own labels keep it while one leg allows it, or
// the trial holds Vicon's calibration.
func (d *draft) chooseFrames() {
	ref := cmp.Or(d.static, d.walk)
	legs, whole := 0, 0
	for _, side := range trial.Sides {
		if len(d.walk.tracked(Thigh, side))+len(d.walk.tracked(Shank, side)) == 0 {
			continue
		}
		legs++
		footless := len(d.walk.tracked(Foot, side)) == 0 || d.set.vicons() && d.walk.forefoot(side) == nil
		foot := footless || d.walk.missing(side, RoleToe) == nil && ref.missing(side, RoleHeel) == nil
		if foot && d.walk.missing(side, RoleThighWand, RoleKnee, RoleShankWand, RoleAnkle) == nil && ref.missingPelvis() == nil {
			whole++
		}
	}
	frames := Landmarks
	if whole > 0 && whole == legs || d.set.vicons() && (whole > 0 || d.walk.processed() || d.walk.missingPelvis() == nil && ref.missingPelvis() != nil) {
		frames = PlugInGait
	}
	if d.builtIn && frames != d.set.Frames {
		d.set.Title += map[Construction]string{Landmarks: " labels, with landmark frames", PlugInGait: ", with Plug-in Gait's frames"}[frames]
	}
	d.set.Frames = frames
}

// processed reports whether the trial holds what Vicon's Plug-in Gait made of it.
func (b *binding) processed() bool {
	stored := newSubject()
	stored.take(b.trial.Values, StoredInTrial)
	virtual, _ := b.hasVirtual()
	return virtual || stored.has(StaticPlantFlex, trial.Left) || stored.has(StaticPlantFlex, trial.Right)
}

// account says what was recognised. Vicon's own labels need no word.
func (d *draft) account() (notes []note.Note) {
	if !d.builtIn {
		return []note.Note{note.New(note.WorthKnowing, "The labels follow no built-in marker set. They were read, and agree with the geometry: %s.", d.landmarks())}
	}
	if !d.set.vicons() {
		notes = append(notes, note.New(note.ForTheRecord, "The labels are recognised as the marker set “%s”.", d.set.Title))
	}
	for _, side := range trial.Sides {
		for _, label := range d.set.ignored {
			if m := cmp.Or(d.static, d.walk).find(label, side); m != nil && namesMedialLandmark(m.Label) {
				notes = append(notes, note.New(note.ForTheRecord, "The medial marker %s is not used, as this protocol builds the leg without it.", m.Label).
					WithRemedy(note.AssignMarkers, "Give it its role to use it."))
			}
		}
	}
	if d.roles != nil {
		notes = append(notes, note.New(note.WorthKnowing, "Further markers are recognised: %s.", prose.List(d.roles)))
	}
	if d.riders != nil {
		notes = append(notes, note.New(note.ForTheRecord, "Further markers track the segments that they ride on: %s.", prose.Few(d.riders)))
	}
	return notes
}

func namesMedialLandmark(label string) bool {
	m := labels.Read(label)
	return m.Has(labels.Medial) && (m.Site == labels.Knee || m.Site == labels.Ankle)
}

// landmarks words the roles: "ASIS LASI and RASI; lateral knee LKNE and RKNE".
func (d *draft) landmarks() string {
	var groups []string
	for _, role := range Landmarks.Roles() {
		var names []string
		for _, side := range trial.Sides {
			m := d.walk.marker(role, side)
			if m == nil && d.static != nil {
				m = d.static.marker(role, side)
			}
			if m != nil && !slices.Contains(names, m.Label) {
				names = append(names, m.Label)
			}
		}
		if names != nil {
			groups = append(groups, role.Title()+" "+prose.List(names))
		}
	}
	return strings.Join(groups, "; ")
}

func (d *draft) placements() []Placement {
	tracks := map[*trial.Marker]bool{}
	for _, side := range trial.Sides {
		for part := range Free {
			for _, m := range d.walk.tracking(part, side) {
				tracks[m] = true
			}
		}
	}
	return list.Times(len(d.found), func(i int) Placement {
		m := d.found[i]
		walking, standing := d.markers(m)
		p := Placement{Part: partOf(m.Segment), Side: m.Side, Role: Role(m.Role), Tracks: tracks[walking], Evidence: m.Evidence, Doubtful: m.Doubtful}
		if walking != nil {
			p.Label = walking.Label
		}
		if standing != nil {
			p.StaticLabel = standing.Label
		} else if d.static != nil && p.Part != Free && !p.Tracks && !m.Loose && m.Role == infer.NoRole {
			p.Evidence += " The static trial lacks it, so it does not track."
		}
		return p
	})
}
