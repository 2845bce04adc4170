package viewport

import (
	"image"
	"math"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/viewer"
)

var marker = r3.Vec{X: 100, Y: 150, Z: 600}

func open(t *testing.T) (*Viewport, fyne.Window) {
	test.NewTempApp(t)
	v := New()
	v.SetScene(&viewer.Scene{Spheres: []viewer.Sphere{{Centre: marker, Radius: 20, Color: viewer.Dark().Left, ID: 7}}})
	w := test.NewTempWindow(t, v)
	w.SetPadded(false)
	w.Resize(fyne.NewSize(400, 300))
	return v, w
}

func locate(v *Viewport, p r3.Vec) fyne.Position {
	at, _ := v.Locate(p)
	return at
}

func near(a, b fyne.Position) bool { return math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)) < 0.01 }

func TestAClickPicksWhatIsDrawnThere(t *testing.T) {
	v, w := open(t)
	at := locate(v, marker)
	if r, g, _, _ := w.Canvas().Capture().At(int(at.X), int(at.Y)).RGBA(); r < 2*g {
		t.Error("the marker is not drawn where it is located")
	}
	var picked viewer.ID
	doubles := 0
	v.OnPick, v.OnDoubleClick = func(id viewer.ID) { picked = id }, func() { doubles++ }
	if test.TapAt(v, at); picked != 7 {
		t.Errorf("picked %d, want 7", picked)
	}
	if test.TapAt(v, fyne.NewPos(5, 5)); picked != 0 || doubles != 0 {
		t.Errorf("a click on nothing picked %d and made %d double clicks", picked, doubles)
	}
	if test.TapAt(v, fyne.NewPos(5, 5)); doubles != 1 {
		t.Errorf("%d double clicks, want 1", doubles)
	}
}

func TestDragsOrbitAndPan(t *testing.T) {
	v, _ := open(t)
	before := v.Camera()
	v.MouseDown(&desktop.MouseEvent{Button: desktop.MouseButtonPrimary})
	v.Dragged(&fyne.DragEvent{Dragged: fyne.NewDelta(30, 10)})
	v.DragEnd()
	if c := v.Camera(); c.Yaw >= before.Yaw || c.Pitch <= before.Pitch || c.Target != before.Target {
		t.Errorf("a drag made %+v of %+v", c, before)
	}

	v.MouseDown(&desktop.MouseEvent{Button: desktop.MouseButtonPrimary, Modifier: fyne.KeyModifierShift})
	v.Dragged(&fyne.DragEvent{Dragged: fyne.NewDelta(30, 10)})
	v.DragEnd()
	right := &desktop.MouseEvent{Button: desktop.MouseButtonSecondary}
	v.MouseDown(right)
	right.Position = fyne.NewPos(5, 7)
	v.MouseMoved(right)
	v.MouseUp(right)
	v.MouseMoved(&desktop.MouseEvent{})
	if got, want := locate(v, before.Target), fyne.NewPos(235, 167); !near(got, want) {
		t.Errorf("after two pans the old centre is at %v, want %v", got, want)
	}
}

func TestTheWheelZoomsOnThePointer(t *testing.T) {
	v, _ := open(t)
	under, at := v.Camera(), fyne.NewPos(260, 120)
	under.Pan(-60.0/300, 30.0/300)
	v.Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: at}, Scrolled: fyne.NewDelta(0, 25)})
	if got := locate(v, under.Target); !near(got, at) || v.Camera().Radius >= under.Radius {
		t.Errorf("the point under %v moved to %v, and the radius from %v to %v", at, got, under.Radius, v.Camera().Radius)
	}
}

func TestKeysMoveTheCameraOrReachTheWindow(t *testing.T) {
	v, w := open(t)
	passed := ""
	w.Canvas().SetOnTypedKey(func(e *fyne.KeyEvent) { passed += string(e.Name) })
	w.Canvas().SetOnTypedRune(func(r rune) { passed += string(r) })
	before := v.Camera()
	v.TypedKey(&fyne.KeyEvent{Name: fyne.KeyLeft})
	v.TypedKey(&fyne.KeyEvent{Name: fyne.KeyHome})
	test.Type(v, "+n")
	if c := v.Camera(); c.Yaw <= before.Yaw || c.Radius >= before.Radius || passed != "Homen" {
		t.Errorf("camera %+v from %+v; the window got %q", c, before, passed)
	}
	if v.MouseDown(&desktop.MouseEvent{}); w.Canvas().Focused() != nil {
		t.Error("a click left the keys with the viewport")
	}
}

func TestItDrawsOnlyAfterAChangeAndWithoutPadding(t *testing.T) {
	v, _ := open(t)
	img, ok := v.draw(800, 600).(*image.RGBA)
	if !ok || len(img.Pix) != 4*800*600 {
		t.Fatal("Fyne would have to convert the picture")
	}
	img.Pix[3] = 1
	if v.SetCamera(v.Camera()); v.draw(800, 600).(*image.RGBA).Pix[3] != 1 {
		t.Error("drawn again with nothing changed")
	}
	if v.SetScene(v.Scene()); v.draw(800, 600).(*image.RGBA).Pix[3] != 255 {
		t.Error("not drawn again for a new scene")
	}
}

func TestThePaletteFollowsTheTheme(t *testing.T) {
	v, _ := open(t)
	var got *viewer.Palette
	v.OnPalette = func(p *viewer.Palette) { got = p }
	test.ApplyTheme(t, theme.LightTheme()) //nolint:staticcheck // the one theme that is light on every system
	if v.Refresh(); got != viewer.Light() {
		t.Error("the light theme did not bring the light palette")
	}
}
