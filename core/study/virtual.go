package study

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// process does to each trial what Vicon's software would: it calibrates Plug-in
// Gait on the static trial, stores the foot offsets, and adds virtual markers
// computed from the skin markers, errors and all. A trial too broken to model
// gets none.
func (sim *Simulation) process() error {
	set, err := model.BuiltInMarkerSet("plug-in-gait")
	if err != nil {
		return err
	}
	for _, t := range []*trial.Trial{sim.Trial, sim.Flexed, sim.Static} {
		if m, err := model.Build(t, model.Options{Set: set, Source: model.SkinMarkers, Static: sim.Static}); err == nil {
			storeOffsets(t, m.Subject)
			addVirtualMarkers(t, m.Rig)
		}
	}
	return nil
}

func storeOffsets(t *trial.Trial, calibrated []model.Value) {
	for _, v := range calibrated {
		if (v.Measure == model.StaticPlantFlex || v.Measure == model.StaticRotOff) && !math.IsNaN(v.Number) {
			t.Values.Entries = append(t.Values.Entries, trial.Value{Name: v.Name(), Number: v.Number})
		}
	}
}

// addVirtualMarkers appends four points per segment: the origin (O) and points
// along the forward (A), left (L) and proximal (P) axes. The origin of Vicon's
// pelvis lies between the hip centres, and a long bone's P is its upper joint.
func addVirtualMarkers(t *trial.Trial, rig *model.Rig) {
	const axisLength = 100
	for _, s := range rig.Segments {
		var origin r3.Vec
		if s.Part == model.Pelvis {
			origin = geom.Mid(rig.Legs[0].Hip, rig.Legs[1].Hip)
		}
		for i, axis := range []r3.Vec{{}, {X: axisLength}, {Y: axisLength}, {Z: axisLength}} {
			label := s.Side.Letter() + [...]string{"PEL", "FE", "TI", "FO"}[s.Part] + "OALP"[i:i+1]
			m := trial.Marker{Label: label, Virtual: true, Pos: make([]r3.Vec, t.Frames)}
			above, joint := s.Direct, r3.Add(origin, axis)
			switch {
			case axis.Z > 0 && s.Part == model.Thigh:
				above, joint = rig.Segments[rig.Find(model.Pelvis, s.Side)].Direct, rig.Legs[s.Side.Index()].Hip
			case axis.Z > 0 && s.Part == model.Shank:
				above, joint = rig.Segments[rig.Find(model.Thigh, s.Side)].Direct, r3.Vec{}
			}
			for f, p := range above {
				m.Pos[f] = p.Apply(joint)
			}
			t.Markers = append(t.Markers, m)
		}
	}
}
