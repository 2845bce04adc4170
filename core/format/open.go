// Package format opens and saves motion-capture recordings.
//
// [Open] recognises C3D, TRC, Vicon CSV, Qualisys TSV, Motive CSV and plain
// marker tables by their content, and returns a trial in millimetres with Z up.
// What it had to infer or leave out is in the trial's Space and Warnings.
package format

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"solidgait/core/format/internal/raw"
	"solidgait/core/trial"
	"solidgait/internal/textfile"
)

// Options override what a file states or what is inferred from it.
type Options struct {
	Subject string // by default the subject with the most markers
	Up      trial.Axis
	Unit    trial.Unit
}

// Open reads a recording. A file without markers opens, with a warning. The
// error of a file that cannot be read wraps a *FormatError or an *UnsupportedError.
func Open(path string, opt Options) (*trial.Trial, error) {
	f, size, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	t, err := decode(f, size, filepath.Base(path), opt)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	t.Path = path
	return t, nil
}

func decode(r io.ReaderAt, size int64, name string, opt Options) (*trial.Trial, error) {
	if err := opt.check(); err != nil {
		return nil, err
	}
	if size == 0 {
		return nil, &FormatError{errors.New("the file is empty")}
	}
	if size > raw.MaxBytes {
		return nil, &UnsupportedError{fmt.Errorf("it is larger than the limit of %d GiB", raw.MaxBytes>>30)}
	}
	file, err := read(r, size)
	if err != nil {
		return nil, classified(err)
	}
	return assemble(file, name, opt)
}

func (opt Options) check() error {
	if opt.Up != "" && !slices.Contains(trial.Axes(), opt.Up) {
		return fmt.Errorf("the vertical axis must be x, y or z, not %q", opt.Up)
	}
	switch opt.Unit {
	case "", trial.Millimetres, trial.Centimetres, trial.Metres:
		return nil
	}
	return fmt.Errorf("the unit must be mm, cm or m, not %q", opt.Unit)
}
