package analysis

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"solidgait/core/quality"
	"solidgait/core/trial"
)

// Review is all that a user decides about one trial. With the files that it
// names, it fixes every number. Change a Clone, and keep the original for undo.
type Review struct {
	Settings `json:"settings"`

	Crop    *Crop            `json:"crop,omitempty"`    // set it with SetCrop
	Repairs []quality.Repair `json:"repairs,omitempty"` // applied in order
	// Events, unless nil, replace the stored and detected ones. Set them with SetEvents.
	Events   *[]Event           `json:"events,omitempty"`
	Verdicts map[string]Verdict `json:"verdicts,omitempty"` // by quality.Finding.ID
	Remarks  []Remark           `json:"remarks,omitempty"`
	Contacts []ContactVerdict   `json:"contacts,omitempty"` // set them with Overrule
	Notes    string             `json:"notes,omitempty"`
}

// Verdict is a user's word on a finding. The zero value is no word yet.
type Verdict string

// The verdicts. A dismissed finding flags nothing and excludes no cycle.
const (
	Accepted  Verdict = "accepted"
	Dismissed Verdict = "dismissed"
)

// Remark is a fault that the user adds, over frame indices with both ends included.
type Remark struct {
	First   int      `json:"first"`
	Last    int      `json:"last"`
	Segment string   `json:"segment,omitempty"`
	Markers []string `json:"markers,omitempty"`
	Text    string   `json:"text"`
}

// Event is a trial.Event as a review stores it, in words.
type Event struct {
	Kind   string  `json:"kind"`
	Side   string  `json:"side,omitempty"`
	Label  string  `json:"label,omitempty"`
	Time   float64 `json:"time"`
	Origin string  `json:"origin"`
}

// Clone returns a copy whose lists and maps may be changed.
func (r Review) Clone() Review {
	r.Settings = r.clone()
	r.Repairs, r.Remarks, r.Verdicts = slices.Clone(r.Repairs), slices.Clone(r.Remarks), maps.Clone(r.Verdicts)
	r.Contacts = slices.Clone(r.Contacts)
	return r
}

// Equal reports whether two reviews would be saved alike.
func (r Review) Equal(other Review) bool { return sameJSON(r, other) }

func sameJSON[T any](a, b T) bool {
	x, errX := json.Marshal(a)
	y, errY := json.Marshal(b)
	return errX == nil && errY == nil && bytes.Equal(x, y)
}

// SetEvents fixes the trial's events, as after adding, moving or deleting one
// of Result.Events.
func (r *Review) SetEvents(events []trial.Event) {
	stored := make([]Event, len(events))
	for i, e := range events {
		stored[i] = Event{Kind: e.Kind.String(), Side: e.Side.String(), Label: e.Label, Time: e.Time, Origin: e.Origin.String()}
	}
	r.Events = &stored
}

// Judge records a verdict on a finding; the empty verdict withdraws it.
func (r *Review) Judge(f quality.Finding, v Verdict) {
	r.Verdicts = maps.Clone(r.Verdicts)
	if v == "" {
		delete(r.Verdicts, f.ID())
		for _, id := range r.earlierDismissals(f) {
			delete(r.Verdicts, id)
		}
		return
	}
	if r.Verdicts == nil {
		r.Verdicts = map[string]Verdict{}
	}
	r.Verdicts[f.ID()] = v
}

// events returns the review's own events in time order.
func (r Review) events() ([]trial.Event, error) {
	var events []trial.Event
	for _, e := range *r.Events {
		kind, kindOK := byWord(e.Kind, trial.OtherEvent, trial.FootStrike, trial.FootOff)
		side, sideOK := byWord(e.Side, trial.NoSide, trial.Left, trial.Right)
		origin, originOK := byWord(e.Origin, trial.Stored, trial.Detected, trial.Edited, trial.FromPlate)
		if !kindOK || !sideOK || !originOK {
			return nil, fmt.Errorf("the event at %g s has an unknown kind, side or origin (%q, %q, %q)", e.Time, e.Kind, e.Side, e.Origin)
		}
		events = append(events, trial.Event{Kind: kind, Side: side, Label: e.Label, Time: e.Time, Origin: origin})
	}
	slices.SortStableFunc(events, func(a, b trial.Event) int { return cmp.Compare(a.Time, b.Time) })
	return events, nil
}

func byWord[T fmt.Stringer](word string, choices ...T) (T, bool) {
	i := slices.IndexFunc(choices, func(c T) bool { return c.String() == word })
	return choices[max(i, 0)], i >= 0
}

// check reports what no trial could accept.
func (r Review) check() error {
	if r.Events != nil {
		if _, err := r.events(); err != nil {
			return err
		}
	}
	for _, v := range r.Verdicts {
		if err := oneOf("verdict", v, []Verdict{Accepted, Dismissed}); err != nil {
			return err
		}
	}
	for _, v := range r.Contacts {
		if err := v.check(); err != nil {
			return err
		}
	}
	return cmp.Or(r.Crop.check(), r.Check())
}

// withoutFrames returns the part of the review that still holds if the trial's
// frames have changed.
func (r Review) withoutFrames() Review { return Review{Settings: r.Settings, Notes: r.Notes} }
