package force_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/curve"
	"solidgait/core/force"
	"solidgait/core/geom"
	"solidgait/core/internal/typetwo"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

// stiffLeg is a left leg that turns forward about a fixed hip, 0.9 m up. Thigh
// and shank are 0.4 m long, and the foot 0.2 m, at a right angle to them.
func stiffLeg(angle func(time float64) float64) force.Movement {
	const frames, rate = 200, 200
	hip := r3.Vec{Z: 900}
	m := force.Movement{Trial: &trial.Trial{Rate: rate, Frames: frames}, Rig: &model.Rig{Rate: rate, Frames: frames, Progression: geom.Identity()}, Mass: 50}
	m.Poses = make([][]geom.Pose, model.Free)
	for f := range frames {
		leg := geom.Pose{R: geom.Ry(-angle(float64(f) / rate)), T: hip}
		at := func(x, z float64) r3.Vec { return leg.Apply(r3.Vec{X: x, Z: z}) }
		for part, p := range []geom.Pose{
			{R: geom.Identity(), T: hip}, {R: leg.R, T: at(0, -400)}, {R: leg.R, T: at(0, -800)}, {R: leg.R.Mul(geom.Ry(-math.Pi / 2)), T: at(150, -800)},
		} {
			m.Poses[part] = append(m.Poses[part], p)
		}
		m.Rig.Legs[0].Heel, m.Rig.Legs[0].Toe = append(m.Rig.Legs[0].Heel, at(-50, -800)), append(m.Rig.Legs[0].Toe, at(150, -800))
	}
	for part := range model.Free {
		m.Rig.Segments = append(m.Rig.Segments, &model.Segment{Part: part, Side: trial.Left, Direct: m.Poses[part]})
	}
	return m
}

func left(set curve.Set, name string, frame int) float64 {
	return set[slices.IndexFunc(set, func(c curve.Curve) bool { return c.Column() == "l_"+name })].Values[frame]
}

// 250 N acts upwards 60 mm ahead of the ankle and 20 mm to its right: 5 N/kg.
// The foot's weight, 0.0145 × 9.81, acts 0.1 m ahead.
func TestAStillBody(t *testing.T) {
	m := stiffLeg(func(float64) float64 { return 0 })
	m.Trial.Analog.Rate = m.Trial.Rate
	m.Trial.Parameters = typetwo.Record(&m.Trial.Analog, m.Trial.Frames, 1, []typetwo.Plate{{
		Corners:  [4]r3.Vec{{X: 300, Y: -200}, {X: -300, Y: -200}, {X: -300, Y: 200}, {X: 300, Y: 200}},
		Reaction: func(int) (_, _ r3.Vec) { return r3.Vec{Z: 250}, r3.Vec{X: -20 * 250, Y: -60 * 250} },
	}})
	plates, _ := force.Plates(m.Trial)
	m.Contacts, _ = force.Contacts(m.Trial, plates, m.Rig)
	m.Contacts[0] = m.Contacts[0].Overrule(trial.Left, true)
	got := force.Kinetics(m)
	const sagittal = 5*0.06 - 0.0145*9.81*0.1
	for name, want := range map[string]float64{
		"ankle_moment_sagittal": sagittal, "knee_moment_sagittal": -sagittal, "hip_moment_sagittal": sagittal,
		"ankle_moment_frontal": 0.1, "knee_moment_frontal": 0.1, "hip_moment_frontal": 0.1, "hip_moment_transverse": 0,
		"ankle_force_x": 5 - 0.0145*9.81, "knee_force_z": 0.061*9.81 - 5, "hip_force_z": 0.161*9.81 - 5,
		"hip_power": 0, "ground_reaction_vertical": 5,
	} {
		if v := left(got, name, 100); !(math.Abs(v-want) < 1e-6) {
			t.Errorf("%s is %v, want %v", name, v, want)
		}
	}
}

// The hip's flexor moment is J·θ″ + g·Σ m·x, with J = Σ m·(d² + (k·L)²).
func TestASwingingPendulum(t *testing.T) {
	const size, pace = 0.4, 2 * math.Pi
	m := stiffLeg(func(time float64) float64 { return size * math.Sin(pace*time) })
	m.Events = []trial.Event{{Kind: trial.FootOff, Side: trial.Left}, {Kind: trial.FootStrike, Side: trial.Left, Time: 0.99}}
	got := force.Kinetics(m)
	for f := 20; f < 180; f++ {
		sin, cos := math.Sincos(pace * float64(f) / 200)
		angle, speed, quickening, flexor := size*sin, size*pace*cos, -size*pace*pace*sin, 0.0
		for _, s := range []struct{ mass, down, ahead, radius float64 }{
			{0.1, 0.433 * 0.4, 0, 0.54 * 0.4}, {0.0465, 0.4 + 0.433*0.4, 0, 0.528 * 0.4}, {0.0145, 0.8, 0.1, 0.69 * 0.2},
		} {
			flexor += s.mass * ((s.down*s.down+s.ahead*s.ahead+s.radius*s.radius)*quickening + 9.81*(s.down*math.Sin(angle)+s.ahead*math.Cos(angle)))
		}
		// Differences over ±20 ms are 0.5% short at this pace.
		if moment, power := left(got, "hip_moment_sagittal", f), left(got, "hip_power", f); !(math.Abs(moment+flexor) < 0.001 && math.Abs(power-flexor*speed) < 0.003) {
			t.Fatalf("frame %d: %v N·m/kg and %v W/kg, want %v and %v", f, moment, power, -flexor, flexor*speed)
		}
	}
}

func movementOf(tb testing.TB, tr *trial.Trial) func() force.Movement {
	m := force.Movement{Trial: tr, Rig: rigOf(tb, tr), Events: tr.Events, Mass: 68, MarkerDiameter: 14}
	for _, s := range m.Rig.Segments {
		m.Poses = append(m.Poses, s.Direct)
	}
	return func() force.Movement {
		plates, _ := force.Plates(tr)
		m.Contacts, _ = force.Contacts(tr, plates, m.Rig)
		return m
	}
}

// The left foot is on plates from 0.2 and 1.28 s, and on the floor from 2.36 s, each time for 0.648 s.
func TestAStanceOffThePlatesIsAGap(t *testing.T) {
	m := movementOf(t, trialtest.Simulate(t, study.WalkOptions{Frames: 360, Plates: true}).Trial)()
	m.Contacts[0] = m.Contacts[0].Overrule(trial.Left, false)
	got := force.Kinetics(m)
	for f := 4; f < 340; f++ {
		for _, name := range []string{"knee_moment_sagittal", "ground_reaction_vertical"} {
			if gap := f > 20 && f < 85 || f > 236 && f < 301; math.IsNaN(left(got, name, f)) != gap {
				t.Fatalf("%s at frame index %d is %v", name, f, left(got, name, f))
			}
		}
	}
}

// BenchmarkKinetics is all that plates add to a trial: reading them, judging
// the contacts, and inverse dynamics.
func BenchmarkKinetics(b *testing.B) {
	run := func(name string, tr *trial.Trial) {
		b.Run(name, func(b *testing.B) {
			movement := movementOf(b, tr)
			for b.Loop() {
				force.Kinetics(movement())
			}
		})
	}
	run("demo", study.Demo().Trial)
	for _, frames := range []int{600, 6000, 60000} {
		run(fmt.Sprint("treadmill-", frames), trialtest.Simulate(b, study.WalkOptions{Frames: frames, Plates: true, Treadmill: true, Noise: 0.3}).Trial)
	}
	run("recorded", trialtest.Open(b, recordings.Path(b, "biomechzoo/HC002D/Straight/HC002D06.c3d")))
}
