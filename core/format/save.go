package format

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"solidgait/core/format/internal/anonymous"
	"solidgait/core/format/internal/c3d"
	"solidgait/core/format/internal/plain"
	"solidgait/core/format/internal/raw"
	"solidgait/core/format/internal/trc"
	"solidgait/core/trial"
	"solidgait/internal/atomicfile"
	"solidgait/internal/relabel"
)

// SaveOptions adjust what Save writes.
type SaveOptions struct {
	// Anonymise writes the trial as the function Anonymise returns it. If a name
	// that the trial declares is in the result even so, no file is written.
	Anonymise bool
}

// Save writes t as C3D, TRC or CSV, by the path's extension, in the axes of the
// file that it came from. An earlier file is replaced whole or not at all.
//
// C3D holds everything in a trial. TRC and CSV hold the markers, in mm.
func Save(path string, t *trial.Trial, opt SaveOptions) error {
	return SaveContext(context.Background(), path, t, opt)
}

// SaveContext is Save, given up when ctx ends: an earlier file then stays as it was.
func SaveContext(ctx context.Context, path string, t *trial.Trial, opt SaveOptions) error {
	name := filepath.Base(path)
	var names anonymous.Names
	if opt.Anonymise {
		t, names = anonymous.Copy(t)
		name = "trial.trc"
	}
	search := names.SearchText
	var encode func(io.Writer, *trial.Trial) error
	switch strings.ToLower(filepath.Ext(path)) {
	case ".c3d":
		encode, search = c3d.Encode, names.SearchC3D
	case ".trc":
		encode = func(w io.Writer, t *trial.Trial) error { return writeTRC(w, t, name) }
	case ".csv":
		encode = WriteCSV
	default:
		return fmt.Errorf("cannot write %s: the name must end in .c3d, .trc or .csv", path)
	}
	if err := checkShape(t); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	fill := func(w io.Writer) error { return encode(w, t) }
	if !opt.Anonymise {
		return atomicfile.WriteContext(ctx, path, fill)
	}
	return atomicfile.WriteContext(ctx, path, func(w io.Writer) error { return search(w, fill) })
}

var errNoMarkers = errors.New("the trial has no markers")

func writeTRC(w io.Writer, t *trial.Trial, name string) error {
	if len(t.Markers) == 0 {
		return errNoMarkers
	}
	return trc.Encode(w, relabel.Distinct(t), name)
}

// WriteCSV writes the markers as frame,time,LASI_x,LASI_y,LASI_z and so on, in
// mm and the axes of the file that they came from. A gap is an empty cell.
func WriteCSV(w io.Writer, t *trial.Trial) error {
	if len(t.Markers) == 0 {
		return errNoMarkers
	}
	if err := checkShape(t); err != nil {
		return err
	}
	return plain.Encode(w, relabel.Distinct(t))
}

func checkShape(t *trial.Trial) error {
	if !raw.ValidRate(t.Rate) {
		return fmt.Errorf("%g Hz is not a usable frame rate", t.Rate)
	}
	for _, m := range t.Markers {
		if len(m.Pos) != t.Frames {
			return fmt.Errorf("marker %s has %d frames, not %d", m.Label, len(m.Pos), t.Frames)
		}
	}
	for _, o := range t.Outputs {
		if len(o.Values) != t.Frames {
			return fmt.Errorf("output %s has %d frames, not %d", o.Label, len(o.Values), t.Frames)
		}
	}
	return raw.CheckSize(len(t.Markers)+len(t.Outputs), t.Frames)
}
