package report

import (
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// These tests measure the reasons that the package's comment gives for its own
// axes, ticks, legend and lines. When one fails, gonum/plot may do that job.

// libraryPlot sets a chart with gonum/plot alone, in the type of our smallest
// charts and with no padding, tick marks or caption under the X axis.
func libraryPlot(tb testing.TB, c *Chart) *plot.Plot {
	p, small := plot.New(), font.Font{Typeface: "Liberation", Variant: "Sans", Size: 9}
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = c.Title, font.From(small, 10.5), 0
	p.Y.Label.Text, p.Legend.TextStyle.Font = c.Y.Unit, small
	for _, a := range []*plot.Axis{&p.X, &p.Y} {
		a.Padding, a.Tick.Length, a.Label.TextStyle.Font, a.Tick.Label.Font = 0, 0, small, small
	}
	p.Add(plotter.NewGrid())
	for _, s := range c.Series {
		points := make(plotter.XYs, s.len())
		for i := range points {
			points[i] = plotter.XY{X: s.x(i), Y: s.Y[i]}
		}
		line, err := plotter.NewLine(points)
		if err != nil {
			tb.Fatal(err)
		}
		line.Color, line.Width, line.Dashes = Style{}.Color(s.Ink), 1.3, s.Dash.pattern(1.3)
		p.Add(line)
	}
	return p
}

func libraryCanvas(size image.Point) draw.Canvas {
	return draw.New(vgimg.NewWith(vgimg.UseWH(vg.Length(size.X), vg.Length(size.Y)), vgimg.UseDPI(72)))
}

var smallCell = image.Pt(150, 105)

func TestLibraryAxesLeaveLittleMoreRoom(t *testing.T) {
	c := sine(300)
	ours, library := c.Render(smallCell.X, smallCell.Y, 1, Style{}).Plot.Size(), libraryPlot(t, c).DataCanvas(libraryCanvas(smallCell)).Size()
	t.Logf("the curves get %v here and %.0f from the library", ours, library)
	if float64(ours.X*ours.Y) < 0.85*float64(library.X*library.Y) {
		t.Error("our axes take much more room than the library's")
	}
}

func TestLibraryTicksOftenMissZero(t *testing.T) {
	const ranges = 1000
	rng, missed := rand.New(rand.NewPCG(1, 2)), 0
	var most int
	for range ranges {
		r := interval{-2 - 38*rng.Float64(), 2 + 68*rng.Float64()} // a joint angle, degrees
		labelled, zero := 0, false
		for _, tick := range (plot.DefaultTicks{}).Ticks(r.low, r.high) {
			labelled += int(indicator(!tick.IsMinor()))
			zero = zero || !tick.IsMinor() && tick.Value == 0
		}
		most, missed = max(most, labelled), missed+int(indicator(!zero))
		if own := ticks(r, 4); math.Mod(own[0].Value, own[1].Value-own[0].Value) != 0 {
			t.Fatalf("our ticks %v miss zero", own)
		}
	}
	t.Logf("the library labels at most %d ticks, and leaves zero out in %d of %d ranges", most, missed, ranges)
	if missed == 0 {
		t.Error("the library labels zero in every range")
	}
}

func TestLibraryLegendIsOneColumn(t *testing.T) {
	c, library := &Chart{}, libraryPlot(t, &Chart{}).Legend
	library.TextStyle.Font.Size = 12
	for i := range 15 {
		c.Series = append(c.Series, Series{Name: fmt.Sprint("method ", i)})
		library.Add(c.Series[i].Name)
	}
	ours, theirs := RenderLegend([]*Chart{c}, savedWidth, 1, Style{}).Rect.Dy(), library.Rectangle(libraryCanvas(smallCell)).Size().Y
	t.Logf("15 entries take %d pixels of height here and %.0f from the library", ours, theirs)
	if ours < 24 || int(theirs) < 2*ours {
		t.Errorf("the legends are %d and %.0f pixels high", ours, theirs)
	}
}

func TestLibraryPlottersRefuseGaps(t *testing.T) {
	gap := plotter.XYs{{Y: math.NaN()}}
	_, line := plotter.NewLine(gap)
	_, points := plotter.NewScatter(gap)
	_, band := plotter.NewPolygon(gap)
	_, bars := plotter.NewBarChart(plotter.Values{math.NaN()}, 1)
	if line == nil || points == nil || band == nil || bars == nil {
		t.Error("a plotter takes a gap:", line, points, band, bars)
	}
}

// BenchmarkGrid draws twelve small charts, here and with the library alone.
// With two frames the time is that of the axes.
func BenchmarkGrid(b *testing.B) {
	for _, frames := range []int{2, 400, 6000} {
		c := sine(frames)
		b.Run(fmt.Sprintf("%dframes/ours", frames), func(b *testing.B) {
			for b.Loop() {
				for range 12 {
					c.Render(smallCell.X, smallCell.Y, 1, Style{})
				}
			}
		})
		b.Run(fmt.Sprintf("%dframes/library", frames), func(b *testing.B) {
			for b.Loop() {
				for range 12 {
					libraryPlot(b, c).Draw(libraryCanvas(smallCell))
				}
			}
		})
	}
}
