// Package textfile reads text as people and spreadsheets save it, and writes
// CSV tables that are safe to open in a spreadsheet.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// maxBytes bounds the settings and small tables that Read is for.
const maxBytes = 64 << 20

// Read returns a small text file as Decode gives it. Errors name the file.
func Read(path string) (string, error) {
	f, size, err := Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	if size > maxBytes {
		return "", fmt.Errorf("cannot read %s: it is larger than the limit of %d MiB for this kind of file", path, maxBytes>>20)
	}
	data, err := io.ReadAll(io.LimitReader(f, maxBytes))
	if err != nil {
		return "", cannotRead(path, err)
	}
	text, _ := Decode(data)
	if IsBinary(text) {
		return "", fmt.Errorf("cannot read %s: it is not a text file", path)
	}
	return text, nil
}

// Open opens a regular file and returns its size. Errors name the file.
func Open(path string) (*os.File, int64, error) {
	info, err := os.Stat(path) // before opening, which would wait for ever on a pipe
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, 0, cannotRead(path, fs.ErrNotExist)
	case err != nil:
		return nil, 0, cannotRead(path, err)
	case info.IsDir():
		return nil, 0, cannotRead(path, errors.New("it is a folder"))
	case !info.Mode().IsRegular():
		return nil, 0, cannotRead(path, errors.New("it is not a regular file"))
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, 0, cannotRead(path, err)
	}
	return f, info.Size(), nil
}

func cannotRead(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}

// IsBinary reports whether decoded text holds bytes that no text file has.
func IsBinary(text string) bool { return strings.IndexByte(text, 0) >= 0 }

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// Decode returns data as UTF-8 without a byte-order mark and with every line
// ending in "\n". It knows UTF-8, UTF-16 with or without a mark, UTF-32 with
// one, and Windows code pages. Files do not name their code page, so codePage
// names the one assumed, or is empty if none was needed.
func Decode(data []byte) (text, codePage string) {
	if wide := wideEncoding(data); wide != nil {
		data, _ = wide.NewDecoder().Bytes(data) // bad units become U+FFFD
	}
	for mark := []byte("\uFEFF"); bytes.HasPrefix(data, mark); {
		data = data[len(mark):]
	}
	text, codePage = Narrow(data)
	text = strings.TrimRight(text, "\x00\x1a") // padding, and the end-of-file mark of DOS
	if strings.IndexByte(text, '\r') >= 0 {
		text = lineEnds.Replace(text)
	}
	return text, codePage
}

func wideEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	head := data[:min(len(data), 512)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	// Mostly Latin text in UTF-16 has a zero in every other byte.
	unmarked := func(high int) bool { return zeros[high] > len(head)/4 && zeros[1-high] <= len(head)/32 }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), unmarked(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), unmarked(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// Narrow decodes UTF-8 or, failing that, a Windows code page, which it names.
// Accents stand among plain letters in Western words, whereas a Cyrillic word
// is one run of high bytes.
func Narrow(data []byte) (text, codePage string) {
	if utf8.Valid(data) {
		return string(data), ""
	}
	high, inRuns := 0, 0
	for i, b := range data {
		if b >= 0xC0 {
			high++
			if i >= 2 && data[i-1] >= 0xC0 && data[i-2] >= 0xC0 {
				inRuns++
			}
		}
	}
	page, name := charmap.Windows1252, "Windows-1252"
	if 3*inRuns > high {
		page, name = charmap.Windows1251, "Windows-1251"
	}
	decoded, _ := page.NewDecoder().Bytes(data) // every byte has a character
	return string(decoded), name
}
