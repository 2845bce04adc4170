package batch

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/format"
	"solidgait/core/study"
)

func TestPanicFailsOneTrialOnly(t *testing.T) {
	folder, out, walk := t.TempDir(), t.TempDir(), study.Demo().Trial
	files := []string{filepath.Join(folder, "a.c3d"), filepath.Join(folder, "b.c3d")}
	for _, file := range files {
		if err := format.Save(file, walk, format.SaveOptions{}); err != nil {
			t.Fatal(err)
		}
	}
	var outcomes []Outcome
	opt := Options{Folder: out, Jobs: 1, Done: func(o Outcome) { outcomes = append(outcomes, o) }}
	opt.Open.Adjust = func(*analysis.Settings) {
		if outcomes == nil {
			panic("planted")
		}
	}
	if err := Run(t.Context(), files, opt); err != nil {
		t.Fatal(err)
	}
	if len(outcomes) != 2 || !outcomes[0].Failed || !strings.Contains(outcomes[0].Message, "a.c3d") || outcomes[1].Failed {
		t.Errorf("got %+v", outcomes)
	}
	if table, _ := os.ReadFile(filepath.Join(out, SummaryName)); !strings.Contains(string(table), "planted") {
		t.Errorf("the summary is %s", table)
	}
}
