package viconcases

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"solidgait/core/curve"
	"solidgait/core/force"
	"solidgait/core/format"
	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/recordings/cases"
	"solidgait/internal/series"
)

// KineticsMiss is the RMS difference from Vicon over a case's stance frames,
// hip, knee and ankle together. It is infinite if a frame that Vicon has is missing.
type KineticsMiss struct {
	Moments, Powers, Forces, Ground float64 // N·m/kg, W/kg, N/kg and N/kg
	Overruled                       int     // listed stances that the rules do not find clean
}

// MeasureKinetics computes a case's kinetics without its stored outputs or
// events: from the virtual markers where it has them, or from the skin markers
// alone, calibrated as angles says.
func MeasureKinetics(c cases.KineticsCase, skin bool, angles []cases.Case) (miss KineticsMiss, err error) {
	whole, err := format.Open(c.Trial, format.Options{})
	if err != nil {
		return miss, err
	}
	t, opt := whole.Clone(), model.Options{}
	if t.Outputs = nil; skin {
		t, opt.Source = skinOnly(t), model.SkinMarkers
		if sized, err := model.Build(whole, opt); err == nil { // few files store the diameter, so it is always given
			opt.Entered = map[string]float64{"MarkerDiameter": sized.Subject[model.MarkerDiameter].Number}
		}
		if i := slices.IndexFunc(angles, func(a cases.Case) bool { return a.Trial == c.Trial }); i >= 0 {
			route := Stored
			if angles[i].Static != "" {
				route = Static
			}
			if t, opt, err = prepare(angles[i], route, t); err != nil {
				return miss, err
			}
		}
	}
	m, err := model.Build(t, opt)
	if err != nil {
		return miss, fmt.Errorf("%s: %w", c.Trial, err)
	}
	stored, _ := model.Subject(whole, model.Options{}) // only entered values can fail
	movement := force.Movement{Trial: t, Rig: m.Rig, Mass: stored[model.Bodymass].Number, MarkerDiameter: m.Subject[model.MarkerDiameter].Number}
	for _, s := range m.Rig.Segments {
		movement.Poses = append(movement.Poses, s.Direct)
	}
	plates, _ := force.Plates(t)
	movement.Contacts, _ = force.Contacts(t, plates, m.Rig)
	for _, stance := range c.Stance {
		for i, contact := range movement.Contacts {
			listed := contact.Plate.Number == stance.Plate && contact.Frames.Contains(stance.First-t.FirstFrame)
			if listed && (!contact.Clean || contact.Side != stance.Side.Of()) {
				movement.Contacts[i] = contact.Overrule(stance.Side.Of(), true)
				miss.Overruled++
			}
		}
	}
	ours, vicon := force.Kinetics(movement), force.Stored(force.Movement{Trial: whole, Rig: m.Rig, Mass: movement.Mass})
	over := func(f *curve.Family) float64 { return stanceRMS(c, t.FirstFrame, f, ours, vicon) }
	miss.Moments, miss.Powers, miss.Forces, miss.Ground = over(force.MomentFamily), over(force.PowerFamily), over(force.ForceFamily), over(force.GroundFamily)
	return miss, nil
}

func stanceRMS(c cases.KineticsCase, firstFrame int, family *curve.Family, ours, vicon curve.Set) float64 {
	var differences []float64
	for _, stance := range c.Stance {
		for _, q := range family.Quantities {
			a, b := ours.Of(q, stance.Side.Of()), vicon.Of(q, stance.Side.Of())
			for f := max(stance.First-firstFrame, 0); f <= stance.Last-firstFrame; f++ {
				if math.IsNaN(a.Shown(f)) && !math.IsNaN(b.Shown(f)) {
					return math.Inf(1)
				}
				differences = append(differences, a.Shown(f)-b.Shown(f))
			}
		}
	}
	return series.RMS(len(differences), func(i int) float64 { return differences[i] })
}

// EventMiss is how far the markers' events of one kind lie from the plates', in ms.
type EventMiss struct {
	Events                 int
	Median, Ninetieth, Lag float64 // of the size of the error; Lag is its signed median
}

// MeasureEvents detects the events of the chosen cases from their markers alone.
// One that is not found counts as infinitely late.
func MeasureEvents(all []cases.EventCase, chosen func(cases.EventCase) bool) (strikes, offs EventMiss, err error) {
	lags := map[trial.EventKind][]float64{}
	for _, c := range all {
		if !chosen(c) {
			continue
		}
		t, err := format.Open(c.Trial, format.Options{})
		if err != nil {
			return strikes, offs, err
		}
		m, err := model.Build(t, model.Options{})
		if err != nil {
			return strikes, offs, fmt.Errorf("%s: %w", c.Trial, err)
		}
		detected := gait.Detect(m.Rig, t.Start)
		for _, truth := range c.Events() {
			lag := math.Inf(1)
			for _, e := range detected {
				if d := 1000 * (e.Time - truth.Time); e.Kind == truth.Kind && e.Side == truth.Side && math.Abs(d) < math.Abs(lag) {
					lag = d
				}
			}
			lags[truth.Kind] = append(lags[truth.Kind], lag)
		}
	}
	sum := func(lags []float64) EventMiss {
		n, size := len(lags), func(i int) float64 { return math.Abs(lags[i]) }
		return EventMiss{n, series.QuantileOf(n, 0.5, size), series.QuantileOf(n, 0.9, size), series.QuantileOf(n, 0.5, func(i int) float64 { return lags[i] })}
	}
	return sum(lags[trial.FootStrike]), sum(lags[trial.FootOff]), nil
}

func writeKinetics(ctx context.Context, table *strings.Builder, all cases.Kinetics, angles []cases.Case) error {
	table.WriteString("\n| Trial | Moments, N·m/kg RMS | Powers, W/kg RMS | Moments from skin markers | Powers from skin markers | Stances overruled |\n|---|---|---|---|---|---|\n")
	for _, c := range all.Kinetics {
		auto, autoErr := MeasureKinetics(c, false, angles)
		skin, skinErr := MeasureKinetics(c, true, angles)
		if err := errors.Join(autoErr, skinErr, ctx.Err()); err != nil {
			return err
		}
		fmt.Fprintf(table, "| %s | %.5f | %.5f | %.5f | %.5f | %d |\n", filepath.Base(c.Trial), auto.Moments, auto.Powers, skin.Moments, skin.Powers, auto.Overruled)
	}
	table.WriteString("\n| Gait | Subjects | Contacts | Foot strike, median / 90th percentile, ms | Foot off, median / 90th percentile, ms |\n|---|---|---|---|---|\n")
	for _, group := range []string{"typical", "pathological"} {
		for _, half := range []string{"not tuned on", "tuned on", "all"} {
			strikes, offs, err := MeasureEvents(all.Events, func(c cases.EventCase) bool {
				return c.Group == group && (half == "all" || c.Tuned == (half == "tuned on"))
			})
			if err = errors.Join(err, ctx.Err()); err != nil {
				return err
			}
			if strikes.Events > 0 {
				fmt.Fprintf(table, "| %s | %s | %d | %.1f / %.1f | %.1f / %.1f |\n", group, half, strikes.Events, strikes.Median, strikes.Ninetieth, offs.Median, offs.Ninetieth)
			}
		}
	}
	return nil
}
