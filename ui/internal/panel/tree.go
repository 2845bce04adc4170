package panel

import (
	"cmp"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/visit"
	"solidgait/internal/list"
	"solidgait/internal/prose"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/form"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// branch is what a row of the sidebar's tree stands for.
type branch uint8

const (
	personRow branch = iota
	visitRow
	conditionRow
	trialRow
)

// indent is the step from one level of the tree to the next, in points.
const indent = 7

// node is a row of the tree. A trial that is in no visit has only a document, and one that is not open has none.
type node struct {
	session.Condition
	kind     branch
	trial    visit.Trial
	document *session.Document
}

// tree lists people, their visits, each visit's static trials and conditions, and each condition's walks.
type tree struct {
	*widgets.Table
	controller *controller.Controller
	session    *session.Session
	do         Actions
	nodes      []node
}

func newTree(ctl *controller.Controller, do Actions) *tree {
	t := &tree{Table: ctl.Table(widgets.Col{Names: true}, widgets.Col{Width: 30}, widgets.Col{Width: 32}), controller: ctl, session: ctl.Session, do: do}
	t.Empty, t.RowHeight, t.Hint = "None is open", 20, "The arrows choose a trial, and Enter opens its menu."
	t.OnSelect, t.Items, t.OnActivate, t.OnDrop = t.choose, t.items, t.activate, t.drop
	t.Movable = func(row int) bool { return t.nodes[row].kind == trialRow && t.nodes[row].Visit != nil }
	return t
}

func (t *tree) update() {
	visits, was := t.session.Visits, node{kind: trialRow}
	if row := t.Selected(); row >= 0 {
		was = t.nodes[row]
	}
	t.nodes = nil
	for i, v := range visits.All() {
		if i == 0 || !visits.SamePerson(visits.All()[i-1], v) || visits.Whose(visits.All()[i-1]) != visits.Whose(v) {
			t.nodes = append(t.nodes, node{Condition: session.Condition{Visit: v}})
		}
		t.nodes = append(t.nodes, node{Condition: session.Condition{Visit: v}, kind: visitRow})
		t.addTrials(v, list.Keep(v.Trials, func(t visit.Trial) bool { return t.Standing && !slices.Contains(v.Conditions, t.Condition) }))
		for _, name := range append(slices.Clone(v.Conditions), "") {
			if walks := v.Walks(name); name != "" || walks != nil {
				t.nodes = append(t.nodes, node{Condition: session.Condition{Visit: v, Name: name}, kind: conditionRow})
				t.addTrials(v, append(list.Keep(v.Trials, func(t visit.Trial) bool { return t.Standing && name != "" && t.Condition == name }), walks...))
			}
		}
	}
	for _, d := range slices.Backward(t.session.Documents()) { // first, so that they seem to be of nobody
		if d.Visit() == nil {
			t.nodes = slices.Insert(t.nodes, 0, node{kind: trialRow, document: d})
		}
	}
	t.SetRows(len(t.nodes), t.line)
	row := slices.IndexFunc(t.nodes, func(n node) bool { return n.kind == was.kind && n.Condition == was.Condition })
	if !t.Focused || was.kind == trialRow || was.Visit != visits.Current() {
		row = t.rowOf(t.session.Current())
	}
	t.Select(row)
}

func (t *tree) addTrials(v *session.Visit, trials []visit.Trial) {
	for _, trial := range trials {
		t.nodes = append(t.nodes, node{session.Condition{Visit: v, Name: trial.Condition}, trialRow, trial, t.session.Visits.Document(trial.Path)})
	}
}

func (t *tree) rowOf(d *session.Document) int {
	return slices.IndexFunc(t.nodes, func(n node) bool { return d != nil && n.document == d && n.Visit == d.Visit() })
}

// step shows the next open trial, or with −1 the one before.
func (t *tree) step(direction int) {
	for row := t.rowOf(t.session.Current()) + direction; row >= 0 && row < len(t.nodes); row += direction {
		if d := t.nodes[row].document; d != nil && t.rowOf(d) == row {
			t.session.Show(d)
			return
		}
	}
}

func (t *tree) line(row int) widgets.Line {
	n := t.nodes[row]
	aside := func(words string, ink appearance.Ink) widgets.Cell {
		return widgets.Cell{Text: words, Ink: ink, Small: true, Span: 1}
	}
	switch n.kind {
	case personRow:
		whose := widgets.Capital(t.session.Visits.Whose(n.Visit))
		return widgets.Line{Cells: []widgets.Cell{{Text: whose, Bold: true, Span: 2}}, Hint: whose, Ruled: row > 0}
	case visitRow:
		title := widgets.Cell{Text: n.Visit.Title(), Ink: appearance.Accent, Bold: true, Small: true, Span: 2}
		if n.Visit.Unsaved() {
			title.Text = "• " + title.Text
		}
		return widgets.Line{Cells: []widgets.Cell{title}, Hint: "The visit " + n.Visit.Title() + " in " + filepath.Dir(n.Visit.File) + ". Double-click for its details."}
	case conditionRow:
		return widgets.Line{Hint: cmp.Or(n.Name, "These trials enter no mean") + ". Drag a trial here; double-click to name the condition.", Cells: []widgets.Cell{
			{Text: cmp.Or(n.Name, "Not used"), Bold: true, Small: true, Indent: indent}, aside(prose.Count(len(n.Visit.Walks(n.Name)), "walk"), appearance.Muted),
		}}
	}
	if n.Visit == nil {
		return trialLine(n.document, n.document.Name())
	}
	line := widgets.Line{Hint: n.trial.Path, Cells: []widgets.Cell{{Text: n.Visit.TrialName(n.trial.Path), Ink: appearance.Muted}, aside("not open", appearance.Alarm)}}
	if n.document != nil {
		line = trialLine(n.document, n.Visit.TrialName(n.trial.Path))
	} else if n.Visit.Missing(n.trial.Path) {
		line.Cells[1].Text = "missing"
	}
	if n.document != nil && n.trial.Hash != "" && n.trial.Hash != n.document.Recording.Hash {
		line.Cells[0].Span, line.Cells = 0, []widgets.Cell{line.Cells[0], aside("changed", appearance.Alarm)}
	}
	if line.Cells[0].Indent = 2 * indent; n.trial.Standing && !slices.Contains(n.Visit.Conditions, n.Name) {
		line.Cells[0].Indent = indent
	}
	return line
}

func (t *tree) choose(row int) {
	switch n := t.nodes[row]; {
	case n.document != nil:
		t.session.Show(n.document)
	case n.kind == trialRow && !t.Focused:
		t.reopen(n)
	case n.kind != trialRow:
		t.session.Visits.Show(n.Condition)
		if !t.Focused { // the arrows only pass by
			t.controller.Choose(func(c *controller.Choices) { c.Tab = VisitTab })
		}
	}
}

func (t *tree) reopen(n node) { t.session.Open([]string{n.trial.Path}, analysis.OpenOptions{}) }

func (t *tree) activate(row int) {
	switch n := t.nodes[row]; {
	case t.Focused:
		box := t.RowBox(row)
		t.Host.Popup(t.items(row), t.Table, fyne.NewPos(box.W/2, box.Y+box.H))
	case n.kind == conditionRow:
		form.NameCondition(t.controller, n.Condition)
	case n.kind != trialRow:
		form.EditVisit(t.controller, n.Visit)
	}
}

func (t *tree) drop(from, to int) {
	n, target := t.nodes[from], t.nodes[to]
	if target.Visit == nil {
		return
	}
	if target.Name == "" && (target.kind <= visitRow || target.trial.Standing) && !n.trial.Standing {
		if target.Visit == n.Visit {
			return
		}
		target.Name = n.Name // into the same condition at another visit
	}
	form.MoveTrial(t.controller, n.Visit, n.trial.Path, target.Condition)
}

func (t *tree) items(row int) []*fyne.MenuItem {
	n, ctl, visits := t.nodes[row], t.controller, t.session.Visits
	item := func(label string, do func()) *fyne.MenuItem { return widgets.Item(label, false, do) }
	switch {
	case n.kind <= visitRow:
		return []*fyne.MenuItem{
			item("Details…", func() { form.EditVisit(ctl, n.Visit) }), item("New condition…", func() { form.NewCondition(ctl, n.Visit, "") }),
			item("Save the visit", func() { visits.Save(n.Visit, n.Visit.File, nil) }), item("Close the visit", func() { t.do.CloseVisit(n.Visit) }),
		}
	case n.kind == conditionRow:
		return []*fyne.MenuItem{
			item("Name the condition…", func() { form.NameCondition(ctl, n.Condition) }), item("New condition…", func() { form.NewCondition(ctl, n.Visit, "") }),
			{Label: "Remove the condition", Disabled: n.Name == "", Action: func() { visits.Rename(n.Condition, "") }},
		}
	case n.document == nil:
		return []*fyne.MenuItem{item("Open", func() { t.reopen(n) }), item("Remove from the visit", func() {
			visits.Edit(n.Visit, "Remove the trial", func(v visit.Visit) visit.Visit { return v.Without(n.trial.Path) })
		})}
	}
	items := []*fyne.MenuItem{
		overlayItem(ctl, "Overlay on the other trials", n.document),
		item("File details…", func() { t.session.Show(n.document); t.do.Details() }), item("Close", func() { t.do.Close(n.document) }),
	}
	if n.Visit != nil {
		items = slices.Insert(items, 0, &fyne.MenuItem{Label: "Move to", ChildMenu: fyne.NewMenu("", form.MoveItems(ctl, n.Visit, n.trial.Path)...)})
	}
	return items
}
