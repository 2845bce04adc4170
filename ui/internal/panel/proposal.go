package panel

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"solidgait/core/model"
	"solidgait/internal/list"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

// Proposal stands in place of the pages while the markers' roles wait to be confirmed.
type Proposal struct {
	*widgets.Group
	Roles *widgets.Table

	session         *session.Session
	shown           *session.Proposal
	rows            []model.Placement
	why, evidence   *widgets.Paragraph
	confirm, adjust *widgets.Button
}

func newProposal(ctl *controller.Controller, do Actions) *Proposal {
	s := ctl.Session
	p := &Proposal{session: s, why: widgets.NewParagraph("", widgets.Style{}), evidence: widgets.NewParagraph("", widgets.Caption)}
	p.Roles = ctl.Table(widgets.Col{Title: "Taken for", Width: 190}, widgets.Col{Title: "Marker", Width: 96}, widgets.Col{Title: "Evidence"})
	p.Roles.OnSelect = func(row int) {
		s.Selection.Select(viewer.Selection{Marker: p.rows[row].Label})
		p.explain(row)
	}
	p.confirm = ctl.Button(widgets.Primary, "Confirm", "Use these roles for this folder, and remember them for files with these labels", s.Sets.Confirm)
	p.adjust = ctl.Button(widgets.Raised, "Adjust…", "Change the roles by clicking markers in 3D", do.AssignMarkers)
	heading := widgets.NewLabel("Are these the markers' roles?", widgets.Style{Bold: true})
	static := ctl.Button(widgets.Raised, "Static trial…", "Choose the standing trial, which may have medial markers", do.ChooseStatic)
	p.Group = widgets.Column(6, widgets.Row(6, heading, static, p.adjust, p.confirm).Grow(heading, 1), p.why, p.Roles, p.evidence).Grow(p.Roles, 1).Pad(12, 6)
	p.Hidden = true
	s.Listen(session.Selected, func(session.Change) {
		if picked := s.Selection.Picked().Marker; picked != "" && p.Visible() {
			p.explain(slices.IndexFunc(p.rows, func(m model.Placement) bool { return m.Label == picked }))
		}
	})
	return p
}

// update shows the current trial's proposal, and reports whether it has one.
func (p *Proposal) update() bool {
	d := p.session.Current()
	proposal := d.Proposal()
	widgets.SetShown(p.Group, proposal != nil && proposal.Roles != nil)
	if !p.Visible() || proposal == p.shown {
		return p.Visible()
	}
	p.shown, p.rows = proposal, slices.Clone(proposal.Roles.Markers)
	slices.SortStableFunc(p.rows, func(a, b model.Placement) int {
		return cmp.Or(cmp.Compare(urgency(a), urgency(b)), cmp.Compare(a.Part, b.Part), cmp.Compare(a.Role, b.Role), cmp.Compare(b.Side, a.Side))
	})
	p.Roles.Rewind()
	p.Roles.SetLines(list.Map(p.rows, roleLine))
	p.confirm.SetEnabled(proposal.Err == nil)
	p.why.Set(proposalWords(proposal, d.Result.Problem))
	p.explain(-1)
	return true
}

// urgency puts the doubtful markers first, then the landmarks.
func urgency(m model.Placement) int {
	return slices.Index([]bool{m.Doubtful, m.Role != "", true}, true)
}

func proposalWords(p *session.Proposal, problem error) string {
	words := "The labels do not say which marker is which."
	switch {
	case p.Outgrown:
		words = "The set that you confirmed for these labels does not fit this trial."
	case errors.Is(problem, model.ErrDoubtfulRole):
		words = widgets.Sentence(problem.Error())
	}
	if p.Err != nil {
		return words + " " + widgets.Sentence(p.Err.Error()) + " Adjust the roles to get angles."
	}
	words += " These roles come from geometry and movement"
	if p.Pairing.Static != nil {
		words += ", with " + p.Pairing.Static.Trial.Name + " as the static trial"
	}
	return words + ". Check them in 3D: there are no angles until you confirm."
}

func roleLine(m model.Placement) widgets.Line {
	role := widgets.Cell{Text: m.Role.Title(), Dot: cmp.Or(appearance.Side(m.Side), appearance.Muted)}
	if m.Role == "" {
		role.Text = m.Part.String() + " marker"
	}
	role.Text = widgets.Capital(strings.TrimSpace(m.Side.String() + " " + role.Text))
	if m.Part == model.Free {
		role = widgets.Cell{Text: "Not used", Ink: appearance.Muted, Dot: appearance.Faint}
	}
	evidence := widgets.Cell{Text: m.Evidence, Ink: appearance.Muted, Small: true}
	if m.Doubtful {
		role.Ink, role.Bold, evidence.Ink, evidence.Text = appearance.Warning, true, appearance.Warning, "In doubt. "+m.Evidence
	}
	return widgets.Line{Hint: m.Evidence, Cells: []widgets.Cell{role, {Text: cmp.Or(m.Label, "static "+m.StaticLabel)}, evidence}}
}

// explain selects a row and gives its evidence in full; −1 selects none.
func (p *Proposal) explain(row int) {
	p.Roles.Select(row)
	p.evidence.Set("Click a row, or a marker in 3D, to read its evidence in full.")
	if row >= 0 {
		cells := p.Roles.Line(row).Cells
		p.evidence.Set(cells[1].Text + ": " + cells[2].Text)
	}
	p.Arrange()
}

// frameProposal fills the view with the legs when a proposal comes or goes.
func (v *Scene) frameProposal() {
	p := v.session.Current().Proposal()
	if p != v.proposal && v.stage != nil {
		camera := v.stage.Camera(v.session.Player.Frame(), viewer.Oblique)
		if p != nil && p.Roles != nil {
			camera.Frame(v.stage.RoleBounds(v.session.Player.Frame(), p.Roles))
		}
		v.Viewport.SetCamera(camera)
	}
	v.proposal = p
}
