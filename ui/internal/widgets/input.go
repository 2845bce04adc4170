package widgets

import (
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

// Clicks tells double clicks apart. Fyne would do it, but only by holding back every single click.
type Clicks struct {
	when  time.Time
	where fyne.Position
}

// Double notes a click and reports whether it is the second of a pair.
func (c *Clicks) Double(at fyne.Position) bool {
	const interval, slack = 400 * time.Millisecond, 4
	near := Box{c.where.X - slack, c.where.Y - slack, 2 * slack, 2 * slack}
	if time.Since(c.when) < interval && near.Contains(at) {
		*c = Clicks{}
		return true
	}
	*c = Clicks{time.Now(), at}
	return false
}

// WheelZoom returns the magnification that a turn of the wheel asks for.
func WheelZoom(e *fyne.ScrollEvent) float64 {
	return math.Exp(min(max(0.012*float64(e.Scrolled.DY), -0.7), 0.7))
}

// Shifted reports whether Shift is held down.
func Shifted() bool {
	driver, ok := fyne.CurrentApp().Driver().(desktop.Driver)
	return ok && driver.CurrentKeyModifiers()&fyne.KeyModifierShift != 0
}
