package gait

import (
	"fmt"
	"math"
	"strings"

	"solidgait/internal/lazy"
	"solidgait/internal/prose"
	"solidgait/internal/textfile"
)

// gcdSection matches the line that opens a variable: "!HipFlexExt 3".
var gcdSection = lazy.MustCompile(`(?m)^[ \t"]*![A-Za-z]`)

// gcdParameters scales GCD's units (mm, mm/s, strides/s, %) and bounds the
// result, since other writers use other units under the same names.
var gcdParameters = map[string]struct {
	Parameter
	scale, low, high float64
}{
	"speed":        {Speed, 1, 50, 5000},
	"cadence":      {Cadence, 2, 0.3, 5},
	"stridelength": {StrideLength, 1, 250, 3000},
	"steplength":   {StepLength, 1, 120, 1500},
	"stridetime":   {StrideTime, 1, 0.3, 8},
	"footoff":      {Stance, 1, 20, 95},
}

type gcdVariable struct {
	name string
	line int
	rows []gcdRow
}

type gcdRow struct {
	line int
	text string
}

// parseGCD reads the Gait Cycle Data of Oxford Metrics: "!Name", then a line
// for each evenly spaced point with its mean and perhaps its SD.
func (b *Bands) parseGCD(text string, names names) error {
	points, number := 0, textfile.NumbersOf(text)
	for _, v := range gcdVariables(text) {
		q := names.find(prose.Key(v.name))
		p, isParameter := gcdParameters[strings.TrimPrefix(strings.TrimPrefix(prose.Key(v.name), "left"), "right")]
		if q == nil && !isParameter {
			continue
		}
		t, err := v.table(number)
		switch {
		case err != nil:
			return err
		case q != nil && points > 0 && len(v.rows) != points:
			return fmt.Errorf("line %d: %s has %d values where the angles before it have %d; is the file cut short?",
				v.line, v.name, len(v.rows), points)
		case q != nil:
			points = len(v.rows)
			if err := b.set(q, t); err != nil {
				return fmt.Errorf("line %d: %w", v.line, err)
			}
		case len(v.rows) == 1 && t.mean[0]*p.scale >= p.low && t.mean[0]*p.scale <= p.high:
			b.Parameters[p.Parameter] = pooled(b.Parameters[p.Parameter], Stat{t.mean[0] * p.scale, t.sd[0] * p.scale, 1})
		}
	}
	return nil
}

func gcdVariables(text string) []gcdVariable {
	var variables []gcdVariable
	number, inside := 0, false
	for line := range strings.Lines(text) {
		number++
		switch line = strings.Trim(line, " \u00a0\t\n\",;\x1a"); { // DOS ends a file with 0x1a
		case line == "" || line[0] == '#':
		case line[0] == '$': // a section of text
			inside = false
		case line[0] == '!':
			name := line[1:]
			if end := strings.IndexAny(name, " \u00a0\t,;\""); end >= 0 {
				name = name[:end]
			}
			variables, inside = append(variables, gcdVariable{name: name, line: number}), true
		case inside:
			last := &variables[len(variables)-1]
			last.rows = append(last.rows, gcdRow{number, line})
		}
	}
	return variables
}

func (v gcdVariable) table(number func(string) (float64, error)) (t table, err error) {
	width := 0
	for i, row := range v.rows {
		cells := strings.Fields(strings.NewReplacer(";", " ", `"`, " ", ", ", " ").Replace(row.text))
		if len(cells) == 1 && strings.Contains(row.text, ".") {
			cells = strings.Split(cells[0], ",")
		}
		if i == 0 {
			width = len(cells)
		}
		if len(cells) != width || width > 2 {
			return t, fmt.Errorf("line %d: each line of %s takes a mean, or each a mean and an SD, not %q", row.line, v.name, row.text)
		}
		values := [2]float64{math.NaN(), math.NaN()}
		for k, cell := range cells {
			if values[k], err = number(cell); err != nil || math.IsNaN(values[k]) {
				return t, fmt.Errorf("line %d: %q in %s is not a number", row.line, cell, v.name)
			}
		}
		t.add(100*float64(i)/float64(len(v.rows)-1), values[0], values[1])
	}
	return t, nil
}
