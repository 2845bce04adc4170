// Package c3d reads and writes C3D files, as defined by the C3D User Guide
// (Motion Lab Systems, www.c3d.org) and as vendors bend it.
package c3d

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"math/bits"
	"strconv"
)

const (
	blockSize = 512
	signature = 0x50
	maxWord   = math.MaxUint16
)

// Byte offsets in the header block.
const (
	atPoints      = 2
	atAnalogWords = 4
	atFirstFrame  = 6
	atLastFrame   = 8
	atScale       = 12
	atDataBlock   = 16
	atAnalogRatio = 18
	atRate        = 20
	atEventKey    = 298
	atEventCount  = 300
	atEventTimes  = 304
	atEventLabels = 396

	maxHeaderEvents = 18
	eventKey        = 12345
)

// processor fixes the byte order and the floating-point format.
type processor byte

const (
	intel processor = 84
	dec   processor = 85
	mips  processor = 86
)

func (p processor) String() string { return [...]string{"Intel", "DEC", "MIPS"}[p-intel] }

func (p processor) word(b []byte) int {
	if p == mips {
		return int(binary.BigEndian.Uint16(b))
	}
	return int(binary.LittleEndian.Uint16(b))
}

// ieee turns a float that was read as a little-endian word into IEEE 754 bits.
func (p processor) ieee(v uint32) uint32 {
	switch p {
	case mips:
		return bits.ReverseBytes32(v)
	case dec:
		// VAX F has its halves swapped and an exponent greater by two.
		if v = bits.RotateLeft32(v, 16); v>>23&0xff <= 2 {
			return 0
		}
		return v - 2<<23
	}
	return v
}

// float returns the shortest decimal that the stored single stands for, so
// that 59.94 stays 59.94.
func (p processor) float(b []byte) float64 {
	single := float64(math.Float32frombits(p.ieee(binary.LittleEndian.Uint32(b))))
	v, _ := strconv.ParseFloat(strconv.FormatFloat(single, 'e', -1, 32), 64)
	return v
}

// header is the first block, and where it says the parameters are.
type header struct {
	processor
	block           [blockSize]byte
	parameterStart  int64
	parameterBlocks int
	guessed         bool // the processor byte is not one of the three
}

func (h *header) wordAt(offset int) int      { return h.word(h.block[offset:]) }
func (h *header) floatAt(offset int) float64 { return h.float(h.block[offset:]) }

// Is reports whether a file that starts with head is C3D. Text may have a P
// for its second letter too, but has no zero bytes.
func Is(head []byte) bool {
	if len(head) < 2 || head[0] == 0 || head[1] != signature || bytes.HasPrefix(head, []byte("\x89PNG")) {
		return false
	}
	return head[0] < '\t' || bytes.IndexByte(head, 0) >= 0
}

var errCutInParameters = errors.New("the C3D file is cut off in its parameters")

func readHeader(r io.ReaderAt, size int64) (*header, error) {
	if size < blockSize {
		return nil, errors.New("the C3D file is cut off in its header")
	}
	h := new(header)
	if _, err := r.ReadAt(h.block[:], 0); err != nil {
		return nil, err
	}
	if h.block[0] < 2 || h.block[1] != signature {
		return nil, errors.New("the C3D header is damaged: it does not point to the parameters")
	}
	h.parameterStart = int64(h.block[0]-1) * blockSize
	var lead [4]byte
	if h.parameterStart+int64(len(lead)) > size {
		return nil, errCutInParameters
	}
	if _, err := r.ReadAt(lead[:], h.parameterStart); err != nil {
		return nil, err
	}
	h.parameterBlocks, h.processor = int(lead[2]), processor(lead[3])
	if h.processor >= intel && h.processor <= mips {
		return h, nil
	}
	h.processor, h.guessed = intel, true
	if rate := h.floatAt(atRate); lead[3] == 0 && rate >= 1 && rate <= 10000 {
		return h, nil
	}
	return nil, errors.New("the C3D file is damaged: its processor type is not Intel, DEC or MIPS")
}
