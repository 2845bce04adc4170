// Package atomicfile replaces a file whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// Write streams fill into a temporary file beside path, syncs it and renames
// it over path. If fill fails or the process dies, an earlier file stays whole.
// A replaced file keeps its permissions, and a symbolic link keeps its target.
func Write(path string, fill func(io.Writer) error) error {
	if err := write(path, fill); err != nil {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err // the temporary name would only confuse
		}
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

// Replaces reports whether writing to path would replace one of the files, by
// whatever name.
func Replaces(path string, files []string) bool {
	target, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(files, func(file string) bool {
		info, err := os.Stat(file)
		return err == nil && os.SameFile(target, info)
	})
}

func write(path string, fill func(io.Writer) error) (err error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	earlier, statErr := os.Stat(path)
	if statErr == nil && !earlier.Mode().IsRegular() {
		return errors.New("it is not a regular file")
	}
	name := filepath.Join(filepath.Dir(path), ".solidgait-"+rand.Text()[:12]+".tmp")
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() {
		if err != nil {
			_ = f.Close()
			_ = os.Remove(name)
		}
	}()
	if statErr == nil {
		_ = f.Chmod(earlier.Mode().Perm()) // some network shares have no modes
	}
	w := bufio.NewWriterSize(f, 1<<16)
	if err := fill(w); err != nil {
		return err
	}
	for _, step := range []func() error{w.Flush, f.Sync, f.Close} {
		if err := step(); err != nil {
			return err
		}
	}
	return os.Rename(name, path)
}
