package format

import (
	"fmt"
	"path/filepath"

	"solidgait/core/format/internal/subject"
	"solidgait/core/trial"
	"solidgait/internal/textfile"
)

// OpenSubject reads a subject's measures and offsets, under their stored names,
// from a Vicon .vsk file (radians) or .mp file (degrees), told apart by content.
func OpenSubject(path string) (trial.Values, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return trial.Values{}, err
	}
	values, err := subject.Parse(text)
	if err != nil {
		return trial.Values{}, fmt.Errorf("cannot read %s: %w", path, classified(err))
	}
	values.Source = filepath.Base(path)
	return values, nil
}
