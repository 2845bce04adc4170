package analysis

import (
	"slices"
	"testing"

	"solidgait/core/curve"
)

// ListFamily adds the one line to the list of families, for the length of a test.
func ListFamily(t *testing.T, f *curve.Family, curves func(*Result, *Solution) curve.Set) {
	before := families
	families = append(slices.Clone(families), family{f, curves})
	t.Cleanup(func() { families = before })
}

var JumpNotes = (*Result).jumpNotes
