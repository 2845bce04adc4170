package timeline

import (
	"fmt"
	"image"

	"solidgait/core/analysis"
	"solidgait/core/force"
	"solidgait/core/trial"
	"solidgait/ui/internal/appearance"
)

// originWords say where an event comes from.
var originWords = map[trial.EventOrigin]string{
	trial.Stored: "stored in the file", trial.Detected: "detected from the markers", trial.Edited: "placed by you", trial.FromPlate: "from a force plate",
}

// contactsOf returns a side's contacts with the plates, and those of neither foot. r may be nil.
func contactsOf(r *analysis.Result, side trial.Side) (contacts []force.Contact) {
	if r == nil || r.Problem != nil { // without a model no foot is known
		return nil
	}
	for _, c := range r.Contacts {
		if c.Side != -side {
			contacts = append(contacts, c)
		}
	}
	return contacts
}

// contact draws a contact as a bar through the middle of its part of a row: whole if it is clean, else broken.
func (b brush) contact(r image.Rectangle, side trial.Side, clean bool) {
	middle, half, dash := (r.Min.Y+r.Max.Y)/2, max(int(2*b.scale), 1), max(int(3*b.scale), 1)
	r = image.Rect(r.Min.X, middle-half, r.Max.X, middle+half).Intersect(b.Rect)
	if clean {
		b.fill(r, appearance.Side(side), 0.75)
		return
	}
	for x := r.Min.X; x < r.Max.X; x += 2 * dash {
		b.fill(image.Rect(x, r.Min.Y, min(x+dash, r.Max.X), r.Max.Y), appearance.Muted, 0.9)
	}
}

// describeEventRow words what lies at a frame of a side's row, beside its events.
func (t *Tracks) describeEventRow(side trial.Side, frame int) string {
	for _, c := range contactsOf(t.session.Result(), side) {
		if c.Frames.Contains(frame) {
			return fmt.Sprintf("Contact with plate %d. %s. The Kinetics tab can overrule that.", c.Plate.Number, c.Verdict())
		}
	}
	return "Double-click or right-click to add an event."
}
