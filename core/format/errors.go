package format

import (
	"errors"
	"io/fs"

	"solidgait/core/format/internal/raw"
)

// FormatError reports a file that is damaged: cut off, or at odds with itself.
type FormatError struct{ Err error }

func (e *FormatError) Error() string { return e.Err.Error() }
func (e *FormatError) Unwrap() error { return e.Err }

// UnsupportedError reports a file that may be sound, but is of a kind or a
// size that this package does not read.
type UnsupportedError struct{ Err error }

func (e *UnsupportedError) Error() string { return e.Err.Error() }
func (e *UnsupportedError) Unwrap() error { return e.Err }

// classified gives a reader's error its type. One from the file system keeps its own.
func classified(err error) error {
	if _, unsupported := errors.AsType[raw.Unsupported](err); unsupported {
		return &UnsupportedError{err}
	}
	if _, system := errors.AsType[*fs.PathError](err); system {
		return err
	}
	return &FormatError{err}
}
