package model

import (
	"strings"

	"solidgait/core/trial"
)

// Files do not say in what unit they store the subject's lengths. Each range in
// measures spans less than a factor of ten, so at most one unit fits a value.

const givenInWords = "given in "

// unitOf returns the unit in which a length is plausible; mm if there is none.
func unitOf(m Measure, number float64) trial.Unit {
	for _, unit := range []trial.Unit{trial.Metres, trial.Centimetres} {
		if mm := number * unit.Millimetres(); mm >= measures[m].low && mm <= measures[m].high {
			return unit
		}
	}
	return trial.Millimetres
}

// heightInMillimetres takes a height in metres or centimetres too, as people
// give it whatever they use for the other lengths.
func heightInMillimetres(number float64, detail string) (float64, string) {
	unit := unitOf(Height, number)
	if unit == trial.Millimetres {
		return number, detail
	}
	return number * unit.Millimetres(), givenIn(unit, detail)
}

// lengthUnit returns metres or centimetres if one source's tape measures, at
// least three, are all plausible only in that unit. A single odd value is more
// likely a slip of the hand, and is questioned instead.
func (s *subject) lengthUnit() trial.Unit {
	const least = 3
	count, all := map[trial.Unit]int{}, 0
	for _, v := range s.values() {
		if v.Origin != Unknown && v.Measure >= InterAsisDistance && v.Measure <= AnkleWidth && v.Measure != AsisTrocanterDistance {
			count[unitOf(v.Measure, v.Number)]++
			all++
		}
	}
	for unit, n := range count {
		if n == all && n >= least {
			return unit
		}
	}
	return trial.Millimetres
}

func givenIn(unit trial.Unit, detail string) string {
	return strings.TrimPrefix(detail+", "+givenInWords+string(unit), ", ")
}

func (v Value) wasConverted() bool {
	return strings.HasSuffix(v.Detail, givenInWords+string(trial.Metres)) || strings.HasSuffix(v.Detail, givenInWords+string(trial.Centimetres))
}
