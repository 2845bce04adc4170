package session

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/visit"
	"solidgait/internal/list"
)

const recoverVisit = "Recover the unsaved visit"

// visitStep is the visits on the other side of an edit.
type visitStep struct {
	title  string
	visits map[*Visit]visit.Visit
	// depths holds how many edits each trial had, which orders the two histories.
	depths map[*Document]int
}

func (vs *Visits) record(title string, visits ...*Visit) {
	step := visitStep{title, map[*Visit]visit.Visit{}, map[*Document]int{}}
	for _, v := range visits {
		step.visits[v] = v.Visit
	}
	for _, d := range vs.session.documents {
		step.depths[d] = len(d.undo)
	}
	vs.undo, vs.redo = append(vs.undo, step), nil
}

// Edit changes a visit as one step of undo, and pools it again.
func (vs *Visits) Edit(v *Visit, title string, change func(visit.Visit) visit.Visit) {
	edited := change(v.Visit)
	if edited.Equal(v.Visit) || !slices.Contains(vs.open, v) {
		return
	}
	if err := errors.Join(edited.Check(), edited.Settings.Check()); err != nil {
		vs.OnError(err)
		return
	}
	vs.record(title, v)
	vs.apply(map[*Visit]visit.Visit{v: edited})
}

// Move puts a trial of one visit into a condition of the same or another.
func (vs *Visits) Move(from *Visit, path string, to Condition) {
	const title = "Move the trial"
	if from == to.Visit {
		vs.Edit(from, title, func(v visit.Visit) visit.Visit { return v.Move(path, to.Name) })
	} else if i := from.Index(path); i >= 0 && slices.Contains(vs.open, to.Visit) {
		vs.record(title, from, to.Visit)
		vs.apply(map[*Visit]visit.Visit{from: from.Without(path), to.Visit: to.Visit.With(from.Trials[i]).Move(path, to.Name)})
	}
}

// Rename renames a condition, as visit.Visit.Rename does, and keeps it on show.
func (vs *Visits) Rename(c Condition, name string) {
	for _, shown := range []*Condition{&vs.chosen, &vs.against} {
		if *shown == c {
			shown.Name = name
		}
	}
	vs.Edit(c.Visit, "Change the condition "+c.Name, func(v visit.Visit) visit.Visit { return v.Rename(c.Name, name) })
}

func (vs *Visits) apply(visits map[*Visit]visit.Visit) {
	earlier := map[*Visit]visit.Visit{}
	for v, edited := range visits {
		earlier[v], edited.File = v.Visit, v.File
		v.Visit = edited
		vs.keepDraft(v)
	}
	vs.follow()
	for v, was := range earlier {
		vs.pairAgain(v, was)
	}
	vs.Resume()
}

// pairedUnasked reports whether the user has left the choice of a static trial to the program.
func (d *Document) pairedUnasked() bool {
	return !d.Standing && !d.reviewed && d.review.Static == d.proposed && d.kept.Static == d.proposed
}

// pairAgain proposes static trials as the next opening would, after an edit that bears on them.
func (vs *Visits) pairAgain(v *Visit, was visit.Visit) {
	modelling := func(v visit.Visit) analysis.Review {
		return analysis.Review{Settings: analysis.Settings{Modelling: v.Settings.Modelling}}
	}
	samePlace := func(a, b visit.Trial) bool { return a.Path == b.Path && a.Condition == b.Condition }
	if !hasStatic(v.Visit) || modelling(was).Equal(modelling(v.Visit)) && slices.EqualFunc(was.Trials, v.Trials, samePlace) {
		return
	}
	jobs, now, reviews := vs.session.Jobs, v.Visit, map[string]analysis.Review{}
	for _, d := range vs.Documents(v) {
		review := d.own()
		if d.pairedUnasked() {
			review.Static = ""
		}
		reviews[d.Recording.Path] = review
	}
	jobs.stop(v.pairRun)
	v.pairRun = jobs.start("Pairing the static trials", func(ctx context.Context, _ Progress) (func(), error) {
		pairings, err := (&visit.Cache{Options: v.options}).Pairings(ctx, now, reviews)
		return func() {
			for _, d := range list.Keep(vs.Documents(v), (*Document).pairedUnasked) {
				if pairing, has := pairings[d.Recording.Path]; has && now.Settings.Static == "" {
					d.proposed, d.review.Static, d.kept.Static = "", "", ""
					d.propose(pairing)
				}
			}
			vs.follow()
			vs.emit(Trials)
		}, err
	})
}

// amend changes a visit and all its history, for what is no edit: opening and closing trials.
func (vs *Visits) amend(v *Visit, change func(visit.Visit) visit.Visit) {
	v.Visit, v.kept = change(v.Visit), change(v.kept)
	for _, step := range slices.Concat(vs.undo, vs.redo) {
		if state, has := step.visits[v]; has {
			step.visits[v] = change(state)
		}
	}
}

// Recovered reports whether the last edit is a run's unsaved work on the visit on show.
func (vs *Visits) Recovered() bool {
	v := vs.Current()
	i := vs.last(vs.undo)
	return i >= 0 && v.Unsaved() && vs.undo[i].title == recoverVisit
}

// DropRecovered takes back the work that Recovered tells of.
func (vs *Visits) DropRecovered() { vs.shift(&vs.undo, &vs.redo, vs.last(vs.undo)) }

// last returns the newest step on the visit on show, or −1. A step that moved a
// trial between visits waits until the other visit's later steps are taken back.
func (vs *Visits) last(steps []visitStep) int {
	later := map[*Visit]bool{}
	for i, step := range slices.Backward(steps) {
		_, own := step.visits[vs.Current()]
		for v := range step.visits {
			if own && later[v] {
				return -1
			}
			later[v] = true
		}
		if own {
			return i
		}
	}
	return -1
}

// shift makes a step from one history and records its reverse in the other.
func (vs *Visits) shift(from, to *[]visitStep, i int) {
	step := (*from)[i]
	reverse := visitStep{step.title, map[*Visit]visit.Visit{}, step.depths}
	for v := range step.visits {
		reverse.visits[v] = v.Visit
	}
	*from, *to = slices.Delete(*from, i, i+1), append(*to, reverse)
	vs.apply(step.visits)
}

// Undo takes back the last edit of the visit on show, unless the trial has a later one. It reports whether it did.
func (vs *Visits) Undo() bool {
	i, d := vs.last(vs.undo), vs.session.current
	if i < 0 || len(d.undo) > vs.undo[i].depths[d] {
		return false
	}
	vs.OnNotice("Undone: " + vs.undo[i].title + ".")
	vs.shift(&vs.undo, &vs.redo, i)
	return true
}

// Redo is the reverse of Undo.
func (vs *Visits) Redo() bool {
	i, d := vs.last(vs.redo), vs.session.current
	if i < 0 || len(d.redo) > 0 && len(d.undo) < vs.redo[i].depths[d] {
		return false
	}
	vs.OnNotice("Redone: " + vs.redo[i].title + ".")
	vs.shift(&vs.redo, &vs.undo, i)
	return true
}

// Save writes a visit to a file, usually its own, and then its trials' unsaved
// reviews. If all went well it calls done, which may be nil.
func (vs *Visits) Save(v *Visit, file string, done func()) {
	store, saved := vs.session.Store, v.Visit
	saved.File = file
	store.write(saved.Save, func(err error) {
		if err != nil {
			vs.OnError(fmt.Errorf("the visit %s was not saved: %w\nVisit > Save the visit as… can put it in another folder", saved.Name, err))
			return
		}
		v.File, v.kept, v.onDisk = file, saved, true
		vs.keepDraft(v)
		vs.session.OnOpened(file)
		vs.OnNotice("Saved " + file)
		vs.refresh()
		vs.emit(Trials | Pooled)
		// A marker set that only this computer remembers goes into the review, for a colleague's sake.
		needed := func(d *Document) bool {
			return d.Unsaved() || d.search.adopted != "" && d.own().MarkerSet == d.search.adopted
		}
		if reviews := list.Keep(vs.Documents(v), needed); reviews != nil {
			store.Save(reviews, done)
		} else if done != nil {
			done()
		}
	})
}

// SaveAll saves some visits, then what is still unsaved among some trials, and then calls done, which may be nil.
func (vs *Visits) SaveAll(visits []*Visit, documents []*Document, done func()) {
	switch unsaved := list.Keep(documents, (*Document).Unsaved); {
	case len(visits) > 0:
		vs.Save(visits[0], visits[0].File, func() { vs.SaveAll(visits[1:], documents, done) })
	case unsaved != nil:
		vs.session.Store.Save(unsaved, done)
	case done != nil:
		done()
	}
}

// Discard forgets the drafts of all unsaved visits, before a deliberate exit.
func (vs *Visits) Discard() {
	for _, v := range vs.open {
		vs.dropDraft(v)
	}
}

// keepDraft guards an unsaved visit against a crash.
func (vs *Visits) keepDraft(v *Visit) {
	if !v.Unsaved() || v.drafted != v.File {
		vs.dropDraft(v)
	}
	if store, draft := vs.session.Store, v.Visit; v.Unsaved() {
		v.drafted = v.File
		store.write(func() error {
			if err := store.drafts.take(draft.File); err != nil {
				return err
			}
			return draft.SaveDraft(store.drafts.folder)
		}, store.draftDone)
	}
}

func (vs *Visits) dropDraft(v *Visit) {
	if store, file := vs.session.Store, v.drafted; file != "" {
		v.drafted = ""
		store.write(func() error { return store.drafts.drop(file) }, store.draftDone)
	}
}
