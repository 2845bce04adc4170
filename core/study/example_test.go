package study_test

import (
	"fmt"

	"solidgait/core/study"
)

func ExampleDemo() {
	sim := study.Demo()
	for _, f := range sim.Faults {
		fmt.Println(f.Kind, f.Marker, f.Span.Len())
	}
	// Output:
	// swap LHEE 12
	// spike LKNE 1
	// slip RTHI 25
	// gap RTOE 10
}
