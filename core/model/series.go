package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/internal/list"
	"solidgait/internal/series"
)

// midPath returns the midpoints of two trajectories, or nil if either is nil.
func midPath(a, b []r3.Vec) []r3.Vec {
	if a == nil || b == nil {
		return nil
	}
	return list.Times(len(a), func(f int) r3.Vec { return geom.Mid(a[f], b[f]) })
}

// origins returns the trajectory of a frame's origin.
func origins(poses []geom.Pose) []r3.Vec {
	return list.Times(len(poses), func(f int) r3.Vec { return poses[f].T })
}

// carried returns the trajectory of a point fixed in a moving frame.
func carried(poses []geom.Pose, local r3.Vec) []r3.Vec {
	return list.Times(len(poses), func(f int) r3.Vec { return poses[f].Apply(local) })
}

// whole returns the pose, or a gap throughout if any part of it is missing.
func whole(r geom.Mat, origin r3.Vec) geom.Pose {
	if pose := (geom.Pose{R: r, T: origin}); !pose.IsGap() {
		return pose
	}
	return geom.GapPose()
}

func anyPose(poses []geom.Pose) bool {
	return slices.ContainsFunc(poses, func(p geom.Pose) bool { return !p.IsGap() })
}

// quantile is taken over at most a few thousand evenly spread values that are
// not NaN; it is NaN if there are none.
func quantile(q float64, frames int, at func(f int) float64) float64 {
	return quantiles(frames, at, q)[0]
}

func quantiles(frames int, at func(f int) float64, qs ...float64) []float64 {
	values := slices.DeleteFunc(list.Times(frames, at), math.IsNaN)
	if step := len(values) / 2000; step > 1 {
		for i := 0; i*step < len(values); i++ {
			values[i] = values[i*step]
		}
		values = values[:len(values)/step]
	}
	return list.Times(len(qs), func(i int) float64 { return series.Select(values, qs[i]) })
}

// span returns the median distance between two trajectories, NaN if either is nil.
func span(a, b []r3.Vec) float64 {
	return quantile(0.5, min(len(a), len(b)), func(f int) float64 { return geom.Distance(a[f], b[f]) })
}

// follow returns per frame the least-squares pose of a rigid shape whose points
// move along paths. Too few points in view make a gap.
func follow(frames int, shape []r3.Vec, paths [][]r3.Vec) []geom.Pose {
	measured := make([]r3.Vec, len(shape))
	return list.Times(frames, func(f int) geom.Pose {
		for i := range measured {
			measured[i] = paths[i][f]
		}
		pose, _ := geom.FitRigid(shape, measured, nil)
		return pose
	})
}
