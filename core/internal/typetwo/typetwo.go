// Package typetwo gives force plates the channels and parameters that a C3D
// file has for plates of type 2, so that every source of plates is read, saved
// and anonymised alike.
package typetwo

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

// Plate is a plate in the laboratory's axes, in N and mm.
type Plate struct {
	Corners [4]r3.Vec // clockwise from above
	// Reaction gives the force on the subject, and its moment about the plate's centre.
	Reaction func(sample int) (force, moment r3.Vec)
}

// Axes returns a plate's own axes by the C3D User Guide, with Z into the floor.
func Axes(c [4]r3.Vec) geom.Mat {
	x := geom.Unit(r3.Sub(c[0], c[1]))
	z := geom.Unit(r3.Cross(x, r3.Sub(c[0], c[3])))
	return geom.Mat{X: x, Y: r3.Cross(z, x), Z: z}
}

// Record appends six channels of so many samples for each plate, and returns
// the parameters that describe them. unit is the mm in the file's unit of length.
func Record(analog *trial.Analog, samples int, unit float64, plates []Plate) []trial.Parameter {
	if len(plates) == 0 {
		return nil
	}
	var corners, numbers []float64
	for i, p := range plates {
		for _, c := range p.Corners {
			corners = append(corners, c.X/unit, c.Y/unit, c.Z/unit)
		}
		for k, name := range []string{"Fx", "Fy", "Fz", "Mx", "My", "Mz"} {
			analog.Channels = append(analog.Channels, trial.Channel{Label: fmt.Sprint(name, i+1), Unit: [2]string{"N", "Nmm"}[k/3], Samples: make([]float32, samples)})
			numbers = append(numbers, float64(len(analog.Channels)))
		}
		axes, six := Axes(p.Corners), analog.Channels[len(analog.Channels)-6:]
		for sample := range samples {
			force, moment := p.Reaction(sample)
			f, m := axes.ApplyT(force), axes.ApplyT(moment)
			for k, v := range [6]float64{f.X, f.Y, f.Z, m.X, m.Y, m.Z} {
				six[k].Samples[sample] = float32(v)
			}
		}
	}
	n := len(plates)
	parameter := func(name string, numbers []float64, dimensions ...int) trial.Parameter {
		return trial.Parameter{Group: "FORCE_PLATFORM", Name: name, Numbers: numbers, Dimensions: dimensions}
	}
	return []trial.Parameter{
		parameter("USED", []float64{float64(n)}), parameter("TYPE", slices.Repeat([]float64{2}, n), n), parameter("ZERO", []float64{0, 0}, 2),
		parameter("CORNERS", corners, 3, 4, n), parameter("ORIGIN", make([]float64, 3*n), 3, n), parameter("CHANNEL", numbers, 6, n),
	}
}
