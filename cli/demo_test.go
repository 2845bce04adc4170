package cli_test

import (
	"maps"
	"testing"
)

func TestTheDemoPatientIsOneVisitInTwoConditions(t *testing.T) {
	folder := t.TempDir()
	call(t, 0, "demo", "--patient", "-o", folder)
	rows := sheetOf(t, "visits", folder)
	walks := map[string]int{}
	for i := range len(rows) - 1 {
		if rows.cell(i, "person") != "Testfamily" || rows.cell(i, "visit") != rows.cell(0, "visit") {
			t.Errorf("row %d is of another person or visit: %v", i, rows)
		}
		if rows.cell(i, "kind") == "walk" {
			walks[rows.cell(i, "condition")]++
		}
	}
	if !maps.Equal(walks, map[string]int{"Barefoot": 2, "Shoes": 2}) {
		t.Errorf("walks by condition: %v", walks)
	}
}
