// Package cases reads the list of recordings whose stored Plug-in Gait angles
// are known to follow from their markers.
package cases

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
)

// Case is one such recording. Trial and Static are full paths.
type Case struct {
	Name    string             `json:"-"`
	Trial   string             `json:"trial"`
	Static  string             `json:"static"`
	Set     map[string]float64 `json:"set"` // mm and degrees
	Virtual bool               `json:"from_virtual_markers"`
	Stored  bool               `json:"from_stored_parameters"`
}

// Read reads a JSON list of cases whose paths are relative to it.
func Read(path string) ([]Case, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var all []Case
	if err := json.Unmarshal(text, &all); err != nil {
		return nil, fmt.Errorf("%s is not a list of cases: %w", path, err)
	}
	for i := range all {
		c := &all[i]
		c.Name, c.Trial = filepath.Base(c.Trial), filepath.Join(filepath.Dir(path), c.Trial)
		if c.Static != "" {
			c.Static = filepath.Join(filepath.Dir(path), c.Static)
		}
	}
	return all, nil
}
