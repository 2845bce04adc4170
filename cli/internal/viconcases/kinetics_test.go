package viconcases

import (
	"path/filepath"
	"testing"

	"solidgait/internal/recordings"
	"solidgait/internal/recordings/cases"
)

func TestKineticsAreVicons(t *testing.T) {
	angles, overruled := recordings.ViconCases(t), 0
	for _, c := range recordings.KineticsCases(t).Kinetics {
		miss, err := MeasureKinetics(c, false, angles)
		if overruled += miss.Overruled; err != nil || !(miss.Moments < 0.001 && miss.Powers < 0.003 && miss.Forces < 0.003) || miss.Ground > 0.001 {
			t.Errorf("%s: %+v, %v", filepath.Base(c.Trial), miss, err)
		}
		if miss, err = MeasureKinetics(c, true, angles); err != nil || !(miss.Moments < 0.01 && miss.Powers < 0.01) {
			t.Errorf("%s from skin markers: %+v, %v", filepath.Base(c.Trial), miss, err)
		}
	}
	if overruled != 1 { // the one foot that overhangs its plate
		t.Errorf("%d stances are not found clean", overruled)
	}
}

func TestMarkerEventsAreNearThePlates(t *testing.T) {
	all := recordings.KineticsCases(t).Events
	for group, most := range map[string][4]float64{"typical": {5, 18, 10, 22}, "pathological": {15, 30, 20, 40}} {
		strikes, offs, err := MeasureEvents(all, func(c cases.EventCase) bool { return c.Group == group })
		if err != nil || !(strikes.Median <= most[0] && strikes.Ninetieth <= most[1] && offs.Median <= most[2] && offs.Ninetieth <= most[3]) {
			t.Errorf("%s: strikes %+v, offs %+v, %v", group, strikes, offs, err)
		}
	}
}
