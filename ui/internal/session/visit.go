package session

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/visit"
	"solidgait/internal/list"
)

// Visit is one open visit. Read the embedded value; change it through Visits.
type Visit struct {
	visit.Visit
	// Result is the newest one finished, or nil; see Visits.Ready.
	Result *visit.Result

	kept         visit.Visit // as opened or last saved
	onDisk       bool
	drafted      string               // the File under which a draft is kept, if one is
	unread       map[string]error     // why trials could not be opened, by path
	options      analysis.OpenOptions // that it was opened with
	run, pairRun *job
	requested    pooling // by run, or by the one that gave Result
}

// Unsaved reports whether closing the visit would lose work.
func (v *Visit) Unsaved() bool { return !v.Equal(v.kept) }

// Title names and dates the visit.
func (v *Visit) Title() string {
	if strings.Contains(v.Name, v.Date) {
		return v.Name
	}
	return v.Name + ", " + v.Date
}

// Walks returns the trials of a condition, or with "" those that are in none.
func (v *Visit) Walks(condition string) []visit.Trial {
	return list.Keep(v.Trials, func(t visit.Trial) bool { return !t.Standing && t.Condition == condition })
}

// Missing reports whether one of the visit's files was not there to be opened.
func (v *Visit) Missing(path string) bool { return errors.Is(v.unread[path], fs.ErrNotExist) }

// Shares reports whether the visit is more than a lone walk, which keeps its settings in its review.
func (v *Visit) Shares() bool {
	return v != nil && (v.onDisk || len(list.Keep(v.Trials, func(t visit.Trial) bool { return !t.Standing })) > 1)
}

// Visits holds the open visits. It pools the very results that the trials show.
type Visits struct {
	*notifier
	session *Session
	open    []*Visit

	undo, redo []visitStep
	trialOnly  bool // see SetShared

	chosen, against Condition
	reversed        bool
	comparison      *visit.Comparison
	comparing       *job
	compared        [2]*visit.Pool // by comparing, or in comparison
}

// All returns the open visits, each person's together.
func (vs *Visits) All() []*Visit { return vs.open }

// Current returns the visit of the trial on show, or nil.
func (vs *Visits) Current() *Visit {
	if d := vs.session.current; d != nil {
		return d.visit
	}
	return nil
}

// Unsaved returns the visits whose closing would lose work.
func (vs *Visits) Unsaved() []*Visit { return list.Keep(vs.open, (*Visit).Unsaved) }

// Document returns the open trial with a path, or nil.
func (vs *Visits) Document(path string) *Document {
	return list.Find(vs.session.documents, func(d *Document) bool { return d.Recording.Path == path })
}

// Documents returns the open ones among a visit's trials, the walks first.
func (vs *Visits) Documents(v *Visit) []*Document {
	own := list.Keep(vs.session.documents, func(d *Document) bool { return v.Index(d.Recording.Path) >= 0 })
	return append(list.Keep(own, func(d *Document) bool { return !d.Standing }), list.Keep(own, func(d *Document) bool { return d.Standing })...)
}

// Ending returns the visits that would have no trial of their own left if some were closed.
func (vs *Visits) Ending(closing []*Document) []*Visit {
	return list.Keep(vs.open, func(v *Visit) bool {
		own := list.Keep(vs.session.documents, func(d *Document) bool { return d.visit == v })
		if own == nil { // it ends with the last trial
			own = vs.session.documents
		}
		return !slices.ContainsFunc(own, func(d *Document) bool { return !slices.Contains(closing, d) })
	})
}

// SamePerson reports whether there is evidence that two visits are of one person.
func (vs *Visits) SamePerson(a, b *Visit) bool {
	x, y := vs.Documents(a), vs.Documents(b)
	return a == b || len(x) > 0 && len(y) > 0 && x[0].SamePerson(y[0])
}

// Whose names a visit's person.
func (vs *Visits) Whose(v *Visit) string {
	if own := vs.Documents(v); v.Person == "" && v.Identifier == "" && len(own) > 0 {
		return own[0].Whose()
	}
	return cmp.Or(v.Person, v.Identifier, "an unnamed person")
}

// Visit returns the visit whose settings the trial follows, or nil.
func (d *Document) Visit() *Visit { return d.visit }

// own returns the trial's review, less a static trial or a marker set that it was given unasked, where the visit names one.
func (d *Document) own() analysis.Review {
	review := d.review
	if d.visit != nil && d.visit.Settings.Static != "" && d.proposed == review.Static {
		review.Static = ""
	}
	if d.visit != nil && d.visit.Settings.MarkerSet != "" && d.search.adopted == review.MarkerSet {
		review.MarkerSet = ""
	}
	return review
}

// inherit fills in what a review of the trial leaves to its visit and to the laboratory.
func (d *Document) inherit(review analysis.Review) analysis.Review {
	if d.visit != nil {
		review = d.visit.ReviewFor(review)
	}
	if d.laboratory != nil && d.Recording.Path != "" {
		d.laboratory.now.Apply(&review.Settings, d.laboratory.file)
	}
	return review
}

// follow gives each trial its visit, and analyses again those whose settings have changed.
func (vs *Visits) follow() {
	s := vs.session
	for _, d := range s.documents {
		holds := func(v *Visit) bool { return v.Index(d.Recording.Path) >= 0 }
		if d.visit == nil || !holds(d.visit) || !slices.Contains(vs.open, d.visit) {
			d.visit = list.Find(vs.open, holds)
		}
		if (d.Result != nil || d.run != nil) && !d.Review().Equal(d.requested) {
			s.analyse(d)
		}
	}
}
