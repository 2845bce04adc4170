// Package figures holds the tables and charts in which the papers are set out,
// for the study command and the lessons alike, in degrees and millimetres.
package figures

import (
	"image"
	"image/draw"
	"image/png"
	"io"
	"strings"

	"gonum.org/v1/gonum/floats"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/internal/list"
	"solidgait/report"
)

// Figure is a grid of charts that share one legend.
type Figure struct {
	Name     string // for its file: "fig2"
	Title    string
	Columns  int
	Charts   []*report.Chart
	Recorded bool // it shows a real trial, not a simulation
}

// Stacked returns a figure of charts one above another.
func Stacked(title string, charts ...*report.Chart) *Figure {
	return &Figure{Title: title, Columns: 1, Charts: charts}
}

// Cell returns a chart's place in a picture of the whole figure.
func (f *Figure) Cell(chart int, size image.Point) image.Rectangle {
	rows := (len(f.Charts) + f.Columns - 1) / f.Columns
	column, row := chart%f.Columns, chart/f.Columns
	return image.Rect(size.X*column/f.Columns, size.Y*row/rows, size.X*(column+1)/f.Columns, size.Y*(row+1)/rows)
}

// Render draws the figure into an image of the given size in pixels. Each
// chart's picture is in the coordinates of its Cell.
func (f *Figure) Render(size image.Point, scale float64, style report.Style) (*image.RGBA, []*report.Picture) {
	whole := image.NewRGBA(image.Rectangle{Max: size})
	var pictures []*report.Picture
	for i, chart := range f.Charts {
		cell := f.Cell(i, size)
		picture := chart.Render(cell.Dx(), cell.Dy(), scale, style)
		draw.Draw(whole, cell, picture.Image, image.Point{}, draw.Src)
		pictures = append(pictures, picture)
	}
	return whole, pictures
}

// Labelled returns copies of the charts that can stand alone: each has a legend, and says if it is simulated.
func (f *Figure) Labelled() []*report.Chart {
	return list.Map(f.Charts, func(chart *report.Chart) *report.Chart {
		c := *chart
		c.Legend = true
		if !f.Recorded {
			c.Note = strings.TrimSuffix("simulated · "+c.Note, " · ")
		}
		return &c
	})
}

// WritePNG writes the figure for print, with a legend under each chart.
func (f *Figure) WritePNG(w io.Writer) error {
	const width, height, scale = 520, 380, 2
	keyed := Figure{Columns: f.Columns, Charts: f.Labelled()}
	rows := (len(f.Charts) + f.Columns - 1) / f.Columns
	picture, _ := keyed.Render(image.Pt(scale*width*f.Columns, scale*height*rows), scale, report.Style{})
	return png.Encode(w, picture)
}

// Degrees converts a curve from radians.
func Degrees(radians []float64) []float64 { return Scaled(radians, 1/geom.Degree) }

// Scaled returns a curve multiplied by a factor.
func Scaled(values []float64, factor float64) []float64 {
	return floats.ScaleTo(make([]float64, len(values)), factor, values)
}

// CycleChart returns an empty chart over the gait cycle, for curves with a
// value at each whole percent.
func CycleChart(title string, y report.Axis) *report.Chart {
	return &report.Chart{Title: title, X: report.Axis{Label: "Gait cycle", Unit: "%", Max: 100}, Y: y}
}

// AngleAxis returns the Y axis of an angle in degrees, with its directions.
func AngleAxis(a model.Angle) report.Axis {
	y := report.Axis{Unit: "deg", MinSpan: 20}
	y.Positive, y.Negative = a.Directions()
	return y
}

// Truth returns the broad grey line that estimates are compared with.
func Truth(y []float64) report.Series {
	return report.Series{Name: "Truth", Y: y, Ink: report.InkMuted, Width: 3.5, Faint: true}
}

// Highlight returns the shade behind one whole place on the X axis.
func Highlight(x float64) []report.Shade {
	return []report.Shade{{From: x - 0.5, To: x + 0.5, Level: report.Deformed}}
}
