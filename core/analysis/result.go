package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"solidgait/core/analysis/internal/signal"
	"solidgait/core/force"
	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/parallel"
	"solidgait/internal/relabel"
)

// Result is all that follows from a recording and a review. It is not changed
// once made, so any goroutine may read it.
type Result struct {
	Recording *Recording
	Review    Review

	Raw      *trial.Trial // as read, and cropped
	Trial    *trial.Trial // repaired and filtered; the one to show
	Repaired quality.Repaired
	Static   *trial.Trial  // nil without one
	Stored   *model.Angles // Vicon's own angles, or nil
	Truth    *study.Truth  // nil unless simulated here

	Subject []model.Value
	Events  []trial.Event // stored, from plates, detected or edited, in time order

	Plates   []*force.Plate
	Contacts []force.Contact // as the review leaves them, in time order
	Mass     model.Value     // the body mass that kinetics use; its Origin is Unknown if there is none

	// Problem says why the trial cannot be modelled. Everything below is then
	// nil or empty, and the markers can still be shown.
	Problem error

	Model        *model.Model
	Rig          *model.Rig
	Solution     *Solution // of the chosen estimator
	Deformations quality.Deformations
	// Findings are in order of severity, dismissed ones too; see Verdict.
	Findings []quality.Finding
	// Levels holds the most severe standing flag by segment and frame.
	Levels  [][]quality.Level
	Walk    gait.Walk
	Summary *gait.Summary

	whole     *trial.Trial      // Raw before the crop
	read      *trial.Trial      // whole under the file's own labels
	options   model.Options     // that the model was built with
	notes     []note.Note       // from preparing the trial
	departure []note.Note       // from the stored angles
	added     []note.Note       // by WithNotes
	detected  []quality.Finding // faults and gaps
	found     []trial.Event     // stored, from plates or detected
	quiet     [][]bool          // see Quiet
	contrast  func() *Contrast

	withSolids bool // see RunWithoutDeformation

	judged       []force.Contact // by the rules alone
	plateNotes   []note.Note
	withKinetics bool
	signals      func() *signal.Signals

	storedFit, eventFit gait.Agreement // of the file's events, and of those that the notes tell of
}

// Run applies a review to the recording. It fails only if ctx ends, memory is
// short or the file cannot be read as the review asks; see Result.Problem.
func (r *Recording) Run(ctx context.Context, review Review) (*Result, error) {
	return r.run(ctx, review, true)
}

// RunWithoutDeformation is Run less the solids, which take much of its time and
// memory. The result has no Deformations, nor findings or levels of deformation,
// and cannot be solidified. Its curves, faults, gaps, cycles and notes are Run's.
func (r *Recording) RunWithoutDeformation(ctx context.Context, review Review) (*Result, error) {
	return r.run(ctx, review, false)
}

func (r *Recording) run(ctx context.Context, review Review, withSolids bool) (*Result, error) {
	res := &Result{Recording: r, Review: review.Clone(), withSolids: withSolids}
	var err error
	if res.read, err = r.own(review.Reading); err != nil {
		return nil, err
	}
	res.whole = relabel.Distinct(res.read)
	res.Raw, res.Problem = review.Crop.of(res.whole)
	res.Trial, res.found, res.Stored = res.Raw, res.Raw.Events, model.StoredAngles(res.Raw)
	raw := res.Raw
	res.signals = sync.OnceValue(func() *signal.Signals { return signal.Of(raw) })
	if r.simulation != nil && res.Problem == nil {
		res.Truth = review.Crop.truth(&r.simulation.Truth)
	}
	if res.Problem = cmp.Or(res.Problem, review.check()); res.Problem == nil {
		if err := res.modelInMemory(ctx); err != nil {
			return nil, err
		}
	}
	if res.Rig == nil {
		res.findContacts()
		res.Contacts = res.judged
	}
	return res.conclude(ctx)
}

// Revise is Run for a changed review. It keeps the stages that the change does
// not reach, so a threshold, a verdict or an event costs little.
func (r *Result) Revise(ctx context.Context, review Review) (*Result, error) {
	old := r.Review
	if r.Problem != nil || review.check() != nil || review.Reading != old.Reading ||
		!sameJSON(review.Modelling, old.Modelling) || !sameJSON(Review{Crop: review.Crop, Repairs: review.Repairs}, Review{Crop: old.Crop, Repairs: old.Repairs}) {
		return r.Recording.run(ctx, review, r.withSolids)
	}
	res := *r
	res.Review = review.Clone()
	if !sameJSON(review.Solving, old.Solving) {
		res.Solution = nil
	}
	if !slices.Equal(review.Contacts, old.Contacts) {
		res.findEvents()
	}
	return res.conclude(ctx)
}

// model runs the stages that do not depend on the estimator.
func (r *Result) model(ctx context.Context) error {
	repaired, filtered, marks, err := r.Review.prepare(r.whole)
	if filtered != nil {
		r.Trial, r.Repaired = filtered, marks
	}
	if err != nil {
		return err
	}
	opt, err := r.modelOptions()
	r.Static, r.options = opt.Static, opt
	if err == nil {
		r.Model, err = model.Build(r.Trial, opt)
	}
	if err != nil {
		r.Subject, _ = model.Subject(r.Trial, opt) // the entries were checked before
		return err
	}
	r.Rig, r.Subject = r.Model.Rig, r.Model.Subject

	r.contrast = lazyContrast(r.Rig, r.Review.solid())
	parallel.Do(func() { err = r.inspectMarkers(ctx, repaired) }, func() {
		r.findContacts()
		r.findMass(opt)
		r.findEvents()
	})
	return err
}

// inspectMarkers finds the faults, the gaps and the deformation.
func (r *Result) inspectMarkers(ctx context.Context, repaired *trial.Trial) (err error) {
	// A filter smears the jumps that give faults away.
	sharp := r.Rig
	if r.Trial != repaired {
		if unfiltered, err := model.Build(repaired, r.options); err == nil {
			sharp = unfiltered.Rig
		}
	}
	r.detected = append(quality.Faults(sharp), quality.Gaps(r.Rig)...)
	if r.withSolids {
		r.Deformations, err = quality.DeformDespite(ctx, r.Rig, r.Review.solid(), r.detected)
	}
	return err
}

func (r *Result) modelOptions() (model.Options, error) {
	s, rec := r.Review.Settings, r.Recording
	opt, err := s.Modelling.options()
	var staticErr, flexedErr, functionalErr error
	opt.Functional, functionalErr = r.functionalTrials()
	opt.Static, staticErr = rec.calibration(s.Static, s, r.Raw)
	opt.Flexed, flexedErr = rec.calibration(s.Flexed, s, r.Raw)
	for _, t := range []*trial.Trial{opt.Static, opt.Flexed} {
		r.notes = slices.Concat(r.notes, ownWarnings("Static trial", t, r.Raw), questionStatic(r.Raw, t, setFor(r.Raw, t, opt)))
	}
	if rec.simulation != nil && s.Static == "" {
		opt.Static = rec.simulation.Static
	}

	// Stored virtual markers do not follow a repaired skin marker.
	if slices.ContainsFunc(r.Review.Repairs, func(repair quality.Repair) bool { return len(repair.Markers) > 0 }) {
		if s.Source == model.VirtualMarkers {
			r.notes = append(r.notes, note.New(note.MayBeWrong, "The frames come from Vicon's virtual markers, which repairs do not move.").
				WithRemedy(note.OpenSettings, "Build the bones on the skin markers."))
		} else {
			opt.Source = model.SkinMarkers
		}
	}
	return opt, errors.Join(staticErr, flexedErr, functionalErr, err)
}

// conclude runs the stages that depend on the estimator and the user's word.
func (r *Result) conclude(ctx context.Context) (*Result, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r.Events = r.found
	if r.Review.Events != nil {
		if events, err := r.Review.events(); err == nil { // otherwise Problem has it
			r.Events = r.Review.Crop.events(events, r.Trial)
		}
	}
	if r.Problem != nil {
		return r, nil //nolint:nilerr // a trial that cannot be modelled is still a result
	}
	var err error
	if r.Solution, err = r.Solve(ctx, r.Review.EstimatorName()); err != nil {
		return nil, err
	}
	r.departure = r.checkAgainstVicon()
	r.judge()
	r.cutCycles()
	r.judgeDeformation()
	r.Summary = r.Walk.Summarise(r.Solution.Angles)
	return r, nil
}

// Err returns why the result has no poses, naming the trial, or nil.
func (r *Result) Err() error {
	switch {
	case r.Problem != nil:
		return fmt.Errorf("%s cannot be modelled: %w", r.Trial.Name, r.Problem)
	case r.Solution.Err != nil:
		return fmt.Errorf("%s cannot work on %s: %w", r.Solution.Estimator.Name(), r.Trial.Name, r.Solution.Err)
	}
	return nil
}
