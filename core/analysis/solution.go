package analysis

import (
	"context"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"solidgait/core/curve"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/pose"
	"solidgait/core/trial"
	"solidgait/internal/memory"
	"solidgait/internal/panics"
	"solidgait/internal/series"
)

// Solution is one estimator's answer for a trial.
type Solution struct {
	Estimator pose.Estimator
	Estimate  *pose.Estimate
	Angles    *model.Angles
	// Notes say what the estimator chose, and which segments and frames it gave up.
	Notes []string
	// Err says why it could treat no segment. Every track then has this error
	// and every angle is a gap.
	Err error

	notes []note.Note
	// The rest is nil unless Solve made it.
	of       *Result
	curves   map[*curve.Family]func() curve.Set
	kinetics func() curve.Set
}

// Curves returns those of every family that applies. They are not to be changed.
func (s *Solution) Curves() curve.Set { return s.CurvesOf(Families()...) }

// CurvesOf is Curves for some families, and computes no others.
func (s *Solution) CurvesOf(families ...*curve.Family) (set curve.Set) {
	if s.of == nil {
		return s.Angles.Curves()
	}
	for _, f := range families {
		if curves := s.curves[f]; curves != nil {
			set = append(set, curves()...)
		}
	}
	return set
}

// Curve returns a quantity of any family, or of Result.Signals, on one side. It
// has no values if the solution lacks it.
func (s *Solution) Curve(q *curve.Quantity, side trial.Side) curve.Curve {
	for _, f := range families {
		if slices.Contains(f.Quantities, q) {
			return s.CurvesOf(f.Family).Of(q, side)
		}
	}
	if s.of == nil {
		return curve.Curve{Quantity: q, Side: side}
	}
	return s.of.signals().Curve(q, side)
}

// Adopt returns a solution of an earlier result with the same rig as this
// result's own: its kinetics follow this result's contacts and events.
func (r *Result) Adopt(s *Solution) *Solution {
	if s.of != nil && (len(r.Plates) == 0 || slices.Equal(s.of.Events, r.Events) && slices.Equal(s.of.Contacts, r.Contacts)) {
		return s
	}
	own := *s
	own.of, own.kinetics, own.curves = r, r.kineticsOf(&own), map[*curve.Family]func() curve.Set{}
	for _, f := range families {
		own.curves[f.Family] = sync.OnceValue(func() curve.Set { return f.curves(r, &own) })
	}
	return &own
}

// Signals returns what else the trial stores, for Solution.Curve: its model
// outputs, its analog channels, and the rectified envelopes of those that may be EMG.
func (r *Result) Signals() []*curve.Family { return r.signals().Families }

// RankedNotes returns Notes with their weights, the heaviest first, after Err
// if there is one.
func (s *Solution) RankedNotes() []note.Note {
	if s.Err != nil {
		return []note.Note{note.New(note.MayBeWrong, "%s cannot work on this trial: %v.", s.Estimator.Name(), s.Err).WithRemedy(note.UseDirect, "")}
	}
	return s.notes
}

// Solve runs an estimator, by name, on a result that has a rig. It fails only
// if ctx ends or memory is short; an estimator that cannot work says why in Solution.Err.
func (r *Result) Solve(ctx context.Context, name string) (*Solution, error) {
	if r.Rig == nil {
		return nil, r.Problem
	}
	if r.Solution != nil && r.Solution.Estimator.Name() == name {
		return r.Adopt(r.Solution), nil
	}
	s := &Solution{}
	s.Estimator, s.Err = r.Review.estimator(name)
	release, err := memory.Claim(ctx, working("running "+name+" on", r.Trial), solveBytes(s.Estimator, len(r.Rig.Segments), r.Trial))
	if err != nil {
		return nil, err
	}
	defer release()
	if s.Err == nil {
		s.Estimate, s.Err = s.Estimator.Estimate(ctx, r.Rig)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if s.Err != nil {
		s.Estimate = &pose.Estimate{Tracks: slices.Repeat([]pose.Track{{Err: s.Err}}, len(r.Rig.Segments))}
	} else {
		s.notes = s.Estimate.RankedNotes
		if s.notes == nil {
			s.notes = note.Each(note.WorthKnowing, s.Estimate.Notes...)
		}
		if pose.TraitsOf(s.Estimator).Global {
			s.notes = append(r.jumpNotes(name, s.Estimate), s.notes...)
		}
		s.notes = note.Ranked(r.trackNotes(name, s.Estimate), s.notes)
		s.Notes = note.Sentences(s.notes)
	}
	if pose.TraitsOf(s.Estimator).Direct && s.Err == nil {
		s.Angles = r.Rig.DirectAngles()
	} else {
		s.Angles = r.Rig.Angles(s.Estimate.Poses())
	}
	return r.Adopt(s), nil
}

// SolveEach runs the named estimators on all cores and returns their solutions
// in that order. done, if set, is called as each finishes, one call at a time.
func (r *Result) SolveEach(ctx context.Context, names []string, done func(*Solution)) ([]*Solution, error) {
	solutions := make([]*Solution, len(names))
	var mu sync.Mutex
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, name := range names {
		group.Go(func() error {
			err := panics.Catch(working("running "+name+" on", r.Trial), func() (err error) {
				solutions[i], err = r.Solve(ctx, name)
				return err
			})
			if err == nil && done != nil {
				mu.Lock()
				defer mu.Unlock()
				done(solutions[i])
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return solutions, nil
}

// Residual returns the RMS distance in mm between one segment's visible
// markers and their fitted places, over the trial; NaN if it has no pose.
func (s *Solution) Residual(segment int) float64 {
	frames := s.Estimate.Tracks[segment].RMS
	return series.RMS(len(frames), func(f int) float64 { return frames[f] })
}
