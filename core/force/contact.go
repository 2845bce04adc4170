package force

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

// The rules for a contact; docs/kinetics.md words them.
const (
	leastPeak      = 100  // N
	briefest       = 0.08 // s: less is a knock, and is not listed
	shortestStance = 0.25 // s
	longestStance  = 3    // s
	firmShare      = 0.2  // of the peak, above which the centre of pressure is sure
	mostStray      = 100  // mm of the centre of pressure from the sole
	leastRoll      = 5    // mm that it must stray from the plate's centre
	heelOverhang   = 10   // mm: the marker stands behind the heel
	longestSharing = 0.03 // s that the other foot may rest on the plate
)

// Contact is one loading of one plate.
type Contact struct {
	Plate *Plate
	// Start and End are where the load passes 20 N, in seconds on the trial's clock.
	Start, End float64
	Frames     trial.Span // the frame indices between them
	Side       trial.Side // NoSide if no foot is seen near it
	// Clean says that the plate bears the whole of one foot's stance and nothing
	// else. Only clean contacts give events and kinetics.
	Clean bool
	// Reason says why the rules find it not clean, as a clause: "the toes
	// overhang the plate". It stays when the user overrules them.
	Reason    string
	Overruled bool

	cut [2]bool // the start or the end is the trial's, or a gap's in the samples
}

// Verdict says whether the contact is clean, by whose word and why not.
func (c Contact) Verdict() string {
	verdict := "Not clean"
	if c.Clean {
		verdict = "Clean"
	}
	switch {
	case c.Overruled && c.Reason != "":
		return verdict + " by the review; by the rules, " + c.Reason
	case c.Overruled:
		return verdict + " by the review"
	case c.Reason != "":
		return verdict + ": " + c.Reason
	}
	return verdict
}

// Contacts returns the contacts with some plates in time order, and notes on
// the plates' zero and on loads that no foot explains. rig may be nil.
func Contacts(t *trial.Trial, plates []*Plate, rig *model.Rig) (contacts []Contact, notes []note.Note) {
	if len(plates) == 0 {
		return nil, nil
	}
	feet, used := feetOf(rig), false
	for _, p := range plates {
		zero, usable := p.checkZero(feet)
		if notes = append(notes, zero...); !usable {
			continue
		}
		used = true
		var stray []Contact
		for _, c := range p.loadings(t) {
			if far := c.judge(feet, t.Rate); far {
				stray = append(stray, c)
			}
			contacts = append(contacts, c)
		}
		notes = append(notes, strayNotes(stray)...)
	}
	slices.SortStableFunc(contacts, func(a, b Contact) int { return cmp.Compare(a.Start, b.Start) })
	refuseStraddles(contacts)
	return contacts, graveIf(!used, notes)
}

// loadings returns the plate's contacts, yet to be judged.
func (p *Plate) loadings(t *trial.Trial) (contacts []Contact) {
	samples, rate := p.frames*p.perFrame, t.Rate*float64(p.perFrame)
	for _, run := range trial.Spans(samples, func(i int) bool { return p.load(i) > touching }) {
		peak := 0.0
		for i := run.First; i <= run.Last; i++ {
			peak = max(peak, p.load(i))
		}
		c := Contact{Plate: p, Frames: trial.Span{First: (run.First + p.perFrame - 1) / p.perFrame, Last: run.Last / p.perFrame}}
		if peak <= leastPeak || float64(run.Len())/rate < briefest || c.Frames.Len() < 1 {
			continue
		}
		crossing := func(inside, way int) (time float64, cut bool) {
			at, beyond := float64(inside), inside+way
			if cut = beyond < 0 || beyond >= samples || math.IsNaN(p.load(beyond)); !cut {
				at += float64(way) * (p.load(inside) - touching) / (p.load(inside) - p.load(beyond))
			}
			return t.Start + at/rate, cut
		}
		c.Start, c.cut[0] = crossing(run.First, -1)
		c.End, c.cut[1] = crossing(run.Last, 1)
		contacts = append(contacts, c)
	}
	return contacts
}

// judge gives the contact its foot and its verdict. It reports whether both
// feet are seen, and far from the load.
func (c *Contact) judge(feet [2]foot, rate float64) (far bool) {
	n := c.Frames.Len()
	reactions, peak := make([]Reaction, n), 0.0
	for i := range reactions {
		if reactions[i] = c.Plate.At(c.Frames.First + i); reactions[i].Force.Z > peak {
			peak = reactions[i].Force.Z
		}
	}
	distance := func(ft foot, share float64) float64 {
		return series.QuantileOf(n, share, func(i int) float64 {
			if !(reactions[i].Force.Z > firmShare*peak) {
				return math.NaN()
			}
			return ft.distance(c.Frames.First+i, reactions[i].Pressure)
		})
	}
	left, right := distance(feet[0], 0.5), distance(feet[1], 0.5)
	switch {
	case left <= mostStray && !(right < left):
		c.Side = trial.Left
	case right <= mostStray:
		c.Side = trial.Right
	case math.IsNaN(left + right):
		c.Reason = "no foot is seen on the plate"
		return false
	case c.bears(feet[0], rate) && c.bears(feet[1], rate):
		c.Reason = "both feet are on the plate"
		return false
	default:
		c.Reason = fmt.Sprintf("its centre of pressure lies %.0f mm from the nearer foot", min(left, right))
		return true
	}
	own, other := feet[c.Side.Index()], feet[(-c.Side).Index()]
	c.Reason = cmp.Or(c.timingFault(), c.placingFault(own, other, rate))
	if stray := distance(own, 1); c.Reason == "" && stray > mostStray {
		c.Reason = fmt.Sprintf("its centre of pressure strays %.0f mm from the foot", stray)
	}
	if c.Reason == "" && !slices.ContainsFunc(reactions, func(r Reaction) bool { return geom.Distance(r.Pressure, r.centre) > leastRoll }) {
		c.Reason = "its centre of pressure stays at the plate's centre, as if the moments were missing or in another unit"
	}
	c.Clean = c.Reason == ""
	return false
}

// bears reports whether a foot rests on the plate for more than a moment.
func (c *Contact) bears(ft foot, rate float64) bool {
	frames := 0.0
	for f := c.Frames.First; f <= c.Frames.Last; f++ {
		if ft.restsOn(c.Plate, f) {
			frames++
		}
	}
	return frames/rate > longestSharing
}

func (c *Contact) timingFault() string {
	switch duration := c.End - c.Start; {
	case c.cut[0] || c.cut[1]:
		return "part of it is not recorded"
	case duration < shortestStance || duration > longestStance:
		return fmt.Sprintf("it lasts %.2f s, unlike a step of walking", duration)
	}
	return ""
}

func (c *Contact) placingFault(own, other foot, rate float64) string {
	for f := c.Frames.First; f <= c.Frames.Last; f++ {
		if heel, tip := own.sole(f); geom.IsGap(r3.Add(heel, tip)) {
			return "the foot's markers have a gap"
		}
	}
	heel, tip := own.sole((c.Frames.First + c.Frames.Last) / 2)
	switch p := c.Plate; {
	case !p.HasEdges:
	case c.bears(other, rate):
		return "the other foot is on the plate too"
	case p.outside(heel) > heelOverhang:
		return "the heel overhangs the plate"
	case p.outside(tip) > 0:
		return "the toes overhang the plate"
	}
	return ""
}

// refuseStraddles finds a foot that loads two plates at once. The contacts are in time order.
func refuseStraddles(contacts []Contact) {
	for i := range contacts {
		for k := i + 1; k < len(contacts) && contacts[k].Start < contacts[i].End; k++ {
			if a, b := &contacts[i], &contacts[k]; a.Side == b.Side && a.Side != trial.NoSide {
				for _, c := range []*Contact{a, b} {
					c.Clean, c.Reason = false, cmp.Or(c.Reason, "the foot is on two plates")
				}
			}
		}
	}
}

// Overrule returns the contact with the user's word on its foot and cleanness.
// One without a foot is never clean.
func (c Contact) Overrule(side trial.Side, clean bool) Contact {
	c.Side, c.Clean, c.Overruled = side, clean && side != trial.NoSide, true
	return c
}

// Events returns a foot strike and a foot off for each clean contact, in time
// order. A foot that passes from one plate to the next has one of each.
func Events(contacts []Contact) (events []trial.Event) {
	for _, side := range trial.Sides {
		for _, s := range stancesOf(contacts, side) {
			if !s.cut[0] {
				events = append(events, trial.Event{Kind: trial.FootStrike, Side: side, Label: "Foot Strike", Time: s.Start, Origin: trial.FromPlate})
			}
			if !s.cut[1] {
				events = append(events, trial.Event{Kind: trial.FootOff, Side: side, Label: "Foot Off", Time: s.End, Origin: trial.FromPlate})
			}
		}
	}
	slices.SortStableFunc(events, byTime)
	return events
}

func byTime(a, b trial.Event) int { return cmp.Compare(a.Time, b.Time) }

// stancesOf returns a side's clean contacts, with those that overlap as one.
func stancesOf(contacts []Contact, side trial.Side) (stances []Contact) {
	for _, c := range contacts {
		switch last := len(stances) - 1; {
		case !c.Clean || c.Side != side:
		case last < 0 || c.Start > stances[last].End:
			stances = append(stances, c)
		case c.End > stances[last].End:
			stances[last].End, stances[last].Frames.Last, stances[last].cut[1] = c.End, c.Frames.Last, c.cut[1]
		}
	}
	return stances
}
