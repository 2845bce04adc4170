package force

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"solidgait/core/curve"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/prose"
	"solidgait/internal/series"
)

const (
	mostResting = 15  // N on an empty plate: 0.02 N·m/kg at an adult's knee
	noiseBand   = 30  // N above the lowest readings, within which a plate counts as empty
	clearOfFoot = 150 // mm from a plate's edge, beyond which a foot cannot load it

	// mostLag is the time in s by which a stored event may miss its plate's
	// unremarked: two frames at 60 Hz. From farLag on it moves the curves over the cycle.
	mostLag = 0.035
	farLag  = 0.08
	sameLag = 0.35 // s within which two events of one kind and side are the same one

	mostNoise = 0.15 // N·m/kg SD: a fifth of the hip's usual peak

	// A stance of walking bears about 0.8 of body weight on average.
	leastShare, mostShare = 0.55, 1.15
	walkingStance         = 0.45 // s at least
)

// tell returns a note that touches the kinetics of a side, or of both.
func tell(weight note.Weight, side trial.Side, format string, args ...any) note.Note {
	return note.New(weight, format, args...).On(Columns(side)...)
}

// Concerns reports whether a note is about kinetics and nothing else.
func Concerns(n note.Note) bool {
	all := Columns(trial.NoSide)
	return !n.Cycles && len(n.Curves) > 0 && !slices.ContainsFunc(n.Curves, func(c string) bool { return !slices.Contains(all, c) })
}

// checkZero looks at what the plate reads when it is empty. Its zero is never
// corrected, since Vicon's is not.
func (p *Plate) checkZero(feet [2]foot) (notes []note.Note, usable bool) {
	const most = 2000 // frames sampled
	step := 1 + p.frames/most
	n := p.frames / step
	load := func(i int) float64 { return p.load(i * step * p.perFrame) }
	floor, usual := series.QuantileOf(n, 0.05, load), series.QuantileOf(n, 0.5, load)
	warn := func(format string, args ...any) []note.Note {
		return []note.Note{tell(note.MayBeWrong, trial.NoSide, "Force plate %d %s", p.Number, fmt.Sprintf(format, args...)).
			WithRemedy(note.NoAction, "Check the plate's zero and set-up in the recording software.")}
	}
	if floor < -leastPeak {
		notes = warn("is not used: it reads a pull of %.0f N, which no foot gives.", -floor)
		notes[0].Weight = note.WorthKnowing
		return notes, false
	}
	if floor > leastPeak && !p.leftAlone(feet, step) { // somebody may stand on it throughout
		return nil, true
	}
	resting := series.QuantileOf(n, 0.5, func(i int) float64 {
		if load(i) > floor+noiseBand {
			return math.NaN()
		}
		return load(i)
	})
	if math.Abs(resting) > mostResting && (resting < 0 || usual < leastPeak || p.leftAlone(feet, step)) {
		return warn("reads %.0f N with nothing on it, so its forces and contact times may be wrong.", resting), true
	}
	return nil, true
}

// leftAlone reports whether both feet are seen clear of the plate in some frame.
func (p *Plate) leftAlone(feet [2]foot, step int) bool {
	for f := 0; f < p.frames && p.HasEdges; f += step {
		away := 0
		for _, ft := range feet {
			if heel, tip := ft.sole(f); min(p.outside(heel), p.outside(tip)) > clearOfFoot {
				away++
			}
		}
		if away == len(feet) {
			return true
		}
	}
	return false
}

// strayNotes tells of one plate's loads that lie far from both feet.
func strayNotes(stray []Contact) []note.Note {
	if len(stray) == 0 {
		return nil
	}
	c := stray[0]
	return []note.Note{tell(note.WorthKnowing, trial.NoSide, "The load on force plate %d from %.2f s is given to neither foot: %s.", c.Plate.Number, c.Start, c.Reason).
		WithRemedy(note.NoAction, "Unless a walking aid or another person was on the plate, check its corners and origin in the recording software.")}
}

// String words a contact: "the left contact with plate 2 at 1.83 s".
func (c Contact) String() string {
	return fmt.Sprintf("the %s with plate %d at %.2f s", strings.TrimSpace(c.Side.String()+" contact"), c.Plate.Number, c.Start)
}

// ContactNotes says which contacts give no kinetics and why, and where the user
// has overruled the rules.
func ContactNotes(contacts []Contact) (notes []note.Note) {
	var refused, overruled []string
	edgeless := false
	for _, c := range contacts {
		switch {
		case c.Overruled && c.Clean && c.Reason != "":
			overruled = append(overruled, fmt.Sprintf("%s counts as clean although %s", c, c.Reason))
		case c.Overruled && c.Clean:
			overruled = append(overruled, fmt.Sprintf("%s counts as clean", c))
		case c.Overruled:
			overruled = append(overruled, fmt.Sprintf("%s is left out", c))
		case !c.Clean:
			refused = append(refused, fmt.Sprintf("%s (%s)", c, c.Reason))
		}
		edgeless = edgeless || c.Clean && !c.Plate.HasEdges
	}
	if refused != nil {
		notes = append(notes, tell(note.WorthKnowing, trial.NoSide, "No kinetics come from %s.", prose.Few(refused)))
	}
	if overruled != nil {
		notes = append(notes, tell(note.WorthKnowing, trial.NoSide, "By the review, %s.", prose.Few(overruled)))
	}
	if edgeless {
		notes = append(notes, tell(note.WorthKnowing, trial.NoSide, "The file does not give the plates' edges, so a foot that is partly off a plate may pass as clean.").
			WithRemedy(note.NoAction, "Check each contact, or use the trial's C3D file."))
	}
	return notes
}

// EventNotes tells of stored events that disagree with a clean contact.
func EventNotes(contacts []Contact, events []trial.Event) []note.Note {
	var each []string
	worst := 0.0
	for _, truth := range Events(contacts) {
		first, _ := slices.BinarySearchFunc(events, trial.Event{Time: truth.Time - sameLag}, byTime)
		for _, e := range events[first:] {
			lag := e.Time - truth.Time
			if lag > sameLag {
				break
			}
			if e.Origin == trial.Stored && e.Kind == truth.Kind && e.Side == truth.Side && math.Abs(lag) > mostLag {
				each = append(each, fmt.Sprintf("the %s %s at %.2f s is %.0f ms %s", e.Side, e.Kind, e.Time, 1000*math.Abs(lag), map[bool]string{true: "late", false: "early"}[lag > 0]))
				worst = max(worst, math.Abs(lag))
			}
		}
	}
	if each == nil {
		return nil
	}
	n := note.New(note.WorthKnowing, "Stored events disagree with the force plates, and are used all the same: %s.", prose.Few(each))
	if worst > farLag {
		n.Weight = note.MayBeWrong
	}
	return []note.Note{n.OnCycles().WithRemedy(note.UseDetectedEvents, "Correct them on the timeline, or use the events of the plates and markers.")}
}

// MassNotes warns if the clean contacts of a walk do not bear a body of this mass in kg.
func MassNotes(contacts []Contact, mass float64) []note.Note {
	share := series.QuantileOf(len(contacts), 0.5, func(i int) float64 {
		c := contacts[i]
		if !c.Clean || c.Reason != "" || c.End-c.Start < walkingStance {
			return math.NaN()
		}
		return series.Mean(c.Frames.Len(), func(f int) float64 { return c.Plate.load((c.Frames.First + f) * c.Plate.perFrame) }) / (mass * gravity)
	})
	if !(share < leastShare || share > mostShare) {
		return nil
	}
	return []note.Note{tell(note.MayBeWrong, trial.NoSide, "A step bears on average %.0f%% of the weight of %.4g kg, where about 80%% is usual, "+
		"so the kinetics per kilogram may be wrong.", 100*share, mass).
		WithRemedy(note.EnterSubjectValues, "Unless a walking aid bears the rest, check the body mass and the plates' calibration.")}
}

// graveIf turns notes on unused plates into warnings, for when no plate is left.
func graveIf(noneLeft bool, notes []note.Note) []note.Note {
	for i := range notes {
		if noneLeft {
			notes[i].Weight = note.MayBeWrong
		}
	}
	return notes
}

// NoiseNotes warns where the markers' noise, differentiated twice, hides a hip's moment.
func NoiseNotes(moments curve.Set, rate float64) (notes []note.Note) {
	lag := max(1, int(rate/100))
	for _, side := range trial.Sides {
		v := moments.Of(MomentFamily.Quantities[0], side).Values
		// The median size of white noise's second difference is 1.65 of its SD.
		noise := series.QuantileOf(len(v)-2*lag, 0.5, func(f int) float64 { return math.Abs(v[f] - 2*v[f+lag] + v[f+2*lag]) }) / 1.65
		if noise > mostNoise {
			notes = append(notes, tell(note.MayBeWrong, side, "Noise in the markers shakes the %s hip's moment by about %.1f N·m/kg, and the knee's by less.", side, noise).
				WithRemedy(note.OpenSettings, "Filter the markers, at 10 Hz for example."))
		}
	}
	return notes
}
