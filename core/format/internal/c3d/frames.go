package c3d

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/format/internal/raw"
	"solidgait/core/geom"
	"solidgait/core/trial"
)

// chunkBytes is how much is read at once. Frames are stored point by point and
// returned as trajectories, and that transposition wants to stay in the cache.
const chunkBytes = 256 << 10

func (d *decoder) readFrames(l layout) error {
	if l.frameSize() == 0 {
		return nil
	}
	calibrations := d.calibrations(l.channels)
	d.allocate(l)
	stride, word := l.frameSize(), l.wordSize()
	perChunk := min(max(chunkBytes/stride, 1), l.frames)
	buffer := make([]byte, perChunk*stride)
	for from := 0; from < l.frames; from += perChunk {
		to := min(from+perChunk, l.frames)
		chunk := buffer[:(to-from)*stride]
		if _, err := d.r.ReadAt(chunk, l.start+int64(from)*int64(stride)); err != nil {
			return err
		}
		d.toIntel(chunk, word)
		for i := range d.file.Points {
			p := &d.file.Points[i]
			pos, words := p.Pos[from:to], p.Residuals.Words[from:to]
			var zero bool
			if word == 4 {
				zero = floatPoints(pos, words, chunk[16*i:], stride)
			} else {
				zero = integerPoints(pos, words, chunk[8*i:], stride, l.scale)
			}
			p.NeverZero = p.NeverZero && !zero
		}
		for i, c := range calibrations {
			ratio := l.analogWords / l.channels
			c.decode(d.file.Analog.Channels[i].Samples[from*ratio:to*ratio], chunk[(4*l.points+i)*word:], l)
		}
	}
	return nil
}

// allocate is safe because the layout has been checked against the file's size.
func (d *decoder) allocate(l layout) {
	for i := range d.file.Points {
		p := &d.file.Points[i]
		p.Pos, p.NeverZero = make([]r3.Vec, l.frames), true
		p.Residuals = trial.Residuals{Step: math.Abs(l.scale), Words: make([]uint16, l.frames)}
	}
	if l.channels == 0 {
		return
	}
	ratio := l.analogWords / l.channels
	labels, units := d.texts("ANALOG:LABELS"), d.texts("ANALOG:UNITS")
	d.file.Analog.Rate = d.file.Rate * float64(ratio)
	for i := range l.channels {
		d.file.Analog.Channels = append(d.file.Analog.Channels, trial.Channel{
			Label:   at(labels, i, "#"+strconv.Itoa(i)),
			Unit:    at(units, i, ""),
			Samples: make([]float32, l.frames*ratio),
		})
	}
}

// toIntel rewrites words of the given size in place.
func (p processor) toIntel(b []byte, word int) {
	switch {
	case word == 4 && p != intel:
		for ; len(b) >= 4; b = b[4:] {
			binary.LittleEndian.PutUint32(b, p.ieee(binary.LittleEndian.Uint32(b)))
		}
	case word == 2 && p == mips:
		for ; len(b) >= 2; b = b[2:] {
			b[0], b[1] = b[1], b[0]
		}
	}
}

// floatPoints decodes one point's samples, stride bytes apart, and reports
// whether any is the origin. A negative fourth word marks a gap, and so does
// 65535, which is −1 widened without its sign.
func floatPoints(pos []r3.Vec, words []uint16, b []byte, stride int) (zero bool) {
	const sign = 1 << 31
	gap, limit := geom.Gap(), math.Float32bits(raw.MaxCoordinate)
	words = words[:len(pos)]
	for i := range pos {
		sample := (*[16]byte)(b[i*stride:])
		x, y := binary.LittleEndian.Uint32(sample[0:]), binary.LittleEndian.Uint32(sample[4:])
		z, w := binary.LittleEndian.Uint32(sample[8:]), math.Float32frombits(binary.LittleEndian.Uint32(sample[12:]))
		// Without their signs, floats sort as their bits do, with NaN last.
		largest := max(x&^sign, y&^sign, z&^sign)
		if w < 0 || w == maxWord || largest > limit {
			pos[i] = gap
			continue
		}
		if largest == 0 {
			zero = true
		}
		pos[i] = r3.Vec{X: float64(math.Float32frombits(x)), Y: float64(math.Float32frombits(y)), Z: float64(math.Float32frombits(z))}
		words[i] = uint16(int32(w))
	}
	return zero
}

func integerPoints(pos []r3.Vec, words []uint16, b []byte, stride int, scale float64) (zero bool) {
	gap := geom.Gap()
	words = words[:len(pos)]
	for i := range pos {
		v := binary.LittleEndian.Uint64(b[i*stride:])
		if int64(v) < 0 {
			pos[i] = gap
			continue
		}
		if v<<16 == 0 {
			zero = true
		}
		pos[i] = r3.Vec{X: scale * float64(int16(v)), Y: scale * float64(int16(v>>16)), Z: scale * float64(int16(v>>32))}
		words[i] = uint16(v >> 48)
	}
	return zero
}

// calibration gives a channel's value as (stored − offset) × scale.
type calibration struct {
	offset, scale float64
	unsigned      bool
}

func (ps parameters) calibrations(channels int) []calibration {
	offsets, scales := ps.numbers("ANALOG:OFFSET"), ps.numbers("ANALOG:SCALE")
	general := at(ps.numbers("ANALOG:GEN_SCALE"), 0, 1)
	format := strings.ToUpper(ps.text("ANALOG:FORMAT"))
	// Only an unsigned 16-bit converter has its zero in the middle of a word.
	midWord := func(offset float64) bool { return math.Abs(offset) > 32000 }
	isUnsigned := format == "UNSIGNED" || format == "" && slices.ContainsFunc(offsets, midWord)
	all := make([]calibration, channels)
	for i := range all {
		c := calibration{offset: at(offsets, i, 0), scale: general * at(scales, i, 1), unsigned: isUnsigned}
		if isUnsigned && c.offset < 0 {
			c.offset += maxWord + 1
		}
		all[i] = c
	}
	return all
}

// decode reads a channel's samples from whole frames; b starts at its first.
func (c calibration) decode(samples []float32, b []byte, l layout) {
	ratio, step, stride := l.analogWords/l.channels, l.channels*l.wordSize(), l.frameSize()
	isFloat := l.wordSize() == 4
	for start := 0; len(samples) >= ratio; start, samples = start+stride, samples[ratio:] {
		at := start
		for i := range samples[:ratio] {
			var v float64
			switch {
			case isFloat:
				v = float64(math.Float32frombits(binary.LittleEndian.Uint32(b[at : at+4])))
			case c.unsigned:
				v = float64(binary.LittleEndian.Uint16(b[at : at+2]))
			default:
				v = float64(int16(binary.LittleEndian.Uint16(b[at : at+2])))
			}
			samples[i] = float32((v - c.offset) * c.scale)
			at += step
		}
	}
}
