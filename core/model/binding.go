package model

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/relabel"
)

// binding is a marker set laid over the labels of one trial.
type binding struct {
	found map[sidedLabel]*trial.Marker // the answers of find so far

	set    *MarkerSet
	trial  *trial.Trial
	folded map[string]*trial.Marker // the markers that are ever seen

	calibrates bool                     // it is a static trial given for another
	renamed    bool                     // it is a static trial, which may have labels of its own
	prefix     string                   // the subject's name in front of the labels
	roles      map[*trial.Marker]filled // made on first use
	assumed    map[filled][]r3.Vec      // what stands in for landmarks that have no marker
}

func bind(set *MarkerSet, t *trial.Trial) *binding {
	if t == nil {
		return nil
	}
	b := &binding{set: set, trial: t, folded: make(map[string]*trial.Marker, len(t.Markers))}
	for i := range t.Markers {
		m := &t.Markers[i]
		if key := fold(m.Label); b.folded[key] == nil && m.Seen() {
			b.folded[key] = m
		}
	}
	b.renamed = set != nil && len(set.static) > 0 && Standing(t)
	if b.prefix = relabel.SubjectPrefix(t); b.prefix != "" {
		for i := range t.Markers {
			m := &t.Markers[i]
			if rest, ok := strings.CutPrefix(m.Label, b.prefix); ok && b.folded[fold(rest)] == nil && m.Seen() {
				b.folded[fold(rest)] = m
			}
		}
	}
	return b
}

// under returns the same trial under another set, without indexing its labels again.
func (b *binding) under(set *MarkerSet) *binding {
	if b == nil {
		return nil
	}
	return &binding{set: set, trial: b.trial, folded: b.folded, prefix: b.prefix, calibrates: b.calibrates, renamed: b.calibrates}
}

// find returns the marker for one of the set's labels, or nil.
func (b *binding) find(label string, side trial.Side) *trial.Marker {
	if own, ok := b.set.static[label]; ok && b.renamed {
		label = own
	}
	if label == "" {
		return nil
	}
	m, ok := b.found[sidedLabel{label, side}]
	if !ok {
		if b.found == nil {
			b.found = make(map[sidedLabel]*trial.Marker, len(b.trial.Markers))
		}
		m = b.search(label, side)
		b.found[sidedLabel{label, side}] = m
	}
	return m
}

type sidedLabel struct {
	label string
	side  trial.Side
}

func (b *binding) search(label string, side trial.Side) *trial.Marker {
	for _, name := range b.set.spellings(label, side) {
		// The exact spelling first: "M1.1" and "M11" fold alike.
		if m := b.trial.Marker(name); m != nil && m.Seen() {
			return m
		}
		if m := b.folded[fold(name)]; m != nil {
			return m
		}
	}
	return nil
}

func (b *binding) marker(role Role, side trial.Side) *trial.Marker {
	return b.find(b.set.label(role, side), side)
}

// assume lets a trajectory stand in for a role's marker.
func (b *binding) assume(role Role, side trial.Side, path []r3.Vec) {
	if b.assumed == nil {
		b.assumed = map[filled][]r3.Vec{}
	}
	b.assumed[filled{role, side}] = path
}

// path returns the trajectory of a role, or nil.
func (b *binding) path(role Role, side trial.Side) []r3.Vec {
	if path := b.assumed[filled{role, side}]; path != nil {
		return path
	}
	if m := b.marker(role, side); m != nil {
		return m.Pos
	}
	return nil
}

// missing names those of the roles that the trial lacks.
func (b *binding) missing(side trial.Side, roles ...Role) []string {
	var labels []string
	for _, role := range roles {
		if b.path(role, side) == nil && (role != RoleKnee || b.deviceKnee(side) == nil) {
			labels = append(labels, b.set.wanted(role, side))
		}
	}
	return labels
}

// rear returns the markers at the back of the pelvis: both PSIS, else the sacrum.
func (b *binding) rear() []*trial.Marker {
	left, right := b.marker(RolePSIS, trial.Left), b.marker(RolePSIS, trial.Right)
	if left != nil && right != nil {
		return []*trial.Marker{left, right}
	}
	if sacrum := b.marker(RoleSacrum, trial.NoSide); sacrum != nil {
		return []*trial.Marker{sacrum}
	}
	return nil
}

// sacrum returns the rear point of the pelvis per frame, or nil.
func (b *binding) sacrum() []r3.Vec {
	rear := b.rear()
	if rear == nil {
		return nil
	}
	return midPath(rear[0].Pos, rear[len(rear)-1].Pos)
}

func (b *binding) missingPelvis() []string {
	labels := append(b.missing(trial.Left, RoleASIS), b.missing(trial.Right, RoleASIS)...)
	if b.rear() == nil {
		labels = append(labels, b.set.wanted(RolePSIS, trial.Left)+" with "+b.set.wanted(RolePSIS, trial.Right)+
			" (or "+b.set.wanted(RoleSacrum, trial.NoSide)+")")
	}
	return labels
}

// toe returns the front of the foot per frame: the toe marker, else the point
// between the outer metatarsal heads, else nil.
func (b *binding) toe(side trial.Side) []r3.Vec {
	if toe := b.path(RoleToe, side); toe != nil {
		return toe
	}
	return midPath(b.path(RoleMetatarsal1, side), b.path(RoleMetatarsal5, side))
}

// deviceKnee returns the point on the skin that a knee alignment device
// stands for, or nil unless all three of its markers are there. They lie at
// the ends of three equal, perpendicular arms, whose corner is that point.
func (b *binding) deviceKnee(side trial.Side) []r3.Vec {
	axis, upper, lower := b.path(RoleKADAxis, side), b.path(RoleKADUpper, side), b.path(RoleKADLower, side)
	if axis == nil || upper == nil || lower == nil {
		return nil
	}
	return list.Times(len(axis), func(f int) r3.Vec {
		a, u, l := axis[f], upper[f], lower[f]
		edge := (geom.Distance(a, u) + geom.Distance(u, l) + geom.Distance(l, a)) / 3
		normal := geom.Unit(r3.Cross(r3.Sub(l, u), r3.Sub(a, u)))
		return geom.Along(r3.Scale(1.0/3, r3.Add(a, r3.Add(u, l))), -side.Sign()*edge/math.Sqrt(6), normal)
	})
}

// knee returns the lateral knee marker, or the device's stand-in for it.
func (b *binding) knee(side trial.Side) []r3.Vec {
	if knee := b.path(RoleKnee, side); knee != nil {
		return knee
	}
	return b.deviceKnee(side)
}

// tracked is a tracking marker with the set's label for it, by which the same
// marker is found in another trial.
type tracked struct {
	*trial.Marker
	key  string
	side trial.Side
}

func (b *binding) tracked(part Part, side trial.Side) []tracked {
	var out []tracked
	add := func(label string, side trial.Side) {
		m := b.find(label, side)
		if m != nil && !slices.ContainsFunc(out, func(t tracked) bool { return t.Marker == m }) {
			out = append(out, tracked{m, label, side})
		}
	}
	labels := b.set.listed(part, side)
	switch {
	case part == Pelvis:
		if len(labels) == 0 {
			labels = b.pelvisLabels()
		}
		for _, label := range labels {
			add(label, trial.Left)
			add(label, trial.Right)
		}
	case len(labels) == 0:
		for _, role := range trackingRoles[part] {
			add(b.set.label(role, side), side)
		}
	default:
		for _, label := range labels {
			add(label, side)
		}
	}
	return out
}

// roleOf returns the role that a marker fills, if any.
func (b *binding) roleOf(m *trial.Marker) (Role, trial.Side) {
	if b.roles == nil {
		b.roles = map[*trial.Marker]filled{}
		for _, role := range b.set.Frames.Roles() {
			for _, side := range trial.Sides {
				if found := b.marker(role, side); found != nil && b.roles[found].role == "" {
					b.roles[found] = filled{role, side}
				}
			}
		}
	}
	return b.roles[m].role, b.roles[m].side
}

func (b *binding) pelvisLabels() []string {
	s := b.set
	labels := []string{s.label(RoleASIS, trial.Left), s.label(RoleASIS, trial.Right)}
	if len(b.rear()) == 2 {
		return append(labels, s.label(RolePSIS, trial.Left), s.label(RolePSIS, trial.Right))
	}
	return append(labels, s.label(RoleSacrum, trial.NoSide))
}

func (b *binding) tracking(part Part, side trial.Side) []*trial.Marker {
	var markers []*trial.Marker
	for _, t := range b.tracked(part, side) {
		markers = append(markers, t.Marker)
	}
	return markers
}
