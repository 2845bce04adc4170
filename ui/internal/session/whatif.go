package session

import (
	"context"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/geom"
)

// farthestMove, in mm, is about the worst that a trained examiner misplaces a
// marker (Della Croce et al. 2005).
const farthestMove = 30

// Move is a marker put elsewhere, by some mm along the axes of its segment's Direct pose.
type Move struct {
	Marker string
	By     r3.Vec
}

// WhatIf is the trying out of another place for one marker. It changes neither
// the trial nor its review, and ends when the result on show changes.
type WhatIf struct {
	*notifier
	trials *trialList
	jobs   *Jobs
	job    *job
	of     *analysis.Result // nil unless it is on
	study  *analysis.WhatIf // nil until it is prepared
	asked  Move
	solved Move
	curves curve.Set // of solved
}

func newWhatIf(n *notifier, trials *trialList, jobs *Jobs) *WhatIf {
	w := &WhatIf{notifier: n, trials: trials, jobs: jobs}
	n.Listen(Result, func(Change) {
		if w.of != trials.Modelled() {
			w.reset() // every panel redraws for the result anyway
		}
	})
	return w
}

// On reports whether markers can be moved, or soon can.
func (w *WhatIf) On() bool { return w.of != nil }

// Begin prepares to move the markers of the result on show.
func (w *WhatIf) Begin() {
	r := w.trials.Modelled()
	if r == nil || w.On() {
		return
	}
	w.of = r
	w.run("Preparing to move markers", func(ctx context.Context, _ Progress) (func(), error) {
		study, err := r.WhatIf(ctx)
		return func() { w.study, w.job = study, nil; w.emit(Dragged) }, err
	})
	w.emit(Dragged | Moved)
}

func (w *WhatIf) run(title string, task Task) {
	w.job = w.jobs.start(title, task)
	w.job.abandon = w.End
}

// End puts the marker back.
func (w *WhatIf) End() {
	w.reset()
	w.emit(Dragged | Moved)
}

func (w *WhatIf) reset() {
	w.jobs.stop(w.job)
	*w = WhatIf{notifier: w.notifier, trials: w.trials, jobs: w.jobs}
}

// Segment returns the index in the rig of the segment that carries a marker, or
// −1 if the marker cannot be moved.
func (w *WhatIf) Segment(marker string) int {
	if w.study == nil {
		return -1
	}
	return w.study.Segment(marker)
}

// Asked returns the latest move. It names no marker before the first.
func (w *WhatIf) Asked() Move { return w.asked }

// Solved returns the latest move whose angles are known, and those angles.
func (w *WhatIf) Solved() (Move, curve.Set) { return w.solved, w.curves }

// Ask moves a marker, in place of any other. Moves that come faster than their
// angles are passed over, but never the last.
func (w *WhatIf) Ask(m Move) {
	if w.Segment(m.Marker) < 0 || geom.IsGap(m.By) {
		return
	}
	if length := geom.Norm(m.By); length > farthestMove {
		m.By = r3.Scale(farthestMove/length, m.By)
	}
	w.asked = m
	w.solve()
	w.emit(Dragged)
}

func (w *WhatIf) solve() {
	if w.job != nil || w.asked == w.solved {
		return
	}
	study, m := w.study, w.asked
	w.run("Moving "+m.Marker, func(ctx context.Context, _ Progress) (func(), error) {
		curves, err := study.Curves(ctx, m.Marker, m.By)
		return func() {
			w.solved, w.curves, w.job = m, curves, nil
			w.solve()
			w.emit(Moved)
		}, err
	})
}
