package gait

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"solidgait/internal/prose"
)

// jsonSpeed holds, by Plug-in Gait output and axis, rows of percent,
// mean − SD and mean + SD.
type jsonSpeed map[string]map[string][][]*float64

func (b *Bands) parseJSON(text, speed string, names names) error {
	var file map[string]map[string]jsonSpeed // by study and speed
	if err := json.Unmarshal([]byte(text), &file); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return fmt.Errorf("line %d: %w", 1+strings.Count(text[:min(int(syntax.Offset), len(text))], "\n"), err)
		}
		return errors.New(`JSON bands must have the form {"study": {"speed": {"HipAngles": {"X": [[percent, low, high], ...]}}}}`)
	}
	sets, sources := map[string]jsonSpeed{}, map[string]string{}
	for study, speeds := range file {
		for name, set := range speeds {
			source := fmt.Sprintf("%s, speed %s (%s)", study, name, b.Source)
			if len(file) > 1 {
				name = study + " " + name
			}
			sets[name], sources[name] = set, strings.Replace(source, "Schwartz2008,", "Schwartz et al. 2008,", 1)
		}
	}
	if err := b.chooseSpeed(slices.Collect(maps.Keys(sets)), speed); err != nil {
		return err
	}
	b.Source = sources[b.Speed]
	for _, output := range slices.Sorted(maps.Keys(sets[b.Speed])) {
		for axis, rows := range sets[b.Speed][output] {
			q := names.find(prose.Key(output + axis))
			if q == nil {
				continue
			}
			var t table
			for i, row := range rows {
				if len(row) != 3 || slices.Contains(row, nil) {
					return fmt.Errorf("row %d of %s %s must be three numbers: percent, low and high", i+1, output, axis)
				}
				t.addBetween(*row[0], *row[1], *row[2])
			}
			if err := b.set(q, t); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *Bands) chooseSpeed(speeds []string, wanted string) error {
	if len(speeds) == 0 {
		return errors.New("it holds no bands")
	}
	order := []string{"veryslow", "slow", "free", "fast", "veryfast"}
	slices.SortFunc(speeds, func(a, b string) int {
		return cmp.Or(slices.Index(order, prose.Key(a))-slices.Index(order, prose.Key(b)), cmp.Compare(a, b))
	})
	i := slices.IndexFunc(speeds, func(name string) bool { return prose.Key(name) == prose.Key(wanted) })
	if wanted == "" {
		i = max(0, slices.IndexFunc(speeds, func(name string) bool { return strings.HasSuffix(prose.Key(name), "free") }))
	}
	if i < 0 {
		return fmt.Errorf("it has no speed %q, only %s", wanted, strings.Join(speeds, ", "))
	}
	b.Speeds, b.Speed = speeds, speeds[i]
	return nil
}
