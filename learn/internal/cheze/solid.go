package cheze

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/pose"
	experiment "solidgait/core/study/cheze"
	"solidgait/internal/list"
)

// solidification is the procedure on one thigh, with its intermediate results.
type solidification struct {
	experiment.Bone
	*pose.Solid
}

// solidify solidifies a run's thigh, keeping this many of its 11 positions.
func solidify(o experiment.Options, run, keep int) (*solidification, error) {
	thigh := experiment.FleshyThigh(o, run)
	solid, err := pose.Solidify(thigh.Measured, pose.SolidOptions{Retain: float64(keep) / experiment.Positions})
	if err != nil {
		return nil, err
	}
	return &solidification{thigh, solid}, nil
}

// cornerAngles returns the angles of a triangle at a, b and c.
func cornerAngles(a, b, c r3.Vec) [3]float64 {
	return [3]float64{
		geom.Between(r3.Sub(b, a), r3.Sub(c, a)),
		geom.Between(r3.Sub(a, b), r3.Sub(c, b)),
		geom.Between(r3.Sub(a, c), r3.Sub(b, c)),
	}
}

// Triangle returns the winning triangle as measured in a position, steadiest
// corner first.
func (s *solidification) Triangle(position int) (a, b, c r3.Vec) {
	return s.Measured[s.Markers[0]][position], s.Measured[s.Markers[1]][position], s.Measured[s.Markers[2]][position]
}

// Deviations returns that triangle's angles less their means over the retained
// positions.
func (s *solidification) Deviations(position int) [3]float64 {
	deviations := cornerAngles(s.Triangle(position))
	for k, retained := range s.Retained {
		for i, angle := range cornerAngles(s.Triangle(k)) {
			if retained {
				deviations[i] -= angle / float64(experiment.Positions-len(s.Eliminated))
			}
		}
	}
	return deviations
}

// Deformation returns, per position, the sum of the squared Deviations. The
// retained position with the largest is the next to be eliminated.
func (s *solidification) Deformation() (sums [experiment.Positions]float64) {
	for k := range sums {
		for _, d := range s.Deviations(k) {
			sums[k] += d * d
		}
	}
	return sums
}

// Flat returns the measured triangle of a position in the solid's own frame,
// laid as Shape is: first corner at the origin, second along X.
func (s *solidification) Flat(position int) (a, b, c r3.Vec) {
	a, b, c = s.Triangle(position)
	ab, ac := r3.Sub(b, a), r3.Sub(c, a)
	normal := r3.Cross(ab, ac)
	frame := geom.Frame(normal, r3.Cross(normal, ab))
	return r3.Vec{}, frame.ApplyT(ab), frame.ApplyT(ac)
}

// Femur returns the bone's pose as the solid implies it, per position.
func (s *solidification) Femur() []geom.Pose {
	var local, shape []r3.Vec
	for _, m := range s.Markers {
		local, shape = append(local, s.Local[m]), append(shape, s.Shape[m])
	}
	tie, _ := geom.FitRigid(local, shape, nil) // the solid is never collinear
	return list.Map(s.Poses, func(p geom.Pose) geom.Pose { return p.Mul(tie) })
}

// Screws returns the screw between two positions, from the solid and in truth.
func (s *solidification) Screws(from, to int) (estimate, truth geom.Screw) {
	return geom.ScrewBetween(s.Poses[from], s.Poses[to]), geom.ScrewBetween(s.Truth[from], s.Truth[to])
}
