package pose

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1995)) }

func gaussian(rng *rand.Rand, sd float64) r3.Vec {
	return r3.Vec{X: sd * rng.NormFloat64(), Y: sd * rng.NormFloat64(), Z: sd * rng.NormFloat64()}
}

// limbShape scatters n markers round a tapering limb with Z along it.
func limbShape(rng *rand.Rand, n int) []r3.Vec {
	shape := make([]r3.Vec, n)
	for i := range shape {
		s, c := math.Sincos(2.4 * float64(i))
		shape[i] = r3.Add(r3.Vec{X: 80 * c, Y: 50 * s, Z: 60 + 280*float64(i)/float64(n)}, gaussian(rng, 6))
	}
	return shape
}

// tumble is a smooth movement that starts far from the identity and turns every way.
func tumble(frames int) []geom.Pose {
	poses := make([]geom.Pose, frames)
	for f := range poses {
		t := float64(f) / 100
		poses[f] = geom.Pose{
			R: geom.Rz(2.9 + 2*t).Mul(geom.Ry(1.2 * math.Sin(6*t+1))).Mul(geom.Rx(2 + 3*t)),
			T: r3.Vec{X: 3000 * math.Sin(t/3), Y: -700, Z: 500 + 40*math.Sin(12*t)},
		}
	}
	return poses
}

// carry moves a shape through poses and adds white noise of sd mm.
func carry(rng *rand.Rand, shape []r3.Vec, poses []geom.Pose, sd float64) [][]r3.Vec {
	points := make([][]r3.Vec, len(shape))
	for m, local := range shape {
		points[m] = make([]r3.Vec, len(poses))
		for f, p := range poses {
			points[m][f] = p.Apply(r3.Add(local, gaussian(rng, sd)))
		}
	}
	return points
}

func hide(track []r3.Vec, from, to int) {
	for f := from; f < to; f++ {
		track[f] = geom.Gap()
	}
}

func segmentOf(shape []r3.Vec, points [][]r3.Vec) *model.Segment {
	s := &model.Segment{Name: "plate", Part: model.Free}
	for m, local := range shape {
		s.Points = append(s.Points, model.Point{Label: fmt.Sprint("M", m), Pos: points[m], Local: local})
	}
	return s
}

func rigOf(shape []r3.Vec, points [][]r3.Vec) *model.Rig {
	return &model.Rig{Frames: len(points[0]), Rate: 100, Segments: []*model.Segment{segmentOf(shape, points)}}
}

func estimate(tb testing.TB, e Estimator, rig *model.Rig) *Estimate {
	tb.Helper()
	result, err := e.Estimate(tb.Context(), rig)
	if err != nil {
		tb.Fatalf("%s: %v", e.Name(), err)
	}
	return result
}

// worst returns the largest errors in degrees and mm; NaN if a pose is a gap.
func worst(got, want []geom.Pose) (degrees, mm float64) {
	for f := range want {
		degrees = max(degrees, geom.Norm(want[f].R.TMul(got[f].R).Helical())/geom.Degree)
		mm = max(mm, geom.Distance(got[f].T, want[f].T))
	}
	return degrees, mm
}
