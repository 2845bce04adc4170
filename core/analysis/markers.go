package analysis

import (
	"errors"

	"solidgait/core/model"
	"solidgait/core/quality"
	"solidgait/internal/relabel"
)

// Markers returns what each marker is taken for under a review, with the
// evidence. With model.InferredSet as the review's marker set, it is the proposal
// from geometry and movement. Its results are those of model.Assign.
func (r *Recording) Markers(review Review) (*model.Assignment, error) {
	if err := review.check(); err != nil {
		return nil, err
	}
	read, err := r.own(review.Reading)
	if err != nil {
		return nil, err
	}
	res := &Result{Recording: r, Review: review, Raw: relabel.Distinct(read)}
	repaired, _, repairErr := quality.Apply(res.Raw, review.Repairs...)
	opt, err := res.modelOptions()
	if err := errors.Join(repairErr, err); err != nil {
		return nil, err
	}
	return model.Assign(repaired, opt)
}
