package timeline

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

type dragging uint8

const (
	dragNothing dragging = iota
	dragCursor
	dragEvent
	dragStretch
	dragView
)

// gesture is the state of the mouse.
type gesture struct {
	dragging dragging
	pressed  fyne.Position
	shift    bool
	event    int // the one being dragged
	anchor   int // the frame at which a stretch began
	hovering bool
	clicks   widgets.Clicks
}

// sideAt returns the side whose event row is at a place, or NoSide.
func (t *Tracks) sideAt(at fyne.Position) trial.Side {
	for _, side := range trial.Sides {
		if t.eventRow(side).Inset(-4, -0.5).Contains(at) {
			return side
		}
	}
	return trial.NoSide
}

// eventAt returns the index of the event within a few points of a place, or −1.
func (t *Tracks) eventAt(at fyne.Position) int {
	side := t.sideAt(at)
	if side == trial.NoSide {
		return -1
	}
	return t.session.Events.At(t.frameAt(at.X), int(7*float32(t.session.Player.View().Len())/t.area().W+0.5), side)
}

func (t *Tracks) segmentAt(at fyne.Position) int {
	if i := int((at.Y - stripTop) / t.rowHeight()); at.Y >= stripTop && i < len(t.segments()) {
		return i
	}
	return -1
}

// EventPlace returns where one of the session's events is drawn.
func (t *Tracks) EventPlace(i int) fyne.Position {
	e := t.session.Events.All()[i]
	return fyne.NewPos(t.X(float64(t.session.Trial().Index(e.Time))), t.eventRow(e.Side).Y+eventHeight/2)
}

// MouseDown notes where a drag may start.
func (t *Tracks) MouseDown(e *desktop.MouseEvent) {
	t.pressed, t.shift = e.Position, e.Modifier&fyne.KeyModifierShift != 0
}

// MouseUp implements desktop.Mouseable.
func (t *Tracks) MouseUp(*desktop.MouseEvent) {}

// Tapped moves the cursor and selects the row's segment, or the finding that
// is there. With Shift it marks the frames from the cursor.
func (t *Tracks) Tapped(e *fyne.PointEvent) {
	s := t.session
	if t.picture == nil {
		return
	}
	frame, event, double := t.frameAt(e.Position.X), t.eventAt(e.Position), t.clicks.Double(e.Position)
	switch side := t.sideAt(e.Position); {
	case t.onBar(e.Position):
		t.slideView(e.Position.X)
	case t.shift:
		s.Selection.MarkSpan(s.Player.Frame(), frame)
	case event >= 0:
		s.Player.Scrub(s.Trial().Index(s.Events.All()[event].Time))
	case double && side != trial.NoSide:
		s.Events.Add(t.nextKind(side, frame), side, frame)
	default:
		if i := t.segmentAt(e.Position); i >= 0 && t.selectAt(i, frame, e.Position.X >= gutter) {
			return
		}
		if e.Position.X >= gutter-4 {
			s.Player.Scrub(frame)
		}
	}
}

// selectAt reports whether it has moved the cursor to the peak of a finding.
func (t *Tracks) selectAt(segment, frame int, onFrames bool) bool {
	name := t.segments()[segment].Name
	switch f, flagged := t.findingAt(name, frame); {
	case !onFrames:
		t.session.Selection.Ride(name)
	case flagged:
		t.session.Selection.Jump(f)
		return true
	default:
		t.session.Selection.Select(viewer.Selection{Segment: name})
	}
	return false
}

// findingAt returns the most severe standing finding that flags a segment's frame.
func (t *Tracks) findingAt(segment string, frame int) (quality.Finding, bool) {
	for _, f := range t.session.Result().Standing() {
		if f.Segment == segment && slices.ContainsFunc(f.Stretches(), func(part quality.Finding) bool { return part.Span.Contains(frame) }) {
			return f, true
		}
	}
	return quality.Finding{}, false
}

// nextKind returns the event that is due at a frame: a foot off after a strike, otherwise a strike.
func (t *Tracks) nextKind(side trial.Side, frame int) trial.EventKind {
	kind := trial.FootStrike
	for _, e := range t.session.Events.All() {
		if e.Side == side && e.Kind != trial.OtherEvent && t.session.Trial().Index(e.Time) < frame {
			kind = trial.FootStrike + trial.FootOff - e.Kind
		}
	}
	return kind
}

func (t *Tracks) onBar(at fyne.Position) bool {
	return t.session.Player.Zoomed() && at.Y >= t.area().Y+t.area().H
}

func (t *Tracks) slideView(x float32) {
	count := t.session.Player.View().Len()
	t.session.Player.SetView(int((x-gutter)/t.area().W*float32(t.session.Trial().Frames))-count/2, count)
}

// Dragged scrubs, moves an event, slides the view, or with Shift marks frames.
func (t *Tracks) Dragged(e *fyne.DragEvent) {
	if t.picture == nil {
		return
	}
	if t.dragging == dragNothing {
		t.event, t.anchor = t.eventAt(t.pressed), t.frameAt(t.pressed.X)
		switch {
		case t.onBar(t.pressed):
			t.dragging = dragView
		case t.shift:
			t.dragging = dragStretch
		case t.event >= 0:
			t.dragging = dragEvent
		default:
			t.dragging = dragCursor
		}
	}
	if t.dragging == dragView {
		t.slideView(e.Position.X)
		return
	}
	t.session.Player.Scrub(t.frameAt(e.Position.X))
	if t.dragging == dragStretch {
		t.session.Selection.MarkSpan(t.anchor, t.session.Player.Frame())
	}
}

// DragEnd drops an event at the cursor.
func (t *Tracks) DragEnd() {
	was := t.dragging
	t.dragging = dragNothing
	if was == dragEvent {
		t.session.Events.Move(t.event, t.session.Player.Frame())
		t.Refresh()
	}
}

// Scrolled zooms about the pointer; sideways it slides the view.
func (t *Tracks) Scrolled(e *fyne.ScrollEvent) {
	if view := t.session.Player.View(); e.Scrolled.DX != 0 {
		t.session.Player.SetView(view.First-int(4*e.Scrolled.DX/t.area().W*float32(view.Len())), view.Len())
		return
	}
	t.session.Player.ZoomBy(widgets.WheelZoom(e), t.frameAt(e.Position.X))
}

// TappedSecondary offers to add or delete an event.
func (t *Tracks) TappedSecondary(e *fyne.PointEvent) {
	s := t.session
	if t.picture == nil || s.Result() == nil {
		return
	}
	var items []*fyne.MenuItem
	frame := t.frameAt(e.Position.X)
	if i := t.eventAt(e.Position); i >= 0 {
		items = append(items, widgets.Item("Delete this "+s.Events.All()[i].Kind.String(), false, func() { s.Events.Delete(i) }), fyne.NewMenuItemSeparator())
	} else {
		s.Player.Scrub(frame)
	}
	for _, side := range trial.Sides {
		for _, kind := range []trial.EventKind{trial.FootStrike, trial.FootOff} {
			if t.sideAt(e.Position) != -side {
				items = append(items, widgets.Item(fmt.Sprintf("Add %v %v", side, kind), false, func() { s.Events.Add(kind, side, frame) }))
			}
		}
	}
	t.controller.Popup(items, t, e.Position)
}

// Cursor implements desktop.Cursorable.
func (t *Tracks) Cursor() desktop.Cursor {
	if t.hovering || t.dragging == dragEvent {
		return desktop.HResizeCursor
	}
	return desktop.DefaultCursor
}

// MouseIn implements desktop.Hoverable.
func (t *Tracks) MouseIn(e *desktop.MouseEvent) { t.MouseMoved(e) }

// MouseOut implements desktop.Hoverable.
func (t *Tracks) MouseOut() {
	t.hovering = false
	t.controller.OnHint("")
}

// MouseMoved says what is under the pointer.
func (t *Tracks) MouseMoved(e *desktop.MouseEvent) {
	if t.picture != nil {
		t.hovering = t.eventAt(e.Position) >= 0
		t.controller.OnHint(t.describe(e.Position))
	}
}

func (t *Tracks) describe(at fyne.Position) string {
	const usage = "Drag to move through the trial, Shift-drag to mark frames, turn the wheel to zoom."
	tr, frame := t.session.Trial(), t.frameAt(at.X)
	if i := t.eventAt(at); i >= 0 {
		e := t.session.Events.All()[i]
		return fmt.Sprintf("%s %v (%v), frame %d. Drag to move it, right-click to delete it.", widgets.Capital(e.Side.String()), e.Kind, originWords[e.Origin], tr.FirstFrame+tr.Index(e.Time))
	}
	if t.sideAt(at) != trial.NoSide {
		return t.describeEventRow(t.sideAt(at), frame)
	}
	i := t.segmentAt(at)
	if i < 0 {
		return usage
	}
	r, segment := t.session.Result(), t.segments()[i]
	if f, flagged := t.findingAt(segment.Name, frame); flagged {
		return f.Sentence(tr.FirstFrame)
	}
	return fmt.Sprintf("%s, frame %d: a marker lies up to %s mm from its solid place. %s", segment.Title(), tr.FirstFrame+frame, widgets.Number(r.Deformations[i].Worst[frame], 1), usage)
}
