package report

import (
	"cmp"
	"context"
	"fmt"
	"image/png"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg/vgsvg"

	"solidgait/internal/atomicfile"
	"solidgait/internal/textfile"
	"solidgait/report/internal/canvas"
)

// The size of a saved chart, in logical pixels.
const (
	savedWidth  = 720
	savedHeight = 450
	savedScale  = 2 // a PNG's pixels to each of those
)

// Save writes the chart with its legend and warnings as PNG, SVG or CSV, by the extension
// of path. An earlier file is replaced whole or not at all.
func (c *Chart) Save(path string, style Style) error {
	return c.SaveContext(context.Background(), path, style)
}

// SaveContext is Save, but leaves an earlier file as it is if ctx ends first.
func (c *Chart) SaveContext(ctx context.Context, path string, style Style) error {
	keyed := *c
	keyed.Legend = true
	switch strings.ToLower(filepath.Ext(path)) {
	case ".png":
		return atomicfile.WriteContext(ctx, path, func(w io.Writer) error { return keyed.writePNG(w, style) })
	case ".svg":
		return atomicfile.WriteContext(ctx, path, func(w io.Writer) error { return keyed.writeSVG(w, style) })
	case ".csv":
		return atomicfile.WriteContext(ctx, path, c.writeCSV)
	}
	return fmt.Errorf("cannot write %s: a chart is saved as .png, .svg or .csv", path)
}

// paintAbove draws the chart at its saved size, with a caption below.
func (c *Chart) paintAbove(below caption, surface canvas.Surface, style Style) {
	top := savedHeight + below.height()
	surface.Box(box(0, 0, savedWidth, top), style.background())
	c.paint(surface, box(0, below.height(), savedWidth, top), 1.0/savedScale, style)
	below.paint(surface, style)
}

func (c *Chart) writePNG(w io.Writer, style Style) error {
	warnings := slices.Clone(c.Warnings)
	if n, missing := c.MissingFont(); missing {
		warnings = append(warnings, n.Text)
	}
	below := newCaption(c.plainCaption(), warnings)
	raster := newRaster(savedScale*savedWidth, savedScale*int(savedHeight+below.height()), savedScale, style)
	c.paintAbove(below, raster, style)
	return png.Encode(w, raster.RGBA)
}

func (c *Chart) writeSVG(w io.Writer, style Style) error {
	below := newCaption(c.plainCaption(), c.Warnings)
	svg := vgsvg.New(savedWidth, savedHeight+below.height())
	c.paintAbove(below, canvas.Vector{Canvas: svg}, style)
	var text strings.Builder
	if _, err := svg.WriteTo(&text); err != nil {
		return err
	}
	// Arial has the same metrics and is on the computers that lack Liberation.
	const family = `style="font-family:Liberation Sans`
	_, err := io.WriteString(w, strings.ReplaceAll(text.String(), family, family+",Arial,sans-serif"))
	return err
}

// column is one column of a chart's table; isX marks those that hold places.
type column struct {
	title  string
	values []float64
	isX    bool
}

// columns returns one for each series and band edge. An X column stands first,
// and again wherever the X values change.
func (c *Chart) columns() []column {
	var columns []column
	var xs []float64
	add := func(name string, x, y []float64) {
		places := make([]float64, count(x, y))
		for i := range places {
			places[i] = place(x, i)
		}
		if columns == nil || !slices.Equal(places, xs) {
			columns, xs = append(columns, column{cmp.Or(c.X.caption(), "x"), places, true}), places
		}
		columns = append(columns, column{Axis{Label: name, Unit: c.Y.Unit}.caption(), y[:len(places)], false})
	}
	for i, s := range c.Series {
		add(cmp.Or(s.Name, "Series "+strconv.Itoa(i+1)), s.X, s.Y)
	}
	for _, b := range c.Bands {
		add(strings.TrimSpace(b.Name+" low"), b.X, b.Low)
		add(strings.TrimSpace(b.Name+" high"), b.X, b.High)
	}
	return columns
}

func (c *Chart) writeCSV(w io.Writer) error {
	out, columns, rows := textfile.NewWriter(w), c.columns(), 0
	for _, col := range columns {
		out.Text(col.title)
		rows = max(rows, len(col.values))
	}
	var texts []string // in the first row
	for _, extra := range [][2]string{{"Warning", strings.Join(c.Warnings, " ")}, {"Caption", c.Caption}} {
		if extra[1] != "" {
			out.Text(extra[0])
			texts, rows = append(texts, extra[1]), max(rows, 1)
		}
	}
	out.EndRow()
	for i := range rows {
		for _, col := range columns {
			if i >= len(col.values) {
				out.Text("")
			} else if v := col.values[i]; col.isX && v == math.Trunc(v) && v >= 0 && v < float64(len(c.Categories)) {
				out.Text(c.Categories[int(v)])
			} else {
				out.Number(v, 6)
			}
		}
		out.Text(texts...)
		clear(texts)
		out.EndRow()
	}
	return out.Flush()
}
