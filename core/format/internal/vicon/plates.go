package vicon

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/format/internal/raw"
	"solidgait/core/format/internal/sheet"
	"solidgait/core/format/internal/space"
	"solidgait/core/geom"
	"solidgait/core/internal/typetwo"
	"solidgait/core/trial"
	"solidgait/internal/series"
	"solidgait/internal/textfile"
)

const (
	firmLoad = 100 // N, above which a centre of pressure is sure
	// sameCentre is the scatter in mm within which a plate's moments and centre
	// of pressure must agree on where the plate is.
	sameCentre = 5
	// token is half the side in mm of the square that stands for a plate whose
	// edges the file does not give.
	token = 10
)

// plate is an exported force plate: vectors per sample in the laboratory's
// axes, in N and mm. The force may be that on the plate or on the subject.
type plate struct {
	name                    string
	force, moment, pressure func(sample int) r3.Vec
	corners                 []r3.Vec // nil if unknown
}

// readPlates reads Workstation's section FORCE PLATES: a row of corners for each
// plate, and then samples as in its section ANALOG.
func readPlates(s *textfile.Scanner) (*analog, error) {
	var corners [][]r3.Vec
	for ahead := *s; nextRow(&ahead) && !sheet.Is(ahead.Cell(0), "sample#"); {
		var c [12]float64
		if len(ahead.Cells()) != 1+len(c) || !sheet.IsNumber(&ahead, 0) {
			continue
		}
		for i := range c {
			var err error
			if c[i], err = ahead.Number(1 + i); err != nil {
				return nil, err
			}
		}
		corners = append(corners, []r3.Vec{{X: c[0], Y: c[1], Z: c[2]}, {X: c[3], Y: c[4], Z: c[5]}, {X: c[6], Y: c[7], Z: c[8]}, {X: c[9], Y: c[10], Z: c[11]}})
	}
	a, err := readAnalog(s)
	if a != nil {
		a.corners = corners
	}
	return a, err
}

// The endings of the labels of a plate's X channels, in Nexus and in Workstation.
var plateLabels = [][3]string{{" - Force Fx", " - Moment Mx", " - CoP Cx"}, {" Force:X", " Moment:X", " COP:X"}}

// plates finds the devices that have a force, a moment and a centre of pressure.
func (a *analog) plates() (plates []plate) {
	for _, c := range a.Channels {
		for _, endings := range plateLabels {
			name, ok := strings.CutSuffix(c.Label, endings[0])
			if !ok || len(plates) >= math.MaxInt8 {
				continue
			}
			p := plate{name: name, force: a.vector(name + endings[0]), moment: a.vector(name + endings[1]), pressure: a.vector(name + endings[2])}
			if len(plates) < len(a.corners) {
				p.corners = a.corners[len(plates)]
			}
			plates = append(plates, p)
		}
	}
	return plates
}

// vector returns a channel and the next two, with any length in their unit as mm; nil if they are missing.
func (a *analog) vector(label string) func(int) r3.Vec {
	i := slices.IndexFunc(a.Channels, func(c trial.Channel) bool { return strings.EqualFold(c.Label, label) })
	if i < 0 || i+3 > len(a.Channels) {
		return nil
	}
	c, mm := a.Channels[i:i+3], space.Length(strings.Trim(a.Channels[i].Unit, "N.*-· "))
	if mm == 0 {
		mm = 1
	}
	return func(k int) r3.Vec {
		return r3.Scale(mm, r3.Vec{X: float64(c[0].Samples[k]), Y: float64(c[1].Samples[k]), Z: float64(c[2].Samples[k])})
	}
}

// addPlates describes the loaded plates as a C3D file would: as plates of type
// 2, with six channels of their own.
func (a *analog) addPlates(f *raw.File) {
	var plates []typetwo.Plate
	for _, p := range a.plates() {
		firm := slices.DeleteFunc(indices(a.samples), func(i int) bool { return !(math.Abs(p.force(i).Z) > firmLoad) })
		if len(firm) == 0 {
			continue
		}
		if p.moment == nil || p.pressure == nil {
			f.Warn("The force plate %.60q is not used, because its moment or its centre of pressure was not exported.", p.name)
			continue
		}
		place, wrench, ok := p.place(firm)
		if !ok {
			f.Warn("The force plate %.60q is not used, because its moments and centre of pressure do not agree on where it lies. Export it in the laboratory's axes.", p.name)
			continue
		}
		plates = append(plates, typetwo.Plate{Corners: [4]r3.Vec(place), Reaction: wrench})
	}
	f.Parameters = append(f.Parameters, typetwo.Record(&f.Analog, a.samples, max(space.Length(f.Unit), 1), plates)...)
}

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// place returns the plate's corners, and per sample the force on the subject and
// its moment about their centre. The exported moment is either the free one, or
// is about a fixed point, which the firmly loaded samples then give.
func (p plate) place(firm []int) (corners []r3.Vec, wrench func(int) (force, moment r3.Vec), ok bool) {
	median := func(of func(sample int) float64) float64 {
		return series.QuantileOf(len(firm), 0.5, func(k int) float64 { return of(firm[k]) })
	}
	arm := func(i int) r3.Vec { return r3.Scale(1/p.force(i).Z, r3.Vec{X: -p.moment(i).Y, Y: p.moment(i).X}) }
	pivot := func(i int) r3.Vec { return r3.Sub(p.pressure(i), arm(i)) }
	about := r3.Vec{X: median(func(i int) float64 { return pivot(i).X }), Y: median(func(i int) float64 { return pivot(i).Y }), Z: median(func(i int) float64 { return pivot(i).Z })}
	free := median(func(i int) float64 { return geom.Norm(arm(i)) }) < 0.1
	if !free && !(median(func(i int) float64 { return geom.Distance(pivot(i), about) }) < sameCentre) || geom.IsGap(about) {
		return nil, nil, false
	}
	if corners = p.corners; corners == nil {
		for _, way := range []r3.Vec{{X: 1, Y: -1}, {X: -1, Y: -1}, {X: -1, Y: 1}, {X: 1, Y: 1}} {
			corners = append(corners, geom.Along(about, token, way))
		}
	}
	if r3.Cross(r3.Sub(corners[0], corners[1]), r3.Sub(corners[0], corners[3])).Z > 0 { // C3D's order has Z into the floor
		corners = []r3.Vec{corners[3], corners[2], corners[1], corners[0]}
	}
	centre, sign := geom.Mean(corners), math.Copysign(1, median(func(i int) float64 { return p.force(i).Z }))
	return corners, func(i int) (force, moment r3.Vec) {
		at := about
		if free {
			at = p.pressure(i)
		}
		force = r3.Scale(sign, p.force(i))
		return force, geom.Along(r3.Cross(r3.Sub(at, centre), force), sign, p.moment(i))
	}, true
}
