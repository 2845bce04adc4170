// Package survey holds what labels claim against where the markers sit and how
// they move, and settles what the labels leave open.
//
// Lengths are millimetres and Z is up. Limits are shares of the shank's length,
// so that they hold for a child as for an adult. They lie between what the
// public recordings show with their own labels and with labels exchanged.
package survey

import (
	"slices"

	"solidgait/core/model/internal/infer"
	"solidgait/core/trial"
)

// Trochanter is the role of model.RoleTrochanter.
const Trochanter infer.Role = "trochanter"

// Claim is what a marker set says of a marker. The zero value says that it is
// not to be used.
type Claim struct {
	Segment infer.Segment
	Side    trial.Side
	Role    infer.Role
}

// Recording is a trial with what a marker set says of its markers.
type Recording struct {
	Trial  *trial.Trial
	Claims map[*trial.Marker]Claim
	Prefix string // the subject's name in front of the labels
	Moving bool
}

// Trust is how far the claims are believed.
type Trust uint8

// The degrees of trust.
const (
	// Correct reads the labels that have no claim, and leaves out a marker that
	// is claimed to track a segment and does not ride on it.
	Correct Trust = iota
	// Keep reads the labels that have no claim, and only doubts the claims.
	Keep
	// Obey reads no label, and only doubts the claims.
	Obey
)

// Marker is what was found about one marker.
type Marker struct {
	infer.Marker
	Loose bool // it lies on its segment, but must not track it
}

// Doubt is a claim that the geometry contradicts.
type Doubt struct {
	Claim
	Label    string
	InStatic bool
	Reason   string // a clause with the marker as its subject: "lies on the inner side"

	spot *spot
}

// Remark is a choice that the user should hear of.
type Remark struct {
	Segment infer.Segment
	Side    trial.Side
	Text    string
}

// Result lists every marker of the walk in its order, and then those that only
// the static trial has.
type Result struct {
	Markers []Marker
	Doubts  []Doubt
	Remarks []Remark
}

// Roles surveys a walk and its static trial, which may be nil.
func Roles(walk Recording, static *Recording, trust Trust) Result {
	w := newScene(walk, trust)
	if static == nil {
		w.settle()
		w.chooseWands()
		return w.result(nil)
	}
	s := newScene(*static, trust)
	s.static = true
	s.barGlimpsed()
	s.settle()
	w.learnFrom(s)
	w.settle()
	w.chooseWands()
	w.pairWith(s)
	return w.result(s)
}

func (s *scene) settle() {
	if s.trust != Obey {
		s.barRepeats()
		s.choosePelvis()
	}
	s.orient()
	if s.trust != Obey {
		s.barArms()
		for _, side := range trial.Sides {
			s.chooseLateral(side, knee)
			s.chooseLateral(side, ankle)
		}
		s.orient() // the joints' own markers give the size better than those named after them
		for _, side := range trial.Sides {
			s.chooseMedial(side, knee)
			s.chooseMedial(side, ankle)
			s.chooseTrochanter(side)
			s.chooseFoot(side)
		}
	}
	s.check()
	s.placeRiders()
	if s.trust != Obey {
		for _, side := range trial.Sides {
			s.completeFoot(side)
		}
	}
}

func (s *scene) result(static *scene) Result {
	r := Result{Doubts: s.doubts, Remarks: s.remarks}
	for _, p := range s.spots {
		m := p.found()
		if m.Walk = p.index; p.twin != nil {
			m.Static, m.Doubtful = p.twin.index, m.Doubtful || p.twin.doubtful
		}
		r.Markers = append(r.Markers, m)
	}
	if static == nil {
		return r
	}
	// A tracking marker that the walk lacks can do no harm.
	harmful := slices.DeleteFunc(static.doubts, func(d Doubt) bool { return d.Role == infer.NoRole && s.namesake(d.spot) == nil })
	r.Doubts, r.Remarks = slices.Concat(harmful, r.Doubts), slices.Concat(static.remarks, r.Remarks)
	for _, p := range static.spots {
		if p.twin == nil {
			m := p.found()
			m.Static = p.index
			r.Markers = append(r.Markers, m)
		}
	}
	return r
}
