package analysis

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"

	"solidgait/core/format"
	"solidgait/core/model"
	"solidgait/core/trial"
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

// IsStatic reports whether the subject stands still throughout.
func (r *Recording) IsStatic() bool { return model.Standing(r.Trial) }

// ProposeStatic returns the candidate that is most likely this recording's
// static trial, or nil. It must stand still, must not name another subject or
// store other tape measures, and must have the same markers as far apart.
// Of several, the nearest in the folder tree wins, then the most alike.
func (r *Recording) ProposeStatic(candidates []*Recording) *Recording {
	if r.Path == "" || r.IsStatic() {
		return nil
	}
	var chosen *model.MarkerSet
	if r.Review.MarkerSet != "" {
		if chosen, _ = loadMarkerSet(r.Review.MarkerSet); chosen == nil {
			return nil // Run says why
		}
	}
	var best *Recording
	bestCost := math.Inf(1)
	for _, c := range candidates {
		a, b := r.Trial, c.Trial
		if c.Path == "" || a.Simulated != b.Simulated || a.Subject != "" && b.Subject != "" && !strings.EqualFold(a.Subject, b.Subject) ||
			!c.IsStatic() || r.measuresDiffer(c) {
			continue
		}
		set := chosen
		if set == nil {
			set = model.Recognise(a, b)
		}
		if set == nil || !showsTheMarkers(set, a, b) {
			continue
		}
		mismatch := set.Mismatch(a, b)
		cost := mismatch - model.SameSubject*float64(sharedFolders(r.Path, c.Path))
		if mismatch <= model.SameSubject && cost < bestCost {
			best, bestCost = c, cost
		}
	}
	return best
}

// showsTheMarkers reports whether a static trial has, under the same labels,
// four in five of the markers that track the walk. An alignment device takes
// the place of the knee markers.
func showsTheMarkers(set *model.MarkerSet, walk, static *trial.Trial) bool {
	shown, all := 0, 0
	for _, side := range trial.Sides {
		for part := range model.Free {
			for _, m := range set.Tracking(walk, part, side) {
				if all++; static.Marker(m.Label) != nil {
					shown++
				}
			}
		}
	}
	return 5*shown >= 4*all
}

func (r *Recording) measuresDiffer(other *Recording) bool {
	a, _ := model.Subject(r.Trial, model.Options{})
	b, _ := model.Subject(other.Trial, model.Options{})
	for i, v := range a {
		tape := v.Measure == model.LegLength || v.Measure == model.KneeWidth || v.Measure == model.AnkleWidth
		if tape && math.Abs(v.Number-b[i].Number) > 0.5 {
			return true
		}
	}
	return false
}

func sharedFolders(a, b string) int {
	x, y := strings.Split(filepath.Dir(a), string(filepath.Separator)), strings.Split(filepath.Dir(b), string(filepath.Separator))
	n := 0
	for n < min(len(x), len(y)) && x[n] == y[n] {
		n++
	}
	return n
}
