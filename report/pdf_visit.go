package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/note"
	"solidgait/core/visit"
	"solidgait/internal/prose"
	"solidgait/report/internal/paper"
)

// Page is a part of the visit report.
type Page string

// The parts, in their order.
const (
	SummaryPage    Page = "summary"
	KinematicsPage Page = "kinematics"
	KineticsPage   Page = "kinetics"
	ValuesPage     Page = "values" // the key values, or the differences
	QualityPage    Page = "quality"
	MethodPage     Page = "method"
	TrialPages     Page = "trials" // the appendix
)

// UsualPages returns every part but the appendix.
func UsualPages() []Page {
	return []Page{SummaryPage, KinematicsPage, KineticsPage, ValuesPage, QualityPage, MethodPage}
}

// VisitOptions adjust WriteVisitPDF.
type VisitOptions struct {
	PDFOptions
	// Pages are UsualPages if there are none. The patient and the warnings stand first whatever is chosen.
	Pages []Page
	// Comparisons are shown in place of their pools' own curves and values.
	Comparisons []*visit.Comparison
}

// visitDocument is a visit report being written.
type visitDocument struct {
	document
	pools       []*visit.Pool
	alone       []*visit.Pool // those in no comparison
	comparisons []*visit.Comparison
	results     []*analysis.Result // of all the pools; a trial's number is its place here
}

// WriteVisitPDF writes the report of some conditions of one person, from one
// visit or several. It returns the notes that WritePDFWithNotes does.
func WriteVisitPDF(ctx context.Context, w io.Writer, pools []*visit.Pool, opt VisitOptions) ([]note.Note, error) {
	d := visitDocument{pools: slices.Clone(pools), alone: slices.Clone(pools), comparisons: opt.Comparisons}
	for _, c := range opt.Comparisons {
		for _, p := range []*visit.Pool{c.Before, c.After} {
			if d.alone = slices.DeleteFunc(d.alone, func(o *visit.Pool) bool { return o == p }); !slices.Contains(d.pools, p) {
				d.pools = append(d.pools, p)
			}
		}
	}
	d.alone = slices.DeleteFunc(d.alone, func(p *visit.Pool) bool { return len(p.Trials) == 0 })
	for _, p := range d.pools {
		d.results = append(d.results, p.Results()...)
	}
	if len(d.results) == 0 {
		return nil, errors.New("a report needs at least one walk that can be used")
	}
	if len(opt.Pages) == 0 {
		opt.Pages = UsualPages()
	}
	for _, page := range opt.Pages {
		if all := append(UsualPages(), TrialPages); !slices.Contains(all, page) {
			return nil, fmt.Errorf("the page %q is not one of %v", page, all)
		}
	}
	return writeDocument(w, opt.PDFOptions, d.results, d.pools, func(blank document, printing []note.Note) error {
		d.document = blank
		return d.compose(ctx, opt.Pages, printing)
	})
}

func (d visitDocument) compose(ctx context.Context, pages []Page, printing []note.Note) error {
	if err := d.front(printing); err != nil {
		return err
	}
	for _, part := range []struct {
		page Page
		set  func()
	}{
		{SummaryPage, d.summary}, {KinematicsPage, d.kinematics}, {KineticsPage, d.kinetics},
		{ValuesPage, d.values}, {QualityPage, d.qualityOfAll}, {MethodPage, d.methodOfAll},
	} {
		if slices.Contains(pages, part.page) && ctx.Err() == nil {
			part.set()
		}
	}
	for i, name := range TrialNames(d.results) {
		if title := fmt.Sprintf("Appendix, trial %d", i+1); slices.Contains(pages, TrialPages) && ctx.Err() == nil {
			d.trial(d.titled(title, name), d.results[i], nil)
		}
	}
	return ctx.Err()
}

// latest returns a detail from the last visit that has it.
func (d visitDocument) latest(detail func(visit.Details) string) (text string) {
	for _, p := range d.pools {
		text = cmp.Or(detail(p.Of.Visit.Details), text)
	}
	return text
}

func (d visitDocument) visits() (visits []*visit.Result) {
	for _, p := range d.pools {
		if !slices.Contains(visits, p.Of) {
			visits = append(visits, p.Of)
		}
	}
	return visits
}

// walked returns the pools that have a walk.
func (d visitDocument) walked() []*visit.Pool {
	return slices.DeleteFunc(slices.Clone(d.pools), func(p *visit.Pool) bool { return len(p.Trials) == 0 })
}

// condition is the pool's, or a number where that may hold a name.
func (d visitDocument) condition(p *visit.Pool) string {
	if d.identity.typed(p.Condition) != p.Condition {
		return fmt.Sprintf("Condition %d", slices.Index(p.Of.Pools, p)+1)
	}
	return p.Condition
}

func (d visitDocument) visitName(v *visit.Result) string {
	if d.Anonymous {
		return fmt.Sprintf("Visit %d", slices.Index(d.visits(), v)+1)
	}
	return v.Visit.Name
}

// label names and dates a pool, unlike any other in the report.
func (d visitDocument) label(p *visit.Pool) string {
	if d.Anonymous {
		return d.visitName(p.Of) + ", " + d.condition(p)
	}
	if slices.ContainsFunc(d.pools, func(o *visit.Pool) bool { return o != p && o.Label() == p.Label() }) {
		return fmt.Sprintf("%s (%d)", p.Label(), slices.Index(d.pools, p)+1)
	}
	return p.Label()
}

// about ends a heading with the pool that it concerns.
func (d visitDocument) about(heading string, p *visit.Pool) string {
	if len(d.pools) == 1 {
		return heading
	}
	return heading + ": " + d.label(p)
}

// notes returns those of one weight, each once, under their pool's label unless all have it.
func (d visitDocument) notes(weight note.Weight) []note.Note {
	var all []note.Note
	if mixed, is := analysis.MixedPeople(d.results); is {
		all = append(all, mixed)
	}
	for _, c := range d.comparisons {
		all = append(all, c.Notes...)
	}
	for _, p := range d.pools {
		for _, n := range p.Notes() {
			lacks := func(o *visit.Pool) bool {
				return !slices.ContainsFunc(o.Notes(), func(m note.Note) bool { return m.Text == n.Text })
			}
			if slices.ContainsFunc(d.pools, lacks) {
				n.Text = d.label(p) + ". " + n.Text
			}
			all = append(all, n)
		}
	}
	return slices.DeleteFunc(note.Ranked(all), func(n note.Note) bool { return n.Weight != weight })
}

// front sets the heading, the patient and the warnings.
func (d visitDocument) front(printing []note.Note) error {
	person := d.latest(func(v visit.Details) string { return v.Person })
	identifier := d.latest(func(v visit.Details) string { return v.Identifier })
	var dates []string
	for _, v := range d.visits() {
		dates = append(dates, v.Visit.Date)
	}
	running := slices.Concat([]string{d.PDFOptions.Title, person, identifier}, slices.Compact(dates))
	if d.Anonymous {
		running = []string{d.PDFOptions.Title, "identity left out"}
	}
	simulated := slices.ContainsFunc(d.results, func(r *analysis.Result) bool { return r.Trial.Simulated })
	if simulated {
		running = slices.Insert(running, 0, "Simulated data")
	}
	if _, mixed := analysis.MixedPeople(d.results); mixed {
		running = append(running, "not shown to be of one person")
	}
	d.Running = strings.Join(slices.DeleteFunc(running, func(s string) bool { return s == "" }), noteSeparator)
	logo, err := d.Laboratory.LogoImage()
	if err != nil {
		return err
	}
	d.Masthead(d.PDFOptions.Title, d.Laboratory.Name, logo)
	d.patient(person, identifier)
	for _, n := range d.notes(note.MayBeWrong) {
		d.Warning(n.Line())
	}
	d.banners(printing)
	if simulated {
		d.Banner("This report holds simulated trials, which are not recordings of a person.")
	}
	return nil
}

func (d visitDocument) patient(person, identifier string) {
	private := func(text string) string {
		if d.Anonymous {
			return "left out"
		}
		return text
	}
	d.Fields(
		paper.Field{Title: "Name", Text: private(person)}, paper.Field{Title: "Identifier", Text: private(identifier)},
		paper.Field{Title: "Diagnosis", Text: d.identity.typed(d.latest(func(v visit.Details) string { return v.Diagnosis })), Wide: true},
	)
	for _, v := range d.visits() {
		var conditions []string
		for _, p := range d.pools {
			if p.Of == v {
				conditions = append(conditions, fmt.Sprintf("%s (%s)", d.condition(p), prose.Count(len(p.Trials), "walk")))
			}
		}
		date := paper.Field{Title: "Date of visit", Text: private(v.Visit.Date)}
		if len(d.visits()) > 1 {
			date = paper.Field{Title: "Visit and date", Text: d.visitName(v)}
			if day := cmp.Or(v.Visit.Date, "undated"); !d.Anonymous && !strings.Contains(date.Text, day) {
				date.Text += ", " + day
			}
		}
		d.Fields(date, paper.Field{Title: "Age", Text: d.identity.typed(v.Visit.Age)},
			paper.Field{Title: "Condition", Text: strings.Join(conditions, "\n")}, paper.Field{Title: "Clinician", Text: private(v.Visit.Clinician)})
	}
	d.Figure(6)
}
