// Package viconcases measures the model against the angles and kinetics that
// Vicon's software stored in public recordings, and events against their plates.
package viconcases

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"solidgait/core/format"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/lazy"
	"solidgait/internal/recordings/cases"
)

// Route is a way from a recording to its angles.
type Route uint8

// The routes. None sees the stored angles, and only the first the virtual markers.
const (
	Virtual   Route = iota // Vicon's virtual markers
	Stored                 // skin markers and the stored subject values
	Static                 // skin markers, the static trial and tape measures
	Untaped                // as Static, with the tape measures left to be estimated
	NumRoutes              // a count, for use with range
)

// Miss is the largest difference from Vicon in any frame, in degrees. It is
// infinite if a frame that Vicon has is missing.
type Miss struct{ Joints, Laboratory float64 }

// Measure follows a route. It reports false if the case does not offer it.
func Measure(c cases.Case, route Route) (miss Miss, offered bool, err error) {
	if !([NumRoutes]bool{c.Virtual, c.Stored, c.Static != "", c.Static != ""})[route] {
		return miss, false, nil
	}
	t, err := format.Open(c.Trial, format.Options{})
	if err != nil {
		return miss, true, err
	}
	vicon := model.StoredAngles(t)
	if vicon == nil {
		return miss, true, fmt.Errorf("%s stores no angles", c.Trial)
	}
	t, opt, err := prepare(c, route, t)
	if err != nil {
		return miss, true, err
	}
	m, err := model.Build(t, opt)
	if err != nil {
		return miss, true, fmt.Errorf("%s: %w", c.Trial, err)
	}
	ours := m.Rig.DirectAngles()
	return Miss{largest(ours, vicon, 0, model.JointAngles), largest(ours, vicon, model.JointAngles, model.AllAngles)}, true, nil
}

// prepare leaves in a trial what a route may see, and returns it with the route's options.
func prepare(c cases.Case, route Route, t *trial.Trial) (_ *trial.Trial, opt model.Options, err error) {
	t.Outputs = nil
	opt = model.Options{Source: model.VirtualMarkers, Entered: map[string]float64{}}
	if route != Virtual {
		opt.Source, t = model.SkinMarkers, skinOnly(t)
		for name, v := range c.Set {
			// Few files store the diameter, so it is always given.
			if route == Static || name == "MarkerDiameter" || route == Untaped && strings.HasSuffix(name, "FootFlat") {
				opt.Entered[name] = v
			}
		}
	}
	if route >= Static {
		if opt.Static, err = format.Open(c.Static, format.Options{}); err != nil {
			return nil, opt, err
		}
		opt.Static = skinOnly(opt.Static)
		t.Values, opt.Static.Values = trial.Values{}, trial.Values{}
	}
	return t, opt, nil
}

var virtualLabel = lazy.MustCompile(`^((PEL|[LR](FE|TI|FO|TO))[OALP]|[LR][HKA]JC)$`)

func skinOnly(t *trial.Trial) *trial.Trial {
	t = t.Clone()
	t.Outputs = nil
	t.Markers = slices.DeleteFunc(t.Markers, func(m trial.Marker) bool { return virtualLabel.MatchString(m.Label) })
	return t
}

// largest is NaN if Vicon has none of the angles from first up to end.
func largest(ours, vicon *model.Angles, first, end model.Angle) float64 {
	worst := math.NaN()
	for _, side := range trial.Sides {
		for a := first; a < end; a++ {
			for f, want := range vicon.Of(side, a) {
				got := ours.Of(side, a)[f]
				if !math.IsNaN(want) && math.IsNaN(got) {
					return math.Inf(1)
				}
				if d := math.Abs(geom.Wrap(got-want)) / geom.Degree; !math.IsNaN(d) && !(d <= worst) {
					worst = d
				}
			}
		}
	}
	return worst
}

// WriteMarkdown writes a row for each case in a list, and a column for each
// route. If a list of kinetics cases lies beside it, their tables follow.
func WriteMarkdown(ctx context.Context, w io.Writer, list string) error {
	all, err := cases.Read(list)
	if err != nil {
		return err
	}
	var table strings.Builder
	table.WriteString("| Trial | Virtual markers | Stored values | Static trial | Static trial, no tape measures |\n|---|---|---|---|---|\n")
	for _, c := range all {
		table.WriteString("| " + c.Name)
		for route := range NumRoutes {
			miss, offered, err := Measure(c, route)
			switch err = errors.Join(err, ctx.Err()); {
			case err != nil:
				return err
			case !offered:
				table.WriteString(" | –")
			case route == Untaped:
				fmt.Fprintf(&table, " | %.1f / %.1f", miss.Joints, miss.Laboratory)
			default:
				fmt.Fprintf(&table, " | %.4f / %.4f", miss.Joints, miss.Laboratory)
			}
		}
		table.WriteString(" |\n")
	}
	switch kinetics, err := cases.ReadKinetics(filepath.Join(filepath.Dir(list), cases.KineticsName)); {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	default:
		if err := writeKinetics(ctx, &table, kinetics, all); err != nil {
			return err
		}
	}
	_, err = io.WriteString(w, table.String())
	return err
}
