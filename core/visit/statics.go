package visit

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"sync"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/trial"
)

// walk is a trial that is about to be run.
type walk struct {
	*Analysed
	review       analysis.Review
	statics, own []*analysis.Recording // the visit's, and those of its condition; none if the review names one
	// kind is all that its pairing rests on, but for its markers' places.
	kind string
	// like is the first walk of the same kind, if there is but one static trial.
	like *walk
	set  func() *model.MarkerSet // the recognised one, or nil
}

func newWalk(t *Analysed, review analysis.Review, all []*Analysed, earlier []*walk) *walk {
	w := &walk{Analysed: t, review: review}
	w.set = sync.OnceValue(func() *model.MarkerSet { return model.Recognise(t.Recording.Trial, nil) })
	var facts []string
	for _, s := range all {
		if !s.Standing || s.Err != nil || review.Static != "" {
			continue
		}
		w.statics, facts = append(w.statics, s.Recording), append(facts, fmt.Sprint(s.Path, s.Recording.Hash, s.Condition == t.Condition))
		if s.Condition == t.Condition {
			w.own = append(w.own, s.Recording)
		}
	}
	for _, m := range t.Recording.Trial.Markers {
		facts = append(facts, m.Label)
	}
	settings, _ := json.Marshal(review.Modelling) // Run refuses what cannot be written
	w.kind = fmt.Sprintln(facts, filepath.Dir(t.Path), t.Recording.Person(), t.Recording.Trial.Values.Entries, string(settings), stamp(review.Files()...))
	// Virtual markers without stored values may each hold another calibration.
	unstated := t.Recording.Trial.Values.Entries == nil && slices.ContainsFunc(t.Recording.Trial.Markers, func(m trial.Marker) bool { return m.Virtual })
	i := slices.IndexFunc(earlier, func(o *walk) bool { return o.kind == w.kind })
	if i >= 0 && len(w.statics) == 1 && !unstated {
		w.like = earlier[i]
	}
	return w
}

// pair chooses a walk's static trial, first among those of its condition. Walks
// that store one calibration and whose markers sit alike are treated alike.
func (c *Cache) pair(w *walk) analysis.Pairing {
	if w.statics == nil {
		return analysis.Pairing{}
	}
	key, first := w.kind+w.Recording.Hash, analysis.Pairing{}
	if w.like != nil {
		key, first = key+w.like.Name+w.like.Recording.Hash, c.pair(w.like)
	}
	kept := &c.entry(w.Path).pairing
	kept.Lock()
	defer kept.Unlock()
	switch {
	case kept.key == key:
	case w.like != nil && w.like.set() != nil && !likenessUnder(w.like.set(), w.like.Recording.Trial, w.Recording.Trial).Differs():
		kept.Pairing = analysis.Pairing{Static: first.Static, Notes: []note.Note{
			note.New(note.ForTheRecord, "It is calibrated in the same way as %s, which stores the same subject values.", w.like.Name),
		}}
	default:
		rec := &analysis.Recording{Path: w.Path, Trial: w.Recording.Trial, Review: w.review}
		if kept.Pairing = rec.PairStatic(w.own); kept.Static == nil && len(w.own) < len(w.statics) {
			kept.Pairing = rec.PairStatic(w.statics)
		}
	}
	kept.key = key
	return kept.Pairing
}
