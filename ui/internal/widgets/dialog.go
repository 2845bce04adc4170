package widgets

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"solidgait/internal/list"
	"solidgait/ui/internal/appearance"
)

// Answer is a button at the foot of a dialog.
type Answer struct {
	Label string
	// Do, unless nil, runs when the answer is given. If it fails, the dialog
	// stays open and shows why.
	Do func() error
}

// Cancel is the answer that does nothing, as Escape does.
var Cancel = Answer{Label: "Cancel"}

// Then returns an answer that cannot fail.
func Then(label string, do func()) Answer {
	return Answer{label, func() error { do(); return nil }}
}

// Dialog is a question or a form that holds the window until it is answered.
type Dialog struct {
	Title string
	// OnEscape, if set, is called when Escape closes the dialog.
	OnEscape func()

	host    *Host
	popup   *widget.PopUp
	column  *Group
	problem *Paragraph
	answers []Answer
	size    fyne.Size
}

// Ask shows a dialog. Enter gives the last answer and Escape none. With a
// height of zero it is as tall as its content.
func (h *Host) Ask(title string, size fyne.Size, content fyne.CanvasObject, answers ...Answer) *Dialog {
	h.OnDialog()
	d := &Dialog{Title: title, host: h, answers: answers, size: size, problem: NewParagraph("", Style{Ink: appearance.Error})}
	space := layout.NewSpacer()
	foot := Row(8, space).Grow(space, 1)
	for i, answer := range answers {
		b := h.Button(Raised, answer.Label, "", func() { d.answer(answer) })
		b.Least.Width = 76
		if i == len(answers)-1 {
			b.Look = Primary
		}
		foot.Items = append(foot.Items, b)
	}
	d.column = Column(10, NewLabel(title, Style{Bold: true}), content, d.problem, foot).Pad(14, 12)
	if tall := d.column.heightFor(size.Width); size.Height == 0 && tall > d.room().Height {
		content, d.size.Height = container.NewVScroll(content), tall
		d.column.Items[1] = content
	}
	if d.size.Height > 0 {
		d.column.Grow(content, 1)
	}
	d.popup = widget.NewModalPopUp(d.column, h.Window.Canvas())
	h.dialogs = append(h.dialogs, d)
	d.Fit()
	d.popup.Show()
	return d
}

// Dialog returns the dialog on top, or nil.
func (h *Host) Dialog() *Dialog {
	if len(h.dialogs) == 0 {
		return nil
	}
	return h.dialogs[len(h.dialogs)-1]
}

func (d *Dialog) room() fyne.Size { return d.host.Window.Canvas().Size().SubtractWidthHeight(30, 30) }

// Fit sizes the dialog to its content and the window, after the content has changed.
func (d *Dialog) Fit() {
	room := d.room()
	size := d.size.Min(room)
	d.column.Least = (fyne.Size{})
	if d.size.Height == 0 {
		size.Height = min(d.column.heightFor(size.Width), room.Height)
	}
	d.column.Least = size
	d.popup.Resize(d.popup.MinSize())
	d.column.Arrange()
}

// ShowProblem shows why the dialog cannot go on; nil takes the words away.
func (d *Dialog) ShowProblem(err error) {
	if err == nil {
		d.problem.Set()
	} else {
		d.problem.Set(Sentence(err.Error()))
	}
	d.Fit()
}

// Close takes the dialog away without an answer.
func (d *Dialog) Close() {
	h := d.host
	i := slices.Index(h.dialogs, d)
	if i < 0 {
		return
	}
	h.dialogs = slices.Delete(h.dialogs, i, i+1)
	// Fyne takes away every overlay above one that closes, so those are shown again.
	focused := h.Window.Canvas().Focused()
	for _, above := range slices.Backward(h.dialogs[i:]) {
		above.popup.Hide()
	}
	d.popup.Hide()
	for _, above := range h.dialogs[i:] {
		above.popup.Show()
	}
	if i < len(h.dialogs) && focused != nil {
		h.Window.Canvas().Focus(focused)
	}
	h.OnHint("")
}

// Confirm gives the last answer.
func (d *Dialog) Confirm() { d.answer(d.answers[len(d.answers)-1]) }

func (d *Dialog) answer(a Answer) {
	if a.Do != nil {
		if err := a.Do(); err != nil {
			if errors.Is(err, ErrStay) {
				err = nil
			}
			d.ShowProblem(err)
			return
		}
	}
	d.Close()
}

// ErrStay keeps a dialog open without a message.
var ErrStay = errors.New("the dialog stays open")

func (d *Dialog) key(e *fyne.KeyEvent) {
	switch {
	case e.Name == fyne.KeyEscape:
		d.Close()
		if d.OnEscape != nil {
			d.OnEscape()
		}
	case IsEnter(e):
		d.Confirm()
	}
}

// Say shows sentences, one to a paragraph, with answers; without any, with OK.
func (h *Host) Say(title string, sentences []string, answers ...Answer) *Dialog {
	const width, most = 560, 200
	if len(sentences) > most {
		sentences = append(sentences[:most:most], fmt.Sprintf("And %d more.", len(sentences)-most))
	}
	column := Column(7, list.Map(sentences, func(s string) fyne.CanvasObject { return NewParagraph(s, Style{}) })...)
	if len(answers) == 0 {
		answers = []Answer{{Label: "OK"}}
	}
	return h.Ask(title, fyne.NewSize(width, 0), column, answers...)
}

// ShowError shows an error, each of its lines as a sentence.
func (h *Host) ShowError(err error) {
	h.Say("That did not work", list.Map(strings.Split(err.Error(), "\n"), Sentence))
}

// Caption returns small words that are cut short after some lines. A click shows them all under a title.
func (h *Host) Caption(title string, lines int) *Paragraph {
	t := NewParagraph("", Caption)
	t.MaxLines, t.OnMore = lines, func() { h.Say(title, strings.Split(t.Text(), "\n")) }
	return t
}
