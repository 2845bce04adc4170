package form

import (
	"cmp"
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

// slot is a role, or without one a segment's tracking markers.
type slot struct {
	role model.Role
	part model.Part
	side trial.Side
}

func (s slot) title() string {
	name := s.role.Title()
	if s.role == "" {
		name = s.part.String() + " cluster"
	}
	return widgets.Capital(strings.TrimSpace(s.side.String() + " " + name))
}

// MarkerEditor builds a marker set from markers that are picked in 3D or from a list.
type MarkerEditor struct {
	*widgets.Group
	Slots *widgets.Table
	// OnMarked gets the labels of the selected row, to ring them in 3D.
	OnMarked func([]string)

	controller *controller.Controller
	done       func()
	frames     model.Construction
	slots      []slot
	start      start
	assigned   map[slot][]string
	labels     []string // of the trial, then those only in its static trial
	markers    *widgets.Table
	kind       *widgets.Button
}

var constructions = map[model.Construction]string{
	model.PlugInGait: "Plug-in Gait: wands and lateral markers", model.Landmarks: "Landmarks: medial and lateral markers",
}

// NewMarkerEditor returns the editor, hidden. done is to take it away.
func NewMarkerEditor(ctl *controller.Controller, done func()) *MarkerEditor {
	e := &MarkerEditor{controller: ctl, done: done}
	e.Slots = ctl.Table(widgets.Col{Title: "Role or segment", Weight: 1.4}, widgets.Col{Title: "Assigned"})
	e.Slots.OnSelect = func(int) { e.update() }
	e.markers = ctl.Table(widgets.Col{Title: "Markers"})
	e.markers.Hint = "The up and down arrows show a marker in 3D, and Enter assigns it."
	e.markers.OnSelect = func(row int) { ctl.Session.Selection.Select(viewer.Selection{Marker: e.labels[row]}) }
	e.markers.OnActivate = func(row int) { e.Assign(e.labels[row]) }
	e.kind = ctl.Menu(widgets.Raised, "", "How the anatomical frames are built", func() (items []*fyne.MenuItem) {
		for _, c := range []model.Construction{model.PlugInGait, model.Landmarks} {
			items = append(items, widgets.Item(constructions[c], c == e.frames, func() { e.build(c) }))
		}
		return items
	})
	heading := widgets.NewLabel("Assign markers", widgets.Style{Bold: true})
	lists := widgets.Row(8, e.Slots, e.markers).Grow(e.Slots, 3).Grow(e.markers, 1.2)
	e.Group = widgets.Column(6,
		widgets.Row(6, heading, ctl.Button(widgets.Raised, "Cancel", "", done), ctl.Button(widgets.Primary, "Save and apply…", "Save the set as a TOML file and use it", e.Save)).Grow(heading, 1),
		widgets.NewParagraph("Select a role, then click its marker in 3D or double-click it in the list. Skip the roles that you have no marker for. "+
			"A cluster takes several markers; without any, a segment is tracked by its roles.", widgets.Caption),
		widgets.Flow(6, e.kind, ctl.Button(widgets.Raised, "Clear", "Take the markers from the selected row", func() {
			delete(e.assigned, e.slots[max(e.Slots.Selected(), 0)])
			e.update()
		})), lists,
	).Grow(lists, 1).Pad(12, 4)
	e.Hidden = true
	return e
}

// Open starts from whatever is proposed or recognised in the current trial.
func (e *MarkerEditor) Open() {
	d := e.controller.Session.Current()
	e.assigned, e.labels = map[slot][]string{}, skinLabels(d.Result.Trial)
	e.start = start{assigned: map[slot][]string{}, inStatic: map[string]string{}}
	e.Show()
	if p := d.Proposal(); p != nil && p.Roles != nil {
		e.fromProposal(p.Roles, d.Result.Trial)
	} else {
		e.fromResult(d.Result)
	}
	for s, labels := range e.assigned {
		e.start.assigned[s] = slices.Clone(labels)
	}
	e.update()
}

func recognised(set *model.MarkerSet, t *trial.Trial, s slot) (labels []string) {
	if s.role != "" {
		if m := set.Marker(t, s.role, s.side); m != nil {
			return []string{m.Label}
		}
		return nil
	}
	if markers := set.Tracking(t, s.part, s.side); len(markers) >= 3 {
		for _, m := range markers {
			labels = append(labels, m.Label)
		}
	}
	return labels
}

func (e *MarkerEditor) build(frames model.Construction) {
	e.frames, e.slots = frames, nil
	for _, role := range frames.Roles() {
		if role == model.RoleSacrum {
			e.slots = append(e.slots, slot{role: role})
		} else {
			e.slots = append(e.slots, slot{role: role, side: trial.Left}, slot{role: role, side: trial.Right})
		}
	}
	e.slots = append(e.slots, slot{part: model.Pelvis})
	for part := model.Thigh; part <= model.Foot; part++ {
		e.slots = append(e.slots, slot{part: part, side: trial.Left}, slot{part: part, side: trial.Right})
	}
	e.kind.SetLabel(constructions[frames])
	e.Slots.Rewind()
	e.update()
	e.Slots.Select(0)
}

// Assign gives a marker the selected role and moves on to the next, or adds it
// to the selected cluster, or takes it out if it is there.
func (e *MarkerEditor) Assign(label string) {
	row := e.Slots.Selected()
	if row < 0 || !slices.Contains(e.labels, label) {
		return
	}
	switch s := e.slots[row]; {
	case s.role != "":
		maps.DeleteFunc(e.assigned, func(other slot, labels []string) bool { return other.role != "" && slices.Contains(labels, label) })
		e.assigned[s] = []string{label}
		e.follow(s, label)
		e.Slots.Select(row + 1)
	case slices.Contains(e.assigned[s], label):
		e.assigned[s] = slices.DeleteFunc(e.assigned[s], func(l string) bool { return l == label })
	default:
		e.assigned[s] = append(e.assigned[s], label)
	}
	e.update()
}

func (e *MarkerEditor) update() {
	var slots, markers []widgets.Line
	var used []string
	for i, s := range e.slots {
		labels := strings.Join(e.assigned[s], ", ")
		line := widgets.Line{Hint: labels, Ruled: s == slot{} && i > 0, Cells: []widgets.Cell{{Text: s.title(), Dot: cmp.Or(appearance.Side(s.side), appearance.Muted)}, {Text: labels}}}
		if labels == "" {
			line.Cells[1] = widgets.Cell{Text: "–", Ink: appearance.Faint}
		}
		slots, used = append(slots, line), append(used, e.assigned[s]...)
	}
	for _, label := range e.labels {
		line := widgets.Cells(label)
		if slices.Contains(used, label) {
			line.Cells[0].Ink = appearance.Faint
		}
		markers = append(markers, line)
	}
	e.Slots.SetLines(slots)
	e.markers.SetLines(markers)
	e.OnMarked(slices.Clone(e.assigned[e.slots[max(e.Slots.Selected(), 0)]]))
	e.Arrange()
}

// Save asks for a file, writes the set to it and applies it to the folder.
func (e *MarkerEditor) Save() {
	ctl := e.controller
	set, err := e.set()
	if err != nil {
		ctl.ShowError(err)
		return
	}
	ctl.ChooseOutput(controller.Output{Title: "Save the marker set", Suffix: "-markers", Extensions: []string{".toml"}}, func(path string) {
		set.Title = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		set.Name = set.Title
		doc := ctl.Session.Current()
		ctl.Session.Jobs.Export(path, func(ctx context.Context, progress session.Progress) (func(), error) {
			_, err := controller.Stream(set.WriteTOML)(ctx, path, progress)
			return func() {
				ctl.Session.OnNotice("Saved " + path)
				if ctl.Session.Current() == doc {
					e.done()
					ctl.Choose(func(c *controller.Choices) { c.MarkerSet = path })
					ctl.Session.Sets.Use(path)
				}
			}, err
		})
	})
}
