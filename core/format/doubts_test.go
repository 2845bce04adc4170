package format

import (
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

func TestDoubtsAreTheWarningsThatTouchTheNumbers(t *testing.T) {
	leaning := func(p r3.Vec) r3.Vec { return r3.Rotate(p, 0.96, r3.Vec{X: 1, Y: 1}) }
	inMetres := func(p r3.Vec) r3.Vec { return r3.Scale(0.001, p) }
	for _, c := range []struct {
		words, text string
		doubt       bool
	}{
		{"100 Hz is assumed", "frame,A_x,A_y,A_z\n1,1,2,3\n2,1,2,3\n", true},
		{"100 Hz is assumed", "Events\n50\nSubject,Context,Name,Time\nTrajectories\n,A\nFrame,X,Y,Z\n1,1,2,3\n", true},
		{"mm is assumed", tableHead + "1,0,1,2,3\n", true},
		{"z is assumed", trcText(stickWalk(20, 10), "mm", leaning), true},
		{"header gives 100 Hz", trcKeys + "100→100→2→2→mm→100→1→2\n" + trcBody, true},
		{"Duplicate labels", trcHead + "Frame#→Time→A→→→A\n" + trcRows, true},
		{"m is used", trcText(stickWalk(20, 10), "mm", inMetres), false},
		{"cut off", trcHead + trcBody + "3→0.04→1→2", false},
		{"are left out", "time,A_x,A_y,A_z,pulse\n0,1,2,3,4\n", false},
	} {
		got := openText(t, c.text)
		expectWarning(t, got, c.words)
		expect(t, c.words, slices.ContainsFunc(got.Doubts, func(d string) bool { return strings.Contains(d, c.words) }), c.doubt)
	}
}
