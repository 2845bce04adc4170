package gait_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

func recorded(t *testing.T, c recordings.ViconCase) (*trial.Trial, *model.Rig) {
	t.Helper()
	tr, options := trialtest.Open(t, c.Trial), model.Options{}
	if !c.Virtual && c.Static != "" {
		options = model.Options{Static: trialtest.Open(t, c.Static), Entered: c.Set}
	}
	return tr, rigOf(t, tr, options)
}

func rigOf(t testing.TB, tr *trial.Trial, options model.Options) *model.Rig {
	t.Helper()
	m, err := model.Build(tr, options)
	if err != nil {
		t.Fatal(err)
	}
	return m.Rig
}

// lag returns the time from an event to the nearest of its kind and side.
func lag(e trial.Event, others []trial.Event) float64 {
	best := math.Inf(1)
	for _, o := range others {
		if o.Kind == e.Kind && o.Side == e.Side && math.Abs(o.Time-e.Time) < math.Abs(best) {
			best = o.Time - e.Time
		}
	}
	return best
}

// walksWithEvents returns each distinct public walk that stores its events.
func walksWithEvents(t *testing.T) []recordings.ViconCase {
	cases := recordings.ViconCases(t)
	for _, name := range []string{
		"btk/c3d.org/sample04/sub_labels.c3d", "btk/c3d.org/sample09/PlugInC3D.c3d",
		"btk/pig/PiG_Motion3_FF.c3d", "kineticstoolkit/gait.c3d",
	} {
		cases = append(cases, recordings.ViconCase{Name: name, Trial: recordings.Path(t, name)})
	}
	return cases
}

// cycleDifferences returns the parameters of b less those of a, for the cycles
// that start within some frames of each other and have all their events.
func cycleDifferences(a, b gait.Walk, within float64) (differences [][]float64) {
	for _, x := range a.Cycles {
		for _, y := range b.Side(x.Side) {
			d := floats.SubTo(make([]float64, gait.AllParameters), y.Parameters[:], x.Parameters[:])
			if math.Abs(x.Start-y.Start) < within && !math.IsNaN(d[gait.DoubleSupport]) {
				differences = append(differences, d)
			}
		}
	}
	return differences
}

// With -v this prints the figures of docs/evidence/events.md.
func TestDetectedAgainstStored(t *testing.T) {
	const near, edge = 0.2, 0.1 // s
	lags, missed, missedAtEdge := map[trial.EventKind][]float64{}, map[trial.EventKind]int{}, map[trial.EventKind]int{}
	walks, extra := 0, 0
	var stance, double, speed []float64
	for _, c := range walksWithEvents(t) {
		tr, rig := recorded(t, c)
		detected := gait.Detect(rig, tr.Start)
		stored := slices.DeleteFunc(gait.Events(rig, tr.Start, tr.Events), func(e trial.Event) bool {
			return e.Origin != trial.Stored || e.Kind == trial.OtherEvent
		})
		if len(stored) == 0 {
			continue
		}
		walks++
		for _, e := range stored {
			switch d := lag(e, detected); {
			case math.Abs(d) < near:
				lags[e.Kind] = append(lags[e.Kind], 1000*d)
			case e.Time < tr.Start+edge || e.Time > tr.Time(tr.Frames-1)-edge:
				missedAtEdge[e.Kind]++
			default:
				missed[e.Kind]++
				t.Logf("%s: missed the %s %s at frame index %d", c.Name, e.Side, e.Kind, tr.Index(e.Time))
			}
		}
		for _, e := range detected {
			i, _ := slices.BinarySearchFunc(stored, e, func(a, b trial.Event) int { return cmp.Compare(a.Time, b.Time) })
			// Laboratories mark only part of a walk, so look between two stored events of this kind and side.
			if nearer := min(-lag(e, stored[:i]), lag(e, stored[i:])); nearer > near && !math.IsInf(lag(e, stored[i:]), 0) {
				extra++
				t.Logf("%s: no stored %s %s at frame index %d", c.Name, e.Side, e.Kind, tr.Index(e.Time))
			}
		}
		for _, d := range cycleDifferences(gait.NewWalk(rig, tr.Start, stored), gait.NewWalk(rig, tr.Start, detected), near*tr.Rate) {
			stance, double, speed = append(stance, d[gait.Stance]), append(double, d[gait.DoubleSupport]), append(speed, math.Abs(d[gait.Speed]))
		}
	}
	middle := func(v []float64) float64 { slices.Sort(v); return v[len(v)/2] }
	for _, kind := range []trial.EventKind{trial.FootStrike, trial.FootOff} {
		v := lags[kind]
		t.Logf("%s: %d found, %d missed at an end, %d missed inside; median %+.0f ms, from %+.0f to %+.0f",
			kind, len(v), missedAtEdge[kind], missed[kind], middle(v), slices.Min(v), slices.Max(v))
		if len(v) < 50 || missed[kind] > 0 || math.Abs(middle(v)) > 60 || max(-v[0], v[len(v)-1]) > 120 {
			t.Errorf("%s: detection is too far from the stored events", kind)
		}
	}
	t.Logf("%d walks, %d detected events with no stored one; medians over %d cycles: stance %+.1f%%, double support %+.1f%%, speed within %.0f mm/s",
		walks, extra, len(stance), middle(stance), middle(double), middle(speed))
	if extra > 0 {
		t.Errorf("%d false events", extra)
	}
}

func TestStandingGivesNoEventsAndNoCycles(t *testing.T) {
	for _, c := range recordings.ViconCases(t) {
		if c.Static == "" {
			continue
		}
		tr := trialtest.Open(t, c.Static) // some mark the frames to calibrate on with foot strikes
		rig := rigOf(t, tr, model.Options{Static: tr, Entered: c.Set})
		if events := gait.Detect(rig, tr.Start); len(events) > 0 {
			t.Errorf("%s: detected %v", tr.Name, events)
		}
		if w := gait.NewWalk(rig, tr.Start, tr.Events); w.Err == nil {
			t.Errorf("%s: %d cycles", tr.Name, len(w.Cycles))
		}
	}
}

// Vicon stores the parameters of each side's first cycle with all its events in the ANALYSIS group.
func TestParametersAgainstVicon(t *testing.T) {
	names := map[string]struct {
		gait.Parameter
		within float64
	}{
		"Cadence": {gait.Cadence, 0.01}, "Stride Time": {gait.StrideTime, 0.001}, "Step Time": {gait.StepTime, 0.001},
		"Foot Off": {gait.Stance, 0.01}, "Single Support": {gait.SingleTime, 0.001}, "Double Support": {gait.DoubleTime, 0.001},
		"Walking Speed": {gait.Speed, 0.01}, "Stride Length": {gait.StrideLength, 0.01}, "Step Length": {gait.StepLength, 0.01},
	}
	compared, farthest := 0, map[string]float64{}
	for _, c := range recordings.ViconCases(t) {
		tr, rig := recorded(t, c)
		group := map[string]trial.Parameter{}
		for _, p := range tr.Parameters {
			if p.Group == "ANALYSIS" {
				group[p.Name] = p
			}
		}
		w := gait.NewWalk(rig, tr.Start, tr.Events)
		for i, name := range group["NAMES"].Strings {
			p, ok := names[name]
			if !ok {
				continue
			}
			side := map[string]trial.Side{"Left": trial.Left, "Right": trial.Right}[group["CONTEXTS"].Strings[i]]
			first := slices.IndexFunc(w.Side(side), func(c gait.Cycle) bool { return !math.IsNaN(c.Parameters[gait.DoubleTime]) })
			got, want := p.Display(w.Side(side)[first].Parameters[p.Parameter]), group["VALUES"].Numbers[i]
			if !(math.Abs(got-want) <= p.within) {
				t.Errorf("%s: %s %s is %.3f, Vicon has %.3f", c.Name, side, name, got, want)
			}
			compared, farthest[name] = compared+1, max(farthest[name], math.Abs(got-want))
		}
	}
	if t.Logf("%d values; largest differences %v", compared, farthest); compared < 90 {
		t.Error("too few stored values")
	}
}

// A band with the wrong sign or unit would not follow healthy walks.
func TestPublishedBandsFollowHealthyWalks(t *testing.T) {
	var norms gait.Norms
	for _, c := range recordings.ViconCases(t) {
		if slices.Contains([]string{"HC002D06.c3d", "HC030A05.c3d", "HC033A10.c3d", "S4-AMGait03.c3d", "FunctionalWalk.c3d"}, c.Name) {
			tr, rig := recorded(t, c)
			if _, err := norms.Add(gait.NewWalk(rig, tr.Start, tr.Events), rig.DirectAngles(), false); err != nil {
				t.Fatal(err)
			}
		}
	}
	ours, err := norms.Bands("healthy")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"normal-gcd/normal.gcd", "normal-schwartz/Schwartz2008.json"} {
		bands, err := gait.ReadBands(recordings.Path(t, name), "")
		if err != nil {
			t.Fatal(err)
		}
		scores := bands.Score(&gait.Summary{ours.Profile, ours.Profile})
		for a := range model.AllAngles {
			r := stat.Correlation(ours.Angles[a].Mean[:], bands.Angles[a].Mean[:], nil)
			distance := scores.Variables[0][a] / geom.Degree
			reversed := math.Sqrt(distance*distance + 4*floats.Dot(ours.Angles[a].Mean[:], bands.Angles[a].Mean[:])/gait.Points/(geom.Degree*geom.Degree))
			t.Logf("%s %-18s r %+.2f, RMS %.1f°, with the sign reversed %.1f°", name, a, r, distance, reversed)
			// Hip rotation lies near zero and depends on how a laboratory places the thigh marker.
			if slices.Contains(gait.ScoredAngles(), a) && !(distance < 12 && (distance < reversed || a == model.HipRotation)) {
				t.Errorf("%s: %s does not follow the walks", name, a)
			}
		}
	}
}

func TestOnlyTheTurningWalkTurns(t *testing.T) {
	for _, c := range recordings.ViconCases(t) {
		tr, rig := recorded(t, c)
		for _, cycle := range gait.NewWalk(rig, tr.Start, gait.Events(rig, tr.Start, tr.Events)).Cycles {
			if cycle.Turning != (c.Name == "HC002D25.c3d") || cycle.Treadmill {
				t.Errorf("%s: %+v", c.Name, cycle)
			}
		}
	}
}
