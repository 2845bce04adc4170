package multibody_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/study"
	"solidgait/core/trial"
)

// Ball joints allow the simulated walk, so its true angles come back.
func ExampleEstimator_Estimate() {
	walk, err := study.Walk(study.WalkOptions{Frames: 110})
	if err != nil {
		log.Fatal(err)
	}
	m, err := model.Build(walk.Trial, model.Options{Static: walk.Static})
	if err != nil {
		log.Fatal(err)
	}
	estimate, err := multibody.Estimator{Set: multibody.SSS}.Estimate(context.Background(), m.Rig)
	if err != nil {
		log.Fatal(err)
	}
	got := m.Rig.Angles(estimate.Poses()).Of(trial.Left, model.KneeFlexion)
	truth := walk.Truth.Angles.Of(trial.Left, model.KneeFlexion)
	fmt.Printf("knee flexion is %.3f° from the truth\n", math.Abs(got[50]-truth[50])/geom.Degree)
	// Output: knee flexion is 0.000° from the truth
}

// The Feikes knee rolls back as it flexes.
func ExampleEstimator_Allowed() {
	e := multibody.Estimator{Set: multibody.SPS}
	for _, degrees := range []float64{30, 60, 90} {
		knee, err := e.Allowed(multibody.Knee, trial.Right, multibody.JointAngles{Flexion: degrees * geom.Degree})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%g°: %.1f mm\n", degrees, geom.Norm(knee.T))
	}
	// Output:
	// 30°: 7.0 mm
	// 60°: 14.5 mm
	// 90°: 24.7 mm
}

func ExampleMechanism_Without() {
	knee, err := multibody.LoadMechanism(multibody.Knee, "feikes")
	if err != nil {
		log.Fatal(err)
	}
	if knee, err = knee.Without("ACL"); err != nil {
		log.Fatal(err)
	}
	fmt.Println(multibody.Estimator{Set: multibody.SPS, Knee: knee}.Name(), knee.Ligaments())
	// Output: go-sps [PCL MCL]
}
