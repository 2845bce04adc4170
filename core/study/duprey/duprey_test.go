package duprey_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"testing"

	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/study"
	"solidgait/core/study/duprey"
	"solidgait/core/trial"
)

func run(t *testing.T, o duprey.Options) duprey.Result {
	t.Helper()
	subjects, err := duprey.Simulate(o)
	if err != nil {
		t.Fatal(err)
	}
	r, err := duprey.Run(t.Context(), subjects...)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestBallJointsReturnTheRigidTruth(t *testing.T) {
	for _, fit := range run(t, duprey.Options{Seed: 2}) {
		for v := range duprey.Variables {
			for k, want := range fit.True[v] {
				if got := fit.Curves[multibody.SSS][v][k]; !(math.Abs(got-want) < 1e-6) {
					t.Fatalf("%s, variable %d at %d%%: %g, want %g", fit.Name, v, k, got, want)
				}
			}
		}
	}
}

func TestThePapersFindingsHold(t *testing.T) {
	for seed := range uint64(10) {
		r := run(t, duprey.Paper(seed))
		if unsolved, _ := r.Unsolved(); unsolved > 0 {
			t.Errorf("seed %d: %d frames are unsolved", seed, unsolved)
		}
		// The paper's averages for flexion are 1.45 to 3.10°, and for rotation 1.9 to 7 times as large.
		for _, flexion := range []duprey.Variable{0, 3, 6} {
			if f, rotation := r.Average(flexion), r.Average(flexion+2); !(f < 3.1*geom.Degree && rotation > 1.4*f) {
				t.Errorf("seed %d: %s differs by %.2f° and rotation by %.2f°", seed, model.Angle(flexion), f/geom.Degree, rotation/geom.Degree)
			}
		}
		// The paper has 1.01°. An ankle that is not calibrated reads toe-out as eversion, and gives 7°.
		if d := r.Difference(duprey.Pair{A: multibody.USS, B: multibody.SSS}, duprey.Variable(model.AnkleAdduction)); !(d < 2*geom.Degree) {
			t.Errorf("seed %d: the universal ankle changes adduction by %.2f°", seed, d/geom.Degree)
		}
		for _, set := range multibody.Sets() {
			for v, letter := range map[duprey.Variable]byte{duprey.AnkleAnterior: set.String()[0], duprey.KneeAnterior: set.String()[1]} {
				if slide := r.Difference(duprey.Pair{A: set, B: multibody.SSS}, v); letter == 'P' != (slide > 0.05) || letter != 'P' && slide > 1e-9 {
					t.Errorf("seed %d: under %s variable %d slides %g mm", seed, set, v, slide)
				}
			}
		}
	}
}

func TestASubjectTakesItsMostCompleteCycle(t *testing.T) {
	gap := func(marker string, first, last int) study.Fault {
		return study.Fault{Kind: study.Gap, Marker: marker, Span: trial.Span{First: first, Last: last}}
	}
	for _, c := range []struct {
		gap   study.Fault
		side  trial.Side
		first int
	}{
		{gap("C7", 0, 9), trial.Right, 74}, {gap("RF01", 80, 90), trial.Right, 182}, {gap("RF01", 80, 250), trial.Left, 20},
	} {
		sim, _ := study.Walk(study.WalkOptions{Frames: 300, Faults: []study.Fault{c.gap}})
		m, err := model.Build(sim.Trial, model.Options{Static: sim.Static})
		if err != nil {
			t.Fatal(err)
		}
		s, err := duprey.NewSubject("walk", m.Rig, gait.NewWalk(m.Rig, 0, sim.Trial.Events))
		if err != nil || s.Cycle.Side != c.side || s.Span.First < c.first-1 || s.Span.First > c.first {
			t.Errorf("with %+v: got %+v, %v", c.gap, s, err)
		}
		if _, err := duprey.NewSubject("standing", m.Rig, gait.NewWalk(m.Rig, 0, nil)); !errors.Is(err, gait.ErrNoCycle) {
			t.Errorf("without events: %v", err)
		}
	}
}

// Only a parallel mechanism lets the femur roll back on the tibia.
func ExampleRun() {
	subjects, err := duprey.Simulate(duprey.Paper(1))
	if err != nil {
		log.Fatal(err)
	}
	r, err := duprey.Run(context.Background(), subjects...)
	if err != nil {
		log.Fatal(err)
	}
	for _, set := range []multibody.ConstraintSet{multibody.SHS, multibody.SPS} {
		pair := duprey.Pair{A: set, B: multibody.SSS}
		fmt.Printf("%s: %.0f mm\n", pair, r.Difference(pair, duprey.KneeAnterior))
	}
	// Output:
	// SHS-SSS: 0 mm
	// SPS-SSS: 7 mm
}
