package analysis

import (
	"math"
	"slices"

	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/quality"
	"solidgait/core/trial"
)

// judge gathers the faults and gaps, which decide the cycles that count.
func (r *Result) judge() {
	r.Findings = slices.Clone(r.detected)
	for _, remark := range r.Review.Remarks {
		if span := (trial.Span{First: max(remark.First, 0), Last: min(remark.Last, r.Trial.Frames-1)}); span.Len() > 0 {
			r.Findings = append(r.Findings, quality.Finding{
				Level: quality.Fault, Kind: quality.Note, Segment: remark.Segment, Markers: remark.Markers, Span: span, Text: remark.Text,
			})
		}
	}
	quality.Sort(r.Findings)
}

// judgeDeformation adds the deformation, which is set against the cycles, and
// marks the frames of all findings that stand.
func (r *Result) judgeDeformation() {
	sifting := quality.Sifting{
		Threshold: r.Review.DeformedAt(), Faults: r.Standing(),
		Apart: func(f quality.Finding) bool { return r.Verdict(f) != "" },
	}
	if r.Review.Cutoff > 0 { // the filter's response to a step has settled after half a period
		sifting.Smear = int(math.Ceil(r.Trial.Rate / r.Review.Cutoff / 2))
	}
	for _, c := range r.Walk.Cycles {
		stride := quality.Stride{Side: c.Side, Start: c.Start, End: c.End, Stance: c.Parameters[gait.Stance] / 100}
		sifting.Strides = append(sifting.Strides, stride)
	}
	r.Findings = append(r.Findings, r.Deformations.Sift(r.Rig, sifting)...)
	quality.Sort(r.Findings)
	r.markLevels()
}

func (r *Result) markLevels() {
	standing := r.Standing()
	r.Levels, r.quiet = make([][]quality.Level, len(r.Rig.Segments)), make([][]bool, len(r.Rig.Segments))
	for i, seg := range r.Rig.Segments {
		levels, quiet := make([]quality.Level, r.Trial.Frames), make([]bool, r.Trial.Frames)
		for _, f := range standing { // the most severe first
			if !concerns(f, seg) {
				continue
			}
			for _, part := range f.Stretches() {
				for frame := part.Span.First; frame <= part.Span.Last; frame++ {
					if levels[frame] == 0 {
						levels[frame], quiet[frame] = f.Level, f.Recurs()
					}
				}
			}
		}
		r.Levels[i], r.quiet[i] = levels, quiet
	}
}

// Quiet reports whether all that flags a segment at a frame index is
// soft-tissue movement that returns with each cycle.
func (r *Result) Quiet(segment, frame int) bool {
	return segment < len(r.quiet) && frame < len(r.quiet[segment]) && r.quiet[segment][frame]
}

func concerns(f quality.Finding, seg *model.Segment) bool {
	if f.Segment == seg.Name || f.Segment == "" && len(f.Markers) == 0 {
		return true
	}
	return f.Kind != quality.Deformation && slices.ContainsFunc(f.Markers, seg.Tracks)
}

// Verdict returns the user's word on a finding. The dismissal of a deformed
// stretch holds while the stretch is recognisably the same.
func (r *Result) Verdict(f quality.Finding) Verdict {
	if len(r.Review.Verdicts) == 0 {
		return ""
	}
	if v, given := r.Review.Verdicts[f.ID()]; given {
		return v
	}
	if len(r.Review.earlierDismissals(f)) > 0 {
		return Dismissed
	}
	return ""
}

// Standing returns the findings that are not dismissed.
func (r *Result) Standing() []quality.Finding {
	return slices.DeleteFunc(slices.Clone(r.Findings), func(f quality.Finding) bool { return r.Verdict(f) == Dismissed })
}

// Flagged is Standing with each recurring finding split into its stretches, so
// that every frame of every span is flagged.
func (r *Result) Flagged() []quality.Finding {
	var all []quality.Finding
	for _, f := range r.Standing() {
		all = append(all, f.Stretches()...)
	}
	quality.Sort(all)
	return all
}

// Affected returns the angles that a finding touches under the chosen estimator.
func (r *Result) Affected(f quality.Finding) quality.Affected {
	direct := pose.TraitsOf(r.Solution.Estimator).Direct
	return f.Affects(r.Rig, direct && r.Model.Set != nil && r.Model.Set.Frames == model.PlugInGait)
}

// NextFlag returns the standing finding that peaks soonest after a frame
// index, or with a negative direction latest before it, going round at the
// trial's end. Of those that peak together it takes the most severe.
func (r *Result) NextFlag(index, direction int) (quality.Finding, bool) {
	var best quality.Finding
	n := r.Trial.Frames
	nearest := n + 1
	for _, f := range r.Standing() {
		ahead := f.Peak() - index
		if direction < 0 {
			ahead = -ahead
		}
		if ahead <= 0 {
			ahead += n
		}
		if ahead < nearest {
			best, nearest = f, ahead
		}
	}
	return best, nearest <= n
}

// exclusions returns the stretches whose cycles stay out of the means: those
// with a standing fault, and those that the user excluded.
func (r *Result) exclusions() []gait.Exclusion {
	var out []gait.Exclusion
	for _, f := range r.Standing() {
		if f.Level != quality.Fault {
			continue
		}
		affected := r.Affected(f)
		for _, side := range trial.Sides {
			// A heel marker moves no angle of Plug-in Gait, but it does move events and lengths.
			onLeg := slices.ContainsFunc(r.Rig.Segments, func(s *model.Segment) bool { return s.Side == side && concerns(f, s) })
			if onLeg || slices.Contains(affected[side.Index()][:], true) {
				out = append(out, gait.Exclusion{Span: f.Span, Side: side, Reason: f.Sentence(r.Trial.FirstFrame)})
			}
		}
	}
	for _, repair := range r.Review.Repairs {
		if repair.Action == quality.Exclude && len(repair.Markers) == 0 {
			out = append(out, gait.Exclusion{Span: repair.Span(), Reason: "frames excluded"})
		}
	}
	return out
}
