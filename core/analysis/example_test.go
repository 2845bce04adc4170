package analysis_test

import (
	"context"
	"fmt"

	"solidgait/core/analysis"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/core/trial"
)

// A file would be read with analysis.Open in place of analysis.Simulated.
func ExampleRecording_Run() {
	sim, err := study.Walk(study.WalkOptions{Faults: []study.Fault{
		{Kind: study.Swap, Marker: "LANK", Other: "LHEE", Span: trial.Span{First: 211, Last: 222}},
	}})
	if err != nil {
		fmt.Println(err)
		return
	}
	var review analysis.Review
	review.Estimator = "svd"
	result, err := analysis.Simulated(sim).Run(context.Background(), review)
	if err != nil || result.Err() != nil {
		fmt.Println("no result")
		return
	}
	for _, f := range result.Standing() {
		if f.Level == quality.Fault {
			fmt.Println(f.Sentence(result.Trial.FirstFrame))
		}
	}
	// Output: LANK and LHEE swapped, frames 212-223
}
