package report

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"solidgait/core/analysis"
)

// sine returns a chart of two sines of 1 Hz, sampled at 100 Hz.
func sine(frames int) *Chart {
	x, left, right := make([]float64, frames), make([]float64, frames), make([]float64, frames)
	for i := range x {
		x[i] = float64(i) / 100
		left[i], right[i] = 15+22*math.Cos(2*math.Pi*x[i]), 13-20*math.Cos(2*math.Pi*x[i])
	}
	return &Chart{
		Title: "Hip flexion", X: Axis{Label: "Time", Unit: "s"}, Y: Axis{Unit: "deg", Positive: "Flex", Negative: "Ext"},
		Series: []Series{{Name: "Left", X: x, Y: left, Ink: InkLeft}, {Name: "Right", X: x, Y: right, Ink: InkRight, Dash: Dashed}},
	}
}

func reddish(c color.RGBA) bool { return int(c.R) > int(c.B)+40 }

// redAround reports whether the left ink shows within a pixel of a data point.
func redAround(p *Picture, x, y float64) bool {
	for i := range 9 {
		if reddish(p.Image.RGBAAt(int(p.PixelX(x))+i%3-1, int(p.pixelY(y))+i/3-1)) {
			return true
		}
	}
	return false
}

func TestMappingFindsTheCurveAndItsGap(t *testing.T) {
	c := sine(200)
	c.Series = c.Series[:1]
	for i := 110; i < 140; i++ {
		c.Series[0].Y[i] = math.NaN()
	}
	for _, scale := range []float64{1, 1.3, 2} {
		p := c.Render(int(300*scale), int(200*scale), scale, Style{})
		for _, x := range []float64{0.1, 0.5, 0.83, 1.7} {
			if !redAround(p, x, 15+22*math.Cos(2*math.Pi*x)) {
				t.Errorf("scale %v: no curve at %v s", scale, x)
			}
			if got := p.DataX(p.PixelX(x)) + p.DataY(p.pixelY(7)); math.Abs(got-x-7) > 1e-9 {
				t.Errorf("scale %v: mapping does not invert at %v", scale, x)
			}
		}
		for y := -7.0; y < 37; y++ {
			if redAround(p, 1.25, y) {
				t.Fatalf("scale %v: the gap is bridged at %v", scale, y)
			}
		}
	}
}

func TestOneFrameSpikeSurvivesDecimation(t *testing.T) {
	c := sine(60000)
	c.Series[0].Y[31234] = 90
	p := c.Render(150, 105, 1, Style{})
	if !redAround(p, 312.34, 85) || redAround(p, 200, 85) {
		t.Error("the spike should show at 312 s and nowhere else")
	}
}

func TestSmallChartIsMostlyPlot(t *testing.T) {
	if plot := sine(300).Render(150, 105, 1, Style{}).Plot; plot.Dx() < 110 || plot.Dy() < 72 {
		t.Errorf("plot area is %v of 150×105", plot.Size())
	}
}

func TestOddChartsDoNotPanic(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	odd := []float64{0, 1, -1, 1e-300, 1e300, -1e300, 1e15, 1e15 + 1, math.NaN(), math.Inf(1), math.Inf(-1), 37.5}
	one := func() float64 { return odd[rng.IntN(len(odd))] }
	some := func() (v []float64) {
		for range rng.IntN(5) {
			v = append(v, one())
		}
		return v
	}
	for i := range 600 {
		c := Chart{
			Title: "\x00\xff長", Legend: true, X: Axis{Min: one(), Max: one()}, Y: Axis{Min: one(), Max: one()},
			Series: []Series{{Name: "a", Kind: Kind(i % 4), X: some(), Y: some(), Dash: Dash(i % 3)}},
			Bands:  []Band{{X: some(), Low: some(), High: some()}},
			Shades: []Shade{{one(), one(), Fault}}, Marks: []Mark{{X: one()}},
		}
		width, height := rng.IntN(160), rng.IntN(120)
		if got := c.Render(width, height, 1, Style{}).Image.Rect.Size(); got != image.Pt(max(width, 1), max(height, 1)) {
			t.Fatalf("asked for %d×%d, got %v", width, height, got)
		}
		c.At(one())
	}
}

func TestRendersAlikeFromSeveralGoroutines(t *testing.T) {
	c := sine(300)
	want := c.Render(200, 140, 1, Style{Dark: true}).Image.Pix
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			if !bytes.Equal(c.Render(200, 140, 1, Style{Dark: true}).Image.Pix, want) {
				t.Error("pictures differ")
			}
		})
	}
	group.Wait()
}

func TestAtReadsTheNearestSample(t *testing.T) {
	c := sine(200)
	if got := c.At(0.498); len(got) != 2 || got[0] != (Reading{"Left", InkLeft, 0.5, -7}) {
		t.Errorf("got %v", got)
	}
	if got := c.At(5); got != nil {
		t.Errorf("beyond the curves got %v", got)
	}
}

func TestPaletteHasAnInkForEachEstimator(t *testing.T) {
	for _, style := range []Style{{}, {Dark: true}} {
		colours := map[color.NRGBA]bool{}
		for _, name := range analysis.EstimatorNames() {
			colours[style.Color(EstimatorInk(name))] = true
		}
		if len(colours) != len(analysis.EstimatorNames()) {
			t.Errorf("%d colours", len(colours))
		}
	}
}

func saved(t *testing.T, c *Chart, name string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := c.Save(path, Style{}); err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestSVGKeepsTextAsText(t *testing.T) {
	c := sine(50)
	c.Title, c.Series[0].Name = "</text><b>Ω & \"Ж\"\x01", "a<b"
	decoder, words := xml.NewDecoder(strings.NewReader(saved(t, c, "c.svg"))), ""
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			words += string(text)
		}
	}
	if !strings.Contains(words, `</text><b>Ω & "Ж"`) || !strings.Contains(words, "a<b") {
		t.Errorf("text of the SVG: %q", strings.Fields(words))
	}
}

func TestSaveCSV(t *testing.T) {
	c := &Chart{
		X: Axis{Label: "Time", Unit: "s"}, Y: Axis{Unit: "deg"},
		Series: []Series{{Name: "=1+1", X: []float64{0, 1}, Y: []float64{-2, math.NaN()}}, {Name: "a,b", Y: []float64{3, 4}}},
		Bands:  []Band{{Name: "Normal", X: []float64{5}, Low: []float64{1}, High: []float64{2}}},
	}
	want := `Time (s),'=1+1 (deg),"a,b (deg)",Time (s),Normal low (deg),Normal high (deg)
0.000000,-2.000000,3.000000,5.000000,1.000000,2.000000
1.000000,,4.000000,,,
`
	if got := saved(t, c, "c.CSV"); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestSavePNGAndUnknownKind(t *testing.T) {
	if config, err := png.DecodeConfig(strings.NewReader(saved(t, sine(50), "c.png"))); err != nil || config.Width != 1440 {
		t.Errorf("got %v, %v", config, err)
	}
	if err := sine(50).Save(filepath.Join(t.TempDir(), "c.bmp"), Style{}); err == nil || !strings.Contains(err.Error(), ".svg") {
		t.Errorf("got %v", err)
	}
}

func BenchmarkChart(b *testing.B) {
	for _, frames := range []int{400, 6000, 60000} {
		for _, size := range []image.Point{{150, 105}, {900, 560}} {
			b.Run(fmt.Sprintf("%dframes/%dx%d", frames, size.X, size.Y), func(b *testing.B) {
				c := sine(frames)
				for b.Loop() {
					c.Render(size.X, size.Y, 1, Style{})
				}
			})
		}
	}
}

func (p *Picture) pixelY(y float64) float64 {
	return float64(p.Plot.Max.Y) - (y-p.y.low)/p.y.span()*float64(p.Plot.Dy())
}
