package form

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/multibody"
	"solidgait/core/pose"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// NewSettings returns the sheet of the analysis settings.
func NewSettings(ctl *controller.Controller, done func()) *Sheet {
	s := newSheet(ctl, "Analysis settings", done)
	s.scope()
	s.heading("Solidification")
	s.setting("Retained share", "% of the frames define the shape", brief(100*pose.DefaultRetain),
		func(r analysis.Review) float64 { return significant(100*r.Retain, typedDigits) },
		func(r *analysis.Review, v float64) error { r.Retain = v / 100; return nil })
	s.setting("Markers in the solid", "three, as published, or more", "3",
		func(r analysis.Review) float64 { return float64(r.SolidMarkers) },
		func(r *analysis.Review, v float64) error {
			if v != math.Trunc(v) || math.Abs(v) > 4096 {
				return errors.New("the markers in the solid must be a small whole number")
			}
			r.SolidMarkers = int(v)
			return nil
		})
	s.heading("Filter")
	s.setting("Low-pass cut-off", "Hz, zero-lag Butterworth", "off",
		func(r analysis.Review) float64 { return r.Cutoff },
		func(r *analysis.Review, v float64) error { r.Cutoff = v; return nil })

	s.heading("Global optimisation")
	s.geometry(multibody.Knee, func(r *analysis.Review) *string { return &r.Knee })
	s.geometry(multibody.Ankle, func(r *analysis.Review) *string { return &r.Ankle })
	s.add(widgets.NewParagraph("The built-in ankle is a ball joint held by two ligaments, after Di Gregorio.", widgets.Caption))
	s.menu("Dropped ligaments", "Leave ligaments out of the parallel mechanisms", func(d *session.Document) string {
		return cmp.Or(strings.Join(d.Review().Dropped, ", "), "None")
	}, s.ligamentItems)
	s.weights()
	return s
}

// setting adds a number whose zero, shown as a blank, stands for the default.
func (s *Sheet) setting(name, aside, usual string, get func(analysis.Review) float64, set func(*analysis.Review, float64) error) {
	e := s.number(strings.ToLower(name), "A blank is the default: "+usual, func(r *analysis.Review, v float64) error {
		if math.IsNaN(v) {
			v = 0
		}
		return set(r, v)
	})
	e.PlaceHolder = usual
	words := widgets.NewLabel(aside, widgets.Caption)
	s.add(widgets.Field(name, widgets.Row(8, e, words).Grow(words, 1)))
	s.updates = append(s.updates, func(d *session.Document) {
		if v := get(d.Review()); v == 0 {
			e.Set("")
		} else {
			e.Set(plain(v))
		}
	})
}

func (s *Sheet) geometry(joint multibody.Joint, field func(*analysis.Review) *string) {
	names, title := multibody.Mechanisms(joint), "Choose the "+joint.String()+" geometry"
	use := func(value string) { // other geometry has other ligaments
		s.controller.Session.Editor.Edit(title, func(r *analysis.Review) { *field(r), r.Dropped = value, nil })
	}
	s.menu(widgets.Capital(joint.String())+" geometry", "The spheres, planes and ligaments of the parallel mechanism", func(d *session.Document) string {
		review := d.Review()
		return baseOr(*field(&review), names[0])
	}, func(review analysis.Review) (items []*fyne.MenuItem) {
		for i, value := range append([]string{""}, names[1:]...) {
			items = append(items, widgets.Item(names[i], value == *field(&review), func() { use(value) }))
		}
		return append(items, widgets.Item("From a file…", false, func() { s.controller.ChooseFile(title, []string{".toml", ".json"}, use) }))
	})
}

func (s *Sheet) ligamentItems(review analysis.Review) (items []*fyne.MenuItem) {
	knee, ankle, err := analysis.Solving{Knee: review.Knee, Ankle: review.Ankle}.Mechanisms()
	s.showProblem(err)
	if err != nil {
		return nil
	}
	for _, m := range []*multibody.Mechanism{knee, ankle} {
		for _, name := range m.Ligaments() {
			i := slices.IndexFunc(review.Dropped, func(l string) bool { return strings.EqualFold(l, name) })
			items = append(items, widgets.Item(name+" ("+m.Joint().String()+")", i >= 0, func() {
				s.controller.Session.Editor.Edit("Drop or keep "+name, func(r *analysis.Review) {
					if i >= 0 {
						r.Dropped = slices.Delete(r.Dropped, i, i+1)
					} else {
						r.Dropped = append(r.Dropped, name)
					}
				})
			}))
		}
	}
	return items
}

// weights adds a field for each skin marker of the rig.
func (s *Sheet) weights() {
	list, fields := widgets.Flow(10), map[string]*widgets.Entry{}
	var shown []string
	s.heading("Marker weights")
	s.add(widgets.NewParagraph("For global optimisation. A weight of 0 leaves a marker out.", widgets.Caption), list)
	s.updates = append(s.updates, func(d *session.Document) {
		if labels := trackedLabels(d.Result); !slices.Equal(labels, shown) {
			shown, list.Items = labels, nil
			clear(fields)
			for _, label := range labels {
				fields[label] = s.weight(label)
				name := widgets.NewLabel(label, widgets.Style{Small: true, Align: fyne.TextAlignTrailing})
				cell := widgets.Row(4, name, fields[label]).Grow(name, 1)
				cell.Least.Width = 122
				list.Items = append(list.Items, cell)
			}
		}
		for label, e := range fields {
			if w, ok := d.Review().Weights[label]; ok {
				e.Set(plain(w))
			} else {
				e.Set("")
			}
		}
	})
}

func (s *Sheet) weight(label string) *widgets.Entry {
	e := s.number("the weight of "+label, "", func(r *analysis.Review, v float64) error {
		weights := map[string]float64{}
		maps.Copy(weights, r.Weights)
		weights[label] = v
		if math.IsNaN(v) {
			delete(weights, label)
		}
		r.Weights = weights
		return nil
	})
	e.PlaceHolder, e.Least = "1", 44
	return e
}

func trackedLabels(r *analysis.Result) (labels []string) {
	if r == nil || r.Rig == nil {
		return nil
	}
	for _, segment := range r.Rig.Segments {
		for _, p := range segment.Points {
			if !p.Computed && !slices.Contains(labels, p.Label) {
				labels = append(labels, p.Label)
			}
		}
	}
	return labels
}
