package model

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// Cluster is a named group of markers that is treated as one body, with no anatomy.
type Cluster struct {
	Name    string   `json:"name"`
	Markers []string `json:"markers"`
}

// freeRig builds a rig of free clusters. Each one's frame is the laboratory's
// as the cluster stands in the static trial, or in its first whole frame.
func freeRig(t, static *trial.Trial, clusters []Cluster) (*Rig, error) {
	rig := &Rig{Frames: t.Frames, Rate: t.Rate, Progression: geom.Identity()}
	for i, cluster := range clusters {
		if slices.ContainsFunc(clusters[:i], func(c Cluster) bool { return c.Name == cluster.Name }) {
			return nil, fmt.Errorf("two segments are called %s", cluster.Name)
		}
		seg, err := freeSegment(t, static, cluster)
		if err != nil {
			return nil, fmt.Errorf("segment %s: %w", cluster.Name, err)
		}
		rig.Segments = append(rig.Segments, seg)
	}
	return rig, nil
}

func freeSegment(t, static *trial.Trial, cluster Cluster) (*Segment, error) {
	markers, err := clusterMarkers(t, cluster)
	if err != nil {
		return nil, err
	}
	shape, err := clusterShape(t, static, cluster)
	if err != nil {
		return nil, err
	}
	if _, err := geom.FitRigid(shape, shape, nil); err != nil {
		return nil, err
	}
	seg := &Segment{Name: cluster.Name, Part: Free, Proximal: geom.Mean(shape), Calibrated: static != nil}
	for i, m := range markers {
		seg.Points = append(seg.Points, Point{Label: m.Label, Pos: m.Pos, Local: shape[i], Flexed: shape[i]})
		seg.Width = max(seg.Width, 2*geom.Distance(shape[i], seg.Proximal))
	}

	// The direct frame is fixed to the first two markers and the first one
	// after them that is well off their line.
	third, best := 2, 0.0
	for i := 2; i < len(shape) && best < 0.1; i++ {
		if off := geom.Norm(r3.Cross(geom.Unit(r3.Sub(shape[1], shape[0])), geom.Unit(r3.Sub(shape[i], shape[0])))); off > best {
			third, best = i, off
		}
	}
	toLocal := bone(1, shape[1], shape[0], shape[third]).Inverse()
	seg.Direct = list.Times(t.Frames, func(f int) geom.Pose {
		return bone(1, markers[1].Pos[f], markers[0].Pos[f], markers[third].Pos[f]).Mul(toLocal)
	})
	return seg, nil
}

func clusterMarkers(t *trial.Trial, cluster Cluster) ([]*trial.Marker, error) {
	var markers []*trial.Marker
	for _, label := range cluster.Markers {
		m := t.Marker(label)
		switch {
		case m == nil:
			return nil, fmt.Errorf("%s has no marker %s", t.Name, label)
		case !m.Seen():
			return nil, fmt.Errorf("%s is never seen in %s", label, t.Name)
		case slices.Contains(markers, m):
			return nil, fmt.Errorf("%s is named twice", label)
		}
		markers = append(markers, m)
	}
	if len(markers) < 3 {
		return nil, geom.ErrTooFewPoints
	}
	return markers, nil
}

// clusterShape returns the markers' mean places over the static trial's whole
// frames or, without one, their places in the trial's first whole frame.
func clusterShape(t, static *trial.Trial, cluster Cluster) ([]r3.Vec, error) {
	source := t
	if static != nil {
		source = static
	}
	markers, err := clusterMarkers(source, cluster)
	if err != nil {
		return nil, err
	}
	sum, n := make([]r3.Vec, len(markers)), 0.0
	for f := 0; f < source.Frames && (n == 0 || static != nil); f++ {
		if slices.ContainsFunc(markers, func(m *trial.Marker) bool { return geom.IsGap(m.Pos[f]) }) {
			continue
		}
		for i, m := range markers {
			sum[i] = r3.Add(sum[i], m.Pos[f])
		}
		n++
	}
	if n == 0 {
		return nil, fmt.Errorf("no frame of %s shows all of its markers", source.Name)
	}
	return list.Times(len(sum), func(i int) r3.Vec { return r3.Scale(1/n, sum[i]) }), nil
}
