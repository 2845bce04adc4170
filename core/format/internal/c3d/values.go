package c3d

import (
	"math"
	"slices"
	"strings"

	"solidgait/core/trial"
)

const valuesGroup = "PROCESSING"

// What this program notes in a group of its own.
const (
	ownGroup     = "SOLIDGAIT"
	simulatedKey = ownGroup + ":SIMULATED"  // no camera recorded the trial
	upKey        = ownGroup + ":UP"         // POINT:Y_SCREEN as it was when known to be right
	angleUnitKey = ownGroup + ":ANGLE_UNIT" // of the angles in PROCESSING
)

var angleUnits = []string{trial.UnknownAngleUnit: "", trial.Radians: "rad", trial.Degrees: "deg"}

// Values returns a subject's numbers from PROCESSING. With several subjects,
// the name of the group or of the value includes the subject's; shared reports
// that it does not.
func Values(stored []trial.Parameter, subjects []string, subject string) (values trial.Values, shared bool) {
	var common []trial.Value
	for _, p := range stored {
		name, owner, ok := valueOwner(p, subjects)
		if !ok {
			continue
		}
		switch v := (trial.Value{Name: name, Number: p.Numbers[0]}); owner {
		case "":
			common = append(common, v)
		case subject:
			values.Entries = append(values.Entries, v)
		}
	}
	if len(values.Entries) == 0 {
		values.Entries, shared = common, len(common) > 0 && len(subjects) > 1
	}
	values.Angles = trial.AngleUnit(max(slices.Index(angleUnits, parameters(stored).text(angleUnitKey)), 0))
	return values, shared
}

// valueOwner reports whether p is a subject's value, and whose if it says.
func valueOwner(p trial.Parameter, subjects []string) (name, owner string, ok bool) {
	rest, ok := strings.CutPrefix(strings.ToUpper(p.Group), valuesGroup)
	if !ok || len(p.Numbers) != 1 || math.IsNaN(p.Numbers[0]) || math.IsInf(p.Numbers[0], 0) {
		return "", "", false
	}
	for _, s := range subjects {
		n := len(s)
		if rest != "" && strings.EqualFold(rest[1:], s) {
			return p.Name, s, true
		}
		if rest == "" && len(p.Name) > n+1 && strings.EqualFold(p.Name[:n], s) && (p.Name[n] == ':' || p.Name[n] == '_') {
			return p.Name[n+1:], s, true
		}
	}
	return p.Name, "", rest == ""
}

// describeValues makes PROCESSING hold the trial's values and nobody else's.
func (e *encoder) describeValues() {
	values := e.t.Values
	unwritten := slices.Clone(values.Entries)
	var kept parameters
	for _, p := range e.parameters {
		if name, owner, ok := valueOwner(p, e.t.Subjects); ok {
			i := slices.Index(unwritten, trial.Value{Name: name, Number: p.Numbers[0]})
			if i < 0 || owner != "" && owner != e.t.Subject {
				continue
			}
			unwritten = slices.Delete(unwritten, i, i+1)
			p.Group, p.Name = valuesGroup, name
		}
		kept = append(kept, p)
	}
	for _, v := range unwritten {
		kept = append(kept, trial.Parameter{Group: valuesGroup, Name: v.Name, Numbers: []float64{v.Number}})
	}
	e.parameters = kept
	if unit := at(angleUnits, int(values.Angles), ""); unit != "" {
		e.setText(angleUnitKey, unit)
	}
}
