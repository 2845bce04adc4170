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
	"core":      {"fyne.io", "gonum.org/v1/plot", "codeberg.org/go-pdf", "image", "solidgait/viewer", "solidgait/report", "solidgait/learn", "solidgait/ui", "solidgait/cli"},
	"viewer":    {"fyne.io", "solidgait/report", "solidgait/learn", "solidgait/ui", "solidgait/cli"},
	"learn":     {"fyne.io", "solidgait/ui", "solidgait/cli"},
	"report":    {"fyne.io", "solidgait/learn", "solidgait/ui", "solidgait/cli"},
	"cli":       {"fyne.io", "solidgait/ui"},
	"internal":  {"fyne.io"},
	"ui":        {"solidgait/cli", "gonum.org/v1/gonum/mat", "gonum.org/v1/gonum/stat"},
	"assets":    {"solidgait", "fyne.io"},
	"core/geom": {"solidgait/internal"},
}

// folders are all that the top level holds, hidden ones apart.
var folders = []string{"assets", "cli", "core", "docs", "internal", "learn", "report", "ui", "viewer"}

// leafImports is all of the project that the top-level internal may import.
var leafImports = []string{"solidgait/core/geom", "solidgait/core/trial", "solidgait/internal"}

// testHelpers may import more, and only tests may import them.
var testHelpers = []string{"internal/trialtest"}

// flow is the order of the packages of core. Each imports only earlier ones.
var flow = []string{"geom", "trial", "curve", "note", "format", "model", "pose", "multibody", "quality", "gait", "force", "study", "opensim", "analysis", "visit"}

func within(path, folder string) bool { return path == folder || strings.HasPrefix(path, folder+"/") }

func stageOf(path string) int {
	return slices.IndexFunc(flow, func(name string) bool { return within(path, "core/"+name) })
}

func withinAny(path string, folders []string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return within(path, folder) })
}

func mayImport(path, imported string) bool {
	for folder, banned := range forbidden {
		if within(path, folder) && withinAny(imported, banned) {
			return false
		}
	}
	own, ours := strings.CutPrefix(imported, "solidgait/")
	switch {
	case !ours || withinAny(path, testHelpers):
		return true
	case withinAny(own, testHelpers):
		return false
	case within(path, "internal"):
		return withinAny(imported, leafImports)
	}
	return stageOf(path) < 0 || stageOf(own) <= stageOf(path)
}

func TestTheTopLevelIsFixed(t *testing.T) {
	files, err := filepath.Glob("*")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range files {
		if !slices.Contains(folders, name) && holdsGo(name) {
			t.Errorf("%s is not one of the top-level folders %v", name, folders)
		}
	}
	for _, name := range folders {
		if !slices.Contains(files, name) {
			t.Errorf("the folder %s is missing", name)
		}
	}
}

// holdsGo tells a folder of source from a file, or from what a build leaves.
func holdsGo(folder string) (found bool) {
	_ = filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
		found = found || path != folder && strings.HasSuffix(path, ".go")
		return err
	})
	return found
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
			if !mayImport(path, imported) {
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
