package c3d

import "io"

// Footprint returns about the bytes that Decode takes, from the header's shape
// of a frame and the file's size; zero if the header cannot be read.
func Footprint(r io.ReaderAt, size int64) int64 {
	const pointBytes, sampleBytes = 24 + 2, 4 // a position with its residual; a float32
	h, err := readHeader(r, size)
	if err != nil {
		return 0
	}
	l := layout{scale: h.floatAt(atScale), points: h.wordAt(atPoints), analogWords: h.wordAt(atAnalogWords)}
	if l.frameSize() == 0 {
		l.points = 1 // the parameters may know better
	}
	return size / int64(l.frameSize()) * int64(pointBytes*l.points+sampleBytes*l.analogWords)
}
