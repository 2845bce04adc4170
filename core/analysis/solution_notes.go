package analysis

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/pose"
	"solidgait/core/trial"
	"solidgait/internal/prose"
)

// trackNotes words what an estimator gave up, one sentence for each reason.
func (r *Result) trackNotes(name string, estimate *pose.Estimate) []note.Note {
	var reasons []string
	segments := map[string][]string{}
	add := func(reason, segment string) {
		if segments[reason] == nil {
			reasons = append(reasons, reason)
		}
		segments[reason] = append(segments[reason], segment)
	}
	for i, track := range estimate.Tracks {
		title := r.Rig.Segments[i].Title()
		if track.Err != nil {
			add(": "+track.Err.Error(), title)
		}
		var kinds []string
		frames := map[string]map[int]bool{}
		for _, f := range track.Failures {
			if frames[f.Reason] == nil {
				kinds, frames[f.Reason] = append(kinds, f.Reason), map[int]bool{}
			}
			frames[f.Reason][f.Frame] = true
		}
		for _, kind := range kinds {
			failed := frames[kind]
			spans := trial.Spans(r.Rig.Frames, func(f int) bool { return failed[f] })
			add(" in "+prose.Frames(r.Trial.FirstFrame, spans...)+": "+kind, title)
		}
	}
	notes := make([]note.Note, len(reasons))
	for i, reason := range reasons {
		notes[i] = note.New(note.WorthKnowing, "%s gives no pose for %s%s.", name, strings.Join(segments[reason], ", "), reason)
	}
	return notes
}

// sudden is how much farther than the marker set's own frame a bone may turn
// from one frame to the next before that is called a jump.
const sudden = 5 * geom.Degree

// jumpNotes names the frames in which global optimisation turns a thigh as its
// markers do not, as it can where the joint models fit the markers very badly.
func (r *Result) jumpNotes(name string, estimate *pose.Estimate) []note.Note {
	var notes []note.Note
	for i, segment := range r.Rig.Segments {
		poses := estimate.Tracks[i].Poses
		if segment.Part != model.Thigh || poses == nil || segment.Direct == nil {
			continue
		}
		largest := 0.0
		jumps := trial.Spans(r.Rig.Frames, func(f int) bool {
			if f == 0 {
				return false
			}
			turn := turnTo(poses, f)
			jumped := turn > sudden && turn-turnTo(segment.Direct, f) > sudden
			if jumped {
				largest = max(largest, turn)
			}
			return jumped
		})
		if jumps != nil {
			notes = append(notes, note.New(note.MayBeWrong, "%s turns the %s thigh by up to %.0f° in one step at %s, and its markers show no such turn. The jump comes from the joint models: do not rely on hip and knee angles near it.",
				name, segment.Side, largest/geom.Degree, prose.Frames(r.Trial.FirstFrame, jumps...)).
				On(model.Columns(segment.Side, model.Thigh)...).WithRemedy(note.UseDirect, ""))
		}
	}
	return notes
}

// turnTo returns the angle between a frame's attitude and the one before; NaN at a gap.
func turnTo(poses []geom.Pose, frame int) float64 {
	a, b := &poses[frame-1].R, &poses[frame].R
	trace := r3.Dot(a.X, b.X) + r3.Dot(a.Y, b.Y) + r3.Dot(a.Z, b.Z)
	return math.Acos(max(-1, min(1, (trace-1)/2)))
}
