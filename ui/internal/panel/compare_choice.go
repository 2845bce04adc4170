package panel

import (
	"errors"
	"slices"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/pose"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/widgets"
)

// SetEstimators chooses the estimators to compare.
func (c *Compare) SetEstimators(names []string) {
	c.controller.Choose(func(c *controller.Choices) { c.Estimators = names })
	c.controller.Session.Comparison.Choose(names)
}

// ghostItems offers to make any estimator the second of those compared.
func (c *Compare) ghostItems() (items []*fyne.MenuItem) {
	s, names := c.controller.Session, c.controller.Choices.Estimators
	for _, name := range analysis.EstimatorNames() {
		item := widgets.Item(name, s.Comparison.Ghost() != nil && s.Comparison.Ghost().Estimator.Name() == name, func() {
			others := slices.DeleteFunc(slices.Clone(names), func(n string) bool { return n == name })
			c.SetEstimators(slices.Insert(others, min(1, len(others)), name))
		})
		item.Disabled = name == s.Result().Review.EstimatorName()
		items = append(items, item)
	}
	return items
}

func (c *Compare) chooseEstimators() {
	ctl := c.controller
	list, boxes := widgets.Column(0), map[string]*widgets.Button{}
	global := map[string]bool{}
	for _, e := range analysis.Estimators() {
		global[e.Name()] = pose.TraitsOf(e).Global
		box := ctl.Checkbox(e.Name(), e.Description(), func(bool) {})
		box.On, boxes[e.Name()] = slices.Contains(ctl.Choices.Estimators, e.Name()), box
		words := widgets.NewLabel(e.Description(), widgets.Caption)
		list.Items = append(list.Items, widgets.Row(4, box, words).Fix(box, 124).Grow(words, 1))
	}
	preset := func(label string, has func(name string) bool) *widgets.Button {
		return ctl.Button(widgets.Raised, label, "", func() {
			for name, box := range boxes {
				box.SetOn(has(name))
			}
		})
	}
	presets := widgets.Flow(6,
		preset("The usual three", func(name string) bool { return name == "direct" || name == "svd" || name == "solid" }),
		preset("Per segment", func(name string) bool { return !global[name] }),
		preset("Duprey's seven", func(name string) bool { return global[name] }), preset("All", func(string) bool { return true }))
	ctl.Ask("Estimators to compare", fyne.NewSize(980, 0), widgets.Column(8, presets, list), widgets.Cancel, widgets.Answer{Label: "Compare", Do: func() error {
		var names []string // those that were chosen keep their order
		for _, name := range slices.Concat(ctl.Choices.Estimators, analysis.EstimatorNames()) {
			if boxes[name].On && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		if names == nil {
			return errors.New("choose at least one")
		}
		c.SetEstimators(names)
		return nil
	}})
}
