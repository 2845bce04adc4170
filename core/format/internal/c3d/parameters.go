package c3d

import (
	"bytes"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"solidgait/core/trial"
	"solidgait/internal/textfile"
)

// Parameter types, which are also their widths in bytes.
const (
	charType  = -1
	byteType  = 1
	wordType  = 2
	floatType = 4
)

const (
	maxDimension = 255
	maxRank      = 7
)

// parameters are looked up by "GROUP:NAME", in any letter case.
type parameters []trial.Parameter

func (ps parameters) index(key string) int {
	group, name, _ := strings.Cut(key, ":")
	for i := range ps {
		if strings.EqualFold(ps[i].Name, name) && strings.EqualFold(ps[i].Group, group) {
			return i
		}
	}
	return -1
}

// Key returns a parameter's "GROUP:NAME", in capitals.
func Key(p trial.Parameter) string { return strings.ToUpper(p.Group + ":" + p.Name) }

// first returns a parameter without its continuations, or an empty one.
func (ps parameters) first(key string) trial.Parameter {
	return at(ps.parts(key), 0, trial.Parameter{})
}

// maxParts bounds a continued list at more entries than any limit allows.
const maxParts = 300

// parts returns a parameter and its continuations: LABELS, LABELS2, LABELS3.
func (ps parameters) parts(key string) []trial.Parameter {
	var parts []trial.Parameter
	for i := ps.index(key); i >= 0 && len(parts) < maxParts; i = ps.index(key + strconv.Itoa(len(parts)+1)) {
		parts = append(parts, ps[i])
	}
	return parts
}

func (ps parameters) texts(key string) (texts []string) {
	for _, p := range ps.parts(key) {
		texts = append(texts, p.Strings...)
	}
	return texts
}

func (ps parameters) numbers(key string) (numbers []float64) {
	for _, p := range ps.parts(key) {
		numbers = append(numbers, p.Numbers...)
	}
	return numbers
}

func (ps parameters) text(key string) string    { return at(ps.texts(key), 0, "") }
func (ps parameters) number(key string) float64 { return at(ps.numbers(key), 0, math.NaN()) }

// count returns a count, whether stored as an unsigned word or a float, or −1.
func (ps parameters) count(key string) int { return unsigned(ps.number(key)) }

// long returns a count stored as a low word and a high word, or −1.
func (ps parameters) long(key string) int {
	words := ps.numbers(key)
	low, high := unsigned(at(words, 0, math.NaN())), unsigned(at(words, 1, 0))
	if low < 0 || high < 0 || high > math.MaxInt16 {
		return -1
	}
	return low + high<<16
}

func unsigned(v float64) int {
	switch {
	case v >= 0 && v <= math.MaxInt32:
		return int(v)
	case v < 0 && v >= math.MinInt16:
		return int(v) & maxWord
	}
	return -1
}

func at[T any](list []T, i int, otherwise T) T {
	if i < len(list) {
		return list[i]
	}
	return otherwise
}

// record is a group (id < 0) or a parameter of group id.
type record struct {
	trial.Parameter
	id int
}

// parseParameters follows the chain of records. It returns those before any
// damage, and whether it reached the chain's end.
func parseParameters(section []byte, cpu processor) (ps parameters, whole bool) {
	var records []record
	groups := map[int]trial.Parameter{}
	for whole = true; len(section) > 2 && section[0] != 0 && section[1] != 0; {
		r, next, ok := parseRecord(section, cpu)
		if whole = ok; !ok {
			break
		}
		if r.id < 0 {
			groups[-r.id] = r.Parameter
		} else {
			records = append(records, r)
		}
		section = section[next:]
	}
	for _, r := range records { // a group may follow its parameters
		group, ok := groups[r.id]
		if !ok {
			group.Name = "GROUP" + strconv.Itoa(r.id)
		}
		r.Group, r.GroupDescription = group.Name, group.Description
		ps = append(ps, r.Parameter)
	}
	return ps, whole
}

// parseRecord reads the record that b starts with and finds the next.
func parseRecord(b []byte, cpu processor) (r record, next int, ok bool) {
	nameLength := int(int8(b[0]))
	r.id, r.Locked = int(int8(b[1])), nameLength < 0
	link := 2 + max(nameLength, -nameLength)
	if link+2 > len(b) || slices.ContainsFunc(bytes.TrimRight(b[2:link], "\x00"), func(c byte) bool { return c < ' ' }) {
		return r, 0, false
	}
	r.Name = cleanText(b[2:link])
	end := link + 2
	if r.id > 0 {
		n, ok := parseValue(b[end:], cpu, &r.Parameter)
		if !ok {
			return r, 0, false
		}
		end += n
	}
	valueEnd := end
	if end < len(b) {
		end = min(end+1+int(b[end]), len(b))
	}
	offset := cpu.word(b[link:])
	swapped := int(bits.ReverseBytes16(uint16(offset)))
	switch next = link + offset; {
	case offset == 0:
		next = len(b)
	case next < valueEnd, next > len(b), link+swapped == end:
		next = end // some writers get the offset or its byte order wrong
	}
	if end = min(end, next); valueEnd < end {
		r.Description = cleanText(b[valueEnd+1 : end])
	}
	return r, next, true
}

// parseValue reads a type, dimensions and elements, and returns their length.
func parseValue(b []byte, cpu processor, p *trial.Parameter) (n int, ok bool) {
	if len(b) < 2 || b[1] > maxRank || len(b) < 2+int(b[1]) {
		return 0, false
	}
	p.Width = int(int8(b[0]))
	if !slices.Contains([]int{charType, byteType, wordType, floatType}, p.Width) {
		return 0, false
	}
	start, size := 2+int(b[1]), max(p.Width, 1)
	for _, d := range b[2:start] {
		p.Dimensions = append(p.Dimensions, int(d))
		size = min(size*int(d), len(b))
	}
	if start+size > len(b) {
		return 0, false
	}
	data := b[start : start+size]
	if p.Width == charType {
		p.Strings = parseTexts(data, p.Dimensions)
		return start + size, true
	}
	for element := range slices.Chunk(data, p.Width) {
		v := float64(element[0])
		switch p.Width {
		case wordType:
			v = float64(int16(cpu.word(element)))
		case floatType:
			v = cpu.float(element)
		}
		p.Numbers = append(p.Numbers, v)
	}
	return start + size, true
}

// blanks serves every list of empty texts, which takes no room in the file.
var blanks [maxDimension]string

func parseTexts(data []byte, dimensions []int) (texts []string) {
	width := at(dimensions, 0, 1)
	if width == 0 {
		n := at(dimensions, 1, 1)
		return blanks[:n:n]
	}
	for text := range slices.Chunk(data, width) {
		texts = append(texts, cleanText(text))
	}
	return texts
}

// cleanText drops padding and keeps control characters out of labels.
func cleanText(b []byte) string {
	b, _, _ = bytes.Cut(b, []byte{0})
	text, _ := textfile.Narrow(bytes.TrimRight(b, " "))
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text))
}
