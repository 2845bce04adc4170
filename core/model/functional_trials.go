package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model/internal/pivot"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/prose"
)

const (
	// RMS turns. A straight walk turns the hip 4° to 8° about its second axis,
	// and the public star-and-arc movements over 10°.
	leastHipWobble = 10 * geom.Degree
	// SARA was tried against bone on knees that bend 40° or more.
	leastSARASwing = 12 * geom.Degree

	// Twice what the public functional trials show at most.
	largeResidual = 20 // mm
	farFromUsual  = 60 // mm from the regression's hip centre
)

// exercise is one joint's movement in one functional trial.
type exercise struct {
	b     *binding
	poses []geom.Pose
	pivot.Movement
}

// readMovements finds in each trial the hips and knees that move enough. Every
// trial must serve one of them.
func (c *calibration) readMovements(trials []*trial.Trial) (found movements, err error) {
	bindings := list.Times(len(trials), func(i int) *binding { return bind(c.set, trials[i]) })
	used := map[*binding]bool{}
	for i, side := range trial.Sides {
		hips := c.exercises(bindings, Thigh, side)
		if pool := pooledHip(hips); pool != nil {
			found.addHip(c, side, pool)
			for _, e := range hips {
				used[e.b] = used[e.b] || e.Swing() >= leastHipWobble
			}
		}
		knees := slices.DeleteFunc(c.exercises(bindings, Shank, side), func(e exercise) bool { return e.Swing() < leastSARASwing })
		for _, e := range knees {
			used[e.b] = true
		}
		if len(knees) > 0 {
			found.addKnee(i, slices.MaxFunc(knees, func(a, b exercise) int { return cmp.Compare(a.Swing(), b.Swing()) }))
		}
	}
	for _, b := range bindings {
		if !used[b] {
			return found, c.whyUseless(b)
		}
		if likeness := c.walk.likeness(b); likeness.distancesDiffer() {
			found.warn(trial.NoSide, "The markers do not sit as they do in %s: %s. It may be another subject's functional trial, or markers were moved.", b.trial.Name, likeness)
		}
	}
	found.tellOfOneHip(c)
	return found, nil
}

// exercises returns the movement of a part against the one above it, in each
// trial that shows three markers of both.
func (c *calibration) exercises(bindings []*binding, part Part, side trial.Side) (all []exercise) {
	for _, b := range bindings {
		poses := relative(c.clusterPoses(b, part-1, side), c.clusterPoses(b, part, side))
		if anyPose(poses) {
			all = append(all, exercise{b, poses, pivot.Of(poses)})
		}
	}
	return all
}

// clusterPoses follows a segment's frame through another trial by its skin
// markers alone, for a computed joint centre would return itself. It is nil
// without three of them.
func (c *calibration) clusterPoses(b *binding, part Part, side trial.Side) []geom.Pose {
	i := c.rig.Find(part, side)
	if i < 0 {
		return nil
	}
	var shape []r3.Vec
	var paths [][]r3.Vec
	points := c.rig.Segments[i].Points
	for _, t := range c.walk.tracked(part, side) {
		k := slices.IndexFunc(points, func(p Point) bool { return !p.Computed && p.Label == t.Label })
		if m := b.find(t.key, t.side); m != nil && k >= 0 {
			shape, paths = append(shape, points[k].Local), append(paths, m.Pos)
		}
	}
	if len(shape) < 3 {
		return nil
	}
	return follow(b.trial.Frames, shape, paths)
}

// pooledHip returns the exercises that give a hip centre: those that are
// enough alone, else all that move, as when each trial covers one plane. A
// knee exercise moves the hip in one plane, and would only add skin movement.
func pooledHip(all []exercise) []exercise {
	pool := slices.DeleteFunc(slices.Clone(all), func(e exercise) bool { return e.Wobble() < leastHipWobble })
	if len(pool) == 0 {
		pool = slices.DeleteFunc(slices.Clone(all), func(e exercise) bool { return e.Swing() < leastHipWobble })
	}
	if pooled(pool).Wobble() < leastHipWobble {
		return nil
	}
	return pool
}

func pooled(all []exercise) pivot.Movement {
	return pivot.Of(slices.Concat(list.Times(len(all), func(i int) []geom.Pose { return all[i].poses })...))
}

// whyUseless says what a functional trial lacks.
func (c *calibration) whyUseless(b *binding) error {
	var small, bare []string
	for _, side := range trial.Sides {
		for _, part := range []Part{Thigh, Shank} {
			all := c.exercises([]*binding{b}, part, side)
			switch {
			case !anyPose(c.clusterPoses(b, part, side)):
				bare = append(bare, fmt.Sprintf("%s %s", side, part))
			case all != nil && part == Thigh:
				small = append(small, fmt.Sprintf("the %s hip %.0f°", side, all[0].Wobble()/geom.Degree))
			case all != nil:
				small = append(small, fmt.Sprintf("the %s knee %.0f°", side, all[0].Swing()/geom.Degree))
			}
		}
	}
	if !anyPose(c.clusterPoses(b, Pelvis, trial.NoSide)) {
		bare = append(bare, Pelvis.String())
	}
	var reasons []string
	if small != nil {
		reasons = append(reasons, fmt.Sprintf("the movement is too small (RMS: %s; a hip needs %.0f° in each of two planes, and a knee %.0f°, which is a range of about 40°)",
			prose.List(small), leastHipWobble/geom.Degree, leastSARASwing/geom.Degree))
	}
	if bare != nil {
		reasons = append(reasons, "it shares with the walk fewer than three markers on the "+prose.List(bare))
	}
	return fmt.Errorf("the functional trial %s calibrates no hip or knee: %s", b.trial.Name, strings.Join(reasons, ", and "))
}

func (m *movements) warn(side trial.Side, format string, args ...any) {
	columns := allColumns
	if side != trial.NoSide {
		columns = Columns(side, Thigh, Shank)
	}
	m.notes = append(m.notes, note.New(note.MayBeWrong, format, args...).On(columns...).
		WithRemedy(note.NoAction, "Check that the functional trial is this subject's, and that its markers are rightly labelled."))
}

func (m *movements) addHip(c *calibration, side trial.Side, pool []exercise) {
	centre := pooled(pool).SCoRE()
	away := geom.Distance(centre.Upper, c.rig.Legs[side.Index()].Hip)
	names := prose.List(list.Times(len(pool), func(i int) string { return pool[i].b.trial.Name }))
	words := fmt.Sprintf("The %s hip centre is found from %s by SCoRE (Ehrig 2006), with a residual of %.1f mm. It lies %.0f mm from the regression's.",
		side, names, centre.Residual, away)
	m.hips[side.Index()], m.words = &centre.Upper, append(m.words, words)
	m.notes = append(m.notes, note.New(note.WorthKnowing, "%s", words).On(Columns(side, Thigh)...))
	if centre.Residual > largeResidual || away > farFromUsual {
		m.warn(side, "The %s hip does not turn about one point near its usual place in %s, so its centre is unreliable.", side, names)
	}
}

func (m *movements) tellOfOneHip(c *calibration) {
	for i, side := range trial.Sides {
		if m.hips[i] == nil && m.hips[1-i] != nil && c.rig.Find(Thigh, side) >= 0 {
			m.notes = append(m.notes, note.New(note.WorthKnowing,
				"The %s hip centre is still the regression's, which may make the two sides differ.", side).On(Columns(side, Thigh)...))
		}
	}
}

func (m *movements) addKnee(index int, e exercise) {
	const mostTilted = 25 * geom.Degree // from square to the thigh
	m.knees[index] = sara{e.b}
	side, axis := trial.Sides[index], e.SARA()
	if axis.Through.Residual > largeResidual || math.Abs(axis.Upper.Z) > math.Sin(mostTilted) {
		m.warn(side, "The %s knee does not bend like a hinge in %s, so its axis is unreliable.", side, e.b.trial.Name)
	}
}

// sara finds the knee's axis in a functional trial.
type sara struct{ b *binding }

func (s sara) axis(c *calibration, side trial.Side) pivot.Axis {
	return pivot.Of(relative(c.clusterPoses(s.b, Thigh, side), c.clusterPoses(s.b, Shank, side))).SARA()
}

func (s sara) turns(c *calibration, side trial.Side) (thigh, shank float64) {
	axis := s.axis(c, side)
	return pivot.Azimuth(axis.Upper), pivot.Azimuth(axis.Lower)
}

func (s sara) words(c *calibration, side trial.Side, turned float64) string {
	axis := s.axis(c, side)
	return fmt.Sprintf("The %s knee's axis is found from %s by SARA (Ehrig 2007), with a residual of %.1f mm and %.1f°. It is turned %s from the markers' axis.",
		side, s.b.trial.Name, axis.Through.Residual, axis.Wobble/geom.Degree, turnWords(side, turned))
}
