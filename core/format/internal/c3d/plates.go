package c3d

import (
	"slices"
	"strings"

	"solidgait/core/format/internal/space"
	"solidgait/core/trial"
	"solidgait/internal/lazy"
)

const (
	cornersKey = "FORCE_PLATFORM:CORNERS"
	originKey  = "FORCE_PLATFORM:ORIGIN"
	channelKey = "FORCE_PLATFORM:CHANNEL"
	matrixKey  = "FORCE_PLATFORM:CAL_MATRIX"
)

// plateType is a kind of force plate: its number of channels, and the rows of
// its calibration matrix, which has a column for each channel.
type plateType struct{ channels, rows int }

// plateTypes are those of the C3D User Guide and BTK. Where there are six
// channels or six rows, the last three carry a length: moments, or for type 1
// the centre of pressure and the free moment.
var plateTypes = map[int]plateType{1: {6, 0}, 2: {6, 0}, 3: {8, 0}, 4: {6, 6}, 5: {8, 6}, 6: {12, 12}, 7: {8, 8}}

// plate is where one force plate's entries lie in the parameters.
type plate struct {
	plateType
	channelSlots []int // indices into CHANNEL
	matrixCells  []int // indices into CAL_MATRIX, column by column
}

// plates returns the plates in use. One of an unknown type has its whole slots.
func (ps parameters) plates() []plate {
	types, count := ps.numbers("FORCE_PLATFORM:TYPE"), ps.count("FORCE_PLATFORM:USED")
	if described := max(len(types), len(ps.numbers(originKey))/3); count < 0 || count > described {
		count = described
	}
	plates := make([]plate, min(count, maxDimension))
	channels, matrices := ps.first(channelKey), ps.first(matrixKey)
	slot := 0
	for i := range plates {
		p := &plates[i]
		kind, known := plateTypes[unsigned(at(types, i, 0))]
		if p.plateType = kind; !known {
			kind = plateType{maxDimension, maxDimension}
		}
		p.channelSlots = cells(channels, i, leading(channels, 0, kind.channels), 1, kind.channels, 1)
		height, width := leading(matrices, 0, kind.rows), leading(matrices, 1, kind.channels)
		if known && height*width == kind.rows*kind.channels { // type 5 is declared either way round
			height, width = kind.rows, kind.channels
		}
		p.matrixCells = cells(matrices, slot, height, width, kind.rows, kind.channels)
		if known && packed(matrices, p.matrixCells, kind.rows) {
			p.matrixCells = cells(matrices, slot, height*width, 1, kind.rows*kind.channels, 1)
		}
		if kind.rows > 0 || len(matrices.Numbers) >= len(plates)*height*width { // or only plates with a matrix have a slot
			slot++
		}
	}
	return plates
}

// packed reports whether a matrix fills the start of a larger slot and not its
// corner, where its last column would then be empty.
func packed(p trial.Parameter, corner []int, rows int) bool {
	return len(corner) > rows && !slices.ContainsFunc(corner[len(corner)-rows:], func(i int) bool { return p.Numbers[i] != 0 })
}

// leading returns one of a parameter's first two dimensions, or usual if it is
// stored as a flat list.
func leading(p trial.Parameter, dimension, usual int) int {
	if len(p.Dimensions) < 2 {
		return usual
	}
	return p.Dimensions[dimension]
}

// cells returns the indices of the first rows and columns of a slot of the
// given height and width, as far as p holds them.
func cells(p trial.Parameter, slot, height, width, rows, columns int) (indices []int) {
	for column := range min(columns, width) {
		for row := range min(rows, height) {
			if i := (slot*width+column)*height + row; i < len(p.Numbers) {
				indices = append(indices, i)
			}
		}
	}
	return indices
}

// A plate's diagonal in mm, from a small balance plate to a long treadmill.
const minPlateDiagonal, maxPlateDiagonal = 250, 4000

// plateFactor returns what takes the plates' lengths to the unit in which the
// markers are written.
func (ps parameters) plateFactor(s trial.Space) float64 {
	stated, written := space.Length(ps.text("POINT:UNITS")), s.Unit.Millimetres()
	if stated == 0 || stated == written {
		return 1
	}
	if !slices.Contains([]float64{1, 10, 1000}, stated) && s.UnitBasis != trial.FromUser {
		return stated // as the markers were multiplied on reading
	}
	// The stated unit was wrong for the markers, but may be right for the plates.
	if ps.platesFit(stated) && !ps.platesFit(written) {
		return stated / written
	}
	return 1
}

// convertPlates multiplies every length of the plates, those within moments
// included: C3D takes a moment to be in newtons times POINT:UNITS.
func (e *encoder) convertPlates(factor, stated float64) {
	if factor == 1 {
		return
	}
	for _, key := range []string{cornersKey, originKey, "FORCE_PLATFORM:TRANSLATION", "FPLOC:OBJ"} {
		numbers := e.own(key)
		for i := range numbers {
			numbers[i] *= factor
		}
	}
	channels, matrices := e.numbers(channelKey), e.own(matrixKey)
	byRow := strings.EqualFold(e.text("FORCE_PLATFORM:MATRIX_STORE"), "BYROW")
	withLength := map[int]bool{}
	for _, p := range e.plates() {
		for k, cell := range p.matrixCells {
			row := k % 6
			if byRow {
				row = k * 6 / len(p.matrixCells)
			}
			if p.rows == 6 && row >= 3 {
				matrices[cell] *= factor
			}
		}
		for k, slot := range p.channelSlots {
			if p.plateType == plateTypes[2] && k >= 3 {
				withLength[unsigned(channels[slot])-1] = true
			}
		}
	}
	e.convertChannels(withLength, factor, stated)
}

// lengthInUnit splits "N.in" into the force, if any, and the length.
var lengthInUnit = lazy.MustCompile(`(?i)^((?:nt?|lbf?)[-.*· ]?)?(.*)$`)

// convertChannels changes the scale of the given channels, save those whose
// unit names another length than the stated one, in mm.
func (e *encoder) convertChannels(which map[int]bool, factor, stated float64) {
	scales, units := e.numbers("ANALOG:SCALE"), e.texts("ANALOG:UNITS")
	for i := range e.t.Analog.Channels {
		parts := lengthInUnit().FindStringSubmatch(at(units, i, ""))
		if !which[i] || parts == nil {
			continue
		}
		length := space.Length(parts[2])
		if length == stated {
			units[i] = parts[1] + e.text("POINT:UNITS")
		}
		if length == stated || length == 0 {
			scales[i] *= factor
		}
	}
	e.setNumbers("ANALOG:SCALE", floatType, 1, scales)
	e.setTexts("ANALOG:UNITS", units)
}

// own returns a parameter's numbers for changing, leaving the trial's alone.
func (ps parameters) own(key string) []float64 {
	i := ps.index(key)
	if i < 0 {
		return nil
	}
	ps[i].Numbers = slices.Clone(ps[i].Numbers)
	return ps[i].Numbers
}
