package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"solidgait/cli/internal/batch"
	"solidgait/core/analysis"
	"solidgait/internal/textfile"
)

func batchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "batch FILE or FOLDER ... -o FOLDER",
		Short: "Angles, kinetics and flags per trial, and summary.csv",
		Long: "Writes angles and flags for every trial, kinetics for those that have them, and summary.csv. It carries on\n" +
			"past a bad file, passes over trials that an earlier run finished, and may share its output folder with other runs.",
		Example: "  solidgait batch archive -o results --pair-statics\n  solidgait batch --list part-07.txt -o results",
	}
	settings, out := addSettings(cmd, withModel|withEstimator), addOutput(cmd, "the `FOLDER` for the results").required()
	list := cmd.Flags().String("list", "", "read more paths from `FILE`, one a line; - is standard input")
	// Two to a core, so that one computes while the other waits for the disc.
	jobs := cmd.Flags().IntP("jobs", "j", 2*runtime.GOMAXPROCS(0), "trials at a time")
	pair := cmd.Flags().Bool("pair-statics", false, "calibrate each trial by the matching static trial in its own or a neighbouring folder")
	bands := addUncertainty(cmd, halfWidthUsage)
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if err := bands.check(); err != nil {
			return err
		}
		if len(paths) == 0 && *list == "" {
			return usagef("batch needs a FILE, a FOLDER or --list")
		}
		if *jobs < 1 {
			return usagef("--jobs must be at least 1")
		}
		var unlisted error
		listed, err := readList(cmd, *list)
		if err != nil {
			return err
		}
		if *list != "" && len(listed) == 0 {
			unlisted = fmt.Errorf("the list %s names no trial; give one file or folder a line", listName(*list))
			if len(paths) == 0 {
				return unlisted
			}
		}
		files, problems := analysis.FindTrials(append(paths, listed...))
		bar := newProgress(cmd.ErrOrStderr(), len(files))
		failed := 0
		err = batch.Run(cmd.Context(), files, batch.Options{
			Folder: out.path, Force: out.force, Jobs: *jobs, PairStatics: *pair, Open: settings.options(),
			Uncertainty: bands.wanted, Placement: bands.placement,
			Done: func(o batch.Outcome) {
				if o.Failed {
					failed++
				}
				bar.report(o)
			},
		})
		if err != nil {
			return err
		}
		warn(cmd, fmt.Sprintf("%d done, %d failed; see %s.", len(files)-failed, failed, filepath.Join(out.path, batch.SummaryName)))
		if failed > 0 {
			problems = append(problems, fmt.Errorf("%d of %d trials failed", failed, len(files)))
		}
		return errors.Join(append(problems, unlisted)...)
	}
	return cmd
}

func listName(path string) string {
	if path == "-" {
		return "on standard input"
	}
	return path
}

func readList(cmd *cobra.Command, path string) (paths []string, err error) {
	var text string
	switch path {
	case "":
	case "-":
		var data []byte
		data, err = io.ReadAll(cmd.InOrStdin())
		text, _ = textfile.Decode(data)
	default:
		text, err = textfile.Read(path)
	}
	for line := range strings.Lines(text) {
		if line = strings.Trim(strings.TrimSpace(line), `"`); line != "" {
			paths = append(paths, line)
		}
	}
	return paths, err
}

// progress is a bar on a terminal, and a line per trial in a log.
type progress struct {
	w           io.Writer
	bar         *progressbar.ProgressBar
	done, total int
}

func newProgress(w io.Writer, total int) *progress {
	p := &progress{w: w, total: total}
	if f, ok := w.(*os.File); ok && total > 0 && term.IsTerminal(int(f.Fd())) {
		p.bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(w), progressbar.OptionShowCount(), progressbar.OptionClearOnFinish())
	}
	return p
}

func (p *progress) report(o batch.Outcome) {
	p.done++
	line := fmt.Sprintf("[%d/%d] %s: ok", p.done, p.total, o.File)
	switch {
	case o.Failed:
		line = fmt.Sprintf("[%d/%d] failed: %s", p.done, p.total, o.Message)
	case o.Release != "":
		line += ", done earlier by release " + o.Release + ". This release may correct it; --force does it again"
	case o.Resumed:
		line += ", done earlier"
	case o.Message != "":
		line += ". " + o.Message
	}
	if p.bar != nil {
		_ = p.bar.Clear()
	}
	if p.bar == nil || o.Failed || o.Warned || o.Release != "" {
		fmt.Fprintln(p.w, line)
	}
	if p.bar != nil {
		_ = p.bar.Add(1)
	}
}
