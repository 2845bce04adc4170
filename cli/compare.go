package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"solidgait/core/analysis"
	"solidgait/core/note"
)

func compareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare FILE",
		Short: "RMS differences between estimators, per angle",
		Long: "Writes a row for each pair of estimators: the RMS difference of every angle in degrees and,\n" +
			"between global optimisations, of the joint displacements in mm.",
		Example: "  solidgait compare walk.c3d --estimators go-sss,go-sps,go-pps",
		Args:    arguments("FILE"),
	}
	settings, out := addSettings(cmd, withModel), addOutput(cmd, tableUsage)
	chosen := cmd.Flags().StringSlice("estimators", nil, "the estimators to compare, `A,B,...` (default: all that can work on the trial)")
	_ = cmd.RegisterFlagCompletionFunc("estimators", cobra.FixedCompletions(analysis.EstimatorNames(), cobra.ShellCompDirectiveNoFileComp))
	residuals := cmd.Flags().Bool("residuals", false, "write each estimator's marker residual per segment instead")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		names, all, err := estimatorList(*chosen)
		if err != nil {
			return err
		}
		if len(names) < 2 && !*residuals {
			return usagef("a comparison needs at least two estimators")
		}
		settings.changes = append(settings.changes, func(s *analysis.Settings) { s.Estimator = "" })
		res, err := settings.modelled(args[0])
		if err != nil {
			return err
		}
		solutions, err := res.SolveEach(cmd.Context(), names, nil)
		if err != nil {
			return err
		}
		var told []string
		for _, s := range solutions {
			notes := note.Lines(s.RankedNotes())
			if s.Err != nil {
				failure := fmt.Errorf("%s cannot work on %s: %w", s.Estimator.Name(), res.Trial.Name, s.Err)
				if !all {
					return failure
				}
				warn(cmd, failure.Error())
				continue
			}
			notes = slices.DeleteFunc(slices.Clone(notes), func(n string) bool { return slices.Contains(told, n) })
			settings.tell(res.Trial, notes...)
			told = append(told, notes...)
		}
		return out.write(inputs(res.Recording), func(w io.Writer) error {
			if *residuals {
				return res.WriteResiduals(w, solutions)
			}
			return res.WriteComparison(w, solutions)
		})
	}
	return cmd
}

func estimatorList(chosen []string) (names []string, all bool, err error) {
	for _, name := range chosen {
		name = strings.ToLower(strings.TrimSpace(name))
		if name == "all" {
			return analysis.EstimatorNames(), true, nil
		}
		if !slices.Contains(analysis.EstimatorNames(), name) {
			return nil, false, usagef("the estimator %q is not one of %v", name, analysis.EstimatorNames())
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if names == nil {
		return analysis.EstimatorNames(), true, nil
	}
	return names, false, nil
}
