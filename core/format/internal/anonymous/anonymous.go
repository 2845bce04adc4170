// Package anonymous makes copies of trials that hold only what is known not to
// name a person, and searches what is written of them for names.
package anonymous

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"solidgait/core/format/internal/label"
	"solidgait/core/trial"
	"solidgait/internal/relabel"
)

// placeholder stands where a name stood.
const placeholder = "Anonymous"

// maxClockOffset is how far, in seconds, a trial's clock may lie from that of
// its frame numbers. One that is more than a day off may be telling the date.
const maxClockOffset = 24 * 60 * 60

// Copy returns an anonymous copy of t, and the names that t declares. The copy
// is built up from nothing, so a field that is not named here is not kept.
func Copy(t *trial.Trial) (*trial.Trial, Names) {
	t = relabel.Distinct(t) // while the descriptions are there
	affixes := findAffixes(t)
	names := declared(t, affixes.names())
	a := &trial.Trial{
		Name: placeholder, Format: t.Format, Simulated: t.Simulated, Space: t.Space,
		Rate: t.Rate, Frames: t.Frames, FirstFrame: t.FirstFrame, Start: t.Start,
		Analog: trial.Analog{Rate: t.Analog.Rate}, Values: trial.Values{Angles: t.Values.Angles},
		Parameters: parameters(t),
	}
	if t.Subject != "" {
		a.Subject, a.Subjects = placeholder, []string{placeholder}
	}
	points := distinct(func(text string) string { return names.replace(affixes.replace(text)) })
	for _, m := range t.Markers {
		a.Markers = append(a.Markers, trial.Marker{Label: points(m.Label), Virtual: m.Virtual, Pos: m.Pos, Residuals: m.Residuals})
	}
	for _, o := range t.Outputs {
		kind := label.Scalars
		if outputKind.MatchString(o.Kind) {
			kind = o.Kind
		}
		a.Outputs = append(a.Outputs, trial.Output{Label: points(o.Label), Kind: kind, Unit: only(unit, o.Unit), Values: o.Values})
	}
	channels := distinct(func(text string) string { return knownWords(names.replace(text)) })
	for _, c := range t.Analog.Channels {
		a.Analog.Channels = append(a.Analog.Channels, trial.Channel{Label: channels(c.Label), Unit: only(unit, c.Unit), Samples: c.Samples})
	}
	if byFrames := float64(t.FirstFrame-1) / t.Rate; math.Abs(t.Start-byFrames) > maxClockOffset {
		a.Start = max(byFrames, 0)
	}
	for _, e := range t.Events { // the writer words gait events; other labels are free text
		a.Events = append(a.Events, trial.Event{Kind: e.Kind, Side: e.Side, Time: e.Time + (a.Start - t.Start), Origin: e.Origin})
	}
	a.Values.Entries = slices.DeleteFunc(slices.Clone(t.Values.Entries), func(v trial.Value) bool { return !isMeasure(v.Name) })
	return a, names
}

// distinct returns change, amended so that labels which differed still differ.
func distinct(change func(string) string) func(string) string {
	sources := map[string]string{}
	return func(text string) string {
		changed := change(text)
		for base, n := changed, 2; ; n++ {
			source, taken := sources[strings.ToLower(changed)]
			if !taken || strings.EqualFold(source, text) {
				sources[strings.ToLower(changed)] = text
				return changed
			}
			changed = base + "_" + strconv.Itoa(n)
		}
	}
}
