package atomicfile

import (
	"context"
	"crypto/rand"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

const temporaryPrefix, temporarySuffix = ".solidgait-", ".tmp"

// IsTemporary reports whether path is named as the temporary files of this
// package are. A process that is killed outright can leave one behind.
func IsTemporary(path string) bool {
	name := filepath.Base(path)
	return strings.HasPrefix(name, temporaryPrefix) && strings.HasSuffix(name, temporarySuffix)
}

// Abandon removes the temporary file of every write under way and makes those
// and all later writes fail. A program calls it just before it exits.
func Abandon() { pending.abandon() }

// temporaries holds the temporary files that are being written.
type temporaries struct {
	mu        sync.Mutex
	files     map[*os.File]bool
	abandoned bool
}

var pending = &temporaries{files: map[*os.File]bool{}}

func (t *temporaries) create(folder string) (*os.File, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.abandoned {
		return nil, context.Canceled
	}
	name := filepath.Join(folder, temporaryPrefix+rand.Text()[:12]+temporarySuffix)
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		t.files[f] = true
	}
	return f, err
}

func (t *temporaries) rename(f *os.File, path string) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.abandoned {
		return context.Canceled
	}
	err := os.Rename(f.Name(), path)
	if err == nil {
		delete(t.files, f)
	}
	return err
}

// drop removes f unless it has been renamed.
func (t *temporaries) drop(f *os.File) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.files[f] {
		t.remove(f)
	}
}

func (t *temporaries) abandon() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.abandoned = true
	for f := range t.files {
		t.remove(f)
	}
}

func (t *temporaries) remove(f *os.File) {
	_ = f.Close() // Windows cannot remove an open file
	_ = os.Remove(f.Name())
	delete(t.files, f)
}
