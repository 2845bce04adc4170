package cli

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/internal/textfile"
	"solidgait/report/laboratory"
)

// flagGroups selects the shared flags of a command. Those for reading a file
// are always there.
type flagGroups uint8

const (
	withModel flagGroups = 1 << iota
	withEstimator
	withSegments
	withKinetics    // no flag: the notes on plates are told too
	withDeformation // no flag: the command reads the solids or their findings
)

// settingFlags holds what the shared flags change in a trial's saved settings.
type settingFlags struct {
	cmd         *cobra.Command
	noReview    bool
	kinetics    bool
	deformation bool
	changes     []func(*analysis.Settings)

	laboratory     laboratory.Laboratory
	laboratoryPath string
}

// change turns a flag's text into a change of settings.
type change func(text string) (func(*analysis.Settings), error)

// flagValue is a pflag.Value that records its change as it is parsed.
type flagValue struct {
	flags *settingFlags
	kind  string
	parse change
}

func (v flagValue) String() string { return "" }
func (v flagValue) Type() string   { return v.kind }

func (v flagValue) Set(text string) error {
	apply, err := v.parse(strings.TrimSpace(text))
	if err != nil {
		return err
	}
	var probe analysis.Settings
	apply(&probe)
	v.flags.changes = append(v.flags.changes, apply)
	return probe.Check()
}

func (f *settingFlags) add(name, kind, usage string, parse change, choices ...string) {
	f.cmd.Flags().Var(flagValue{f, kind, parse}, name, usage)
	if choices != nil {
		_ = f.cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
	}
}

// text sets a field to the flag's text as it is.
func text(field func(*analysis.Settings) *string) change {
	return func(value string) (func(*analysis.Settings), error) {
		return func(s *analysis.Settings) { *field(s) = value }, nil
	}
}

// word sets a field to the flag's text in lower case.
func word[T ~string](field func(*analysis.Settings) *T) change {
	return func(value string) (func(*analysis.Settings), error) {
		return func(s *analysis.Settings) { *field(s) = T(strings.ToLower(value)) }, nil
	}
}

func words[T ~string](values []T) []string {
	out := make([]string, len(values))
	for i, v := range values {
		out[i] = string(v)
	}
	return out
}

func parseNumber(text string) (float64, error) {
	v, err := textfile.ParseNumber(text)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return v, nil
}

// addSettings gives a command the shared flags.
func addSettings(cmd *cobra.Command, groups flagGroups) *settingFlags {
	type s = analysis.Settings
	f := &settingFlags{cmd: cmd, kinetics: groups&withKinetics != 0, deformation: groups&withDeformation != 0}
	cmd.Flags().BoolVar(&f.noReview, "no-review", false, "ignore the review saved beside the trial")
	f.add("subject", "NAME", "the subject to read from a file that holds several", text(func(s *s) *string { return &s.Subject }))
	f.add("up", "x|y|z", "the file's vertical axis, or -z if it points down (default: inferred)", word(func(s *s) *trial.Axis { return &s.Up }), "x", "y", "z")
	f.add("units", "mm|cm|m", "the file's unit of length (default: as stated, or inferred)", word(func(s *s) *trial.Unit { return &s.Unit }), "mm", "cm", "m")
	if groups&withModel != 0 {
		f.addModel()
		f.addLaboratory()
	}
	if groups&withEstimator != 0 {
		f.add("estimator", "NAME", "one of "+strings.Join(analysis.EstimatorNames(), ", ")+" (default direct)",
			word(func(s *s) *string { return &s.Estimator }), analysis.EstimatorNames()...)
	}
	if groups&withSegments != 0 {
		f.addSegments()
	}
	return f
}

func (f *settingFlags) addModel() {
	type s = analysis.Settings
	f.add("static", "FILE", "the calibration trial", text(func(s *s) *string { return &s.Static }))
	f.add("static-flexed", "FILE", "a second calibration trial with the knees bent, for double calibration", text(func(s *s) *string { return &s.Flexed }))
	var functional []string
	f.add("functional", "FILE", "a hip or knee movement that calibrates the hip centre or the knee's axis; repeatable", func(value string) (func(*s), error) {
		if value != "" && !slices.Contains(functional, value) {
			functional = append(functional, value)
		}
		return func(s *s) { s.Functional = functional }, nil // in place of the review's
	})
	f.add("knee-axis", "markers|baker", "baker turns each knee's axis to where its adduction varies least (default markers)",
		word(func(s *s) *model.KneeAxis { return &s.KneeAxis }), words(model.KneeAxes())...)
	f.add("subject-file", "FILE", "subject values from a .vsk or .mp file", text(func(s *s) *string { return &s.SubjectFile }))
	f.add("set", "NAME=VALUE", "a subject value in mm or degrees, such as LLegLength=880; repeatable", parseSet)
	f.add("source", "auto|virtual|markers", "build frames from Vicon's virtual markers or from skin markers (default auto)",
		word(func(s *s) *model.Source { return &s.Source }), words(model.Sources())...)
	f.add("hip", "NAME", "the hip centre's regression: davis, harrington, hara or bell (default davis, or the marker set's own)",
		word(func(s *s) *model.HipModel { return &s.Hip }), words(model.HipModels())...)
	f.add("marker-set", "NAME|FILE", strings.Join(model.MarkerSetNames(), ", ")+", a TOML file, or infer for roles from geometry and movement (default: recognised from the labels)",
		func(value string) (func(*s), error) {
			return func(s *s) { s.MarkerSet, s.Segments = value, nil }, nil
		})
	f.add("filter", "HZ", "cut-off of a zero-lag Butterworth filter on the markers (default 0: off)", func(value string) (func(*s), error) {
		hz, err := parseNumber(value)
		return func(s *s) { s.Cutoff = hz }, err
	})
	f.add("threshold", "MM", fmt.Sprintf("distance from the solid at which a frame is deformed (default %g)", quality.DefaultThreshold),
		func(value string) (func(*s), error) {
			mm, err := parseNumber(value)
			if err == nil && mm == 0 {
				err = errors.New("the deformation threshold must be above zero")
			}
			return func(s *s) { s.Threshold = mm }, err
		})
	f.add("retain", "SHARE", "share of the frames that shapes each solid, as 75% or 0.75 (default 75%)", parseRetain)
	f.add("solid-markers", "N|all", "markers in each solid (default 3: the best triangle)", parseSolidMarkers)
	f.add("knee-geometry", "NAME|FILE", "the knee's parallel mechanism, for go-sps and go-pps", text(func(s *s) *string { return &s.Knee }))
	f.add("ankle-geometry", "NAME|FILE", "the ankle's parallel mechanism, for go-pss and go-pps", text(func(s *s) *string { return &s.Ankle }))
	f.add("subtalar-axis", "UP,IN", "the subtalar axis's inclination and medial deviation in degrees, for go-uss and go-uhs (default 37,9)", parseSubtalar)
	f.add("drop-ligament", "NAME", "leave a ligament out of its mechanism; repeatable", func(value string) (func(*s), error) {
		return func(s *s) { s.Dropped = append(s.Dropped, value) }, nil
	})
	f.add("weight", "MARKER=W", "a marker's weight in global optimisation; repeatable", parseWeight)
}

func (f *settingFlags) addSegments() {
	var clusters []model.Cluster
	f.add("segment", "NAME=A,B,C", "a free cluster of three or more markers, in place of a marker set; repeatable",
		func(value string) (func(*analysis.Settings), error) {
			name, list, ok := strings.Cut(value, "=")
			cluster := model.Cluster{Name: strings.TrimSpace(name)}
			for label := range strings.SplitSeq(list, ",") {
				if label = strings.TrimSpace(label); label != "" {
					cluster.Markers = append(cluster.Markers, label)
				}
			}
			if !ok || cluster.Name == "" || len(cluster.Markers) < 3 {
				return nil, errors.New("a segment needs a name and at least three markers, as in thigh=A,B,C")
			}
			clusters = append(clusters, cluster)
			return func(s *analysis.Settings) { s.Segments = clusters }, nil
		})
	f.cmd.MarkFlagsMutuallyExclusive("segment", "marker-set")
}

func parseAssignment(text, form string) (name string, number float64, err error) {
	name, value, ok := strings.Cut(text, "=")
	if name = strings.TrimSpace(name); !ok || name == "" {
		return "", 0, fmt.Errorf("write it as %s", form)
	}
	number, err = parseNumber(strings.TrimSpace(value))
	return name, number, err
}

func parseSet(text string) (func(*analysis.Settings), error) {
	name, number, err := parseAssignment(text, "NAME=VALUE")
	if err == nil {
		err = model.CheckEntry(name, number)
	}
	return func(s *analysis.Settings) { _ = s.Enter(name, number) }, err
}

func parseSubtalar(text string) (func(*analysis.Settings), error) {
	up, in, _ := strings.Cut(text, ",")
	inclination, upErr := parseNumber(strings.TrimSpace(up))
	deviation, inErr := parseNumber(strings.TrimSpace(in))
	if upErr != nil || inErr != nil || strings.Contains(in, ",") {
		return nil, errors.New("write it as two angles in degrees, such as 42,23")
	}
	axis := &analysis.Subtalar{Inclination: inclination, Deviation: deviation}
	return func(s *analysis.Settings) { s.Subtalar = axis }, analysis.Settings{Solving: analysis.Solving{Subtalar: axis}}.Check()
}

func parseWeight(text string) (func(*analysis.Settings), error) {
	label, weight, err := parseAssignment(text, "MARKER=WEIGHT")
	return func(s *analysis.Settings) {
		weights := map[string]float64{}
		maps.Copy(weights, s.Weights)
		maps.DeleteFunc(weights, func(other string, _ float64) bool { return strings.EqualFold(other, label) })
		weights[label] = weight
		s.Weights = weights
	}, err
}

func parseRetain(text string) (func(*analysis.Settings), error) {
	digits, percent := strings.CutSuffix(text, "%")
	share, err := parseNumber(digits)
	if percent || share > 1 {
		share /= 100
	}
	if err == nil && share == 0 {
		err = errors.New("the retained share must be above zero")
	}
	return func(s *analysis.Settings) { s.Retain = share }, err
}

func parseSolidMarkers(text string) (func(*analysis.Settings), error) {
	const all = 4096 // no file has more points
	n, err := strconv.Atoi(text)
	if strings.EqualFold(text, "all") {
		n, err = all, nil
	}
	if err != nil || n < 3 {
		err = errors.New("give a whole number from 3, or all")
	}
	return func(s *analysis.Settings) { s.SolidMarkers = n }, err
}

// options returns how to open a trial: flags win over its saved review, and that over the laboratory.
func (f *settingFlags) options() analysis.OpenOptions {
	return analysis.OpenOptions{IgnoreReview: f.noReview, Adjust: func(s *analysis.Settings) {
		f.change(s)
		f.laboratory.Apply(s, f.laboratoryPath)
	}}
}

func (f *settingFlags) change(s *analysis.Settings) {
	for _, apply := range f.changes {
		apply(s)
	}
}
