package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/prose"
	"solidgait/report/internal/canvas"
)

// TrialNames returns a name for each trial that tells it from the others: its
// file's, with its person where they are not all one, and its folder where
// that is still not enough.
func TrialNames(results []*analysis.Result) []string {
	_, mixed := analysis.MixedPeople(results)
	plain := make([]string, len(results))
	for i, r := range results {
		plain[i] = trialTitle(r.Trial)
		if mixed && r.Person() != "" {
			plain[i] = r.Person() + ", " + plain[i]
		}
	}
	names := slices.Clone(plain)
	for i, r := range results {
		twin := slices.Contains(plain[:i], plain[i]) || slices.Contains(plain[i+1:], plain[i])
		if twin && r.Recording.Path != "" {
			names[i] += " in " + filepath.Base(filepath.Dir(r.Recording.Path))
		}
		if slices.Contains(names[:i], names[i]) {
			names[i] += fmt.Sprintf(" (%d)", i+1)
		}
	}
	return names
}

// attributed returns notes as those of another trial or estimator than the one
// at hand: under its name, and without the actions, which would change the wrong one.
func attributed(name string, notes []note.Note) []note.Note {
	notes = slices.Clone(notes)
	for i, n := range notes {
		notes[i].Text, notes[i].Action = name+": "+n.Text, note.NoAction
	}
	return notes
}

// OverlayNotes returns what a reader must know of the trials that are drawn
// over a result: that they are of other people, and their notes under their names.
func OverlayNotes(r *analysis.Result, others []*analysis.Result) (notes []note.Note) {
	if len(others) == 0 {
		return nil
	}
	all := append([]*analysis.Result{r}, others...)
	if mixed, is := analysis.MixedPeople(all); is {
		notes = append(notes, mixed.On(model.Columns(trial.NoSide, model.Pelvis, model.Thigh, model.Shank, model.Foot)...))
	}
	for i, name := range TrialNames(all)[1:] {
		notes = append(notes, attributed(name, others[i].RankedNotes())...)
	}
	return notes
}

// EstimatorNotes returns what the solutions say, each sentence once under the
// names of those that say it. Solutions that are nil are passed over.
func EstimatorNotes(solutions []*analysis.Solution) []note.Note {
	return estimatorNotes(solutions, func(names []string) string { return strings.Join(names, ", ") })
}

func estimatorNotes(solutions []*analysis.Solution, heading func(names []string) string) []note.Note {
	var notes []note.Note
	estimators := map[string][]string{}
	for _, s := range solutions {
		if s == nil {
			continue
		}
		for _, n := range s.RankedNotes() {
			notes, estimators[n.Text] = append(notes, n), append(estimators[n.Text], s.Estimator.Name())
		}
	}
	notes = note.Ranked(notes)
	for i, n := range notes {
		if names := estimators[n.Text]; len(names) > 1 || !strings.HasPrefix(n.Text, names[0]+" ") {
			notes[i].Text = heading(names) + ": " + n.Text
		}
		notes[i].Action = note.NoAction
	}
	return notes
}

// NotesBesideEstimator returns a result's notes less those of its own
// estimator, which hold whichever estimators are compared.
func NotesBesideEstimator(r *analysis.Result) []note.Note {
	if r.Solution == nil {
		return r.RankedNotes()
	}
	own := note.Sentences(r.Solution.RankedNotes())
	return slices.DeleteFunc(slices.Clone(r.RankedNotes()), func(n note.Note) bool { return slices.Contains(own, n.String()) })
}

// MissingFont says so if the texts hold letters for which this computer has no font.
func MissingFont(texts ...string) (note.Note, bool) {
	const mostNamed = 6
	letters := canvas.Missing(strings.Join(texts, " "))
	if len(letters) == 0 {
		return note.Note{}, false
	}
	var codes []string
	for _, r := range letters[:min(len(letters), mostNamed)] {
		codes = append(codes, fmt.Sprintf("%U", r))
	}
	if len(letters) > mostNamed {
		codes = append(codes, "and others")
	}
	n := note.New(note.WorthKnowing, "A name or a remark cannot be read in full: boxes stand for %s (%s) for which this computer has no font.",
		prose.Count(len(letters), "character"), strings.Join(codes, ", "))
	return n.WithRemedy(note.NoAction, "Install a font for that script, such as one of the Noto family, and start solidgait again."), true
}

// MissingFont is the function of that name for the chart's own words.
func (c *Chart) MissingFont() (note.Note, bool) {
	texts := slices.Concat([]string{c.Title, c.Note}, c.Warnings, c.Categories)
	for _, s := range c.Series {
		texts = append(texts, s.Name)
	}
	return MissingFont(texts...)
}

// warn gives a chart those of the warnings that touch its quantity on the sides
// in view. One without a quantity is touched only through the cycles.
func (p *Plots) warn(c *Chart, notes []note.Note, overCycle bool, q *curve.Quantity) {
	curves := []string{""}
	if q != nil {
		for _, side := range p.sides() {
			curves = append(curves, q.Column(side))
		}
	}
	for _, n := range note.Warnings(notes) {
		touches := slices.ContainsFunc(curves, func(column string) bool { return n.Touches(column, overCycle) })
		if touches && !slices.Contains(c.Warnings, n.Text) {
			c.Warnings = append(c.Warnings, n.Text)
		}
	}
}

// The warnings below a saved chart, in logical pixels.
const (
	captionSize   = 12
	captionPitch  = 16
	captionMargin = 10
	captionIndent = 30
)

// caption is the text below a saved chart as lines: that which is no warning, and then each warning.
type caption [][]string

func newCaption(plain string, warnings []string) caption {
	c := make(caption, 1+len(warnings))
	for i, text := range append([]string{plain}, warnings...) {
		if text != "" {
			c[i] = canvas.Wrap(canvas.Face(captionSize, false), text, savedWidth-captionIndent-captionMargin)
		}
	}
	return c
}

func (c caption) height() vg.Length {
	if len(slices.Concat(c...)) == 0 {
		return 0
	}
	return vg.Length(len(slices.Concat(c...))*captionPitch + captionMargin)
}

// paint draws the caption at the foot of a surface.
func (c caption) paint(surface canvas.Surface, style Style) {
	y := c.height() - captionSize
	for i, lines := range c {
		if i > 0 {
			canvas.WarningSign(surface, vg.Point{X: captionMargin, Y: y - 1}, captionSize+1)
		}
		for _, line := range lines {
			surface.Text(canvas.Face(captionSize, false), vg.Point{X: captionIndent, Y: y}, line, style.Color(InkText), false)
			y -= captionPitch
		}
	}
}
