package c3d

import (
	"slices"

	"solidgait/core/trial"
)

// Calibration returns the numeric parameters that give meaning to a trial's
// analog samples and force plates, with only the entries in use. Writers leave
// whatever was in memory in the others.
func Calibration(t *trial.Trial) []trial.Parameter {
	stored := parameters(t.Parameters)
	var kept parameters
	keep := func(key string, numbers []float64, slot ...int) {
		size := elements(slot)
		if len(numbers) > 0 && size > 0 {
			kept.set(key, trial.Parameter{Numbers: numbers, Dimensions: append(slot, len(numbers)/size)})
		}
	}
	upTo := func(key string, n int) []float64 {
		numbers := stored.numbers(key)
		return numbers[:min(n, len(numbers))]
	}
	if channels := len(t.Analog.Channels); channels > 0 {
		kept.setFloat("ANALOG:GEN_SCALE", at(stored.numbers("ANALOG:GEN_SCALE"), 0, 1))
		kept.setNumbers("ANALOG:SCALE", floatType, 1, upTo("ANALOG:SCALE", channels))
		kept.setNumbers("ANALOG:OFFSET", stored.first("ANALOG:OFFSET").Width, 1, upTo("ANALOG:OFFSET", channels))
	}
	plates := stored.plates()
	if len(plates) == 0 {
		return kept
	}
	kept.setWords("FORCE_PLATFORM:USED", len(plates))
	keep("FORCE_PLATFORM:TYPE", upTo("FORCE_PLATFORM:TYPE", len(plates)))
	keep("FORCE_PLATFORM:ZERO", upTo("FORCE_PLATFORM:ZERO", 2))
	keep(cornersKey, upTo(cornersKey, 12*len(plates)), 3, 4)
	keep(originKey, upTo(originKey, 3*len(plates)), 3)
	var channelSlots, matrixCells []int
	for _, p := range plates {
		channelSlots, matrixCells = append(channelSlots, p.channelSlots...), append(matrixCells, p.matrixCells...)
	}
	kept.keepCells(channelKey, stored.first(channelKey), channelSlots, len(plates))
	kept.keepCells(matrixKey, stored.first(matrixKey), matrixCells, len(plates))
	return kept
}

// keepCells sets key to from, with zero outside the given cells and without
// the slots that follow the last plate's.
func (ps *parameters) keepCells(key string, from trial.Parameter, cells []int, plates int) {
	if len(cells) == 0 {
		return
	}
	numbers, dimensions := make([]float64, len(from.Numbers)), slices.Clone(from.Dimensions)
	for _, i := range cells {
		numbers[i] = from.Numbers[i]
	}
	rank := 2
	if key == matrixKey {
		rank = 3
	}
	if len(dimensions) == rank && dimensions[rank-1] > plates {
		numbers = numbers[:len(numbers)/dimensions[rank-1]*plates]
		dimensions[rank-1] = plates
	}
	ps.set(key, trial.Parameter{Numbers: numbers, Dimensions: dimensions})
}

// Head returns the length of the header and parameters of a file from Encode,
// and the parameters, once b holds them all. Until then the length is 0.
func Head(b []byte) (length int, stored []trial.Parameter) {
	if len(b) < blockSize {
		return 0, nil
	}
	if length = int(blockStart(intel.word(b[atDataBlock:]))); len(b) < length {
		return 0, nil
	}
	stored, _ = parseParameters(b[blockSize+4:length], intel)
	return length, stored
}

// Bytes returns a parameter's value as Encode writes it.
func Bytes(p trial.Parameter) []byte {
	b, _ := encodeValue(p)
	return b
}
