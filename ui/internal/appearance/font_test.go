package appearance

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"fyne.io/fyne/v2"
	"golang.org/x/image/font/sfnt"
)

// literals returns the strings of a Go file, without its comments.
func literals(source []byte) (all string) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), source, nil, 0)
	for _, kind, text := s.Scan(); kind != token.EOF; _, kind, text = s.Scan() {
		if kind == token.STRING {
			all += text
		}
	}
	return all
}

// A machine need have no font of its own to fall back on.
func TestTheBundledFontHasEveryCharacterThatWeShow(t *testing.T) {
	var fonts []*sfnt.Font
	for _, bold := range []bool{false, true} {
		font, err := sfnt.Parse(Theme{}.Font(fyne.TextStyle{Bold: bold}).Content())
		if err != nil {
			t.Fatal(err)
		}
		fonts = append(fonts, font)
	}
	// These read a minus sign that users type, or draw it in the charts' own font.
	exempt := []string{"internal/textfile/number.go", "ui/internal/widgets/entry.go", "report/axes.go", "report/scale.go"}
	checked, root := 0, os.DirFS("../../..")
	check := func(path string, _ fs.DirEntry, err error) error {
		if err != nil || strings.HasSuffix(path, "_test.go") || !slices.Contains([]string{".go", ".md", ".toml"}, filepath.Ext(path)) {
			return err
		}
		source, err := fs.ReadFile(root, path)
		text := string(source)
		if filepath.Ext(path) == ".go" {
			text = literals(source)
		}
		for _, r := range text {
			if r <= unicode.MaxASCII || r == '−' && slices.Contains(exempt, path) {
				continue
			}
			checked++
			if slices.ContainsFunc(fonts, func(f *sfnt.Font) bool { glyph, _ := f.GlyphIndex(nil, r); return glyph == 0 }) {
				t.Errorf("%s: the font lacks %q", path, r)
			}
		}
		return err
	}
	for _, folder := range []string{"assets", "core", "internal", "report", "ui", "viewer"} {
		if err := fs.WalkDir(root, folder, check); err != nil {
			t.Fatal(err)
		}
	}
	if checked < 100 {
		t.Errorf("only %d characters were checked", checked)
	}
}
