package lesson

import (
	"context"
	"strings"

	"solidgait/learn/internal/figures"
	"solidgait/viewer"
)

// InPlainWords returns a lesson whose choices and pages have the paper's shorthand
// replaced, given as pairs of old and new. The study command shares their figures
// and tables, and keeps the shorthand for a reader who has the paper.
func InPlainWords(l *Lesson, pairs ...string) *Lesson {
	replacer := strings.NewReplacer(pairs...)
	plain := func(texts ...*string) {
		for _, text := range texts {
			*text = replacer.Replace(*text)
		}
	}
	done := map[*Control]bool{}
	for _, step := range l.Steps {
		for _, c := range step.Controls {
			for i := 0; i < len(c.Choices) && !done[c]; i++ {
				plain(&c.Choices[i])
			}
			done[c] = true
		}
		build := step.Build
		step.Build = func(ctx context.Context, in Input) (*Page, error) {
			page, err := build(ctx, in)
			if err == nil {
				page.reword(plain)
			}
			return page, err
		}
	}
	return l
}

func (p *Page) reword(plain func(...*string)) {
	if p.Figure != nil {
		rewordFigure(p.Figure, plain)
	}
	if t := p.Table; t != nil {
		plain(&t.Title, &t.Bold)
		for i := range t.Columns {
			plain(&t.Columns[i].Name)
		}
		for i := range t.Rows {
			plain(&t.Rows[i].Name)
		}
	}
	draw := p.Draw
	p.Draw = func(s *viewer.Scene, frame int) {
		draw(s, frame)
		for i := range s.Legend {
			plain(&s.Legend[i].Words)
		}
		for i := range s.Labels {
			plain(&s.Labels[i].Text.Words)
		}
	}
}

func rewordFigure(f *figures.Figure, plain func(...*string)) {
	plain(&f.Title)
	for _, chart := range f.Charts {
		plain(&chart.Title, &chart.Y.Label)
		for i := range chart.Series {
			plain(&chart.Series[i].Name)
		}
		for i := range chart.Categories {
			plain(&chart.Categories[i])
		}
	}
}
