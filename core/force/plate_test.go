package force_test

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/force"
	"solidgait/core/geom"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

func vec(v [3]float64) r3.Vec { return r3.Vec{X: v[0], Y: v[1], Z: v[2]} }

func TestPlatesOfPublicRecordings(t *testing.T) {
	for _, c := range recordings.KineticsCases(t).Plates {
		tr, name := trialtest.Open(t, c.Trial), filepath.Base(c.Trial)
		plates, unused := force.Plates(tr)
		if contacts, notes := force.Contacts(tr, plates, nil); c.Readings == nil && (len(contacts) > 0 || len(note.Warnings(append(unused, notes...))) == 0) {
			t.Errorf("%s is unusable, and has %d contacts and the notes %v", name, len(contacts), notes)
		}
		for _, want := range c.Readings {
			got, own := plates[want.Plate-1].Sample(want.Sample), tr.Space.ToFile()
			if !(geom.Distance(own.Apply(got.Force), vec(want.Force)) < 0.002 && geom.Distance(own.Apply(got.Pressure), vec(want.Pressure)) < 0.002 &&
				geom.Distance(own.Apply(got.Free), vec(want.Free)) < 0.2) {
				t.Errorf("%s: got %+v, want %+v", name, got, want)
			}
		}
	}
}

// onePlate is a trial of one frame with a plate of 400 by 600 mm, centred at
// (1000, 500), whose X runs along the laboratory's Y.
func onePlate(kind int, up trial.Axis, unit trial.Unit, origin r3.Vec, matrix []float64, channels ...float64) *trial.Trial {
	tr := &trial.Trial{Rate: 100, Frames: 1, Analog: trial.Analog{Rate: 100}, Space: trial.Space{Up: up, Unit: unit}}
	var corners, numbers []float64
	for _, c := range []r3.Vec{{X: 1300, Y: 700}, {X: 1300, Y: 300}, {X: 700, Y: 300}, {X: 700, Y: 700}} {
		c = r3.Scale(1/unit.Millimetres(), tr.Space.ToFile().Apply(c))
		corners = append(corners, c.X, c.Y, c.Z)
	}
	for i, v := range channels {
		tr.Analog.Channels, numbers = append(tr.Analog.Channels, trial.Channel{Samples: []float32{float32(v)}}), append(numbers, float64(i+1))
	}
	origin = r3.Scale(1/unit.Millimetres(), origin)
	for name, v := range map[string][]float64{
		"USED": {1}, "TYPE": {float64(kind)}, "CORNERS": corners, "ORIGIN": {origin.X, origin.Y, origin.Z}, "CHANNEL": numbers, "CAL_MATRIX": matrix,
	} {
		tr.Parameters = append(tr.Parameters, trial.Parameter{Group: "FORCE_PLATFORM", Name: name, Numbers: v})
	}
	tr.Parameters = append(tr.Parameters, trial.Parameter{Group: "POINT", Name: "UNITS", Strings: []string{string(unit)}})
	return tr
}

// In the plate's axes the reaction is (40, 0, −800) N at (50, 100) mm, with the
// sensors 40 mm down. About them its moment is (−80000, 38400, −4000) N·mm.
func TestEveryTypeInAnyAxesAndUnit(t *testing.T) {
	for _, up := range []trial.Axis{trial.XUp, trial.YUp, trial.ZUp, trial.ZDown} {
		for _, unit := range []trial.Unit{trial.Millimetres, trial.Centimetres, trial.Metres} {
			u, below := 1/unit.Millimetres(), r3.Vec{Z: -40}
			// Type 3's sensors are at ±100 and ±200 mm.
			sensors := []float64{30, 10, 0, 0, -396, -204, -4, -196}
			doubling, kistler := make([]float64, 36), []float64{
				1, 0, 0, 0, 0, -200 * u, 1, 0, 0, 0, 0, 200 * u, 0, 1, 0, 0, 0, 100 * u, 0, 1, 0, 0, 0, -100 * u,
				0, 0, 1, 200 * u, -100 * u, 0, 0, 0, 1, 200 * u, 100 * u, 0, 0, 0, 1, -200 * u, 100 * u, 0, 0, 0, 1, -200 * u, -100 * u, 0,
			}
			for i := range 6 {
				doubling[7*i] = 2
			}
			for i, tr := range []*trial.Trial{
				onePlate(1, up, unit, below, nil, 40, 0, -800, 50*u, 100*u, 0),
				onePlate(2, up, unit, below, nil, 40, 0, -800, -80000*u, 38400*u, -4000*u),
				onePlate(3, up, unit, r3.Vec{X: 100, Y: 200, Z: 40}, nil, sensors...),
				onePlate(4, up, unit, r3.Vec{Z: 40}, doubling, 20, 0, -400, -40000*u, 19200*u, -2000*u),
				onePlate(5, up, unit, below, kistler, sensors...),
			} {
				plates, notes := force.Plates(tr)
				if len(plates) != 1 {
					t.Fatal(notes)
				}
				if r := plates[0].At(0); !(geom.Distance(r.Force, r3.Vec{Y: 40, Z: 800})+geom.Distance(r.Pressure, r3.Vec{X: 1100, Y: 550})+geom.Norm(r.Free)/100 < 0.01) {
					t.Errorf("type %d, %s up, in %s: %+v", i+1, up, unit, r)
				}
			}
		}
	}
}

func TestPlatesThatCannotBeRead(t *testing.T) {
	six := []float64{0, 0, -800, 0, 0, 0}
	flat := onePlate(2, trial.ZUp, trial.Millimetres, r3.Vec{}, nil, six...)
	flat.Parameters = slices.DeleteFunc(flat.Parameters, func(p trial.Parameter) bool { return p.Name == "CORNERS" })
	for want, tr := range map[string]*trial.Trial{
		"of type 7":          onePlate(7, trial.ZUp, trial.Millimetres, r3.Vec{}, nil, six...),
		"6 of its 8":         onePlate(3, trial.ZUp, trial.Millimetres, r3.Vec{X: 1, Y: 1}, nil, six...),
		"calibration matrix": onePlate(4, trial.ZUp, trial.Millimetres, r3.Vec{}, nil, six...),
		"corners":            flat,
	} {
		if plates, notes := force.Plates(tr); len(plates) > 0 || len(notes) != 1 || !strings.Contains(notes[0].Text, want) {
			t.Errorf("%d plates and %v; want a note with %q", len(plates), notes, want)
		}
	}
}

func TestCleanContactsOfPublicWalksGiveTheirEvents(t *testing.T) {
	for _, c := range recordings.KineticsCases(t).Events {
		tr := trialtest.Open(t, c.Trial)
		contacts, _ := contactsOf(t, tr)
		events := force.Events(contacts)
		for _, want := range c.Events() {
			found := slices.ContainsFunc(events, func(e trial.Event) bool {
				return e.Kind == want.Kind && e.Side == want.Side && math.Abs(e.Time-want.Time) < 2e-4
			})
			if !found && len(tr.Analog.Channels) > 0 {
				t.Errorf("%s lacks %+v", tr.Name, want)
			}
		}
	}
}
