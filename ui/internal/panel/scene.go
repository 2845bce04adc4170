// Package panel holds the parts of the window that show a trial: the sidebar,
// the 3D view, and the tabs.
package panel

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"solidgait/report"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/viewport"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

// Scene is the 3D view with its toolbar.
type Scene struct {
	*widgets.Group
	Viewport *viewport.Viewport
	// OnMarker, if set, gets the label of each marker that is clicked.
	OnMarker func(label string)

	controller *controller.Controller
	session    *session.Session
	stage      *viewer.Stage
	aimed      bool // the camera has been set for this trial
	close      bool // it follows the selection, not the legs
	layers     viewer.Layers
	proposal   *session.Proposal // the last that the camera was set for
	marked     []string
	whatIf     *whatIf
	palette    ghostPalette

	follow, estimator *widgets.Button
	modes             modeBar
}

// NewScene returns the view, which follows the session.
func NewScene(ctl *controller.Controller) *Scene {
	v := &Scene{controller: ctl, session: ctl.Session, Viewport: viewport.New()}
	v.Viewport.OnPick = v.pick
	v.Viewport.OnDoubleClick = v.Frame
	v.Viewport.OnPalette = func(*viewer.Palette) { v.draw() }
	v.follow = ctl.Button(widgets.Flat, "Follow", "Keep the camera with the subject (W)", v.ToggleFollow)
	v.estimator = ctl.Menu(widgets.Raised, "Estimator", "The estimator of the bones, the angles and the report", func() []*fyne.MenuItem { return EstimatorItems(ctl) })
	bar := widgets.Flow(2,
		v.estimator,
		ctl.Menu(widgets.Flat, "View", "Look from the front (1), the side (2) or the top (3)", v.ViewItems),
		ctl.Menu(widgets.Flat, "Layers", "Choose what the 3D view shows", v.LayerItems),
		v.follow,
		ctl.IconButton(theme.ViewFullScreenIcon(), "Zoom to the selection, or to the legs (F)", v.Frame),
	).Pad(6, 2)
	bar.Items = append(v.buildModes(), append(bar.Items, v.modes.trace)...)
	v.whatIf = newWhatIf(v)
	v.Group = widgets.Column(0, bar, v.whatIf.Group, v.Viewport).Grow(v.Viewport, 1)

	controller.Watch(ctl, func(c controller.Choices) controller.SceneChoices { return c.SceneChoices }, v.applyChoices)
	v.applyChoices()
	ctl.Session.Listen(session.Shown|session.Result|session.Cursor|session.Selected|session.Compared, v.update)
	return v
}

func (v *Scene) applyChoices() {
	c := v.controller.Choices
	v.layers, _ = viewer.ParseLayers(c.Layers) // checked when loaded
	if c.Follow && !v.follow.On && v.stage != nil {
		v.Frame() // the subject may have walked out of the picture
	}
	v.follow.SetOn(c.Follow)
	v.showMode()
	v.draw()
}

func (v *Scene) update(c session.Change) {
	if c.Has(session.Shown) {
		v.aimed, v.close, v.modes.ridden = false, false, ""
	}
	if c.Has(session.Selected) && v.close && v.modes.ridden == "" {
		v.reanchor()
	}
	if c.Has(session.Result) {
		v.stage = nil
		if r := v.session.Result(); r != nil {
			v.stage = viewer.NewStage(r)
			v.estimator.SetLabel(report.EstimatorTitle(r.Review.EstimatorName()))
			if r.Solution != nil {
				v.estimator.Hint = "The estimator of the bones and angles: " + estimatorHint(r.Solution.Estimator)
			}
			v.Arrange()
		}
	}
	if v.stage != nil && !v.aimed {
		v.aimed = true
		v.Viewport.SetCamera(v.stage.Camera(v.session.Player.Frame(), viewer.Oblique))
	}
	v.frameProposal()
	if c.Has(session.Shown | session.Result | session.Selected) {
		v.showMode()
	}
	v.draw()
}

// followed returns a camera moved on to where its subject now is.
func (v *Scene) followed() viewer.Camera {
	camera, centre := v.Viewport.Camera(), v.stage.Centre(v.session.Player.Frame())
	if v.close {
		centre, _ = v.stage.Bounds(v.session.Player.Frame(), v.session.Selection.Picked())
	}
	camera.Follow(centre)
	return camera
}

// reanchor follows another point from now on, without moving the camera.
func (v *Scene) reanchor() {
	if v.stage != nil {
		camera := v.Viewport.Camera()
		camera.Anchor = v.followed().Anchor
		v.Viewport.SetCamera(camera)
	}
}

func (v *Scene) display() viewer.Display {
	d := viewer.Display{
		Layers: v.layers, Palette: v.Viewport.Palette(),
		Mode: v.Mode(), Exaggeration: v.exaggeration(), WholeTrial: v.controller.Choices.WholeTrial,
		NoForces: v.controller.Choices.NoForces, NoButterfly: v.controller.Choices.NoButterfly,
		Selection: v.session.Selection.Picked(), Marked: v.marked, Ghost: v.session.Comparison.Ghost(),
	}
	if v.session.WhatIf.On() && d.Mode == viewer.BonesMode { // its rings must not be taken for the solid's
		d.Layers &^= viewer.SolidMarkers | viewer.SolidTriangles | viewer.Deformation
	}
	d.Palette = v.palette.of(d.Palette, d.Ghost)
	if span, ok := v.session.Selection.Span(); ok && span.Len() > 1 { // the screw axis reaches the far end
		d.ScrewSpan = span.Last - v.session.Player.Frame()
		if d.ScrewSpan <= 0 {
			d.ScrewSpan = span.First - v.session.Player.Frame()
		}
	}
	if v.OnMarker != nil {
		d.Layers, d.Ghost, d.Exaggeration = viewer.RawMarkers|viewer.Labels|viewer.Sticks|viewer.FloorGrid, nil, 1
	} else if p := v.session.Current().Proposal(); p != nil {
		d.Roles = p.Roles
	}
	return d
}

func (v *Scene) draw() {
	if v.stage == nil {
		v.Viewport.SetScene(nil)
		return
	}
	if v.controller.Choices.Follow && v.modes.ridden == "" {
		v.Viewport.SetCamera(v.followed())
	}
	v.Viewport.SetScene(v.whatIf.decorate(v.stage.Scene(v.session.Player.Frame(), v.display())))
}

// Shot returns what the view shows, for a picture of its own.
func (v *Scene) Shot() viewer.Shot {
	camera, display := v.Viewport.Camera(), v.display()
	camera.Anchor = v.stage.Centre(v.session.Player.Frame())
	return viewer.Shot{Camera: &camera, Display: &display, Fixed: !v.controller.Choices.Follow}
}

// Mark rings some markers, as while they are being assigned.
func (v *Scene) Mark(labels []string) {
	v.marked = labels
	v.showMode()
	v.draw()
}

func (v *Scene) pick(id viewer.ID) {
	if v.stage == nil {
		return
	}
	selection := v.stage.Selection(id)
	switch {
	case v.modes.ridden != "" && selection.Marker == "": // a click beside the markers stays in the close-up
		v.session.Selection.Ride(v.modes.ridden)
	case v.OnMarker == nil && selection.Marker == "" && selection.Segment != "":
		v.session.Selection.Ride(selection.Segment)
	default:
		v.session.Selection.Select(selection)
	}
	if v.OnMarker != nil && selection.Marker != "" {
		v.OnMarker(selection.Marker)
	}
}

// Look turns the camera to a standard view.
func (v *Scene) Look(view viewer.View) {
	if v.stage != nil && !v.aimCloseUp(view) {
		camera := v.Viewport.Camera()
		camera.Look(view, v.stage.Forward())
		v.Viewport.SetCamera(camera)
	}
}

// Frame fills the view with the selection, or without one with the legs.
func (v *Scene) Frame() {
	if v.stage == nil || v.aimCloseUp(viewer.Oblique) {
		return
	}
	camera := v.Viewport.Camera()
	camera.Frame(v.stage.Bounds(v.session.Player.Frame(), v.session.Selection.Picked()))
	camera.Anchor, v.close = camera.Target, v.session.Selection.Picked() != viewer.Selection{}
	v.Viewport.SetCamera(camera)
}

// ToggleFollow says whether the camera keeps with the subject.
func (v *Scene) ToggleFollow() {
	v.controller.Choose(func(c *controller.Choices) { c.Follow = !c.Follow })
}

// Views names the standard views, in the order of their number keys.
var Views = []struct {
	Title string
	View  viewer.View
}{
	{"Front", viewer.Front}, {"Right side", viewer.Side}, {"Top", viewer.Top},
	{"Left side", viewer.LeftSide}, {"Back", viewer.Back}, {"Oblique", viewer.Oblique},
}

// ViewItems returns the standard views as a menu.
func (v *Scene) ViewItems() (items []*fyne.MenuItem) {
	for _, view := range Views {
		items = append(items, widgets.Item(view.Title, false, func() { v.Look(view.View) }))
	}
	return items
}

// LayerItems returns the layers as a menu of switches.
func (v *Scene) LayerItems() (items []*fyne.MenuItem) {
	for _, info := range viewer.LayerList() {
		items = append(items, widgets.Item(info.Title, v.layers.Has(info.Layer), func() {
			v.controller.Choose(func(c *controller.Choices) { c.Layers = (v.layers ^ info.Layer).String() })
		}))
	}
	return append(append(items, v.forceItems()...), fyne.NewMenuItemSeparator(), widgets.Item("The usual layers", false, func() {
		v.controller.Choose(func(c *controller.Choices) { c.Layers, c.NoForces, c.NoButterfly = "default", false, false })
	}))
}
