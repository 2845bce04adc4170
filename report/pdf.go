package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"gonum.org/v1/plot/vg"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/core/visit"
	"solidgait/internal/memory"
	"solidgait/internal/prose"
	"solidgait/internal/version"
	"solidgait/report/internal/paper"
	"solidgait/report/laboratory"
)

// PDFOptions adjust WritePDF.
type PDFOptions struct {
	Title string      // "Gait report" if empty
	Bands *gait.Bands // simulated ones are withheld from real trials, and the report says so
	// Laboratory gives the axes, the name and logo of a visit report, and the bands if Bands is nil.
	Laboratory *laboratory.Laboratory
	Letter     bool // US Letter paper in place of A4
	// Anonymous leaves out the names of people, files and folders, the identifier and the dates of visits.
	Anonymous bool
}

// printScale is the size on paper, in points, of a chart's logical pixel.
const printScale = 0.74

// document is a report being written.
type document struct {
	*paper.Paper
	PDFOptions
	identity *identity // nil unless Anonymous
}

// WritePDF writes the clinical report of one or several trials: for each its
// parameters, scores, curves, findings and how the numbers were made. Several
// trials are first shown together. A trial without angles is an error. Trials
// of several people are taken, with a warning on the first page.
func WritePDF(ctx context.Context, w io.Writer, results []*analysis.Result, opt PDFOptions) error {
	_, err := WritePDFWithNotes(ctx, w, results, opt)
	return err
}

// WritePDFWithNotes is WritePDF, and returns what the user should be told about
// the printing itself: that letters lack a font. The first page says so too.
func WritePDFWithNotes(ctx context.Context, w io.Writer, results []*analysis.Result, opt PDFOptions) ([]note.Note, error) {
	if len(results) == 0 {
		return nil, errors.New("a report needs at least one trial")
	}
	return writeDocument(w, opt, results, nil, func(d document, printing []note.Note) error { return d.compose(ctx, results, printing) })
}

// writeDocument has compose set the pages of some results, and again if there
// is something to say about the printing itself.
func writeDocument(w io.Writer, opt PDFOptions, results []*analysis.Result, pools []*visit.Pool, compose func(document, []note.Note) error) ([]note.Note, error) {
	frames := 0
	results = slices.Clone(results)
	for i, r := range results {
		if err := r.Err(); err != nil {
			return nil, err
		}
		results[i] = r.WithKinetics()
		frames += r.Trial.Frames
	}
	const frameBytes = 800 // the heap's peak, measured on a long simulated walk
	release, err := memory.ClaimMore("the report on "+results[0].Trial.Name, int64(frames)*frameBytes)
	if err != nil {
		return nil, err
	}
	defer release()
	opt.Laboratory = cmp.Or(opt.Laboratory, &laboratory.Laboratory{})
	opt.Bands = cmp.Or(opt.Bands, opt.Laboratory.Bands)
	d, sheet := document{PDFOptions: opt}, paper.Options{Letter: opt.Letter}
	if opt.Anonymous {
		d.identity = newIdentity(results, pools)
		sheet.Rewrite = d.identity.known.From
	}
	d.PDFOptions.Title = cmp.Or(d.identity.typed(opt.Title), "Gait report")
	var notes []note.Note
	d.Paper = paper.New(d.PDFOptions.Title, program(), sheet)
	err = compose(d, nil)
	if n, missing := MissingFont(d.Missing()); missing && err == nil { // known only once all is set
		notes, d.Paper = []note.Note{n}, paper.New(d.PDFOptions.Title, program(), sheet)
		err = compose(d, notes)
	}
	if err != nil {
		return nil, err
	}
	return notes, d.Write(w, fmt.Sprintf("Made on %s by %s, which is not a certified medical device.", time.Now().Format(time.DateOnly), program()))
}

func program() string { return "solidgait " + version.String() }

// compose sets each trial's pages; printing holds the notes on the report itself.
func (d document) compose(ctx context.Context, results []*analysis.Result, printing []note.Note) error {
	if len(results) == 1 {
		d.trial(d.PDFOptions.Title, results[0], printing)
		return ctx.Err()
	}
	d.comparison(results, printing)
	for i, name := range TrialNames(results) {
		if err := ctx.Err(); err != nil {
			return err
		}
		d.trial(d.titled(fmt.Sprint("Trial ", i+1), name), results[i], nil)
	}
	return nil
}

// titled ends a title with a trial's name, unless identity is left out.
func (d document) titled(title, name string) string {
	if d.Anonymous {
		return title
	}
	return title + ": " + name
}

func (d document) banners(notes []note.Note) {
	for _, n := range notes {
		d.Banner(n.String())
	}
}

// warningsOfAll sets every trial's warnings, each sentence once under the trials
// that it concerns. Where they might fill the page, a line names those trials first.
func (d document) warningsOfAll(results []*analysis.Result) {
	const mostUnannounced = 4
	var sentences, doubted []string
	trials := map[string][]string{}
	for i, r := range results {
		warnings := note.Warnings(r.RankedNotes())
		if len(warnings) > 0 {
			doubted = append(doubted, strconv.Itoa(i+1))
		}
		for _, n := range warnings {
			if trials[n.Text] == nil {
				sentences = append(sentences, n.Text)
			}
			trials[n.Text] = append(trials[n.Text], fmt.Sprintf("%d (%s)", i+1, r.Trial.Name))
		}
	}
	if len(sentences) > mostUnannounced {
		d.Warning("Warning: The numbers of " + trialList(doubted) + " may be wrong.")
	}
	for _, sentence := range sentences {
		d.Warning("Warning on " + trialList(trials[sentence]) + ": " + sentence)
	}
}

func trialList(trials []string) string {
	if len(trials) == 1 {
		return "trial " + trials[0]
	}
	return "trials " + prose.List(trials)
}

// figure runs a drawing, in logical pixels, inside a rectangle of the page.
func (d document) figure(r vg.Rectangle, draw func(whole vg.Rectangle)) {
	d.Surface.Push()
	defer d.Surface.Pop()
	d.Surface.Translate(r.Min)
	d.Surface.Scale(printScale, printScale)
	draw(vg.Rectangle{Max: r.Size().Scale(1 / printScale)})
}

func (d document) chart(c *Chart, r vg.Rectangle) {
	d.figure(r, func(whole vg.Rectangle) { c.paint(d.Surface, whole, 0.5, Style{}) })
}

// AnkleCaption explains the one plot whose name and upward direction disagree.
const AnkleCaption = "“Ankle adduction” keeps Vicon's name and Vicon's sign, so upward is eversion."

// angleLayout has the angles as clinicians lay them out: the pelvis, the joints, foot progression.
var angleLayout = slices.Concat(model.SegmentAngleFamily.Quantities[:3], model.JointAngleFamily.Quantities, model.SegmentAngleFamily.Quantities[3:])

// grids draws the angles, and then each other family
// of curves that the result has. over ends their headings.
func (d document) grids(over string, p *Plots, rowHeight vg.Length) {
	d.grid("Angles "+over, angleLayout, p, rowHeight)
	d.Small(AnkleCaption)
	for _, f := range analysis.Families() {
		if f != model.JointAngleFamily && f != model.SegmentAngleFamily && hasPages(p.result, f) {
			d.grid(f.Title+" "+over, f.Quantities, p, rowHeight)
		}
	}
}

// grid is gridOf for a trial, on the laboratory's axes.
func (d document) grid(heading string, quantities []*curve.Quantity, p *Plots, rowHeight vg.Length) {
	own := *p
	own.view.Axes, own.names = d.Laboratory.Axes, slices.Clone(p.names)
	for i, r := range append([]*analysis.Result{p.result}, p.view.Others...) {
		if d.Anonymous {
			own.names[i] = d.Rewrite(cmp.Or(r.Recording.Path, r.Trial.Name))
		}
	}
	d.gridOf(heading, quantities, own.Curve, rowHeight)
	if faint := p.faintCurves(quantities); faint != "" {
		d.Small(faint)
	}
}

// gridOf draws quantities three to a row, and the legend that they share.
func (d document) gridOf(heading string, quantities []*curve.Quantity, chart func(*curve.Quantity) *Chart, rowHeight vg.Length) {
	layout := slices.Collect(slices.Chunk(quantities, 3))
	d.Heading(heading, vg.Length(len(layout))*rowHeight+24)
	var charts []*Chart
	var last vg.Rectangle
	for _, row := range layout {
		last = d.Figure(rowHeight)
		for i, q := range row {
			left := last.Min.X + vg.Length(3-len(row)+i)*paper.Width/3
			charts = append(charts, chart(q))
			d.chart(charts[len(charts)-1], box(left+2, last.Min.Y+3, left+paper.Width/3, last.Max.Y))
		}
	}
	const printedRoom = 1.8 // sizes the legend as in a compact chart
	key, l := sharedLegend(charts, 2*paper.Width/3/printScale, Style{}, printedRoom)
	if height := key.whole.Max.Y * printScale; height <= rowHeight && len(quantities)%3 == 1 {
		last.Min.Y += (rowHeight - height) / 2
	} else {
		key, l = sharedLegend(charts, paper.Width/printScale, Style{}, printedRoom)
		last = d.Figure(key.whole.Max.Y * printScale)
	}
	d.figure(last, func(vg.Rectangle) { key.drawSharedLegend(l, d.Surface, 0.5) })
	if slices.ContainsFunc(charts, func(c *Chart) bool { return len(c.Warnings) > 0 }) {
		d.Small(fmt.Sprintf("A triangle and an orange frame mark each plot whose numbers may be wrong. The warnings on page %d say why.", d.TitlePage))
	}
	if slices.ContainsFunc(charts, func(c *Chart) bool { return c.usual != interval{} }) {
		d.Small("A violet stretch lies beyond the fixed axis, which is widened there so that nothing is cut off.")
	}
}

// source says which bands a page shows, or why it shows none.
func (d document) source(p *Plots) string {
	switch {
	case p.view.Bands != nil && d.Bands.Simulated:
		return "Simulated normal bands: " + d.Bands.Source + "."
	case p.view.Bands != nil:
		return "Normal bands: " + d.Bands.Source + "."
	case d.Bands != nil:
		return "The chosen normal bands are simulated, so they are not shown against a real trial."
	}
	return "No normal bands were chosen."
}

// mostOverlaid is the number of trials whose curves can be told apart.
const mostOverlaid = 6

func (d document) comparison(results []*analysis.Result, printing []note.Note) {
	d.Running = fmt.Sprintf("%s%s%d trials", d.PDFOptions.Title, noteSeparator, len(results))
	simulated := slices.ContainsFunc(results, func(r *analysis.Result) bool { return r.Trial.Simulated })
	if simulated {
		d.Running += noteSeparator + "includes simulated data"
	}
	mixed, isMixed := analysis.MixedPeople(results)
	if isMixed {
		d.Running += noteSeparator + "not shown to be of one person"
	}
	d.Paper.Title(d.PDFOptions.Title)
	if isMixed {
		d.Warning(mixed.Line())
	}
	d.banners(printing)
	if simulated {
		d.Banner("This report includes simulated trials, which are not recordings of a person.")
	}
	d.warningsOfAll(results)
	var rows [][]string
	for i, r := range results {
		rows = append(rows, []string{
			strconv.Itoa(i + 1), trialTitle(r.Trial), cmp.Or(r.Person(), "–"), r.Solution.Estimator.Name(),
			cycleCount(r), eventOrigins(r), strconv.Itoa(len(note.Warnings(r.RankedNotes()))),
		})
	}
	d.Table([]paper.Column{
		{Title: "Trial", Width: 30}, {Title: "File", Width: 132}, {Title: "Subject", Width: 80}, {Title: "Estimator", Width: 64},
		{Title: "Cycles in the means", Width: 100}, {Title: "Events", Width: 54}, {Title: "Warnings", Width: paper.Width - 460, Right: true},
	}, rows)
	d.Small("Each trial's own pages give its cautions, its findings and how its numbers were made.")
	d.Heading("Parameters and scores", 230)
	for first := 0; first < len(results); first += 3 {
		d.sideBySide(first, results[first:min(first+3, len(results))])
	}
	d.Small("Mean ± SD over cycles. A smaller Gait Profile Score is nearer to normal.")
	var cautions []string
	for _, r := range results {
		if caution := r.Walk.DetectionCaution(); caution != "" && !slices.Contains(cautions, caution) {
			cautions = append(cautions, caution)
			d.Small(caution)
		}
	}
	for group := range slices.Chunk(results[1:], mostOverlaid-1) {
		p := NewPlots(results[0], View{Mode: MeanCycles, Bands: d.Bands, Others: group})
		d.grid("Mean curves of the trials together", angleLayout, p, 126)
		d.Small("The left side is solid and the right dashed; the counts are the first trial's cycles. " + d.source(p))
	}
}

// sideBySide tabulates a few trials; first is the index of the first of them.
func (d document) sideBySide(first int, results []*analysis.Result) {
	columns := []paper.Column{{Width: paper.Width - 390}}
	rows := make([][]string, gait.AllParameters+1)
	for p := range gait.AllParameters {
		rows[p] = []string{parameterTitle(p)}
	}
	gps := &rows[gait.AllParameters]
	*gps = []string{"Gait Profile Score (°)"}
	for i, r := range results {
		for _, side := range trial.Sides {
			title := fmt.Sprintf("Trial %d %s", first+i+1, side)
			columns = append(columns, paper.Column{Title: title, Width: 390 / vg.Length(2*max(len(results), 2)), Right: true})
			for p := range gait.AllParameters {
				rows[p] = append(rows[p], p.Format(r.Summary[side.Index()].Parameters[p]))
			}
			score := "–"
			if bands := d.Bands.For(r.Trial.Simulated); bands != nil {
				score = degrees(bands.Score(r.Summary).Sides[side.Index()])
			}
			*gps = append(*gps, score)
		}
	}
	d.Need(205)
	d.Table(columns, rows)
}

func parameterTitle(p gait.Parameter) string { return Axis{Label: p.Title(), Unit: p.Unit()}.caption() }

func degrees(radians float64) string { return decimal(radians / geom.Degree) }

func decimal(v float64) string {
	if !finite(v) {
		return "–"
	}
	return strconv.FormatFloat(v, 'f', 1, 64)
}
