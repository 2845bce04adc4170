package strictjson

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
)

// Head is what every version of a stored format begins with.
type Head struct {
	Format  string `json:"format"` // "solidgait-visit"
	Version int    `json:"version"`
}

// Versioned is Unmarshal for a file of the newest head's format, and no later version.
func Versioned[T any](text string, newest Head, into *T) error {
	var head Head
	err := Peek(text, &head)
	switch {
	case err != nil:
	case head.Format != newest.Format || head.Version < 1:
		return fmt.Errorf("it is not a %s file", strings.ReplaceAll(newest.Format, "-", " "))
	case head.Version > newest.Version:
		return fmt.Errorf("it has version %d, which needs a newer solidgait", head.Version)
	default:
		err = Unmarshal(text, into)
	}
	if err != nil {
		return fmt.Errorf("it is damaged: %w", err)
	}
	return nil
}

// Write writes JSON that people can read and edit.
func Write[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
