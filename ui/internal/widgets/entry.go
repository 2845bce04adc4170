package widgets

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// Entry is a text field that reports its words once they are whole.
type Entry struct {
	widget.Entry
	// OnCommit gets changed words on Enter, or when the focus leaves.
	OnCommit func(string)
	// OnFocus is called when the focus arrives.
	OnFocus func()
	// OnArrow, if set, gets Up as −1 and Down as 1.
	OnArrow func(direction int)
	Hint    string
	// Least, unless zero, is the width of a field that widens to show all its words.
	Least float32

	host      *Host
	committed string
}

// Entry returns a field of one line.
func (h *Host) Entry(placeholder string, commit func(string)) *Entry {
	e := &Entry{host: h, OnCommit: commit}
	e.PlaceHolder, e.Wrapping, e.Scroll = placeholder, fyne.TextWrap(fyne.TextTruncateClip), container.ScrollHorizontalOnly
	e.ExtendBaseWidget(e)
	return e
}

// Editor returns a field of several lines.
func (h *Host) Editor(placeholder string, rows int) *Entry {
	e := h.Entry(placeholder, nil)
	e.MultiLine, e.Wrapping, e.Scroll = true, fyne.TextWrapWord, container.ScrollVerticalOnly
	e.SetMinRowsVisible(rows)
	return e
}

// MinSize implements fyne.Widget.
func (e *Entry) MinSize() fyne.Size {
	const margins = 14
	size := e.Entry.MinSize()
	if e.Least > 0 {
		size.Width = max(e.Least, Style{}.Width(e.Text)+margins)
	}
	return size
}

// Set replaces the words without a commit. Words that are being typed are left alone.
func (e *Entry) Set(text string) {
	if e.Text == e.committed {
		e.Reset(text)
	}
}

// Reset replaces the words without a commit, whatever was typed.
func (e *Entry) Reset(text string) {
	e.committed = text
	if e.Text != text {
		e.SetText(text)
		e.CursorColumn = len([]rune(text))
		e.Refresh()
	}
}

// Commit reports the words if they have changed.
func (e *Entry) Commit() {
	if e.Text != e.committed && e.OnCommit != nil {
		e.committed = e.Text
		e.OnCommit(e.Text)
	}
}

// AcceptsTab lets Tab move the focus on.
func (e *Entry) AcceptsTab() bool { return false }

// FocusGained implements fyne.Focusable.
func (e *Entry) FocusGained() {
	e.Entry.FocusGained()
	e.host.OnHint(e.Hint)
	if e.OnFocus != nil {
		e.OnFocus()
	}
}

// FocusLost implements fyne.Focusable.
func (e *Entry) FocusLost() {
	e.Entry.FocusLost()
	e.Commit()
}

// TypedKey implements fyne.Focusable.
func (e *Entry) TypedKey(key *fyne.KeyEvent) {
	switch {
	case key.Name == fyne.KeyEscape:
		if e.OnCommit != nil && !e.MultiLine {
			e.Reset(e.committed)
		}
		e.host.Key(key)
	case IsEnter(key) && !e.MultiLine:
		if e.OnCommit == nil {
			e.host.Key(key)
		}
		e.Commit()
	case key.Name == fyne.KeyUp && e.OnArrow != nil:
		e.OnArrow(-1)
	case key.Name == fyne.KeyDown && e.OnArrow != nil:
		e.OnArrow(1)
	default:
		e.Entry.TypedKey(key)
	}
}

// ParseNumber reads a number with a decimal point or comma. Blank is NaN.
func ParseNumber(text string) (float64, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return math.NaN(), nil
	}
	v, err := strconv.ParseFloat(strings.NewReplacer(",", ".", "−", "-").Replace(text), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return v, nil
}

// Number words a value with some decimals, and a gap as a dash.
func Number(v float64, decimals int) string {
	if math.IsNaN(v) {
		return "–"
	}
	return strconv.FormatFloat(v, 'f', decimals, 64)
}

// Typing reports whether the field holds words that have not yet taken effect.
func (e *Entry) Typing() bool { return e.OnChanged == nil && e.Text != e.committed }
