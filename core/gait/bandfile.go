package gait

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"solidgait/core/curve"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/internal/prose"
	"solidgait/internal/textfile"
)

// fewestPoints is the coarsest curve accepted: one value every 10%.
const fewestPoints = 11

// ReadBands reads normal bands from a GCD file, a CSV table, or JSON in the
// form of the Schwartz et al. (2008) data, told apart by content. speed chooses
// among Bands.Speeds where a file holds several; empty means "Free".
func ReadBands(path, speed string) (*Bands, error) {
	return ReadBandsOf([]*curve.Family{model.JointAngleFamily, model.SegmentAngleFamily}, path, speed)
}

// ReadBandsOf is ReadBands for any families of curves, and not the angles alone.
func ReadBandsOf(families []*curve.Family, path, speed string) (*Bands, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	b, err := parseBands(text, filepath.Base(path), speed, namesOf(families))
	if err != nil {
		return nil, fmt.Errorf("cannot read normal bands from %s: %w", path, err)
	}
	return b, nil
}

// ParseBands is ReadBandsOf for a file's text, at its usual speed. name is the file's.
func ParseBands(families []*curve.Family, text, name string) (*Bands, error) {
	return parseBands(text, name, "", namesOf(families))
}

func parseBands(text, name, speed string, names names) (*Bands, error) {
	b := &Bands{Source: name, Profile: new(pool).profile()}
	var err error
	switch start := strings.TrimSpace(text); {
	case start == "":
		err = errors.New("the file is empty")
	case strings.HasPrefix(start, "{"):
		err = b.parseJSON(text, speed, names)
	case gcdSection.MatchString(text):
		err = b.parseGCD(text, names)
	default:
		err = b.parseCSV(text, names)
	}
	if err != nil {
		return nil, err
	}
	return b, b.check()
}

// check catches bands in other units or signs, which would draw and score
// without complaint.
func (b *Bands) check() error {
	largest := math.Inf(-1)
	for a := range model.AllAngles {
		if s := &b.Angles[a]; s.N > 0 {
			size := max(slices.Max(s.Mean[:]), -slices.Min(s.Mean[:]))
			if !(size <= math.Pi) {
				return fmt.Errorf("%s reaches %.0f°, which is no joint angle", a, size/geom.Degree)
			}
			largest = max(largest, size)
		}
	}
	knee := &b.Angles[model.KneeFlexion]
	switch {
	case largest < 0 && b.Others != nil:
	case largest < 0:
		return errors.New("it holds no pelvis, hip, knee or ankle angle under a known name")
	case largest < 2*geom.Degree:
		return errors.New("no angle reaches 2, so they seem to be radians; they must be degrees")
	case knee.N > 0 && mean(knee.Mean[:]) < -5*geom.Degree:
		return errors.New("its knee flexion is negative; flexion must be positive, as in Plug-in Gait")
	}
	return nil
}

// names holds quantities under the keys of all their names.
type names map[string]*curve.Quantity

func namesOf(families []*curve.Family) names {
	n := names{}
	for _, f := range families {
		for _, q := range f.Quantities {
			for _, name := range append([]string{q.Name}, q.OtherNames...) {
				n[prose.Key(name)] = q
			}
		}
	}
	return n
}

// find recognises the key of a quantity's name, with or without a side; nil if it is none.
func (n names) find(name string) *curve.Quantity {
	for _, side := range []string{"", "left", "right", "l", "r"} {
		if q := n[strings.TrimPrefix(name, side)]; q != nil {
			return q
		}
	}
	return nil
}

// table is one quantity as a file gives it: values in its Unit at some percentages.
type table struct{ percent, mean, sd []float64 }

// addBetween adds a row given as the edges of the band, mean ∓ SD.
func (t *table) addBetween(percent, low, high float64) {
	t.add(percent, (low+high)/2, math.Abs(high-low)/2)
}

func (t *table) add(percent, mean, sd float64) {
	t.percent, t.mean, t.sd = append(t.percent, percent), append(t.mean, mean), append(t.sd, sd)
}

// positions returns where each whole percent falls among the table's rows.
func (t *table) positions() (rows Curve, err error) {
	n := len(t.percent)
	if n < fewestPoints {
		return rows, fmt.Errorf("a cycle takes at least %d values, and there are %d", fewestPoints, n)
	}
	for i := 1; i < n; i++ {
		if !(t.percent[i] > t.percent[i-1]) {
			return rows, fmt.Errorf("the percentages must rise, but %g follows %g", t.percent[i], t.percent[i-1])
		}
	}
	end := t.percent[n-1]
	if t.percent[0] != 0 || end != 100 && (end != 1 || t.percent[1] > 0.2) {
		return rows, fmt.Errorf("the cycle must run from 0 to 100%%, not from %g to %g; is the file cut short?", t.percent[0], end)
	}
	for i := range rows {
		at := end * float64(i) / (Points - 1)
		k, _ := slices.BinarySearch(t.percent[1:n-1], at)
		rows[i] = float64(k) + (at-t.percent[k])/(t.percent[k+1]-t.percent[k])
	}
	return rows, nil
}

// set takes a table as a quantity's band. Files pad missing curves and SDs with
// zeros. A second table, the other side's, is pooled with the first.
func (b *Bands) set(q *curve.Quantity, t table) error {
	rows, err := t.positions()
	if err != nil {
		return fmt.Errorf("%s: %w", q.Name, err)
	}
	nonZero := func(v float64) bool { return math.Abs(v) > 0 }
	if slices.ContainsFunc(t.sd, func(v float64) bool { return v < 0 }) {
		return fmt.Errorf("%s has a negative SD", q.Name)
	}
	spreads := slices.ContainsFunc(t.sd, nonZero)
	if !spreads && !slices.ContainsFunc(t.mean, nonZero) {
		return nil
	}
	s := *b.Of(q)
	for i, row := range rows {
		at := Stat{sample(t.mean, row) * q.Unit.Size, math.NaN(), 1}
		if spreads {
			at.SD = sample(t.sd, row) * q.Unit.Size
		}
		at = pooled(Stat{s.Mean[i], s.SD[i], s.N}, at)
		s.Mean[i], s.SD[i] = at.Mean, at.SD
	}
	s.N++
	b.put(q, s)
	return nil
}

// pooled returns the mean and SD of two groups taken together, weighted by N.
func pooled(a, b Stat) Stat {
	if a.N == 0 {
		return b
	}
	share, d := float64(b.N)/float64(a.N+b.N), b.Mean-a.Mean
	variance := (1-share)*a.SD*a.SD + share*b.SD*b.SD + share*(1-share)*d*d
	return Stat{a.Mean + share*d, math.Sqrt(variance), a.N + b.N}
}
