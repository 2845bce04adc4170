package trc

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"solidgait/core/format/internal/raw"
	"solidgait/core/format/internal/sheet"
	"solidgait/internal/lazy"
	"solidgait/internal/textfile"
)

var axisHeading = lazy.MustCompile(`^[XYZxyz]\d*$`)

// readLabels reads the labels and the row "X1 Y1 Z1".
func readLabels(s *textfile.Scanner) (*sheet.Sheet, error) {
	cells, line := s.Cells(), s.Line()
	if len(cells) == 1 {
		cells = words(cells)
	} else if first := strings.Fields(cells[0]); len(first) == 2 && sheet.Is(first[1], "time") {
		cells = append(first, cells[1:]...)
	}
	if len(cells) < 2 || !strings.HasPrefix(sheet.Key(cells[0]), "frame") || !strings.HasPrefix(sheet.Key(cells[1]), "time") {
		return nil, fmt.Errorf("line %d should start with Frame# and Time, followed by the labels", line)
	}
	labels := spread(cells[2:])
	var triples [][3]int
	if s.Scan() && !sheet.IsNumber(s, 0) && (len(labels) == 0 || slices.ContainsFunc(words(s.Cells()), axisHeading.MatchString)) {
		var err error
		if triples, err = readAxes(s); err != nil {
			return nil, err
		}
		s.Scan()
	}
	sh := &sheet.Sheet{Frame: 0, Time: 1, Width: 2, Ragged: true, Columns: aligned(cells, triples)}
	if sh.Columns == nil {
		sh.Columns = inOrder(labels, triples)
	}
	for _, c := range sh.Columns {
		sh.Width = max(sh.Width, slices.Max(c.XYZ[:])+1)
	}
	return sh, nil
}

// readAxes returns the places of each X, Y and Z in the current row. The
// numbers after the letters need not count the markers, but if some triples
// have one number each, a triple with several holds another marker's column.
func readAxes(s *textfile.Scanner) (triples [][3]int, err error) {
	var places []int
	var headings []string
	place := 0
	for _, cell := range s.Cells() {
		parts := strings.Fields(cell)
		for i, word := range parts {
			if axisHeading.MatchString(word) {
				places, headings = append(places, place+i), append(headings, word)
			}
		}
		if place++; len(parts) > 1 && axisHeading.MatchString(parts[1]) { // spaces for tabs
			place += len(parts) - 1
		}
	}
	misfit := func(i int) error {
		return fmt.Errorf("line %d: the headings %s are not one marker's X, Y and Z, so a column seems to be moved or missing",
			s.Line(), strings.Join(headings[i:min(i+3, len(headings))], " "))
	}
	numbered, mixed := false, -1
	for i := 0; i < len(headings); i += 3 {
		if i+3 > len(headings) {
			return nil, misfit(i)
		}
		a, b, c := headings[i], headings[i+1], headings[i+2]
		xyz, whole := sheet.Arrange([3]int(places[i:]), [3]int{sheet.Axis(a[:1]), sheet.Axis(b[:1]), sheet.Axis(c[:1])})
		if !whole {
			return nil, misfit(i)
		}
		if a[1:] == b[1:] && b[1:] == c[1:] {
			numbered = true
		} else if mixed < 0 {
			mixed = i
		}
		triples = append(triples, xyz)
	}
	if numbered && mixed >= 0 {
		return nil, misfit(mixed)
	}
	return triples, nil
}

// aligned returns the columns if, as in a spreadsheet, every triple has a
// label above its X and no label lies beyond them; otherwise nil.
func aligned(cells []string, triples [][3]int) (columns []sheet.Column) {
	end := 0
	for _, xyz := range triples {
		if slices.Min(xyz[:]) < 2 || xyz[0] >= len(cells) || cells[xyz[0]] == "" {
			return nil
		}
		columns, end = append(columns, sheet.Column{Point: raw.Point{Label: cells[xyz[0]]}, XYZ: xyz}), slices.Max(xyz[:])+1
	}
	if len(cells) > end {
		return nil
	}
	return columns
}

// inOrder gives each label the next three columns, in the order of its triple.
func inOrder(labels []string, triples [][3]int) (columns []sheet.Column) {
	for i, label := range labels {
		c := sheet.Column{Point: raw.Point{Label: label}, XYZ: sheet.At(2 + 3*i)}
		if i < len(triples) {
			axes := [3]int{0, 1, 2}
			slices.SortFunc(axes[:], func(a, b int) int { return cmp.Compare(triples[i][a], triples[i][b]) })
			c.XYZ, _ = sheet.Arrange(c.XYZ, axes)
		}
		columns = append(columns, c)
	}
	return columns
}

// spread returns the labels, whether each heads three columns or they are
// simply listed.
func spread(cells []string) (labels []string) {
	for i, cell := range cells {
		if i%3 == 0 {
			labels = append(labels, cell)
		} else if cell != "" && cell != cells[i-i%3] {
			return slices.DeleteFunc(slices.Clone(cells), func(c string) bool { return c == "" })
		}
	}
	return labels
}
