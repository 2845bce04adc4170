// Package sheet holds what the text formats share: rows of coordinates, with
// perhaps a frame number and a time.
package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/format/internal/raw"
	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/textfile"
)

// None stands for a column that the file does not have.
const None = -1

// Column is a point and the columns of its X, Y and Z.
type Column struct {
	raw.Point
	XYZ [3]int
}

// At returns three columns in a row.
func At(x int) [3]int { return [3]int{x, x + 1, x + 2} }

// Sheet gathers rows. Set the exported fields, Add each row, then Finish.
type Sheet struct {
	Frame, Time int // columns, or None
	Columns     []Column
	Width       int     // columns that the header accounts for
	Ragged      bool    // cells beyond Width are left out rather than refused
	Unheaded    bool    // only their order tells whose the columns are, so none may be missing
	TimeUnit    float64 // seconds, if not 1

	rows      []row
	lastWidth int
	widest    int // cells in a row, empty ones included
	fullest   int // the same up to the last that holds something
	cells     int // seen so far, which justifies the memory taken
	surplus   bool
	cutLine   int
}

type row struct {
	line        int
	frame, time float64
}

// HeadRows is how far below the top of a file its header may start.
const HeadRows = 60

// Is reports whether a cell says one of the words, whatever its letter case,
// spaces and underscores.
func Is(cell string, words ...string) bool { return slices.Contains(words, Key(cell)) }

// Key returns a heading in lower case without spaces and underscores.
func Key(cell string) string {
	return strings.Join(strings.Fields(strings.ToLower(strings.ReplaceAll(cell, "_", ""))), "")
}

// IsNumber reports whether a cell of the current row holds a number.
func IsNumber(s *textfile.Scanner, column int) bool {
	v, err := s.Number(column)
	return err == nil && !math.IsNaN(v)
}

// Add reads the scanner's current row.
func (sh *Sheet) Add(s *textfile.Scanner) error {
	if s.Unfinished() && s.Width() < min(cmp.Or(sh.lastWidth, sh.Width), sh.Width) {
		sh.cutLine = s.Line()
		return nil
	}
	if err := sh.checkWidth(s); err != nil {
		return err
	}
	sh.lastWidth, sh.cells = s.Width(), sh.cells+s.Width()
	sh.widest, sh.fullest = max(sh.widest, s.Width()), max(sh.fullest, len(s.Cells()))
	if err := sh.checkSize(len(sh.rows) + 1); err != nil {
		return err
	}
	frame, frameErr := s.Number(sh.Frame)
	time, timeErr := s.Number(sh.Time)
	if err := cmp.Or(frameErr, timeErr); err != nil {
		return err
	}
	sh.rows = append(sh.rows, row{s.Line(), frame, time * cmp.Or(sh.TimeUnit, 1)})
	for i := range sh.Columns {
		c := &sh.Columns[i]
		p, err := position(s, c.XYZ)
		if err != nil {
			return err
		}
		c.Pos = append(c.Pos, p)
	}
	return nil
}

func (sh *Sheet) checkWidth(s *textfile.Scanner) error {
	switch n := len(s.Cells()); {
	case n > sh.Width && sh.Ragged:
		sh.surplus = true
	case n > sh.Width:
		return fmt.Errorf("line %d has %d cells, but the header accounts for %d", s.Line(), n, sh.Width)
	case n < sh.Width && s.Spaced():
		return fmt.Errorf("line %d has %d of %d cells, and spaces do not show which are missing", s.Line(), n, sh.Width)
	}
	return nil
}

// checkSize also refuses a few bytes that would stand for a vast empty table.
func (sh *Sheet) checkSize(frames int) error {
	if err := raw.CheckSize(len(sh.Columns), frames); err != nil {
		return err
	}
	const free, most = 1 << 21, raw.MaxBytes / 16
	if samples := frames * len(sh.Columns); samples > min(free+4*sh.cells, most) {
		return fmt.Errorf("%d points over %d frames are too many for the data that it holds", len(sh.Columns), frames)
	}
	return nil
}

func position(s *textfile.Scanner, columns [3]int) (r3.Vec, error) {
	var xyz [3]float64
	for i, column := range columns {
		var err error
		if xyz[i], err = s.Number(column); err != nil {
			return r3.Vec{}, err
		}
	}
	if !(max(math.Abs(xyz[0]), math.Abs(xyz[1]), math.Abs(xyz[2])) <= raw.MaxCoordinate) {
		return geom.Gap(), nil
	}
	return r3.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]}, nil
}

// Read adds the current row and all that follow, then finishes.
func (sh *Sheet) Read(s *textfile.Scanner, f *raw.File) error {
	for more := len(s.Cells()) > 0; more; more = s.Scan() {
		if err := sh.Add(s); err != nil {
			return err
		}
	}
	return sh.Finish(f)
}

// Finish gives f its points and its clock. f.Rate is the stated rate, or zero.
func (sh *Sheet) Finish(f *raw.File) error {
	if len(sh.rows) == 0 {
		return errors.New("it ends after its header, without a whole frame")
	}
	if sh.cutLine > 0 {
		f.Warn("The file is cut off in line %d; the whole frames before it are kept.", sh.cutLine)
	}
	if sh.surplus {
		f.Warn("Columns without a label are left out.")
	}
	if err := sh.checkReach(f); err != nil {
		return err
	}
	indices, err := sh.setClock(f)
	if err != nil {
		return err
	}
	if f.Frames > len(sh.rows) {
		f.Warn("Frames without a row are taken as gaps: %d of %d.", f.Frames-len(sh.rows), f.Frames)
	}
	for _, c := range sh.Columns {
		if f.Frames > len(sh.rows) {
			all := Gaps(f.Frames)
			for k, p := range c.Pos {
				all[indices[k]] = p
			}
			c.Pos = all
		}
		c.Label = strings.Clone(c.Label) // or it would keep the whole text alive
		f.Points = append(f.Points, c.Point)
	}
	return nil
}

// CheckCount warns if the header declares another number of frames than f has.
func CheckCount(f *raw.File, key, declared string) {
	if n, err := textfile.ParseNumber(declared); err == nil && n >= 0 && n != float64(f.Frames) {
		f.Warn("%s is %.0f, but the rows hold %d frames, which are used.", key, n, f.Frames)
	}
}

// Rate reads a stated rate, or returns 0. It is never in groups of thousands
// unless that leaves the only plausible reading.
func Rate(text string) float64 {
	text = strings.TrimSpace(strings.TrimSuffix(strings.ToLower(text), "hz"))
	rate, err := textfile.ParseNumber(text)
	if err != nil { // such as 120,000 or 1,000
		if rate, err = textfile.ParseNumber(strings.Replace(text, ",", ".", 1)); rate < 10 {
			rate *= 1000
		}
	}
	if err != nil || !raw.ValidRate(rate) {
		return 0
	}
	return rate
}

// Gaps returns a trajectory that is never seen.
func Gaps(frames int) []r3.Vec { return slices.Repeat([]r3.Vec{geom.Gap()}, frames) }

// WriteFrames writes a row for each frame: its number, its time, and the
// markers in mm and the file's own axes. If closed, a delimiter follows the last cell.
func WriteFrames(w *textfile.Writer, t *trial.Trial, closed bool) error {
	toFile := t.Space.ToFile()
	for i := range t.Frames {
		w.Int(t.FirstFrame + i)
		w.Number(t.Time(i), 6)
		for _, m := range t.Markers {
			p := toFile.Apply(m.Pos[i])
			w.Number(p.X, 6)
			w.Number(p.Y, 6)
			w.Number(p.Z, 6)
		}
		if closed {
			w.Text("")
		}
		w.EndRow()
	}
	return w.Flush()
}
