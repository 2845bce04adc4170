package bonetruth

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"solidgait/core/geom"
	"solidgait/internal/recordings"
	"solidgait/internal/series"
)

// baseline is the unweighted SVD's error in degrees with the single
// calibration, computed independently with numpy.
var baseline = map[string]struct {
	whole int
	rms   [3]float64
}{
	"CSUOHIO_running":          {115, [3]float64{5.54, 1.51, 3.19}},
	"FOROIT_hipKneeFlex":       {1328, [3]float64{1.25, 1.85, 1.97}},
	"LMAM_treadmillWalking":    {929, [3]float64{1.55, 1.30, 2.86}},
	"NTU_IK_sit2stand":         {303, [3]float64{11.99, 2.50, 3.55}},
	"NTU_sit2stand":            {146, [3]float64{14.90, 0.72, 4.92}},
	"NTU_walking":              {63, [3]float64{2.70, 1.80, 5.03}},
	"UNIBO_kneeAgainstGravity": {15, [3]float64{4.27, 2.34, 3.22}},
	"UNIBO_sit2stand":          {18, [3]float64{4.01, 8.22, 3.52}},
}

func TestTable(t *testing.T) {
	results, err := Table(t.Context(), recordings.Path(t, "bone-truth"))
	if err != nil {
		t.Fatal(err)
	}
	scores := func(name string, double bool) []Score {
		return results.Rows[slices.IndexFunc(results.Rows, func(r Row) bool { return r.Estimator == name && r.Double == double })].Scores
	}
	t.Run("svd matches an independent calculation", func(t *testing.T) {
		if len(results.Trials) != len(baseline) {
			t.Fatalf("%d trials, want %d", len(results.Trials), len(baseline))
		}
		for i, trial := range results.Trials {
			want, got := baseline[trial.Name], scores("svd", false)[i]
			for k, rms := range got.RMS {
				if !(math.Abs(rms/geom.Degree-want.rms[k]) <= 0.005) || trial.Whole != want.whole {
					t.Errorf("%s: angle %d is %.3f° over %d frames, want %v", trial.Name, k, rms/geom.Degree, trial.Whole, want)
				}
			}
		}
	})
	t.Run("methods rank as published", func(t *testing.T) {
		var totals []float64
		for _, row := range [][]Score{scores("svd", true), scores("svd", false), scores("pctu", false), scores("pcta", false)} {
			total := 0.0
			for _, s := range row {
				total += s.RMS[0] + s.RMS[1] + s.RMS[2]
			}
			totals = append(totals, total)
		}
		if !slices.IsSorted(totals) {
			t.Errorf("double svd, svd, pctu and pcta total %v", totals)
		}
	})
	t.Run("soft-knee meets its targets", func(t *testing.T) { checkSoftKnee(t, results) })
	t.Run("the manual shows these figures", func(t *testing.T) {
		var table strings.Builder
		if err := results.WriteMarkdown(&table); err != nil {
			t.Fatal(err)
		}
		manual, err := os.ReadFile("../../../docs/evidence/bone-truth.md")
		if err != nil || !strings.Contains(strings.ReplaceAll(string(manual), "\r", ""), table.String()) {
			t.Errorf("docs/evidence/bone-truth.md is out of date (%v); it should hold\n%s", err, table.String())
		}
	})
}

func TestBadFolders(t *testing.T) {
	knee := func(thigh string) string {
		return `{"units":"mm","segments":{"R_thigh":` + thigh + `,"R_shank":{"R_row_major":[[1,0,0,0,1,0,0,0,1]],"t":[[0,0,0]]}}}`
	}
	for text, want := range map[string]string{
		"":                "holds no .json trial",
		"frame,time":      "a.json: not a bone-truth trial",
		`{"segments":{}}`: "no thigh and shank",
		knee(`{"R_row_major":[[1,0]],"t":[[0,0,0]]}`):                                 "2 numbers where 9 belong",
		knee(`{"R_row_major":[null],"t":[]}`):                                         "R_thigh: the pose does not have 1 frames",
		knee(`{"R_row_major":[null],"t":[null]}`):                                     "every frame has a gap",
		knee(`{"R_row_major":[null],"t":[null],"markers_in_bone_frame":{"M1":[]}}`):   "M1 does not have",
		strings.Replace(knee(`{"R_row_major":[null],"t":[null]}`), `"mm"`, `"cm"`, 1): "not mm",
	} {
		folder := t.TempDir()
		if text != "" {
			if err := os.WriteFile(filepath.Join(folder, "a.json"), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if _, err := Table(t.Context(), folder); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

// checkSoftKnee takes the expected errors from an independent prototype.
func checkSoftKnee(t *testing.T, results *Results) {
	row := results.Rows[slices.IndexFunc(results.Rows, func(r Row) bool { return r.Estimator == "soft-knee" })]
	mean := func(at func(i int) float64) float64 { return series.Mean(len(row.Scores), at) }
	for k, want := range [3]float64{4.92, 2.31, 3.49} {
		got, covered := mean(func(i int) float64 { return row.Scores[i].RMS[k] })/geom.Degree, mean(func(i int) float64 { return row.Scores[i].Covered[k] })
		if !(math.Abs(got-want) < 0.02 && covered >= 0.75) {
			t.Errorf("angle %d errs by %.3f°, want %g°; its band covers %.2f", k, got, want, covered)
		}
	}
	kept, covered := mean(func(i int) float64 { return row.Kept[i][0][thrust] }), mean(func(i int) float64 { return overAxes(row.Scores[i].Covered) })
	width := mean(func(i int) float64 { return overAxes(row.Scores[i].HalfWidth) }) / geom.Degree
	if !(kept >= 0.8 && covered >= 0.85 && covered <= 0.95 && width < 6.5) {
		t.Errorf("it keeps %.2f of a thrust, and a band of ±%.2f° covers %.2f", kept, width, covered)
	}
}
