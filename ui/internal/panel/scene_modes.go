package panel

import (
	"cmp"

	"fyne.io/fyne/v2"

	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

// Modes words the ways of picturing a frame, by viewer.Mode.
var Modes = [...]struct{ Title, Key, hint string }{
	{"Bones", "B", "The skeleton with its markers"},
	{"Markers", "M", "How each segment's markers move against a rigid shape"},
	{"Side by side", "S", "The markers as recorded, beside the same markers held rigid"},
	{"Close-up", "Z", "Follow the selected segment closely and see each marker's path"},
}

// modeBar is the controls of the modes, and what the close-up must remember.
type modeBar struct {
	buttons      [len(Modes)]*widgets.Button
	slider       *widgets.Slider
	trace        *widgets.Button
	onBones      float64       // the exaggeration of the Bones view, which starts true each time
	ridden       string        // the segment that the camera is set for, or empty
	cameraBefore viewer.Camera // the close-up
}

func (v *Scene) buildModes() (items []fyne.CanvasObject) {
	ctl, m := v.controller, &v.modes
	for mode, words := range Modes {
		m.buttons[mode] = ctl.Button(widgets.Flat, words.Title, words.hint+" ("+words.Key+")", func() { v.SetMode(viewer.Mode(mode)) })
		items = append(items, m.buttons[mode])
	}
	m.slider = ctl.Slider("×%g", "Exaggerate: move each raw marker away from its solid place", 1, 30, 54, func(factor float64) {
		if v.Mode() == viewer.BonesMode {
			m.onBones = factor
			v.draw()
		} else {
			ctl.Choose(func(c *controller.Choices) { c.Exaggeration = factor })
		}
	})
	m.trace = ctl.Button(widgets.Flat, "Whole trial", "Trace the whole trial, not the cycle at the cursor", func() {
		ctl.Choose(func(c *controller.Choices) { c.WholeTrial = !c.WholeTrial })
	})
	return append(items, m.slider.Captioned())
}

// Mode returns the way in which the frame is pictured.
func (v *Scene) Mode() viewer.Mode {
	r := v.session.Modelled()
	switch selection := v.session.Selection; {
	case v.OnMarker != nil || r == nil:
		return viewer.BonesMode
	case selection.Riding() && r.Deformations[selection.Segment()].Solid != nil:
		return viewer.CloseUp
	}
	return v.controller.Choices.SceneMode
}

// SetMode chooses a view. Choosing the close-up again leaves it, and without a
// selected segment it opens on the one whose skin moves most.
func (v *Scene) SetMode(mode viewer.Mode) {
	switch selection := v.session.Selection; {
	case v.stage == nil:
	case v.session.Modelled() == nil && mode != viewer.BonesMode:
		v.session.OnNotice("This view needs segments, and the trial has none yet.")
	case mode != viewer.CloseUp:
		selection.SetRiding(false)
		v.controller.Choose(func(c *controller.Choices) { c.SceneMode = mode })
	case selection.Segment() < 0:
		selection.Ride(v.stage.Restless().Segment)
	default:
		selection.SetRiding(!selection.Riding())
	}
}

func (v *Scene) exaggeration() float64 {
	if v.stage == nil || v.Mode() == viewer.BonesMode {
		return max(v.modes.onBones, 1)
	}
	return max(cmp.Or(v.controller.Choices.Exaggeration, v.stage.SkinExaggeration()), 1)
}

// showMode brings the controls up to date, and takes the camera into or out of the close-up.
func (v *Scene) showMode() {
	m, mode := &v.modes, v.Mode()
	for i, b := range m.buttons {
		b.SetOn(viewer.Mode(i) == mode)
	}
	m.slider.Set(v.exaggeration())
	m.trace.SetOn(v.controller.Choices.WholeTrial)
	riding := mode == viewer.CloseUp && v.stage != nil
	if riding != m.trace.Visible() {
		widgets.SetShown(m.trace, riding)
		widgets.SetShown(v.follow, !riding)
		v.Arrange()
	}
	switch segment := v.session.Selection.Picked().Segment; {
	case riding && m.ridden != segment:
		if m.ridden == "" {
			m.cameraBefore = v.Viewport.Camera()
		}
		m.ridden = segment
		v.aimCloseUp(viewer.Oblique)
	case !riding && m.ridden != "":
		m.ridden = ""
		v.Viewport.SetCamera(m.cameraBefore)
	}
}

// aimCloseUp frames the close-up from a standard view, and reports whether it is open.
func (v *Scene) aimCloseUp(view viewer.View) bool {
	camera, riding := v.stage.CloseUpCamera(v.display(), view)
	if riding {
		v.Viewport.SetCamera(camera)
	}
	return riding
}
