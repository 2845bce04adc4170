package cli

import (
	"io"

	"github.com/spf13/cobra"

	"solidgait/core/analysis"
	"solidgait/core/note"
	"solidgait/core/opensim"
)

// tableCommand completes a command that writes one table of one trial.
func tableCommand(cmd *cobra.Command, groups flagGroups, usage string,
	write func(*analysis.Result, *output, io.Writer) error,
) *cobra.Command {
	settings, out := addSettings(cmd, groups), addOutput(cmd, usage)
	cmd.Args = arguments("FILE")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		res, err := settings.modelled(args[0])
		if err != nil {
			return err
		}
		return out.write(inputs(res.Recording), func(w io.Writer) error { return write(res, out, w) })
	}
	return cmd
}

func anglesCommand() *cobra.Command {
	var name string
	var target opensim.Model
	var bands *uncertaintyFlags
	cmd := tableCommand(&cobra.Command{
		Use:   "angles FILE",
		Short: "Joint angles per frame",
		Long: "Writes the 18 Plug-in Gait angles per frame in degrees, then pelvis angles and foot progression,\n" +
			"and joint displacements under global optimisation.",
		Example: "  solidgait angles walk.c3d\n  solidgait angles walk.trc --static static.trc --set LLegLength=880 -o walk.mot\n" +
			"  solidgait angles walk.c3d -o walk.mot --opensim gait2392",
	}, withModel|withEstimator, "write to `PATH`: an OpenSim table if it ends in .mot, else CSV",
		func(res *analysis.Result, out *output, w io.Writer) error {
			switch {
			case target != "":
				notes, err := res.WriteOpenSim(w, target)
				for _, line := range note.Lines(notes) {
					warn(out.cmd, res.Trial.Name+": "+line)
				}
				return err
			case out.extension() == ".mot":
				return res.WriteMOT(w)
			}
			res, err := bands.apply(res)
			if err != nil {
				return err
			}
			if bands.wanted {
				warn(out.cmd, res.Trial.Name+": "+res.Solution.BandCaption())
			}
			return res.WriteAngles(w)
		})
	cmd.Flags().StringVar(&name, "opensim", "", "write the .mot file as the coordinates of `MODEL`: gait2392 or rajagopal")
	bands = addUncertainty(cmd, halfWidthUsage)
	run := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if target, err = openSimModel(cmd, name); err != nil {
			return err
		}
		if err := bands.check(); err != nil {
			return err
		}
		if bands.wanted && writesMOT(cmd) {
			return usagef("--uncertainty needs a CSV table: OpenSim would take the half-widths in a .mot file for angles")
		}
		return run(cmd, args)
	}
	return cmd
}

// openSimModel returns the model that --opensim names, or "" without the flag.
func openSimModel(cmd *cobra.Command, name string) (opensim.Model, error) {
	if !cmd.Flags().Changed("opensim") {
		return "", nil
	}
	target, err := opensim.ParseModel(name)
	if err != nil {
		return "", usagef("%v", err)
	}
	if !writesMOT(cmd) {
		return "", usagef("--opensim needs -o with a name that ends in .mot")
	}
	return target, nil
}

func writesMOT(cmd *cobra.Command) bool {
	out := output{path: cmd.Flag("output").Value.String()}
	return out.extension() == ".mot"
}

func posesCommand() *cobra.Command {
	return tableCommand(&cobra.Command{
		Use:     "poses FILE",
		Short:   "Segment poses per frame",
		Long:    "Writes each segment's rotation and translation, from local to laboratory coordinates in the file's own axes.",
		Example: "  solidgait poses walk.c3d --estimator svd --segment thigh=LF01,LF02,LF03,LF04",
	}, withModel|withEstimator|withSegments, tableUsage,
		func(res *analysis.Result, _ *output, w io.Writer) error { return res.WritePoses(w) })
}

func flagsCommand() *cobra.Command {
	return tableCommand(&cobra.Command{
		Use:     "flags FILE",
		Short:   "Deformed, faulty and missing frames",
		Example: "  solidgait flags walk.c3d --threshold 10",
	}, withModel|withEstimator|withSegments|withDeformation, tableUsage,
		func(res *analysis.Result, _ *output, w io.Writer) error { return res.WriteFlags(w) })
}

func screwCommand() *cobra.Command {
	var from, to int
	cmd := tableCommand(&cobra.Command{
		Use:     "screw FILE --from N --to M",
		Short:   "Each segment's screw axis between two frames",
		Example: "  solidgait screw walk.c3d --estimator solid --from 520 --to 530",
	}, withModel|withEstimator|withSegments, tableUsage,
		func(res *analysis.Result, _ *output, w io.Writer) error {
			first, err := frameIndex(res.Trial, from)
			if err != nil {
				return err
			}
			second, err := frameIndex(res.Trial, to)
			if err != nil {
				return err
			}
			return res.WriteScrews(w, first, second)
		})
	cmd.Flags().IntVar(&from, "from", 0, "the first frame, by the file's own number")
	cmd.Flags().IntVar(&to, "to", 0, "the second frame")
	_, _ = cmd.MarkFlagRequired("from"), cmd.MarkFlagRequired("to")
	return cmd
}
