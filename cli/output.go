package cli

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"solidgait/core/format"
	"solidgait/core/trial"
	"solidgait/internal/atomicfile"
)

// output is the -o and --force flags.
type output struct {
	cmd   *cobra.Command
	path  string
	force bool
}

const tableUsage = "write the table to `PATH`, not to standard output"

func addOutput(cmd *cobra.Command, usage string) *output {
	o := &output{cmd: cmd}
	cmd.Flags().StringVarP(&o.path, "output", "o", "", usage)
	cmd.Flags().BoolVar(&o.force, "force", false, "replace existing files (never an input)")
	return o
}

// required makes -o compulsory.
func (o *output) required() *output {
	_ = o.cmd.MarkFlagRequired("output") // it fails only for an unknown flag
	return o
}

func (o *output) toStdout() bool { return o.path == "" || o.path == "-" || o.path == "/dev/stdout" }

// toStream reports whether the path is a pipe or a device such as /dev/null,
// which holds nothing that a write could replace.
func (o *output) toStream() bool {
	info, err := os.Stat(o.path)
	return err == nil && info.Mode()&(os.ModeNamedPipe|os.ModeCharDevice) != 0
}

func (o *output) extension() string { return strings.ToLower(filepath.Ext(o.path)) }

// allow reports whether path may be written: an existing file only with
// --force, and an input never, by whatever name.
func (o *output) allow(path string, inputs []string) error {
	_, err := os.Stat(path)
	if os.IsNotExist(err) {
		return nil
	}
	if err != nil {
		return err
	}
	if atomicfile.Replaces(path, inputs) {
		return fmt.Errorf("%s is an input, and inputs are never replaced", path)
	}
	if !o.force {
		return fmt.Errorf("%s exists; --force replaces it", path)
	}
	return nil
}

// write sends fill to standard output, to a stream, or atomically to the file.
func (o *output) write(inputs []string, fill func(io.Writer) error) error {
	ctx := o.cmd.Context()
	if o.toStdout() {
		return fill(atomicfile.Until(ctx, o.cmd.OutOrStdout()))
	}
	if o.toStream() {
		f, err := os.OpenFile(o.path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(fill(atomicfile.Until(ctx, f)), f.Close())
	}
	if err := o.allow(o.path, inputs); err != nil {
		return err
	}
	return atomicfile.WriteContext(ctx, o.path, fill)
}

// checkTrialFormat rejects a name that says no format in which a trial can be saved.
func (o *output) checkTrialFormat() error {
	if !o.toStdout() && !o.toStream() && !slices.Contains([]string{".c3d", ".trc", ".csv"}, o.extension()) {
		return usagef("%s must end in .c3d, .trc or .csv", o.path)
	}
	return nil
}

// save writes a trial in the format of the path, or as CSV to standard output or a stream.
func (o *output) save(inputs []string, t *trial.Trial, opt format.SaveOptions) error {
	if o.toStdout() || o.toStream() {
		write := format.WriteCSV
		if opt.Anonymise {
			write = format.WriteAnonymousCSV
		}
		return o.write(inputs, func(w io.Writer) error { return write(w, t) })
	}
	if err := o.allow(o.path, inputs); err != nil {
		return err
	}
	if o.extension() == ".c3d" && t.FirstFrame > math.MaxUint16 {
		warn(o.cmd, fmt.Sprintf("The first frame, %d, does not fit a C3D header. It is stored in TRIAL:ACTUAL_START_FIELD; "+
			"a program that reads only the header will count from 1 and misplace the events.", t.FirstFrame))
	}
	return format.SaveContext(o.cmd.Context(), o.path, t, opt)
}
