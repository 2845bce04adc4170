package gait_test

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
)

// Release 1.0.0 wrote the file: solidgait norms, on the simulated walk.
func TestVersion1BandsOpenWhole(t *testing.T) {
	const path = "testdata/bands-v1.csv"
	bands, err := gait.ReadBands(path, "")
	if err != nil {
		t.Fatal(err)
	}
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	want := func(percent int, column string, got float64) {
		t.Helper()
		stored, err := strconv.ParseFloat(rows[1+percent][slices.Index(rows[0], column)], 64)
		if err != nil || !(math.Abs(got-stored) < 1e-9) {
			t.Fatalf("%s at %d%%: got %g, stored %g (%v)", column, percent, got, stored, err)
		}
	}
	for a := range model.AllAngles {
		for i := range gait.Points {
			want(i, a.String()+"_mean", bands.Angles[a].Mean[i]/geom.Degree)
			want(i, a.String()+"_sd", bands.Angles[a].SD[i]/geom.Degree)
		}
	}
	for p := range gait.AllParameters {
		want(0, p.String()+"_mean", p.Display(bands.Parameters[p].Mean))
		want(0, p.String()+"_sd", p.Display(bands.Parameters[p].SD))
	}
	if bands.Cycles != 7 || !bands.Simulated || bands.Source != "Simulated walk, estimator direct (7 cycles of 1 simulated trial)" {
		t.Errorf("%d cycles, simulated %v, from %q", bands.Cycles, bands.Simulated, bands.Source)
	}
}
