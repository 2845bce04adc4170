package report

import (
	"encoding/csv"
	"fmt"
	"image/png"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"

	"solidgait/internal/atomicfile"
	"solidgait/report/internal/canvas"
)

// The size of a saved chart, in logical pixels.
const (
	savedWidth  = 720
	savedHeight = 450
)

// Save writes the chart with its legend as PNG, SVG or CSV, by the extension
// of path. An earlier file is replaced whole or not at all.
func (c *Chart) Save(path string, style Style) error {
	keyed := *c
	keyed.Legend = true
	switch strings.ToLower(filepath.Ext(path)) {
	case ".png":
		return atomicfile.Write(path, func(w io.Writer) error {
			return png.Encode(w, keyed.Render(2*savedWidth, 2*savedHeight, 2, style).Image)
		})
	case ".svg":
		return atomicfile.Write(path, func(w io.Writer) error { return keyed.writeSVG(w, style) })
	case ".csv":
		return atomicfile.Write(path, c.writeCSV)
	}
	return fmt.Errorf("cannot write %s: a chart is saved as .png, .svg or .csv", path)
}

func (c *Chart) writeSVG(w io.Writer, style Style) error {
	svg, whole := vgsvg.New(savedWidth, savedHeight), box(0, 0, savedWidth, savedHeight)
	surface := canvas.Vector{Canvas: svg}
	surface.Box(whole, style.background())
	c.paint(surface, whole, vg.Length(0.5), style)
	var text strings.Builder
	if _, err := svg.WriteTo(&text); err != nil {
		return err
	}
	// Arial has the same metrics and is on the computers that lack Liberation.
	const family = `style="font-family:Liberation Sans`
	_, err := io.WriteString(w, strings.ReplaceAll(text.String(), family, family+",Arial,sans-serif"))
	return err
}

// writeCSV writes a column for each series and band edge. An X column stands
// first, and again wherever the X values change.
func (c *Chart) writeCSV(w io.Writer) error {
	var columns [][]string
	var xs []float64
	add := func(name string, x, y []float64) {
		places := make([]float64, count(x, y))
		for i := range places {
			places[i] = place(x, i)
		}
		if columns == nil || !slices.Equal(places, xs) {
			columns, xs = append(columns, c.xColumn(places)), places
		}
		columns = append(columns, numberColumn(Axis{Label: name, Unit: c.Y.Unit}.caption(), y[:len(places)]))
	}
	for i, s := range c.Series {
		if s.Name == "" {
			s.Name = "Series " + strconv.Itoa(i+1)
		}
		add(s.Name, s.X, s.Y)
		if s.Errors != nil {
			add(s.Name+" error", s.X, s.Errors)
		}
	}
	for _, b := range c.Bands {
		add(strings.TrimSpace(b.Name+" low"), b.X, b.Low)
		add(strings.TrimSpace(b.Name+" high"), b.X, b.High)
	}
	out, row := csv.NewWriter(w), make([]string, len(columns))
	for i := 0; slices.ContainsFunc(columns, func(column []string) bool { return i < len(column) }); i++ {
		for k, column := range columns {
			if row[k] = ""; i < len(column) {
				row[k] = column[i]
			}
		}
		if err := out.Write(row); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func (c *Chart) xColumn(places []float64) []string {
	title := c.X.caption()
	if title == "" {
		title = "x"
	}
	column := numberColumn(title, places)
	for i, x := range places {
		if k := int(x); float64(k) == x && k >= 0 && k < len(c.Categories) {
			column[i+1] = asText(c.Categories[k])
		}
	}
	return column
}

func numberColumn(title string, values []float64) []string {
	column := make([]string, len(values)+1)
	column[0] = asText(title)
	for i, v := range values {
		if finite(v) {
			column[i+1] = strconv.FormatFloat(v, 'f', 6, 64)
		}
	}
	return column
}

func asText(cell string) string {
	if trimmed := strings.TrimSpace(cell); trimmed != "" && strings.ContainsRune("=+-@", rune(trimmed[0])) {
		return "'" + cell
	}
	return cell
}
