package format

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/format/internal/label"
	"solidgait/core/format/internal/raw"
	"solidgait/core/format/internal/space"
	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/prose"
)

// assemble makes one subject's trial from a file's content, which it uses up.
func assemble(f *raw.File, name string, opt Options) (*trial.Trial, error) {
	t := &trial.Trial{
		Name: name, Format: f.Format, Simulated: f.Simulated,
		Rate: f.Rate, Frames: f.Frames, FirstFrame: f.FirstFrame, Start: f.Start,
		Analog: f.Analog, Parameters: f.Parameters,
	}
	for i := range f.Points {
		p := &f.Points[i]
		p.Label = cmp.Or(p.Label, "#"+strconv.Itoa(i))
	}
	if err := chooseSubject(f, t, opt.Subject); err != nil {
		return nil, err
	}
	mayBeZero := sortPoints(f, t)
	standUpright(f, t, opt)
	hideOrigins(f, t, mayBeZero)
	t.Events = list.Map(f.Events, func(e raw.Event) trial.Event { return e.Event })
	slices.SortStableFunc(t.Events, func(a, b trial.Event) int { return cmp.Compare(a.Time, b.Time) })
	warnOfContent(f, t)
	t.Warnings, t.Doubts = f.Warnings, f.Doubts
	return t, nil
}

// sortPoints parts markers from model outputs, and returns the markers that
// may have samples at the origin.
func sortPoints(f *raw.File, t *trial.Trial) (mayBeZero []int) {
	virtual := label.Virtual(list.Map(f.Points, func(p raw.Point) string { return p.Label }))
	for i, p := range f.Points {
		if p.Kind == "" {
			p.Kind, p.Unit = label.Output(p.Label)
		}
		if p.Kind != "" {
			t.Outputs = append(t.Outputs, trial.Output{Label: p.Label, Kind: p.Kind, Unit: p.Unit, Values: p.Pos, Description: p.Description})
			continue
		}
		if !p.NeverZero {
			mayBeZero = append(mayBeZero, len(t.Markers))
		}
		t.Markers = append(t.Markers, trial.Marker{
			Label: p.Label, Virtual: virtual[i] || p.Virtual && !label.Skin(p.Label),
			Pos: p.Pos, Description: p.Description, Residuals: p.Residuals,
		})
	}
	return mayBeZero
}

// standUpright settles the unit and the vertical, and converts the markers.
func standUpright(f *raw.File, t *trial.Trial, opt Options) {
	var stated trial.Unit
	switch mm := space.Length(f.Unit); {
	case mm == 1:
		stated = trial.Millimetres
	case mm == 10:
		stated = trial.Centimetres
	case mm == 1000:
		stated = trial.Metres
	case mm > 0 && opt.Unit == "":
		transform(t.Markers, geom.Identity(), mm)
		stated = trial.Millimetres
		f.Warn("Lengths are converted from %s to mm.", f.Unit)
	}
	seen := list.Keep(t.Markers, func(m trial.Marker) bool { return !m.Virtual })
	if len(seen) == 0 {
		seen = t.Markers
	}
	body := space.Measure(seen, t.Frames)
	s := trial.Space{Unit: opt.Unit, UnitBasis: trial.FromUser, Up: opt.Up, UpBasis: trial.FromUser}
	var unitWarning, upWarning string
	if s.Unit == "" {
		s.Unit, s.UnitBasis, unitWarning = body.Unit(stated)
	}
	if s.Up == "" && f.UpKnown {
		s.Up, s.UpBasis = f.Up, trial.FromFile
	} else if s.Up == "" {
		s.Up, s.UpBasis, upWarning = body.Up(s.Unit, f.Up, f.UsualUp)
	}
	warnOfSpace(f, s.UnitBasis, unitWarning)
	warnOfSpace(f, s.UpBasis, upWarning)
	t.Space = s
	if s.Unit != trial.Millimetres || s.Up != trial.ZUp {
		transform(t.Markers, s.ToFile().T(), s.Unit.Millimetres())
	}
}

// warnOfSpace makes a doubt of what neither the file nor the body shows.
func warnOfSpace(f *raw.File, basis trial.Basis, warning string) {
	switch {
	case warning == "":
	case basis == trial.Assumed:
		f.Doubt("%s", warning)
	default:
		f.Warn("%s", warning)
	}
}

func transform(markers []trial.Marker, turn geom.Mat, scale float64) {
	for i := range markers {
		m := &markers[i]
		m.Residuals.Step *= scale
		for k, p := range m.Pos {
			m.Pos[k] = r3.Scale(scale, turn.Apply(p))
		}
	}
}

func warnOfContent(f *raw.File, t *trial.Trial) {
	switch {
	case len(t.Markers) == 0:
		f.Warn("The file has no markers.")
	case t.Frames == 0:
		f.Warn("The file has no frames.")
	}
	counts := map[string]int{}
	var repeated []string
	for _, m := range t.Markers {
		key := strings.ToLower(m.Label)
		if counts[key]++; counts[key] == 2 {
			repeated = append(repeated, m.Label)
		}
	}
	if len(repeated) > 0 {
		f.Doubt("Duplicate labels: %s. All are kept, and the first with data is used.", prose.Few(repeated))
	}
	outside := list.Keep(t.Events, func(e trial.Event) bool { return t.Index(e.Time) < -1 || t.Index(e.Time) > t.Frames })
	if len(outside) > 0 {
		f.Warn("Events outside the recorded frames: %d of %d.", len(outside), len(t.Events))
	}
}
