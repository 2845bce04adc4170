// Package cli holds the commands: each parses its flags, calls the analysis
// and prints. Tables go to standard output, warnings to standard error.
//
// It is for solidgait's own main; a program starts at package analysis.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"solidgait/core/analysis"
	"solidgait/internal/version"
)

// Exit statuses.
const (
	exitDone  = 0
	exitInput = 1
	exitUsage = 2
)

// On Windows a double click must open the window, not cobra's advice to use a terminal.
func init() { cobra.MousetrapHelpText = "" }

// Window opens the window on files and folders, or on the demo if there are
// none, and returns when it closes.
type Window func(paths []string, opt analysis.OpenOptions) error

// Run carries out a command line and returns its exit status: 0 done, 1 an
// input could not be processed, 2 wrong usage. window is nil in a build without one.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer, window Window) int {
	root := rootCommand(window)
	root.AddCommand(
		infoCommand(), convertCommand(), anglesCommand(), kineticsCommand(), eventsCommand(), solidifyCommand(), posesCommand(), flagsCommand(),
		compareCommand(), screwCommand(), snapshotCommand(), batchCommand(), reportCommand(), normsCommand(), scaleCommand(), demoCommand(), validateCommand(),
		studyCommand(), markersCommand(), cyclesCommand(), visitsCommand(), laboratoryCommand(),
	)
	root.SetArgs(append([]string{}, args...))
	root.SetOut(stdout)
	root.SetErr(stderr)

	// Cobra has accepted the flags and arguments by the time a command starts.
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		started = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	switch _, usage := errors.AsType[usageError](err); {
	case err == nil:
		return exitDone
	case usage || !started:
		fmt.Fprintf(stderr, "solidgait: %v\nSee '%s --help'.\n", err, cmd.CommandPath())
		return exitUsage
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "solidgait: interrupted")
	default:
		fmt.Fprintf(stderr, "solidgait: %v\n", err)
	}
	return exitInput
}

// usageError is a command line that no input could make right.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// warn prints sentences to standard error.
func warn(cmd *cobra.Command, sentences ...string) {
	for _, s := range sentences {
		fmt.Fprintln(cmd.ErrOrStderr(), s)
	}
}

// arguments accepts exactly the named arguments, and says which is missing.
func arguments(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("%s needs %s", cmd.Name(), strings.Join(names[len(args):], " and "))
		case len(args) > len(names):
			return fmt.Errorf("%s does not take the argument %q", cmd.Name(), args[len(names)])
		}
		return nil
	}
}

func rootCommand(window Window) *cobra.Command {
	root := &cobra.Command{
		Use:   "solidgait [FILE or FOLDER ...]",
		Short: "Inspect gait trials and compare bone pose estimators",
		Long: "Inspect gait trials and compare bone pose estimators.\n\n" +
			"Without a command, solidgait opens its window on the given trials, or on a simulated walk.",
		Version:                    version.String(),
		Args:                       cobra.ArbitraryArgs,
		SilenceErrors:              true,
		SilenceUsage:               true,
		SuggestionsMinimumDistance: 2,
	}
	root.Flags().Bool("version", false, "print the version")
	settings := addSettings(root, withModel|withEstimator|withSegments)
	root.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) > 0 && filepath.Ext(args[0]) == "" && filepath.Base(args[0]) == args[0] {
			if _, err := os.Stat(args[0]); err != nil {
				hint := ""
				if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
					hint = fmt.Sprintf("; did you mean %q?", near[0])
				}
				return usagef("%q is neither a command nor a file%s", args[0], hint)
			}
		}
		if window == nil {
			return usagef("this build has no window; give a command")
		}
		return window(args, settings.options())
	}
	return root
}
