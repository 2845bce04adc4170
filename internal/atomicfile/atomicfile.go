// Package atomicfile replaces a file whole or not at all.
package atomicfile

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"syscall"
)

// Write streams fill into a temporary file beside path, syncs it and renames
// it over path. If fill fails or the process dies, an earlier file stays whole.
// A replaced file keeps its permissions, and a symbolic link keeps its target.
func Write(path string, fill func(io.Writer) error) error {
	return WriteContext(context.Background(), path, fill)
}

// WriteContext is Write that gives up, leaving the earlier file and no
// temporary one, if ctx ends at any time before the rename. The writer handed
// to fill fails from then on, and the error wraps that of ctx.
func WriteContext(ctx context.Context, path string, fill func(io.Writer) error) error {
	if err := write(ctx, path, fill); err != nil {
		if ctx.Err() != nil {
			err = ctx.Err() // fill may have reworded it
		}
		if errno, ok := errors.AsType[syscall.Errno](err); ok {
			err = refusal{errno} // the temporary name would only confuse
		} else if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

// Refused reports whether a write failed for its place, so that it may succeed
// in another: the folder is read-only, gone or full.
func Refused(err error) bool {
	_, refused := errors.AsType[refusal](err)
	return refused
}

type refusal struct{ syscall.Errno }

func (r refusal) Unwrap() error { return r.Errno }

// Replaces reports whether writing to path would replace one of the files, by
// whatever name.
func Replaces(path string, files []string) bool {
	target, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(files, func(file string) bool {
		info, err := os.Stat(file)
		return err == nil && os.SameFile(target, info)
	})
}

// Until returns a writer to w that fails once ctx has ended.
func Until(ctx context.Context, w io.Writer) io.Writer { return contextWriter{ctx, w} }

type contextWriter struct {
	ctx context.Context
	w   io.Writer
}

// Write passes p on in pieces, so that one huge write can be stopped too.
func (c contextWriter) Write(p []byte) (written int, err error) {
	for piece := range slices.Chunk(p, 1<<20) {
		if err := c.ctx.Err(); err != nil {
			return written, err
		}
		n, err := c.w.Write(piece)
		written += n
		if err != nil {
			return written, err
		}
	}
	return written, nil
}

func write(ctx context.Context, path string, fill func(io.Writer) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	earlier, statErr := os.Stat(path)
	if statErr == nil && !earlier.Mode().IsRegular() {
		return errors.New("it is not a regular file")
	}
	f, err := pending.create(filepath.Dir(path))
	if err != nil {
		return err
	}
	defer pending.drop(f)
	if statErr == nil {
		_ = f.Chmod(earlier.Mode().Perm()) // some network shares have no modes
	}
	w := bufio.NewWriterSize(f, 1<<16)
	if err := fill(Until(ctx, w)); err != nil {
		return err
	}
	for _, step := range []func() error{ctx.Err, w.Flush, f.Sync, f.Close, ctx.Err} {
		if err := step(); err != nil {
			return err
		}
	}
	return pending.rename(f, path)
}
