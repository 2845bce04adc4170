package c3d

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/trial"
)

// encoder writes Intel floats, the one encoding that every program reads and
// that loses nothing of the other five.
type encoder struct {
	parameters
	t     *trial.Trial
	first int     // C3D counts frames from 1
	ratio int     // analog samples per frame
	step  float64 // of residuals, in the file's unit

	storage []calibration // of the trial's analog samples
}

// Encode writes t in its own unit and axes. Its stored parameters are kept,
// except those that describe the points, frames and events, which are made anew.
func Encode(w io.Writer, t *trial.Trial) error {
	e := &encoder{t: t, first: max(t.FirstFrame, 1), step: 0.1}
	if e.first > math.MaxInt32-t.Frames {
		e.first = 1
	}
	for _, m := range t.Markers {
		if usable(m.Residuals.Step) {
			e.step = m.Residuals.Step
			break
		}
	}
	e.step /= t.Space.Unit.Millimetres()
	if err := e.findRatio(); err != nil {
		return err
	}
	e.describe()
	section, err := e.section()
	if err != nil {
		return err
	}
	dataBlock := 2 + len(section)/blockSize
	e.setWords("POINT:DATA_START", dataBlock) // it is there already, so the size stays
	if section, err = e.section(); err != nil {
		return err
	}
	if _, err := w.Write(append(e.header(dataBlock), section...)); err != nil {
		return err
	}
	return e.writeFrames(w)
}

func (e *encoder) findRatio() error {
	channels := e.t.Analog.Channels
	if len(channels) == 0 { // the header must still agree with ANALOG:RATE
		e.ratio = 1
		stored := parameters(e.t.Parameters).number("ANALOG:RATE") / e.t.Rate
		if stored >= 0 && stored <= math.MaxInt16 {
			e.ratio = int(math.Round(stored))
		}
		return nil
	}
	e.ratio = unsigned(math.Round(e.t.Analog.Rate / e.t.Rate))
	if e.ratio < 1 || e.ratio*len(channels) > maxWord {
		return fmt.Errorf("C3D cannot hold %d analog channels at %g Hz beside markers at %g Hz", len(channels), e.t.Analog.Rate, e.t.Rate)
	}
	for _, c := range channels {
		if len(c.Samples) != e.ratio*e.t.Frames {
			return fmt.Errorf("analog channel %s has %d samples, not %d", c.Label, len(c.Samples), e.ratio*e.t.Frames)
		}
	}
	return nil
}

func (e *encoder) header(dataBlock int) []byte {
	b := make([]byte, blockSize)
	b[0], b[1] = 2, signature
	// Beyond 16 bits, TRIAL holds the frame numbers. A trial that starts
	// there is numbered from 1 here, so that the header's count is still right.
	first := e.first
	if first > maxWord {
		first = 1
	}
	for offset, v := range map[int]int{
		atPoints: len(e.t.Markers) + len(e.t.Outputs), atAnalogWords: e.ratio * len(e.t.Analog.Channels),
		atFirstFrame: first, atLastFrame: min(first+e.t.Frames-1, maxWord),
		atDataBlock: dataBlock, atAnalogRatio: e.ratio, atEventKey: eventKey,
	} {
		binary.LittleEndian.PutUint16(b[offset:], uint16(v))
	}
	copy(b[atScale:], appendFloat(nil, -e.step))
	copy(b[atRate:], appendFloat(nil, e.t.Rate))
	return b
}

func appendFloat(b []byte, v float64) []byte {
	return binary.LittleEndian.AppendUint32(b, math.Float32bits(float32(v)))
}

func appendPoint(b []byte, p r3.Vec, word uint16) []byte {
	residual := float64(word & math.MaxInt16)
	if sum := p.X + p.Y + p.Z; sum-sum != 0 {
		p, residual = r3.Vec{}, -1
	}
	return appendFloat(appendFloat(appendFloat(appendFloat(b, p.X), p.Y), p.Z), residual)
}

func (e *encoder) writeFrames(w io.Writer) error {
	t := e.t
	toFile, mm := t.Space.ToFile(), t.Space.Unit.Millimetres()
	var b []byte
	for i := range t.Frames {
		b = b[:0]
		for k := range t.Markers {
			m := &t.Markers[k]
			b = appendPoint(b, r3.Scale(1/mm, toFile.Apply(m.Pos[i])), at(m.Residuals.Words, i, 0))
		}
		for k := range t.Outputs {
			b = appendPoint(b, t.Outputs[k].Values[i], 0)
		}
		for sample := i * e.ratio; sample < (i+1)*e.ratio; sample++ {
			for k, c := range e.storage {
				b = appendFloat(b, c.stored(t.Analog.Channels[k].Samples[sample]))
			}
		}
		if _, err := w.Write(b); err != nil {
			return err
		}
	}
	_, err := w.Write(padding(len(b) * t.Frames))
	return err
}

func padding(size int) []byte { return make([]byte, -size&(blockSize-1)) }

// stored undoes the calibration.
func (c calibration) stored(sample float32) float64 {
	if c.scale == 0 {
		return c.offset
	}
	return float64(sample)/c.scale + c.offset
}
