package cli

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"solidgait/core/study/duprey"
	"solidgait/internal/atomicfile"
	"solidgait/learn"
)

const mostSeeds = 10_000

func studyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "study cheze|challis|cereatti|duprey [FILE ...]",
		Short: "Repeat a paper's experiment",
		Long: "Repeats a paper's experiment on simulated movement and writes our values beside the published\n" +
			"ones, a row per value. What stands in for the paper's unpublished inputs goes to standard error.\n" +
			"duprey also runs on recorded trials, one gait cycle of each; the modelling flags apply to those.",
		Example: "  solidgait study cheze --seed 7 -o figures\n  solidgait study cereatti --seeds 100 --markdown\n" +
			"  solidgait study duprey walk1.c3d walk2.c3d --static static.c3d",
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 0 {
				return learn.Studies(), cobra.ShellCompDirectiveNoFileComp
			}
			return nil, cobra.ShellCompDirectiveDefault
		},
		Args: studyArguments,
	}
	settings, out := addSettings(cmd, withModel|withDeformation), addOutput(cmd, "also write the figures and tables.csv into `FOLDER`")
	seed := cmd.Flags().Uint64("seed", 1, "the seed `N` of the random numbers")
	seeds := cmd.Flags().Int("seeds", 1, "average the tables over `N` seeds, counting up from --seed")
	markdown := cmd.Flags().Bool("markdown", false, "print aligned tables for people, not CSV")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		var study *learn.Study
		var read []string
		switch files := args[1:]; {
		case *seeds < 1 || *seeds > mostSeeds:
			return usagef("--seeds takes 1 to %d, not %d", mostSeeds, *seeds)
		case len(files) == 0:
			study, err = learn.RunStudy(cmd.Context(), strings.ToLower(args[0]), *seed, *seeds)
		case cmd.Flags().Changed("seed") || cmd.Flags().Changed("seeds"):
			return usagef("recorded trials take no seed")
		default:
			study, read, err = studyTrials(settings, files)
		}
		if err != nil {
			return err
		}
		for _, standIn := range study.StandIns {
			warn(cmd, "Stand-in: "+standIn+".")
		}
		if !out.toStdout() {
			if err := saveStudy(out, study, read); err != nil {
				return err
			}
		}
		if *markdown {
			return study.WriteMarkdown(cmd.OutOrStdout())
		}
		return study.WriteCSV(cmd.OutOrStdout())
	}
	return cmd
}

func studyArguments(_ *cobra.Command, args []string) error {
	names := strings.Join(learn.Studies(), ", ")
	switch {
	case len(args) == 0:
		return fmt.Errorf("study needs one of %s", names)
	case !slices.Contains(learn.Studies(), strings.ToLower(args[0])):
		return fmt.Errorf("the study %q is not one of %s", args[0], names)
	case len(args) > 1 && !strings.EqualFold(args[0], "duprey"):
		return fmt.Errorf("%s does not take the argument %q; only duprey runs on recorded trials", args[0], args[1])
	}
	return nil
}

// studyTrials runs Duprey's comparison on trials, and lists the files read.
func studyTrials(settings *settingFlags, paths []string) (*learn.Study, []string, error) {
	var subjects []*duprey.Subject
	var read []string
	for _, path := range paths {
		res, err := settings.modelled(path)
		if err != nil {
			return nil, nil, err
		}
		subject, err := duprey.NewSubject(res.Trial.Name, res.Rig, res.Walk)
		if err != nil {
			return nil, nil, err
		}
		first, last := subject.Span.First+res.Trial.FirstFrame, subject.Span.Last+res.Trial.FirstFrame
		settings.tell(res.Trial, fmt.Sprintf("The study takes the %s leg's cycle in frames %d to %d.", subject.Cycle.Side, first, last))
		subject.Simulated = res.Trial.Simulated
		subjects, read = append(subjects, subject), append(read, inputs(res.Recording)...)
	}
	study, err := learn.RunDuprey(settings.cmd.Context(), subjects[0], subjects[1:]...)
	return study, read, err
}

// saveStudy writes nothing unless it may write everything.
func saveStudy(out *output, study *learn.Study, read []string) error {
	files := map[string]func(io.Writer) error{
		filepath.Join(out.path, "tables.csv"): study.WriteCSV,
	}
	for _, f := range study.Figures {
		files[filepath.Join(out.path, f.Name+".png")] = f.WritePNG
	}
	if err := os.MkdirAll(out.path, 0o755); err != nil {
		return err
	}
	paths := slices.Sorted(maps.Keys(files))
	for _, path := range paths {
		if err := out.allow(path, read); err != nil {
			return err
		}
	}
	for _, path := range paths {
		if err := atomicfile.WriteContext(out.cmd.Context(), path, files[path]); err != nil {
			return err
		}
	}
	return nil
}
