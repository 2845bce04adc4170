package session

import (
	"cmp"
	"reflect"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/visit"
	"solidgait/internal/list"
)

// Shared reports whether a change of the model or the estimator goes to the whole visit on show.
func (vs *Visits) Shared() bool { return !vs.trialOnly && vs.Current().Shares() }

// SetShared says whether such changes go to the visit, or to the trial on show alone.
func (vs *Visits) SetShared(shared bool) {
	if vs.trialOnly == shared {
		vs.trialOnly = !shared
		vs.emit(Trials)
	}
}

// Overrides reports whether the trial has settings of its own for the model or
// the estimator, other than its static trial where the visit names none.
func (d *Document) Overrides() bool {
	own := d.own()
	if d.visit == nil || d.visit.Settings.Static == "" {
		own.Static = ""
	}
	if own.MarkerSet == d.search.adopted {
		own.MarkerSet = ""
	}
	return !analysis.Review{Settings: analysis.Settings{Modelling: own.Modelling, Solving: own.Solving}}.Equal(analysis.Review{})
}

// FollowVisit removes the settings that Overrides tells of from the trial on show.
func (e *Editor) FollowVisit() {
	d := e.trials.current
	own := d.review.Clone()
	own.Modelling, own.Solving = analysis.Modelling{}, analysis.Solving{}
	if d.visit.Settings.Static == "" {
		own.Static = d.review.Static
	}
	if d.review.MarkerSet == d.search.adopted {
		own.MarkerSet = d.search.adopted
	}
	e.commit(d, "Follow the visit", false, own)
}

// share gives the visit an edit that changes only the model or the estimator, and reports whether it did.
// The trial on show drops its own value for what is changed, so that the edit is seen.
func (e *Editor) share(d *Document, title string, before, after analysis.Review) bool {
	rest := after
	rest.Modelling, rest.Solving = before.Modelling, before.Solving
	if !e.visits.Shared() || !rest.Equal(before) {
		return false
	}
	own := d.review.Clone()
	carry(&own.Settings, before.Settings, after.Settings, true)
	if d.Proposed() && after.Static != "" { // it gives way by itself
		own.Static = d.review.Static
	}
	e.commit(d, title, false, own)
	if before.Static != "" && after.Static == "" && d.visit.Settings.Static == "" {
		for _, other := range list.Keep(e.visits.Documents(d.visit), (*Document).Proposed) {
			e.edit(other, title, false, func(r *analysis.Review) { r.Static = "" })
		}
	}
	e.visits.Edit(d.visit, title, func(v visit.Visit) visit.Visit {
		return v.WithSettings(func(s *analysis.Settings) { carry(s, before.Settings, after.Settings, false) })
	})
	e.OnNotice(title + ": for the whole visit " + d.visit.Name + ".")
	return true
}

// ownPart returns the trial's own review after an edit of the one that it is analysed with.
func (d *Document) ownPart(before, after analysis.Review) analysis.Review {
	own := after.Clone()
	own.Settings = d.review.Clone().Settings
	carry(&own.Settings, before.Settings, after.Settings, false)
	// A blank follows the visit, so a default that is chosen against the visit is spelt out.
	inherited := d.inherit(own)
	spellOut(&own.Estimator, after.Estimator, inherited.Estimator, after.EstimatorName())
	spellOut(&own.Hip, after.Hip, inherited.Hip, model.HipModels()[0])
	spellOut(&own.Source, after.Source, inherited.Source, model.Sources()[0])
	spellOut(&own.KneeAxis, after.KneeAxis, inherited.KneeAxis, model.KneeAxes()[0])
	return own
}

func spellOut[T ~string](own *T, wanted, inherited, usual T) {
	if wanted != inherited {
		*own = cmp.Or(wanted, usual)
	}
}

// carry gives to whatever differs between before and after, or with blank clears it there.
func carry(to *analysis.Settings, before, after analysis.Settings, blank bool) {
	carryValue(reflect.ValueOf(to).Elem(), reflect.ValueOf(before), reflect.ValueOf(after), blank)
}

// carryValue walks the settings by reflection, so that none can be forgotten.
func carryValue(to, before, after reflect.Value, blank bool) {
	switch {
	case reflect.DeepEqual(before.Interface(), after.Interface()):
	case to.Kind() == reflect.Struct:
		for i := range to.NumField() {
			carryValue(to.Field(i), before.Field(i), after.Field(i), blank)
		}
	case to.Kind() == reflect.Map:
		if to.IsNil() {
			to.Set(reflect.MakeMap(to.Type()))
		}
		for _, key := range append(before.MapKeys(), after.MapKeys()...) {
			was, now := before.MapIndex(key), after.MapIndex(key)
			if was.IsValid() && now.IsValid() && reflect.DeepEqual(was.Interface(), now.Interface()) {
				continue
			}
			if blank {
				now = reflect.Value{}
			}
			to.SetMapIndex(key, now)
		}
		if to.Len() == 0 {
			to.SetZero()
		}
	case blank:
		to.SetZero()
	default:
		to.Set(after)
	}
}
