package report

import (
	"strings"
	"testing"
)

func TestAVisitsAnglesExplainTheAnklesSign(t *testing.T) {
	if !strings.Contains(standings(ClinicalGrid(), nil), "upward is eversion") || standings(KineticGrid(), nil) != "" {
		t.Error("the sentence on the ankle belongs under the angles, and nowhere else")
	}
}
