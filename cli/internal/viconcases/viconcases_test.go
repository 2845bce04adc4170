package viconcases

import (
	"os"
	"strings"
	"testing"

	"solidgait/internal/recordings"
)

func TestEveryCaseMatchesVicon(t *testing.T) {
	names := [NumRoutes]string{"virtual markers", "stored values", "static trial", "no tape measures"}
	for _, c := range recordings.ViconCases(t) {
		for route := range NumRoutes {
			limit := 0.01
			if route == Untaped {
				limit = 6
			}
			miss, offered, err := Measure(c, route)
			if err != nil || offered && !(miss.Joints <= limit && miss.Laboratory <= limit) {
				t.Errorf("%s, %s: %+v° from Vicon, %v", c.Name, names[route], miss, err)
			}
		}
	}
}

func TestManualHoldsTheTable(t *testing.T) {
	var table strings.Builder
	if err := WriteMarkdown(t.Context(), &table, recordings.Path(t, "vicon-cases.json")); err != nil {
		t.Fatal(err)
	}
	page, err := os.ReadFile("../../../docs/evidence/validation.md")
	if err != nil {
		t.Fatal(err)
	}
	for each := range strings.SplitSeq(table.String(), "\n\n") {
		if !strings.Contains(string(page), each) {
			t.Errorf("docs/evidence/validation.md should hold\n%s", each)
		}
	}
}
