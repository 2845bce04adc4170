package trialtest

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"solidgait/core/format"
	"solidgait/core/geom"
	"solidgait/core/study"
)

// WriteVisit writes one person's simulated trials as C3D files, each with its
// own strides. The names may hold folders; one with "Static" gets the static trial.
func WriteVisit(tb testing.TB, folder, person string, o study.WalkOptions, names ...string) {
	tb.Helper()
	o.Frames, o.Variability = cmp.Or(o.Frames, 400), cmp.Or(o.Variability, geom.Degree)
	for _, name := range names {
		o.Seed++
		sim := Simulate(tb, o)
		t := sim.Trial
		if strings.Contains(name, "Static") {
			t = sim.Static
		}
		t.Subject, t.Subjects = person, []string{person}
		path := filepath.Join(folder, filepath.FromSlash(name)+".c3d")
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			tb.Fatal(err)
		}
		if err := format.Save(path, t, format.SaveOptions{}); err != nil {
			tb.Fatal(err)
		}
	}
}
