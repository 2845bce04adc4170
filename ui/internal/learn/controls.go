package learn

import (
	"fyne.io/fyne/v2"

	"solidgait/ui/internal/widgets"
)

// selector is a menu of options that the left and right arrows also go through.
type selector struct {
	widgets.Button
	options  []string
	index    int
	onChosen func(index int)
	update   func() // brings the options up to date before they are used
}

func newSelector(host *widgets.Host, chosen func(index int)) *selector {
	s := &selector{onChosen: chosen, update: func() {}}
	s.Embed(s, host)
	s.Look, s.Least.Width = widgets.Raised, 60
	s.Items = func() (items []*fyne.MenuItem) {
		s.update()
		for i, option := range s.options {
			items = append(items, widgets.Item(option, i == s.index, func() { s.choose(i) }))
		}
		return items
	}
	return s
}

// offer sets the options and the choice without reporting it.
func (s *selector) offer(options []string, chosen int) {
	s.options, s.index = options, chosen
	s.SetLabel(options[chosen])
}

func (s *selector) choose(i int) {
	s.offer(s.options, (i+len(s.options))%len(s.options))
	s.onChosen(s.index)
}

// MinSize lets a long option be cut short, so that it never widens its column.
func (s *selector) MinSize() fyne.Size { return fyne.NewSize(s.Least.Width, s.Button.MinSize().Height) }

func (s *selector) TypedKey(e *fyne.KeyEvent) {
	if by, ok := map[fyne.KeyName]int{fyne.KeyLeft: -1, fyne.KeyRight: 1}[e.Name]; ok {
		s.update()
		s.choose(s.index + by)
	} else {
		s.Button.TypedKey(e)
	}
}

// newReadout returns a label with the room of a text, so that its neighbour holds still.
func newReadout(widest, text string) *widgets.Label {
	label := widgets.NewLabel(text, widgets.Style{Align: fyne.TextAlignTrailing})
	label.Least = fyne.NewSize(label.Style.Width(widest), widgets.ControlHeight)
	return label
}

// zoomControls magnifies the controls in a container.
func zoomControls(o fyne.CanvasObject, zoom float32) {
	switch o := o.(type) {
	case *fyne.Container:
		for _, child := range o.Objects {
			zoomControls(child, zoom)
		}
		o.Refresh()
	case interface{ SetZoom(float32) }:
		o.SetZoom(zoom)
	}
}
