package cases

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"solidgait/core/trial"
)

// KineticsName is the name of the list of Kinetics, beside the list of cases.
const KineticsName = "kinetics-cases.json"

// Kinetics lists recordings with their plates' readings, the stances in which
// Vicon's kinetics are known to follow from them, and their plates' events.
// Every Trial is a full path.
type Kinetics struct {
	Plates   []PlateCase
	Kinetics []KineticsCase
	Events   []EventCase
}

// PlateCase has no readings if the plates are unusable.
type PlateCase struct {
	Trial    string
	Readings []struct {
		Plate    int
		Sample   int        `json:"analog_index"`
		Force    [3]float64 `json:"force_N"` // in the file's own axes
		Pressure [3]float64 `json:"cop_mm"`
		Free     [3]float64 `json:"free_moment_Nmm"`
	} `json:"reference_at_peak_load"`
}

// KineticsCase gives stances by the file's own frame numbers.
type KineticsCase struct {
	Trial  string
	Stance []struct {
		Side  Side
		Plate int
		First int `json:"first_frame"`
		Last  int `json:"last_frame"`
	}
}

// EventCase is a walk with the times at which its clean contacts pass 20 N.
type EventCase struct {
	Trial string
	Group string // "typical" or "pathological"
	// Tuned says that the detector's constants were chosen on this subject.
	Tuned bool `json:"used_for_tuning"`
	Truth []struct {
		Side Side
		Kind string // "strike" or "off"
		Time float64
	}
}

// Side is "l" or "r".
type Side string

// Of returns the side.
func (s Side) Of() trial.Side {
	if s == "l" {
		return trial.Left
	}
	return trial.Right
}

// Events returns Truth as events.
func (c EventCase) Events() (events []trial.Event) {
	for _, e := range c.Truth {
		kind := trial.FootOff
		if e.Kind == "strike" {
			kind = trial.FootStrike
		}
		events = append(events, trial.Event{Kind: kind, Side: e.Side.Of(), Time: e.Time})
	}
	return events
}

// ReadKinetics reads such a list, whose paths are relative to it.
func ReadKinetics(path string) (all Kinetics, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return all, err
	}
	if err := json.Unmarshal(text, &all); err != nil {
		return all, fmt.Errorf("%s is not a list of kinetics cases: %w", path, err)
	}
	full := func(name *string) { *name = filepath.Join(filepath.Dir(path), *name) }
	for i := range all.Plates {
		full(&all.Plates[i].Trial)
	}
	for i := range all.Kinetics {
		full(&all.Kinetics[i].Trial)
	}
	for i := range all.Events {
		full(&all.Events[i].Trial)
	}
	return all, nil
}
