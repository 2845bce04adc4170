package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"solidgait/internal/version"
)

// forbidden lists, for the packages in and below a folder, what they may not import.
var forbidden = map[string][]string{
	"core":      {"fyne.io", "gonum.org/v1/plot", "codeberg.org/go-pdf", "image", "solidgait/viewer", "solidgait/report", "solidgait/ui", "solidgait/cli"},
	"viewer":    {"fyne.io", "solidgait/report", "solidgait/ui", "solidgait/cli"},
	"report":    {"fyne.io", "solidgait/ui", "solidgait/cli"},
	"cli":       {"fyne.io", "solidgait/ui"},
	"internal":  {"fyne.io", "solidgait/ui", "solidgait/cli"},
	"ui":        {"solidgait/cli", "gonum.org/v1/gonum/mat", "gonum.org/v1/gonum/stat"},
	"assets":    {"solidgait", "fyne.io"},
	"core/geom": {"solidgait/internal"},
}

// flow is the order of the packages of core. Each imports only earlier ones.
var flow = []string{"geom", "trial", "curve", "note", "format", "model", "pose", "multibody", "quality", "gait", "study", "opensim", "analysis"}

func within(path, folder string) bool { return path == folder || strings.HasPrefix(path, folder+"/") }

func stageOf(path string) int {
	return slices.IndexFunc(flow, func(name string) bool { return within(path, "core/"+name) })
}

func TestImportDirections(t *testing.T) {
	files := 0
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if path = filepath.ToSlash(path); err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		files++
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			wrong := stageOf(path) >= 0 && stageOf(strings.TrimPrefix(imported, "solidgait/")) > stageOf(path)
			for folder, banned := range forbidden {
				wrong = wrong || within(path, folder) && slices.ContainsFunc(banned, func(b string) bool { return within(imported, b) })
			}
			if wrong {
				t.Errorf("%s imports %s", path, imported)
			}
		}
		return nil
	})
	if err != nil || files < 100 {
		t.Fatalf("%d files read: %v", files, err)
	}
}

func TestPackagesStateTheProgramsVersion(t *testing.T) {
	text, err := os.ReadFile("FyneApp.toml")
	if err != nil || !strings.Contains(string(text), `Version = "`+version.Number+`"`) {
		t.Errorf("FyneApp.toml does not state %s: %v", version.Number, err)
	}
}
