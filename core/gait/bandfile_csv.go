package gait

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"solidgait/core/curve"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/internal/lazy"
	"solidgait/internal/prose"
	"solidgait/internal/textfile"
)

// WriteCSV writes the bands as one table that ReadBands reads: a row for each
// percent with each angle's mean and SD in degrees. The parameters, in their
// display units, and the source stand in the first row only. Other curves follow.
func (b *Bands) WriteCSV(w io.Writer) error {
	out := textfile.NewWriter(w)
	out.Text("percent")
	for a := range model.AllAngles {
		out.Text(a.String()+"_mean", a.String()+"_sd")
	}
	for p := range AllParameters {
		out.Text(p.String()+"_mean", p.String()+"_sd")
	}
	out.Text("cycles", "simulated", "source")
	for _, o := range b.Others {
		out.Text(o.Name+"_mean", o.Name+"_sd")
	}
	out.EndRow()
	for i := range Points {
		out.Int(i)
		for a := range b.Angles {
			s := &b.Angles[a]
			writeStat(out, Stat{s.Mean[i], s.SD[i], s.N}, 1/geom.Degree)
		}
		for p, s := range b.Parameters {
			if i > 0 {
				s.N = 0
			}
			writeStat(out, s, Parameter(p).Display(1))
		}
		if i == 0 {
			out.Text(strconv.Itoa(b.Cycles), map[bool]string{true: "yes", false: "no"}[b.Simulated], b.Source)
		} else {
			out.Text("", "", "")
		}
		for _, o := range b.Others {
			writeStat(out, Stat{o.Mean[i], o.SD[i], o.N}, 1/o.Unit.Size)
		}
		out.EndRow()
	}
	return out.Flush()
}

func writeStat(out *textfile.Writer, s Stat, scale float64) {
	if s.N == 0 {
		scale = math.NaN()
	}
	out.Number(s.Mean*scale, 4)
	out.Number(s.SD*scale, 4)
}

// The roles of a column, and the endings of its heading that give them.
const (
	meanColumn = iota
	sdColumn
	lowColumn
	highColumn
)

var (
	endings = [...][]string{
		meanColumn: {"mean", "average", "avg", ""},
		sdColumn:   {"sd", "std", "stdev", "stddev"},
		lowColumn:  {"low", "lower"},
		highColumn: {"high", "upper"},
	}
	percentHeadings = []string{"percent", "percentage", "pct", "cycle", "gaitcycle", "percentgaitcycle", "percentcycle", "gc"}
	unitInHeading   = lazy.MustCompile(`(?i)[(\[]\s*(deg|degrees?|°|%)\s*[)\]]|[_ ](deg|degrees?)\b`)
)

// quantity is a curve or a parameter in a table, with its columns by role.
type quantity struct {
	name    string
	columns [len(endings)]int  // −1 for none
	filled  [len(endings)]bool // in the first row
	curve   *curve.Quantity    // nil for a parameter
	table
}

// csvLayout is what a header row says.
type csvLayout struct {
	quantities []*quantity
	headings   []string
	percent    int
}

// parametersByKey holds each parameter under the key of its name.
var parametersByKey = func() map[string]Parameter {
	parameters := map[string]Parameter{}
	for p := range AllParameters {
		parameters[prose.Key(p.String())] = p
	}
	return parameters
}()

// roleOf splits a heading into a known name and a role.
func roleOf(heading string, names names) (name string, role int, ok bool) {
	for role, words := range endings {
		for _, word := range words {
			for _, name := range []string{strings.TrimSuffix(heading, word), strings.TrimPrefix(heading, word)} {
				if _, isParameter := parametersByKey[name]; len(name)+len(word) == len(heading) && (names.find(name) != nil || isParameter) {
					return name, role, true
				}
			}
		}
	}
	return "", 0, false
}

// readHeader returns no quantities for a row that is not the header.
func readHeader(cells []string, names names) (csvLayout, error) {
	l := csvLayout{percent: -1}
	for column, cell := range cells {
		heading := prose.Key(unitInHeading().ReplaceAllString(cell, ""))
		l.headings = append(l.headings, heading)
		if l.percent < 0 && (slices.Contains(percentHeadings, heading) || strings.HasPrefix(cell, "%")) {
			l.percent = column
		}
		name, role, ok := roleOf(heading, names)
		if !ok {
			continue
		}
		i := slices.IndexFunc(l.quantities, func(q *quantity) bool { return q.name == name })
		if i < 0 {
			i, l.quantities = len(l.quantities), append(l.quantities, &quantity{name: name, curve: names.find(name), columns: [...]int{-1, -1, -1, -1}})
		}
		if l.quantities[i].columns[role] >= 0 {
			return l, fmt.Errorf("the column %q is there twice", cell)
		}
		l.quantities[i].columns[role] = column
	}
	return l, nil
}

func (b *Bands) parseCSV(text string, names names) error {
	rows := textfile.NewScanner(text)
	var l csvLayout
	for l.percent < 0 || len(l.quantities) == 0 {
		if !rows.Scan() {
			return errors.New("it is not GCD or JSON, nor a table with the columns percent, hip_flexion_mean, hip_flexion_sd and so on")
		}
		var err error
		if l, err = readHeader(rows.Cells(), names); err != nil {
			return fmt.Errorf("line %d: %w", rows.Line(), err)
		}
	}
	for first := true; rows.Scan(); first = false {
		if first && !strings.ContainsAny(strings.Join(rows.Cells(), ""), "0123456789") {
			continue // a row of units
		}
		if err := l.readRow(rows); err != nil {
			return err
		}
		if err := b.readRemarks(rows, l.headings); err != nil {
			return fmt.Errorf("line %d: %w", rows.Line(), err)
		}
	}
	for _, q := range l.quantities {
		if err := b.take(q); err != nil {
			return err
		}
	}
	return nil
}

func (l *csvLayout) readRow(rows *textfile.Scanner) error {
	percent, err := rows.Number(l.percent)
	if bare, ok := strings.CutSuffix(rows.Cell(l.percent), "%"); ok {
		percent, err = textfile.ParseNumber(bare)
	}
	if err != nil {
		return err
	}
	if math.IsNaN(percent) {
		return fmt.Errorf("line %d has no percentage of the cycle", rows.Line())
	}
	for _, q := range l.quantities {
		var v [len(endings)]float64
		for role, column := range q.columns {
			if v[role], err = rows.Number(column); err != nil {
				return err
			}
			if q.mean == nil {
				q.filled[role] = !math.IsNaN(v[role])
			} else if q.curve != nil && q.filled[role] == math.IsNaN(v[role]) {
				return fmt.Errorf("line %d, column %d: an angle needs a value in every row or in none", rows.Line(), column+1)
			}
		}
		switch {
		case q.columns[meanColumn] < 0:
			q.addBetween(percent, v[lowColumn], v[highColumn])
		case q.columns[sdColumn] < 0:
			q.add(percent, v[meanColumn], math.Abs(v[highColumn]-v[lowColumn])/2)
		default:
			q.add(percent, v[meanColumn], v[sdColumn])
		}
	}
	return nil
}

func (b *Bands) readRemarks(rows *textfile.Scanner, headings []string) error {
	cell := func(heading string) string { return rows.Cell(slices.Index(headings, heading)) }
	b.Source = cmp.Or(cell("source"), b.Source)
	if n, err := rows.Number(slices.Index(headings, "cycles")); err == nil && n > 0 && n < math.MaxInt32 {
		b.Cycles = int(n)
	}
	switch prose.Key(cell("simulated")) {
	case "yes", "y", "true", "1":
		b.Simulated = true
	case "no", "n", "false", "0", "":
	default:
		return fmt.Errorf("simulated must be yes or no, not %q", cell("simulated"))
	}
	return nil
}

func (b *Bands) take(q *quantity) error {
	if len(q.mean) == 0 {
		return errors.New("the table has a header and no rows")
	}
	if math.IsNaN(q.mean[0]) {
		return nil
	}
	if q.curve != nil {
		return b.set(q.curve, q.table)
	}
	p := parametersByKey[q.name]
	b.Parameters[p] = Stat{q.mean[0] / p.Display(1), q.sd[0] / p.Display(1), 1}
	return nil
}
