package batch

import (
	"bytes"
	"cmp"
	"encoding/json"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/gait"
	"solidgait/core/note"
	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/internal/atomicfile"
	"solidgait/internal/prose"
	"solidgait/internal/textfile"
)

// SummaryName is the table of all trials in the output folder.
const SummaryName = "summary.csv"

const (
	recordFolder  = ".solidgait-batch"
	recordVersion = 1

	warnings = "warnings"        // the column after the parameters
	stances  = "kinetic_stances" // by side, in the columns after that

	statusOK     = "ok"
	statusFailed = "failed"
)

// record is one trial's row of the summary, with what resuming needs.
type record struct {
	Version  int    `json:"version"`
	File     string `json:"file"`
	Status   string `json:"status"`
	Message  string `json:"message,omitempty"`
	SHA256   string `json:"sha256,omitempty"`
	Settings string `json:"settings,omitempty"` // see fingerprint

	Angles    string             `json:"angles,omitempty"`
	Flags     string             `json:"flags,omitempty"`
	Estimator string             `json:"estimator,omitempty"`
	Static    string             `json:"static,omitempty"`
	Numbers   map[string]float64 `json:"numbers,omitempty"` // by column
}

func (r record) kineticsName() string {
	return strings.TrimSuffix(r.Angles, "angles.csv") + "kinetics.csv"
}

// kinetics returns the name of the trial's table of kinetics, or "" if it has none.
func (r record) kinetics() string {
	if r.Numbers[prose.Sided(trial.Left, stances)]+r.Numbers[prose.Sided(trial.Right, stances)] == 0 {
		return ""
	}
	return r.kineticsName()
}

func recordPath(folder, name string) string { return filepath.Join(folder, recordFolder, name+".json") }

func readRecord(path string) (r record, err error) {
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, &r)
	}
	return r, err
}

func (r record) write(path string) error {
	return atomicfile.Write(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(r) })
}

// The summary's numeric columns: counts, then each side's gait parameters.
var (
	counts     = []string{"frames", "deformed_frames", "fault_frames", "gap_frames", "l_cycles", "r_cycles"}
	parameters = []struct {
		gait.Parameter
		column string
	}{
		{gait.Speed, "speed_m_s"}, {gait.Cadence, "cadence_steps_min"}, {gait.StrideLength, "stride_length_m"},
		{gait.StepLength, "step_length_m"}, {gait.Stance, "stance_percent"},
	}
)

func (r *record) describe(res *analysis.Result) {
	r.Estimator, r.Static = res.Solution.Estimator.Name(), res.Review.Static
	notes := res.RankedNotes()
	r.Message = strings.Join(note.Lines(notes), " ")
	r.Numbers = map[string]float64{"frames": float64(res.Trial.Frames), warnings: float64(len(note.Warnings(notes)))}
	for _, level := range []quality.Level{quality.Deformed, quality.Fault, quality.Gap} {
		flagged, n := make([]bool, res.Trial.Frames), 0.0
		for _, f := range res.Flagged() {
			for frame := f.Span.First; f.Level == level && frame <= f.Span.Last; frame++ {
				if !flagged[frame] {
					flagged[frame], n = true, n+1
				}
			}
		}
		r.Numbers[level.String()+"_frames"] = n
	}
	for _, side := range trial.Sides {
		profile := &res.Summary[side.Index()]
		r.Numbers[prose.Sided(side, "cycles")] = float64(profile.Cycles)
		if hasKinetics(res) {
			r.Numbers[prose.Sided(side, stances)] = float64(res.CleanContacts(side))
		}
		for _, p := range parameters {
			if v := p.Display(profile.Parameters[p.Parameter].Mean); profile.Cycles > 0 && !math.IsNaN(v) && !math.IsInf(v, 0) {
				r.Numbers[prose.Sided(side, p.column)] = v
			}
		}
	}
}

// writeSummary rebuilds the summary until it has seen no record change while
// writing. Whichever run writes last therefore leaves every record in it.
func writeSummary(folder string) error {
	var written []byte
	for {
		table, err := summary(folder)
		if err != nil || bytes.Equal(table, written) {
			return err
		}
		written = table
		err = atomicfile.Write(filepath.Join(folder, SummaryName), func(w io.Writer) error {
			_, err := w.Write(table)
			return err
		})
		if err != nil {
			return err
		}
	}
}

func summary(folder string) ([]byte, error) {
	entries, err := os.ReadDir(filepath.Join(folder, recordFolder))
	if err != nil {
		return nil, err
	}
	var records []record
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != ".json" {
			continue
		}
		if r, err := readRecord(filepath.Join(folder, recordFolder, entry.Name())); err == nil {
			records = append(records, r)
		}
	}
	slices.SortStableFunc(records, func(a, b record) int { return cmp.Compare(a.File, b.File) })

	columns := slices.Clone(counts)
	for _, side := range trial.Sides {
		for _, p := range parameters {
			columns = append(columns, prose.Sided(side, p.column))
		}
	}
	measures := len(columns)
	columns = append(columns, warnings, prose.Sided(trial.Left, stances), prose.Sided(trial.Right, stances))
	var out bytes.Buffer
	table := textfile.NewWriter(&out)
	table.Text("file", "status", "message", "angles", "flags", "estimator", "static", "sha256")
	table.Text(append(columns, "kinetics")...)
	table.EndRow()
	for _, r := range records {
		table.Text(r.File, r.Status, r.Message, r.Angles, r.Flags, r.Estimator, r.Static, r.SHA256)
		for i, column := range columns {
			switch v, ok := r.Numbers[column]; {
			case !ok:
				table.Text("")
			case i < len(counts) || i >= measures:
				table.Int(int(v))
			default:
				table.Number(v, 4)
			}
		}
		table.Text(r.kinetics())
		table.EndRow()
	}
	err = table.Flush()
	return out.Bytes(), err
}
