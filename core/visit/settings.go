package visit

import (
	"maps"
	"reflect"

	"solidgait/core/analysis"
	"solidgait/core/model"
)

// ReviewFor returns a trial's own review with the visit's settings wherever
// it leaves the default. Subject values and weights are taken one by one.
func (v Visit) ReviewFor(own analysis.Review) analysis.Review {
	review := own.Clone()
	shared := analysis.Review{Settings: v.Settings}.Clone().Settings
	if own.MarkerSet != "" || len(own.Segments) > 0 { // each replaces the other
		shared.MarkerSet, shared.Segments = "", nil
	}
	for name := range own.Values {
		measure, side, _ := model.ParseMeasure(name)
		maps.DeleteFunc(shared.Values, func(key string, _ float64) bool {
			other, otherSide, _ := model.ParseMeasure(key)
			return other == measure && otherSide == side
		})
	}
	fill(reflect.ValueOf(&review.Settings).Elem(), reflect.ValueOf(shared))
	return review
}

// fill walks the settings by reflection, so that none can be forgotten.
func fill(own, shared reflect.Value) {
	switch kind := own.Kind(); {
	case kind == reflect.Struct:
		for i := range own.NumField() {
			fill(own.Field(i), shared.Field(i))
		}
	case own.IsZero() || kind == reflect.Slice && own.Len() == 0:
		own.Set(shared)
	case kind == reflect.Map:
		for key, value := range shared.Seq2() {
			if !own.MapIndex(key).IsValid() {
				own.SetMapIndex(key, value)
			}
		}
	}
}
