package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"solidgait/core/analysis"
)

// Callers learn of an estimator through pose.TraitsOf and optional interfaces,
// so that a new one needs no change outside its file and its list.
func TestNothingAsksForAnEstimatorsConcreteType(t *testing.T) {
	concrete := map[string]bool{}
	for _, e := range analysis.Estimators() {
		of := reflect.Indirect(reflect.ValueOf(e)).Type()
		concrete[of.PkgPath()+"."+of.Name()] = true
	}
	files, assertions := token.NewFileSet(), 0
	err := filepath.WalkDir(".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(files, name, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for _, asked := range assertedTypes(file) {
			assertions++
			if full := qualified(asked, file, path.Join("solidgait", filepath.ToSlash(filepath.Dir(name)))); concrete[full] {
				t.Errorf("%s asks for %s", files.Position(asked.Pos()), full)
			}
		}
		return nil
	})
	if err != nil || assertions == 0 {
		t.Fatalf("%d type assertions read: %v", assertions, err)
	}
}

// assertedTypes returns the types of a file's type assertions and type switches.
func assertedTypes(file *ast.File) (types []ast.Expr) {
	for node := range ast.Preorder(file) {
		switch node := node.(type) {
		case *ast.TypeAssertExpr:
			if node.Type != nil {
				types = append(types, node.Type)
			}
		case *ast.TypeSwitchStmt:
			for _, clause := range node.Body.List {
				types = append(types, clause.(*ast.CaseClause).List...)
			}
		}
	}
	return types
}

// qualified returns a named type, or the one pointed to, with its import path.
func qualified(of ast.Expr, file *ast.File, ownPackage string) string {
	switch of := ast.Unparen(of).(type) {
	case *ast.StarExpr:
		return qualified(of.X, file, ownPackage)
	case *ast.Ident:
		return ownPackage + "." + of.Name
	case *ast.SelectorExpr:
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			name := path.Base(imported)
			if spec.Name != nil {
				name = spec.Name.Name
			}
			if name == of.X.(*ast.Ident).Name {
				return imported + "." + of.Sel.Name
			}
		}
	}
	return ""
}
