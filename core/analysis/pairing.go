package analysis

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/prose"
	"solidgait/internal/relabel"
)

// IsStatic reports whether the subject stands still throughout.
func (r *Recording) IsStatic() bool {
	r.judged.Do(func() { r.standing = model.Standing(r.Trial) })
	return r.standing
}

// Pairing is the outcome of looking for a walk's static trial.
type Pairing struct {
	Static *Recording  // the one to calibrate with, or nil
	Notes  []note.Note // on the choice, or why there is none; see Result.WithNotes
}

// PairStatic chooses among the candidates the static trial to calibrate this
// recording with, unasked. That is the one of ProposeStatic, unless it would
// replace a calibration that the laboratory stored in the walk.
func (r *Recording) PairStatic(candidates []*Recording) Pairing {
	if r.Path == "" || r.IsStatic() {
		return Pairing{}
	}
	matches, objection := r.matchStatics(candidates)
	if len(matches) == 0 {
		return Pairing{Notes: []note.Note{note.New(note.WorthKnowing, "None of the static trials at hand is shown to belong to this walk, so none is used.%s",
			objection).WithRemedy(note.ChooseStatic, "If one does, choose it yourself.")}}
	}
	best := matches[0]
	name := best.static.Trial.Name
	if best.change > sameCalibration {
		return Pairing{Notes: []note.Note{note.New(note.WorthKnowing,
			"%s seems to be this walk's static trial, but it would change the calibration that the laboratory stored by %.2f°, so the stored one stays.",
			name, best.change/geom.Degree).WithRemedy(note.ChooseStatic, "Choose it yourself to calibrate afresh.")}}
	}
	if len(matches) == 1 {
		return Pairing{best.static, []note.Note{note.New(note.ForTheRecord, "It is calibrated by %s, as %s.", name, best.reason())}}
	}
	var others []string
	for _, m := range matches[1:] {
		others = append(others, m.static.Trial.Name)
	}
	why := "is the nearest in its folder and its markers"
	if best.reproduces() {
		why = "reproduces the stored offsets"
	}
	return Pairing{best.static, []note.Note{note.New(note.WorthKnowing, "There was a choice of static trials. It is calibrated by %s, which %s, and not by %s.",
		name, why, prose.Few(others)).WithRemedy(note.ChooseStatic, "")}}
}

// ProposeStatic returns the candidate that is most likely this recording's
// static trial, or nil. Nothing may speak against it, and something must speak
// for it: the name, the folder, the stored offsets or the markers' exact
// places. Of several, the one that best reproduces the stored offsets wins,
// then the nearest in the folder tree, then the most alike.
//
// Use PairStatic to calibrate without asking the user.
func (r *Recording) ProposeStatic(candidates []*Recording) *Recording {
	if r.Path == "" || r.IsStatic() {
		return nil
	}
	if matches, _ := r.matchStatics(candidates); len(matches) > 0 {
		return matches[0].static
	}
	return nil
}

// match is a static trial that may be a walk's own.
type match struct {
	evidence
	static *Recording
	// change is how far it would move the walk's stored calibration; NaN if there is none.
	change float64
}

func (m match) reproduces() bool { return m.change <= sameCalibration }

// rank puts first the matches that reproduce the stored calibration, then those
// that leave it alone, then the others by how far they move it.
func (m match) rank() float64 {
	switch {
	case m.reproduces():
		return -1
	case math.IsNaN(m.change):
		return 0
	}
	return m.change
}

// reason says what speaks for the match; "" if nothing does.
func (m match) reason() string {
	switch {
	case m.reproduces():
		return "that reproduces the stored offsets"
	case m.sameName:
		return "that names the same subject"
	case m.likeness.Exact():
		return "the markers sit exactly alike there"
	case m.sameFolder:
		return "that lies in the same folder and its markers sit alike"
	}
	return ""
}

// objection says what speaks against a static trial, other than its markers; "" if nothing does.
func (e evidence) objection() string {
	switch {
	case e.simulated:
		return "only one of the two is simulated"
	case e.otherName:
		return "it names another subject"
	case e.otherTape != "":
		return "it stores other tape measures (" + e.otherTape + ")"
	}
	return ""
}

// matchStatics returns the candidates that are shown to be the walk's own, the
// best first, and a sentence on why the nearest of the others is not.
func (r *Recording) matchStatics(candidates []*Recording) (matches []match, passedOver string) {
	options, err := r.Review.Modelling.options()
	if err != nil {
		return nil, "" // Run says why
	}
	stored := storedCalibration{walk: relabel.Distinct(r.Trial), options: options}
	nearest := -1
	for _, c := range candidates {
		if c.Path == "" || !c.IsStatic() {
			continue
		}
		m := match{evidence: weigh(r.Trial, c.Trial, setFor(r.Trial, c.Trial, options)), static: c}
		against := m.objection()
		switch {
		case against != "":
		case m.set == nil || !showsTheMarkers(m.set, r.Trial, c.Trial):
			against = "it has other markers"
		// In the subject's own folder, a marker that has moved is a fault of the walk.
		case m.likeness.Differs() && (!m.sameName || !m.sameFolder || m.likeness.RMS > model.SameSubject):
			against = "its markers sit otherwise (" + m.likeness.String() + ")"
		default:
			if m.change = stored.changedBy(relabel.Distinct(c.Trial)); m.reason() != "" {
				matches = append(matches, m)
				continue
			}
			against = "no name, folder or exact likeness of the markers ties it to the walk"
		}
		if shared := sharedFolders(r.Path, c.Path); shared > nearest {
			nearest, passedOver = shared, fmt.Sprintf(" The nearest is passed over because %s.", against)
		}
	}
	slices.SortStableFunc(matches, func(a, b match) int {
		return cmp.Or(
			cmp.Compare(a.rank(), b.rank()),
			cmp.Compare(sharedFolders(r.Path, b.static.Path), sharedFolders(r.Path, a.static.Path)),
			cmp.Compare(a.likeness.RMS, b.likeness.RMS),
		)
	})
	return matches, passedOver
}

// setFor returns the marker set that the options give two trials; nil if it is to be recognised.
func setFor(walk, static *trial.Trial, opt model.Options) *model.MarkerSet {
	if opt.Infer && static != nil {
		if proposed, err := model.Propose(relabel.Distinct(walk), relabel.Distinct(static)); err == nil {
			return proposed.Set
		}
	}
	return opt.Set
}

// questionStatic warns of a static trial that the user gave and that would
// not have been proposed. The model itself warns if the markers sit otherwise.
func questionStatic(walk, static *trial.Trial, set *model.MarkerSet) []note.Note {
	if static == nil {
		return nil
	}
	m := match{evidence: weigh(walk, static, set), change: math.NaN()}
	doubt := m.objection()
	if m.otherName {
		doubt = fmt.Sprintf("it names %s, and the walk %s", m.names[1], m.names[0])
	}
	if doubt == "" && m.set != nil && m.reason() == "" && !m.likeness.Differs() {
		doubt = "it lies in another folder, and neither a name nor the markers' exact places tie it to the walk"
	}
	if doubt == "" {
		return nil
	}
	return []note.Note{note.New(note.MayBeWrong, "The static trial %s may be another subject's or from another visit: %s.", static.Name, doubt).
		On(everyAngle...).WithRemedy(note.ChooseStatic, "Check that it was recorded with this walk.")}
}

// showsTheMarkers reports whether a static trial has four in five of the markers
// that track the walk. An alignment device takes the place of the knee markers.
func showsTheMarkers(set *model.MarkerSet, walk, static *trial.Trial) bool {
	shown, all := 0, 0
	for _, side := range trial.Sides {
		for part := range model.Free {
			walking := len(set.Tracking(walk, part, side))
			all, shown = all+walking, shown+min(walking, len(set.Tracking(static, part, side)))
		}
	}
	return 5*shown >= 4*all
}

func sharedFolders(a, b string) int {
	x, y := strings.Split(filepath.Dir(a), string(filepath.Separator)), strings.Split(filepath.Dir(b), string(filepath.Separator))
	n := 0
	for n < min(len(x), len(y)) && x[n] == y[n] {
		n++
	}
	return n
}
