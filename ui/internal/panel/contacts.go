package panel

import (
	"cmp"
	"fmt"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/force"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// Contacts lists the steps on force plates, and lets the user overrule their verdicts.
type Contacts struct {
	*widgets.Group
	Table *widgets.Table

	session  *session.Session
	contacts []force.Contact
	overrule *widgets.Button
}

func newContacts(ctl *controller.Controller) *Contacts {
	c := &Contacts{session: ctl.Session}
	c.Table = ctl.Table(widgets.Col{Title: "Plate", Width: 46}, widgets.Col{Title: "Time, s", Width: 104}, widgets.Col{Title: "Foot", Width: 74}, widgets.Col{Title: "Contact"})
	c.Table.RowHeight, c.Table.Items = 20, c.items
	c.Table.Hint = "Click a contact to go there, and right-click to overrule it."
	c.Table.OnSelect = func(row int) {
		frames := c.contacts[row].Frames
		c.overrule.SetEnabled(true)
		c.session.Player.Scrub((frames.First + frames.Last) / 2)
	}
	c.overrule = ctl.Menu(widgets.Raised, "Overrule", "Say which foot made the selected contact, and whether it is clean", func() []*fyne.MenuItem { return c.items(c.Table.Selected()) })
	beside := widgets.Column(0, c.overrule)
	c.Group = widgets.Row(6, c.Table, beside).Fix(beside, c.overrule.MinSize().Width).Grow(c.Table, 1).Pad(6, 2)
	ctl.Session.Listen(session.Shown, func(session.Change) { c.Table.Rewind() })
	return c
}

func (c *Contacts) update(r *analysis.Result) {
	const mostRows, heading = 3, 30
	c.contacts = r.Contacts
	c.Table.SetLines(list.Map(r.Contacts, contactLine))
	c.overrule.SetEnabled(c.Table.Selected() >= 0)
	c.Least.Height = heading + c.Table.RowHeight*float32(min(len(r.Contacts), mostRows))
}

func contactLine(c force.Contact) widgets.Line {
	foot := widgets.Cell{Text: widgets.Capital(cmp.Or(c.Side.String(), "neither")), Dot: cmp.Or(appearance.Side(c.Side), appearance.Faint)}
	verdict := widgets.Cell{Text: c.Verdict()}
	if !c.Clean || c.Reason != "" {
		verdict.Ink = appearance.Warning
	}
	return widgets.Line{Hint: verdict.Text, Cells: []widgets.Cell{{Text: fmt.Sprint(c.Plate.Number)}, {Text: fmt.Sprintf("%.2f to %.2f", c.Start, c.End)}, foot, verdict}}
}

// items returns the verdicts that the user can give on a row.
func (c *Contacts) items(row int) (items []*fyne.MenuItem) {
	if row < 0 {
		return nil
	}
	contact := c.contacts[row]
	add := func(title string, side trial.Side, clean bool) {
		items = append(items, widgets.Item(title, side == contact.Side && clean == contact.Clean, func() {
			c.session.Editor.Edit("Overrule the contact", func(r *analysis.Review) { r.Overrule(contact, side, clean) })
		}))
	}
	for _, side := range trial.Sides {
		add(widgets.Capital(side.String())+" foot, clean", side, true)
		add(widgets.Capital(side.String())+" foot, not clean", side, false)
	}
	add("Neither foot", trial.NoSide, false)
	return append(items, fyne.NewMenuItemSeparator(), &fyne.MenuItem{Label: "As the rules have it", Disabled: !contact.Overruled, Action: func() {
		c.session.Editor.Edit("Restore the contact", func(r *analysis.Review) { r.Restore(contact) })
	}})
}
