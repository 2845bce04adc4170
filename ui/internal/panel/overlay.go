package panel

import (
	"fmt"

	"fyne.io/fyne/v2"

	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// overlayItem returns a menu item that overlays a trial or ends that. It asks
// before it mixes two people.
func overlayItem(ctl *controller.Controller, label string, doc *session.Document) *fyne.MenuItem {
	s := ctl.Session
	return widgets.Item(label, doc.Overlaid(), func() {
		if doc.Overlaid() || doc.SamePerson(s.Current()) {
			s.Overlays.Set(doc, !doc.Overlaid())
			return
		}
		ctl.Say("Overlay another person's trial?", []string{
			fmt.Sprintf("%s is of %s, and %s is of %s. Nothing shows them to be one person.", s.Current().Name(), s.Current().Whose(), doc.Name(), doc.Whose()),
			"The plots, and any that you save, would show both.",
		}, widgets.Then("Overlay both people", func() { s.Overlays.SetOtherPerson(doc) }), widgets.Cancel)
	})
}
