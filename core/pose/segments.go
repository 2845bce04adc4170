package pose

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/curve"
	"solidgait/core/geom"
	"solidgait/core/internal/posture"
	"solidgait/core/model"
	"solidgait/core/note"
)

// PerSegment returns the estimators of this package with their default settings.
func PerSegment() []Estimator {
	return []Estimator{Direct{}, Geometric{}, SVD{}, Weighted{}, Robust{}, SoftKnee{}, Solidified{}, PCT{}, PCT{Adjusted: true}}
}

// method is an estimator made ready for one segment.
type method struct {
	// fit returns the pose that carries the reference shape to the measured
	// points. It is called for each frame in order, and must not allocate.
	// geom.ErrTooFewPoints makes a plain gap, any other error a Failure.
	fit       func(reference, measured []r3.Vec) (geom.Pose, error)
	used      []int         // the points that the fit rests on; nil for all
	weights   []float64     // if set, fit zeroes those of the points that it left out of the frame
	note      string        // what it chose, if there was a choice
	wanders   bool          // see fitted
	finalNote func() string // if set, gives the note once every frame is done
}

// viaTechnicalFrame makes a method of a technical frame that is built from points:
// built on the reference shape too, it gives the way to the anatomical frame.
func (c *cluster) viaTechnicalFrame(technical func(points []r3.Vec) (geom.Pose, error)) method {
	calibration, calibrationErr := technical(c.local)
	return method{fit: func(reference, measured []r3.Vec) (geom.Pose, error) {
		p, err := technical(measured)
		if err != nil {
			return p, err
		}
		if c.blend != nil {
			calibration, calibrationErr = technical(reference)
		}
		return p.Mul(calibration.Inverse()), calibrationErr
	}}
}

// track runs a method over every frame.
func (c *cluster) track(ctx context.Context, m method) Track {
	t := Track{Poses: make([]geom.Pose, c.frames), RMS: make([]float64, c.frames)}
	found := false
	for f := range c.frames {
		if err := ctx.Err(); err != nil {
			return Track{Err: err}
		}
		c.load(f)
		p, err := m.fit(c.reference, c.measured)
		if err == nil {
			t.Poses[f], t.RMS[f], found = p, c.rms(p, &m), true
			continue
		}
		t.Poses[f], t.RMS[f] = geom.GapPose(), math.NaN()
		if c.blend != nil && math.IsNaN(c.blend[f]) {
			_, err = geom.FitRigid(c.local, c.measured, nil)
			err = cmp.Or(err, errNoFlexion)
		}
		if !errors.Is(err, geom.ErrTooFewPoints) {
			t.Failures = append(t.Failures, Failure{f, err.Error()})
		}
	}
	switch {
	case found:
		return t
	case t.Failures != nil:
		return Track{Err: errors.New(t.Failures[0].Reason)}
	}
	return Track{Err: fmt.Errorf("no frame shows enough of %s", c.labels(m.used))}
}

// eachSegment is Estimate for an estimator that treats segments apart.
func eachSegment(ctx context.Context, rig *model.Rig, prepare func(*cluster) (method, error)) (*Estimate, error) {
	e := &Estimate{Tracks: make([]Track, len(rig.Segments))}
	clusters := make([]*cluster, len(rig.Segments))
	for i, s := range rig.Segments {
		clusters[i], e.Tracks[i].Err = newCluster(s, rig.Frames)
	}
	if rig.DoubleCalibrated {
		e.doubleCalibrate(ctx, rig, clusters)
	}
	var choices segmentNotes
	fits := make([]fitted, len(clusters))
	for i, c := range clusters {
		var m method
		foot := newSparseFoot(rig, rig.Segments[i])
		switch {
		case foot != nil:
			c = foot.cluster
			m, e.Tracks[i].Err = foot.on(e.Tracks[rig.Find(model.Shank, c.Side)])
			e.Standings.Lower(c.Side, model.AnkleAdduction, curve.Assumed, posture.Why(c.Segment))
		case c != nil:
			m, e.Tracks[i].Err = prepare(c)
		}
		if e.Tracks[i].Err != nil {
			continue
		}
		e.Standings.assumeTurn(c.Segment)
		if m.used == nil {
			m.used = c.all()
		}
		e.Tracks[i], fits[i] = c.track(ctx, m), fitted{c, m.used, foot != nil, m.wanders}
		if m.finalNote != nil {
			m.note = m.finalNote()
		}
		if e.Tracks[i].Err == nil {
			choices.add(m.note, c.Segment)
		}
	}
	e.Tell(choices.notes(note.ForTheRecord)...)
	e.judge(rig, fits)
	return e.checked(ctx, rig)
}

// checked returns the estimate if it was completed and has a pose to show.
func (e *Estimate) checked(ctx context.Context, rig *model.Rig) (*Estimate, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(e.Tracks) == 0 {
		return nil, errors.New("there is no segment to estimate")
	}
	if slices.ContainsFunc(e.Tracks, func(t Track) bool { return t.Err == nil }) {
		return e, nil
	}
	return nil, fmt.Errorf("no segment can be estimated; %s: %w", rig.Segments[0].Title(), e.Tracks[0].Err)
}
