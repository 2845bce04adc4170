package analysis

import (
	"math"
	"slices"
	"strings"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/internal/prose"
	"solidgait/internal/series"
)

// jointLimits are, in degrees, how far an angle may lie from its median, which
// leaves a protocol's offset out, and the least change between two frames that
// counts as a jump. They lie above what the public walks, runs and a jump show
// where their markers are sound.
var jointLimits = [model.JointAngles]struct{ reach, jump float64 }{
	model.HipFlexion: {140, 20}, model.HipAdduction: {60, 10}, model.HipRotation: {60, 10},
	model.KneeFlexion: {160, 20}, model.KneeAdduction: {35, 10}, model.KneeRotation: {35, 10},
	model.AnkleDorsiflexion: {70, 20}, model.AnkleAdduction: {35, 10}, model.FootRotation: {45, 10},
}

// jumpRate is the frame rate, in Hz, below which a jump must be larger in proportion.
const jumpRate = 100

// impossibleAngles warns, for each leg, of the frames in which a joint moves as
// none can and no fault is flagged.
func (r *Result) impossibleAngles() (notes []note.Note) {
	if r.Solution.Angles == nil || r.Rig == nil {
		return nil
	}
	for _, side := range trial.Sides {
		var titles, curves []string
		var frames []int
		for angle := range model.JointAngles {
			found := impossibleFrames(r.Solution.Angles.Of(side, angle), angle, r.Trial.Rate)
			if found = r.unflagged(found, side, angle); len(found) > 0 {
				titles, curves = append(titles, strings.ToLower(angle.Title())), append(curves, angle.Column(side))
				frames = append(frames, found...)
			}
		}
		if frames == nil {
			continue
		}
		slices.Sort(frames)
		spans := trial.Spans(r.Trial.Frames, func(f int) bool {
			_, found := slices.BinarySearch(frames, f)
			return found
		})
		notes = append(notes, note.New(note.MayBeWrong, "The %s leg moves faster or farther than a joint can in %s, at %s. A marker is probably out of place or lost there.",
			side, prose.List(titles), prose.Frames(r.Trial.FirstFrame, spans...)).On(curves...).WithRemedy(note.NoAction, "Play those frames, and exclude them."))
	}
	return notes
}

// impossibleFrames returns the frames that lie beyond an angle's reach or end a jump.
func impossibleFrames(values []float64, angle model.Angle, rate float64) (frames []int) {
	known := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(known) == 0 {
		return nil
	}
	reach, jump := jointLimits[angle].reach*geom.Degree, jointLimits[angle].jump*geom.Degree*max(1, jumpRate/rate)
	median := known[0] // it serves, and saves the sort, where the whole range is within reach
	if slices.Max(known)-slices.Min(known) > reach {
		slices.Sort(known)
		median = series.Quantile(known, 0.5)
	}
	for f, v := range values {
		if math.Abs(v-median) > reach || f > 0 && math.Abs(v-values[f-1]) > jump {
			frames = append(frames, f)
		}
	}
	return frames
}

// unflagged drops the frames that a fault of the angle covers or has just left.
func (r *Result) unflagged(frames []int, side trial.Side, angle model.Angle) []int {
	for _, found := range r.Findings {
		if len(frames) > 0 && found.Level == quality.Fault && r.Verdict(found) != Dismissed && r.Affected(found).Has(side, angle) {
			frames = slices.DeleteFunc(frames, func(f int) bool { return found.Span.Contains(f) || found.Span.Contains(f-1) })
		}
	}
	return frames
}
