package textfile

import (
	"fmt"
	"slices"
	"strings"
)

// Scanner reads a delimited table row by row. It finds the delimiter (tab,
// semicolon, bar, comma or runs of spaces) and the decimal mark for itself,
// skips empty rows, trims and unquotes cells, drops empty cells from the end of
// a row, and undoes Writer's guard against formulas.
//
// A copy of a Scanner reads on independently, so it serves as a bookmark.
type Scanner struct {
	rest      string
	delimiter byte
	style     numberStyle
	line      int // of the current row
	consumed  int // line ends before rest
	cells     []string
	width     int
	ended     bool
}

// sampleRows is how many rows decide the delimiter and the decimal mark.
const sampleRows = 200

// maxCells bounds a row, well above the widest export of 4,096 points.
const maxCells = 1 << 17

// NewScanner returns a Scanner over text as Decode gives it.
func NewScanner(text string) *Scanner {
	s := &Scanner{rest: text}
	if first, rest, _ := strings.Cut(text, "\n"); len(first) == 5 && strings.EqualFold(first[:4], "sep=") {
		s.rest, s.delimiter, s.consumed = rest, first[4], 1 // Excel's hint
	} else {
		s.delimiter = findDelimiter(text)
	}
	s.style = findNumberStyle(*s)
	return s
}

// findDelimiter prefers the rarer characters, since commas also serve as
// decimal marks and spaces as padding.
func findDelimiter(text string) byte {
	const candidates = "\t;|,"
	var lines [len(candidates)]int
	rows, spaced := 0, 0
	for line := range strings.Lines(text) {
		if strings.TrimSpace(line) == "" {
			continue
		}
		for i := range lines {
			if strings.IndexByte(line, candidates[i]) >= 0 {
				lines[i]++
			}
		}
		if strings.Contains(strings.TrimSpace(line), " ") {
			spaced++
		}
		if rows++; rows == sampleRows {
			break
		}
	}
	most := slices.Max(lines[:])
	if most == 0 || 4*most <= spaced {
		return ' '
	}
	return candidates[slices.IndexFunc(lines[:], func(n int) bool { return 2*n > most })]
}

// Scan moves to the next row that is not empty and reports whether there is one.
func (s *Scanner) Scan() bool {
	for s.rest != "" {
		s.line = s.consumed + 1
		s.cells = make([]string, 0, s.width)
		for more := true; more; {
			var cell string
			if cell, more = s.cell(); len(s.cells) < maxCells && (cell != "" || s.delimiter != ' ') {
				s.cells = append(s.cells, unguard(cell))
			}
		}
		s.width = len(s.cells)
		for len(s.cells) > 0 && s.cells[len(s.cells)-1] == "" {
			s.cells = s.cells[:len(s.cells)-1]
		}
		if len(s.cells) > 0 {
			return true
		}
	}
	s.cells = nil
	return false
}

// cell consumes one cell and reports whether its row goes on.
func (s *Scanner) cell() (cell string, more bool) {
	for s.delimiter != ' ' && strings.HasPrefix(s.rest, " ") {
		s.rest = s.rest[1:]
	}
	cell, end, ok := s.quoted()
	if !ok {
		for end < len(s.rest) && s.rest[end] != s.delimiter && s.rest[end] != '\n' {
			end++
		}
		cell = s.rest[:end]
	}
	s.ended = end < len(s.rest)
	more = s.ended && s.rest[end] != '\n'
	if !more {
		s.consumed++
	}
	s.rest = s.rest[min(end+1, len(s.rest)):]
	return strings.TrimSpace(cell), more
}

// quoted reads a cell in quotes, as in RFC 4180. A stray quote is plain text.
func (s *Scanner) quoted() (cell string, end int, ok bool) {
	if !strings.HasPrefix(s.rest, `"`) {
		return "", 0, false
	}
	for end = 1; ; end++ {
		n := strings.IndexByte(s.rest[end:], '"')
		if n < 0 {
			return "", 0, false
		}
		if end += n + 1; !strings.HasPrefix(s.rest[end:], `"`) {
			break
		}
	}
	cell = s.rest[1 : end-1]
	for s.delimiter != ' ' && strings.HasPrefix(s.rest[end:], " ") {
		end++
	}
	if end < len(s.rest) && s.rest[end] != s.delimiter && s.rest[end] != '\n' {
		return "", 0, false
	}
	s.consumed += strings.Count(cell, "\n")
	return strings.ReplaceAll(cell, `""`, `"`), end, true
}

// Cells returns the current row, which the caller may keep.
func (s *Scanner) Cells() []string { return s.cells }

// Cell returns a cell of the current row, or "" beyond its ends.
func (s *Scanner) Cell(column int) string {
	if column < 0 || column >= len(s.cells) {
		return ""
	}
	return s.cells[column]
}

// Line returns the line on which the current row starts, counted from 1.
func (s *Scanner) Line() int { return s.line }

// Width returns the number of cells in the current row, empty ones included.
func (s *Scanner) Width() int { return s.width }

// Unfinished reports whether the text stops in the current row without a line end.
func (s *Scanner) Unfinished() bool { return !s.ended }

// Spaced reports whether cells are parted by spaces, so that none can be empty.
func (s *Scanner) Spaced() bool { return s.delimiter == ' ' }

// Number returns a cell of the current row as a number, or NaN if it is empty
// or says NaN, NA or the like. The error names the line, column and value.
func (s *Scanner) Number(column int) (float64, error) {
	v, err := s.style.parse(s.Cell(column))
	if err != nil {
		return 0, fmt.Errorf("line %d, column %d: %w", s.line, column+1, err)
	}
	return v, nil
}
