package viewer

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
)

var (
	red   = color.NRGBA{R: 255, A: 255}
	green = color.NRGBA{G: 255, A: 255}
	blue  = color.NRGBA{B: 255, A: 255}
	black = color.NRGBA{A: 255}
)

// ahead looks at the origin from +X, 360 mm away. In a picture of 200 pixels a
// millimetre of the plane X = 0 is a pixel, Y runs right and Z up.
var ahead = Camera{Radius: 100}

func void() *Scene {
	p := *Dark()
	p.sky, p.horizon, p.ground = black, black, black
	return &Scene{Palette: &p, Floor: Floor{Hidden: true}, NoGizmo: true}
}

func render(s *Scene, c Camera) *image.RGBA {
	return new(Renderer).Render(s, c, 200, 200, 1)
}

// wall fills the picture at a distance x in front of the origin.
func wall(x float64, c color.NRGBA) Triangle {
	return Triangle{A: r3.Vec{X: x, Y: -900, Z: -300}, B: r3.Vec{X: x, Y: 900, Z: -300}, C: r3.Vec{X: x, Z: 900}, Color: c}
}

// ink returns how many pixels are not black, and their bounds.
func ink(img *image.RGBA) (n int, bounds image.Rectangle) {
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			if img.RGBAAt(x, y) != (color.RGBA{A: 255}) {
				n, bounds = n+1, bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return n, bounds
}

func TestPerspectivePlacesAndSizesASphere(t *testing.T) {
	for _, c := range []struct {
		x    float64
		want image.Rectangle
	}{{0, image.Rect(120, 60, 160, 100)}, {-360, image.Rect(110, 80, 130, 100)}} {
		s := void()
		s.Spheres = []Sphere{{Centre: r3.Vec{X: c.x, Y: 40, Z: 20}, Radius: 20, Color: red}}
		if _, got := ink(render(s, ahead)); got != c.want {
			t.Errorf("at X = %v the sphere covers %v, want %v", c.x, got, c.want)
		}
	}
}

func TestLinesCoverTheirExactAreaAtAnySlope(t *testing.T) {
	for angle := 0.0; angle < math.Pi; angle += 0.2 {
		s, tip := void(), r3.Vec{Y: 80 * math.Cos(angle), Z: 80 * math.Sin(angle)}
		s.Lines = []Line{{A: tip, B: r3.Scale(-1, tip), Width: 3, Color: green}}
		area, img := 0.0, render(s, ahead)
		for i := 1; i < len(img.Pix); i += 4 {
			area += float64(img.Pix[i]) / 255
		}
		if math.Abs(area/(160*3)-1) > 0.03 {
			t.Errorf("at %.1f rad the line covers %.0f pixels, want 480", angle, area)
		}
	}
}

func TestDepthDecidesWhatIsSeen(t *testing.T) {
	s := void()
	s.Triangles = []Triangle{wall(0, blue)}
	s.Spheres = []Sphere{{Centre: r3.Vec{X: -50, Z: 60}, Radius: 20, Color: red}}
	s.Capsules = []Capsule{{A: r3.Vec{X: -60, Y: -60}, B: r3.Vec{X: 60, Y: 60}, RadiusA: 5, RadiusB: 5, Color: green}}
	img := render(s, ahead)
	hiddenSphere, behind, inFront := img.RGBAAt(100, 47), img.RGBAAt(70, 100), img.RGBAAt(130, 100)
	if hiddenSphere.R > 0 || behind.G > 0 || inFront.G < 150 {
		t.Errorf("behind the wall %v and %v, in front of it %v", hiddenSphere, behind, inFront)
	}
	s.Spheres[0].Through = true
	if got := render(s, ahead).RGBAAt(100, 47); got.R < 80 || got.B < 80 {
		t.Errorf("a sphere that shows through the wall is %v, want both colours", got)
	}
}

func TestTranslucencyBlendsFromFarToNearInAnyOrder(t *testing.T) {
	s := void()
	s.Triangles = []Triangle{wall(20, Fade(red, 0.5)), wall(-40, green), wall(0, Fade(blue, 0.5)), wall(-20, blue), wall(-30, Fade(green, 0.5))}
	first := render(s, ahead)
	slices.Reverse(s.Triangles)
	if !bytes.Equal(first.Pix, render(s, ahead).Pix) {
		t.Error("the picture depends on the order of the scene")
	}
	if got := first.RGBAAt(100, 100); got.R < 126 || got.R > 129 || got.G != 0 || got.B < 126 || got.B > 129 {
		t.Errorf("got %v, want half red over blue", got)
	}
}

func TestNeighbouringTrianglesLeaveNoSeam(t *testing.T) {
	s := void()
	corner := func(i int) r3.Vec { return geom.Rx(float64(i) * math.Pi / 4).Apply(r3.Vec{Y: 500}) }
	for i := range 8 {
		s.Triangles = append(s.Triangles, Triangle{B: corner(i % 8), C: corner((i + 1) % 8), Color: Fade(red, 0.5)})
	}
	img := render(s, ahead)
	if want := bytes.Repeat(img.Pix[:4], 200*200); img.Pix[0] == 0 || !bytes.Equal(img.Pix, want) {
		t.Error("a fan of triangles is not one even colour")
	}
}

func TestWhatPassesTheEyeIsCutOff(t *testing.T) {
	below := func(x, y float64) r3.Vec { return r3.Vec{X: x, Y: y, Z: -30} }
	for name, add := range map[string]func(*Scene){
		"line": func(s *Scene) { s.Lines = []Line{{A: below(0, 0), B: below(900, 0), Color: red}} },
		"capsule": func(s *Scene) {
			s.Capsules = []Capsule{{A: below(900, 0), B: below(0, 0), RadiusA: 0.1, RadiusB: 0.1, Color: red}}
		},
		"triangle": func(s *Scene) {
			s.Triangles = []Triangle{{A: below(0, -50), B: below(0, 50), C: below(900, 0), Color: red}}
		},
		"mesh": func(s *Scene) {
			shape := smoothShape([]r3.Vec{below(0, 50), below(0, -50), below(900, 0)}, [][3]int32{{0, 1, 2}})
			s.Meshes = []Mesh{{shape: shape, pose: geom.Pose{R: geom.Identity()}, color: red}}
		},
	} {
		s := void()
		add(s)
		if _, b := ink(render(s, ahead)); b.Min.Y < 128 || b.Min.Y > 131 || b.Max.Y != 200 {
			t.Errorf("the %s covers %v, want rows 130 to 200", name, b)
		}
	}
}

// clutter returns a scene with everything in it, at coordinates that number supplies.
func clutter(number func() float64) *Scene {
	point := func() r3.Vec { return r3.Vec{X: number(), Y: number(), Z: number()} }
	s := void()
	for style := range Stroke + 1 {
		s.Spheres = append(s.Spheres, Sphere{Centre: point(), Radius: number() / 9, Color: red, Style: style, ID: 1})
		s.Capsules = append(s.Capsules, Capsule{A: point(), B: point(), RadiusA: number() / 9, RadiusB: number() / 9, Color: green, ID: 2})
		s.Lines = append(s.Lines, Line{A: point(), B: point(), Width: number() / 30, Color: blue, dashed: true})
		s.Triangles = append(s.Triangles, Triangle{A: point(), B: point(), C: point(), Color: red, ID: 3})
		s.shadows = append(s.shadows, shadowRod{a: point(), b: point(), radius: number()})
		s.Labels = append(s.Labels, Label{At: point(), Text: Text{Words: "膝\n\xff", Value: number(), Unit: "mm"}, boxed: style == 0})
	}
	s.AddBone(Bone{Part: model.Thigh, Pose: geom.Pose{R: geom.Identity(), T: point()}, Proximal: point(), ID: 4})
	return s
}

func TestGapsDrawNothing(t *testing.T) {
	s := clutter(math.NaN)
	if n, _ := ink(render(s, ahead)); n != 0 {
		t.Errorf("%d pixels drawn", n)
	}
	if id := s.Pick(ahead, 200, 200, 100, 100); id != 0 {
		t.Errorf("picked %d", id)
	}
}

func TestWildNumbersLeaveNoTraceInTheNextPicture(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	tame := func() float64 { return 150 * rng.NormFloat64() }
	wild := func() float64 {
		if odd := []float64{math.NaN(), math.Inf(1), math.Inf(-1), 1e300, -1e30, 9e6, 0, 360}; rng.IntN(8) == 0 {
			return odd[rng.IntN(len(odd))]
		}
		return tame()
	}
	plain := clutter(tame)
	want := new(Renderer).Render(plain, ahead, 64, 48, 1)
	var r Renderer
	for i := range 400 {
		s := clutter(wild)
		s.Floor, s.NoGizmo, s.Tag = Floor{z: wild()}, false, "Simulated"
		s.Legend = []Key{{Words: "Left", Color: red}}
		c := Camera{Target: r3.Vec{Z: wild()}, Radius: wild(), Yaw: wild(), Pitch: wild()}
		r.Render(s, c, rng.IntN(120)-2, rng.IntN(90)-2, 1)
		if !bytes.Equal(r.Render(plain, ahead, 64, 48, 1).Pix, want.Pix) {
			t.Fatalf("scene %d changed the picture after it", i)
		}
	}
}

func TestTextHasGreekAndCyrillicAndFollowsTheScale(t *testing.T) {
	write := func(words string, scale float64) *image.RGBA {
		s := void()
		s.Notes = []Text{{Words: words}}
		return new(Renderer).Render(s, ahead, 400, 100, scale)
	}
	missing := write("膝", 1)
	for _, letter := range []string{"è", "ł", "λ", "ά", "Ж", "ї"} {
		if img := write(letter, 1); bytes.Equal(img.Pix, missing.Pix) || bytes.Equal(img.Pix, write("", 1).Pix) {
			t.Errorf("%s has no glyph", letter)
		}
	}
	_, small := ink(write("Left thigh", 1))
	_, large := ink(write("Left thigh", 2))
	if ratio := float64(large.Dx()) / float64(small.Dx()); math.Abs(ratio-2) > 0.15 {
		t.Errorf("text at 2× is %.2f times as wide", ratio)
	}
}

func TestWorkersDrawTheSamePicture(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	s := clutter(func() float64 { return 80 * rng.NormFloat64() })
	if shared := (&Renderer{Workers: 3}).Render(s, ahead, 200, 200, 1); !bytes.Equal(shared.Pix, render(s, ahead).Pix) {
		t.Error("three workers draw another picture than one")
	}
}

func TestShadowLiesUnderItsRod(t *testing.T) {
	s := &Scene{Palette: Light(), NoGizmo: true}
	top := Camera{Radius: 100, Pitch: math.Pi / 2}
	bare := render(s, top)
	s.shadows = []shadowRod{{a: r3.Vec{X: -40, Y: 50, Z: 10}, b: r3.Vec{X: 40, Y: 50, Z: 10}, radius: 10}}
	img := render(s, top)
	if under, was := img.RGBAAt(150, 125), bare.RGBAAt(150, 125); int(under.R) > int(was.R)-50 || under.A != 255 {
		t.Errorf("under the rod the floor went from %v to %v", was, under)
	}
	if img.RGBAAt(50, 125) != bare.RGBAAt(50, 125) {
		t.Error("the floor darkened away from the rod")
	}
}

func TestPick(t *testing.T) {
	s := void()
	s.Spheres = []Sphere{
		{Centre: r3.Vec{X: -30}, Radius: 6, ID: 1}, {Centre: r3.Vec{X: -10}, Radius: 6, ID: 2}, {Centre: r3.Vec{X: 30}, Radius: 6},
	}
	s.Capsules = []Capsule{{A: r3.Vec{Y: -80, Z: 80}, B: r3.Vec{Y: -80, Z: -80}, RadiusA: 8, RadiusB: 8, ID: 3}}
	s.Triangles = []Triangle{{A: r3.Vec{Y: -20, Z: -20}, B: r3.Vec{Y: 60, Z: -20}, C: r3.Vec{Y: -20, Z: 60}, ID: 4}}
	s.AddBone(Bone{Part: model.Thigh, Pose: geom.Pose{R: geom.Identity(), T: r3.Vec{Y: 70, Z: -470}}, ID: 5})
	for _, c := range []struct {
		x, y float64
		want ID
	}{{100, 100, 2}, {109, 100, 2}, {125, 110, 4}, {24, 60, 3}, {170, 170, 5}, {170, 30, 0}} {
		if got := s.Pick(ahead, 200, 200, c.x, c.y); got != c.want {
			t.Errorf("at (%v, %v) picked %d, want %d", c.x, c.y, got, c.want)
		}
	}
}
