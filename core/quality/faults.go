package quality

import (
	"math"
	"slices"

	"solidgait/core/model"
	"solidgait/core/quality/internal/detect"
)

// longestSpike is the time, in seconds, beyond which a spike is called a slip.
// A single frame is a spike at any rate.
const longestSpike = 0.01

// Faults returns the swaps, slips and spikes of the rig's skin markers, in the
// order of [Sort]. Soft-tissue movement and impacts are not faults. Filtering
// smears the jumps that give most faults away, so pass the unfiltered rig.
func Faults(rig *model.Rig) []Finding {
	var findings []Finding
	for _, f := range detect.Faults(rig) {
		kind := Slip
		switch {
		case f.Swap:
			kind = Swap
		case f.Span.Len() <= max(1, int(math.Round(longestSpike*rig.Rate))):
			kind = Spike
		}
		findings = append(findings, Finding{
			Level: Fault, Kind: kind, Segment: f.Segment, Markers: f.Markers,
			Span: f.Span, Size: slices.Max(f.Sizes), Sizes: f.Sizes,
		})
	}
	Sort(findings)
	return findings
}
