// Package placement models a trial again with markers moved on the skin, in
// the static trials and the moving one alike. Units are mm and radians.
package placement

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/panics"
	"solidgait/internal/series"
)

// Input is a trial as it was modelled and solved.
type Input struct {
	Trial   *trial.Trial
	Options model.Options
	Model   *model.Model
	Angles  *model.Angles
	// Doubtful marks the frames with a gap or a fault, which stand poorly for others.
	Doubtful func(frame int) bool
	// Solve runs the estimator. Angles that it cannot give are gaps.
	Solve func(context.Context, *model.Rig) (*model.Angles, error)
	// Coupled says that a marker of one leg moves the other leg.
	Coupled bool
}

// Study answers for a whole trial from some of its frames. The frames always
// come from the skin markers, as Vicon's virtual markers would not follow a
// move. Several goroutines may use it.
type Study struct {
	Input
	Markers []*Marker

	keys    keyFrames
	takes   []*take // the moving trial, then the static and the functional ones
	unmoved *model.Angles
}

// Marker is a skin marker that the model uses, in any of the trials.
type Marker struct {
	Label string
	Part  model.Part
	Side  trial.Side // NoSide on the pelvis
	// Defines says that it has a part in building an anatomical frame.
	Defines bool

	in []*trial.Marker // by take; nil where a trial lacks it
}

// take is a few frames of one trial, with each segment's axes in them.
type take struct {
	trial *trial.Trial
	axes  map[string][]geom.Mat // by segment name
}

// New prepares a study on about the given number of frames, or on all of a
// trial that has no more.
func New(ctx context.Context, in Input, frames int) (*Study, error) {
	s := &Study{Input: in, keys: chooseFrames(in, frames)}
	s.takes = []*take{{trial: cut(in.Trial, s.keys.frames)}}
	for _, static := range []*trial.Trial{in.Options.Static, in.Options.Flexed} {
		if static != nil {
			s.takes = append(s.takes, &take{trial: cut(static, clearestFrames(static))})
		}
	}
	for _, movement := range in.Options.Functional {
		s.takes = append(s.takes, &take{trial: cut(movement, everyFrame(movement))})
	}
	s.Options.Set, s.Options.Checked, s.Options.Source = in.Model.Set, true, model.SkinMarkers
	if err := s.fixValues(); err != nil {
		return nil, err
	}
	s.findMarkers()
	// Every trial takes its axes from the same calibration, so that a move is the same in each.
	plain := s.options(func(i int) *trial.Trial { return s.moved(i, nil) })
	plain.Flexed, plain.Functional, plain.KneeAxis = nil, nil, ""
	for i, t := range s.takes {
		m, err := model.Build(s.moved(i, nil), plain)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", t.trial.Name, err)
		}
		t.orient(m.Rig)
	}
	rig, err := s.build(nil)
	if err != nil {
		return nil, err
	}
	s.unmoved, err = s.Solve(ctx, rig)
	return s, err
}

// cut returns some frames of a trial's markers. It lasts as long as the trial,
// so that it still tells standing from walking.
func cut(t *trial.Trial, frames []int) *trial.Trial {
	part := &trial.Trial{
		Name: t.Name, Subject: t.Subject, Subjects: t.Subjects, Values: t.Values, Space: t.Space,
		Frames: len(frames), Rate: t.Rate * float64(len(frames)) / float64(t.Frames),
	}
	for _, m := range t.Markers {
		pos := make([]r3.Vec, len(frames))
		for i, f := range frames {
			pos[i] = m.Pos[f]
		}
		part.Markers = append(part.Markers, trial.Marker{Label: m.Label, Virtual: m.Virtual, Pos: pos})
	}
	return part
}

func everyFrame(t *trial.Trial) (frames []int) {
	for f := range t.Frames {
		frames = append(frames, f)
	}
	return frames
}

// clearestFrames returns the frame of a static trial that shows the most markers
// and, for each marker that it hides, the like among the frames that show it.
func clearestFrames(t *trial.Trial) (frames []int) {
	seen := make([]int, t.Frames)
	for _, m := range t.Markers {
		for f, p := range m.Pos {
			if !geom.IsGap(p) {
				seen[f]++
			}
		}
	}
	for _, m := range t.Markers {
		shows := func(f int) bool { return !geom.IsGap(m.Pos[f]) }
		if slices.ContainsFunc(frames, shows) {
			continue
		}
		best := -1
		for i := range t.Frames {
			if f := (i + t.Frames/2) % t.Frames; shows(f) && (best < 0 || seen[f] > seen[best]) {
				best = f
			}
		}
		if best >= 0 {
			frames = append(frames, best)
		}
	}
	slices.Sort(frames)
	return frames
}

// fixValues enters the subject values that a marker's place has no say in. Those
// that Vicon's virtual markers gave would otherwise undo the move.
func (s *Study) fixValues() error {
	m := s.Model
	if m.Source != model.SkinMarkers {
		var err error
		m, err = model.Build(s.takes[0].trial, s.options(func(i int) *trial.Trial { return s.takes[i].trial }))
		if err != nil {
			return err
		}
	}
	s.Options.Entered, s.Options.SubjectFile = map[string]float64{}, trial.Values{}
	for _, v := range m.Subject {
		if v.Measure != model.Bodymass && v.Measure != model.Height && !v.FollowsMarkers() && model.CheckEntry(v.Name(), v.Shown()) == nil {
			s.Options.Entered[v.Name()] = v.Shown()
		}
	}
	for _, t := range s.takes {
		t.trial.Values = trial.Values{}
	}
	return nil
}

// options returns the model's options with the other trials that at gives by take.
func (s *Study) options(at func(take int) *trial.Trial) model.Options {
	opt := s.Options
	statics := len(s.takes) - 1 - len(opt.Functional)
	for i, static := range []**trial.Trial{&opt.Static, &opt.Flexed}[:statics] {
		*static = at(1 + i)
	}
	opt.Functional = nil
	for i := 1 + statics; i < len(s.takes); i++ {
		opt.Functional = append(opt.Functional, at(i))
	}
	return opt
}

func (t *take) orient(rig *model.Rig) {
	t.axes = map[string][]geom.Mat{}
	for _, segment := range rig.Segments {
		axes := make([]geom.Mat, rig.Frames)
		for f, p := range segment.Direct {
			axes[f] = p.R
		}
		known := func(m geom.Mat) bool { return !m.IsGap() }
		if series.Bridge(axes, known, func(before, _ geom.Mat, _ float64) geom.Mat { return before }) {
			t.axes[segment.Name] = axes
		}
	}
}

// Move is a marker's shift along the axes of its segment, as model.Segment has them.
type Move struct {
	Marker *Marker
	By     r3.Vec
}

// moved returns one take's trial with only the model's markers, some of them moved.
func (s *Study) moved(i int, moves []Move) *trial.Trial {
	t := *s.takes[i].trial
	t.Markers = make([]trial.Marker, 0, len(s.Markers))
	for _, m := range s.Markers {
		if m.in[i] == nil {
			continue
		}
		marker := *m.in[i]
		if k := slices.IndexFunc(moves, func(move Move) bool { return move.Marker == m }); k >= 0 {
			marker.Pos = slices.Clone(marker.Pos)
			for f, axes := range s.takes[i].axes[model.SegmentName(m.Part, m.Side)] {
				marker.Pos[f] = r3.Add(marker.Pos[f], axes.Apply(moves[k].By))
			}
		}
		t.Markers = append(t.Markers, marker)
	}
	return &t
}

func (s *Study) build(moves []Move) (*model.Rig, error) {
	m, err := model.Build(s.moved(0, moves), s.options(func(i int) *trial.Trial { return s.moved(i, moves) }))
	if err != nil {
		return nil, err
	}
	m.Rig.Progression = s.Model.Rig.Progression // a few frames do not show the way walked
	return m.Rig, nil
}

// change returns how some moves change the angles in the study's frames.
func (s *Study) change(ctx context.Context, moves ...Move) (*model.Angles, error) {
	rig, err := s.build(moves)
	if err != nil {
		return nil, err
	}
	angles, err := s.Solve(ctx, rig)
	if err != nil {
		return nil, err
	}
	for side := range angles {
		for a, values := range angles[side] {
			for k := range values {
				values[k] = geom.Wrap(values[k] - s.unmoved[side][a][k])
			}
		}
	}
	return angles, nil
}

// Change returns how a move changes the angles in every frame of the trial.
func (s *Study) Change(ctx context.Context, move Move) (*model.Angles, error) {
	change, err := s.change(ctx, move)
	if err != nil {
		return nil, err
	}
	return s.keys.spread(change), nil
}

// step is the move from which the effect of a millimetre is taken. It is of the
// size of real errors, so that a choice that an estimator makes anew weighs no
// more than it really would.
const step = 5.0

// PerMillimetre returns, for every angle and frame, the root sum of squares of
// its changes as each marker moves 1 mm along each axis of its segment. A marker
// that only tracks is passed over: its calibration takes up the move.
func (s *Study) PerMillimetre(ctx context.Context) (*model.Angles, error) {
	groups, shifts := s.independent(), []r3.Vec{{X: step}, {Y: step}, {Z: step}}
	changes := make([]*model.Angles, len(groups)*len(shifts))
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i := range changes {
		var moves []Move
		for _, m := range groups[i/len(shifts)] {
			moves = append(moves, Move{m, shifts[i%len(shifts)]})
		}
		workers.Go(func() error {
			return panics.Catch("moving a marker of "+s.Trial.Name, func() (err error) {
				changes[i], err = s.change(ctx, moves...)
				return err
			})
		})
	}
	if err := workers.Wait(); err != nil {
		return nil, err
	}
	// The logarithm keeps the result positive, and one loose frame from swamping its neighbours.
	const least = 1e-9
	var logs model.Angles
	for side := range logs {
		for a := range logs[side] {
			for k := range s.keys.frames {
				sum := 0.0
				for _, change := range changes {
					sum += change[side][a][k] * change[side][a][k]
				}
				logs[side][a] = append(logs[side][a], math.Log(max(least, math.Sqrt(sum)/step)))
			}
		}
	}
	whole := s.keys.spread(&logs)
	for _, c := range whole.Curves() {
		for f, v := range c.Values {
			c.Values[f] = math.Exp(v)
		}
	}
	return whole, nil
}

// independent groups the defining markers so that no angle depends on two of a
// group: one from each leg can be moved at once.
func (s *Study) independent() (groups [][]*Marker) {
	var legs [2][]*Marker
	for _, m := range s.Markers {
		switch {
		case !m.Defines:
		case m.Part == model.Pelvis || s.Coupled:
			groups = append(groups, []*Marker{m})
		default:
			legs[m.Side.Index()] = append(legs[m.Side.Index()], m)
		}
	}
	for i := range max(len(legs[0]), len(legs[1])) {
		var group []*Marker
		for _, leg := range legs {
			if i < len(leg) {
				group = append(group, leg[i])
			}
		}
		groups = append(groups, group)
	}
	return groups
}
