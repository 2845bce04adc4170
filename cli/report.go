package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"solidgait/core/analysis"
	"solidgait/report"
)

func reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report FILE or FOLDER ... -o X.pdf",
		Short: "The clinical report",
		Long: "Writes a PDF with each trial's parameters, scores, curves and findings, and how the numbers were made.\n" +
			"Several trials are also shown together. Standing trials among them are passed over.",
		Example: "  solidgait report walk.c3d --bands normal.gcd -o walk.pdf\n  solidgait report before.c3d after.c3d -o change.pdf",
		Args:    someArguments,
	}
	walks, out := addWalks(cmd), addOutput(cmd, "write the report to `X.pdf`").required()
	bands := cmd.Flags().String("bands", "", "normal bands from a GCD, CSV or JSON `FILE`")
	speed := cmd.Flags().String("speed", "", "the speed to take from bands that have several, by `NAME` (default Free)")
	title := cmd.Flags().String("title", "", "the report's heading as `TEXT` (default \"Gait report\")")
	cmd.RunE = func(cmd *cobra.Command, paths []string) (err error) {
		switch {
		case !out.toStdout() && out.extension() != ".pdf":
			return usagef("%s must end in .pdf", out.path)
		case *speed != "" && *bands == "":
			return usagef("--speed needs --bands")
		}
		opt := report.PDFOptions{Title: *title}
		if *bands != "" {
			if opt.Bands, err = analysis.ReadBands(*bands, *speed); err != nil {
				return err
			}
			if *speed != "" && opt.Bands.Speeds == nil {
				return fmt.Errorf("%s has no speeds to choose from", *bands)
			}
		}
		var results []*analysis.Result
		err = walks.each(paths, func(res *analysis.Result, err error) error {
			if err != nil {
				return err
			}
			if opt.Bands != nil && opt.Bands.For(res.Trial.Simulated) == nil {
				walks.tell(res.Trial, "The bands are simulated, so they are not shown against this real trial.")
			}
			results = append(results, res)
			return nil
		})
		if err != nil {
			return err
		}
		if mixed, ok := analysis.MixedPeople(results); ok {
			warn(cmd, mixed.Line())
		}
		return out.write(append(walks.read, *bands), func(w io.Writer) error {
			notes, err := report.WritePDFWithNotes(cmd.Context(), w, results, opt)
			for _, n := range notes {
				warn(cmd, "Warning: "+n.String())
			}
			return err
		})
	}
	return cmd
}

// walkFlags are the settings of a command that takes files and folders of walks.
type walkFlags struct {
	*settingFlags
	pair bool
	read []string // every file that each has read
}

func addWalks(cmd *cobra.Command) *walkFlags {
	w := &walkFlags{settingFlags: addSettings(cmd, withModel|withEstimator|withKinetics)}
	cmd.Flags().BoolVar(&w.pair, "pair-statics", false, "calibrate each walk by the matching static trial among the given files")
	return w
}

// each analyses the trials in paths one by one, and hands visit the result or
// why there is none. It stops at visit's first error. Of several trials, those
// that stand still are passed over.
func (w *walkFlags) each(paths []string, visit func(*analysis.Result, error) error) error {
	files, problems := analysis.FindTrials(paths)
	if len(problems) > 0 {
		return errors.Join(problems...)
	}
	w.read = slices.Clone(files)
	several, walks := len(files) > 1, 0
	var statics []*analysis.Recording
	opened := map[string]*analysis.Recording{}
	if w.pair && several {
		statics = w.findStatics(files, opened)
	}
	for _, path := range files {
		rec, err := opened[path], error(nil)
		delete(opened, path)
		if rec == nil {
			rec, err = w.open(path)
		}
		if err == nil && several && rec.IsStatic() {
			w.tell(rec.Trial, "The subject stands still, so it is not taken as a walk.")
			continue
		}
		walks++
		var res *analysis.Result
		if err == nil {
			res, err = w.paired(rec, statics)
		}
		if cancelled := w.cmd.Context().Err(); cancelled != nil {
			return cancelled
		}
		if err := visit(res, err); err != nil {
			return err
		}
	}
	if walks == 0 {
		return errors.New("every trial is a standing one")
	}
	return nil
}

// findStatics returns the standing trials among files. It leaves in opened all
// that it reads, up to a bound on the walks, so that they are not read again.
func (w *walkFlags) findStatics(files []string, opened map[string]*analysis.Recording) (statics []*analysis.Recording) {
	room := 10_000_000 // marker positions, about 250 MB
	for _, path := range files {
		if w.cmd.Context().Err() != nil {
			break
		}
		rec, err := w.open(path)
		if err != nil {
			continue // each meets the same again
		}
		room -= rec.Trial.Frames * len(rec.Trial.Markers)
		standing := rec.IsStatic()
		if standing {
			statics = append(statics, rec)
		}
		if standing || room > 0 {
			opened[path] = rec
		}
	}
	return statics
}

func (w *walkFlags) paired(rec *analysis.Recording, statics []*analysis.Recording) (*analysis.Result, error) {
	w.read = append(w.read, inputs(rec)...)
	review := rec.Review
	var pairing analysis.Pairing
	if w.pair && review.Static == "" {
		pairing = rec.PairStatic(statics)
	}
	if pairing.Static != nil {
		review.Static = pairing.Static.Path
	}
	res, err := w.run(rec, review, pairing.Notes...)
	if err != nil {
		return nil, err
	}
	if err := res.Err(); err != nil {
		return nil, err
	}
	return res, nil
}
