package session

import (
	"context"
	"errors"

	"solidgait/core/analysis"
)

// Uncertainty keeps the 90% bands of the result on show, while they are wanted.
type Uncertainty struct {
	*notifier
	trials    *trialList
	jobs      *Jobs
	wanted    bool
	placement float64 // SD, mm
	job       *job
	of        *analysis.Result
	banded    *analysis.Result
	problem   error
}

func newUncertainty(n *notifier, trials *trialList, jobs *Jobs) *Uncertainty {
	u := &Uncertainty{notifier: n, trials: trials, jobs: jobs}
	n.Listen(Result, func(Change) {
		if u.of != trials.Modelled() {
			u.compute()
		}
	})
	return u
}

// Want says whether bands are wanted, and for what SD of marker placement in mm.
func (u *Uncertainty) Want(wanted bool, placement float64) {
	if wanted != u.wanted || placement != u.placement {
		u.wanted, u.placement = wanted, placement
		u.compute()
		u.emit(References)
	}
}

// Banded returns the result on show with its bands, or why it has none. Both
// are nil while they are on their way or not wanted.
func (u *Uncertainty) Banded() (*analysis.Result, error) { return u.banded, u.problem }

func (u *Uncertainty) compute() {
	u.jobs.stop(u.job)
	r, placement := u.trials.Modelled(), u.placement
	u.of, u.banded, u.problem = r, nil, nil
	if r == nil || !u.wanted {
		return
	}
	settle := func(banded *analysis.Result, problem error) {
		u.banded, u.problem = banded, problem
		u.emit(References)
	}
	u.job = u.jobs.start("Finding the uncertainty", func(ctx context.Context, _ Progress) (func(), error) {
		banded, err := r.WithUncertainty(ctx, placement)
		return func() { settle(banded, err) }, nil
	})
	u.job.abandon = func() { settle(nil, errors.New("the work on them was stopped")) }
}
