package shell

import (
	"solidgait/internal/list"
	"solidgait/ui/internal/form"
	"solidgait/ui/internal/session"
)

func (w *Window) visitCommands() []command {
	ctl, visits := w.Controller, w.Session.Visits
	move := command{title: "Move the trial to"}
	if v := visits.Current(); v != nil {
		move.items = form.MoveItems(ctl, v, w.Session.Current().Recording.Path)
		for i, item := range move.items { // the menu bar outlives the trial on show
			item.Action = func() { form.MoveItems(ctl, visits.Current(), w.Session.Current().Recording.Path)[i].Action() }
		}
	}
	return []command{
		{title: "Details…", key: "Ctrl+D", needs: aVisit, do: func() { form.EditVisit(ctl, visits.Current()) }},
		{},
		move,
		{title: "New condition…", needs: aVisit, do: func() { form.NewCondition(ctl, visits.Current(), "") }},
		{title: "Name the condition…", key: "F2", needs: aCondition, do: func() { form.NameCondition(ctl, visits.Shown()) }},
		{},
		{title: "Report…", key: "Ctrl+P", needs: aTrial, do: w.report},
		{title: "Excel workbook…", needs: aCondition, do: func() { form.ExportWorkbook(ctl) }},
		{title: "Mean curves (CSV)…", needs: aCondition, do: func() { form.ExportMeans(ctl) }},
		{},
		{title: "Save the visit", needs: aVisit, do: func() { visits.Save(visits.Current(), visits.Current().File, nil) }},
		{title: "Save the visit as…", needs: aVisit, do: func() { form.SaveVisitAs(ctl, visits.Current()) }},
		{title: "Close the visit", needs: aVisit, do: func() { w.closeVisit(visits.Current()) }},
		{},
		{title: "Laboratory…", do: func() { form.EditLaboratory(ctl) }},
	}
}

// report asks for the visit's report, or for that of a trial which is in none.
func (w *Window) report() {
	alone := func() { w.press("Ctrl+Shift+P") }
	if w.has(aCondition) {
		form.VisitReport(w.Controller, alone)
	} else {
		alone()
	}
}

// save saves the visit on show with its reviews if it has changed, and otherwise the review of the trial.
func (w *Window) save() {
	s := w.Session
	if v := s.Visits.Current(); v != nil && v.Unsaved() {
		s.Visits.Save(v, v.File, nil)
	} else {
		s.Store.Save([]*session.Document{s.Current()}, nil)
	}
}

func (w *Window) closeVisit(v *session.Visit) {
	w.close(list.Keep(w.Session.Documents(), func(d *session.Document) bool { return d.Visit() == v })...)
}
