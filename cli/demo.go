package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"solidgait/core/format"
	"solidgait/core/study"
	"solidgait/core/trial"
)

// demoFile is a simulated trial and its path in the output folder, without an extension.
type demoFile struct {
	name  string
	trial *trial.Trial
}

func demoWalk() ([]demoFile, error) {
	sim := study.Demo()
	return []demoFile{{"demo-walk", sim.Trial}, {"demo-static", sim.Static}}, nil
}

// demoPatient is one visit in two conditions, as recorded: without virtual markers or
// the static trial's offsets. Its first walk is the demo, faults and all.
func demoPatient() ([]demoFile, error) {
	demo := study.Demo()
	files := []demoFile{{"static", demo.Static}, {"barefoot-1", demo.Trial}}
	for _, name := range []string{"barefoot-2", "shoes-1", "shoes-2"} {
		options := study.DemoOptions()
		options.Seed, options.Faults = uint64(len(files)), nil
		sim, err := study.Walk(options)
		if err != nil {
			return nil, err
		}
		files = append(files, demoFile{name, sim.Trial})
	}
	for _, f := range files {
		f.trial.Subject, f.trial.Subjects = "Testfamily", []string{"Testfamily"}
		f.trial.Markers = slices.DeleteFunc(f.trial.Markers, func(m trial.Marker) bool { return m.Virtual })
		f.trial.Values.Entries = slices.DeleteFunc(slices.Clone(f.trial.Values.Entries), func(v trial.Value) bool {
			return strings.Contains(v.Name, "Static")
		})
	}
	return files, nil
}

func demoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "demo -o FOLDER",
		Short: "Write the simulated walk and its static trial as files",
		Args:  arguments(),
	}
	out := addOutput(cmd, "the `FOLDER` to write to").required()
	extension := cmd.Flags().String("format", "c3d", "`c3d`, trc or csv")
	patient := cmd.Flags().Bool("patient", false, "write a made-up patient's visit: a static trial and four walks in two conditions")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		simulate := demoWalk
		if *patient {
			simulate = demoPatient
		}
		trials, err := simulate()
		if err != nil {
			return err
		}
		var files []output
		for _, t := range trials {
			file := output{cmd: cmd, path: filepath.Join(out.path, t.name+"."+*extension), force: out.force}
			if err := file.checkTrialFormat(); err != nil {
				return err
			}
			if err := file.allow(file.path, nil); err != nil {
				return err
			}
			files = append(files, file)
		}
		if err := os.MkdirAll(out.path, 0o777); err != nil {
			return err
		}
		for i, file := range files {
			if err := file.save(nil, trials[i].trial, format.SaveOptions{}); err != nil {
				return err
			}
			warn(cmd, "Wrote "+file.path+" (simulated).")
		}
		return nil
	}
	return cmd
}
