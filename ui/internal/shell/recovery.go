package shell

import (
	"fmt"

	"solidgait/core/analysis"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// offerRecoverable asks about work that a crash left unsaved. Only two answers
// in a row delete it; Escape keeps it for the next start.
func (w *Window) offerRecoverable(drafts []session.Draft) {
	sentences := []string{"solidgait ended before this work was saved:"}
	var trials []string
	for _, l := range drafts {
		sentence := fmt.Sprintf("%s, last edited on %s.", l.Trial, l.Edited.Format("2 January 2006 at 15:04"))
		if l.Problem != nil {
			sentence += " It cannot be recovered at present. " + widgets.Sentence(l.Problem.Error())
		} else {
			trials = append(trials, l.Trial)
		}
		sentences = append(sentences, sentence)
	}
	sentences = append(sentences, "The work is kept, and offered at each start, until you save or discard it.")
	answers := []widgets.Answer{
		widgets.Then("Discard…", func() {
			w.Say("Discard the unsaved work?", []string{"It cannot be brought back. The trials and their saved reviews stay as they are."},
				widgets.Then("Discard", func() { w.Session.Store.DiscardRecoverable(drafts) }),
				widgets.Then("Go back", func() { w.offerRecoverable(drafts) }))
		}),
		{Label: "Later"},
	}
	if trials != nil {
		answers = append(answers, widgets.Then("Recover", func() { w.Session.Open(trials, analysis.OpenOptions{}) }))
	}
	w.Say("Recover unsaved work?", sentences, answers...)
}

// offerOwnFolder asks whether to keep reviews that their trials' folders refuse.
func (w *Window) offerOwnFolder(refusals []error, save func()) {
	var sentences []string
	for _, err := range refusals {
		sentences = append(sentences, widgets.Sentence(err.Error()))
	}
	if folder, err := analysis.OwnReviews(); err == nil {
		sentences = append(sentences, "A review can be kept in your own folder instead: "+folder)
	}
	sentences = append(sentences, "It applies whenever you open the trial on this computer, in the window or by a command. Other users do not see it.")
	w.Say("Save elsewhere?", sentences, widgets.Cancel, widgets.Then("Save in my own folder", save))
}
