package multibody

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/multibody/internal/joint"
	"solidgait/core/note"
	"solidgait/internal/prose"
)

// Mechanism is a knee or an ankle as a parallel mechanism: spheres on planes,
// ligaments of constant length and ball joints, which together leave one
// degree of freedom (Duprey 2010, eq. 6 and 7). It is not changed once made.
type Mechanism struct {
	name, source, note string
	joint              Joint
	elements           []element
	dropped            []string
	builtIn            bool          // and so of no one subject's size
	branch             *joint.Branch // of the mechanism with all its ligaments
}

// element is a contact, a ligament or a pivot. A pivot uses only the constraint's points.
type element struct {
	name  string
	pivot bool
	joint.Constraint
}

func (e *element) isLigament() bool { return !e.pivot && e.Kind == joint.Length }

// Name returns the name that its file gives it.
func (m *Mechanism) Name() string { return m.name }

// Source returns where its numbers come from; it may be empty.
func (m *Mechanism) Source() string { return m.source }

// Joint returns the joint that it models.
func (m *Mechanism) Joint() Joint { return m.joint }

// Range returns the least and the greatest knee flexion or ankle dorsiflexion.
func (m *Mechanism) Range() (low, high float64) { return m.joint.aboutZ(m.branch.Range()) }

// Ligaments returns the names of the ligaments that it still has.
func (m *Mechanism) Ligaments() []string {
	var names []string
	for _, e := range m.elements {
		if e.isLigament() {
			names = append(names, e.name)
		}
	}
	return names
}

// Without returns the mechanism less the named ligaments, in any letter case.
// Each gives the joint one more degree of freedom.
func (m *Mechanism) Without(ligaments ...string) (*Mechanism, error) {
	cut := *m
	cut.elements, cut.dropped = slices.Clone(m.elements), slices.Clone(m.dropped)
	for _, name := range ligaments {
		named := func(s string) bool { return strings.EqualFold(s, strings.TrimSpace(name)) }
		i := slices.IndexFunc(cut.elements, func(e element) bool { return e.isLigament() && named(e.name) })
		switch {
		case i >= 0:
			cut.dropped = append(cut.dropped, cut.elements[i].name)
			cut.elements = slices.Delete(cut.elements, i, i+1)
		case !slices.ContainsFunc(cut.dropped, named):
			return nil, fmt.Errorf("the %s %s has no ligament %q; its ligaments are %s", m.name, m.joint, name, cmp.Or(prose.List(m.Ligaments()), "none"))
		}
	}
	return &cut, nil
}

// scaled returns the mechanism so many times as large.
func (m *Mechanism) scaled(by float64) *Mechanism {
	s := *m
	s.elements, s.branch = slices.Clone(m.elements), m.branch.Scaled(by)
	for i, e := range s.elements {
		s.elements[i] = e.scaled(by)
	}
	return &s
}

func (e element) scaled(by float64) element {
	e.Proximal, e.Distal, e.Size = r3.Scale(by, e.Proximal), r3.Scale(by, e.Distal), by*e.Size
	return e
}

// equations returns the scalar equations. A pivot is a point on three planes.
func (m *Mechanism) equations() joint.Linkage {
	var equations joint.Linkage
	for _, e := range m.elements {
		if !e.pivot {
			equations = append(equations, e.Constraint)
			continue
		}
		for _, normal := range []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
			equations = append(equations, joint.Constraint{Kind: joint.DistalSphere, Proximal: e.Proximal, Distal: e.Distal, Normal: normal})
		}
	}
	return equations
}

func (m *Mechanism) model() joint.Model {
	if len(m.dropped) == 0 {
		return m.branch
	}
	return &joint.Reduced{Constraints: m.equations(), Intact: m.branch}
}

// notes returns what a reader of the curves should know about the geometry.
func (m *Mechanism) notes() []note.Note {
	about := fmt.Sprintf("The %s is the %s mechanism", m.joint, m.name)
	if m.source != "" {
		about += " (" + m.source + ")"
	}
	if len(m.dropped) > 0 {
		about += " without its " + prose.List(m.dropped)
	}
	if m.builtIn {
		about += ", scaled to the subject's shank"
	}
	notes := note.Each(note.ForTheRecord, about+".")
	if len(m.dropped) > 0 {
		notes = append(notes, note.New(note.WorthKnowing, "What the missing ligaments would hold, the %s takes from the markers, skin movement included.", m.joint))
	}
	if m.note != "" {
		notes = append(notes, note.Note{Weight: note.WorthKnowing, Text: m.note})
	}
	return notes
}

// rangeText returns "-15° to 150° of flexion".
func (m *Mechanism) rangeText() string {
	low, high := m.Range()
	return fmt.Sprintf("%.4g° to %.4g° of %s", low/geom.Degree, high/geom.Degree, [...]string{"flexion", "dorsiflexion"}[m.joint])
}
