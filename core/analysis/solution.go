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

	notes  []note.Note
	curves curve.Set
}

// Curves returns those of every family that applies. They are not to be changed.
func (s *Solution) Curves() curve.Set {
	if s.curves == nil { // it was not made by Solve
		return s.Angles.Curves()
	}
	return s.curves
}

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
		return r.Solution, nil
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
	for _, f := range families {
		s.curves = append(s.curves, f.curves(r, s)...)
	}
	return s, nil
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
