package panel

import (
	"fmt"

	"fyne.io/fyne/v2"

	"solidgait/ui/internal/desk"
	"solidgait/ui/internal/kit"
	"solidgait/ui/internal/session"
)

// overlayItem returns a menu item that overlays a trial or ends that. It asks
// before it mixes two people.
func overlayItem(d *desk.Desk, label string, doc *session.Document) *fyne.MenuItem {
	s := d.Session
	return kit.Item(label, doc.Overlaid(), func() {
		if doc.Overlaid() || doc.SamePerson(s.Current()) {
			s.SetOverlaid(doc, !doc.Overlaid())
			return
		}
		d.Say("Overlay another person's trial?", []string{
			fmt.Sprintf("%s is of %s, and %s is of %s. Nothing shows them to be one person.", s.Current().Name(), s.Current().Whose(), doc.Name(), doc.Whose()),
			"The plots, and any that you save, would show both.",
		}, kit.Then("Overlay both people", func() { s.OverlayStranger(doc) }), kit.Cancel)
	})
}
