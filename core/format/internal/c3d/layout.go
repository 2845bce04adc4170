package c3d

import (
	"errors"
	"math"

	"solidgait/core/format/internal/raw"
)

// layout is the shape of the data section. Header and parameters both describe
// it and often disagree; the header is believed unless the file's size shows
// the parameters to be right.
type layout struct {
	start       int64
	scale       float64 // negative for floats
	points      int
	analogWords int // in one frame
	channels    int
	firstFrame  int
	frames      int
}

func (l layout) wordSize() int {
	if l.scale < 0 {
		return 4
	}
	return 2
}

func (l layout) frameSize() int { return (4*l.points + l.analogWords) * l.wordSize() }

// fills reports whether the frames reach the file's last block and no farther.
func (l layout) fills(size int64) bool {
	spare := size - l.start - int64(l.frames)*int64(l.frameSize())
	return spare >= 0 && spare <= blockSize
}

func (d *decoder) findLayout() (layout, error) {
	l := layout{start: blockStart(d.wordAt(atDataBlock)), scale: d.floatAt(atScale)}
	if l.start < blockSize || l.start == d.parameterStart {
		l.start = blockStart(d.count("POINT:DATA_START"))
	}
	if l.start < blockSize || l.start == d.parameterStart {
		return l, errors.New("the C3D file is damaged: it does not say where its frames start")
	}
	l.firstFrame, l.frames = d.declaredFrames()
	if !usable(l.scale) {
		l.scale = d.number("POINT:SCALE")
	}
	d.findFrameShape(&l)
	if !usable(l.scale) && l.points > 0 {
		return l, errors.New("the C3D file is damaged: it has no scale for its points")
	}
	if err := raw.CheckSize(l.points, 0); err != nil {
		return l, err
	}
	if err := d.fitFrames(&l); err != nil {
		return l, err
	}
	return l, raw.CheckSize(l.points, l.frames)
}

func blockStart(block int) int64 { return int64(block-1) * blockSize }

func usable(scale float64) bool { return scale != 0 && math.Abs(scale) < 1e6 }

// declaredFrames looks beyond the header's 16 bits where they are not enough.
func (d *decoder) declaredFrames() (first, frames int) {
	first, last := d.wordAt(atFirstFrame), d.wordAt(atLastFrame)
	from, to := d.long("TRIAL:ACTUAL_START_FIELD"), d.long("TRIAL:ACTUAL_END_FIELD")
	if to > maxWord && from >= 0 && from <= to && (last == maxWord || last == to&maxWord || last <= first || last-first == to-from) {
		return from, to - from + 1
	}
	frames = last - first + 1
	stated := max(d.count("POINT:LONG_FRAMES"), d.count("POINT:FRAMES"))
	switch {
	case stated > frames && (last == maxWord || frames <= 0 || (stated-frames)&maxWord == 0):
		frames = stated
	case first == 0 && stated == last: // the count in place of the last frame's number
		frames = stated
	}
	return first, max(frames, 0)
}

func (d *decoder) findFrameShape(l *layout) {
	l.points, l.analogWords = d.wordAt(atPoints), d.wordAt(atAnalogWords)
	channels, ratio := d.count("ANALOG:USED"), d.wordAt(atAnalogRatio)
	byRates := unsigned(math.Round(d.number("ANALOG:RATE") / d.file.Rate))
	stated := *l
search:
	for _, points := range []int{l.points, d.count("POINT:USED")} {
		for _, words := range []int{l.analogWords, channels * ratio, channels * min(byRates, maxWord)} {
			stated.points, stated.analogWords = points, words
			if points >= 0 && words >= 0 && (channels >= 0 || words == l.analogWords) && stated.frameSize() > 0 && stated.fills(d.size) {
				*l = stated
				break search
			}
		}
	}
	switch {
	case l.analogWords == 0:
	case channels > 0 && channels <= maxWord && l.analogWords%channels == 0:
		l.channels = channels
	case ratio > 0 && l.analogWords%ratio == 0:
		l.channels = l.analogWords / ratio
	default:
		d.file.Warn("The analog channels are left out, because their number does not fit the data.")
	}
}

// fitFrames checks the declared number of frames against the bytes present.
func (d *decoder) fitFrames(l *layout) error {
	if l.frameSize() == 0 {
		return nil
	}
	present := int(max(d.size-l.start, 0) / int64(l.frameSize()))
	switch {
	case present == 0 && l.frames > 0:
		return errors.New("the C3D file is cut off before the end of its first frame")
	case present < l.frames:
		if d.size%blockSize == 0 {
			present = max(d.withoutPadding(*l, present), 1)
		}
		d.file.Warn("The file is cut off: it holds %d whole frames of the %d that it declares.", present, l.frames)
		l.frames = present
	case l.fills(d.size) || d.count("ROTATION:USED") > 0:
	case d.wordAt(atLastFrame) == maxWord && l.firstFrame+l.frames-1 == maxWord:
		l.frames = d.withoutPadding(*l, present)
		d.file.Warn("The frame count stops at 65535, so the %d frames are counted from the file's size.", l.frames)
	default:
		wrapped := *l
		wrapped.frames = present - (present-d.wordAt(atLastFrame)+l.firstFrame-1)&maxWord
		if wrapped.frames > l.frames && wrapped.fills(d.size) {
			*l = wrapped
			d.file.Warn("The frame count has overflowed, so the %d frames are counted from the file's size.", l.frames)
		}
	}
	return nil
}

// withoutPadding discounts the frames that are only the last block's zeros.
func (d *decoder) withoutPadding(l layout, frames int) int {
	var tail [blockSize]byte
	if _, err := d.r.ReadAt(tail[:], d.size-blockSize); err != nil {
		return frames
	}
	end := d.size
	for i := blockSize - 1; i >= 0 && tail[i] == 0; i-- {
		end--
	}
	size := int64(l.frameSize())
	return min(frames, int((end-l.start+size-1)/size))
}
