package multibody

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"solidgait/core/multibody/internal/chain"
)

// weights looks up marker weights in any letter case, and remembers which
// were asked for.
type weights struct {
	byLabel map[string]float64
	unused  map[string]string // the label as it was given
}

func newWeights(given map[string]float64) (*weights, error) {
	w := &weights{map[string]float64{}, map[string]string{}}
	for _, label := range slices.Sorted(maps.Keys(given)) {
		key, weight := word(label), given[label]
		if !(weight >= 0) || math.IsInf(weight, 0) {
			return nil, fmt.Errorf("the weight of %s is %g; a weight is zero or a positive number", label, weight)
		}
		if earlier, twice := w.byLabel[key]; twice && earlier != weight {
			return nil, fmt.Errorf("%s and %s are one marker with two weights", w.unused[key], label)
		}
		w.byLabel[key], w.unused[key] = weight, label
	}
	return w, nil
}

func (w *weights) of(label string) float64 {
	key := word(label)
	delete(w.unused, key)
	if weight, ok := w.byLabel[key]; ok {
		return weight
	}
	return 1
}

// normalise scales the weights to a median of 1, which leaves the optimum
// where it is and gives the solver's thresholds their unit.
func normalise(bodies []chain.Body) {
	var all []float64
	for _, b := range bodies {
		for _, m := range b.Markers {
			all = append(all, m.Weight)
		}
	}
	slices.Sort(all)
	for _, b := range bodies {
		for i := range b.Markers {
			b.Markers[i].Weight /= all[len(all)/2]
		}
	}
}

func (w *weights) notes() []string {
	if len(w.unused) == 0 {
		return nil
	}
	labels := slices.Sorted(maps.Values(w.unused))
	return []string{"These weights have no effect, as no segment has such a skin marker: " + strings.Join(labels, ", ") + "."}
}
