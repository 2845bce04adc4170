package form

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/report/laboratory"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/widgets"
)

// laboratoryForm edits a copy of the laboratory's choices.
type laboratoryForm struct {
	controller       *controller.Controller
	dialog           *widgets.Dialog
	draft            laboratory.Laboratory
	name             *widgets.Entry
	logo, bands, set *widgets.Button
	axes             []axisFields
}

// axisFields are the two ends of one quantity's axis. A blank is the usual end.
type axisFields struct {
	quantity *curve.Quantity
	usual    laboratory.Range
	ends     [2]*widgets.Entry
}

// EditLaboratory shows the laboratory's name, logo, bands, marker set and axes.
func EditLaboratory(ctl *controller.Controller) {
	f := &laboratoryForm{controller: ctl, name: ctl.Entry("As it stands on reports", nil)}
	f.logo = ctl.Menu(widgets.Raised, "", "The picture at the head of a report", func() []*fyne.MenuItem {
		return []*fyne.MenuItem{f.item("None", func() error { f.draft.Logo = nil; return nil }), f.fileItem("Choose the logo", f.draft.SetLogo, ".png", ".jpg", ".jpeg")}
	})
	f.bands = ctl.Menu(widgets.Raised, "", "They apply unless others are loaded", f.bandItems)
	f.set = ctl.Menu(widgets.Raised, "", "It applies unless a visit or a trial names another", f.setItems)
	content := widgets.Column(4, widgets.Field("Name", f.name), widgets.Field("Logo", f.logo), widgets.Field("Normal bands", f.bands), widgets.Field("Marker set", f.set),
		widgets.NewLabel("Axes over the gait cycle, from and to. A blank is the usual end.", widgets.Heading))
	axes := container.NewVScroll(f.axisRows())
	content.Grow(axes, 1).Items = append(content.Items, axes)
	f.show(ctl.Session.Laboratory.Value())
	f.dialog = ctl.Ask("Laboratory", fyne.NewSize(620, 560), content,
		widgets.Answer{Label: "Load from a file…", Do: f.load}, widgets.Answer{Label: "Save to a file…", Do: f.save}, widgets.Cancel,
		widgets.Answer{Label: "OK", Do: func() error {
			err := f.read()
			if err == nil {
				ctl.Session.Laboratory.Set(f.draft)
			}
			return err
		}})
}

func (f *laboratoryForm) axisRows() *widgets.Group {
	rows := widgets.Column(2).Pad(4, 0)
	for _, family := range analysis.Families() {
		for _, q := range family.Quantities {
			usual, fixed := laboratory.Axes(nil).Of(q)
			if !fixed {
				continue
			}
			a := axisFields{q, usual, [2]*widgets.Entry{f.controller.Entry(plain(usual.Min), nil), f.controller.Entry(plain(usual.Max), nil)}}
			for i, e := range a.ends {
				e.Hint, e.Least, e.Wrapping, e.Scroll = q.Title+[...]string{", from", ", to"}[i], 62, fyne.TextWrapOff, container.ScrollNone
			}
			title := widgets.NewLabel(q.Title+", "+q.Unit.Symbol, widgets.Style{})
			f.axes, rows.Items = append(f.axes, a), append(rows.Items, widgets.Row(6, title, a.ends[0], a.ends[1]).Grow(title, 1).Pad(8, 0))
		}
	}
	return rows
}

func (f *laboratoryForm) show(l laboratory.Laboratory) {
	f.draft = l
	f.name.Reset(l.Name)
	for _, a := range f.axes {
		r, own := l.Axes[a.quantity.Name]
		if !own {
			r = laboratory.Range{Min: math.NaN(), Max: math.NaN()}
		}
		a.ends[0].Reset(plain(r.Min))
		a.ends[1].Reset(plain(r.Max))
	}
	f.label()
}

func (f *laboratoryForm) label() {
	logo, bands, set := "None", "None", cmp.Or(f.draft.MarkerSet, "Recognise from the labels")
	if n := len(f.draft.Logo); n > 0 {
		logo = fmt.Sprintf("A picture of %d kB", (n+999)/1000)
	}
	if f.draft.Bands != nil {
		bands = f.draft.Bands.Source
	}
	if strings.Contains(set, "\n") {
		set = "The laboratory's own"
	}
	f.logo.SetLabel(logo)
	f.bands.SetLabel(bands)
	f.set.SetLabel(set)
}

// read takes what was typed into the draft.
func (f *laboratoryForm) read() error {
	axes := laboratory.Axes{}
	maps.Copy(axes, f.draft.Axes)
	for _, a := range f.axes {
		low, lowErr := widgets.ParseNumber(cmp.Or(strings.TrimSpace(a.ends[0].Text), plain(a.usual.Min)))
		high, highErr := widgets.ParseNumber(cmp.Or(strings.TrimSpace(a.ends[1].Text), plain(a.usual.Max)))
		if err := errors.Join(lowErr, highErr); err != nil {
			return fmt.Errorf("%s: %w", a.quantity.Title, err)
		}
		if axes[a.quantity.Name] = (laboratory.Range{Min: low, Max: high}); axes[a.quantity.Name] == a.usual {
			delete(axes, a.quantity.Name)
		}
	}
	f.draft.Name, f.draft.Axes = strings.TrimSpace(f.name.Text), axes
	return axes.Check()
}

func (f *laboratoryForm) changed(err error) {
	f.label()
	f.dialog.ShowProblem(err)
}

func (f *laboratoryForm) item(label string, change func() error) *fyne.MenuItem {
	return widgets.Item(label, false, func() { f.changed(change()) })
}

func (f *laboratoryForm) fileItem(title string, use func(path string) error, extensions ...string) *fyne.MenuItem {
	return widgets.Item("From a file…", false, func() { f.controller.ChooseFile(title, extensions, func(path string) { f.changed(use(path)) }) })
}

func (f *laboratoryForm) bandItems() []*fyne.MenuItem {
	use := func(bands *gait.Bands, err error) error {
		if err == nil {
			f.draft.Bands = bands
		}
		return err
	}
	inUse := f.controller.Session.Norms.Bands()
	loaded := f.item("Those in use, at their chosen speed", func() error { return use(inUse, nil) })
	loaded.Disabled = inUse == nil
	return []*fyne.MenuItem{
		f.item("None", func() error { return use(nil, nil) }), loaded,
		f.fileItem("Choose the normal bands", func(path string) error { return use(analysis.ReadBands(path, "")) }, ".gcd", ".csv", ".json"),
	}
}

func (f *laboratoryForm) setItems() []*fyne.MenuItem {
	items := []*fyne.MenuItem{f.item("Recognise from the labels", func() error { f.draft.MarkerSet = ""; return nil })}
	for _, name := range model.MarkerSetNames() {
		items = append(items, f.item(name, func() error { return f.draft.SetMarkerSet(name) }))
	}
	return append(items, f.fileItem("Choose a marker set", f.draft.SetMarkerSet, ".toml"))
}

func (f *laboratoryForm) load() error {
	f.controller.ChooseFile("Load a laboratory file", []string{".json"}, func(path string) {
		loaded, err := laboratory.Load(path)
		if err == nil {
			f.show(*loaded)
		}
		f.changed(err)
	})
	return widgets.ErrStay
}

func (f *laboratoryForm) save() error {
	if err := f.read(); err != nil {
		return err
	}
	saved := f.draft
	f.controller.Export(controller.Output{Title: "Save the laboratory for a colleague", Stem: "laboratory", Extensions: []string{".json"}},
		func() controller.Writer { return controller.Stream(saved.Write) })
	return widgets.ErrStay
}
