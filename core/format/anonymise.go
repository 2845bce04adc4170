package format

import (
	"io"

	"solidgait/core/format/internal/anonymous"
	"solidgait/core/trial"
)

// Anonymise returns t without names, dates, identifiers and free text. Markers,
// outputs, analog channels, force plates, gait events and body measurements stay.
//
// To write such a copy, use [SaveOptions] or [WriteAnonymousCSV], which also
// search what they write for the names that t declares.
func Anonymise(t *trial.Trial) *trial.Trial {
	a, _ := anonymous.Copy(t)
	return a
}

// WriteAnonymousCSV is WriteCSV of the trial as Anonymise returns it. It fails,
// having written nothing, if a name that t declares is still in a heading.
func WriteAnonymousCSV(w io.Writer, t *trial.Trial) error {
	a, names := anonymous.Copy(t)
	return names.SearchText(w, func(w io.Writer) error { return WriteCSV(w, a) })
}
