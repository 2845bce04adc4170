package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// info is what the info command reports. Its JSON keys are kept for scripts.
type info struct {
	File       string       `json:"file"`
	SHA256     string       `json:"sha256"`
	Format     string       `json:"format"`
	Simulated  bool         `json:"simulated"`
	Rate       float64      `json:"rate_hz"`
	Frames     int          `json:"frames"`
	FirstFrame int          `json:"first_frame"`
	Points     int          `json:"points"`
	Units      trial.Unit   `json:"units"`
	UnitsBasis trial.Basis  `json:"units_basis"`
	Up         trial.Axis   `json:"up"`
	UpBasis    trial.Basis  `json:"up_basis"`
	Subject    string       `json:"subject"`
	Subjects   []string     `json:"subjects"`
	MarkerSet  string       `json:"marker_set"`
	Markers    []infoMarker `json:"markers"`
	Outputs    []string     `json:"model_outputs"`
	Analog     []string     `json:"analog_channels"`
	Events     []infoEvent  `json:"events"`
	// Values are in mm, degrees and kg.
	Values   map[string]float64 `json:"subject_values"`
	Warnings []string           `json:"warnings"`

	values []model.Value
}

type infoMarker struct {
	Label   string `json:"label"`
	Virtual bool   `json:"virtual"`
	Missing int    `json:"missing_frames"`
}

type infoEvent struct {
	Label string  `json:"label"`
	Kind  string  `json:"kind"`
	Side  string  `json:"side"`
	Time  float64 `json:"time"`
	Frame int     `json:"frame"`
}

func infoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "info FILE",
		Short: "Format, rate, frames, units, markers, events, subject values and warnings",
		Args:  arguments("FILE"),
	}
	settings, out := addSettings(cmd, 0), addOutput(cmd, "write to `PATH`, not to standard output")
	asJSON := cmd.Flags().Bool("json", false, "write JSON")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		rec, err := analysis.Open(args[0], settings.options())
		if err != nil {
			return err
		}
		facts := describe(args[0], rec)
		settings.tell(rec.Trial, facts.Warnings...)
		return out.write(inputs(rec), func(w io.Writer) error {
			if !*asJSON {
				return facts.print(w)
			}
			encoder := json.NewEncoder(w)
			encoder.SetIndent("", "  ")
			encoder.SetEscapeHTML(false)
			return encoder.Encode(facts)
		})
	}
	return cmd
}

func describe(path string, rec *analysis.Recording) *info {
	t := rec.Trial
	i := &info{
		File: path, SHA256: rec.Hash, Format: t.Format, Simulated: t.Simulated,
		Rate: t.Rate, Frames: t.Frames, FirstFrame: t.FirstFrame, Points: len(t.Markers) + len(t.Outputs),
		Units: t.Space.Unit, UnitsBasis: t.Space.UnitBasis, Up: t.Space.Up, UpBasis: t.Space.UpBasis,
		Subject: t.Subject, Subjects: append([]string{}, t.Subjects...),
		Markers: []infoMarker{}, Outputs: []string{}, Analog: []string{}, Events: []infoEvent{}, Values: map[string]float64{},
		Warnings: append([]string{}, slices.Concat(t.Warnings, rec.Warnings)...),
	}
	if rec.ReviewErr != nil {
		i.Warnings = append(i.Warnings, rec.ReviewErr.Error())
	}
	if set := model.Recognise(t, nil); set != nil {
		i.MarkerSet = set.Name
	}
	for _, m := range t.Markers {
		missing := 0
		for _, p := range m.Pos {
			if geom.IsGap(p) {
				missing++
			}
		}
		i.Markers = append(i.Markers, infoMarker{m.Label, m.Virtual, missing})
	}
	for _, o := range t.Outputs {
		i.Outputs = append(i.Outputs, o.Label)
	}
	for _, c := range t.Analog.Channels {
		i.Analog = append(i.Analog, c.Label)
	}
	for _, e := range t.Events {
		i.Events = append(i.Events, infoEvent{e.Label, e.Kind.String(), e.Side.String(), e.Time, t.FirstFrame + t.Index(e.Time)})
	}
	values, _ := model.Subject(t, model.Options{}) // only an entered value can fail
	for _, v := range values {
		if v.Origin != model.Unknown {
			i.Values[v.Name()], i.values = v.Shown(), append(i.values, v)
		}
	}
	return i
}

func (i *info) print(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	row := func(title string, items ...string) {
		for _, line := range wrap(items) {
			fmt.Fprintf(w, "%s\t%s\n", title, line)
			title = ""
		}
	}
	row("File", i.File)
	row("Format", i.Format)
	if i.Simulated {
		row("Data", "simulated")
	}
	row("Rate", fmt.Sprintf("%.6g Hz", i.Rate))
	row("Frames", fmt.Sprintf("%d (%d to %d, %.2f s)", i.Frames, i.FirstFrame, i.FirstFrame+i.Frames-1, float64(i.Frames)/i.Rate))
	row("Units", fmt.Sprintf("%s (%s)", i.Units, i.UnitsBasis))
	row("Vertical axis", fmt.Sprintf("%s (%s)", i.Up, i.UpBasis))
	row("Subject", i.Subject)
	if len(i.Subjects) > 1 {
		row("All subjects", i.Subjects...)
	}
	row("Marker set", i.MarkerSet)
	physical, virtual := i.labels(false), i.labels(true)
	if len(i.Markers) == 0 {
		row("Markers", "no markers")
	}
	row(fmt.Sprintf("Markers (%d)", len(physical)), physical...)
	row(fmt.Sprintf("Virtual markers (%d)", len(virtual)), virtual...)
	row(fmt.Sprintf("Model outputs (%d)", len(i.Outputs)), i.Outputs...)
	row(fmt.Sprintf("Analog channels (%d)", len(i.Analog)), i.Analog...)
	title := fmt.Sprintf("Events (%d)", len(i.Events))
	for _, e := range i.Events {
		row(title, fmt.Sprintf("%.3f s, frame %d: %s", e.Time, e.Frame, strings.TrimSpace(e.Side+" "+e.Label)))
		title = ""
	}
	var values []string
	for _, v := range i.values {
		values = append(values, v.String())
	}
	row("Subject values", values...)
	for _, warning := range i.Warnings {
		row("Warning", warning)
	}
	return w.Flush()
}

func (i *info) labels(virtual bool) []string {
	var labels []string
	for _, m := range i.Markers {
		switch {
		case m.Virtual != virtual:
		case m.Missing == 0:
			labels = append(labels, m.Label)
		default:
			labels = append(labels, fmt.Sprintf("%s (%d missing)", m.Label, m.Missing))
		}
	}
	return labels
}

// wrap joins items with commas into lines that fit a terminal, without the
// control characters that a file could hold.
func wrap(items []string) []string {
	const width = 76
	var lines []string
	for _, item := range items {
		item = strings.Map(func(r rune) rune { return max(r, ' ') }, item)
		switch last := len(lines) - 1; {
		case item == "":
		case last >= 0 && len(lines[last])+len(item)+2 <= width:
			lines[last] += ", " + item
		default:
			lines = append(lines, item)
		}
	}
	return lines
}
