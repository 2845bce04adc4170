package panel

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"solidgait/core/analysis"
	"solidgait/core/note"
	"solidgait/internal/prose"
	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/widgets"
)

// Notes stands above the pages: the heaviest notes with their remedies, and one
// line for the rest.
type Notes struct {
	*widgets.Group

	controller *controller.Controller
	do         Actions
	notes      []note.Note
	rows       [3]noteRow
	rest       *widgets.Paragraph
	room       int  // in lines
	folded     bool // to one line of warnings, or without any to nothing
}

// noteRow shows one note beside the button of its remedy.
type noteRow struct {
	*widgets.Group
	words  *widgets.Paragraph
	button *widgets.Button
}

func newNotes(ctl *controller.Controller, do Actions) *Notes {
	n := &Notes{Group: widgets.Column(2), controller: ctl, do: do, rest: widgets.NewParagraph("", widgets.Caption), room: 3}
	for i := range n.rows {
		n.rows[i] = newNoteRow(ctl)
		n.rows[i].words.OnMore = n.ShowAll
		n.Items = append(n.Items, n.rows[i].Group)
	}
	n.rest.MaxLines, n.rest.OnMore = 1, n.ShowAll
	n.Items = append(n.Items, widgets.Column(0, n.rest).Pad(9, 0))
	return n
}

func newNoteRow(ctl *controller.Controller) noteRow {
	r := noteRow{words: widgets.Note(), button: ctl.Button(widgets.Raised, "", "", nil)}
	centred := container.NewCenter(r.button)
	r.Group = widgets.Row(0, r.words, centred).Grow(r.words, 1)
	return r
}

// set shows a note; remedy may be nil.
func (r noteRow) set(n note.Note, remedy func()) {
	r.words.Alarming = n.Weight == note.MayBeWrong
	r.words.Noted = n.Weight != note.ForTheRecord
	r.words.Style.Ink = [...]appearance.Ink{note.ForTheRecord: appearance.Muted, note.WorthKnowing: appearance.Warning, note.MayBeWrong: appearance.Text}[n.Weight]
	r.words.Set(n.Line())
	r.words.Refresh()
	r.button.SetLabel(n.Action.Title())
	r.button.OnTapped, r.button.Hint = remedy, n.Remedy
	widgets.SetShown(r.Items[1], remedy != nil)
	r.Fix(r.Items[1], r.button.MinSize().Width+8)
}

// remedy returns what a note's button does, or nil if it has none.
func (n *Notes) remedy(action note.Action) func() {
	s := n.controller.Session
	switch action {
	case note.NoAction:
		return nil
	case note.ChooseStatic:
		return n.do.ChooseStatic
	case note.EnterSubjectValues:
		return n.do.EditSubject
	case note.AssignMarkers:
		return n.do.AssignMarkers
	case note.OpenSettings:
		return n.do.Details
	}
	if _, can := s.Result().Remedied(action); !can {
		return nil
	}
	return func() { s.Editor.Remedy(action) }
}

// set shows notes, which are ranked. Those lighter than least share the last line.
func (n *Notes) set(notes []note.Note, least note.Weight) {
	n.notes = notes
	rows := 0
	for !n.folded && rows < min(len(notes), max(n.room/2, 1), len(n.rows)) && notes[rows].Weight >= least {
		rows++
	}
	for i, row := range n.rows {
		widgets.SetShown(row.Group, i < rows)
		if i >= rows {
			continue
		}
		row.words.MaxLines = 2
		if notes[i].Weight == note.MayBeWrong {
			row.words.MaxLines = 3
		}
		row.set(notes[i], n.remedy(notes[i].Action))
	}
	rest, style := note.Sentences(notes[rows:]), widgets.Caption
	if more := len(note.Warnings(notes[rows:])); more > 0 {
		noun := "warning"
		if rows > 0 {
			noun = "more warning"
		}
		rest[0], style = prose.Count(more, noun)+": "+rest[0], widgets.Style{Ink: appearance.Alarm, Small: true, Bold: true}
	}
	n.rest.Style, n.rest.More = style, "Read it all…"
	if len(notes) > 1 {
		n.rest.More = "Read all " + prose.Count(len(notes), "note") + "…"
	}
	n.rest.Set(rest...)
	n.rest.Refresh()
	widgets.SetShown(n.Group, len(notes) > 0 && !n.folded || len(note.Warnings(notes)) > 0)
}

// FoldNotes gives the plots the room of the notes above them and of the caption below.
func (t *Tabs) FoldNotes(folded bool) {
	t.Notes.folded, t.Angles.Caption.MaxLines = folded, captionLines
	if folded {
		t.Angles.Caption.MaxLines = 1
	}
	t.updateNotes()
}

// ShowAll shows every note in full.
func (n *Notes) ShowAll() {
	const title = "Notes on the curves"
	if len(n.notes) == 0 {
		n.controller.Say(title, []string{"Nothing was estimated or doubted."})
		return
	}
	var dialog *widgets.Dialog
	list := widgets.Column(6)
	for _, one := range n.notes {
		row, remedy := newNoteRow(n.controller), n.remedy(one.Action)
		row.words.Style.Small = false
		row.set(one, remedy)
		if remedy != nil {
			row.button.OnTapped = func() {
				dialog.Close()
				remedy()
			}
		}
		list.Items = append(list.Items, row.Group)
	}
	dialog = n.controller.Ask(title, fyne.NewSize(720, 0), list, widgets.Answer{Label: "OK"})
}

// fontNote says so if the window cannot show a trial's names.
func fontNote(r *analysis.Result) []note.Note {
	if n, missing := report.MissingFont(r.Trial.Name, r.Person(), r.Review.Notes); missing {
		return []note.Note{n}
	}
	return nil
}
