package format_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"solidgait/core/format"
	"solidgait/core/study"
	"solidgait/internal/trialtest"
)

func TestABrokenFileIsToldFromAnUnsupportedOne(t *testing.T) {
	path := filepath.Join(t.TempDir(), "walk.c3d")
	if err := format.Save(path, trialtest.Simulate(t, study.WalkOptions{Frames: 5}).Trial, format.SaveOptions{}); err != nil {
		t.Fatal(err)
	}
	whole, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	kind := func(path string, opt format.Options) string {
		_, err := format.Open(path, opt)
		if _, is := errors.AsType[*format.FormatError](err); is {
			return "broken"
		}
		if _, is := errors.AsType[*format.UnsupportedError](err); is {
			return "unsupported"
		}
		return map[bool]string{true: "absent", false: "other"}[errors.Is(err, fs.ErrNotExist)]
	}
	if absent, subject := kind(path+"x", format.Options{}), kind(path, format.Options{Subject: "Nobody"}); absent != "absent" || subject != "other" {
		t.Errorf("no file is %s, and no such subject %s", absent, subject)
	}
	for content, want := range map[string]string{
		"":                                    "broken",
		string(whole[:700]):                   "broken",
		"PathFileType\t4\t(X/Y/Z)\ta.trc\n":   "broken",
		"frame,A_x,A_y,A_z\n2,1,1,1\n1,1,1,1": "broken",
		"PK\x03\x04 a workbook":               "unsupported",
		"HIERARCHY\nROOT Hips\n":              "unsupported",
	} {
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		if got := kind(path, format.Options{}); got != want {
			t.Errorf("%.30q is %s, want %s", content, got, want)
		}
	}
}
