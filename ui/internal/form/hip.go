package form

import (
	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/ui/internal/session"
)

var hipTitles = map[model.HipModel]string{
	"": "As the marker set has it", model.Davis: "Davis 1991 (Plug-in Gait)", model.Harrington: "Harrington 2007", model.Hara: "Hara 2016", model.Bell: "Bell 1990",
}

func (s *Sheet) hipMenu() {
	hip := func(r *analysis.Review) *model.HipModel { return &r.Hip }
	s.menu("Hip centre", "The regression that places the hip in the pelvis", hipInUse, func(analysis.Review) (items []*fyne.MenuItem) {
		for _, m := range append([]model.HipModel{""}, model.HipModels()...) {
			items = append(items, option(s.controller, hipTitles[m], "Choose the hip centre", hip, m))
		}
		return items
	})
}

// hipInUse words what placed the hip centres of the result on show.
func hipInUse(d *session.Document) string {
	if d.Pending() || d.Result == nil || d.Result.Model == nil || d.Result.Model.Set == nil {
		return hipTitles[d.Review().Hip]
	}
	switch m := d.Result.Model; {
	case m.Source == model.VirtualMarkers:
		return "Vicon's, stored in the file"
	case m.FunctionalHips == [2]bool{true, true}:
		return "From movement (SCoRE)"
	case m.FunctionalHips != [2]bool{}:
		return "SCoRE and " + hipTitles[m.Hip]
	default:
		return hipTitles[m.Hip]
	}
}
