package panel

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/layout"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/quality"
	"solidgait/internal/prose"
	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/form"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// The tabs.
const (
	AnglesTab = iota
	GaitTab
	CompareTab
	QualityTab
	MarkersTab
	KineticsTab
	VisitTab
)

// TabTitles names the tabs.
var TabTitles = []string{"Angles", "Gait", "Compare", "Quality", "Markers", "Kinetics", "Visit"}

// What can be offered in place of the pages.
const (
	openTrial = iota
	openFolder
	chooseStatic
	enterValues
	assignMarkers
	analyseAgain
	useLastSet
	remedies
)

// page is a tab's content, which brings itself up to date only while on show.
type page struct {
	*widgets.Group
	// changed is to be called when what the page shows has changed.
	changed, shown func()
}

func (p *page) lazily(ctl *controller.Controller, changes session.Change, update func(*analysis.Result)) {
	p.Hidden = true
	p.changed, p.shown = controller.Lazy(p.Group, func() {
		if r := ctl.Session.Modelled(); r != nil {
			update(r)
			p.Arrange()
		}
	})
	ctl.Session.Listen(changes|session.Result, func(session.Change) { p.changed() })
}

func (p *page) onShow() bool { return p.Group != nil && p.Visible() }

// Tabs is the right of the window: the pages, with the notes that their reader
// must see, or in their place what keeps the trial from being modelled.
type Tabs struct {
	*widgets.Group
	Angles   *Angles
	Gait     *Gait
	Compare  *Compare
	Quality  *Quality
	Markers  *Markers
	Kinetics *Kinetics
	Visit    *Visit
	Notes    *Notes
	Missing  *widgets.Paragraph
	Proposal *Proposal

	controller *controller.Controller
	do         Actions
	pages      []*page
	buttons    []*widgets.Button
	verdict    *widgets.Label
	offer      *widgets.Group
	question   *widgets.Paragraph
	yes, no    *widgets.Button
	blank      *widgets.Group
	headline   *widgets.Label
	remedies   [remedies]*widgets.Button
	solving    bool
}

// NewTabs returns the tabs, which follow the session.
func NewTabs(ctl *controller.Controller, do Actions) *Tabs {
	t := &Tabs{controller: ctl, do: do, Angles: newAngles(ctl), Gait: newGait(ctl), Compare: newCompare(ctl), Quality: newQuality(ctl), Markers: newMarkers(ctl)}
	t.Kinetics, t.Visit = newKinetics(ctl, do), newVisit(ctl, do)
	t.pages = []*page{&t.Angles.page, &t.Gait.page, &t.Compare.page, &t.Quality.page, &t.Markers.page, &t.Kinetics.page, &t.Visit.page}
	bar := widgets.Row(0).Pad(4, 2)
	for i, title := range TabTitles {
		b := ctl.Button(widgets.Tab, title, fmt.Sprintf("%s (Ctrl+%d)", title, i+1), func() { t.Choose(i) })
		b.Least.Height = 29
		t.buttons, bar.Items = append(t.buttons, b), append(bar.Items, b)
	}
	t.verdict = widgets.NewLabel("", widgets.Style{Small: true, Align: fyne.TextAlignTrailing})
	bar.Grow(t.verdict, 1).Items = append(bar.Items, t.verdict, widgets.NewSketch(fyne.NewSize(6, 0), func(*widgets.Pen) {}))

	t.Notes = newNotes(ctl, do)
	t.question = widgets.Note()
	t.yes, t.no = ctl.Button(widgets.Raised, "", "", nil), ctl.Button(widgets.Raised, "", "", nil)
	t.offer = widgets.Row(4, t.question, t.yes, t.no, layout.NewSpacer()).Grow(t.question, 1)
	t.buildBlank()
	t.Proposal = newProposal(ctl, do)

	t.Group = widgets.Column(2, bar, widgets.Rule(), t.Notes.Group, t.offer, t.blank, t.Proposal.Group).Grow(t.blank, 1).Grow(t.Proposal.Group, 1)
	for _, p := range t.pages {
		t.Grow(p.Group, 1).Items = append(t.Items, p.Group)
	}
	ctl.Session.Listen(session.Trials|session.Result|session.References|session.Pooled, func(session.Change) { t.update() })
	ctl.Session.Listen(session.Compared, func(c session.Change) {
		if !c.Has(session.Result) {
			t.updateNotes()
		}
	})
	controller.Watch(ctl, func(c controller.Choices) int { return c.Tab }, t.update)
	t.update()
	return t
}

func (t *Tabs) buildBlank() {
	ctl, do := t.controller, t.do
	t.headline, t.Missing = widgets.NewLabel("", widgets.Style{Bold: true}), widgets.NewParagraph("", widgets.Style{})
	t.remedies = [...]*widgets.Button{
		ctl.Button(widgets.Primary, "Open a trial…", "", do.Open), ctl.Button(widgets.Raised, "Open a folder…", "", do.OpenFolder),
		ctl.Button(widgets.Raised, "Choose a static trial…", "", do.ChooseStatic), ctl.Button(widgets.Raised, "Enter subject values…", "", do.EditSubject),
		ctl.Button(widgets.Raised, "Assign markers…", "", do.AssignMarkers), ctl.Button(widgets.Raised, "Analyse again", "", ctl.Session.Retry),
		ctl.Button(widgets.Raised, "", "The marker set that you last made or chose", func() { form.UseMarkerSet(ctl, ctl.Choices.MarkerSet) }),
	}
	buttons := widgets.Flow(8)
	for _, b := range t.remedies {
		buttons.Items = append(buttons.Items, b)
	}
	t.blank = widgets.Column(12, t.headline, t.Missing, buttons).Pad(28, 36)
}

// SetNoteLines says how many lines of notes there is room for.
func (t *Tabs) SetNoteLines(lines int) {
	if lines != t.Notes.room {
		t.Notes.room = lines
		t.updateNotes()
	}
}

// Choose shows a tab.
func (t *Tabs) Choose(tab int) { t.controller.Choose(func(c *controller.Choices) { c.Tab = tab }) }

// Shrink undoes the enlarging of a plot and reports whether there was one.
func (t *Tabs) Shrink() bool {
	return t.Angles.onShow() && t.Angles.Grid.Shrink() || t.Compare.onShow() && t.Compare.Grid.Shrink() ||
		t.Quality.onShow() && t.Quality.Grid.Shrink() || t.Markers.onShow() && t.Markers.Grid.Shrink() ||
		t.Kinetics.onShow() && t.Kinetics.Grid.Shrink() || t.Visit.onShow() && t.Visit.Grid.Shrink()
}

func (t *Tabs) update() {
	s := t.controller.Session
	tab, r := min(max(t.controller.Choices.Tab, 0), len(t.pages)-1), s.Modelled()
	if solving := tab == CompareTab; solving != t.solving {
		t.solving = solving
		if solving {
			s.Comparison.Open(t.controller.Choices.Estimators)
		} else {
			s.Comparison.Choose(nil)
		}
	}
	for i, p := range t.pages {
		t.buttons[i].SetOn(i == tab)
		widgets.SetShown(p.Group, i == tab && (r != nil || tab == VisitTab && s.Current() != nil && s.Current().Proposal() == nil))
	}
	t.verdict.Set(verdict(s.Current()))
	widgets.SetShown(t.verdict, tab != VisitTab) // it is of one trial
	t.updateOffer()
	t.updateBlank()
	t.updateNotes()
	t.pages[tab].shown()
	t.Arrange()
}

// verdict says in a few words whether a trial can be trusted.
func verdict(d *session.Document) (string, appearance.Ink) {
	if d == nil || d.Result == nil || d.Result.Problem != nil {
		return "", appearance.Text
	}
	faults, gaps := d.Flags(quality.Fault), d.Flags(quality.Gap)
	words := fmt.Sprintf("%s · %s · %d deformed", prose.Count(faults, "fault"), prose.Count(gaps, "gap"), d.Flags(quality.Deformed))
	if d.Warnings() > 0 {
		return prose.Count(d.Warnings(), "warning") + " · " + words, appearance.Alarm
	}
	if faults > 0 {
		return words, appearance.Fault
	}
	return words, appearance.Muted
}

// notes returns the notes on all that the tab on show draws, the heaviest first.
func (t *Tabs) notes() []note.Note {
	s := t.controller.Session
	r := s.Result()
	switch {
	case t.Visit.onShow():
		return t.Visit.notes()
	case r == nil:
		return nil
	case s.Current().Proposal() != nil && r.Review.Static == "":
		return slices.DeleteFunc(slices.Clone(s.Current().Proposal().Pairing.Notes), func(n note.Note) bool { return n.Weight == note.ForTheRecord })
	case t.Kinetics.onShow():
		r = r.WithKinetics()
	case t.Compare.onShow():
		return note.Ranked(t.Compare.notes(), report.NotesBesideEstimator(r), fontNote(r))
	}
	return note.Ranked(r.RankedNotes(), report.OverlayNotes(r, s.Overlays.Results()), fontNote(r))
}

func (t *Tabs) updateNotes() {
	least := note.WorthKnowing
	if t.Quality.onShow() || t.Visit.onShow() { // they need the room
		least = note.MayBeWrong
	}
	t.Notes.set(report.InWords(t.notes()), least)
	t.Arrange()
}

// updateOffer puts the most pressing open question above the pages.
func (t *Tabs) updateOffer() {
	s := t.controller.Session
	ask := func(question, yes string, onYes func(), no string, onNo func()) {
		t.question.Set(question)
		t.yes.SetLabel(yes)
		t.no.SetLabel(no)
		t.yes.OnTapped, t.no.OnTapped = onYes, onNo
		t.offer.Show()
	}
	switch d := s.Current(); {
	case d == nil:
		t.offer.Hide()
	case s.Visits.Recovered():
		ask("Unsaved work on this visit was recovered.", "Save it", func() { s.Visits.Save(d.Visit(), d.Visit().File, nil) }, "Drop it", s.Visits.DropRecovered)
	case d.Recovered():
		ask("Unsaved work on this trial was recovered.", "Save it", func() { s.Store.Save([]*session.Document{s.Current()}, nil) }, "Drop it", s.Editor.Undo)
	case d.OutdatedOpen():
		ask("The saved repairs and events were made on an earlier version of this file.", "Apply anyway", func() { s.Editor.SettleOutdated(true) },
			"Leave out", func() { s.Editor.SettleOutdated(false) })
	case d.Proposed() && !t.Visit.onShow():
		ask("Proposed static trial: "+filepath.Base(d.Review().Static), "Keep", s.Editor.ConfirmStatic, "Change…", t.do.EditSubject)
	default:
		t.offer.Hide()
	}
}

func (t *Tabs) updateBlank() {
	d := t.controller.Session.Current()
	var offered [remedies]bool
	switch {
	case d == nil:
		t.headline.Set("No trial is open", appearance.Text)
		t.Missing.Set("Open a C3D, TRC, CSV or TSV recording, or drop one on this window.", "In a folder, each walk is paired with its static trial.")
		offered[openTrial], offered[openFolder] = true, true
	case d.Result == nil:
		t.headline.Set(d.Name()+" is not yet analysed", appearance.Text)
		t.Missing.Set()
		offered[analyseAgain] = !d.Pending()
	case d.Result.Problem != nil:
		unknown := errors.Is(d.Result.Problem, model.ErrUnknownLabels)
		t.headline.Set("The markers play, but there are no angles yet", appearance.Text)
		t.Missing.Set(widgets.Sentence(d.Result.Err().Error()))
		if unknown {
			t.Missing.Set(t.Missing.Text(), "Say which marker is which by clicking them in the 3D view. The set is saved for the laboratory's other trials.")
		}
		offered[chooseStatic], offered[enterValues], offered[assignMarkers], offered[analyseAgain] = true, !unknown, true, !unknown
		offered[useLastSet] = unknown && t.controller.Choices.MarkerSet != ""
		t.remedies[useLastSet].SetLabel("Use " + filepath.Base(t.controller.Choices.MarkerSet))
		t.remedies[assignMarkers].Look = widgets.Raised
		if unknown {
			t.remedies[assignMarkers].Look = widgets.Primary
		}
	}
	for i, b := range t.remedies {
		widgets.SetShown(b, offered[i])
	}
	t.remedies[assignMarkers].Refresh()
	proposed := t.Proposal.update()
	widgets.SetShown(t.blank, t.controller.Session.Modelled() == nil && !proposed && !t.Visit.onShow())
}
