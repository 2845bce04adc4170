package panel

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/internal/list"
	"solidgait/internal/prose"
	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/plots"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

const (
	// dragGear is the most, in mm, that a point of the pointer's travel moves a
	// marker. In a view of both legs a few millimetres are a pixel or two.
	dragGear = 0.25
	// Sizes in the 3D view, in mm.
	handleRadius, movedRadius, arrowRadius = 15, 7, 2.5
)

// ToggleWhatIf begins or ends the trying out of other places for the markers.
func ToggleWhatIf(ctl *controller.Controller) {
	if ctl.Session.WhatIf.On() {
		ctl.Session.WhatIf.End()
		return
	}
	ctl.Session.Player.Play(false)
	ctl.Choose(func(c *controller.Choices) { c.Tab = AnglesTab })
	ctl.Session.WhatIf.Begin()
}

// whatIf is the 3D view's part in it: a banner, the dragging and the arrow.
type whatIf struct {
	*widgets.Group
	scene   *Scene
	words   *widgets.Paragraph
	magnify float64 // of the arrow, so that its tip keeps with the pointer
}

func newWhatIf(v *Scene) *whatIf {
	w := &whatIf{scene: v, words: widgets.Note(), magnify: 1}
	end := v.controller.Button(widgets.Raised, "End (Esc)", "Put the marker back", v.session.WhatIf.End)
	centred := container.NewCenter(end)
	w.Group = widgets.Row(0, w.words, centred).Grow(w.words, 1).Fix(centred, end.MinSize().Width+8)
	w.Hidden = true
	w.words.Set("What if a marker had been placed elsewhere? Drag a ringed one and watch the curves. The trial is not changed.")
	v.Viewport.OnGrab = w.grab
	v.session.Listen(session.Dragged|session.Result, func(c session.Change) {
		if on := v.session.WhatIf.On(); on != w.Visible() {
			widgets.SetShown(w.Group, on)
			v.Arrange()
		}
		if !c.Has(session.Result) {
			v.draw()
		}
	})
	return w
}

// place returns where a marker that can be moved is in the current frame, and
// the axes along which it moves. It is not ok in a gap of either.
func (w *whatIf) place(label string) (at r3.Vec, axes geom.Mat, ok bool) {
	s := w.scene.session
	segment := s.WhatIf.Segment(label)
	if segment < 0 {
		return at, axes, false
	}
	r, frame := s.Modelled(), s.Player.Frame()
	marker, poses := r.Trial.Marker(label), r.Rig.Segments[segment].Direct
	if marker == nil || frame >= len(poses) {
		return at, axes, false
	}
	return marker.Pos[frame], poses[frame].R, !geom.IsGap(marker.Pos[frame]) && !poses[frame].IsGap()
}

func (w *whatIf) grab(id viewer.ID) func(fyne.Delta) {
	v := w.scene
	if !v.session.WhatIf.On() || v.OnMarker != nil {
		return nil
	}
	label := v.stage.Selection(id).Marker
	at, axes, ok := w.place(label)
	if !ok {
		if label != "" {
			v.session.OnNotice(label + " cannot be moved here. Drag a ringed marker.")
		}
		return nil
	}
	v.session.Player.Play(false)
	var before r3.Vec // a second drag of one marker goes on from the first
	if asked := v.session.WhatIf.Asked(); asked.Marker == label {
		before = asked.By
	}
	right, down := v.Viewport.ScreenAxes(at)
	return func(travel fyne.Delta) {
		w.magnify = max(math.Round(geom.Norm(right)/dragGear), 1)
		by := r3.Add(r3.Scale(float64(travel.DX)/w.magnify, right), r3.Scale(float64(travel.DY)/w.magnify, down))
		v.session.WhatIf.Ask(session.Move{Marker: label, By: r3.Add(before, axes.ApplyT(by))})
	}
}

// decorate rings the markers that can be moved, and draws the move.
func (w *whatIf) decorate(scene *viewer.Scene) *viewer.Scene {
	s := w.scene.session
	if !s.WhatIf.On() {
		return scene
	}
	ink := appearance.Series(report.MovedInk).On(appearance.IsDark())
	for _, m := range s.Modelled().Trial.Markers {
		if at, _, ok := w.place(m.Label); ok {
			scene.Spheres = append(scene.Spheres, viewer.Sphere{Centre: at, Radius: handleRadius, Color: ink, Style: viewer.Ring, Through: true})
		}
	}
	move := s.WhatIf.Asked()
	at, axes, ok := w.place(move.Marker)
	if !ok {
		return scene
	}
	by := axes.Apply(move.By)
	tip := r3.Add(at, r3.Scale(w.magnify, by))
	scene.AddArrow(at, tip, arrowRadius, ink)
	scene.Spheres = append(scene.Spheres, viewer.Sphere{Centre: r3.Add(at, by), Radius: movedRadius, Color: ink, Through: true})
	words := viewer.Text{Words: "What if " + move.Marker + " were moved", Value: geom.Norm(by), Unit: "mm", Color: ink}
	scene.Labels = append(scene.Labels, viewer.Label{At: tip, Text: viewer.Text{Words: move.Marker, Value: words.Value, Unit: "mm", Color: ink}})
	scene.Notes = slices.Insert(scene.Notes, 0, words)
	if w.magnify > 1 {
		scene.Notes = slices.Insert(scene.Notes, 1, viewer.Text{Words: fmt.Sprintf("The arrow is %g times as long", w.magnify), Color: ink})
	}
	return scene
}

// addMoved draws the what-if's curves over the plots, and returns a sentence on which move most.
func addMoved(w *session.WhatIf, axis *report.Plots, rows [][]plots.Plot) string {
	const mostNamed = 3
	move, curves := w.Solved()
	if curves == nil {
		return ""
	}
	type change struct {
		title   string
		degrees float64
	}
	var changes []change
	name := fmt.Sprintf("if %s were moved %.1f mm", move.Marker, geom.Norm(move.By))
	for _, plot := range slices.Concat(rows...) {
		if plot.Chart == nil {
			continue
		}
		if by := axis.AddMoved(plot.Chart, plot.Quantity, curves, name); by > 0 {
			changes = append(changes, change{strings.ToLower(plot.Quantity.Title), by})
		}
	}
	if changes == nil {
		return "Moving " + move.Marker + " this way changes none of the curves on show."
	}
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(b.degrees, a.degrees) })
	words := list.Map(changes[:min(len(changes), mostNamed)], func(c change) string { return fmt.Sprintf("%s by %.1f°", c.title, c.degrees) })
	return fmt.Sprintf("Moving %s by %.1f mm changes %s (RMS).", move.Marker, geom.Norm(move.By), prose.List(words))
}
