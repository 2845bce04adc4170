package pose

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/internal/series"
)

// Landmark is a named point of a bone, in mm.
type Landmark struct {
	Name string
	Pos  r3.Vec // a gap if it was not measured
}

// Scaling maps a source bone onto a target bone (Challis 1995, application 2).
type Scaling struct {
	Transform geom.Similarity // from source to target coordinates
	Mirrored  bool
	Landmarks []ScaledLandmark // those of the source, in its order
	Shared    int              // how many both bones have
	// MeanError and MeanRelative average the leave-one-out errors that are
	// known; NaN if none is.
	MeanError    float64
	MeanRelative r3.Vec
	Notes        []string // sentences that the user should see
}

// ScaledLandmark is a source landmark in the target's coordinates.
type ScaledLandmark struct {
	Name      string
	Predicted r3.Vec // by the fit to all shared landmarks
	Measured  r3.Vec // the target's own; a gap if it has none
	// LeftOut is the prediction by a fit without this landmark. It is a gap,
	// and the errors NaN, if the target lacks it or the others fix no pose.
	LeftOut r3.Vec
	Error   float64 // |LeftOut − Measured|, mm
	// Relative is |LeftOut − Measured| / |Measured| per coordinate, the measure
	// of Challis's table 1. It depends on the target's origin, and is NaN for a
	// coordinate of zero.
	Relative r3.Vec
}

// ScaleLandmarks finds the rotation, translation and uniform scale that carry
// the source's landmarks nearest the target's of the same name, in any letter
// case, and predicts the rest. geom.Mirror maps a right bone to a left one;
// geom.Unguarded lets the landmarks decide, which flat ones cannot.
func ScaleLandmarks(source, target []Landmark, hand geom.Handedness) (*Scaling, error) {
	from, sourceErr := byName(source, "source")
	to, targetErr := byName(target, "target")
	if err := cmp.Or(sourceErr, targetErr); err != nil {
		return nil, err
	}
	s := &Scaling{}
	x, y := make([]r3.Vec, len(source)), make([]r3.Vec, len(source))
	for i, l := range source {
		x[i], y[i] = orGap(l.Pos), geom.Gap()
		if at, ok := to[nameKey(l.Name)]; ok {
			y[i] = at
		}
		if !geom.IsGap(x[i]) && !geom.IsGap(y[i]) {
			s.Shared++
		}
	}
	if s.Shared < 3 {
		return nil, fmt.Errorf("the two bones share %d landmarks by name: %w", s.Shared, geom.ErrTooFewPoints)
	}
	opt, err := s.fit(x, y, hand)
	if err != nil {
		return nil, err
	}
	for i, l := range source {
		s.Landmarks = append(s.Landmarks, leaveOut(x, y, i, opt))
		s.Landmarks[i].Name, s.Landmarks[i].Predicted = l.Name, s.Transform.Apply(x[i])
	}
	s.MeanError = s.mean(func(l ScaledLandmark) float64 { return l.Error })
	s.MeanRelative = r3.Vec{
		X: s.mean(func(l ScaledLandmark) float64 { return l.Relative.X }),
		Y: s.mean(func(l ScaledLandmark) float64 { return l.Relative.Y }),
		Z: s.mean(func(l ScaledLandmark) float64 { return l.Relative.Z }),
	}
	if s.Shared == 3 {
		s.Notes = append(s.Notes, "A leave-one-out error needs four shared landmarks.")
	}
	for _, l := range target {
		if _, ok := from[nameKey(l.Name)]; !ok {
			s.Notes = append(s.Notes, fmt.Sprintf("The source has no %s, so it was not used.", l.Name))
		}
	}
	return s, nil
}

func nameKey(name string) string { return strings.ToLower(strings.TrimSpace(name)) }

func byName(landmarks []Landmark, bone string) (map[string]r3.Vec, error) {
	places := make(map[string]r3.Vec, len(landmarks))
	for _, l := range landmarks {
		if _, twice := places[nameKey(l.Name)]; twice {
			return nil, fmt.Errorf("the %s has two landmarks named %q", bone, l.Name)
		}
		places[nameKey(l.Name)] = orGap(l.Pos)
	}
	return places, nil
}

// fit sets the transform, and returns options that repeat its handedness.
func (s *Scaling) fit(x, y []r3.Vec, hand geom.Handedness) (geom.FitOptions, error) {
	opt := geom.FitOptions{Scale: true}
	proper, properErr := geom.Fit(x, y, opt)
	mirror, mirrorErr := geom.Fit(x, y, geom.FitOptions{Scale: true, Handedness: geom.Mirror})
	if err := cmp.Or(properErr, mirrorErr); err != nil {
		return opt, fmt.Errorf("shared landmarks: %w", err)
	}
	clearlyBetter := func(a, b geom.Similarity) bool { return 1.5*a.RMS+1e-6 < b.RMS }
	if hand == geom.Unguarded && !clearlyBetter(proper, mirror) && !clearlyBetter(mirror, proper) {
		return opt, errors.New("the shared landmarks fit a mirror image about as well, so say whether the bones are of opposite sides")
	}
	s.Mirrored = hand == geom.Mirror || hand == geom.Unguarded && mirror.RMS < proper.RMS
	other := mirror
	s.Transform = proper
	if s.Mirrored {
		s.Transform, other, opt.Handedness = mirror, proper, geom.Mirror
	}
	if clearlyBetter(other, s.Transform) {
		s.Notes = append(s.Notes, fmt.Sprintf("The other handedness fits better (%.1f mm against %.1f): check the sides of the two bones.",
			other.RMS, s.Transform.RMS))
	}
	return opt, nil
}

// leaveOut predicts landmark i from the others (Allen's cross-validation).
func leaveOut(x, y []r3.Vec, i int, opt geom.FitOptions) ScaledLandmark {
	l := ScaledLandmark{Measured: y[i], LeftOut: geom.Gap()}
	if !geom.IsGap(y[i]) {
		others := slices.Clone(y)
		others[i] = geom.Gap()
		if fit, err := geom.Fit(x, others, opt); err == nil {
			l.LeftOut = fit.Apply(x[i])
		}
	}
	relative := func(off, measured float64) float64 {
		if measured == 0 {
			return math.NaN()
		}
		return math.Abs(off / measured)
	}
	off := r3.Sub(l.LeftOut, l.Measured)
	l.Error = geom.Norm(off)
	l.Relative = r3.Vec{X: relative(off.X, y[i].X), Y: relative(off.Y, y[i].Y), Z: relative(off.Z, y[i].Z)}
	return l
}

func (s *Scaling) mean(value func(ScaledLandmark) float64) float64 {
	return series.Mean(len(s.Landmarks), func(i int) float64 { return value(s.Landmarks[i]) })
}
