package report

import (
	"testing"

	"solidgait/core/model"
)

func TestTheMethodNamesNoRegressionForAFunctionalHip(t *testing.T) {
	for hips, want := range map[[2]bool]string{
		{}: "hip centre by Davis", {true, true}: "hip centres by SCoRE", {true, false}: "left hip centre by SCoRE, right by Davis",
	} {
		if got := hipMethod(&model.Model{Hip: model.Davis, FunctionalHips: hips}); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
