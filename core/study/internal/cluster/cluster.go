// Package cluster runs the product's estimators on an experiment's markers.
package cluster

import (
	"context"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
)

// Follow returns a bone's pose per frame, from its markers' places on the bone
// and their trajectories. Where the estimator has no answer the pose is a gap.
func Follow(e pose.Estimator, local []r3.Vec, trajectories [][]r3.Vec) []geom.Pose {
	segment := &model.Segment{Name: "bone", Part: model.Free}
	for i, pos := range trajectories {
		segment.Points = append(segment.Points, model.Point{Label: strconv.Itoa(i + 1), Pos: pos, Local: local[i]})
	}
	rig := &model.Rig{Frames: len(trajectories[0]), Rate: 100, Segments: []*model.Segment{segment}}
	estimate, err := e.Estimate(context.Background(), rig)
	if err != nil || estimate.Tracks[0].Err != nil {
		return slices.Repeat([]geom.Pose{geom.GapPose()}, rig.Frames)
	}
	return estimate.Tracks[0].Poses
}

// At returns the markers in one frame.
func At(trajectories [][]r3.Vec, frame int) []r3.Vec {
	points := make([]r3.Vec, len(trajectories))
	for i, pos := range trajectories {
		points[i] = pos[frame]
	}
	return points
}
