package cheze_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/study/cheze"
)

// The paper validated its four methods in the same way.
func TestEveryMethodRecoversTheUnperturbedSwing(t *testing.T) {
	o := cheze.Paper(1)
	o.Amplitude = 0
	mean := cheze.Run(o).Mean
	for m := range cheze.Methods {
		for _, e := range []cheze.Error{mean.Absolute[m], mean.Relative[m]} {
			if !(e.Rotation < 1e-9 && e.Translation < 1e-6) {
				t.Errorf("method %s errs by %+v", m, e)
			}
		}
	}
}

func TestTheMarkersAreAsFarApartAsThePapers(t *testing.T) {
	swing := cheze.NewSwing(cheze.Paper(1), 0)
	for _, b := range []cheze.Bone{swing.Thigh, swing.Shank} {
		short, long := geom.Distance(b.Local[1], b.Local[2]), geom.Distance(b.Local[1], b.Local[0])
		if short < 120 || short > 130 || long < 350 || long > 400 {
			t.Errorf("the sides are %.0f and %.0f mm, want 120-130 and 350-400", short, long)
		}
		for i, pos := range b.Measured {
			for k, p := range pos {
				if d := r3.Sub(p, b.Truth[k].Apply(b.Local[i])); max(math.Abs(d.X), math.Abs(d.Y), math.Abs(d.Z)) > 10 {
					t.Errorf("marker %d strays by %v, past the amplitude", i+1, d)
				}
			}
		}
	}
}

func TestThePapersFindingsHold(t *testing.T) {
	const seeds = 100
	var gain, growth, solidified [2]float64
	for seed := range uint64(seeds) {
		r := cheze.Run(cheze.Paper(seed))
		f := r.Findings()
		for sum, e := range map[*[2]float64]cheze.Error{&gain: f.Gain, &growth: f.Growth, &solidified: f.Solidified} {
			sum[0] += e.Rotation / seeds
			sum[1] += e.Translation / seeds
		}
		if e := r.Mean.Absolute; e[cheze.A].Rotation < max(e[cheze.B].Rotation, e[cheze.C].Rotation, e[cheze.D].Rotation) {
			t.Errorf("seed %d: method a is not the worst: %+v", seed, e)
		}
	}
	for _, c := range []struct {
		what            string
		got, want, near float64
	}{
		{"the gain in rotation", gain[0], 0.25, 0.05}, {"the gain in translation", gain[1], 0.20, 0.05},
		{"relative over absolute rotation", growth[0], math.Sqrt2, 0.15}, {"relative over absolute translation", growth[1], math.Sqrt2, 0.15},
		{"d over c in rotation", solidified[0], 1, 0.05}, {"d over c in translation", solidified[1], 1, 0.05},
	} {
		if !(math.Abs(c.got-c.want) < c.near) {
			t.Errorf("%s is %.3f, want %.2f ± %.2f", c.what, c.got, c.want, c.near)
		}
	}
}

func ExampleRun() {
	mean := cheze.Run(cheze.Paper(1)).Mean.Absolute
	fmt.Println("solidification beats method a:", mean[cheze.D].Rotation < mean[cheze.A].Rotation)
	// Output: solidification beats method a: true
}
