// Package timeline is the foot of the window: the transport, the event tracks
// and the deformation strip.
package timeline

import (
	"fmt"
	"image"
	"math"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// Measures in points.
const (
	gutter      = 70 // for the rows' names
	rightMargin = 10
	rulerHeight = 17
	eventHeight = 15
	stripTop    = rulerHeight + 2*eventHeight + 3
	barHeight   = 8 // of the bar that shows the frames in view
)

// Tracks shows the ruler, each side's events and a row for each segment.
type Tracks struct {
	widgets.Sketch
	controller *controller.Controller
	session    *session.Session

	picture *image.RGBA
	drawn   rendering
	gesture
}

// rendering is all that the picture depends on.
type rendering struct {
	result *analysis.Result
	events *trial.Event
	count  int
	view   trial.Span
	size   image.Point
	dark   bool
}

// NewTracks returns the widget, which follows the session.
func NewTracks(ctl *controller.Controller) *Tracks {
	t := &Tracks{controller: ctl, session: ctl.Session}
	t.Init(t, t.paint)
	ctl.Session.Listen(session.Trials|session.Result|session.Cursor|session.Selected|session.Zoom, func(session.Change) { t.Refresh() })
	return t
}

func (t *Tracks) segments() []*model.Segment {
	if r := t.session.Modelled(); r != nil {
		return r.Rig.Segments
	}
	return nil
}

// area returns the part that the frames are spread over, below the ruler.
func (t *Tracks) area() widgets.Box {
	size := t.Size()
	return widgets.Box{X: gutter, Y: rulerHeight, W: widgets.Floor(size.Width) - gutter - rightMargin, H: widgets.Floor(size.Height) - rulerHeight - barHeight}
}

func (t *Tracks) rowHeight() float32 {
	area := t.area()
	return max(min(widgets.Floor((area.Y+area.H-stripTop)/float32(max(len(t.segments()), 1))), 26), 1)
}

func (t *Tracks) segmentRow(i int) widgets.Box {
	return widgets.Box{X: gutter, Y: stripTop + float32(i)*t.rowHeight(), W: t.area().W, H: t.rowHeight() - 1}
}

func (t *Tracks) eventRow(side trial.Side) widgets.Box {
	return widgets.Box{X: gutter, Y: rulerHeight + float32(side.Index())*eventHeight, W: t.area().W, H: eventHeight - 1}
}

// X returns where the middle of a frame lies; the index may fall between frames.
func (t *Tracks) X(index float64) float32 {
	view := t.session.Player.View()
	return gutter + float32((index-float64(view.First)+0.5)/float64(view.Len()))*t.area().W
}

// frameAt returns the frame in view that is nearest x.
func (t *Tracks) frameAt(x float32) int {
	view := t.session.Player.View()
	return min(max(view.First+int((x-gutter)/t.area().W*float32(view.Len())), view.First), view.Last)
}

// spanBox returns the part of the area that some frames cover.
func (t *Tracks) spanBox(span trial.Span) widgets.Box {
	box := t.area()
	left, right := max(t.X(float64(span.First)-0.5), box.X), min(t.X(float64(span.Last)+0.5), box.X+box.W)
	box.X, box.W = left, right-left
	return box
}

func (t *Tracks) paint(p *widgets.Pen) {
	area := t.area()
	if tr := t.session.Trial(); tr == nil || tr.Frames == 0 || area.W < 20 || area.H < 40 {
		t.picture, t.drawn = nil, rendering{}
		return
	}
	t.render(p.Dark)
	p.Picture(area, t.picture)
	t.paintNames(p)
	t.paintRuler(p)
	if i := t.session.Selection.Segment(); i >= 0 {
		p.Frame(t.segmentRow(i).Inset(-1, -1), appearance.Accent, 1)
	}
	if span, ok := t.session.Selection.Span(); ok && span.Overlaps(t.session.Player.View()) {
		p.Tint(t.spanBox(span), appearance.Accent, 0.25)
	}
	if view, frames := t.session.Player.View(), float32(t.session.Trial().Frames); t.session.Player.Zoomed() {
		bar := widgets.Box{X: gutter, Y: area.Y + area.H + 2, W: area.W, H: 4}
		p.Fill(bar, appearance.Raised)
		bar.X, bar.W = gutter+area.W*float32(view.First)/frames, max(area.W*float32(view.Len())/frames, 6)
		p.Round(bar, appearance.Accent, 2)
	}
	if frame := t.session.Player.Frame(); t.session.Player.View().Contains(frame) {
		x := widgets.Floor(t.X(float64(frame)))
		p.Fill(widgets.Box{X: x, Y: rulerHeight - 5, W: 1, H: area.H + 5}, appearance.Text)
		p.Round(widgets.Box{X: x - 4, Y: rulerHeight - 9, W: 9, H: 9}, appearance.Text, 4.5)
	}
}

func (t *Tracks) paintNames(p *widgets.Pen) {
	name := func(row widgets.Box, words string, style widgets.Style) {
		p.Text(widgets.Box{X: 8, Y: row.Y, W: gutter - 12, H: row.H}, words, style)
	}
	for _, side := range trial.Sides {
		name(t.eventRow(side), side.Letter()+" events", widgets.Style{Ink: appearance.Side(side), Small: true})
	}
	for i, segment := range t.segments() {
		style := widgets.Caption
		if i == t.session.Selection.Segment() {
			style.Ink = appearance.Accent
		}
		if t.rowHeight() >= 10 || style.Ink == appearance.Accent {
			name(t.segmentRow(i), segment.Title(), style)
		}
	}
}

// paintRuler marks round times, at least 90 points apart.
func (t *Tracks) paintRuler(p *widgets.Pen) {
	tr, view, area := t.session.Trial(), t.session.Player.View(), t.area()
	least := float64(view.Len()) / tr.Rate * 90 / float64(area.W)
	step := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{2, 2.5, 2} {
		if step < least {
			step *= factor
		}
	}
	decimals := max(int(math.Ceil(-math.Log10(step)-1e-9)), 0)
	first := math.Ceil(tr.Time(view.First)/step - 1e-9)
	for k := range int(area.W/90) + 2 {
		seconds := (first + float64(k)) * step
		x := widgets.Floor(t.X((seconds - tr.Start) * tr.Rate))
		if x > area.X+area.W {
			break
		}
		p.Fill(widgets.Box{X: x, Y: 5, W: 1, H: rulerHeight - 6}, appearance.Faint)
		if words := fmt.Sprintf("%.*f s", decimals, seconds+0); x+4+widgets.Caption.Width(words) < p.W {
			p.Text(widgets.Box{X: x + 4, W: 80, H: rulerHeight - 2}, words, widgets.Caption)
		}
	}
}
