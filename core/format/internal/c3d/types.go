package c3d

import (
	"math"
	"slices"

	"solidgait/core/trial"
	"solidgait/internal/lazy"
)

// standardTypes gives the type that the C3D User Guide sets for a parameter and
// its continuations. Strict readers refuse any other.
var standardTypes = []struct {
	width int
	keys  lazy.Regexp
}{
	{wordType, lazy.MustCompile(`^(POINT:(USED|FRAMES|DATA_START)|ANALOG:(USED|OFFSET|BITS|GAIN)|FORCE_PLATFORM:(USED|TYPE|ZERO|CHANNEL)|` +
		`EVENT_CONTEXT:(USED|ICON_IDS|COLOURS)|SUBJECTS:(USED|IS_STATIC|USES_PREFIXES)|(EVENT|ANALYSIS):USED|TRIAL:(VIDEO_RATE_DIVIDER|[XYZ]_DIRECTION))\d*$`)},
	{floatType, lazy.MustCompile(`^(POINT:(SCALE|RATE|MOVIE_DELAY)|ANALOG:(SCALE|GEN_SCALE|RATE)|FORCE_PLATFORM:(CORNERS|ORIGIN|CAL_MATRIX)|` +
		`ANALYSIS:VALUES|TRIAL:CAMERA_RATE|SEG:(MARKER_DIAMETER|DATA_LIMITS|ACC_FACTOR|NOISE_FACTOR|RESIDUAL_ERROR_FACTOR|INTERSECTION_LIMIT))\d*$`)},
	{charType, lazy.MustCompile(`^((POINT|ANALOG|EVENT_CONTEXT|ANALYSIS):(LABELS|DESCRIPTIONS|UNITS|NAMES|CONTEXTS|SUBJECTS|FORMAT|[XY]_SCREEN)|` +
		`SUBJECTS:(NAMES|LABEL_PREFIXES|MARKER_SETS|DISPLAY_SETS|MODELS|MODEL_PARAMS))\d*$`)},
}

var offsetKey = lazy.MustCompile(`^ANALOG:OFFSET\d*$`)

// retype gives the standard parameters their types. Text in place of numbers,
// or the reverse, has no meaning and is left out.
func (ps *parameters) retype() {
	var kept parameters
	for _, p := range *ps {
		width := standardType(p)
		switch isText := p.Width == charType || p.Strings != nil; {
		case width == 0 || width == p.Width:
		case isText != (width == charType):
			continue
		case width == wordType:
			p.Width, p.Numbers = width, words(p)
		default:
			p.Width = width
		}
		kept = append(kept, p)
	}
	*ps = kept
}

func standardType(p trial.Parameter) int {
	key := Key(p)
	for _, t := range standardTypes {
		if t.keys.MatchString(key) {
			return t.width
		}
	}
	return 0
}

// words rounds a parameter's numbers. An analog offset that no signed word
// holds becomes zero, which costs nothing: samples are stored to suit it.
func words(p trial.Parameter) []float64 {
	numbers, isOffset := slices.Clone(p.Numbers), offsetKey.MatchString(Key(p))
	for i, v := range numbers {
		numbers[i] = math.Round(v)
		fits := numbers[i] >= math.MinInt16 && numbers[i] <= maxWord
		if !fits || isOffset && (numbers[i] != v || v > math.MaxInt16) {
			numbers[i] = 0
		}
	}
	return numbers
}
