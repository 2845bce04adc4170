package c3d

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/format/internal/space"
	"solidgait/core/trial"
)

// Plates returns a trial's plates in millimetres with Z up.
func Plates(t *trial.Trial) []trial.Plate {
	ps := parameters(t.Parameters)
	types, corners, origins := ps.numbers("FORCE_PLATFORM:TYPE"), ps.numbers(cornersKey), ps.numbers(originKey)
	channels, matrices := ps.numbers(channelKey), ps.numbers(matrixKey)
	byRow := strings.EqualFold(ps.text("FORCE_PLATFORM:MATRIX_STORE"), "BYROW")
	mm, upright := ps.plateUnit(t.Space), t.Space.ToFile().T()
	point := func(numbers []float64, i int) r3.Vec {
		return r3.Scale(mm, r3.Vec{X: at(numbers, 3*i, 0), Y: at(numbers, 3*i+1, 0), Z: at(numbers, 3*i+2, 0)})
	}
	var plates []trial.Plate
	for i, slots := range ps.plates() {
		p := trial.Plate{Type: unsigned(at(types, i, 0)), Origin: point(origins, i), Length: mm, Matrix: make([]float64, len(slots.matrixCells))}
		for k := range p.Corners {
			p.Corners[k] = upright.Apply(point(corners, 4*i+k))
		}
		for _, slot := range slots.channelSlots {
			p.Channels = append(p.Channels, unsigned(channels[slot])-1)
		}
		for k, cell := range slots.matrixCells {
			if byRow && len(p.Matrix) == slots.rows*slots.channels {
				k = k%slots.channels*slots.rows + k/slots.channels
			}
			p.Matrix[k] = matrices[cell]
		}
		if named := momentLength(t, p); named > 0 {
			p.Length = named
		}
		plates = append(plates, p)
	}
	return plates
}

// plateUnit returns the size in mm of the unit of the plates' lengths. A tool
// that changes the markers' unit may leave the plates' as it was.
func (ps parameters) plateUnit(s trial.Space) float64 {
	stated := ps.plateFactor(s) * s.Unit.Millimetres()
	for _, mm := range []float64{stated, 1, 1000} {
		if ps.platesFit(mm) {
			return mm
		}
	}
	return stated
}

// platesFit reports whether the first plate has a plate's size in a unit of so many mm.
func (ps parameters) platesFit(mm float64) bool {
	c := ps.numbers(cornersKey)
	if len(c) < 12 {
		return false
	}
	diagonal := mm * math.Hypot(math.Hypot(c[6]-c[0], c[7]-c[1]), c[8]-c[2])
	return diagonal >= minPlateDiagonal && diagonal <= maxPlateDiagonal
}

// momentLength returns the mm in the unit of a type 2 plate's moment channels,
// or 0 if that names no length.
func momentLength(t *trial.Trial, p trial.Plate) float64 {
	i := at(p.Channels, 3, -1)
	if p.Type != 2 || i < 0 || i >= len(t.Analog.Channels) {
		return 0
	}
	if parts := lengthInUnit().FindStringSubmatch(t.Analog.Channels[i].Unit); parts != nil {
		return space.Length(parts[2])
	}
	return 0
}
