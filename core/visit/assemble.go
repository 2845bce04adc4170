package visit

import (
	"os"
	"strings"
	"time"

	"solidgait/core/note"
)

// Assemble pools trials that the caller has analysed itself, one for each of
// v.Trials. A walk needs a Result, under v.ReviewFor, or else an Err.
func Assemble(v Visit, trials []*Analysed) *Result { return newResult(v, trials) }

// TellsOfChange reports whether a note is one that Result.Accepted ends.
func TellsOfChange(n note.Note) bool { return strings.HasSuffix(n.Text, changed("").Text) }

// LoadDraft returns the unsaved work that SaveDraft kept for a visit file, which
// need not exist, and when it was last edited. The time is zero if there is none.
func LoadDraft(folder, file string) (Visit, time.Time, error) {
	path := Visit{File: file}.draftPath(folder)
	info, err := os.Stat(path)
	if err != nil {
		return Visit{}, time.Time{}, err
	}
	v, err := load(path, file)
	return v, info.ModTime(), err
}
