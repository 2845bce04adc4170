package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"solidgait/ui/internal/appearance"
)

// wrapper is an object whose height depends on its width.
type wrapper interface{ heightFor(width float32) float32 }

// HeightFor returns the height that an object needs at a width.
func HeightFor(o fyne.CanvasObject, width float32) float32 {
	if w, ok := o.(wrapper); ok {
		return w.heightFor(width)
	}
	return o.MinSize().Height
}

// Group lays out other objects down a column or along a row.
type Group struct {
	Sketch
	Items   []fyne.CanvasObject
	Gap     float32
	Padding fyne.Size

	grown   map[fyne.CanvasObject]float32
	widths  map[fyne.CanvasObject]float32
	across  bool
	wrapped *fyne.Container // holds the items of a Flow
}

func newGroup(gap float32, items []fyne.CanvasObject) *Group {
	g := &Group{Items: items, Gap: gap, grown: map[fyne.CanvasObject]float32{}, widths: map[fyne.CanvasObject]float32{}}
	g.Init(g, g.paint)
	return g
}

// Column stacks objects at its full width.
func Column(gap float32, items ...fyne.CanvasObject) *Group { return newGroup(gap, items) }

// Row sets objects side by side on one line.
func Row(gap float32, items ...fyne.CanvasObject) *Group {
	g := newGroup(gap, items)
	g.across = true
	return g
}

// Flow is a row that goes on to another line where it runs out of room.
func Flow(gap float32, items ...fyne.CanvasObject) *Group {
	g := Row(gap, items...)
	g.wrapped = container.New(layout.NewRowWrapLayoutWithCustomPadding(gap, min(gap, 3)))
	return g
}

// Grow gives an item a share, by weight, of the room that the others leave.
func (g *Group) Grow(item fyne.CanvasObject, weight float32) *Group {
	g.grown[item] = weight
	return g
}

// Fix sets the width of an item in a row.
func (g *Group) Fix(item fyne.CanvasObject, width float32) *Group {
	g.widths[item] = width
	return g
}

// Pad sets the margins.
func (g *Group) Pad(x, y float32) *Group {
	g.Padding = fyne.NewSize(x, y)
	return g
}

// Arrange lays the group and the groups in it out again, after their items have changed.
func (g *Group) Arrange() {
	g.Refresh()
	for _, item := range g.Items {
		if inner, ok := item.(interface{ Arrange() }); ok && item.Visible() {
			inner.Arrange()
		}
	}
}

// MinSize implements fyne.Widget. The height is that for the present width.
func (g *Group) MinSize() fyne.Size {
	return fyne.NewSize(g.Least.Width, g.heightFor(g.Size().Width))
}

func (g *Group) heightFor(width float32) float32 {
	if g.Least.Height > 0 {
		return g.Least.Height
	}
	return g.place(width, 0, func(fyne.CanvasObject, Box) {})
}

func (g *Group) paint(p *Pen) { g.place(p.W, p.H, p.Put) }

// place visits each item with its box and returns the height used.
func (g *Group) place(width, height float32, put func(fyne.CanvasObject, Box)) float32 {
	inner := Box{0, 0, width, height}.Inset(g.Padding.Width, g.Padding.Height)
	switch {
	case g.wrapped != nil:
		return g.flow(inner, put) + 2*g.Padding.Height
	case g.across:
		return g.row(inner, put) + 2*g.Padding.Height
	}
	y := inner.Y
	for i, h := range g.share(inner.H, func(o fyne.CanvasObject) float32 { return HeightFor(o, inner.W) }) {
		put(g.Items[i], Box{inner.X, y, inner.W, h})
		if g.Items[i].Visible() {
			y += h + g.Gap
		}
	}
	return max(y-g.Gap, inner.Y) + g.Padding.Height
}

// share returns each item's length along the group.
func (g *Group) share(room float32, natural func(fyne.CanvasObject) float32) []float32 {
	lengths := make([]float32, len(g.Items))
	var weights float32
	room += g.Gap
	for i, item := range g.Items {
		if !item.Visible() {
			continue
		}
		weights += g.grown[item]
		if g.grown[item] == 0 {
			lengths[i] = natural(item)
		}
		room -= lengths[i] + g.Gap
	}
	for i, item := range g.Items {
		if weight := g.grown[item]; weight > 0 && item.Visible() {
			lengths[i] = Floor(max(room, 0) * weight / weights)
		}
	}
	return lengths
}

func (g *Group) widthOf(item fyne.CanvasObject) float32 {
	if width, ok := g.widths[item]; ok {
		return width
	}
	return item.MinSize().Width
}

func (g *Group) row(inner Box, put func(fyne.CanvasObject, Box)) (height float32) {
	widths := g.share(inner.W, g.widthOf)
	for i, item := range g.Items {
		if item.Visible() {
			height = max(height, HeightFor(item, widths[i]))
		}
	}
	x := inner.X
	for i, item := range g.Items {
		put(item, Box{x, inner.Y, widths[i], max(height, inner.H)})
		if item.Visible() {
			x += widths[i] + g.Gap
		}
	}
	return height
}

func (g *Group) flow(inner Box, put func(fyne.CanvasObject, Box)) float32 {
	g.wrapped.Objects = g.Items
	inner.W += g.Gap + 1 // Fyne wants a gap after the last item too
	g.wrapped.Layout.Layout(g.Items, fyne.NewSize(inner.W, 0))
	put(g.wrapped, inner)
	return g.wrapped.MinSize().Height
}

// Rule returns a hairline across a column.
func Rule() *widget.Separator { return widget.NewSeparator() }

// Divider returns a short upright line between the parts of a toolbar.
func Divider() *Sketch {
	return NewSketch(fyne.NewSize(7, ControlHeight), func(p *Pen) { p.Fill(Box{3, 5, 1, p.H - 10}, appearance.Line) })
}

// Field returns a row of a form: a name and the control that fills the rest.
func Field(name string, control fyne.CanvasObject) *Group {
	label := NewLabel(name, Style{Ink: appearance.Muted})
	return Row(6, label, control).Fix(label, 130).Grow(control, 1)
}
