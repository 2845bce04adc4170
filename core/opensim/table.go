package opensim

import (
	"errors"
	"math"
	"slices"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/internal/list"
	"solidgait/internal/prose"
)

// Movement is an estimator's answer for a rig.
type Movement struct {
	Rig    *model.Rig
	Poses  [][]geom.Pose // by segment and frame; nil for a segment without any
	Angles *model.Angles
}

// Table is a model's coordinates, in degrees and metres. It has no gap, since
// OpenSim cannot play one.
type Table struct {
	Columns []string
	Frames  []int // the frame index of each row
	Rows    [][]float64
	Notes   []note.Note // what is left out or turned
}

// Table returns a movement as the model's coordinates, with the walk along X.
// It leaves out a coordinate that no frame has, and a frame that lacks another.
func (m Model) Table(movement Movement) (*Table, error) {
	m, err := ParseModel(string(m))
	if err != nil {
		return nil, err
	}
	t := &Table{}
	var known []coordinate
	var absent []string
	for _, c := range (body{skeletons[m], movement}).coordinates() {
		if slices.ContainsFunc(c.values, func(v float64) bool { return !math.IsNaN(v) }) {
			known, t.Columns = append(known, c), append(t.Columns, c.name)
		} else {
			absent = append(absent, c.name)
		}
	}
	for f := range movement.Rig.Frames {
		row := list.Map(known, func(c coordinate) float64 { return c.values[f] })
		if len(row) > 0 && !slices.ContainsFunc(row, math.IsNaN) {
			t.Frames, t.Rows = append(t.Frames, f), append(t.Rows, row)
		}
	}
	if len(t.Rows) == 0 {
		return nil, errors.New("no frame shows all the segments at once, and OpenSim cannot play gaps; fill them first")
	}
	t.explain(movement.Rig, absent)
	return t, nil
}

// noticeableGap is the longest gap, in seconds, that a straight line bridges
// fairly: the knee bends by up to 20° in that time in a walk.
const noticeableGap = 0.05

func (t *Table) explain(rig *model.Rig, absent []string) {
	longest := 0
	for i := 1; i < len(t.Frames); i++ {
		longest = max(longest, t.Frames[i]-t.Frames[i-1]-1)
	}
	if seconds := float64(longest) / rig.Rate; seconds > noticeableGap {
		t.Notes = append(t.Notes, note.New(note.MayBeWrong,
			"OpenSim will move the model across gaps of up to %.2f s, in which its movement is not the subject's.", seconds).
			WithRemedy(note.NoAction, "Fill the gaps first, or use only the stretches between them."))
	}
	if lost := rig.Frames - len(t.Frames); lost > 0 {
		t.Notes = append(t.Notes, note.New(note.WorthKnowing,
			"OpenSim cannot play gaps, so the frames in which a segment is missing are left out: %d of %d.", lost, rig.Frames))
	}
	if len(absent) > 0 {
		t.Notes = append(t.Notes, note.New(note.WorthKnowing, "The trial does not give %s, which OpenSim will hold still.", prose.Few(absent)))
	}
	if turn := math.Abs(math.Atan2(rig.Progression.X.Y, rig.Progression.X.X)) / geom.Degree; turn >= 0.5 {
		t.Notes = append(t.Notes, note.New(note.WorthKnowing,
			"The walk is turned by %.0f° about the vertical to run along OpenSim's X axis; turn markers and forces alike before you combine them with it.", turn))
	}
}
