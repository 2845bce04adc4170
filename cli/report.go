package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"solidgait/core/analysis"
	"solidgait/core/note"
	"solidgait/core/visit"
	"solidgait/report"
)

// reportFlags are those of the report command.
type reportFlags struct {
	walks       *walkFlags
	out         *output
	bands       *bandFlags
	conditions  *[]string
	uncertainty *uncertaintyFlags

	report.PDFOptions
	details       visit.Details
	layout, paper string
	pages         []string
	appendix      bool
	apart         bool
}

// visitOnly are the flags that ask for the visit report.
var visitOnly = []string{"pages", "appendix", "condition", "no-comparison", "identifier", "name", "age", "date", "diagnosis", "clinician", "summary"}

func reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report FILE or FOLDER ... -o X.pdf",
		Short: "The clinical report",
		Long: "Writes a PDF of parameters, scores, curves and findings, and how the numbers were made.\n" +
			"A visit file, or several walks of one person, gives the visit report: pooled by condition, with before and after compared.\n" +
			"One trial, or those of several people, are shown trial by trial. Standing trials among several are passed over.",
		Example: "  solidgait report walk.c3d --bands normal.gcd -o walk.pdf\n  solidgait report before after --pair-statics --laboratory lab.json -o change.pdf",
		Args:    someArguments,
	}
	f := &reportFlags{walks: addWalks(cmd), out: addOutput(cmd, "write the report to `X.pdf`").required(), bands: addBands(cmd), conditions: addConditions(cmd)}
	f.uncertainty = addUncertainty(cmd, "draw each angle's 90% band on the trials' own pages")
	flags := cmd.Flags()
	flags.StringVar(&f.Title, "title", "", "the report's heading as `TEXT` (default \"Gait report\")")
	flags.StringVar(&f.layout, "layout", "auto", "`auto|visit|trials`: pooled by condition, or trial by trial")
	flags.StringVar(&f.paper, "paper", "a4", "`a4|letter`")
	flags.StringSliceVar(&f.pages, "pages", nil, "only these `PAGES` of "+strings.Join(words(report.UsualPages()), ","))
	flags.BoolVar(&f.appendix, "appendix", false, "add each trial's own pages to the visit report")
	flags.BoolVar(&f.apart, "no-comparison", false, "show each condition and visit by itself")
	flags.BoolVar(&f.Anonymous, "anonymise", false, "leave out the names of people and files, the identifier and the dates of visits")
	flags.StringVar(&f.details.Identifier, "identifier", "", "the patient's identifier as `TEXT`")
	flags.StringVar(&f.details.Person, "name", "", "the patient's name as `TEXT`")
	flags.StringVar(&f.details.Diagnosis, "diagnosis", "", "the diagnosis as `TEXT`")
	flags.StringVar(&f.details.Age, "age", "", "the age at the last visit, as `TEXT`")
	flags.StringVar(&f.details.Date, "date", "", "the date of the last visit, as `YYYY-MM-DD`")
	flags.StringVar(&f.details.Clinician, "clinician", "", "the last visit's clinician as `TEXT`")
	flags.StringVar(&f.details.Summary, "summary", "", "the clinician's own `TEXT` on the last visit")
	cmd.RunE = f.run
	return cmd
}

// parse checks what can be checked without the trials.
func (f *reportFlags) parse(cmd *cobra.Command, paths []string) error {
	f.layout, f.paper = strings.ToLower(f.layout), strings.ToLower(f.paper)
	f.Letter, f.Laboratory, f.walks.anonymous = f.paper == "letter", &f.walks.laboratory, f.Anonymous
	asked := slices.IndexFunc(visitOnly, cmd.Flags().Changed)
	unknown := slices.IndexFunc(f.pages, func(page string) bool { return !slices.Contains(report.UsualPages(), report.Page(page)) })
	switch {
	case !f.out.toStdout() && f.out.extension() != ".pdf":
		return usagef("%s must end in .pdf", f.out.path)
	case !slices.Contains([]string{"auto", "visit", "trials"}, f.layout):
		return usagef("--layout %q is not auto, visit or trials", f.layout)
	case !f.Letter && f.paper != "a4":
		return usagef("--paper %q is not a4 or letter", f.paper)
	case unknown >= 0:
		return usagef("--pages: %q is not one of %v", f.pages[unknown], report.UsualPages())
	case asked >= 0 && f.layout == "trials":
		return usagef("--%s belongs to the visit report, not to --layout trials", visitOnly[asked])
	case f.details.Check() != nil:
		return usagef("--date: %w", f.details.Check())
	case f.layout == "auto" && (asked >= 0 || slices.ContainsFunc(paths, visit.IsFile)):
		f.layout = "visit"
	}
	return nil
}

func (f *reportFlags) run(cmd *cobra.Command, paths []string) (err error) {
	if err := cmp.Or(f.uncertainty.check(), f.parse(cmd, paths)); err != nil {
		return err
	}
	if f.Bands, err = f.bands.read(f.Laboratory.Bands); err != nil {
		return err
	}
	visits, results, err := f.walks.visits(paths, func(res *analysis.Result) (*analysis.Result, error) {
		if f.Bands != nil && f.Bands.For(res.Trial.Simulated) == nil {
			f.walks.tell(res.Trial, "The bands are simulated, so they are not shown against this real trial.")
		}
		return f.uncertainty.apply(res)
	})
	if err != nil {
		return err
	}
	people, mixed := analysis.MixedPeople(results)
	if mixed {
		f.walks.tellOnce([]note.Note{people})
	}
	write := func(w io.Writer) ([]note.Note, error) {
		return report.WritePDFWithNotes(cmd.Context(), w, results, f.PDFOptions)
	}
	if f.layout == "visit" || f.layout == "auto" && !mixed && len(results) > 1 {
		pools, opt, err := f.visitReport(cmd.Context(), visits)
		if err != nil {
			return err
		}
		write = func(w io.Writer) ([]note.Note, error) { return report.WriteVisitPDF(cmd.Context(), w, pools, opt) }
	}
	err = f.out.write(append(f.walks.read, f.bands.path, f.walks.laboratoryPath), func(w io.Writer) error {
		notes, err := write(w)
		for _, n := range notes {
			warn(cmd, "Warning: "+n.String())
		}
		return err
	})
	return cmp.Or(err, incomplete(visits))
}

func (f *reportFlags) visitReport(ctx context.Context, visits []*visit.Result) ([]*visit.Pool, report.VisitOptions, error) {
	opt := report.VisitOptions{PDFOptions: f.PDFOptions}
	pools, err := choosePools(visits, *f.conditions)
	if err != nil {
		return nil, opt, err
	}
	last, given := &pools[len(pools)-1].Of.Visit.Details, f.details
	*last = visit.Details{
		Identifier: cmp.Or(given.Identifier, last.Identifier), Person: cmp.Or(given.Person, last.Person), Age: cmp.Or(given.Age, last.Age),
		Date: cmp.Or(given.Date, last.Date), Diagnosis: cmp.Or(given.Diagnosis, last.Diagnosis),
		Clinician: cmp.Or(given.Clinician, last.Clinician), Summary: cmp.Or(given.Summary, last.Summary),
	}
	opt.Pages = slices.DeleteFunc(report.UsualPages(), func(p report.Page) bool { return len(f.pages) > 0 && !slices.Contains(f.pages, string(p)) })
	if f.appendix || f.uncertainty.wanted {
		opt.Pages = append(opt.Pages, report.TrialPages)
	}
	for _, p := range pools {
		f.walks.tellOnce(note.Warnings(p.OwnNotes()))
	}
	if f.apart {
		return pools, opt, nil
	}
	for _, pair := range visit.Pairs(pools) {
		c, err := visit.Compare(ctx, pair[0], pair[1], f.uncertainty.placement)
		if err != nil {
			return nil, opt, err
		}
		f.walks.tellOnce(c.Notes)
		opt.Comparisons = append(opt.Comparisons, c)
	}
	return pools, opt, nil
}

// walkFlags are the settings of a command that takes files and folders of walks.
type walkFlags struct {
	*settingFlags
	pair bool
	read []string // every file that each has read
	told []string // see tellOnce
	// anonymous keeps the names of the static trials that were passed over out of the notes.
	anonymous bool
}

func addWalks(cmd *cobra.Command) *walkFlags {
	w := &walkFlags{settingFlags: addSettings(cmd, withModel|withEstimator|withKinetics|withDeformation)}
	cmd.Flags().BoolVar(&w.pair, "pair-statics", false, "calibrate each walk by the matching static trial among the given files")
	return w
}

// each analyses the trials in paths one by one, and hands visit the result or
// why there is none. It stops at visit's first error. Of several trials, those
// that stand still are passed over.
func (w *walkFlags) each(paths []string, visit func(*analysis.Result, error) error) error {
	files, problems := analysis.FindTrials(paths)
	if len(problems) > 0 {
		return errors.Join(problems...)
	}
	w.read = slices.Clone(files)
	several, walks := len(files) > 1, 0
	var statics []*analysis.Recording
	opened := map[string]*analysis.Recording{}
	if w.pair && several {
		statics = w.findStatics(files, opened)
	}
	for _, path := range files {
		rec, err := opened[path], error(nil)
		delete(opened, path)
		if rec == nil {
			rec, err = w.open(path)
		}
		if err == nil && several && rec.IsStatic() {
			w.tell(rec.Trial, "The subject stands still, so it is not taken as a walk.")
			continue
		}
		walks++
		var res *analysis.Result
		if err == nil {
			res, err = w.paired(rec, statics)
		}
		if cancelled := w.cmd.Context().Err(); cancelled != nil {
			return cancelled
		}
		if err := visit(res, err); err != nil {
			return err
		}
	}
	if walks == 0 {
		return errors.New("every trial is a standing one")
	}
	return nil
}

// findStatics returns the standing trials among files. It leaves in opened all
// that it reads, up to a bound on the walks, so that they are not read again.
func (w *walkFlags) findStatics(files []string, opened map[string]*analysis.Recording) (statics []*analysis.Recording) {
	room := 10_000_000 // marker positions, about 250 MB
	for _, path := range files {
		if w.cmd.Context().Err() != nil {
			break
		}
		rec, err := w.open(path)
		if err != nil {
			continue // each meets the same again
		}
		room -= rec.Trial.Frames * len(rec.Trial.Markers)
		standing := rec.IsStatic()
		if standing {
			statics = append(statics, rec)
		}
		if standing || room > 0 {
			opened[path] = rec
		}
	}
	return statics
}

func (w *walkFlags) paired(rec *analysis.Recording, statics []*analysis.Recording) (*analysis.Result, error) {
	w.read = append(w.read, inputs(rec)...)
	review := rec.Review
	var pairing analysis.Pairing
	if w.pair && review.Static == "" {
		pairing = rec.PairStatic(statics)
	}
	if pairing.Static != nil {
		review.Static = pairing.Static.Path
	}
	for i := range pairing.Notes {
		for _, s := range statics {
			if w.anonymous && s != pairing.Static {
				pairing.Notes[i].Text = strings.ReplaceAll(pairing.Notes[i].Text, " "+s.Trial.Name, " another static trial")
				pairing.Notes[i].Text = strings.Replace(pairing.Notes[i].Text, s.Trial.Name+" seems", "A trial seems", 1)
			}
		}
	}
	res, err := w.run(rec, review, pairing.Notes...)
	if err != nil {
		return nil, err
	}
	if err := res.Err(); err != nil {
		return nil, err
	}
	return res, nil
}
