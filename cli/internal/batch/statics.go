package batch

import (
	"context"
	"os"
	"path/filepath"
	"sync"

	"solidgait/core/analysis"
	"solidgait/core/format"
	"solidgait/core/note"
	"solidgait/internal/memory"
)

// statics finds static trials on disk rather than among a run's own files, so
// that a trial is paired alike however an archive is split between runs.
type statics struct {
	open analysis.OpenOptions

	mu       sync.Mutex
	byFolder map[string][]string // the standing trials in each folder looked at
	tooLarge map[string][]error  // why files in each folder were not looked at
}

// pair looks for rec's static trial in its own folder or, failing that, in
// the folders beside it and the one above.
func (s *statics) pair(ctx context.Context, rec *analysis.Recording) analysis.Pairing {
	if rec.IsStatic() {
		return analysis.Pairing{}
	}
	own := filepath.Dir(rec.Path)
	candidates := s.candidates(ctx, rec, nil, own)
	if pairing := rec.PairStatic(candidates); pairing.Static != nil {
		return pairing
	}
	parent := filepath.Dir(own)
	near := []string{parent}
	entries, _ := os.ReadDir(parent) // what cannot be listed offers nothing
	for _, entry := range entries {
		if folder := filepath.Join(parent, entry.Name()); entry.IsDir() && folder != own {
			near = append(near, folder)
		}
	}
	pairing := rec.PairStatic(s.candidates(ctx, rec, candidates, near...))
	if pairing.Static == nil {
		pairing.Notes = append(pairing.Notes, s.passedOver(append(near, own))...)
	}
	return pairing
}

// passedOver names the files in folders that were too large to be looked at.
func (s *statics) passedOver(folders []string) (notes []note.Note) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, folder := range folders {
		for _, err := range s.tooLarge[folder] {
			notes = append(notes, note.New(note.WorthKnowing, "A file was passed over in the search for a static trial: %v.", err))
		}
	}
	return notes
}

// candidates adds to those found the static trials in folders that may be
// rec's. Of the others it holds only one in memory, so that a note can say why.
func (s *statics) candidates(ctx context.Context, rec *analysis.Recording, found []*analysis.Recording, folders ...string) []*analysis.Recording {
	for _, folder := range folders {
		for _, path := range s.in(ctx, folder) {
			static, err := analysis.Open(path, s.open)
			if err == nil && (len(found) == 0 || rec.ProposeStatic([]*analysis.Recording{static}) != nil) {
				found = append(found, static)
			}
		}
	}
	return found
}

func (s *statics) in(ctx context.Context, folder string) []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	if found, ok := s.byFolder[folder]; ok {
		return found
	}
	var found []string
	var tooLarge []error
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if ctx.Err() != nil || entry.IsDir() || !format.IsTrial(path) {
			continue
		}
		if rec, err := analysis.Open(path, s.open); err == nil && rec.IsStatic() {
			found = append(found, path)
		} else if memory.IsShort(err) {
			tooLarge = append(tooLarge, err)
		}
	}
	if s.byFolder == nil {
		s.byFolder, s.tooLarge = map[string][]string{}, map[string][]error{}
	}
	s.byFolder[folder], s.tooLarge[folder] = found, tooLarge
	return found
}
