package quality_test

import (
	"fmt"
	"log"

	"solidgait/core/model"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/core/trial"
)

// Find a swap, make the repair that it suggests, and look again.
func ExampleFaults() {
	simulation, err := study.Walk(study.WalkOptions{Faults: []study.Fault{
		{Kind: study.Swap, Marker: "LHEE", Other: "LANK", Span: trial.Span{First: 211, Last: 222}},
	}})
	if err != nil {
		log.Fatal(err)
	}
	walk := simulation.Trial
	for {
		m, err := model.Build(walk, model.Options{Static: simulation.Static})
		if err != nil {
			log.Fatal(err)
		}
		faults := quality.Faults(m.Rig)
		if len(faults) == 0 {
			fmt.Println("No faults")
			return
		}
		repair, _ := faults[0].Suggest(m.Rig)
		fmt.Println(faults[0].Sentence(walk.FirstFrame))
		fmt.Println(repair.Sentence(walk.FirstFrame))
		if walk, _, err = quality.Apply(walk, repair); err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// LANK and LHEE swapped, frames 212-223
	// Swap LANK and LHEE back, frames 212-223
	// No faults
}
