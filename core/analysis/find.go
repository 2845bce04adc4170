package analysis

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"solidgait/core/format"
)

// FindTrials returns the files among paths, and the trials in and below the
// folders among them, each once and in order. Hidden folders are passed over,
// and so is a folder that cannot be read, which is told in problems.
func FindTrials(paths []string) (files []string, problems []error) {
	seen := map[string]bool{}
	add := func(path string) {
		if abs, err := filepath.Abs(path); err != nil || !seen[abs] {
			seen[abs], files = true, append(files, path)
		}
	}
	for _, root := range paths {
		if info, err := os.Stat(root); err != nil || !info.IsDir() {
			add(root) // opening it will say what is wrong
			continue
		}
		found := false
		_ = filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				problems = append(problems, err)
			case strings.HasPrefix(entry.Name(), ".") && filepath.Clean(path) != filepath.Clean(root):
				if entry.IsDir() {
					return fs.SkipDir
				}
			case !entry.IsDir() && isTrial(path):
				found = true
				add(path)
			}
			return nil
		})
		if !found {
			problems = append(problems, fmt.Errorf("%s holds no trials", root))
		}
	}
	return files, problems
}

// isTrial counts a damaged file too if its name says that it is a trial, so
// that it is reported and not passed over.
func isTrial(path string) bool {
	ext := strings.ToLower(filepath.Ext(path))
	return ext == ".c3d" || ext == ".trc" || format.IsTrial(path)
}
