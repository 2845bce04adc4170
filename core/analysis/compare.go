package analysis

import (
	"context"
	"math"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/pose"
	"solidgait/core/trial"
)

// SolveEach runs the named estimators on all cores and returns their solutions
// in that order. done, if set, is called as each finishes, one call at a time.
func (r *Result) SolveEach(ctx context.Context, names []string, done func(*Solution)) ([]*Solution, error) {
	solutions := make([]*Solution, len(names))
	var mu sync.Mutex
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, name := range names {
		group.Go(func() (err error) {
			if solutions[i], err = r.Solve(ctx, name); err == nil && done != nil {
				mu.Lock()
				defer mu.Unlock()
				done(solutions[i])
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return solutions, nil
}

// Subtract returns a − b frame by frame, within half a turn.
func Subtract(a, b *model.Angles) *model.Angles {
	var out model.Angles
	for side := range out {
		for angle := range out[side] {
			curve := make([]float64, len(a[side][angle]))
			for f := range curve {
				curve[f] = geom.Wrap(a[side][angle][f] - b[side][angle][f])
			}
			out[side][angle] = curve
		}
	}
	return &out
}

// Difference sums up how two sets of angles differ, by trial.Side.Index and
// angle, over the frames that both have; NaN where there is none.
type Difference struct{ RMS, Largest [2][model.AllAngles]float64 }

// Differ compares two sets of angles of one trial.
func Differ(a, b *model.Angles) Difference {
	var d Difference
	for side := range a {
		for angle, x := range a[side] {
			y := b[side][angle]
			d.RMS[side][angle], d.Largest[side][angle] = rms(len(x), func(f int) float64 { return geom.Wrap(x[f] - y[f]) })
		}
	}
	return d
}

// Worst returns the largest difference among the 18 joint angles and where it
// is; NaN if none could be compared.
func (d Difference) Worst() (size float64, side trial.Side, angle model.Angle) {
	size, side = math.NaN(), trial.Left
	for _, s := range trial.Sides {
		for a := range model.JointAngles {
			if v := d.Largest[s.Index()][a]; !math.IsNaN(v) && !(v <= size) {
				size, side, angle = v, s, a
			}
		}
	}
	return size, side, angle
}

// rms returns the root mean square and the largest magnitude of the values that are not NaN.
func rms(n int, at func(int) float64) (root, largest float64) {
	sum, count := 0.0, 0.0
	for i := range n {
		if v := at(i); !math.IsNaN(v) {
			sum, count, largest = sum+v*v, count+1, max(largest, math.Abs(v))
		}
	}
	if count == 0 {
		return math.NaN(), math.NaN()
	}
	return math.Sqrt(sum / count), largest
}

// Residual returns the RMS distance in mm between one segment's visible
// markers and their fitted places, over the trial; NaN if it has no pose.
func (s *Solution) Residual(segment int) float64 {
	frames := s.Estimate.Tracks[segment].RMS
	root, _ := rms(len(frames), func(f int) float64 { return frames[f] })
	return root
}

// Displacement returns a joint's displacement per frame, or nil if the
// estimator does not model that joint.
func (s *Solution) Displacement(rig *model.Rig, joint multibody.Joint, side trial.Side) []pose.Displacement {
	_, distal := joint.Parts()
	if i := rig.Find(distal, side); i >= 0 {
		return s.Estimate.Tracks[i].Displacement
	}
	return nil
}

// DifferInDisplacement returns the RMS difference between two solutions'
// displacements of a joint, as in Duprey's table 2; NaN unless both model it.
func DifferInDisplacement(rig *model.Rig, a, b *Solution, joint multibody.Joint, side trial.Side) (d pose.Displacement) {
	x, y := a.Displacement(rig, joint, side), b.Displacement(rig, joint, side)
	n := min(len(x), len(y))
	d.Lateral, _ = rms(n, func(f int) float64 { return x[f].Lateral - y[f].Lateral })
	d.Anterior, _ = rms(n, func(f int) float64 { return x[f].Anterior - y[f].Anterior })
	d.Proximal, _ = rms(n, func(f int) float64 { return x[f].Proximal - y[f].Proximal })
	return d
}
