// Package cheze repeats the numerical experiment of Chèze, Fregly and Dimnet
// (1995), "A solidification procedure to facilitate kinematic analyses based on
// video system data", J Biomech 28:879.
//
// The paper does not give its gait data, marker coordinates or laboratory
// origin. Here the swing is the right leg's in the simulated walk, the markers
// are set the distances apart that the paper reports, and the origin is on the
// floor under the hip in mid-swing. Lengths are millimetres and angles radians.
//
// It is for the window's lessons and the study command, not for analysing trials.
package cheze

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/study"
	"solidgait/core/study/internal/cluster"
	"solidgait/core/study/internal/random"
)

// The paper's design.
const (
	Positions = 11
	Runs      = 10

	interval     = 0.05 // seconds between positions
	topFrequency = 25   // of the skin movement, rad/s
)

// Options shapes the experiment.
type Options struct {
	Seed      uint64
	Amplitude float64 // the largest amplitude of a coordinate's sine wave
	ShortSide float64 // from marker 2 to marker 3
}

// Paper returns the paper's own settings.
func Paper(seed uint64) Options { return Options{Seed: seed, Amplitude: 10, ShortSide: 125} }

// Bone is a bone and its markers through the swing.
type Bone struct {
	Truth    []geom.Pose // the frames of model.Segment, per position
	Local    []r3.Vec    // where the markers belong
	Measured [][]r3.Vec  // by marker and position
}

// At returns the measured markers in one position.
func (b *Bone) At(position int) []r3.Vec { return cluster.At(b.Measured, position) }

// Swing is one perturbed movement. Markers 1 to 3 are the greater trochanter
// and the lateral and medial epicondyles, and the fibular head and the lateral
// and medial malleoli.
type Swing struct{ Thigh, Shank Bone }

// swingPoses returns the half second before a right foot strike.
var swingPoses = sync.OnceValues(func() (thigh, shank []geom.Pose) {
	const first, step = 24, 5 // frames at 100 Hz
	sim, err := study.Walk(study.WalkOptions{Frames: first + step*Positions})
	if err != nil {
		panic(err) // the options are constant
	}
	origin := sim.Truth.Poses["r_thigh"][first+step*(Positions/2)].Apply(r3.Vec{Z: study.ThighLength})
	centre := geom.Pose{R: geom.Identity(), T: r3.Vec{X: -origin.X, Y: -origin.Y}}
	for k := range Positions {
		thigh = append(thigh, centre.Mul(sim.Truth.Poses["r_thigh"][first+step*k]))
		shank = append(shank, centre.Mul(sim.Truth.Poses["r_shank"][first+step*k]))
	}
	return thigh, shank
})

// NewSwing returns one of the experiment's runs, counted from 0.
func NewSwing(o Options, run int) Swing {
	thigh, shank := swingPoses()
	draw, half := random.New(o.Seed, uint64(run)), o.ShortSide/2
	s := Swing{Thigh: Bone{Truth: thigh}, Shank: Bone{Truth: shank}}
	for _, at := range []r3.Vec{{Y: -75, Z: 395}, {Y: -half}, {Y: half}} {
		s.Thigh.attach(at, o.Amplitude, draw)
	}
	for _, at := range []r3.Vec{{X: -15, Y: -55, Z: 355}, {Y: -half}, {Y: half}} {
		s.Shank.attach(at, o.Amplitude, draw)
	}
	return s
}

// attach adds a marker whose every coordinate is disturbed by A·sin(ωt + φ).
func (b *Bone) attach(at r3.Vec, amplitude float64, draw random.Source) {
	pos := make([]r3.Vec, Positions)
	for k := range pos {
		pos[k] = b.Truth[k].Apply(at)
	}
	for _, axis := range []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
		a, omega, phi := amplitude*draw.Float64(), topFrequency*draw.Float64(), 2*math.Pi*draw.Float64()
		for k := range pos {
			pos[k] = geom.Along(pos[k], a*math.Sin(omega*interval*float64(k)+phi), axis)
		}
	}
	b.Local, b.Measured = append(b.Local, at), append(b.Measured, pos)
}

// FleshyThigh returns a run's thigh with two more markers, over muscle, that
// move twice as far. It gives solidification several triangles to choose from.
func FleshyThigh(o Options, run int) Bone {
	thigh, draw := NewSwing(o, run).Thigh, random.New(o.Seed, Runs)
	thigh.attach(r3.Vec{X: 85, Y: -15, Z: 250}, 2*o.Amplitude, draw)
	thigh.attach(r3.Vec{X: -65, Y: -50, Z: 170}, 2*o.Amplitude, draw)
	return thigh
}
