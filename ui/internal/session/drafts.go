package session

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"solidgait/core/analysis"
	"solidgait/core/visit"
	"solidgait/internal/atomicfile"
)

// draftStore keeps unsaved work against a crash. Beside each draft lie a file
// that names its trial and a lock, held by the window that is at work on it.
// The system frees the lock when that window's process ends, however it ends.
// Any goroutine may use the store.
type draftStore struct {
	folder string

	mu   sync.Mutex
	held map[string]*flock.Flock // by the trial's path
}

const trialSuffix, lockSuffix = ".trial", ".lock"

var errOtherWindow = errors.New("another window has unsaved work on this trial")

func (ds *draftStore) file(trial, suffix string) string {
	sum := sha256.Sum256([]byte(trial))
	return filepath.Join(ds.folder, fmt.Sprintf("%x%s", sum[:12], suffix))
}

// lock fails only if another window holds the lock. A file system that has no
// locks must not cost the user the drafts.
func (ds *draftStore) lock(trial string) (*flock.Flock, error) {
	lock := flock.New(ds.file(trial, lockSuffix))
	if got, err := lock.TryLock(); !got && err == nil {
		return nil, errOtherWindow
	}
	return lock, nil
}

// left reports whether no running window, this one included, is at work on a trial.
func (ds *draftStore) left(trial string) bool {
	ds.mu.Lock()
	defer ds.mu.Unlock()
	if _, err := os.Stat(ds.file(trial, lockSuffix)); err != nil {
		return true
	}
	lock, err := ds.lock(trial)
	if err == nil {
		_ = lock.Unlock()
	}
	return err == nil
}

// take makes a trial's draft this window's.
func (ds *draftStore) take(trial string) error {
	ds.mu.Lock()
	defer ds.mu.Unlock()
	if ds.held[trial] != nil {
		return nil
	}
	if err := os.MkdirAll(ds.folder, 0o700); err != nil {
		return err
	}
	lock, err := ds.lock(trial)
	if err != nil {
		return err
	}
	ds.held[trial] = lock
	return atomicfile.Write(ds.file(trial, trialSuffix), func(w io.Writer) error {
		_, err := io.WriteString(w, trial)
		return err
	})
}

func (ds *draftStore) save(r *analysis.Recording, review analysis.Review) error {
	if err := ds.take(r.Path); err != nil {
		return err
	}
	return r.SaveDraft(ds.folder, review)
}

// find returns the draft of a trial that a window left behind.
func (ds *draftStore) find(r *analysis.Recording) (analysis.Review, bool) {
	draft, found := r.Draft(ds.folder)
	return draft, found && ds.left(r.Path)
}

// drop forgets a trial's draft, unless it is another window's.
func (ds *draftStore) drop(trial string) error {
	if err := ds.take(trial); errors.Is(err, errOtherWindow) {
		return nil
	}
	ds.mu.Lock()
	defer ds.mu.Unlock()
	if err := errors.Join((&analysis.Recording{Path: trial}).DropDraft(ds.folder), visit.Visit{File: trial}.DropDraft(ds.folder)); err != nil {
		return err
	}
	ds.free(trial)
	_ = os.Remove(ds.file(trial, lockSuffix)) // Windows refuses if another window is looking
	if err := os.Remove(ds.file(trial, trialSuffix)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

func (ds *draftStore) free(trial string) {
	if lock := ds.held[trial]; lock != nil {
		_ = lock.Unlock()
	}
	delete(ds.held, trial)
}

// close leaves this window's drafts to the next.
func (ds *draftStore) close() {
	ds.mu.Lock()
	defer ds.mu.Unlock()
	for trial := range ds.held {
		ds.free(trial)
	}
}

// Draft is unsaved work of a window that ended without being closed.
type Draft struct {
	Trial  string // its path, or that of a visit file
	Edited time.Time
	// Problem says why the work cannot be recovered at present, or is nil.
	Problem error
}

func (ds *draftStore) check(path string) (edited time.Time, problem error) {
	if !visit.IsFile(path) {
		return analysis.CheckDraft(ds.folder, path)
	}
	draft, edited, problem := visit.LoadDraft(ds.folder, path)
	if problem == nil && !slices.ContainsFunc(draft.Trials, func(t visit.Trial) bool { return exists(t.Path) }) {
		problem = errors.New("its trials are missing")
	}
	return edited, problem
}

func (ds *draftStore) recoverable() (found []Draft) {
	entries, _ := os.ReadDir(ds.folder) // there is no folder before the first draft
	for _, entry := range entries {
		if !strings.HasSuffix(entry.Name(), trialSuffix) {
			continue
		}
		path, err := os.ReadFile(filepath.Join(ds.folder, entry.Name()))
		if trial := string(path); err == nil && ds.left(trial) {
			if edited, problem := ds.check(trial); !edited.IsZero() {
				found = append(found, Draft{trial, edited, problem})
			}
		}
	}
	return found
}
