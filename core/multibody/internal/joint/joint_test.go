package joint

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// mixed has every kind of tie, and is met at neutral.
func mixed() Linkage {
	equations := Linkage{
		{Kind: ProximalSphere, Proximal: r3.Vec{Z: -22}, Distal: r3.Vec{Y: -20, Z: -22}, Normal: r3.Vec{Y: 1}},
		{Kind: DistalSphere, Proximal: r3.Vec{Y: 20, Z: 22}, Distal: r3.Vec{Z: 22}, Normal: r3.Vec{Y: -1}},
		{Proximal: r3.Vec{X: -28, Y: 13}, Distal: r3.Vec{Y: -15}},
		{Proximal: r3.Vec{X: -17, Y: -4, Z: -20}, Distal: r3.Vec{X: -29, Y: -24, Z: -9}},
		{Proximal: r3.Vec{Y: 10, Z: -43}, Distal: r3.Vec{X: 2, Y: -67, Z: -3}},
	}
	for i := range equations {
		equations[i].Size = equations[i].at(&geom.Pose{R: geom.Identity()}).err
	}
	return equations
}

// work returns load·log(to·from⁻¹), to second order in the displacement.
func work(from, to *State, load *Six) float64 {
	d := to.Pose().Mul(from.Pose().Inverse())
	w := d.R.Helical()
	return r3.Dot(load.Angular(), w) + r3.Dot(load.Linear(), geom.Along(d.T, -0.5, r3.Cross(w, d.T)))
}

// A wrong Motion would not change the answer, only slow Newton's method down.
func TestLineariseMatchesFiniteDifferences(t *testing.T) {
	equations := mixed()
	branch, err := Trace(equations, ZXY, -1, 0.1)
	if err != nil {
		t.Fatal(err)
	}
	for name, model := range map[string]Model{
		"ball": Ball{}, "hinge": Hinge{}, "universal": Universal{Axis: geom.Unit(r3.Vec{X: 8, Y: 6, Z: -1})},
		"branch": branch, "loose": &Reduced{equations[:4], branch}, "looser": &Reduced{equations[:2], branch},
	} {
		at := model.Near(geom.Rz(-0.05).Mul(geom.Rx(0.2)))
		load, way := Six{30, -70, 20, 1, -2, 3}, Six{1, -0.7, 0.4, 0.9}
		var m Motion
		model.Linearise(&at, &load, &m)
		if loose, ok := model.(*Reduced); ok {
			// Its Bend is for a load that does no work, as at a minimum.
			var scaled tangent
			scaled.factor(loose.Constraints, &at)
			load = Six{}
			for i := range loose.Constraints {
				var row Six
				row.Set(r3.Cross(scaled.contacts[i].at, scaled.contacts[i].dir), scaled.contacts[i].dir)
				load.Add(float64(i+1), &row)
			}
			model.Linearise(&at, &load, &m)
		}
		slope, secondDerivative := 0.0, 0.0
		for i := range model.Freedom() {
			slope += way[i] * load.Dot(&m.Axis[i])
			secondDerivative += way[i] * way[i] * m.Curvature[i][i]
			for j := range i {
				secondDerivative += 2 * way[i] * way[j] * m.Curvature[j][i]
			}
		}
		const h = 1e-3
		moved := func(k float64) float64 {
			s, step := at, way
			step.Scale(k)
			model.Move(&s, &step)
			return work(&at, &s, &load)
		}
		ahead, behind := moved(h), moved(-h)
		if want := (ahead - behind) / (2 * h); !(math.Abs(slope-want) < 1e-3) {
			t.Errorf("%s: slope %g, want %g", name, slope, want)
		}
		if want := (ahead + behind) / (h * h); !(math.Abs(secondDerivative-want) < 0.01*(1+math.Abs(want))) {
			t.Errorf("%s: bend %g, want %g", name, secondDerivative, want)
		}
	}
}
