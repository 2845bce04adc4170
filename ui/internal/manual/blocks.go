package manual

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/widgets"
)

// block is a paragraph, a heading, a picture or a table.
type block struct {
	object fyne.CanvasObject
	// fit lays the object out within a width, and returns its size.
	fit    func(width float32) fyne.Size
	anchor string  // of a heading
	indent float32 // in points, as is above
	above  float32
	bullet *widget.RichText // stands in the indent of a list's item
	box    widgets.Box      // on the page, as last fitted
}

func textBlock(segments ...widget.RichTextSegment) block {
	text := newPassage(segments...)
	return block{object: text, fit: text.fit}
}

// pictureBlock shows a picture at its own size, or smaller to fit.
func pictureBlock(picture image.Image) block {
	size := picture.Bounds().Size()
	return block{object: canvas.NewImageFromImage(picture), above: 6, fit: func(width float32) fyne.Size {
		width = min(width, float32(size.X))
		return fyne.NewSize(width, widgets.Floor(width*float32(size.Y)/float32(size.X)))
	}}
}

// tableBlock wraps each cell within its column. The first row is the head.
func tableBlock(rows [][]*passage) block {
	var widths, heights []float32
	sketch := widgets.NewSketch(fyne.Size{}, func(p *widgets.Pen) {
		var y float32
		for i, height := range heights {
			if i == 0 {
				p.Fill(widgets.Box{W: p.W, H: height}, appearance.Raised)
			}
			var x float32
			for column, cell := range rows[i] {
				p.Put(cell, widgets.Box{X: x, Y: y, W: widths[column], H: height})
				x += widths[column]
			}
			y += height
			p.Fill(widgets.Box{Y: y - 1, W: p.W, H: 1}, appearance.Line)
		}
	})
	least, most := columnNeeds(rows)
	return block{object: sketch, above: 6, fit: func(width float32) (size fyne.Size) {
		widths, heights = shareWidth(width, least, most), make([]float32, len(rows))
		for i, row := range rows {
			for column, cell := range row {
				heights[i] = max(heights[i], widgets.Floor(cell.fit(widths[column]).Height))
			}
		}
		sketch.Refresh()
		return fyne.NewSize(sum(widths), sum(heights))
	}}
}

// columnNeeds returns each column's width with every word on a line of its own, and with no line broken.
func columnNeeds(rows [][]*passage) (least, most []float32) {
	least, most = make([]float32, len(rows[0])), make([]float32, len(rows[0]))
	for _, row := range rows {
		for column, cell := range row {
			word, whole := cell.needs()
			least[column], most[column] = max(least[column], word), max(most[column], whole)
		}
	}
	return least, most
}

// shareWidth gives each column its least, and of the rest a share by how much more it could use.
func shareWidth(width float32, least, most []float32) []float32 {
	widths := make([]float32, len(least))
	for i := range widths {
		switch {
		case sum(most) <= width:
			widths[i] = most[i]
		case sum(least) >= width:
			widths[i] = least[i] * width / sum(least)
		default:
			widths[i] = least[i] + (most[i]-least[i])*(width-sum(least))/(sum(most)-sum(least))
		}
		widths[i] = widgets.Floor(widths[i])
	}
	return widths
}

func sum(lengths []float32) (total float32) {
	for _, length := range lengths {
		total += length
	}
	return total
}
