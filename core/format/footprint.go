package format

import (
	"io"

	"solidgait/core/format/internal/c3d"
	"solidgait/internal/textfile"
)

// Footprint estimates the most memory in bytes that Open takes for a file,
// from its size and a few samples of it. It is zero if Open will refuse the
// file unread.
func Footprint(path string) int64 {
	f, size, err := textfile.Open(path)
	if err != nil {
		return 0
	}
	defer f.Close()
	if isC3D(f) {
		return c3d.Footprint(f, size) * 9 / 8 // finding the vertical axis takes a little
	}
	if size > headBytes && !IsTrial(path) {
		return 0
	}
	// The text is held as bytes and as a string, and once more while its line ends
	// or its encoding are changed. Later it is held once, beside the numbers.
	const cellBytes = 8 * 1.5 // a float64 in a column that grows
	cells, plain := sampleText(f, size)
	decoding := 2 * size
	if !plain {
		decoding = 4 * size
	}
	return max(decoding, size+int64(cellBytes*cells)) + size/4
}

// sampleText estimates the number of cells, the empty ones too, and says
// whether the text seems to be ASCII with Unix line ends.
func sampleText(r io.ReaderAt, size int64) (cells float64, plain bool) {
	const samples = 16
	piece, seen, breaks := make([]byte, min(size/samples, 1<<14)), 1, 0
	plain = true
	for i := range int64(samples) {
		n, _ := r.ReadAt(piece, i*size/samples)
		seen += n
		last := byte(' ')
		for _, b := range piece[:n] {
			if b == '\t' || b == ',' || b == ';' || b == '\n' || b == ' ' && last > ' ' {
				breaks++
			}
			plain, last = plain && b != '\r' && b != 0 && b < 0x80, b
		}
	}
	return float64(size) * float64(breaks) / float64(seen), plain
}
