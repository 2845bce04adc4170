package quality

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/prose"
)

// Repair is one change to a trial's markers, as plain data.
type Repair struct {
	Action Action `json:"action"`
	// Markers are the labels to change: pairs for Unswap, and for Exclude none
	// to mean every marker.
	Markers []string `json:"markers,omitempty"`
	// First and Last are frame indices, both included.
	First int `json:"first"`
	Last  int `json:"last"`
	// Donors are three or more markers of the same segment, for FillRigid.
	Donors []string `json:"donors,omitempty"`
}

// Span returns the frames that the repair changes.
func (r Repair) Span() trial.Span { return trial.Span{First: r.First, Last: r.Last} }

// Sentence describes the repair as an order: "Swap LHEE and LANK back, frames
// 212-223". The file's own number for index 0 is firstFrame.
func (r Repair) Sentence(firstFrame int) string {
	what := prose.List(r.Markers)
	switch r.Action {
	case Unswap:
		what = "Swap " + pairs(r.Markers) + " back"
	case Exclude:
		what = "Exclude " + cmp.Or(what, "all markers")
	case FillSpline:
		what = "Fill " + what + " by spline"
	case FillRigid:
		what = "Fill " + what + " from " + prose.List(r.Donors)
	default:
		what = "Repair " + what
	}
	return what + ", " + prose.Frames(firstFrame, r.Span())
}

// Repaired records the samples that repairs changed: for each label, as the
// trial has it, runs of frames in order that do not touch.
type Repaired map[string][]trial.Span

// Has reports whether a marker's sample at a frame index was changed.
func (r Repaired) Has(label string, index int) bool {
	spans := r[label]
	i, _ := slices.BinarySearchFunc(spans, index, func(s trial.Span, index int) int { return s.Last - index })
	return i < len(spans) && spans[i].Contains(index)
}

func union(spans []trial.Span) []trial.Span {
	slices.SortFunc(spans, func(a, b trial.Span) int { return a.First - b.First })
	var out []trial.Span
	for _, s := range spans {
		if last := len(out) - 1; last >= 0 && s.First <= out[last].Last+1 {
			out[last].Last = max(out[last].Last, s.Last)
		} else {
			out = append(out, s)
		}
	}
	return out
}

// Apply returns the trial with the repairs made in order, and the samples that
// they changed. If one cannot be made, the error names it and none is made.
// Virtual markers that the file stores do not follow a repaired skin marker.
func Apply(t *trial.Trial, repairs ...Repair) (*trial.Trial, Repaired, error) {
	w := repairer{t.Clone(), Repaired{}, map[*trial.Marker]bool{}}
	for _, r := range repairs {
		if err := w.apply(r); err != nil {
			return nil, nil, fmt.Errorf("%s: %w", r.Sentence(t.FirstFrame), err)
		}
	}
	for label, spans := range w.repaired {
		w.repaired[label] = union(spans)
	}
	return w.trial, w.repaired, nil
}

// repairer holds a trial under repair. A trajectory is copied once, before its
// first change.
type repairer struct {
	trial    *trial.Trial
	repaired Repaired
	copied   map[*trial.Marker]bool
}

func (w *repairer) apply(r Repair) error {
	t, span := w.trial, r.Span()
	if r.First < 0 || r.Last >= t.Frames || r.First > r.Last {
		return fmt.Errorf("the frames must run forwards within the trial's %s", prose.Frames(t.FirstFrame, trial.Span{Last: t.Frames - 1}))
	}
	var all []*trial.Marker
	for _, label := range slices.Concat(r.Markers, r.Donors) {
		m := t.Marker(label)
		if m == nil {
			return fmt.Errorf("the trial has no marker %s", label)
		}
		rivals := all
		if r.Action == Unswap { // pairs may chain, to turn a ring of three
			rivals = all[len(all)&^1:]
		}
		if slices.Contains(rivals, m) {
			return fmt.Errorf("%s is named twice", label)
		}
		all = append(all, m)
	}
	markers, donors := all[:len(r.Markers)], all[len(r.Markers):]
	switch r.Action {
	case Unswap:
		return w.unswap(markers, span)
	case Exclude:
		w.exclude(markers, span)
		return nil
	case FillSpline, FillRigid:
		return w.fill(r.Action, markers, donors, span)
	}
	return errors.New("the repair names no action")
}

// edit returns the samples of a span for writing, and records them as repaired.
func (w *repairer) edit(m *trial.Marker, span trial.Span) []r3.Vec {
	if !w.copied[m] {
		m.Pos, w.copied[m] = slices.Clone(m.Pos), true
	}
	w.repaired[m.Label] = append(w.repaired[m.Label], span)
	return m.Pos[span.First : span.Last+1]
}

func (w *repairer) unswap(markers []*trial.Marker, span trial.Span) error {
	if len(markers) == 0 || len(markers)%2 != 0 {
		return errors.New("a swap needs markers in pairs")
	}
	for pair := range slices.Chunk(markers, 2) {
		a, b := w.edit(pair[0], span), w.edit(pair[1], span)
		for i := range a {
			a[i], b[i] = b[i], a[i]
		}
	}
	return nil
}

func (w *repairer) exclude(markers []*trial.Marker, span trial.Span) {
	if len(markers) == 0 {
		for i := range w.trial.Markers {
			markers = append(markers, &w.trial.Markers[i])
		}
	}
	for _, m := range markers {
		copy(w.edit(m, span), slices.Repeat([]r3.Vec{geom.Gap()}, span.Len()))
	}
}

func (w *repairer) fill(action Action, markers, donors []*trial.Marker, span trial.Span) error {
	if len(markers) == 0 {
		return errors.New("no marker is named")
	}
	tracks := list.Map(donors, func(d *trial.Marker) []r3.Vec { return d.Pos })
	for _, m := range markers {
		var samples []r3.Vec
		var err error
		if action == FillSpline {
			samples, err = splineFill(m.Pos, span, w.trial.Rate)
		} else {
			samples, err = rigidFill(m.Pos, tracks, span)
		}
		if err != nil {
			return err
		}
		copy(w.edit(m, span), samples)
	}
	return nil
}
