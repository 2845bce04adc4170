package model_test

import (
	"fmt"
	"math"
	"slices"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
)

func ExampleBuild() {
	sim, err := study.Walk(study.WalkOptions{})
	if err != nil {
		fmt.Println(err)
		return
	}
	m, err := model.Build(sim.Trial, model.Options{Static: sim.Static})
	if err != nil {
		fmt.Println(err)
		return
	}
	ours := m.Rig.DirectAngles().Of(trial.Left, model.KneeFlexion)
	truth := sim.Truth.Angles.Of(trial.Left, model.KneeFlexion)
	fmt.Printf("%s: peak knee flexion is %.3f° from the truth\n", m.Set.Title, math.Abs(slices.Max(ours)-slices.Max(truth))/geom.Degree)
	// Output: Plug-in Gait with clusters: peak knee flexion is 0.000° from the truth
}
