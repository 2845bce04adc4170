package analysis

import (
	"slices"

	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/quality"
	"solidgait/core/trial"
)

// judge gathers the findings and marks the frames of those that stand.
func (r *Result) judge() {
	r.Findings = slices.Concat(r.detected, r.Deformations.Findings(r.Review.DeformedAt()))
	for _, remark := range r.Review.Remarks {
		if span := (trial.Span{First: max(remark.First, 0), Last: min(remark.Last, r.Trial.Frames-1)}); span.Len() > 0 {
			r.Findings = append(r.Findings, quality.Finding{
				Level: quality.Fault, Kind: quality.Note, Segment: remark.Segment, Markers: remark.Markers, Span: span, Text: remark.Text,
			})
		}
	}
	quality.Sort(r.Findings)

	r.Levels = make([][]quality.Level, len(r.Rig.Segments))
	for i := range r.Levels {
		r.Levels[i] = make([]quality.Level, r.Trial.Frames)
	}
	for _, f := range r.Standing() {
		for i, seg := range r.Rig.Segments {
			if !concerns(f, seg) {
				continue
			}
			for frame := f.Span.First; frame <= f.Span.Last; frame++ {
				r.Levels[i][frame] = max(r.Levels[i][frame], f.Level)
			}
		}
	}
}

func concerns(f quality.Finding, seg *model.Segment) bool {
	if f.Segment == seg.Name || f.Segment == "" && len(f.Markers) == 0 {
		return true
	}
	return f.Kind != quality.Deformation && slices.ContainsFunc(f.Markers, seg.Tracks)
}

// Verdict returns the user's word on a finding.
func (r *Result) Verdict(f quality.Finding) Verdict {
	if len(r.Review.Verdicts) == 0 {
		return ""
	}
	return r.Review.Verdicts[f.ID()]
}

// Standing returns the findings that are not dismissed.
func (r *Result) Standing() []quality.Finding {
	return slices.DeleteFunc(slices.Clone(r.Findings), func(f quality.Finding) bool { return r.Verdict(f) == Dismissed })
}

// Affected returns the angles that a finding touches under the chosen estimator.
func (r *Result) Affected(f quality.Finding) quality.Affected {
	direct := pose.TraitsOf(r.Solution.Estimator).Direct
	return f.Affects(r.Rig, direct && r.Model.Set != nil && r.Model.Set.Frames == model.PlugInGait)
}

// NextFlag returns the standing finding that starts soonest after a frame
// index, or with a negative direction latest before it, going round at the
// trial's end. Of those that start together it takes the most severe.
func (r *Result) NextFlag(index, direction int) (quality.Finding, bool) {
	var best quality.Finding
	n := r.Trial.Frames
	nearest := n + 1
	for _, f := range r.Standing() {
		ahead := f.Span.First - index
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
