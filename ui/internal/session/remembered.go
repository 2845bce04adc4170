package session

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/atomicfile"
)

// confirmedSet is a marker set that the user has confirmed, and for which trials.
type confirmedSet struct {
	Path   string   `json:"path"`
	Folder string   `json:"folder"`
	Labels []string `json:"labels"` // by labelsKey, of the walk and its static trial
	// Doubted are the markers that the geometry contradicted even then.
	Doubted []string `json:"doubted,omitempty"`
}

// setIndex is the file of the confirmed sets, the newest first.
type setIndex struct {
	Version int            `json:"version"`
	Sets    []confirmedSet `json:"sets"`
}

const setIndexVersion = 1

// setFolder holds the index, and the sets that were confirmed as proposed.
type setFolder string

func (f setFolder) index() string { return filepath.Join(string(f), "remembered.json") }

func (f setFolder) read() ([]confirmedSet, error) {
	text, err := os.ReadFile(f.index())
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var index setIndex
	if err := json.Unmarshal(text, &index); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", f.index(), err)
	}
	if index.Version != setIndexVersion {
		return nil, fmt.Errorf("%s has version %d, which needs another solidgait", f.index(), index.Version)
	}
	return index.Sets, nil
}

// change rewrites the index from what is on disk, which another window may have added to.
func (f setFolder) change(edit func([]confirmedSet) []confirmedSet) error {
	sets, err := f.read()
	if err != nil {
		return err
	}
	return f.write(f.index(), func(w io.Writer) error { return json.NewEncoder(w).Encode(setIndex{setIndexVersion, edit(sets)}) })
}

func (f setFolder) write(path string, fill func(io.Writer) error) error {
	if err := os.MkdirAll(string(f), 0o700); err != nil {
		return err
	}
	return atomicfile.Write(path, fill)
}

// keep writes a set under a name that follows from its content. Saved reviews
// refer to that file, so it is never changed or deleted.
func (f setFolder) keep(set model.MarkerSet) (path string, err error) {
	set.Name, set.Title = "confirmed", "Roles confirmed in 3D"
	var text bytes.Buffer
	if err := set.WriteTOML(&text); err != nil {
		return "", err
	}
	path = filepath.Join(string(f), "confirmed-"+digest(text.Bytes())+".toml")
	return path, f.write(path, func(w io.Writer) error {
		_, err := text.WriteTo(w)
		return err
	})
}

func digest(text []byte) string {
	sum := sha256.Sum256(text)
	return fmt.Sprintf("%x", sum[:6])
}

// labelsKey stands for a trial's skin markers' labels, in any order.
func labelsKey(t *trial.Trial) string {
	var labels []string
	for _, m := range t.Markers {
		if !m.Virtual && !strings.HasPrefix(m.Label, "*") { // Vicon's unlabelled points come and go
			labels = append(labels, m.Label)
		}
	}
	slices.Sort(labels)
	return digest([]byte(strings.Join(labels, "\n")))
}
