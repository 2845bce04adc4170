package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"solidgait/core/analysis"
	"solidgait/core/note"
	"solidgait/core/visit"
	"solidgait/internal/prose"
	"solidgait/internal/textfile"
	"solidgait/report/workbook"
)

// visits analyses visit files, or else trials and folders, which it groups into
// visits. It returns the walks too, in the order given. revise may change each of those.
func (w *walkFlags) visits(paths []string, revise func(*analysis.Result) (*analysis.Result, error)) (visits []*visit.Result, walks []*analysis.Result, err error) {
	saved := slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return !visit.IsFile(path) })
	if len(saved) == 0 {
		err = w.each(paths, func(res *analysis.Result, err error) error {
			if err == nil && revise != nil {
				res, err = revise(res)
			}
			walks = append(walks, res)
			return err
		})
		if err != nil {
			return nil, nil, err
		}
		visits = visit.Gather(walks)
		for _, v := range visits {
			if _, err := os.Stat(v.Visit.File); err == nil {
				warn(w.cmd, v.Visit.File+" does not apply, as trials were given. Give that file to use its conditions, settings and cycles left out.")
			}
		}
		return visits, walks, nil
	}
	if len(saved) < len(paths) {
		return nil, nil, usagef("give either visit files or trials, not both")
	}
	for _, path := range saved {
		result, err := w.savedVisit(path)
		if err != nil {
			return nil, nil, err
		}
		for _, t := range result.Trials {
			if t.Result == nil || t.Err != nil {
				continue
			}
			if revise != nil {
				if t.Result, err = revise(t.Result); err != nil {
					return nil, nil, err
				}
			}
			walks = append(walks, t.Result)
		}
		visits = append(visits, result)
	}
	return visits, walks, nil
}

// savedVisit analyses a visit file. Flags win over its settings, and those over the laboratory's.
func (w *walkFlags) savedVisit(path string) (*visit.Result, error) {
	v, err := visit.Load(path)
	if err != nil {
		return nil, err
	}
	cache := visit.Cache{Options: analysis.OpenOptions{IgnoreReview: w.noReview, Adjust: w.change}}
	result, err := cache.Analyse(w.cmd.Context(), v.WithSettings(w.options().Adjust), nil)
	if err != nil {
		return nil, err
	}
	w.read = append(w.read, result.Visit.Inputs()...)
	notes := result.Notes
	for _, p := range result.Pools {
		notes = slices.Concat(notes, p.Notes())
		for _, res := range p.Results() {
			w.read = append(w.read, res.Recording.Inputs(res.Review.Settings)...)
		}
	}
	w.tellOnce(notes)
	return result, nil
}

// tellOnce prints the notes that it has not printed before.
func (w *walkFlags) tellOnce(notes []note.Note) {
	for _, line := range note.Lines(note.Ranked(notes)) {
		if !slices.Contains(w.told, line) {
			w.told = append(w.told, line)
			warn(w.cmd, line)
		}
	}
}

// incomplete says, once the output is written, that it lacks some of a visit's trials.
func incomplete(visits []*visit.Result) error {
	var names []string
	for _, v := range visits {
		for _, t := range v.Trials {
			if t.Err != nil && (t.Standing || t.Condition != "") {
				names = append(names, t.Name)
			}
		}
	}
	if names != nil {
		return fmt.Errorf("the output lacks %s", prose.Few(names))
	}
	return nil
}

// choosePools returns the pools of the named conditions or visits, in that order; without names, all that are not empty.
func choosePools(visits []*visit.Result, names []string) (chosen []*visit.Pool, err error) {
	var all []*visit.Pool
	var labels []string
	for _, v := range visits {
		for _, p := range v.Pools {
			if slices.ContainsFunc(v.Trials, func(t *visit.Analysed) bool { return !t.Standing && t.Condition == p.Condition }) {
				all, labels = append(all, p), append(labels, v.Visit.Name+"/"+p.Condition)
			}
		}
	}
	if len(all) == 0 {
		return nil, errors.New("no walk is in a condition")
	}
	if len(names) == 0 {
		return all, nil
	}
	for _, name := range names {
		found := false
		for i, p := range all {
			named := strings.EqualFold(name, p.Condition) || strings.EqualFold(name, p.Of.Visit.Name) || strings.EqualFold(name, labels[i])
			if found = found || named; named && !slices.Contains(chosen, p) {
				chosen = append(chosen, p)
			}
		}
		if !found {
			return nil, fmt.Errorf("no condition or visit is called %q; there are %s", name, prose.List(labels))
		}
	}
	return chosen, nil
}

func addConditions(cmd *cobra.Command) *[]string {
	return cmd.Flags().StringArray("condition", nil, "take only this condition, visit or VISIT/CONDITION, by `NAME`; repeatable")
}

func cyclesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "cycles FILE or FOLDER ...",
		Short: "Mean curves over the gait cycle, pooled over trials",
		Long: "Writes the mean and SD of every curve at each percent of the cycle, over all good cycles of the trials or visit files.\n" +
			"-o X.xlsx writes a workbook, with parameters and key values too. Standing trials among several are passed over.",
		Example: "  solidgait cycles visit-folder --pair-statics -o visit.xlsx\n  solidgait cycles Before.visit.json --condition Barefoot",
		Args:    someArguments,
	}
	walks, out, conditions := addWalks(cmd), addOutput(cmd, tableUsage+"; X.xlsx is a workbook"), addConditions(cmd)
	mixed := cmd.Flags().Bool("mixed-subjects", false, "pool the trials even if they are of different people")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		visits, _, err := walks.visits(paths, nil)
		if err != nil {
			return err
		}
		pools, err := choosePools(visits, *conditions)
		if err != nil {
			return err
		}
		pool := visit.Together(pools...)
		if people, several := analysis.MixedPeople(pool.Results()); several && !*mixed {
			return fmt.Errorf("%s --mixed-subjects pools them all the same", people.Text)
		}
		walks.tellOnce(pool.OwnNotes())
		if pool.Summary[0].Cycles+pool.Summary[1].Cycles == 0 {
			return errors.New("no trial has a whole gait cycle that counts")
		}
		write := pool.WriteCSV
		if out.extension() == ".xlsx" {
			write = func(w io.Writer) error { return workbook.Write(w, []*visit.Pool{pool}, walks.laboratory.Bands) }
		}
		if err := out.write(append(walks.read, walks.laboratoryPath), write); err != nil {
			return err
		}
		return incomplete(visits)
	}
	return cmd
}

func visitsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "visits FILE or FOLDER ... [--save]",
		Short:   "How trials group into people, visits and conditions",
		Example: "  solidgait visits patient-folder --save",
		Args:    someArguments,
	}
	save := cmd.Flags().Bool("save", false, "write a visit file for each visit that has none")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		var cache visit.Cache
		visits, notes, err := cache.Open(cmd.Context(), paths)
		if err != nil {
			return err
		}
		warn(cmd, note.Lines(notes)...)
		failed := len(visits) == 0 || len(note.Warnings(notes)) > 0
		table := textfile.NewWriter(cmd.OutOrStdout())
		table.Text("person", "visit", "date", "condition", "kind", "file")
		table.EndRow()
		for _, v := range visits {
			for _, t := range v.Trials {
				kind := map[bool]string{true: "static", false: "walk"}[t.Standing]
				if _, err := cache.Recording(t.Path); err != nil {
					kind, failed = "unreadable", true
					warn(cmd, err.Error())
				}
				table.Text(v.Person, v.Name, v.Date, t.Condition, kind, t.Path)
				table.EndRow()
			}
		}
		if err := table.Flush(); err != nil {
			return err
		}
		if failed {
			return errors.New("not every input could be read, and nothing is saved")
		}
		if *save {
			return saveNew(cmd, visits)
		}
		return nil
	}
	return cmd
}

func saveNew(cmd *cobra.Command, visits []visit.Visit) error {
	for _, v := range visits {
		if _, err := os.Stat(v.File); err == nil {
			warn(cmd, filepath.Base(v.File)+" exists, and stays as it is.")
			continue
		}
		if err := v.Save(); err != nil {
			return err
		}
		warn(cmd, "Saved "+v.File+".")
	}
	return nil
}
