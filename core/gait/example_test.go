package gait_test

import (
	"fmt"
	"log"

	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
)

// Cut a treadmill walk into cycles at detected events, and average them.
func Example() {
	s, err := study.Walk(study.WalkOptions{Treadmill: true})
	if err != nil {
		log.Fatal(err)
	}
	m, err := model.Build(s.Trial, model.Options{})
	if err != nil {
		log.Fatal(err)
	}
	walk := gait.NewWalk(m.Rig, s.Trial.Start, gait.Detect(m.Rig, s.Trial.Start))
	left := walk.Summarise(m.Rig.DirectAngles())[trial.Left.Index()]
	fmt.Printf("measured %.1f m/s, true %.1f m/s\n",
		gait.Speed.Display(left.Parameters[gait.Speed].Mean), gait.Speed.Display(s.Truth.StrideLength/s.Truth.StrideTime))
	// Output: measured 1.2 m/s, true 1.2 m/s
}
