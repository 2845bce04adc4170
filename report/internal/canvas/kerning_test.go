package canvas

import (
	"image/color"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestKernedLettersTakeTheirMeasuredWidth(t *testing.T) {
	text := strings.Repeat("Ta", 8)
	for _, scale := range []float64{1, 4} {
		face, r, right := Face(12, false), NewRaster(600, 80, scale, color.White), 0
		r.Text(face, vg.Point{Y: 5}, text, color.Black, false)
		for i := 0; i < len(r.RGBA.Pix); i += 4 {
			if r.RGBA.Pix[i] < 200 {
				right = max(right, i%r.RGBA.Stride/4)
			}
		}
		if want := float64(face.Width(text)) * scale; math.Abs(float64(right)-want) > 2*scale {
			t.Errorf("at scale %v the letters end at pixel %d, want %.0f", scale, right, want)
		}
	}
}
