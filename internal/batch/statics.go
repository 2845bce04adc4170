package batch

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"solidgait/core/analysis"
	"solidgait/core/format"
)

// statics finds static trials on disk rather than among a run's own files, so
// that a trial is paired alike however an archive is split between runs.
type statics struct {
	open analysis.OpenOptions

	mu       sync.Mutex
	byFolder map[string][]string // the standing trials in each folder looked at
}

// propose returns the static trial for rec from its own folder or, failing
// that, from the folders beside it and the one above; "" if there is none.
func (s *statics) propose(ctx context.Context, rec *analysis.Recording) string {
	if rec.IsStatic() {
		return ""
	}
	own := filepath.Dir(rec.Path)
	if path := s.best(ctx, rec, []string{own}); path != "" {
		return path
	}
	parent := filepath.Dir(own)
	near := []string{parent}
	entries, _ := os.ReadDir(parent) // what cannot be listed offers nothing
	for _, entry := range entries {
		if folder := filepath.Join(parent, entry.Name()); entry.IsDir() && folder != own {
			near = append(near, folder)
		}
	}
	return s.best(ctx, rec, near)
}

// best holds only two candidates in memory at a time.
func (s *statics) best(ctx context.Context, rec *analysis.Recording, folders []string) string {
	var best []*analysis.Recording
	for _, folder := range folders {
		for _, path := range s.in(ctx, folder) {
			if candidate, err := analysis.Open(path, s.open); err == nil {
				if winner := rec.ProposeStatic(append(slices.Clip(best), candidate)); winner != nil {
					best = []*analysis.Recording{winner}
				}
			}
		}
	}
	if best == nil {
		return ""
	}
	return best[0].Path
}

func (s *statics) in(ctx context.Context, folder string) []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	if found, ok := s.byFolder[folder]; ok {
		return found
	}
	var found []string
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if ctx.Err() != nil || entry.IsDir() || !format.IsTrial(path) {
			continue
		}
		if rec, err := analysis.Open(path, s.open); err == nil && rec.IsStatic() {
			found = append(found, path)
		}
	}
	if s.byFolder == nil {
		s.byFolder = map[string][]string{}
	}
	s.byFolder[folder] = found
	return found
}
