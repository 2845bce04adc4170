package panel

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/pose"
	"solidgait/internal/list"
	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

// byFamily returns the estimators in the order of lists, a slice for each family.
func byFamily() (families [][]pose.Estimator) {
	family := func(e pose.Estimator) pose.Family { return pose.TraitsOf(e).Family }
	all := analysis.Estimators()
	slices.SortStableFunc(all, func(a, b pose.Estimator) int { return cmp.Compare(family(a), family(b)) })
	for i, e := range all {
		if i == 0 || family(e) != family(all[i-1]) {
			families = append(families, nil)
		}
		families[len(families)-1] = append(families[len(families)-1], e)
	}
	return families
}

// estimatorHint explains an estimator and gives its name on the command line.
func estimatorHint(e pose.Estimator) string {
	return fmt.Sprintf("--estimator %s · %s", e.Name(), e.Description())
}

// estimatorMenu returns an item for each estimator, under the headings of the families.
func estimatorMenu(item func(name, title string) *fyne.MenuItem) (items []*fyne.MenuItem) {
	for i, family := range byFamily() {
		if i > 0 {
			items = append(items, fyne.NewMenuItemSeparator())
		}
		items = append(items, &fyne.MenuItem{Label: pose.TraitsOf(family[0]).Family.String(), Disabled: true})
		for _, e := range family {
			items = append(items, item(e.Name(), pose.TraitsOf(e).Title))
		}
	}
	return items
}

// EstimatorItems returns the estimators as a menu that sets the current trial's.
func EstimatorItems(ctl *controller.Controller) []*fyne.MenuItem {
	current, best := ctl.Session.Current(), ""
	if r := ctl.Session.Modelled(); r != nil {
		best = r.Advice().Best
	}
	return estimatorMenu(func(name, title string) *fyne.MenuItem {
		if name == best {
			title += " (best for these markers)"
		}
		item := widgets.Item(title, current != nil && current.Review().EstimatorName() == name, func() { useEstimator(ctl, name) })
		item.Disabled = current == nil
		return item
	})
}

func useEstimator(ctl *controller.Controller, name string) {
	ctl.Session.Editor.Edit("Choose “"+report.EstimatorTitle(name)+"”", func(r *analysis.Review) {
		if r.EstimatorName() != name {
			r.Estimator = name
		}
	})
}

// ghostPalette is the 3D view's palette with the ghost in its estimator's ink.
type ghostPalette struct {
	base, tinted *viewer.Palette
	ghost        *analysis.Solution
}

// of returns the same palette for as long as its arguments stay the same.
func (g *ghostPalette) of(base *viewer.Palette, ghost *analysis.Solution) *viewer.Palette {
	if ghost == nil {
		*g = ghostPalette{}
		return base
	}
	if g.base != base || g.ghost != ghost {
		*g = ghostPalette{base, new(*base), ghost}
		g.tinted.Ghost = appearance.Series(report.EstimatorInk(ghost.Estimator.Name())).On(appearance.IsDark())
	}
	return g.tinted
}

// SetEstimators chooses the estimators to compare. With none, each trial gets the few that suit it.
func (c *Compare) SetEstimators(names []string) {
	c.controller.Choose(func(c *controller.Choices) { c.Estimators = names })
	c.controller.Session.Comparison.Open(names)
}

// ghostItems offers to make any estimator the second of those compared.
func (c *Compare) ghostItems() []*fyne.MenuItem {
	s := c.controller.Session
	return estimatorMenu(func(name, title string) *fyne.MenuItem {
		item := widgets.Item(title, s.Comparison.Ghost() != nil && s.Comparison.Ghost().Estimator.Name() == name, func() {
			others := list.Keep(s.Comparison.Names(), func(n string) bool { return n != name })
			c.SetEstimators(slices.Insert(others, min(1, len(others)), name))
		})
		item.Disabled = name == s.Result().Review.EstimatorName()
		return item
	})
}

// estimatorBoxes returns a box for each estimator by name, and all of them laid
// out by family: those that treat each segment alone on the left.
func (c *Compare) estimatorBoxes() (map[string]*widgets.Button, *widgets.Group) {
	const swatchWidth, codeWidth = 18, 84
	ctl, boxes := c.controller, map[string]*widgets.Button{}
	left, right := widgets.Column(0), widgets.Column(0)
	for _, family := range byFamily() {
		column, kind := left, pose.TraitsOf(family[0]).Family
		if kind >= pose.JointModels {
			column = right
		}
		column.Items = append(column.Items, widgets.Column(0, widgets.NewLabel(kind.String(), widgets.Heading)).Pad(0, 4))
		for _, e := range family {
			box := ctl.Checkbox(pose.TraitsOf(e).Title, estimatorHint(e), func(bool) {})
			box.On, boxes[e.Name()] = slices.Contains(ctl.Session.Comparison.Names(), e.Name()), box
			swatch := widgets.NewSketch(fyne.NewSize(swatchWidth, 0), func(p *widgets.Pen) {
				p.Fill(widgets.Box{Y: widgets.Floor(p.H/2) - 1, W: p.W, H: 3}, appearance.Series(report.EstimatorInk(e.Name())))
			})
			code := widgets.NewLabel(e.Name(), widgets.Caption)
			column.Items = append(column.Items, widgets.Row(4, swatch, box, code).Grow(box, 1).Fix(code, codeWidth))
		}
	}
	return boxes, widgets.Row(16, left, right).Grow(left, 1).Grow(right, 1)
}

func (c *Compare) chooseEstimators() {
	ctl := c.controller
	advice, before := ctl.Session.Result().Advice(), ctl.Session.Comparison.Names()
	boxes, families := c.estimatorBoxes()
	preset := func(label string, has func(pose.Estimator) bool) *widgets.Button {
		return ctl.Button(widgets.Raised, label, "", func() {
			for _, e := range analysis.Estimators() {
				boxes[e.Name()].SetOn(has(e))
			}
		})
	}
	presets := widgets.Flow(6,
		preset("The few that suit these markers", func(e pose.Estimator) bool { return slices.Contains(advice.Estimators, e.Name()) }),
		preset("Segment by segment", func(e pose.Estimator) bool { return pose.TraitsOf(e).Family < pose.JointModels }),
		preset("Joint models", func(e pose.Estimator) bool { return pose.TraitsOf(e).Global }),
		preset("All", func(pose.Estimator) bool { return true }))
	content := widgets.Column(8, widgets.NewParagraph(advice.Why, widgets.Style{}), presets, families,
		widgets.NewLabel("The grey names are those of the command line. Point at an estimator to read what it does.", widgets.Caption))
	ctl.Ask("Estimators to compare", fyne.NewSize(900, 0), content, widgets.Cancel, widgets.Answer{Label: "Compare", Do: func() error {
		var names []string // those that were chosen keep their order
		for _, name := range slices.Concat(before, analysis.EstimatorNames()) {
			if boxes[name].On && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		if names == nil {
			return errors.New("choose at least one")
		}
		if slices.Equal(slices.Sorted(slices.Values(names)), slices.Sorted(slices.Values(advice.Estimators))) {
			names = nil // so that the next trial gets its own few
		}
		c.SetEstimators(names)
		return nil
	}})
}
