package panel

import (
	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/note"
	"solidgait/internal/prose"
	"solidgait/report"
	"solidgait/ui/internal/desk"
	"solidgait/ui/internal/kit"
	"solidgait/ui/internal/look"
)

// Notes stands above the pages: the heaviest notes with their remedies, and one
// line for the rest.
type Notes struct {
	*kit.Group

	desk  *desk.Desk
	do    Actions
	notes []note.Note
	rows  [3]noteRow
	rest  *kit.Paragraph
	room  int // in lines
}

// noteRow shows one note beside the button of its remedy.
type noteRow struct {
	*kit.Group
	words  *kit.Paragraph
	button *kit.Button
}

func newNotes(d *desk.Desk, do Actions) *Notes {
	n := &Notes{Group: kit.Column(2), desk: d, do: do, rest: kit.NewParagraph("", kit.Caption), room: 3}
	for i := range n.rows {
		n.rows[i] = newNoteRow(d)
		n.rows[i].words.OnMore = n.ShowAll
		n.Items = append(n.Items, n.rows[i].Group)
	}
	n.rest.MaxLines, n.rest.OnMore = 1, n.ShowAll
	n.Items = append(n.Items, kit.Column(0, n.rest).Pad(9, 0))
	return n
}

func newNoteRow(d *desk.Desk) noteRow {
	r := noteRow{words: kit.Note(), button: d.Button(kit.Raised, "", "", nil)}
	above, below := kit.Space(0), kit.Space(0)
	centred := kit.Column(0, above, r.button, below).Grow(above, 1).Grow(below, 1).Pad(4, 0)
	r.Group = kit.Row(0, r.words, centred).Grow(r.words, 1)
	return r
}

// set shows a note; remedy may be nil.
func (r noteRow) set(n note.Note, remedy func()) {
	r.words.Alarming = n.Weight == note.MayBeWrong
	r.words.Noted = n.Weight != note.ForTheRecord
	r.words.Style.Ink = [...]look.Ink{note.ForTheRecord: look.Muted, note.WorthKnowing: look.Warning, note.MayBeWrong: look.Text}[n.Weight]
	r.words.Set(n.Line())
	r.words.Refresh()
	r.button.SetLabel(n.Action.Title())
	r.button.Action, r.button.Hint = remedy, n.Remedy
	kit.SetShown(r.Items[1], remedy != nil)
	r.Fix(r.Items[1], r.button.MinSize().Width+8)
}

// remedy returns what a note's button does, or nil if it has none.
func (n *Notes) remedy(action note.Action) func() {
	s := n.desk.Session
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
	return func() { s.Remedy(action) }
}

// set shows notes, which are ranked. Those lighter than least share the last line.
func (n *Notes) set(notes []note.Note, least note.Weight) {
	n.notes = notes
	rows := 0
	for rows < min(len(notes), max(n.room/2, 1), len(n.rows)) && notes[rows].Weight >= least {
		rows++
	}
	for i, row := range n.rows {
		if kit.SetShown(row.Group, i < rows); i >= rows {
			continue
		}
		if row.words.MaxLines = 2; notes[i].Weight == note.MayBeWrong {
			row.words.MaxLines = 3
		}
		row.set(notes[i], n.remedy(notes[i].Action))
	}
	rest, style := note.Sentences(notes[rows:]), kit.Caption
	if more := len(note.Warnings(notes[rows:])); more > 0 {
		rest[0], style = prose.Count(more, "more warning")+": "+rest[0], kit.Style{Ink: look.Alarm, Small: true, Bold: true}
	}
	n.rest.Style, n.rest.More = style, "All "+prose.Count(len(notes), "note")+"…"
	n.rest.Set(rest...)
	n.rest.Refresh()
	kit.SetShown(n.Group, len(notes) > 0)
}

// ShowAll shows every note in full.
func (n *Notes) ShowAll() {
	const title = "Notes on the curves"
	if len(n.notes) == 0 {
		n.desk.Say(title, []string{"Nothing was estimated or doubted."})
		return
	}
	var dialog *kit.Dialog
	list := kit.Column(6)
	for _, one := range n.notes {
		row, remedy := newNoteRow(n.desk), n.remedy(one.Action)
		row.words.Style.Small = false
		if row.set(one, remedy); remedy != nil {
			row.button.Action = func() {
				dialog.Close()
				remedy()
			}
		}
		list.Items = append(list.Items, row.Group)
	}
	dialog = n.desk.Ask(title, fyne.NewSize(720, 0), list, kit.Answer{Label: "OK"})
}

// fontNote says so if the window cannot show a trial's names.
func fontNote(r *analysis.Result) []note.Note {
	if n, missing := report.MissingFont(r.Trial.Name, r.Person(), r.Review.Notes); missing {
		return []note.Note{n}
	}
	return nil
}
