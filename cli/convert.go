package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"solidgait/core/analysis"
	"solidgait/core/format"
)

func addSaveOptions(cmd *cobra.Command) *format.SaveOptions {
	var opt format.SaveOptions
	cmd.Flags().BoolVar(&opt.Anonymise, "anonymise", false, "remove names, birth dates and other identifying values")
	cmd.Flags().BoolVar(&opt.Anonymise, "anonymize", false, "")
	_ = cmd.Flags().MarkHidden("anonymize")
	return &opt
}

func convertCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "convert IN OUT",
		Short:   "Write a trial as .c3d, .trc or .csv",
		Long:    "Writes a trial in the format that OUT's name ends in, or as CSV to standard output if OUT is -.\nA saved review's repairs, filter and events are applied.",
		Example: "  solidgait convert walk.c3d shareable.c3d --anonymise",
		Args:    arguments("IN", "OUT"),
	}
	settings, opt, out := addSettings(cmd, 0), addSaveOptions(cmd), &output{cmd: cmd}
	cmd.Flags().BoolVar(&out.force, "force", false, "replace an existing file (never an input)")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		out.path = args[1]
		if err := out.checkTrialFormat(); err != nil {
			return err
		}
		rec, err := settings.open(args[0])
		if err != nil {
			return err
		}
		settings.tell(rec.Trial, slices.Concat(rec.Warnings, rec.Trial.Warnings)...)
		settings.tellReading(rec)
		t, err := rec.Review.Apply(rec.Trial)
		if err != nil {
			return fmt.Errorf("%s: %w", rec.ReviewFile(), err)
		}
		return out.save(inputs(rec), t, *opt)
	}
	return cmd
}

func solidifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solidify FILE",
		Short: "The trial with solidified markers under their own labels",
		Long: "Replaces each segment's least deformed triangle of markers by a rigid one (Chèze 1995).\n" +
			"Other markers are unchanged; --solid-markers takes more of them into the solid.",
		Example: "  solidgait solidify walk.c3d -o solid.c3d\n  solidgait solidify walk.trc --segment thigh=A,B,C,D --retain 80%",
		Args:    arguments("FILE"),
	}
	settings, opt := addSettings(cmd, withModel|withSegments|withDeformation), addSaveOptions(cmd)
	out := addOutput(cmd, "write to `PATH` (.c3d, .trc or .csv), not as CSV to standard output")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := out.checkTrialFormat(); err != nil {
			return err
		}
		settings.changes = append(settings.changes, func(s *analysis.Settings) { s.Estimator = "" })
		res, err := settings.modelled(args[0])
		if err != nil {
			return err
		}
		solid, notes, err := res.Solidified()
		if err != nil {
			return err
		}
		settings.tell(solid, notes...)
		return out.save(inputs(res.Recording), solid, *opt)
	}
	return cmd
}
