package opensim_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/opensim"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

// The models turn pelvis and hip about Z, X and Y, the left hip about −X and −Y.
// Turned so, their thighs must lie as the subject's do.
func TestTheModelsThighsLieAsTheSubjects(t *testing.T) {
	sim := trialtest.Simulate(t, study.WalkOptions{Frames: 100})
	built, err := model.Build(sim.Trial, model.Options{Static: sim.Static})
	if err != nil {
		t.Fatal(err)
	}
	rig := built.Rig
	movement := opensim.Movement{Rig: rig, Angles: rig.DirectAngles()}
	for _, s := range rig.Segments {
		movement.Poses = append(movement.Poses, s.Direct)
	}
	zxy := func(z, x, y float64) geom.Mat { return geom.Rz(z).Mul(geom.Rx(x)).Mul(geom.Ry(y)) }
	yUp := func(v r3.Vec) r3.Vec { return r3.Vec{X: v.X, Y: v.Z, Z: -v.Y} }
	for _, m := range []opensim.Model{opensim.Gait2392, opensim.Rajagopal} {
		table, err := m.Table(movement)
		if err != nil || len(table.Rows) != rig.Frames {
			t.Fatal(m, err)
		}
		for f, row := range table.Rows {
			q := func(name string) float64 { return row[slices.Index(table.Columns, name)] * geom.Degree }
			pelvis := zxy(q("pelvis_tilt"), q("pelvis_list"), q("pelvis_rotation"))
			for side, hip := range map[trial.Side]geom.Mat{
				trial.Right: zxy(q("hip_flexion_r"), q("hip_adduction_r"), q("hip_rotation_r")),
				trial.Left:  zxy(q("hip_flexion_l"), -q("hip_adduction_l"), -q("hip_rotation_l")),
			} {
				got, want := pelvis.Mul(hip), rig.Segments[rig.Find(model.Thigh, side)].Direct[f].R
				if geom.Distance(got.X, yUp(want.X))+geom.Distance(got.Y, yUp(want.Z)) > 1e-9 {
					t.Fatalf("%s: the %s thigh is turned in frame %d", m, side, f)
				}
			}
		}
	}
}
