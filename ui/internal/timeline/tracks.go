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
	"solidgait/ui/internal/desk"
	"solidgait/ui/internal/kit"
	"solidgait/ui/internal/look"
	"solidgait/ui/internal/session"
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
	kit.Sketch
	desk    *desk.Desk
	session *session.Session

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
func NewTracks(d *desk.Desk) *Tracks {
	t := &Tracks{desk: d, session: d.Session}
	t.Init(t, t.paint)
	d.Session.Listen(session.Trials|session.Result|session.Cursor|session.Selected|session.Zoom, func(session.Change) { t.Refresh() })
	return t
}

func (t *Tracks) segments() []*model.Segment {
	if r := t.session.Modelled(); r != nil {
		return r.Rig.Segments
	}
	return nil
}

// area returns the part that the frames are spread over, below the ruler.
func (t *Tracks) area() kit.Box {
	size := t.Size()
	return kit.Box{X: gutter, Y: rulerHeight, W: kit.Floor(size.Width) - gutter - rightMargin, H: kit.Floor(size.Height) - rulerHeight - barHeight}
}

func (t *Tracks) rowHeight() float32 {
	area := t.area()
	return max(min(kit.Floor((area.Y+area.H-stripTop)/float32(max(len(t.segments()), 1))), 26), 1)
}

func (t *Tracks) segmentRow(i int) kit.Box {
	return kit.Box{X: gutter, Y: stripTop + float32(i)*t.rowHeight(), W: t.area().W, H: t.rowHeight() - 1}
}

func (t *Tracks) eventRow(side trial.Side) kit.Box {
	return kit.Box{X: gutter, Y: rulerHeight + float32(side.Index())*eventHeight, W: t.area().W, H: eventHeight - 1}
}

// X returns where the middle of a frame lies; the index may fall between frames.
func (t *Tracks) X(index float64) float32 {
	view := t.session.View()
	return gutter + float32((index-float64(view.First)+0.5)/float64(view.Len()))*t.area().W
}

// frameAt returns the frame in view that is nearest x.
func (t *Tracks) frameAt(x float32) int {
	view := t.session.View()
	return min(max(view.First+int((x-gutter)/t.area().W*float32(view.Len())), view.First), view.Last)
}

// spanBox returns the part of the area that some frames cover.
func (t *Tracks) spanBox(span trial.Span) kit.Box {
	box := t.area()
	left, right := max(t.X(float64(span.First)-0.5), box.X), min(t.X(float64(span.Last)+0.5), box.X+box.W)
	box.X, box.W = left, right-left
	return box
}

func (t *Tracks) paint(p *kit.Pen) {
	area := t.area()
	if tr := t.session.Trial(); tr == nil || tr.Frames == 0 || area.W < 20 || area.H < 40 {
		t.picture, t.drawn = nil, rendering{}
		return
	}
	t.render(p.Dark)
	p.Picture(area, t.picture)
	t.paintNames(p)
	t.paintRuler(p)
	if i := t.session.SelectedSegment(); i >= 0 {
		p.Frame(t.segmentRow(i).Inset(-1, -1), look.Accent, 1)
	}
	if span, ok := t.session.Stretch(); ok && span.Overlaps(t.session.View()) {
		p.Tint(t.spanBox(span), look.Accent, 0.25)
	}
	if view, frames := t.session.View(), float32(t.session.Trial().Frames); t.session.Zoomed() {
		bar := kit.Box{X: gutter, Y: area.Y + area.H + 2, W: area.W, H: 4}
		p.Fill(bar, look.Raised)
		bar.X, bar.W = gutter+area.W*float32(view.First)/frames, max(area.W*float32(view.Len())/frames, 6)
		p.Round(bar, look.Accent, 2)
	}
	if frame := t.session.Frame(); t.session.View().Contains(frame) {
		x := kit.Floor(t.X(float64(frame)))
		p.Fill(kit.Box{X: x, Y: rulerHeight - 5, W: 1, H: area.H + 5}, look.Text)
		p.Round(kit.Box{X: x - 4, Y: rulerHeight - 9, W: 9, H: 9}, look.Text, 4.5)
	}
}

func (t *Tracks) paintNames(p *kit.Pen) {
	name := func(row kit.Box, words string, style kit.Style) {
		p.Text(kit.Box{X: 8, Y: row.Y, W: gutter - 12, H: row.H}, words, style)
	}
	for _, side := range trial.Sides {
		name(t.eventRow(side), side.Letter()+" events", kit.Style{Ink: look.Side(side), Small: true})
	}
	for i, segment := range t.segments() {
		style := kit.Caption
		if i == t.session.SelectedSegment() {
			style.Ink = look.Accent
		}
		if t.rowHeight() >= 10 || style.Ink == look.Accent {
			name(t.segmentRow(i), segment.Title(), style)
		}
	}
}

// paintRuler marks round times, at least 90 points apart.
func (t *Tracks) paintRuler(p *kit.Pen) {
	tr, view, area := t.session.Trial(), t.session.View(), t.area()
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
		x := kit.Floor(t.X((seconds - tr.Start) * tr.Rate))
		if x > area.X+area.W {
			break
		}
		p.Fill(kit.Box{X: x, Y: 5, W: 1, H: rulerHeight - 6}, look.Faint)
		if words := fmt.Sprintf("%.*f s", decimals, seconds+0); x+4+kit.Caption.Width(words) < p.W {
			p.Text(kit.Box{X: x + 4, W: 80, H: rulerHeight - 2}, words, kit.Caption)
		}
	}
}
