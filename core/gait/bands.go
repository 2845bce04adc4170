package gait

import (
	"errors"
	"fmt"
	"slices"

	"solidgait/core/curve"
	"solidgait/core/model"
	"solidgait/internal/prose"
)

// Bands are normal gait: the mean and SD of each curve, for either side. A
// curve or parameter that the source lacks has N zero. Bands read from a file
// have N above zero for the rest, but not as a count.
type Bands struct {
	Source    string // for people: where the bands come from
	Simulated bool
	// Speeds lists the speeds of a file that holds several, slowest first, and
	// Speed is the one that was read.
	Speeds []string
	Speed  string
	Profile

	Others []Band // of the quantities that are not angles
}

// Band is the spread of one quantity.
type Band struct {
	*curve.Quantity
	*Spread
}

// Of returns the band of a quantity, whose N is zero if there is none.
func (b *Bands) Of(q *curve.Quantity) *Spread {
	if a, isAngle := model.AngleOf(q); isAngle {
		return &b.Angles[a]
	}
	if i := slices.IndexFunc(b.Others, func(o Band) bool { return o.Name == q.Name }); i >= 0 {
		return b.Others[i].Spread
	}
	return &Spread{}
}

func (b *Bands) put(q *curve.Quantity, s Spread) {
	if _, isAngle := model.AngleOf(q); isAngle || b.Of(q).N > 0 {
		*b.Of(q) = s
	} else if s.N > 0 {
		b.Others = append(b.Others, Band{q, &s})
	}
}

// For returns the bands to show against a trial: b itself, or nil if b is nil,
// or simulated when the trial is not.
func (b *Bands) For(simulatedTrial bool) *Bands {
	if b == nil || b.Simulated && !simulatedTrial {
		return nil
	}
	return b
}

// Norms gathers the cycles of a laboratory's own trials into bands. The zero
// value is ready.
type Norms struct {
	pool      pool
	trials    int
	simulated bool
}

// AddCurves takes the straight cycles of a walk that are not left out, from both
// sides, and returns their number. It refuses a walk without any, and a mix of
// simulated and real trials.
func (n *Norms) AddCurves(w Walk, curves curve.Set, simulated bool) (int, error) {
	if w.Err != nil {
		return 0, w.Err
	}
	if n.trials > 0 && simulated != n.simulated {
		return 0, errors.New("simulated and real trials cannot share normal bands")
	}
	before := n.pool.cycles
	for _, c := range w.Cycles {
		if !c.Turning {
			n.pool.add(c, curves)
		}
	}
	if n.pool.cycles == before {
		return 0, fmt.Errorf("%w to use: each one is left out or turns", ErrNoCycle)
	}
	n.trials, n.simulated = n.trials+1, simulated
	return n.pool.cycles - before, nil
}

// Bands returns the mean and SD over all cycles. Their source is name followed
// by the counts. Bands of simulated trials are marked so.
func (n *Norms) Bands(name string) (*Bands, error) {
	if n.pool.cycles < 2 {
		return nil, fmt.Errorf("normal bands take at least 2 cycles, and the trials give %d", n.pool.cycles)
	}
	kind := "trial"
	if n.simulated {
		kind = "simulated trial"
	}
	source := fmt.Sprintf("%s (%d cycles of %s)", name, n.pool.cycles, prose.Count(n.trials, kind))
	b := &Bands{Source: source, Simulated: n.simulated, Profile: n.pool.profile()}
	for _, q := range n.pool.quantities {
		b.put(q, Average(n.pool.curves[q]))
	}
	return b, nil
}
