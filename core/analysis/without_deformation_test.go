package analysis_test

import (
	"bytes"
	"reflect"
	"slices"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/quality"
)

func TestARunWithoutDeformationLacksOnlyThat(t *testing.T) {
	demo, review := analysis.Demo(), analysis.Review{}
	review.Threshold = 2
	whole := run(t, demo, review)
	light, err := demo.RunWithoutDeformation(t.Context(), review)
	must(t, err)
	var want, got bytes.Buffer
	must(t, whole.WriteAngles(&want))
	must(t, light.WriteAngles(&got))
	if !bytes.Equal(got.Bytes(), want.Bytes()) || !reflect.DeepEqual(light.RankedNotes(), whole.RankedNotes()) {
		t.Error("the angles or the notes differ")
	}
	rest := slices.DeleteFunc(whole.Standing(), func(f quality.Finding) bool { return f.Level == quality.Deformed })
	if len(rest) == len(whole.Findings) || !slices.EqualFunc(light.Findings, rest, func(a, b quality.Finding) bool { return a.ID() == b.ID() }) {
		t.Errorf("%d findings, where %d of %d are not of deformation", len(light.Findings), len(rest), len(whole.Findings))
	}
	if _, _, err := light.Solidified(); err == nil {
		t.Error("it is solidified without solids")
	}
}
