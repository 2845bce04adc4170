package force_test

import (
	"encoding/binary"
	"math"
	"slices"
	"testing"

	"solidgait/core/force"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

// An edit of a plate's parameter takes a byte each for the parameter, the
// action and the place, and then a float32.
const editBytes = 7

var plateParameters = []string{"USED", "TYPE", "CORNERS", "ORIGIN", "CHANNEL", "CAL_MATRIX", "ZERO"}

func edited(t *trial.Trial, edits []byte) *trial.Trial {
	out := t.Clone()
	out.Parameters = slices.Clone(t.Parameters)
	for ; len(edits) >= editBytes; edits = edits[editBytes:] {
		name, place := plateParameters[int(edits[0])%len(plateParameters)], int(edits[2])
		value := float64(math.Float32frombits(binary.BigEndian.Uint32(edits[3:])))
		i := slices.IndexFunc(out.Parameters, func(p trial.Parameter) bool { return p.Group == "FORCE_PLATFORM" && p.Name == name })
		if i < 0 {
			i, out.Parameters = len(out.Parameters), append(out.Parameters, trial.Parameter{Group: "FORCE_PLATFORM", Name: name})
		}
		switch p := &out.Parameters[i]; edits[1] % 4 {
		case 0:
			if p.Numbers = slices.Clone(p.Numbers); len(p.Numbers) > 0 {
				p.Numbers[place%len(p.Numbers)] = value
			}
		case 1:
			p.Numbers = p.Numbers[:min(place, len(p.Numbers))]
		case 2:
			p.Numbers = slices.Repeat([]float64{value}, place)
		default:
			p.Dimensions = []int{int(edits[3]), int(edits[4]), int(edits[5])}[:place%4]
		}
	}
	return out
}

// FuzzPlateParameters damages the description of a walk's plates. Whatever it
// says, contacts stay on plates that were read and kinetics cover the trial.
func FuzzPlateParameters(f *testing.F) {
	walk := trialtest.Simulate(f, study.WalkOptions{Frames: 150, Plates: true}).Trial
	sound := movementOf(f, walk)()
	f.Add([]byte{})
	for parameter := range byte(len(plateParameters)) {
		for action := range byte(4) {
			for _, value := range []float32{0, 1, 3, 4, -1, 1e30, float32(math.NaN()), float32(math.Inf(1))} {
				f.Add(binary.BigEndian.AppendUint32([]byte{parameter, action, 2}, math.Float32bits(value)))
			}
		}
	}
	f.Fuzz(func(t *testing.T, edits []byte) {
		m := sound
		m.Trial = edited(walk, edits)
		plates, _ := force.Plates(m.Trial)
		force.Contacts(m.Trial, plates, nil)
		if m.Contacts, _ = force.Contacts(m.Trial, plates, m.Rig); len(plates) == 0 && len(m.Contacts) > 0 {
			t.Errorf("%d contacts without a plate", len(m.Contacts))
		}
		force.Events(m.Contacts)
		force.ContactNotes(m.Contacts)
		force.MassNotes(m.Contacts, m.Mass)
		force.Weigh(m.Trial, m.Rig)
		for _, c := range force.Kinetics(m) {
			if len(c.Values) != walk.Frames {
				t.Errorf("%s has %d frames", c.Column(), len(c.Values))
			}
		}
	})
}
