package analysis

import (
	"slices"
	"strings"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/pose"
	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/internal/prose"
)

const (
	// sameAsStored is the difference from a file's stored angles that passes
	// without a word: Vicon's own are met within 0.004°.
	sameAsStored = 0.1 * geom.Degree
	// farFromStored is where that difference, if nothing that the user chose
	// explains it, becomes a warning: the error that McGinley 2009 calls acceptable.
	farFromStored = 2 * geom.Degree
)

var everyAngle = model.Columns(trial.NoSide, model.Pelvis, model.Thigh, model.Shank, model.Foot)

// RankedNotes returns all that a reader of the curves must know, the heaviest
// first: what the file's reader doubted, what has changed since the review,
// what the model estimated or doubted, what the estimator gave up, and what
// became of the events and cycles.
func (r *Result) RankedNotes() []note.Note {
	return r.ontoKinetics(note.Ranked(readerNotes(r.Trial), r.ownNotes()))
}

// Notes returns the sentences of RankedNotes, less the reader's own, which are
// in Trial.Warnings.
//
// Deprecated: Use RankedNotes, which is complete and says how much each note matters.
func (r *Result) Notes() []string { return note.Sentences(note.Ranked(r.ownNotes())) }

// WithNotes returns a copy of the result with further notes, such as those of
// a Pairing, in place of any added before.
func (r *Result) WithNotes(notes ...note.Note) *Result {
	with := *r
	with.added = slices.Clone(notes)
	return &with
}

func (r *Result) ownNotes() []note.Note {
	notes := slices.Concat(note.Each(note.MayBeWrong, r.Recording.Warnings...), r.Recording.place, r.notes, r.added, r.reviewNotes())
	if r.Model != nil {
		notes = append(notes, r.Model.RankedNotes...)
	}
	if r.Solution != nil {
		notes = slices.Concat(notes, r.Solution.RankedNotes(), r.departure, r.undecidedJumps(), r.impossibleAngles(), r.cycleNotes())
	}
	return append(notes, r.kineticNotes()...)
}

// undecidedJumps warns of each marker that is out of place on one side of a
// jump. No frames can be flagged for it, so the wrong ones stay in the means.
func (r *Result) undecidedJumps() (notes []note.Note) {
	for _, f := range r.Findings {
		if f.Kind != quality.Jump || r.Verdict(f) == Dismissed {
			continue
		}
		n := note.New(note.MayBeWrong, "%s moves on the skin at %s. It is out of place either before or after, and nothing shows which, "+
			"so some of the cycles in the means are wrong.", prose.List(f.Markers), prose.Frames(r.Trial.FirstFrame, f.Span))
		affected := r.Affected(f)
		for _, c := range r.Solution.CurvesOf(angleFamilies()...) {
			if affected.Touches(c) {
				n = n.On(c.Column())
			}
		}
		if r.Static == nil {
			notes = append(notes, n.WithRemedy(note.ChooseStatic, "Give the static trial, or exclude the wrong part."))
		} else {
			notes = append(notes, n.WithRemedy(note.NoAction, "Play the trial, and exclude the wrong part."))
		}
	}
	return notes
}

func readerNotes(t *trial.Trial) []note.Note {
	notes := note.Each(note.WorthKnowing, t.Warnings...)
	for i, n := range notes {
		if slices.Contains(t.Doubts, n.Text) {
			notes[i].Weight, notes[i].Curves = note.MayBeWrong, everyAngle
		}
	}
	return notes
}

// ownWarnings returns what the reader said of a calibration trial and not of its walk.
func ownWarnings(kind string, static, walk *trial.Trial) (notes []note.Note) {
	if static == nil {
		return nil
	}
	for _, n := range readerNotes(static) {
		if !slices.Contains(walk.Warnings, n.Text) {
			n.Text = kind + " " + static.Name + ": " + n.Text
			notes = append(notes, n)
		}
	}
	return notes
}

// checkAgainstVicon tells the user when Plug-in Gait, on the markers as they
// were recorded, does not give the angles that the file itself stores.
func (r *Result) checkAgainstVicon() []note.Note {
	direct := pose.TraitsOf(r.Solution.Estimator).Direct
	if !direct || r.Stored == nil || r.Model.Set == nil || r.Review.Cutoff > 0 || len(r.Review.Repairs) > 0 {
		return nil
	}
	difference := Differ(r.Solution.Angles, r.Stored)
	size, side, angle := difference.Worst()
	if !(size > sameAsStored) {
		return nil
	}
	n := note.New(note.WorthKnowing, "These angles differ from those that the file stores by up to %.1f° (%s %s).",
		size/geom.Degree, side, strings.ToLower(angle.Title()))
	if size <= farFromStored || len(r.Review.Values) > 0 || r.Model.FromMovement != nil || r.Review.Hip != "" && r.Review.Hip != model.Davis {
		return []note.Note{n}
	}
	n.Weight = note.MayBeWrong
	for _, side := range trial.Sides {
		for a := range model.JointAngles {
			if difference.Largest[side.Index()][a] > farFromStored {
				n = n.On(a.Column(side))
			}
		}
	}
	return []note.Note{n.WithRemedy(note.EnterSubjectValues, "Check the subject values and the static trial against the laboratory's.")}
}
