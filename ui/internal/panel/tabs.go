package panel

import (
	"errors"
	"fmt"
	"path/filepath"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/quality"
	"solidgait/internal/prose"
	"solidgait/report"
	"solidgait/ui/internal/desk"
	"solidgait/ui/internal/form"
	"solidgait/ui/internal/kit"
	"solidgait/ui/internal/look"
	"solidgait/ui/internal/session"
)

// The tabs.
const (
	AnglesTab = iota
	GaitTab
	CompareTab
	QualityTab
)

// TabTitles names the tabs.
var TabTitles = []string{"Angles", "Gait", "Compare", "Quality"}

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
	*kit.Group
	// changed is to be called when what the page shows has changed.
	changed, shown func()
}

func (p *page) lazily(d *desk.Desk, changes session.Change, update func(*analysis.Result)) {
	p.Hidden = true
	p.changed, p.shown = desk.Lazy(p.Group, func() {
		if r := d.Session.Modelled(); r != nil {
			update(r)
			p.Arrange()
		}
	})
	d.Session.Listen(changes|session.Result, func(session.Change) { p.changed() })
}

func (p *page) onShow() bool { return p.Group != nil && p.Visible() }

// Tabs is the right of the window: the pages, with the notes that their reader
// must see, or in their place what keeps the trial from being modelled.
type Tabs struct {
	*kit.Group
	Angles  *Angles
	Gait    *Gait
	Compare *Compare
	Quality *Quality
	Notes   *Notes
	Missing *kit.Paragraph

	desk     *desk.Desk
	do       Actions
	pages    []*page
	buttons  []*kit.Button
	verdict  *kit.Label
	offer    *kit.Group
	question *kit.Paragraph
	yes, no  *kit.Button
	blank    *kit.Group
	headline *kit.Label
	remedies [remedies]*kit.Button
	solving  bool
}

// NewTabs returns the tabs, which follow the session.
func NewTabs(d *desk.Desk, do Actions) *Tabs {
	t := &Tabs{desk: d, do: do, Angles: newAngles(d), Gait: newGait(d), Compare: newCompare(d), Quality: newQuality(d)}
	t.pages = []*page{&t.Angles.page, &t.Gait.page, &t.Compare.page, &t.Quality.page}
	bar := kit.Row(0).Pad(4, 2)
	for i, title := range TabTitles {
		b := d.Button(kit.Tab, title, fmt.Sprintf("%s (Ctrl+%d)", title, i+1), func() { t.Choose(i) })
		b.Least.Height = 29
		t.buttons, bar.Items = append(t.buttons, b), append(bar.Items, b)
	}
	t.verdict = kit.NewLabel("", kit.Style{Small: true, Align: fyne.TextAlignTrailing})
	bar.Grow(t.verdict, 1).Items = append(bar.Items, t.verdict, kit.NewSketch(fyne.NewSize(6, 0), func(*kit.Pen) {}))

	t.Notes = newNotes(d, do)
	t.question = kit.Note()
	t.yes, t.no = d.Button(kit.Raised, "", "", nil), d.Button(kit.Raised, "", "", nil)
	t.offer = kit.Row(4, t.question, t.yes, t.no, kit.Space(0)).Grow(t.question, 1)
	t.buildBlank()

	t.Group = kit.Column(2, bar, kit.Rule(), t.Notes.Group, t.offer, t.blank).Grow(t.blank, 1)
	for _, p := range t.pages {
		t.Grow(p.Group, 1).Items = append(t.Items, p.Group)
	}
	d.Session.Listen(session.Trials|session.Result|session.Backdrop, func(session.Change) { t.update() })
	d.Session.Listen(session.Compared, func(c session.Change) {
		if !c.Has(session.Result) {
			t.updateNotes()
		}
	})
	desk.Watch(d, func(c desk.Choices) int { return c.Tab }, t.update)
	t.update()
	return t
}

func (t *Tabs) buildBlank() {
	d, do := t.desk, t.do
	t.headline, t.Missing = kit.NewLabel("", kit.Style{Bold: true}), kit.NewParagraph("", kit.Style{})
	t.remedies = [...]*kit.Button{
		d.Button(kit.Primary, "Open a trial…", "", do.Open), d.Button(kit.Raised, "Open a folder…", "", do.OpenFolder),
		d.Button(kit.Raised, "Choose a static trial…", "", do.ChooseStatic), d.Button(kit.Raised, "Enter subject values…", "", do.EditSubject),
		d.Button(kit.Raised, "Assign markers…", "", do.AssignMarkers), d.Button(kit.Raised, "Analyse again", "", d.Session.Retry),
		d.Button(kit.Raised, "", "The marker set that you last made or chose", func() { form.UseMarkerSet(d, d.Choices.MarkerSet) }),
	}
	buttons := kit.Flow(8)
	for _, b := range t.remedies {
		buttons.Items = append(buttons.Items, b)
	}
	t.blank = kit.Column(12, t.headline, t.Missing, buttons).Pad(28, 36)
}

// SetNoteLines says how many lines of notes there is room for.
func (t *Tabs) SetNoteLines(lines int) {
	if lines != t.Notes.room {
		t.Notes.room = lines
		t.updateNotes()
	}
}

// Choose shows a tab.
func (t *Tabs) Choose(tab int) { t.desk.Choose(func(c *desk.Choices) { c.Tab = tab }) }

// Shrink undoes the enlarging of a plot and reports whether there was one.
func (t *Tabs) Shrink() bool {
	return t.Angles.onShow() && t.Angles.Grid.Shrink() || t.Compare.onShow() && t.Compare.Grid.Shrink() ||
		t.Quality.onShow() && t.Quality.Grid.Shrink()
}

func (t *Tabs) update() {
	s := t.desk.Session
	tab, r := min(max(t.desk.Choices.Tab, 0), len(t.pages)-1), s.Modelled()
	if solving := tab == CompareTab; solving != t.solving {
		if t.solving = solving; solving {
			s.Compare(t.desk.Choices.Estimators)
		} else {
			s.Compare(nil)
		}
	}
	for i, p := range t.pages {
		t.buttons[i].SetOn(i == tab)
		kit.SetShown(p.Group, i == tab && r != nil)
	}
	t.verdict.Set(verdict(s.Current()))
	t.updateOffer()
	t.updateBlank()
	t.updateNotes()
	t.pages[tab].shown()
	t.Arrange()
}

// verdict says in a few words whether a trial can be trusted.
func verdict(d *session.Document) (string, look.Ink) {
	if d == nil || d.Result == nil || d.Result.Problem != nil {
		return "", look.Text
	}
	faults, gaps := d.Flags(quality.Fault), d.Flags(quality.Gap)
	words := fmt.Sprintf("%s · %s · %d deformed", prose.Count(faults, "fault"), prose.Count(gaps, "gap"), d.Flags(quality.Deformed))
	if d.Warnings() > 0 {
		return prose.Count(d.Warnings(), "warning") + " · " + words, look.Alarm
	}
	if faults > 0 {
		return words, look.Fault
	}
	return words, look.Muted
}

// notes returns the notes on all that the tab on show draws, the heaviest first.
func (t *Tabs) notes() []note.Note {
	s := t.desk.Session
	r := s.Result()
	switch {
	case r == nil:
		return nil
	case t.Compare.onShow():
		return note.Ranked(t.Compare.notes(), report.NotesBesideEstimator(r), fontNote(r))
	}
	return note.Ranked(r.RankedNotes(), report.OverlayNotes(r, s.Overlays()), fontNote(r))
}

func (t *Tabs) updateNotes() {
	least := note.WorthKnowing
	if t.Quality.onShow() { // its list needs the room
		least = note.MayBeWrong
	}
	t.Notes.set(t.notes(), least)
	t.Arrange()
}

// updateOffer puts the most pressing open question above the pages.
func (t *Tabs) updateOffer() {
	s := t.desk.Session
	ask := func(question, yes string, onYes func(), no string, onNo func()) {
		t.question.Set(question)
		t.yes.SetLabel(yes)
		t.no.SetLabel(no)
		t.yes.Action, t.no.Action = onYes, onNo
		t.offer.Show()
	}
	switch d := s.Current(); {
	case d == nil:
		t.offer.Hide()
	case d.Recovered():
		ask("Unsaved work on this trial was recovered.", "Save it", func() { s.Save([]*session.Document{s.Current()}, nil) }, "Drop it", s.Undo)
	case d.OutdatedOpen():
		ask("The saved repairs and events were made on an earlier version of this file.", "Apply anyway", func() { s.SettleOutdated(true) },
			"Leave out", func() { s.SettleOutdated(false) })
	case d.Proposed():
		ask("Proposed static trial: "+filepath.Base(d.Review().Static), "Keep", s.ConfirmStatic, "Change…", t.do.EditSubject)
	default:
		t.offer.Hide()
	}
}

func (t *Tabs) updateBlank() {
	d := t.desk.Session.Current()
	var offered [remedies]bool
	switch {
	case d == nil:
		t.headline.Set("No trial is open", look.Text)
		t.Missing.Set("Open a C3D, TRC, CSV or TSV recording, or drop one on this window.", "In a folder, each walk is paired with its static trial.")
		offered[openTrial], offered[openFolder] = true, true
	case d.Result == nil:
		t.headline.Set(d.Name()+" is not yet analysed", look.Text)
		t.Missing.Set()
		offered[analyseAgain] = !d.Pending()
	case d.Result.Problem != nil:
		unknown := errors.Is(d.Result.Problem, model.ErrUnknownLabels)
		t.headline.Set("The markers play, but there are no angles yet", look.Text)
		t.Missing.Set(kit.Sentence(d.Result.Err().Error()))
		if unknown {
			t.Missing.Set(t.Missing.Text(), "Say which marker is which by clicking them in the 3D view. The set is saved for the laboratory's other trials.")
		}
		offered[chooseStatic], offered[enterValues], offered[assignMarkers], offered[analyseAgain] = true, !unknown, true, !unknown
		offered[useLastSet] = unknown && t.desk.Choices.MarkerSet != ""
		t.remedies[useLastSet].SetLabel("Use " + filepath.Base(t.desk.Choices.MarkerSet))
		if t.remedies[assignMarkers].Look = kit.Raised; unknown {
			t.remedies[assignMarkers].Look = kit.Primary
		}
	}
	for i, b := range t.remedies {
		kit.SetShown(b, offered[i])
	}
	t.remedies[assignMarkers].Refresh()
	kit.SetShown(t.blank, t.desk.Session.Modelled() == nil)
}
