package panel

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/widgets"
)

// placements are the standard deviations of marker placement on offer, in mm.
var placements = []float64{0, 2, 3, analysis.DefaultPlacement, 8, 10, 15}

func placementWords(mm float64) string {
	if mm == 0 {
		return "No placement error: soft tissue alone"
	}
	return fmt.Sprintf("Markers placed with an SD of %g mm", mm)
}

func placementItems(current float64, choose func(mm float64)) (items []*fyne.MenuItem) {
	for _, mm := range placements {
		items = append(items, widgets.Item(placementWords(mm), mm == current, func() { choose(mm) }))
	}
	return items
}

// UncertaintyItems returns the menu that shows the 90% bands and says what they assume.
func UncertaintyItems(ctl *controller.Controller) []*fyne.MenuItem {
	items := []*fyne.MenuItem{ctl.Switch("Show a 90% band on each angle", &ctl.Choices.Uncertainty), fyne.NewMenuItemSeparator()}
	return append(items, placementItems(ctl.Choices.Placement, func(mm float64) {
		ctl.Choose(func(c *controller.Choices) { c.Uncertainty, c.Placement = true, mm })
	})...)
}

// banded returns the result to plot, which has its bands if they are wanted and ready, and their caption.
func banded(ctl *controller.Controller, r *analysis.Result) (*analysis.Result, string) {
	switch with, problem := ctl.Session.Uncertainty.Banded(); {
	case !ctl.Choices.Uncertainty:
		return r, ""
	case problem != nil:
		return r, widgets.Sentence("There are no uncertainty bands: " + problem.Error())
	case with == nil:
		return r, "The uncertainty bands are being worked out."
	default:
		return with, with.Solution.BandCaption()
	}
}

// UncertaintyField is the part of an export's dialog that asks for bands. It starts as the plots are.
type UncertaintyField struct {
	*widgets.Group
	wanted    *widgets.Button
	placement float64
}

// NewUncertaintyField returns the field.
func NewUncertaintyField(ctl *controller.Controller) *UncertaintyField {
	f := &UncertaintyField{placement: ctl.Choices.Placement}
	f.wanted = ctl.Checkbox("Add 90% bands", "A band should hold 90% of the errors, as an average over people", func(bool) {})
	f.wanted.On = ctl.Choices.Uncertainty
	menu := ctl.Menu(widgets.Raised, placementWords(f.placement), "How exactly the markers are taken to be placed", nil)
	menu.Items = func() []*fyne.MenuItem {
		return placementItems(f.placement, func(mm float64) {
			f.placement = mm
			f.wanted.SetOn(true)
			menu.SetLabel(placementWords(mm))
		})
	}
	f.Group = widgets.Field("Uncertainty", widgets.Row(6, f.wanted, menu).Grow(menu, 1))
	return f
}

// Chosen returns what gives a result the bands that the field asks for, if any. It may run on any goroutine.
func (f *UncertaintyField) Chosen() func(context.Context, *analysis.Result) (*analysis.Result, error) {
	wanted, placement := f.wanted.On, f.placement
	return func(ctx context.Context, r *analysis.Result) (*analysis.Result, error) {
		if !wanted {
			return r, nil
		}
		return r.WithUncertainty(ctx, placement)
	}
}
