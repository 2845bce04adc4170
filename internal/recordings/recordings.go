// Package recordings finds the public recordings and reference tables that
// tests read in place from the folder "shared" beside the checkout.
package recordings

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"solidgait/internal/recordings/cases"
)

// Path returns the path of a file or folder under shared/data. Where it is
// absent the test is skipped, or fails when CI is set.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	return find(tb, "data", name)
}

// Spec is Path for a reference table under shared/spec.
func Spec(tb testing.TB, name string) string {
	tb.Helper()
	return find(tb, "spec", name)
}

func find(tb testing.TB, folder, name string) string {
	tb.Helper()
	_, here, _, _ := runtime.Caller(0)
	path := filepath.Join(filepath.Dir(here), "..", "..", "..", "shared", folder, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		if os.Getenv("CI") != "" {
			tb.Fatalf("reference data is required when CI is set: %v", err)
		}
		tb.Skipf("reference data not found: %v", err)
	}
	return path
}

// ViconCase is a trial whose stored angles are known to follow from its markers.
type ViconCase = cases.Case

// ViconCases returns the cases of vicon-cases.json.
func ViconCases(tb testing.TB) []ViconCase {
	tb.Helper()
	all, err := cases.Read(Path(tb, "vicon-cases.json"))
	if err != nil {
		tb.Fatal(err)
	}
	return all
}

// KineticsCases returns the cases of kinetics-cases.json.
func KineticsCases(tb testing.TB) cases.Kinetics {
	tb.Helper()
	all, err := cases.ReadKinetics(Path(tb, cases.KineticsName))
	if err != nil {
		tb.Fatal(err)
	}
	return all
}
