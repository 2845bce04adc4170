package textfile

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"solidgait/internal/lazy"
)

// numberStyle is how a table spells its numbers.
type numberStyle struct {
	decimal byte // '.' or ',', or 0 if the table leaves it open
	grouped bool // the other mark is seen to group thousands
}

var (
	// thousands matches what may be a whole number in groups, such as 1,234.
	thousands = lazy.MustCompile(`^[-+]?[1-9]\d{0,2}([.,]\d{3})+$`)
	// hundreds matches those that would be too large for a body in millimetres.
	hundreds  = lazy.MustCompile(`^[-+]?\d{3}[.,]\d{3}$`)
	bothMarks = lazy.MustCompile(`^[-+]?[1-9]\d{0,2}((,\d{3})+\.|(\.\d{3})+,)\d*$`)
	oneMark   = lazy.MustCompile(`^[-+]?\d*[.,]\d+([eE][-+]?\d+)?$`)
	spaced    = lazy.MustCompile(`^[-+]?\d{1,3}([ '’\x{a0}\x{202f}]\d{3})+([.,]\d*)?$`)
	unspace   = strings.NewReplacer(" ", "", "'", "", "’", "", "\u00a0", "", "\u202f", "")
)

// findNumberStyle lets the numbers that can be read in only one way decide.
func findNumberStyle(s Scanner) numberStyle {
	const enough = 300
	var style numberStyle
	sure, unsure := map[byte]int{}, map[byte]int{}
	for row := 0; row < sampleRows && sure['.']+sure[','] < enough && s.Scan(); row++ {
		for _, cell := range s.cells {
			switch last := strings.LastIndexAny(cell, ".,"); {
			case last < 0:
			case bothMarks.MatchString(cell):
				style.grouped = true
				sure[cell[last]]++
			case thousands.MatchString(cell) && !hundreds.MatchString(cell):
				unsure[cell[last]]++
			case oneMark.MatchString(cell):
				sure[cell[last]]++
			}
		}
	}
	switch {
	case sure[','] > sure['.']:
		style.decimal = ','
	case sure['.'] > 0, unsure[','] == 0 && (unsure['.'] > 0 || s.delimiter == ','):
		style.decimal = '.'
	case unsure['.'] == 0 && unsure[','] > 0 && s.delimiter != ',':
		style.decimal = ','
	}
	return style
}

// ParseNumber reads a lone number with a decimal point or a decimal comma. An
// empty text, NaN, NA and the like give NaN.
func ParseNumber(text string) (float64, error) {
	style := numberStyle{decimal: '.'}
	if strings.HasPrefix(strings.TrimLeft(text, "+- "), "0,") {
		style.decimal = ','
	}
	return style.parse(strings.TrimSpace(text))
}

var marked = lazy.MustCompile(`\d+([.,]\d+)+`)

// NumbersOf returns ParseNumber for the numbers of one text. If the text mostly
// has decimal commas, then 1,234 has one too.
func NumbersOf(text string) func(string) (float64, error) {
	sure := map[byte]int{}
	for _, number := range marked().FindAllString(text, 1000) {
		if oneMark.MatchString(number) && (!thousands.MatchString(number) || hundreds.MatchString(number)) {
			sure[number[strings.IndexAny(number, ".,")]]++
		}
	}
	if sure[','] <= sure['.'] {
		return ParseNumber
	}
	return func(number string) (float64, error) {
		return numberStyle{decimal: ','}.parse(strings.TrimSpace(number))
	}
}

func (style numberStyle) parse(cell string) (float64, error) {
	if cell == "" {
		return math.NaN(), nil
	}
	if style.decimal == '.' {
		if v, ok := finite(cell); ok {
			return v, nil
		}
	} else if style.decimal == ',' && !strings.Contains(cell, ".") {
		if v, ok := finite(strings.Replace(cell, ",", ".", 1)); ok {
			return v, nil
		}
	}
	return style.parseUnusual(cell)
}

func (style numberStyle) parseUnusual(cell string) (float64, error) {
	switch strings.ToLower(strings.TrimLeft(cell, "+-")) {
	case "", "nan", "nan(ind)", "na", "n/a", "#n/a", "null", "none", "1.#qnan", "1.#ind", "1.#qnan0", "1.#ind00":
		return math.NaN(), nil
	}
	text := strings.Replace(cell, "−", "-", 1)
	last := strings.LastIndexAny(text, ".,")
	switch {
	case spaced.MatchString(text):
		text = unspace.Replace(text)
	case bothMarks.MatchString(text):
		text = withoutMarks(text[:last]) + text[last:]
	case thousands.MatchString(text) && text[last] != style.decimal:
		if !style.grouped {
			return 0, fmt.Errorf("%.40q may hold a decimal mark or a thousands separator; save the file with one kind of decimal mark and no separators", cell)
		}
		text = withoutMarks(text)
	}
	if v, ok := finite(strings.Replace(text, ",", ".", 1)); ok {
		return v, nil
	}
	return 0, fmt.Errorf("%.40q is not a number", cell)
}

var withoutMarks = strings.NewReplacer(".", "", ",", "").Replace

func finite(text string) (float64, bool) {
	v, err := strconv.ParseFloat(text, 64)
	return v, err == nil && v-v == 0 && strings.IndexByte(text, '_') < 0
}
