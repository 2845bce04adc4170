package panel

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/model"
	"solidgait/report"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/plots"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

// Markers is the tab of one marker's coordinates, speed and distance to another.
type Markers struct {
	page
	Grid *plots.Grid

	controller      *controller.Controller
	modes           [3]*widgets.Button
	marker, partner *widgets.Button
	label, other    string // the marker on show, and the chosen other; either may be of another trial
}

func newMarkers(ctl *controller.Controller) *Markers {
	m, s := &Markers{controller: ctl}, ctl.Session
	m.Grid = plots.New(ctl, m.onShow)
	m.marker = ctl.Menu(widgets.Raised, "", "The marker to plot; a click in the 3D view chooses one too", func() []*fyne.MenuItem {
		return m.items(m.label, func(label string) {
			s.Selection.Select(viewer.Selection{Segment: segmentOf(s.Result(), label).Name, Marker: label})
		})
	})
	m.partner = ctl.Menu(widgets.Raised, "", "The marker to measure the distance to", func() []*fyne.MenuItem {
		return m.items(m.other, func(label string) { m.other = label; m.changed() })
	})
	bar := widgets.Flow(4, m.marker, m.partner, widgets.Divider()).Pad(6, 1)
	m.modes = modeButtons(ctl, bar)
	bar.Items = append(bar.Items, saveButton(ctl, m.Grid.SaveItems))
	caption := ctl.Caption("About the plots", 2)
	caption.Set("Coordinates run along the file's own axes, after repairs and filter. Click a marker in the 3D view to plot it.")
	m.Group = widgets.Column(1, bar, m.Grid, widgets.Column(0, caption).Pad(8, 0)).Grow(m.Grid, 1)
	m.lazily(ctl, 0, m.update)
	s.Listen(session.Selected, func(session.Change) {
		if picked := s.Selection.Picked().Marker; picked != "" && picked != m.label {
			m.label = picked
			m.changed()
		}
	})
	controller.Watch(ctl, func(c controller.Choices) report.Mode { return c.Mode }, m.changed)
	return m
}

// segmentOf returns the first segment that a marker tracks, or an empty one.
func segmentOf(r *analysis.Result, label string) *model.Segment {
	if i := slices.IndexFunc(r.Rig.Segments, func(s *model.Segment) bool { return s.Tracks(label) }); i >= 0 {
		return r.Rig.Segments[i]
	}
	return &model.Segment{}
}

// items lists the markers that are ever seen, in a submenu for each segment.
func (m *Markers) items(current string, choose func(label string)) (items []*fyne.MenuItem) {
	r := m.controller.Session.Result()
	groups := map[string]*fyne.Menu{}
	for _, marker := range r.Trial.Markers {
		if !marker.Seen() {
			continue
		}
		title := "Others"
		if segment := segmentOf(r, marker.Label); segment.Name != "" {
			title = segment.Title()
		} else if marker.Virtual {
			title = "Virtual"
		}
		if groups[title] == nil {
			groups[title] = fyne.NewMenu(title)
			items = append(items, &fyne.MenuItem{Label: title, ChildMenu: groups[title]})
		}
		groups[title].Items = append(groups[title].Items, widgets.Item(marker.Label, marker.Label == current, func() { choose(marker.Label) }))
	}
	return items
}

func (m *Markers) update(r *analysis.Result) {
	curves, err := r.MarkerCurves(m.label)
	if err != nil {
		m.label = r.Rig.Segments[0].Points[0].Label
		curves, _ = r.MarkerCurves(m.label) // the rig's own point
	}
	other := m.other
	if other == m.label || r.Trial.Marker(other) == nil {
		other = neighbour(r, m.label)
	}
	if apart, err := r.MarkerDistance(m.label, other); err == nil {
		curves = append(curves, apart)
	}
	m.marker.SetLabel(m.label)
	m.partner.SetLabel("Distance to " + other)
	view := report.View{Mode: m.controller.Choices.Mode, Side: curves[0].Side}
	for mode, b := range m.modes {
		b.SetOn(report.Mode(mode) == view.Mode)
	}
	axis := report.NewPlots(r, view)
	plot := func(c curve.Curve) plots.Plot { return plots.Plot{Chart: axis.Marker(c)} }
	rows := [][]plots.Plot{{plot(curves[0])}, {plot(curves[1])}, {plot(curves[2])}}
	for i, c := range curves[3:] {
		rows[i] = append(rows[i], plot(c))
	}
	m.Arrange()
	m.Grid.Set(axis, view, rows)
}

// neighbour returns another point of a marker's segment, or of the first segment.
func neighbour(r *analysis.Result, label string) (other string) {
	for _, p := range slices.Concat(segmentOf(r, label).Points, r.Rig.Segments[0].Points) {
		if p.Label != label {
			other = cmp.Or(other, p.Label)
		}
	}
	return other
}
