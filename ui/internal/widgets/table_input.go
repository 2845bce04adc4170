package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

func (t *Table) rowAt(at fyne.Position) int {
	if row := int((at.Y - t.head()) / t.RowHeight); at.Y >= t.head() && row < t.page() && t.top+row < t.count {
		return t.top + row
	}
	return -1
}

func (t *Table) choose(row int) {
	t.Select(row)
	t.hint(row)
	if t.OnSelect != nil {
		t.OnSelect(row)
	}
}

func (t *Table) hint(row int) {
	if row >= 0 && row < t.count {
		t.Host.OnHint(t.line(row).Hint)
	} else {
		t.Host.OnHint("")
	}
}

// Tapped implements fyne.Tappable.
func (t *Table) Tapped(e *fyne.PointEvent) {
	row := t.rowAt(e.Position)
	if row < 0 {
		return
	}
	t.Host.Window.Canvas().Unfocus()
	if t.clicks.Double(e.Position) && t.OnActivate != nil {
		t.OnActivate(row)
	} else {
		t.choose(row)
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (t *Table) TappedSecondary(e *fyne.PointEvent) {
	if row := t.rowAt(e.Position); row >= 0 && t.Items != nil {
		t.Host.Popup(t.Items(row), t, e.Position)
	}
}

// Scrolled implements fyne.Scrollable.
func (t *Table) Scrolled(e *fyne.ScrollEvent) {
	rows := int(e.Scrolled.DY / 8)
	if rows == 0 && e.Scrolled.DY != 0 {
		rows = int(e.Scrolled.DY / max(e.Scrolled.DY, -e.Scrolled.DY))
	}
	t.top -= rows
	t.Refresh()
}

// Dragged carries a movable row, or at the right edge scrolls as if by the bar.
func (t *Table) Dragged(e *fyne.DragEvent) {
	const bar = 24
	size := t.Size()
	if !t.dragging {
		start := e.Position.Subtract(e.Dragged)
		t.dragging, t.dragged = true, t.rowAt(start)
		if t.Movable == nil || t.dragged >= 0 && !t.Movable(t.dragged) || start.X > size.Width-bar && t.count > t.page() {
			t.dragged = -1
		}
	}
	switch {
	case t.dragged >= 0:
		if e.Position.Y < t.head() {
			t.top--
		} else if e.Position.Y > size.Height {
			t.top++
		}
		if t.hovered = -1; e.Position.X >= 0 && e.Position.X < size.Width {
			t.hovered = t.rowAt(e.Position)
		}
	case e.Position.X > size.Width-bar:
		t.top = int((e.Position.Y-t.head())/(size.Height-t.head())*float32(t.count)) - t.page()/2
	}
	t.Refresh()
}

// DragEnd drops the row that was carried.
func (t *Table) DragEnd() {
	from, to, dragging := t.dragged, t.hovered, t.dragging
	t.dragging = false
	t.Refresh()
	if dragging && min(from, to) >= 0 && max(from, to) < t.count && from != to {
		t.OnDrop(from, to)
	}
}

// Step selects a row further down, or with a negative number further up.
func (t *Table) Step(rows int) {
	if t.count > 0 {
		t.choose(max(min(t.selected+rows, t.count-1), 0))
	}
}

// TypedKey moves through the rows.
func (t *Table) TypedKey(e *fyne.KeyEvent) {
	steps := map[fyne.KeyName]int{fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -t.page(), fyne.KeyPageDown: t.page()}
	switch {
	case steps[e.Name] != 0:
		t.Step(steps[e.Name])
	case IsEnter(e) && t.selected >= 0 && t.OnActivate != nil:
		t.OnActivate(t.selected)
	default:
		t.Host.Key(e)
	}
}

// MouseIn implements desktop.Hoverable.
func (t *Table) MouseIn(e *desktop.MouseEvent) { t.MouseMoved(e) }

// MouseMoved implements desktop.Hoverable.
func (t *Table) MouseMoved(e *desktop.MouseEvent) { t.hover(t.rowAt(e.Position)) }

// MouseOut implements desktop.Hoverable.
func (t *Table) MouseOut() { t.hover(-1) }

func (t *Table) hover(row int) {
	if row != t.hovered && !t.dragging {
		t.hovered = row
		t.hint(row)
		t.Refresh()
	}
}
