package canvas

import (
	"image/color"

	"gonum.org/v1/plot/vg"
)

// WarningInk is the colour of what says that numbers may be wrong, on a light or a dark ground.
var WarningInk = color.NRGBA{0xf2, 0x71, 0x1c, 0xff}

// WarningSign draws a triangle with an exclamation mark, from its bottom left corner.
func WarningSign(s Surface, at vg.Point, width vg.Length) {
	fill := func(c color.Color, corners ...vg.Point) {
		var path vg.Path
		path.Move(at.Add(corners[0].Scale(width)))
		for _, corner := range corners[1:] {
			path.Line(at.Add(corner.Scale(width)))
		}
		path.Close()
		s.SetColor(c)
		s.Fill(path)
	}
	fill(WarningInk, vg.Point{}, vg.Point{X: 1}, vg.Point{X: 0.5, Y: 0.92})
	for _, y := range [][2]vg.Length{{0.08, 0.21}, {0.3, 0.64}} {
		fill(color.Black, vg.Point{X: 0.435, Y: y[0]}, vg.Point{X: 0.565, Y: y[0]}, vg.Point{X: 0.565, Y: y[1]}, vg.Point{X: 0.435, Y: y[1]})
	}
}
