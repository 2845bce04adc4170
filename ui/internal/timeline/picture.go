package timeline

import (
	"cmp"
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"golang.org/x/image/vector"

	"solidgait/core/analysis"
	"solidgait/core/force"
	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/widgets"
)

// brush paints the tracks' picture, in pixels.
type brush struct {
	*image.RGBA
	dark  bool
	scale float64
	view  trial.Span
}

// events returns the session's events, with the one being dragged at the cursor.
func (t *Tracks) events() []trial.Event {
	events := t.session.Events.All()
	if t.dragging == dragEvent && t.event < len(events) {
		events = slices.Clone(events)
		events[t.event].Time, events[t.event].Origin = t.session.Trial().Time(t.session.Player.Frame()), trial.Edited
	}
	return events
}

// render paints the picture if it is out of date. It takes one pass over the frames in view.
func (t *Tracks) render(dark bool) {
	area, scale, events := t.area(), t.controller.Scale(), t.events()
	pixels := func(points float32) int { return int(math.Round(float64(points) * scale)) }
	want := rendering{t.session.Result(), nil, len(events), t.session.Player.View(), image.Pt(pixels(area.W), pixels(area.H)), dark}
	if len(events) > 0 {
		want.events = &events[0]
	}
	if t.picture != nil && want == t.drawn {
		return
	}
	t.picture, t.drawn = image.NewRGBA(image.Rectangle{Max: want.size}), want
	b := brush{t.picture, dark, scale, want.view}
	row := func(box widgets.Box) image.Rectangle {
		return image.Rect(0, pixels(box.Y-area.Y), want.size.X, pixels(box.Y+box.H-area.Y))
	}
	b.fill(b.Rect, appearance.Ground, 1)
	for _, side := range trial.Sides {
		b.events(row(t.eventRow(side)), t.session.Trial(), events, contactsOf(t.session.Result(), side), side)
	}
	for i := range t.segments() {
		b.segment(row(t.segmentRow(i)), t.session.Result(), i)
	}
}

func (b brush) color(ink appearance.Ink, opacity float64) color.Color {
	c := ink.On(b.dark)
	c.A = uint8(255 * opacity)
	return c
}

func (b brush) fill(r image.Rectangle, ink appearance.Ink, opacity float64) {
	draw.Draw(b.RGBA, r, image.NewUniform(b.color(ink, opacity)), image.Point{}, draw.Over)
}

// x returns the pixel at which a frame begins.
func (b brush) x(index float64) float64 {
	return (index - float64(b.view.First)) / float64(b.view.Len()) * float64(b.Rect.Dx())
}

// cover returns the part of a row that some frames take: never less than two points, so that one frame shows.
func (b brush) cover(row image.Rectangle, span trial.Span) image.Rectangle {
	left, right := int(b.x(float64(span.First))), int(b.x(float64(span.Last+1)))
	return image.Rect(left, row.Min.Y, max(right, left+int(2*b.scale)), row.Max.Y)
}

// segment draws the worst marker's distance from its solid place as a graph,
// and over it the flags. The threshold lies at three quarters of the row's height.
func (b brush) segment(row image.Rectangle, r *analysis.Result, i int) {
	b.fill(row, appearance.Well, 1)
	d, width := r.Deformations[i], row.Dx()
	for x := range width {
		first := b.view.First + x*b.view.Len()/width
		last := max(b.view.First+(x+1)*b.view.Len()/width-1, first)
		worst, left := 0.0, 0
		for f := first; f <= last && d.Err == nil; f++ {
			if d.Worst[f] > worst {
				worst = d.Worst[f]
			}
			if !d.Solid.Retained[f] && !math.IsNaN(d.Worst[f]) {
				left++
			}
		}
		height := int(math.Ceil(min(0.75*worst/r.Review.DeformedAt(), 1) * float64(row.Dy())))
		opacity := 0.3
		if 2*left > last-first {
			opacity = 0.85
		}
		b.fill(image.Rect(x, row.Max.Y-height, x+1, row.Max.Y), appearance.Faint, opacity)
	}
	levels := r.Levels[i][b.view.First : b.view.Last+1]
	quiet := func(f int) bool { return r.Quiet(i, b.view.First+f) }
	cover := func(span trial.Span) image.Rectangle {
		return b.cover(row, trial.Span{First: b.view.First + span.First, Last: b.view.First + span.Last})
	}
	for _, span := range trial.Spans(len(levels), quiet) {
		b.recurring(cover(span))
	}
	for _, level := range []quality.Level{quality.Deformed, quality.Gap, quality.Fault} {
		for _, span := range trial.Spans(len(levels), func(f int) bool { return levels[f] == level && !quiet(f) }) {
			b.flag(cover(span), level)
		}
	}
	for _, failure := range r.Solution.Estimate.Tracks[i].Failures {
		if b.view.Contains(failure.Frame) {
			b.flag(b.cover(row, trial.Span{First: failure.Frame, Last: failure.Frame}), quality.Gap)
		}
	}
	top := image.Rect(0, row.Min.Y, width, row.Min.Y+int(3*b.scale))
	for _, point := range d.Segment.Points {
		for _, span := range r.Repaired[point.Label] {
			b.fill(b.cover(top, span), appearance.Repaired, 1)
		}
	}
}

// recurring underlines movement that returns with each cycle.
func (b brush) recurring(r image.Rectangle) {
	r.Min.Y = r.Max.Y - int(2*b.scale)
	b.fill(r, appearance.Deformed, 0.7)
}

// flag tells the levels apart by shape too: deformation is low, a fault tall and a gap hatched.
func (b brush) flag(r image.Rectangle, level quality.Level) {
	r = r.Intersect(b.Rect)
	switch level {
	case quality.Deformed:
		b.fill(r, appearance.Well, 1)
		r.Min.Y += r.Dy() / 4
		b.fill(r, appearance.Deformed, 1)
	case quality.Fault:
		b.fill(r, appearance.Fault, 1)
	case quality.Gap:
		b.fill(r, appearance.Raised, 1)
		period, ink := max(int(5*b.scale), 2), b.color(appearance.Gap, 1)
		for y := r.Min.Y; y < r.Max.Y; y++ {
			for x := r.Min.X; x < r.Max.X; x++ {
				if 3*((x+y)%period) < period {
					b.Set(x, y, ink)
				}
			}
		}
	}
}

// events draws one side's stance and contacts as bars, and its events where there is room for them.
func (b brush) events(row image.Rectangle, t *trial.Trial, events []trial.Event, contacts []force.Contact, side trial.Side) {
	b.fill(row, appearance.Well, 1)
	at := func(e trial.Event) float64 { return b.x((e.Time-t.Start)*t.Rate + 0.5) }
	own := slices.DeleteFunc(slices.Clone(events), func(e trial.Event) bool { return e.Side == -side })
	slices.SortStableFunc(own, func(x, y trial.Event) int { return cmp.Compare(x.Time, y.Time) })
	var strike *trial.Event
	visible := 0
	for i, e := range own {
		if x := at(e); x >= 0 && x <= float64(row.Max.X) {
			visible++
		}
		switch {
		case e.Side != side:
		case e.Kind == trial.FootStrike:
			strike = &own[i]
		case e.Kind == trial.FootOff && strike != nil:
			b.fill(image.Rect(int(at(*strike)), row.Min.Y, int(at(e)), row.Max.Y), appearance.Side(side), 0.22)
			strike = nil
		}
	}
	for _, c := range contacts {
		b.contact(b.cover(row, c.Frames), side, c.Clean)
	}
	if float64(visible)*9*b.scale > float64(row.Dx()) {
		return
	}
	for _, e := range own {
		if x := at(e); x > -float64(row.Dy()) && x < float64(row.Max.X+row.Dy()) {
			b.glyph(row, x, e)
		}
	}
}

// glyph draws a foot strike as a triangle that points down and a foot off as
// one that points up. Detected events are hollow, those from a plate are outlined,
// and edited ones stand on a line.
func (b brush) glyph(row image.Rectangle, x float64, e trial.Event) {
	ink := appearance.Side(e.Side)
	if e.Kind == trial.OtherEvent {
		b.fill(image.Rect(int(x), row.Min.Y, int(x+2*b.scale), row.Max.Y), appearance.Muted, 1)
		return
	}
	if e.Origin == trial.Edited {
		b.fill(image.Rect(int(x-7*b.scale), row.Max.Y-int(2*b.scale), int(x+8*b.scale), row.Max.Y), appearance.Repaired, 1)
	}
	if e.Origin == trial.FromPlate {
		b.triangle(row, x, e.Kind, 1.1, appearance.Text)
		b.triangle(row, x, e.Kind, 0.7, ink)
		return
	}
	b.triangle(row, x, e.Kind, 1, ink)
	if e.Origin == trial.Detected {
		b.triangle(row, x, e.Kind, 0.55, appearance.Well)
	}
}

func (b brush) triangle(row image.Rectangle, x float64, kind trial.EventKind, size float32, ink appearance.Ink) {
	side := row.Dy()
	left := int(x) - side/2
	h := 0.8 * float32(side)
	centreX, centreY, reach := float32(x)-float32(left), 0.1*float32(side)+h/3, size*h
	if kind == trial.FootOff {
		centreY, reach = float32(side)-centreY, -reach
	}
	r := vector.NewRasterizer(side+1, side)
	r.MoveTo(centreX-reach*0.55, centreY-reach/3)
	r.LineTo(centreX+reach*0.55, centreY-reach/3)
	r.LineTo(centreX, centreY+2*reach/3)
	r.ClosePath()
	mask := image.NewAlpha(r.Bounds())
	r.Draw(mask, mask.Rect, image.Opaque, image.Point{})
	draw.DrawMask(b.RGBA, mask.Rect.Add(image.Pt(left, row.Min.Y)), image.NewUniform(b.color(ink, 1)), image.Point{}, mask, image.Point{}, draw.Over)
}

// legend explains the tracks, painted by the same brush.
func legend(host *widgets.Host) *widgets.Sketch {
	event := func(kind trial.EventKind, origin trial.EventOrigin) func(brush) {
		return func(b brush) { b.glyph(b.Rect, float64(b.Rect.Dx())/2, trial.Event{Kind: kind, Origin: origin}) }
	}
	flag := func(level quality.Level) func(brush) { return func(b brush) { b.flag(b.Rect.Inset(1), level) } }
	bar := func(from, to int, ink appearance.Ink) func(brush) {
		return func(b brush) { b.fill(image.Rect(1, b.Rect.Dy()*from/4, b.Rect.Dx()-1, b.Rect.Dy()*to/4), ink, 0.9) }
	}
	entries := []struct {
		name  string
		paint func(brush)
		image *image.RGBA
	}{
		{name: "on a plate", paint: func(b brush) { b.contact(b.Rect, trial.NoSide, true) }},
		{name: "strike", paint: event(trial.FootStrike, trial.Stored)}, {name: "off", paint: event(trial.FootOff, trial.Stored)},
		{name: "detected", paint: event(trial.FootStrike, trial.Detected)},
		{name: "least rigid", paint: bar(2, 4, appearance.Faint)},
		{name: "each cycle", paint: func(b brush) { b.recurring(b.Rect.Inset(1)) }},
		{name: "deformed", paint: flag(quality.Deformed)}, {name: "fault", paint: flag(quality.Fault)},
		{name: "gap", paint: flag(quality.Gap)}, {name: "repaired", paint: bar(1, 2, appearance.Repaired)},
	}
	const size = 13
	var drawn brush
	return widgets.NewSketch(fyne.Size{}, func(p *widgets.Pen) {
		now := brush{dark: p.Dark, scale: host.Scale()}
		stale := now != drawn
		drawn = now
		x := widgets.Floor(p.W) - 6
		for i := range slices.Backward(entries) {
			e := &entries[i]
			if stale {
				side := int(math.Round(size * now.scale))
				e.image = image.NewRGBA(image.Rect(0, 0, side, side))
				e.paint(brush{RGBA: e.image, dark: now.dark, scale: now.scale})
			}
			width := widgets.Caption.Width(e.name)
			x -= width + size + 13
			if x >= 0 {
				p.Picture(widgets.Box{X: x, Y: widgets.Floor((p.H - size) / 2), W: size, H: size}, e.image)
				p.Text(widgets.Box{X: x + size + 3, W: width, H: p.H}, e.name, widgets.Caption)
			}
		}
	})
}
