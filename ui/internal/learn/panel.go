package learn

import (
	"fmt"
	"maps"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"solidgait/learn"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/widgets"
)

// panel shows a step's controls and remembers the values of all of them.
type panel struct {
	form    *fyne.Container
	host    *widgets.Host
	zoom    float32
	open    func() []Trial
	changed func()
	guard   func(func())

	values   map[*learn.Control]float64
	trials   []Trial // as last offered
	controls []*learn.Control
	widgets  []fyne.Disableable // by control
}

func newPanel(host *widgets.Host, open func() []Trial, changed func(), guard func(func())) *panel {
	return &panel{form: container.New(layout.NewFormLayout()), host: host, zoom: 1, open: open, changed: changed, guard: guard, values: map[*learn.Control]float64{}}
}

// input returns a copy that a job may keep.
func (p *panel) input() learn.Input {
	return learn.Input{Values: maps.Clone(p.values), Trials: p.trials}
}

func (p *panel) value(c *learn.Control) float64 { return learn.Input{Values: p.values}.Value(c) }

func (p *panel) set(c *learn.Control, value float64) {
	p.values[c] = value
	p.guard(func() {
		if c.Trials {
			p.enable()
		}
		p.changed()
	})
}

func (p *panel) reset() {
	for _, c := range p.controls {
		delete(p.values, c)
	}
}

func (p *panel) holds(focused fyne.Focusable) bool {
	return slices.ContainsFunc(p.widgets, func(w fyne.Disableable) bool { return any(w) == any(focused) })
}

func (p *panel) show(controls []*learn.Control) {
	p.controls, p.widgets, p.form.Objects = controls, nil, nil
	for _, c := range controls {
		p.form.Objects = append(p.form.Objects, widgets.NewLabel(c.Label, widgets.Style{}), p.build(c))
	}
	p.enable()
	zoomControls(p.form, p.zoom)
}

func (p *panel) build(c *learn.Control) fyne.CanvasObject {
	switch c.Kind {
	case learn.Switch:
		var box *widgets.Button
		words := map[bool]string{true: "On", false: "Off"}
		box = p.host.Checkbox(words[p.value(c) != 0], "", func(on bool) {
			box.SetLabel(words[on])
			p.set(c, map[bool]float64{true: 1}[on])
		})
		box.On = p.value(c) != 0
		p.widgets = append(p.widgets, box)
		return box
	case learn.Choice:
		list := newSelector(p.host, func(i int) { p.set(c, float64(i)) })
		list.update = func() { p.guard(func() { p.reoffer(c, list) }) }
		options := p.choices(c)
		list.offer(options, int(p.value(c)))
		p.widgets = append(p.widgets, list)
		return list
	}
	readout := newReadout("–00.0 mm", c.Words(p.value(c)))
	s := p.host.Slider("", "", c.Min, c.Max, 40, func(value float64) {
		p.guard(func() { readout.Set(c.Words(value), appearance.Text) })
		p.set(c, value)
	})
	s.Step, s.Value = c.Step, p.value(c)
	p.widgets = append(p.widgets, s)
	return container.NewBorder(nil, nil, nil, readout, s)
}

func (p *panel) reoffer(c *learn.Control, list *selector) {
	before := p.value(c)
	options := p.choices(c)
	list.offer(options, int(p.value(c)))
	if p.value(c) != before {
		p.set(c, p.value(c))
	}
}

// choices lists a control's choices. Where they include the open trials, the
// choice follows its trial, or returns to the default if that has been closed.
func (p *panel) choices(c *learn.Control) []string {
	if !c.Trials {
		return c.Choices
	}
	now := p.open()
	if own := int(p.value(c)) - len(c.Choices); own >= 0 {
		delete(p.values, c)
		if i := slices.IndexFunc(now, func(t Trial) bool { return t.Name == p.trials[own].Name }); i >= 0 {
			p.values[c] = float64(len(c.Choices) + i)
		}
	}
	p.trials = now
	options := slices.Clone(c.Choices)
	for _, t := range now {
		name := t.Name
		for n := 2; slices.Contains(options, name); n++ {
			name = fmt.Sprintf("%s (%d)", t.Name, n)
		}
		options = append(options, name)
	}
	return options
}

// enable greys out the controls of the simulation while a real trial is chosen.
func (p *panel) enable() {
	own := slices.ContainsFunc(p.controls, func(c *learn.Control) bool { return c.Trials && int(p.value(c)) >= len(c.Choices) })
	for i, c := range p.controls {
		widgets.SetEnabled(p.widgets[i], !own || !c.Simulates)
	}
}
