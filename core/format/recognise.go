package format

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"unicode"

	"solidgait/core/format/internal/c3d"
	"solidgait/core/format/internal/motive"
	"solidgait/core/format/internal/plain"
	"solidgait/core/format/internal/qualisys"
	"solidgait/core/format/internal/raw"
	"solidgait/core/format/internal/sheet"
	"solidgait/core/format/internal/trc"
	"solidgait/core/format/internal/vicon"
	"solidgait/internal/textfile"
)

// textFormat is known by a row near the top of the file.
type textFormat struct {
	starts     func(*textfile.Scanner) bool
	decode     func(*textfile.Scanner) (*raw.File, error)
	hasMarkers func(*textfile.Scanner) bool // nil if starts tells
}

var textFormats = []textFormat{
	{starts: trc.Starts, decode: trc.Decode},
	{starts: vicon.Starts, decode: vicon.Decode},
	{starts: qualisys.Starts, decode: qualisys.Decode, hasMarkers: qualisys.HasMarkers},
	{starts: motive.Starts, decode: motive.Decode},
	{starts: plain.Starts, decode: plain.Decode},
}

// headBytes holds the header of a table of as many points as the limit allows.
const headBytes = 1 << 20

const errUnknown = raw.Unsupported("it is not a C3D file, a TRC file, a Vicon, Qualisys or Motive export, or a table with columns such as LASI_x, LASI_y, LASI_z")

// IsTrial reports whether a file's first bytes are those of a recording. It is
// for scanning folders: a damaged recording passes, and a table of results does not.
func IsTrial(path string) bool {
	f, size, err := textfile.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	if isC3D(f) {
		return true
	}
	head, err := readStart(f, min(size, headBytes))
	if err != nil {
		return false
	}
	text, _ := textfile.Decode(head)
	format, s := recognise(text)
	return format != nil && (format.hasMarkers == nil || format.hasMarkers(s))
}

func isC3D(r io.ReaderAt) bool {
	var head [64]byte
	n, _ := r.ReadAt(head[:], 0)
	return c3d.Is(head[:n])
}

// readStart returns the first n bytes, or only the whole lines among them if
// more follow, so that no character is cut in two.
func readStart(r io.ReaderAt, n int64) ([]byte, error) {
	data := make([]byte, n+1)
	got, err := r.ReadAt(data, 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if end := bytes.LastIndexAny(data, "\r\n"); int64(got) > n && end > 0 {
		got = end
	}
	return data[:got], nil
}

func read(r io.ReaderAt, size int64) (*raw.File, error) {
	if isC3D(r) {
		return c3d.Decode(r, size)
	}
	if size > headBytes { // refuse a large foreign file without reading it all
		if _, _, _, err := readText(r, headBytes); err != nil {
			return nil, err
		}
	}
	format, s, codePage, err := readText(r, size)
	if err != nil {
		return nil, err
	}
	f, err := format.decode(s)
	if err != nil {
		return nil, err
	}
	accented := func(p raw.Point) bool {
		return slices.ContainsFunc([]rune(p.Label), func(r rune) bool { return r > unicode.MaxASCII })
	}
	if codePage != "" && slices.ContainsFunc(f.Points, accented) {
		f.Warn("The text is not Unicode, so labels are read as %s.", codePage)
	}
	return f, nil
}

func readText(r io.ReaderAt, n int64) (format *textFormat, s *textfile.Scanner, codePage string, err error) {
	data, err := readStart(r, n)
	if err != nil {
		return nil, nil, "", err
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return nil, nil, "", raw.Unsupported("it is a workbook or an archive, not a C3D file or a text table; save it as CSV, or unpack it")
	}
	text, codePage := textfile.Decode(data)
	if format, s = recognise(text); format == nil {
		return nil, nil, "", errUnknown
	}
	return format, s, codePage, nil
}

// recognise returns the format, if any, and a scanner on its first row.
func recognise(text string) (*textFormat, *textfile.Scanner) {
	if textfile.IsBinary(text[:min(len(text), 1024)]) {
		return nil, nil
	}
	s := textfile.NewScanner(text)
	for row := 0; row < sheet.HeadRows && s.Scan(); row++ {
		for i, format := range textFormats {
			if format.starts(s) {
				return &textFormats[i], s
			}
		}
	}
	return nil, nil
}
