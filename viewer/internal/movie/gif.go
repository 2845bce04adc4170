// Package movie writes an animated GIF frame by frame. The standard library's
// encoder would hold every frame in memory.
package movie

import (
	"bytes"
	"compress/lzw"
	"encoding/binary"
	"image"
	"io"
	"slices"
)

// unchanged is the transparent index, through which the last frame shows.
const unchanged = 255

// Writer encodes frames of one size, as GIF89a.
type Writer struct {
	w       io.Writer
	size    image.Point
	palette *Palette
	shown   []uint8 // the indices now on screen
	changes []uint8
	packed  bytes.Buffer
	out     []byte // written with the next frame
}

// NewWriter starts an animation that loops for ever.
func NewWriter(w io.Writer, size image.Point, p *Palette) *Writer {
	out := words([]byte("GIF89a"), size.X, size.Y)
	out = append(out, 0xf7, 0, 0) // a global table of 256 colours
	var table [3 * 256]byte
	for i, c := range p.colors {
		copy(table[3*i:], c[:])
	}
	out = append(append(out, table[:]...), "\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"...)
	n := size.X * size.Y
	return &Writer{w: w, size: size, palette: p, shown: bytes.Repeat([]byte{unchanged}, n), changes: make([]byte, n), out: out}
}

func words(b []byte, values ...int) []byte {
	for _, v := range values {
		b = binary.LittleEndian.AppendUint16(b, uint16(v))
	}
	return b
}

// Frame adds an opaque picture that stays for delay hundredths of a second.
func (w *Writer) Frame(img *image.RGBA, delay int) error {
	for i := range w.shown {
		index := w.palette.index(rgb(img.Pix[4*i:]))
		w.changes[i] = index
		if index == w.shown[i] {
			w.changes[i] = unchanged
		}
		w.shown[i] = index
	}
	w.packed.Reset()
	coder := lzw.NewWriter(&w.packed, lzw.LSB, 8)
	if _, err := coder.Write(w.changes); err != nil {
		return err
	}
	if err := coder.Close(); err != nil {
		return err
	}
	out := append(w.out, 0x21, 0xf9, 4, 0x05) // keep the last frame; an index is transparent
	out = append(words(out, delay), unchanged, 0, 0x2c)
	out = append(words(out, 0, 0, w.size.X, w.size.Y), 0, 8)
	for block := range slices.Chunk(w.packed.Bytes(), 255) {
		out = append(append(out, byte(len(block))), block...)
	}
	_, err := w.w.Write(append(out, 0))
	w.out = out[:0]
	return err
}

// Close ends the file. It does not close the underlying writer.
func (w *Writer) Close() error {
	_, err := w.w.Write(append(w.out, 0x3b))
	return err
}
