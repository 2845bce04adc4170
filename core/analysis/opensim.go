package analysis

import (
	"fmt"
	"io"

	"solidgait/core/format"
	"solidgait/core/note"
	"solidgait/core/opensim"
)

// WriteOpenSim writes a .mot file that moves an OpenSim model. The notes say
// what it leaves out or turns.
func (r *Result) WriteOpenSim(w io.Writer, m opensim.Model) ([]note.Note, error) {
	if err := r.hasAngles(); err != nil {
		return nil, err
	}
	table, err := m.Table(opensim.Movement{Rig: r.Rig, Poses: r.Solution.Estimate.Poses(), Angles: r.Solution.Angles})
	if err != nil {
		return nil, fmt.Errorf("%s cannot be written for OpenSim: %w", r.Trial.Name, err)
	}
	times := make([]float64, len(table.Frames))
	for i, frame := range table.Frames {
		times[i] = r.Trial.Time(frame)
	}
	return table.Notes, format.WriteMOT(w, "Coordinates", table.Columns, times, table.Rows)
}
