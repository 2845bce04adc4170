package cli_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// Release 1.0.0 wrote the record and its summary: solidgait batch, on the
// simulated walk. A later run into the same folder must keep that row whole.
func TestVersion1BatchRecordOpensWhole(t *testing.T) {
	out := t.TempDir()
	records := filepath.Join(out, ".solidgait-batch")
	if err := os.Mkdir(records, 0o777); err != nil {
		t.Fatal(err)
	}
	writeText(t, filepath.Join(records, "demo-walk-1f4e49a5f6.json"), readText(t, "testdata/batch-record-v1.json"))
	walk, _ := demoFiles(t)
	call(t, 0, "batch", walk, "-o", out)

	want := parseSheet(t, readText(t, "testdata/batch-summary-v1.csv"))
	got := parseSheet(t, readText(t, filepath.Join(out, "summary.csv")))
	row := slices.IndexFunc(got, func(row []string) bool { return row[0] == "demo-walk.c3d" })
	if len(got) != 3 || row < 0 {
		t.Fatalf("the summary is %q", got)
	}
	for i, column := range want[0] {
		if at := slices.Index(got[0], column); at < 0 || got[row][at] != want[1][i] {
			t.Errorf("%s is not %q in %q", column, want[1][i], got[row])
		}
	}
}
