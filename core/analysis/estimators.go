package analysis

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/pose"
)

// Estimators returns every estimator with its default settings, the default first.
func Estimators() []pose.Estimator {
	all := pose.PerSegment()
	for _, set := range multibody.Sets() {
		all = append(all, multibody.Estimator{Set: set})
	}
	return all
}

// EstimatorNames returns the names of Estimators.
func EstimatorNames() []string {
	var names []string
	for _, e := range Estimators() {
		names = append(names, e.Name())
	}
	return names
}

// estimator returns the named estimator as the settings adjust it.
func (s Settings) estimator(name string) (pose.Estimator, error) {
	i := slices.Index(EstimatorNames(), name)
	if i < 0 {
		return pose.Direct{}, fmt.Errorf("the estimator %q is not one of %v", name, EstimatorNames())
	}
	switch e := Estimators()[i].(type) {
	case pose.Solidified:
		e.SolidOptions = s.solid()
		return e, nil
	case multibody.Estimator:
		var err error
		e.Weights = s.Weights
		e.Knee, e.Ankle, err = s.Mechanisms()
		return e, err
	default:
		return e, nil
	}
}

// Mechanisms returns the chosen knee and ankle geometry, less the dropped ligaments.
func (s Solving) Mechanisms() (knee, ankle *multibody.Mechanism, err error) {
	var mechanisms [2]*multibody.Mechanism
	var known []string
	for i, joint := range []multibody.Joint{multibody.Knee, multibody.Ankle} {
		name := cmp.Or([]string{s.Knee, s.Ankle}[i], multibody.Mechanisms(joint)[0])
		whole, err := multibody.LoadMechanism(joint, name)
		if err != nil {
			return nil, nil, err
		}
		known = append(known, whole.Ligaments()...)
		dropped := slices.DeleteFunc(whole.Ligaments(), func(l string) bool { return !hasFold(s.Dropped, l) })
		if mechanisms[i] = whole; len(dropped) > 0 {
			if mechanisms[i], err = whole.Without(dropped...); err != nil {
				return nil, nil, err
			}
		}
	}
	for _, name := range s.Dropped {
		if !hasFold(known, name) {
			return nil, nil, fmt.Errorf("no ligament is called %q; the knee and ankle have %s", name, strings.Join(known, ", "))
		}
	}
	return mechanisms[0], mechanisms[1], nil
}

func hasFold(words []string, word string) bool {
	return slices.ContainsFunc(words, func(w string) bool { return strings.EqualFold(w, word) })
}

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
}

// Solve runs an estimator, by name, on a result that has a rig. It fails only
// if ctx ends; an estimator that cannot work says why in Solution.Err.
func (r *Result) Solve(ctx context.Context, name string) (*Solution, error) {
	if r.Rig == nil {
		return nil, r.Problem
	}
	if r.Solution != nil && r.Solution.Estimator.Name() == name {
		return r.Solution, nil
	}
	s := &Solution{}
	if s.Estimator, s.Err = r.Review.estimator(name); s.Err == nil {
		s.Estimate, s.Err = s.Estimator.Estimate(ctx, r.Rig)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if s.Err != nil {
		s.Estimate = &pose.Estimate{Tracks: slices.Repeat([]pose.Track{{Err: s.Err}}, len(r.Rig.Segments))}
	} else {
		s.Notes = append(r.trackNotes(name, s.Estimate), s.Estimate.Notes...)
	}
	if _, direct := s.Estimator.(pose.Direct); direct && s.Err == nil {
		s.Angles = r.Rig.DirectAngles()
	} else {
		s.Angles = r.Rig.Angles(s.Estimate.Poses())
	}
	return s, nil
}

// trackNotes words what an estimator gave up, one sentence for each reason.
func (r *Result) trackNotes(name string, estimate *pose.Estimate) []string {
	var reasons []string
	segments := map[string][]string{}
	add := func(reason, segment string) {
		if segments[reason] == nil {
			reasons = append(reasons, reason)
		}
		segments[reason] = append(segments[reason], segment)
	}
	for i, track := range estimate.Tracks {
		title := r.Rig.Segments[i].Title()
		if track.Err != nil {
			add(": "+track.Err.Error(), title)
		}
		var kinds []string
		frames := map[string][]int{}
		for _, f := range track.Failures {
			if frames[f.Reason] == nil {
				kinds = append(kinds, f.Reason)
			}
			frames[f.Reason] = append(frames[f.Reason], r.Trial.FirstFrame+f.Frame)
		}
		for _, kind := range kinds {
			add(" in "+frameList(frames[kind])+": "+kind, title)
		}
	}
	notes := make([]string, len(reasons))
	for i, reason := range reasons {
		notes[i] = fmt.Sprintf("%s gives no pose for %s%s.", name, strings.Join(segments[reason], ", "), reason)
	}
	return notes
}

// frameList words rising frame numbers: "frames 12-15, 40".
func frameList(frames []int) string {
	const most = 8
	if len(frames) == 1 {
		return fmt.Sprint("frame ", frames[0])
	}
	var runs []string
	for i := 0; i < len(frames); {
		if len(runs) == most {
			return fmt.Sprintf("frames %s and %d more", strings.Join(runs, ", "), len(frames)-i)
		}
		j := i
		for j+1 < len(frames) && frames[j+1] == frames[j]+1 {
			j++
		}
		run := fmt.Sprint(frames[i])
		if j > i {
			run += fmt.Sprint("-", frames[j])
		}
		runs, i = append(runs, run), j+1
	}
	return "frames " + strings.Join(runs, ", ")
}
