package panel

import (
	"fyne.io/fyne/v2"

	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

// forceItems returns the switches of what stands on the force plates, which goes with the floor.
func (v *Scene) forceItems() []*fyne.MenuItem {
	ctl, r := v.controller, v.session.Result()
	item := func(title string, hidden *bool) *fyne.MenuItem {
		item := widgets.Item(title, !*hidden, func() { ctl.Choose(func(*controller.Choices) { *hidden = !*hidden }) })
		item.Disabled = r == nil || len(r.Plates) == 0 || !v.layers.Has(viewer.FloorGrid)
		return item
	}
	return []*fyne.MenuItem{item("Force plates and ground reaction", &ctl.Choices.NoForces), item("Butterfly", &ctl.Choices.NoButterfly)}
}
