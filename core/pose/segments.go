package pose

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
)

// PerSegment returns the estimators of this package with their default settings.
func PerSegment() []Estimator {
	return []Estimator{Direct{}, SVD{}, Solidified{}}
}

// method is an estimator made ready for one segment.
type method struct {
	// fit returns the pose that carries the reference shape to the measured
	// points. It is called for each frame in order, and must not allocate.
	// geom.ErrTooFewPoints makes a plain gap, any other error a Failure.
	fit  func(reference, measured []r3.Vec) (geom.Pose, error)
	used []int  // the points that the fit rests on; nil for all
	note string // what it chose, if there was a choice
}

// cluster is a segment's points with the reference shape of each frame.
type cluster struct {
	*model.Segment
	frames int
	local  []r3.Vec
	blend  []float64 // per frame, 0 for Point.Local and 1 for Point.Flexed; nil for 0

	reference, measured []r3.Vec // of the frame last loaded
}

func newCluster(s *model.Segment, frames int) (*cluster, error) {
	if len(s.Points) < 3 {
		return nil, fmt.Errorf("%w, and the segment has %d", geom.ErrTooFewPoints, len(s.Points))
	}
	c := &cluster{Segment: s, frames: frames, measured: make([]r3.Vec, len(s.Points))}
	for _, p := range s.Points {
		switch {
		case len(p.Pos) != frames:
			return nil, fmt.Errorf("%s has %d frames, not %d", p.Label, len(p.Pos), frames)
		case !finite(p.Local):
			return nil, fmt.Errorf("%s has no place in the reference shape", p.Label)
		}
		c.local = append(c.local, p.Local)
	}
	if onOneLine(c.local) {
		return nil, geom.ErrCollinear
	}
	c.reference = slices.Clone(c.local)
	return c, nil
}

// onOneLine reports whether no point is farther from the line through the two
// farthest apart than lineWidth times their distance.
func onOneLine(points []r3.Vec) bool {
	var from, along r3.Vec
	for i, a := range points {
		for _, b := range points[:i] {
			if d := r3.Sub(b, a); r3.Norm2(d) > r3.Norm2(along) {
				from, along = a, d
			}
		}
	}
	return !slices.ContainsFunc(points, func(p r3.Vec) bool {
		return geom.Norm(r3.Cross(r3.Sub(p, from), along)) > lineWidth*r3.Norm2(along)
	})
}

// load sets measured and reference for a frame.
func (c *cluster) load(f int) {
	for i := range c.Points {
		c.measured[i] = orGap(c.Points[i].Pos[f])
	}
	if c.blend != nil {
		c.flex(c.blend[f])
	}
}

func (c *cluster) flex(blend float64) {
	for i, local := range c.local {
		c.reference[i] = geom.Along(local, blend, r3.Sub(c.Points[i].Flexed, local))
	}
}

func (c *cluster) trajectories() [][]r3.Vec {
	points := make([][]r3.Vec, len(c.Points))
	for i, p := range c.Points {
		points[i] = p.Pos
	}
	return points
}

func (c *cluster) labels(points []int) string {
	names := make([]string, len(points))
	for i, p := range points {
		names[i] = c.Points[p].Label
	}
	return strings.Join(names, ", ")
}

func (c *cluster) all() []int {
	all := make([]int, len(c.Points))
	for i := range all {
		all[i] = i
	}
	return all
}

// rms returns the residual of a pose over the used points that the loaded frame shows.
func (c *cluster) rms(p geom.Pose, used []int) float64 {
	var sum, n float64
	for _, i := range used {
		if !geom.IsGap(c.measured[i]) {
			sum, n = sum+r3.Norm2(r3.Sub(p.Apply(c.reference[i]), c.measured[i])), n+1
		}
	}
	return math.Sqrt(sum / n)
}

// follow runs a method over every frame.
func (c *cluster) follow(ctx context.Context, m method) Track {
	if m.used == nil {
		m.used = c.all()
	}
	t := Track{Poses: make([]geom.Pose, c.frames), RMS: make([]float64, c.frames)}
	found := false
	for f := range c.frames {
		if err := cancelled(ctx, f); err != nil {
			return Track{Err: err}
		}
		c.load(f)
		p, err := m.fit(c.reference, c.measured)
		if err == nil {
			t.Poses[f], t.RMS[f], found = p, c.rms(p, m.used), true
			continue
		}
		t.Poses[f], t.RMS[f] = geom.GapPose(), math.NaN()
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
	for i, c := range clusters {
		if c == nil {
			continue
		}
		m, err := prepare(c)
		if err != nil {
			e.Tracks[i].Err = err
			continue
		}
		if e.Tracks[i] = c.follow(ctx, m); m.note != "" && e.Tracks[i].Err == nil {
			e.Notes = append(e.Notes, c.Title()+": "+m.note+".")
		}
	}
	return e.unlessEmpty(ctx, rig)
}

// unlessEmpty returns the estimate if it was completed and has a pose to show.
func (e *Estimate) unlessEmpty(ctx context.Context, rig *model.Rig) (*Estimate, error) {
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

// cancelled looks at ctx once in many frames.
func cancelled(ctx context.Context, frame int) error {
	if frame%1024 != 0 {
		return nil
	}
	return ctx.Err()
}

// finite reports whether v is a position: no gap, and not so far off (1000 km)
// that sums of its powers could overflow.
func finite(v r3.Vec) bool { return r3.Dot(v, v) < 1e18 }

func orGap(v r3.Vec) r3.Vec {
	if finite(v) {
		return v
	}
	return geom.Gap()
}

// throughFrame makes a method of a technical frame that is built from points:
// built on the reference shape too, it gives the way to the anatomical frame.
func (c *cluster) throughFrame(technical func(points []r3.Vec) (geom.Pose, error)) method {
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
