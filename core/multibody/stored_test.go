package multibody_test

import (
	"math"
	"slices"
	"testing"

	"solidgait/core/geom"
	"solidgait/core/multibody"
	"solidgait/core/trial"
)

// The files are those of release 1.0.0, and between them hold every kind of element.
func TestVersion1GeometryOpensWhole(t *testing.T) {
	for _, c := range []struct {
		joint      multibody.Joint
		file, name string
		ligaments  []string
		low, high  float64
		// The published mechanism, solved apart from this program, at 30° of flexion.
		row []float64
	}{
		{multibody.Knee, "testdata/knee-v1.toml", "feikes", []string{"ACL", "PCL", "MCL"}, -15, 150, []float64{-30, -0.202, 15.241, 0.810, 6.972, 0.003}},
		{multibody.Ankle, "testdata/ankle-v1.toml", "di-gregorio", []string{"TiCaL", "CaFiL"}, -70, 60, []float64{30, -4.447, -1.908, -0.130, -1.131, 0.674}},
	} {
		m := mechanism(t, c.joint, c.file)
		low, high := m.Range()
		if m.Name() != c.name || m.Source() == "" || !slices.Equal(m.Ligaments(), c.ligaments) ||
			!(math.Abs(low/geom.Degree-c.low)+math.Abs(high/geom.Degree-c.high) < 1e-9) {
			t.Errorf("%s: %s from %q, with %v, %g to %g rad", c.file, m.Name(), m.Source(), m.Ligaments(), low, high)
		}
		got := slices.Delete(tableRow(t, m, trial.Right, c.row[0]), 3, 6) // the angles and displacements
		if !slices.EqualFunc(got, c.row, func(a, b float64) bool { return math.Abs(a-b) < 1e-3 }) {
			t.Errorf("%s: got %.3f, want %v", c.file, got, c.row)
		}
	}
}
