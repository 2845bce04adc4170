package learn

import (
	"context"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/learn"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

// fixture is a Learn window whose results arrive on the test's goroutine.
type fixture struct {
	*window
	launcher *Launcher
	posted   chan func()
	open     []Trial
}

func openLearn(t *testing.T, lesson int) *fixture {
	c := &fixture{posted: make(chan func(), 1)}
	app := test.NewTempApp(t)
	app.Settings().SetTheme(appearance.Theme{Mode: appearance.Dark})
	s := session.New(func(f func()) { c.posted <- f }, t.TempDir())
	c.launcher = New(app, controller.New(nil, s, app.Preferences()), func() []Trial { return c.open })
	c.launcher.post = func(f func()) { c.posted <- f }
	c.launcher.Open(lesson)
	c.window = c.launcher.window
	c.settle()
	return c
}

func (c *fixture) settle() {
	for c.worker.cancel != nil {
		(<-c.posted)()
	}
}

// press sends a key as the desktop driver does: to the focused widget, if any.
func (c *fixture) press(keys ...fyne.KeyName) {
	for _, key := range keys {
		if focused := c.Canvas().Focused(); focused != nil {
			focused.TypedKey(&fyne.KeyEvent{Name: key})
		} else {
			c.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: key})
		}
	}
	c.settle()
}

func (c *fixture) control(label string) fyne.Disableable {
	return c.panel.widgets[slices.IndexFunc(c.panel.controls, func(c *learn.Control) bool { return c.Label == label })]
}

func (c *fixture) words() string {
	var all []string
	eachText(c.results, fyne.Position{}, func(text *canvas.Text, _ fyne.Position) { all = append(all, text.Text) })
	return strings.Join(all, " ")
}

// eachText visits the words drawn in an object, with where they end.
func eachText(o fyne.CanvasObject, at fyne.Position, visit func(text *canvas.Text, end fyne.Position)) {
	var children []fyne.CanvasObject
	switch o := o.(type) {
	case *canvas.Text:
		visit(o, at.Add(o.MinSize()))
	case *fyne.Container:
		children = o.Objects
	case fyne.Widget:
		children = test.WidgetRenderer(o).Objects()
	}
	for _, child := range children {
		eachText(child, at.Add(child.Position()), visit)
	}
}

func TestEveryStepFitsTheWindow(t *testing.T) {
	c := openLearn(t, 0)
	for _, size := range []fyne.Size{{Width: designWidth, Height: designHeight}, {Width: 1920, Height: 1030}} {
		c.Resize(size)
		c.openLesson(0)
		c.openStep(0)
		c.settle()
		for steps := 1; ; steps++ {
			title, room := c.step().Title, c.results.Size()
			if c.Canvas().Size() != size || c.text.size < c.text.largest-1 || c.player.view.Size().Height < 300 {
				t.Errorf("%s at %v: the text shrinks to %v, the 3D view to %v", title, size, c.text.size, c.player.view.Size())
			}
			eachText(c.results, fyne.Position{}, func(text *canvas.Text, end fyne.Position) {
				if end.X > room.Width+1 || end.Y > room.Height+2 || text.TextSize < 10 {
					t.Errorf("%s at %v: %q in %v points is clipped or tiny", title, size, text.Text, text.TextSize)
				}
			})
			var drawn []string
			eachText(c.text, fyne.Position{}, func(text *canvas.Text, end fyne.Position) {
				drawn = append(drawn, strings.Fields(text.Text)...)
				if end.X > c.text.Size().Width || end.Y > c.text.Size().Height {
					t.Errorf("%s at %v: %q is clipped", title, size, text.Text)
				}
			})
			written := strings.Fields(c.text.source + " " + title + " " + strings.ReplaceAll(c.step().Text, "*", ""))
			if !slices.Equal(drawn, written) {
				t.Errorf("%s at %v reads %q", title, size, drawn)
			}
			if c.next.Disabled() {
				if steps != 41 {
					t.Errorf("Next leads through %d steps, want all 41", steps)
				}
				break
			}
			test.Tap(c.next)
			c.settle()
		}
	}
}

func TestALessonCanBeGivenByKeyboard(t *testing.T) {
	c := openLearn(t, 0)
	c.press(fyne.Key5, fyne.KeyPageDown, fyne.KeyPageDown, fyne.KeyPageDown)
	if !strings.Contains(c.words(), "= 67.0°, but solidgait reports 113.0°") {
		t.Fatalf("%s shows %s", c.step().Title, c.words())
	}
	c.Canvas().Focus(c.control("Knee flexion").(*widgets.Slider))
	c.press(fyne.KeyRight, fyne.KeyRight)
	if !strings.Contains(c.words(), "= 65.0°, but solidgait reports 115.0°") {
		t.Errorf("two steps up show %s", c.words())
	}
	c.press(fyne.KeyPageUp) // with the slider still focused
	if c.step().Title != "The ankle" || c.Canvas().Focused() != nil {
		t.Errorf("Page Up led to %s with the focus on %v", c.step().Title, c.Canvas().Focused())
	}
	c.press(fyne.KeyPageDown)
	kept := strings.Contains(c.words(), "115.0°")
	c.Canvas().Focus(c.control("Knee flexion").(*widgets.Slider))
	if c.press(fyne.KeyR); !kept || !strings.Contains(c.words(), "113.0°") || c.Canvas().Focused() != nil {
		t.Errorf("the value was not kept (%v), or not reset: %s", kept, c.words())
	}
}

func TestALateResultNeverReplacesANewerOne(t *testing.T) {
	var got []int
	posted, release := make(chan func(), 1), make(chan struct{})
	w := worker{post: func(f func()) { posted <- f }, deliver: func(p *learn.Page, _ error) { got = append(got, p.Timeline.Start) }}
	ask := func(n int) {
		w.request(func(context.Context) (*learn.Page, error) {
			<-release
			return &learn.Page{Timeline: learn.Timeline{Start: n}}, nil
		})
	}
	finish := func() {
		for w.cancel != nil {
			release <- struct{}{}
			(<-posted)()
		}
	}
	for n := 1; n <= 4; n++ {
		ask(n)
	}
	finish()
	ask(5)
	ask(6)
	w.abandon()
	ask(7)
	finish()
	if want := []int{1, 4, 7}; !slices.Equal(got, want) {
		t.Errorf("delivered %v, want %v", got, want)
	}
}

func TestChartsAndTheViewShareOneCursor(t *testing.T) {
	c := openLearn(t, 2)
	drawn, first := c.results.image, c.results.pictures[0]
	at := fyne.NewPos(float32(first.PixelX(30)), c.results.figureBox.Y+float32(first.Plot.Min.Y+5))
	test.TapAt(c.results, at)
	c.press(fyne.KeyRight, fyne.KeyLeft)
	objects := test.WidgetRenderer(c.results).Objects()
	x := objects[len(objects)-len(c.results.pictures)].Position().X
	if c.player.frame != 30 || c.player.place.Text != "30% of cycle" || x < at.X-2 || x > at.X+2 {
		t.Errorf("a click at 30%% led to frame %d, %q, with the cursor at %g for %g", c.player.frame, c.player.place.Text, x, at.X)
	}
	if c.results.image != drawn {
		t.Error("moving the cursor redrew the charts")
	}
}

func TestNothingRunsOnceAStepIsLeft(t *testing.T) {
	c := openLearn(t, 0)
	if c.press(fyne.KeySpace); c.player.playing == nil {
		t.Fatal("Space does not play")
	}
	if c.press(fyne.KeyPageDown); c.player.playing != nil {
		t.Error("the next step is playing")
	}
	c.press(fyne.KeySpace)
	page := c.player.page
	c.control("Candidate").(*widgets.Slider).Slide(3)
	c.launcher.Close()
	if c.settle(); c.player.playing != nil || c.player.page != page || c.launcher.window != nil {
		t.Error("the closed window plays on or takes a result")
	}
}

func TestASliderLeavesTheCameraAndTheFrameAlone(t *testing.T) {
	c := openLearn(t, 0)
	camera := c.player.view.Camera()
	camera.Orbit(1, 0)
	c.player.view.SetCamera(camera)
	c.player.seek(9)
	c.control("Skin movement").(*widgets.Slider).Slide(25)
	if c.settle(); c.player.view.Camera() != camera || c.player.frame != 9 {
		t.Errorf("the camera is %+v in frame %d", c.player.view.Camera(), c.player.frame)
	}
}

func TestDupreyRunsOnAnOpenTrial(t *testing.T) {
	c, sim := openLearn(t, 3), study.Demo()
	m, err := model.Build(sim.Trial, model.Options{})
	if err != nil {
		t.Fatal(err)
	}
	walk := Trial{Name: "walk07.c3d", Rig: m.Rig, Walk: gait.NewWalk(m.Rig, 0, sim.Trial.Events)}
	c.open = []Trial{walk, {Name: "standing.c3d", Rig: m.Rig, Walk: gait.NewWalk(m.Rig, 0, nil)}}
	c.Canvas().Focus(c.control("Subject").(*selector))
	c.press(fyne.KeyRight)
	if !strings.Contains(c.words(), "models: walk07.c3d") || c.player.scene.Tag != "" || !c.control("Soft tissue").Disabled() {
		t.Errorf("the trial shows as %q: %s", c.player.scene.Tag, c.words())
	}
	if c.press(fyne.KeyRight); !strings.Contains(c.words(), "standing.c3d: no whole gait cycle") {
		t.Errorf("a trial without cycles shows %s", c.words())
	}
	c.open = []Trial{walk}
	if c.press(fyne.KeyPageDown); !strings.Contains(c.words(), "Simulated subject 5") || c.player.scene.Tag != "Simulated" {
		t.Errorf("once that trial is closed the lesson shows %s", c.words())
	}
}

func TestTheWindowFollowsTheTheme(t *testing.T) {
	c := openLearn(t, 0)
	if !c.results.arranged.dark || c.player.scene.Palette != viewer.Dark() {
		t.Error("the charts or the 3D view are light in a dark theme")
	}
	test.ApplyTheme(t, appearance.Theme{Mode: appearance.Light})
	if c.results.arranged.dark || c.player.scene.Palette != viewer.Light() {
		t.Error("the charts or the 3D view stay dark in a light theme")
	}
}

func TestControlsGrowWithTheWindow(t *testing.T) {
	c := openLearn(t, 0)
	small := c.next.Size().Height
	c.Resize(fyne.NewSize(2*designWidth+20, 2*designHeight+20))
	c.press(fyne.KeyPageDown)
	slider := c.control("Candidate").(*widgets.Slider)
	if c.next.Size().Height != 2*small || slider.Size().Height != 2*small {
		t.Errorf("at twice the size a button is %v high and a slider %v, want %v", c.next.Size().Height, slider.Size().Height, 2*small)
	}
	test.TapAt(slider, fyne.NewPos(slider.Size().Width-16, small))
	last := slider.Value
	test.TapAt(slider, fyne.NewPos(32, small))
	if c.settle(); last != 10 || slider.Value != 1 {
		t.Errorf("clicks on the track's ends give %v and %v, want 1 and 10", slider.Value, last)
	}
}
