// Package analysis is the one pipeline that the window and the commands call:
// file, trial, repairs, calibrated model, estimator, angles, findings, cycles.
//
// A program needs few of its names:
//
//	recording, err := analysis.Open("walk.c3d", analysis.OpenOptions{})
//	result, err := recording.Run(ctx, recording.Review)
//	err = result.WriteAngles(os.Stdout)
//
// [Open] reads a [Recording] and the [Review] saved beside it, whose [Settings]
// choose the static trial, the estimator and the rest. [Recording.Run] turns a
// review into a [Result], which is never changed; a changed setting makes a new
// one. Check [Result.Err], and show [Result.RankedNotes] beside any number.
// Result.Solution holds the angles, Result.Findings the marker faults and
// Result.Summary the gait cycles. [Result.Solve] runs another of
// [EstimatorNames], and [Demo] gives a simulated walk to try it all on.
//
// The other names serve the window and the commands: drafts, pairing of static
// trials, stepping through flags and comparison tables.
//
// Lengths are millimetres and angles radians, except in the tables it writes.
package analysis
