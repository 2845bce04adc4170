package session

import (
	"context"
	"reflect"
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/model"
)

type comparison struct {
	names     []string
	solutions map[string]*analysis.Solution
	// rig and solving are what the solutions depend on.
	rig       *model.Rig
	solving   analysis.Solving
	comparing *job
}

// Compare solves the current trial, and each that follows it, with the named
// estimators. Solutions arrive one by one.
func (s *Session) Compare(names []string) {
	s.names = slices.Clone(names)
	s.recompare()
	s.emit(Compared)
}

// Solution returns a compared estimator's answer, or nil while there is none.
func (s *Session) Solution(name string) *analysis.Solution { return s.solutions[name] }

// Ghost returns the solution to draw beside the one on show: the second of
// those compared, or the first if the second is the one on show. It may be nil.
func (s *Session) Ghost() *analysis.Solution {
	r := s.Modelled()
	if r == nil || len(s.names) == 0 {
		return nil
	}
	for _, name := range []string{s.names[min(1, len(s.names)-1)], s.names[0]} {
		if name != r.Review.EstimatorName() {
			return s.solutions[name]
		}
	}
	return nil
}

func (s *Session) recompare() {
	s.stop(s.comparing)
	s.comparing = nil
	r := s.Modelled()
	if r == nil {
		s.comparison = comparison{names: s.names}
		return
	}
	solving := r.Review.Solving
	solving.Estimator = ""
	if r.Rig != s.rig || !reflect.DeepEqual(solving, s.solving) {
		s.rig, s.solving, s.solutions = r.Rig, solving, map[string]*analysis.Solution{}
	}
	s.solutions[r.Review.EstimatorName()] = r.Solution
	missing := slices.DeleteFunc(slices.Clone(s.names), func(name string) bool { return s.solutions[name] != nil })
	if len(missing) == 0 {
		return
	}
	s.comparing = s.start("Comparing estimators", func(ctx context.Context, progress Progress) (func(), error) {
		done := 0
		_, err := r.SolveEach(ctx, missing, func(solution *analysis.Solution) {
			done++
			progress(done, len(missing))
			s.post(func() {
				if ctx.Err() == nil {
					s.solutions[solution.Estimator.Name()] = solution
					s.emit(Compared)
				}
			})
		})
		return nil, err
	})
}
