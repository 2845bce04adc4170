package visit

import (
	"maps"
	"path/filepath"
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/note"
)

// Result is all that follows from a visit. It is not changed once made.
type Result struct {
	Visit  Visit
	Trials []*Analysed // one for each of Visit.Trials
	Pools  []*Pool     // one for each of Visit.Conditions, even if it is empty
	// Notes name each file that is missing, changed or unusable. The pools that
	// it bears on have them too.
	Notes []note.Note
}

// Analysed is a trial of a visit with what became of it.
type Analysed struct {
	Trial
	Name      string              // see Visit.TrialName
	Recording *analysis.Recording // nil if it cannot be read
	// Result is that of a walk in a condition, under the visit's settings and
	// with its static trial; otherwise nil.
	Result *analysis.Result
	Err    error // why it cannot be used
}

// Changed reports whether the file differs from the one that joined the visit.
func (t *Analysed) Changed() bool {
	return t.Recording != nil && t.Hash != "" && t.Recording.Hash != t.Hash
}

func newResult(v Visit, trials []*Analysed) *Result {
	r := &Result{Visit: v, Trials: trials}
	var shared []note.Note
	for _, path := range slices.Sorted(maps.Keys(v.inputs)) {
		if now, err := analysis.HashFile(path); err == nil && now != v.inputs[path] && slices.Contains(v.Settings.Files(), path) {
			shared = append(shared, changed(filepath.Base(path)))
		}
	}
	own := map[string][]note.Note{}
	for _, t := range trials {
		if t.Standing {
			shared = append(shared, t.fileNotes()...)
		} else {
			own[t.Condition] = append(own[t.Condition], t.fileNotes()...)
			r.Notes = append(r.Notes, t.fileNotes()...)
		}
	}
	r.Notes = note.Ranked(shared, r.Notes)
	for _, name := range v.Conditions {
		walks := slices.DeleteFunc(slices.Clone(trials), func(t *Analysed) bool { return t.Standing || t.Condition != name || t.Err != nil })
		r.Pools = append(r.Pools, newPool(r, name, walks, slices.Concat(shared, own[name])))
	}
	return r
}

func changed(name string) note.Note {
	return note.New(note.MayBeWrong, "%s has changed since it joined the visit, so the numbers may differ from those reviewed.", name).
		OnCycles().WithRemedy(note.NoAction, "Check it, and accept the change.")
}

func (t *Analysed) fileNotes() []note.Note {
	weight, outcome := note.MayBeWrong, "its cycles are not in the means"
	if t.Standing {
		outcome = "it calibrates no walk"
	} else if t.Condition == "" {
		weight, outcome = note.WorthKnowing, "it cannot be put into a condition"
	}
	switch {
	case t.Err != nil && missing(t.Path):
		n := note.New(weight, "%s is missing, so %s.", t.Name, outcome)
		return []note.Note{n.OnCycles().WithRemedy(note.NoAction, "Put the file back, or remove it from the visit.")}
	case t.Err != nil:
		return []note.Note{note.New(weight, "%s cannot be used, so %s: %v.", t.Name, outcome, t.Err).OnCycles()}
	case t.Changed():
		n := changed(t.Name)
		n.Weight = weight
		return []note.Note{n}
	}
	return nil
}

// Accepted returns the visit with its files as they are now, so that it warns of no change.
func (r *Result) Accepted() Visit {
	v := r.Visit
	v.inputs = nil
	for _, t := range r.Trials {
		if t.Changed() {
			v = v.withTrial(t.Path, func(own *Trial) { own.Hash = t.Recording.Hash })
		}
	}
	return v
}

// Pool returns a condition's pool, or nil.
func (r *Result) Pool(condition string) *Pool {
	if i := slices.Index(r.Visit.Conditions, condition); i >= 0 {
		return r.Pools[i]
	}
	return nil
}

// Gather groups walks that are already analysed into visits, and pools them as they are.
func Gather(walks []*analysis.Result) (results []*Result) {
	members := make([]*member, len(walks))
	byPath := map[string]*analysis.Result{}
	for i, w := range walks {
		members[i] = newMember(w.Recording.Path, w.Recording)
		members[i].Standing, members[i].Exercise, byPath[w.Recording.Path] = false, false, w
	}
	for _, v := range group(members) {
		var trials []*Analysed
		for _, t := range v.Trials {
			w := byPath[t.Path]
			trials = append(trials, &Analysed{t, v.TrialName(t.Path), w.Recording, w, w.Err()})
		}
		results = append(results, newResult(v, trials))
	}
	return results
}
