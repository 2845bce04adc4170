package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
	e := Estimators()[i]
	if solid, ok := e.(pose.Solidifier); ok {
		e = solid.WithSolid(s.solid())
	}
	if ankle, ok := e.(multibody.SubtalarSetter); ok && s.Subtalar != nil {
		e = ankle.WithSubtalar(*s.Subtalar.axis())
	}
	if jointed, ok := e.(multibody.Jointed); ok {
		knee, ankle, err := s.Mechanisms()
		return jointed.WithSettings(knee, ankle, s.Weights), err
	}
	return e, nil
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
