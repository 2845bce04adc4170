package cli

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"solidgait/core/analysis"
	"solidgait/core/force"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/quality"
	"solidgait/core/trial"
)

// open reads a trial with its saved review and the flags. A review that cannot
// be read is an error, since leaving it out would change the numbers.
func (f *settingFlags) open(path string) (*analysis.Recording, error) {
	rec, err := analysis.Open(path, f.options())
	if err != nil {
		return nil, err
	}
	if rec.ReviewErr != nil {
		return nil, fmt.Errorf("%w; --no-review goes on without it", rec.ReviewErr)
	}
	return rec, nil
}

// tellReading prints how a trial was read.
func (f *settingFlags) tellReading(rec *analysis.Recording) {
	t := rec.Trial
	if t.Simulated {
		f.tell(t, "These data are simulated.")
	}
	usual := t.Space.Up == trial.ZUp || t.Space.Up == trial.ZDown && t.Format == "Qualisys TSV"
	if !usual && t.Space.UpBasis == trial.Inferred {
		f.tell(t, fmt.Sprintf("The vertical axis is inferred to be %s; --up overrides it.", t.Space.Up))
	}
	if _, err := os.Stat(rec.ReviewFile()); err == nil && !f.noReview {
		f.tell(t, "Its saved review applies; --no-review ignores it.")
	}
}

// tell prints sentences about a trial to standard error.
func (f *settingFlags) tell(t *trial.Trial, sentences ...string) {
	for _, s := range sentences {
		warn(f.cmd, t.Name+": "+s)
	}
}

// analyse opens and runs a trial and prints the notes. It does not fail on a
// trial that cannot be modelled; see modelled.
func (f *settingFlags) analyse(path string) (*analysis.Result, error) {
	rec, err := f.open(path)
	if err != nil {
		return nil, err
	}
	return f.run(rec, rec.Review)
}

// run is analyse for a recording that is already open, with further notes. The
// warnings come first, then the faults, then the rest, the routine ones on one line.
func (f *settingFlags) run(rec *analysis.Recording, review analysis.Review, further ...note.Note) (*analysis.Result, error) {
	run := rec.RunWithoutDeformation
	if f.deformation {
		run = rec.Run
	}
	res, err := run(f.cmd.Context(), review)
	if err != nil {
		return nil, err
	}
	res = res.WithNotes(further...)
	if f.kinetics {
		res = res.WithKinetics()
	}
	notes := res.RankedNotes()
	if !f.kinetics {
		notes = slices.DeleteFunc(notes, force.Concerns)
	}
	if res.Err() != nil {
		onPlates := slices.DeleteFunc(notes, func(n note.Note) bool { return !force.Concerns(n) })
		f.tell(res.Trial, slices.Concat(res.Trial.Warnings, note.Lines(further), note.Lines(onPlates))...)
		f.tellReading(rec)
		return res, nil //nolint:nilerr // the caller decides whether it needs poses
	}
	warnings := note.Warnings(notes)
	f.tell(res.Trial, note.Lines(warnings)...)
	f.tellFaults(res)
	f.tellReading(rec)
	routine := slices.IndexFunc(notes, func(n note.Note) bool { return n.Weight == note.ForTheRecord })
	if routine < 0 {
		f.tell(res.Trial, note.Lines(notes[len(warnings):])...)
		return res, nil
	}
	f.tell(res.Trial, note.Lines(notes[len(warnings):routine])...)
	f.tell(res.Trial, strings.Join(note.Lines(notes[routine:]), " "))
	return res, nil
}

// modelled is analyse for commands that need poses.
func (f *settingFlags) modelled(path string) (*analysis.Result, error) {
	res, err := f.analyse(path)
	switch {
	case err != nil:
		return nil, err
	case errors.Is(res.Problem, model.ErrUnknownLabels):
		return nil, fmt.Errorf("%w. Roles can be proposed from geometry and movement: the markers command shows them, and --marker-set infer uses them. "+
			"Or give --marker-set FILE or, for poses, solidify and flags, --segment NAME=A,B,C", res.Err())
	case errors.Is(res.Problem, model.ErrDoubtfulRole):
		return nil, fmt.Errorf("%w. The markers command shows every role, and with -o SET.toml writes a set to correct and give to --marker-set", res.Err())
	case res.Err() != nil:
		return nil, res.Err()
	}
	return res, nil
}

// tellFaults names the first few faults, since no table but that of flags shows them.
func (f *settingFlags) tellFaults(res *analysis.Result) {
	const shown = 3
	faults := slices.DeleteFunc(res.Standing(), func(found quality.Finding) bool { return found.Level != quality.Fault })
	for _, fault := range faults[:min(len(faults), shown)] {
		f.tell(res.Trial, "Fault: "+fault.Sentence(res.Trial.FirstFrame)+".")
	}
	if len(faults) > shown {
		f.tell(res.Trial, fmt.Sprintf("There are %d faults in all; the flags command lists them.", len(faults)))
	}
}

// inputs lists every file that a recording depends on.
func inputs(rec *analysis.Recording) []string { return rec.Inputs(rec.Review.Settings) }

// frameIndex turns the file's own frame number into an index.
func frameIndex(t *trial.Trial, frame int) (int, error) {
	if i := frame - t.FirstFrame; i >= 0 && i < t.Frames {
		return i, nil
	}
	return 0, fmt.Errorf("%s has frames %d to %d, and no frame %d", t.Name, t.FirstFrame, t.FirstFrame+t.Frames-1, frame)
}

// someArguments accepts one or more paths.
func someArguments(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return fmt.Errorf("%s needs a FILE or FOLDER", cmd.Name())
	}
	return nil
}
