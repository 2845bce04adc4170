package cli_test

import (
	"os"
	"strings"
	"testing"

	"solidgait/core/study"
)

// A walk bends the knees enough to serve as a functional trial.
func TestFunctionalTrialsAreInputs(t *testing.T) {
	folder, out := t.TempDir(), t.TempDir()
	short := func(seed uint64, name, file string) string {
		tr := patient(t, study.WalkOptions{Seed: seed}).Trial
		tr.Subject, tr.Subjects = name, []string{name}
		return saveAt(t, tr, folder, file)
	}
	walk, bends := short(1, "Testfamily", "walk.c3d"), short(2, "Testfamily", "bends.c3d")

	_, errs := call(t, 0, "angles", walk, "--functional", bends)
	if !strings.Contains(errs, "left knee's axis is found from bends.c3d by SARA") || strings.Contains(errs, "Warning") {
		t.Errorf("standard error: %s", errs)
	}
	_, errs = call(t, 0, "angles", walk, "--functional", short(2, "Otherfamily", "other.c3d"))
	if !strings.Contains(errs, "Warning: The functional trial other.c3d may be another subject's") {
		t.Errorf("standard error: %s", errs)
	}
	exits(t, 1, "bends.c3d", "angles", walk, "--functional", bends, "-o", bends, "--force")
	exits(t, 2, "markers baker", "angles", walk, "--knee-axis", "sara")

	batch := []string{"batch", walk, "--functional", bends, "-o", out}
	call(t, 0, batch...)
	call(t, 0, batch...)
	if err := os.Rename(short(3, "Testfamily", "again.c3d"), bends); err != nil {
		t.Fatal(err)
	}
	exits(t, 1, "made with other settings", batch...)
}
