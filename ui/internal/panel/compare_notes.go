package panel

import (
	"slices"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/note"
	"solidgait/core/pose"
	"solidgait/internal/list"
	"solidgait/internal/prose"
	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/widgets"
)

// answered returns the solutions that are in, with that of the estimator in 3D.
func (c *Compare) answered() []*analysis.Solution {
	solutions := list.Keep(c.solutions(), func(s *analysis.Solution) bool { return s != nil })
	s := c.controller.Session
	if r := s.Modelled(); r != nil && !slices.Contains(s.Comparison.Names(), r.Review.EstimatorName()) {
		solutions = append(solutions, r.Solution)
	}
	return solutions
}

// notes returns which estimators are still at work, the warnings of those compared,
// and all notes of the one in 3D. The others' lesser remarks are left to showAbout.
func (c *Compare) notes() []note.Note {
	comparison := c.controller.Session.Comparison
	notes := note.Warnings(report.EstimatorNotesInWords(c.answered()))
	if r := c.controller.Session.Modelled(); r != nil {
		own := report.EstimatorNotesInWords([]*analysis.Solution{r.Solution})
		notes = append(notes, list.Keep(own, func(n note.Note) bool { return n.Weight != note.MayBeWrong })...)
	}
	if waiting := list.Keep(comparison.Names(), func(name string) bool { return comparison.Solution(name) == nil }); waiting != nil {
		notes = slices.Insert(notes, 0, note.New(note.WorthKnowing, "No answer yet from %s.", prose.Count(len(waiting), "estimator")))
	}
	return notes
}

// aboutLabel counts the remarks that showAbout has.
func (c *Compare) aboutLabel() string {
	if remarks := len(report.EstimatorNotes(c.answered())); remarks > 0 {
		return "About (" + prose.Count(remarks, "remark") + ")"
	}
	return "About"
}

// showAbout says what each compared estimator does, and all that it remarks on this trial.
func (c *Compare) showAbout() {
	content := widgets.Column(4, widgets.NewParagraph(c.controller.Session.Result().Advice().Why, widgets.Style{}))
	for _, s := range c.answered() {
		traits := pose.TraitsOf(s.Estimator)
		heading := widgets.NewLabel(traits.Title, widgets.Style{Bold: true, Ink: appearance.Series(report.EstimatorInk(s.Estimator.Name()))})
		content.Items = append(content.Items, widgets.Rule(), heading, widgets.NewParagraph(estimatorHint(s.Estimator), widgets.Caption))
		for _, line := range note.Lines(report.InWords(s.RankedNotes())) {
			content.Items = append(content.Items, widgets.NewParagraph(line, widgets.Style{Small: true}))
		}
	}
	c.controller.Ask("About the compared estimators", fyne.NewSize(760, 0), content, widgets.Answer{Label: "OK"})
}
