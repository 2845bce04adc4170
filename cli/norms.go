package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"solidgait/core/analysis"
	"solidgait/core/gait"
)

func normsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "norms FILE or FOLDER ... -o X.csv",
		Short: "Normal bands from a laboratory's own trials",
		Long: "Writes the mean and SD of every angle, moment, power and force over the straight, fault-free cycles\n" +
			"of both sides. It passes over trials without such a cycle. It carries on past a bad file, and then\n" +
			"exits with status 1.",
		Example: "  solidgait norms healthy-children --name \"Children 6 to 12\" -o children.csv",
		Args:    someArguments,
	}
	walks, out := addWalks(cmd), addOutput(cmd, tableUsage)
	name := cmd.Flags().String("name", "", "the source to show beside the bands, as `TEXT` (default: the folder's name)")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		var norms gait.Norms
		var estimators []string
		failed := 0
		err := walks.each(paths, func(res *analysis.Result, problem error) error {
			if problem != nil {
				failed++
				warn(cmd, problem.Error())
				return nil //nolint:nilerr // told, and counted for the exit status
			}
			n, err := norms.AddCurves(res.Walk, res.Solution.Curves(), res.Trial.Simulated)
			switch {
			case errors.Is(err, gait.ErrNoCycle):
				walks.tell(res.Trial, fmt.Sprintf("It is passed over: %v.", err))
				return nil
			case err != nil:
				return fmt.Errorf("%s: %w", res.Trial.Name, err)
			}
			walks.tell(res.Trial, fmt.Sprintf("Cycles used: %d of %d.", n, len(res.Walk.Cycles)))
			if e := res.Solution.Estimator.Name(); !slices.Contains(estimators, e) {
				estimators = append(estimators, e)
			}
			return nil
		})
		if err != nil {
			return err
		}
		bands, err := norms.Bands(cmp.Or(*name, sharedFolder(paths)) + ", estimator " + strings.Join(estimators, " and "))
		if err != nil {
			return err
		}
		if err := out.write(walks.read, bands.WriteCSV); err != nil {
			return err
		}
		warn(cmd, "Normal bands: "+bands.Source+".")
		if failed > 0 {
			return fmt.Errorf("the bands lack the trials that failed: %d", failed)
		}
		return nil
	}
	return cmd
}

// sharedFolder names the deepest folder that holds all the paths. A file's own
// name could identify its subject in every later report.
func sharedFolder(paths []string) string {
	var shared []string
	for i, path := range paths {
		path, _ = filepath.Abs(path)
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			path = filepath.Dir(path)
		}
		parts, n := strings.Split(path, string(filepath.Separator)), 0
		if i == 0 {
			shared = parts
		}
		for n < min(len(shared), len(parts)) && shared[n] == parts[n] {
			n++
		}
		shared = shared[:n]
	}
	if len(shared) == 0 || shared[len(shared)-1] == "" {
		return "Own trials"
	}
	return shared[len(shared)-1]
}
