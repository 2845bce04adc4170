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

// Faults returns the swaps, slips, spikes, jumps and frozen frames of the rig's
// skin markers, in the order of [Sort]. Soft-tissue movement, impacts and pauses
// are not faults. Filtering smears the jumps that give most faults away, so
// pass the unfiltered rig.
func Faults(rig *model.Rig) []Finding {
	var findings []Finding
	for _, f := range detect.Faults(rig) {
		kind := [...]Kind{detect.Swapped: Swap, detect.Frozen: Frozen, detect.Displaced: Slip, detect.Jumped: Jump}[f.Kind]
		if kind == Slip && f.Span.Len() <= max(1, int(math.Round(longestSpike*rig.Rate))) {
			kind = Spike
		}
		found := Finding{Level: Fault, Kind: kind, Segment: f.Segment, Markers: f.Markers, Span: f.Span, Sizes: f.Sizes}
		if f.Sizes != nil {
			found.Size = slices.Max(f.Sizes)
		}
		findings = append(findings, found)
	}
	Sort(findings)
	return findings
}
