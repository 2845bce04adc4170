package study

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// addVirtualMarkers appends Plug-in Gait's four points per segment: the origin
// (O) and points along the forward (A), left (L) and proximal (P) axes.
func (b *body) addVirtualMarkers(t *trial.Trial, poses map[string][]geom.Pose) {
	add := func(prefix string, track []geom.Pose, origin r3.Vec, length float64) {
		for i, axis := range []r3.Vec{{}, {X: 100}, {Y: 100}, {Z: length}} {
			m := trial.Marker{Label: prefix + "OALP"[i:i+1], Virtual: true, Pos: make([]r3.Vec, t.Frames)}
			for f, p := range track {
				m.Pos[f] = p.Apply(r3.Add(origin, axis))
			}
			t.Markers = append(t.Markers, m)
		}
	}
	add("PEL", poses[model.SegmentName(model.Pelvis, trial.NoSide)], r3.Vec{X: b.hip.X, Z: b.hip.Z}, 100)
	for _, side := range trial.Sides {
		add(side.Letter()+"FE", poses[model.SegmentName(model.Thigh, side)], r3.Vec{}, thighLength*b.size)
		add(side.Letter()+"TI", poses[model.SegmentName(model.Shank, side)], r3.Vec{}, shankLength*b.size)
		add(side.Letter()+"FO", poses[model.SegmentName(model.Foot, side)], r3.Vec{}, ankleFromToe.Z*b.size)
	}
}
