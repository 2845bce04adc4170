package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"solidgait/cli/internal/bonetruth"
	"solidgait/cli/internal/viconcases"
)

func validateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "validate vicon|bone-truth PATH",
		Short: "Make the manual's validation tables from reference recordings",
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return usagef("validate needs vicon or bone-truth") },
	}
	add := func(name, argument, short string, write func(context.Context, io.Writer, string) error) {
		sub := &cobra.Command{Use: name + " " + argument, Short: short, Args: arguments(argument)}
		out := addOutput(sub, tableUsage)
		sub.RunE = func(sub *cobra.Command, args []string) error {
			return out.write(args, func(w io.Writer) error { return write(sub.Context(), w, args[0]) })
		}
		cmd.AddCommand(sub)
	}
	add("vicon", "CASES.json", "Differences from Vicon's stored angles and kinetics, and from force plates' events, as Markdown", viconcases.WriteMarkdown)
	add("bone-truth", "FOLDER", "Knee error against true bone pose, as Markdown", func(ctx context.Context, w io.Writer, folder string) error {
		table, err := bonetruth.Table(ctx, folder)
		if err != nil {
			return err
		}
		return table.WriteMarkdown(w)
	})
	return cmd
}
