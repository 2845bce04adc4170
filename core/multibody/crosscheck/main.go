// Command crosscheck writes a trial's optimisation problems and solidgait's
// solutions as JSON, for slsqp.py to solve again. It is not part of the product.
package main

import (
	"context"
	"encoding/json"
	"log"
	"math"
	"os"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/format"
	"solidgait/core/geom"
	"solidgait/core/internal/posture"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/trial"
)

// problem is the pelvis with one leg or both, under one constraint set.
type problem struct {
	Set      string
	Seconds  float64 // per frame, for the whole estimate with its set-up and checks
	Segments []segment
}

// segment has its paths at the sampled frames only.
type segment struct {
	Part           string
	Side, Twist    float64
	Proximal, Hip  r3.Vec
	Local          []r3.Vec
	Markers        [][]r3.Vec
	Direct, Solved []geom.Pose
	Postures       []geom.Pose   // in the segment above: what its joint is calibrated on
	Roll           *posture.Roll // of a foot whose markers cannot show it
}

// samples is the most frames taken from a trial.
const samples = 8

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: crosscheck TRIAL")
	}
	t, err := format.Open(os.Args[1], format.Options{})
	check(err)
	m, err := model.Build(t, model.Options{})
	check(err)
	var problems []problem
	for _, without := range []trial.Side{trial.Left, trial.Right, trial.NoSide} {
		rig := *m.Rig
		rig.Segments = slices.DeleteFunc(slices.Clone(rig.Segments), func(s *model.Segment) bool {
			return s.Part != model.Pelvis && s.Side == without
		})
		for _, set := range multibody.Sets() {
			problems = append(problems, solve(&rig, set))
		}
	}
	check(json.NewEncoder(os.Stdout).Encode(problems))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func solve(rig *model.Rig, set multibody.ConstraintSet) problem {
	var poses [][]geom.Pose
	fastest := math.Inf(1)
	for range 30 { // the fastest is one that had a processor to itself
		start := time.Now()
		estimate, err := multibody.Estimator{Set: set}.Estimate(context.Background(), rig)
		check(err)
		poses, fastest = estimate.Poses(), min(fastest, time.Since(start).Seconds())
	}
	var whole []int
	for f := range rig.Frames {
		if isWhole(rig, poses, f) {
			whole = append(whole, f)
		}
	}
	// Frames with gaps are nearly free, so the time is shared among the others.
	p := problem{Set: set.String(), Seconds: fastest / float64(max(1, len(whole)))}
	for i, s := range rig.Segments {
		leg := rig.Legs[s.Side.Index()]
		out := segment{Part: s.Part.String(), Side: s.Side.Sign(), Twist: leg.Twist, Proximal: s.Proximal, Hip: leg.Hip}
		out.Direct, out.Solved = sample(s.Direct, whole), sample(poses[i], whole)
		for _, point := range s.Points {
			if !point.Computed {
				out.Local, out.Markers = append(out.Local, point.Local), append(out.Markers, sample(point.Pos, whole))
			}
		}
		if s.Part >= model.Shank {
			out.Postures = posture.Calibration(new([posture.Samples]geom.Pose), rig, s)
		}
		if roll, ok := posture.RollOf(rig, s); ok && roll.Slender {
			out.Roll = &roll
		}
		p.Segments = append(p.Segments, out)
	}
	return p
}

func isWhole(rig *model.Rig, poses [][]geom.Pose, f int) bool {
	for i, s := range rig.Segments {
		missing := func(p model.Point) bool { return geom.IsGap(p.Pos[f]) }
		if poses[i] == nil || poses[i][f].IsGap() || s.Direct[f].IsGap() || slices.ContainsFunc(s.Points, missing) {
			return false
		}
	}
	return true
}

func sample[T any](path []T, frames []int) []T {
	taken := make([]T, min(samples, len(frames)))
	for i := range taken {
		taken[i] = path[frames[i*len(frames)/len(taken)]]
	}
	return taken
}
