package analysis

import (
	"fmt"
	"slices"

	"solidgait/core/force"
	"solidgait/core/note"
	"solidgait/core/trial"
)

// ContactVerdict is the user's word on one contact with a force plate.
type ContactVerdict struct {
	Plate int     `json:"plate"` // counted from 1
	Time  float64 `json:"time"`  // seconds; any instant of the contact
	Side  string  `json:"side"`  // "left", "right", or "" for neither
	Clean bool    `json:"clean"`
}

func (v ContactVerdict) concerns(c force.Contact) bool {
	return v.Plate == c.Plate.Number && v.Time >= c.Start && v.Time <= c.End
}

func (v ContactVerdict) side() (trial.Side, bool) {
	return byWord(v.Side, trial.NoSide, trial.Left, trial.Right)
}

func (v ContactVerdict) check() error {
	switch side, ok := v.side(); {
	case !ok:
		return fmt.Errorf(`the contact with plate %d at %g s has the side %q, and not "left" or "right"`, v.Plate, v.Time, v.Side)
	case v.Clean && side == trial.NoSide:
		return fmt.Errorf("the contact with plate %d at %g s cannot be clean without a side", v.Plate, v.Time)
	}
	return nil
}

// Overrule records which foot one of Result.Contacts belongs to, and whether it
// is clean. One that belongs to neither (trial.NoSide) is not.
func (r *Review) Overrule(c force.Contact, side trial.Side, clean bool) {
	r.Restore(c)
	r.Contacts = append(r.Contacts, ContactVerdict{c.Plate.Number, (c.Start + c.End) / 2, side.String(), clean && side != trial.NoSide})
}

// Restore withdraws the user's word on a contact.
func (r *Review) Restore(c force.Contact) {
	r.Contacts = slices.DeleteFunc(slices.Clone(r.Contacts), func(v ContactVerdict) bool { return v.concerns(c) })
}

// overruled returns the contacts as the review leaves them.
func (r Review) overruled(contacts []force.Contact) []force.Contact {
	contacts = slices.Clone(contacts)
	for _, v := range r.Contacts {
		if i := slices.IndexFunc(contacts, v.concerns); i >= 0 {
			side, _ := v.side() // check has seen it
			contacts[i] = contacts[i].Overrule(side, v.Clean)
		}
	}
	return contacts
}

func (r *Result) unmatchedContacts() (notes []note.Note) {
	for _, v := range r.Review.Contacts {
		if !slices.ContainsFunc(r.Contacts, v.concerns) && !r.Review.Crop.cuts(v.Time, r.Trial) {
			notes = append(notes, note.New(note.MayBeWrong, "The review overrules a contact with plate %d at %g s, and there is none then.", v.Plate, v.Time).
				On(force.Columns(trial.NoSide)...).WithRemedy(note.NoAction, "Correct it in the review."))
		}
	}
	return notes
}
