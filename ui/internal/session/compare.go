package session

import (
	"context"
	"reflect"
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/model"
)

// Comparison holds the solutions of the estimators that are set side by side.
type Comparison struct {
	*notifier
	trials    *trialList
	jobs      *Jobs
	names     []string
	advised   bool // the names follow each trial's advice
	solutions map[string]*analysis.Solution
	// rig and solving are what the solutions depend on.
	rig       *model.Rig
	solving   analysis.Solving
	comparing *job
}

// Choose solves the current trial, and each that follows it, with the named
// estimators. Solutions arrive one by one.
func (c *Comparison) Choose(names []string) {
	c.choose(names, false)
}

// Open is Choose, but with no names each trial gets the few that suit its markers.
func (c *Comparison) Open(names []string) { c.choose(names, len(names) == 0) }

func (c *Comparison) choose(names []string, advised bool) {
	c.names, c.advised = slices.Clone(names), advised
	c.recompare()
	c.emit(Compared)
}

// Names returns the estimators that are compared. They are not to be changed.
func (c *Comparison) Names() []string { return c.names }

// Solution returns a compared estimator's answer, or nil while there is none.
func (c *Comparison) Solution(name string) *analysis.Solution { return c.solutions[name] }

// Ghost returns the solution to draw beside the one on show: the second of
// those compared, or the first if the second is the one on show. It may be nil.
func (c *Comparison) Ghost() *analysis.Solution {
	r := c.trials.Modelled()
	if r == nil || len(c.names) == 0 {
		return nil
	}
	for _, name := range []string{c.names[min(1, len(c.names)-1)], c.names[0]} {
		if name != r.Review.EstimatorName() {
			return c.solutions[name]
		}
	}
	return nil
}

func (c *Comparison) recompare() {
	c.jobs.stop(c.comparing)
	c.comparing = nil
	r := c.trials.Modelled()
	if r == nil {
		c.rig, c.solutions = nil, nil
		return
	}
	if c.advised {
		c.names = r.Advice().Estimators
	}
	solving := r.Review.Solving
	solving.Estimator = ""
	if r.Rig != c.rig || !reflect.DeepEqual(solving, c.solving) {
		c.rig, c.solving, c.solutions = r.Rig, solving, map[string]*analysis.Solution{}
	}
	for name, solution := range c.solutions {
		c.solutions[name] = r.Adopt(solution)
	}
	c.solutions[r.Review.EstimatorName()] = r.Solution
	missing := slices.DeleteFunc(slices.Clone(c.names), func(name string) bool { return c.solutions[name] != nil })
	if len(missing) == 0 {
		return
	}
	c.comparing = c.jobs.start("Comparing estimators", func(ctx context.Context, progress Progress) (func(), error) {
		done := 0
		_, err := r.SolveEach(ctx, missing, func(solution *analysis.Solution) {
			done++
			progress(done, len(missing))
			c.post(func() {
				if ctx.Err() == nil {
					c.solutions[solution.Estimator.Name()] = solution
					c.emit(Compared)
				}
			})
		})
		return nil, err
	})
}
