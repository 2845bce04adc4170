package anonymous

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"solidgait/core/format/internal/c3d"
	"solidgait/internal/lazy"
)

// The shortest names, in bytes, that are sought among binary numbers. Shorter
// ones occur by chance: a given five letters in about one in 10^7 floats at
// worst, where the exponents spell two of them, and seven in one in 10^10.
const minInParameters, minInFrames = 5, 7

// SearchC3D runs encode, which writes a C3D file, and fails if a name is in
// its texts or in the bytes of its numbers.
func (names Names) SearchC3D(w io.Writer, encode func(io.Writer) error) error {
	inParameters, inFrames := names.spellings(minInParameters), names.spellings(minInFrames)
	var tail []byte // of the frames so far, for a name that two writes share
	s := &search{w: w}
	s.head = func(b []byte) (int, error) {
		length, stored := c3d.Head(b)
		for _, p := range stored {
			if name := names.inTexts(append([]string{p.Group, p.Name, p.GroupDescription, p.Description}, p.Strings...)); name != "" {
				return 0, survives(name, "the parameter "+c3d.Key(p))
			}
			if name := inParameters.in(c3d.Bytes(p)); name != "" && p.Numbers != nil {
				return 0, survives(name, "the numbers of "+c3d.Key(p))
			}
		}
		return length, nil
	}
	s.body = func(b []byte) error {
		tail = append(tail[max(len(tail)-inFrames.longest, 0):], b...)
		if name := inFrames.in(tail); name != "" {
			return survives(name, "the recorded samples")
		}
		return nil
	}
	return s.run(encode)
}

var firstRow = lazy.MustCompile(`\n-?\d+[,\t]`)

// SearchText runs encode, which writes headings and then rows of numbers, and
// fails before anything reaches w if a name is in the headings.
func (names Names) SearchText(w io.Writer, encode func(io.Writer) error) error {
	s := &search{w: w, body: func([]byte) error { return nil }}
	s.head = func(b []byte) (int, error) {
		length := 0
		if row := firstRow().FindIndex(b); row != nil {
			length, b = row[0], b[:row[0]]
		} else if !s.ended {
			return 0, nil
		}
		cells := strings.FieldsFunc(string(b), func(r rune) bool { return strings.ContainsRune(",\t\r\n", r) })
		if name := names.inTexts(slices.DeleteFunc(cells, count.MatchString)); name != "" {
			return 0, survives(name, "the headings")
		}
		return length, nil
	}
	return s.run(encode)
}

// count matches the rates, counts and column numbers of a TRC file's headings.
var count = lazy.MustCompile(`^[XYZ]?[\d.]+$`)

func survives(name, where string) error {
	return fmt.Errorf("the name %q cannot be removed from %s, so no anonymous copy was made", name, where)
}

// inTexts returns a name that one of the texts holds, unless that text is
// allowed as a whole.
func (names Names) inTexts(texts []string) string {
	for _, text := range texts {
		runes := []rune(text)
		found := names.find(runes)
		matches := func(allowed lazy.Regexp) bool { return allowed.MatchString(text) }
		if len(found) > 0 && !isMeasure(text) && !slices.ContainsFunc([]lazy.Regexp{unit, maker, version, gaitParameter}, matches) {
			return string(runes[found[0].first:found[0].end])
		}
	}
	return ""
}

// spellings are names as bytes, with ASCII letters in lower case.
type spellings struct {
	names   []string
	bytes   [][]byte
	longest int
}

// spellings returns the names of at least the given length in UTF-8, which is
// what is written, and in the encodings in which stale bytes come.
func (names Names) spellings(shortest int) (s spellings) {
	encodings := []encoding.Encoding{unicode.UTF8, charmap.Windows1252, charmap.Windows1251, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)}
	seen := map[string]bool{}
	for _, name := range names {
		for _, text := range []string{name, strings.ToLower(name), strings.ToUpper(name)} {
			for _, e := range encodings {
				b, err := e.NewEncoder().Bytes([]byte(text))
				if b = lowerASCII(b); err == nil && len(b)-bytes.Count(b, []byte{0}) >= shortest && !seen[string(b)] {
					seen[string(b)] = true
					s.names, s.bytes, s.longest = append(s.names, name), append(s.bytes, b), max(s.longest, len(b))
				}
			}
		}
	}
	return s
}

func (s spellings) in(b []byte) (name string) {
	if len(s.bytes) == 0 {
		return ""
	}
	b = lowerASCII(b)
	for i, spelling := range s.bytes {
		if bytes.Contains(b, spelling) {
			return s.names[i]
		}
	}
	return ""
}

func lowerASCII(b []byte) []byte {
	b = bytes.Clone(b)
	for i, c := range b {
		if c >= 'A' && c <= 'Z' {
			b[i] = c + 'a' - 'A'
		}
	}
	return b
}

// search holds back the start of a file until it has been searched, and
// searches the rest on its way to w.
type search struct {
	w    io.Writer
	head func([]byte) (length int, err error) // 0 while there is more of it to come
	body func([]byte) error

	held          []byte
	inBody, ended bool
}

func (s *search) run(encode func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(s, 1<<16)
	if err := encode(buffered); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	s.ended = true
	_, err := s.Write(nil)
	return err
}

func (s *search) Write(b []byte) (int, error) {
	all, body := b, b
	if !s.inBody {
		s.held = append(s.held, b...)
		length, err := s.head(s.held)
		if err != nil {
			return 0, err
		}
		if length == 0 && !s.ended {
			return len(b), nil
		}
		all, body, s.inBody = s.held, s.held[length:], true
	}
	if err := s.body(body); err != nil {
		return 0, err
	}
	_, err := s.w.Write(all)
	return len(b), err
}
