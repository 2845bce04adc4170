package model_test

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/trial"
)

// visit is a simulated walk and static trial with markers for any convention.
// Besides the simulation's own they are, after L or R: KNM and MED (medial),
// GT, FRONT (of the thigh), TT, MT1 and MT5, PL1 and PL2 (a plate on the
// sacrum), and FA, FP, TA and TP, the ends of
// two wands that point forwards.
type visit struct {
	walk, static *trial.Trial
	truth        *model.Angles
}

func newVisit(t testing.TB, opt study.WalkOptions) visit {
	t.Helper()
	opt.Frames = cmp.Or(opt.Frames, 240)
	sim := simulate(t, opt)
	v := visit{sim.Trial, sim.Static, sim.Truth.Angles}
	size := cmp.Or(opt.Size, 1)
	for _, tr := range []*trial.Trial{v.walk, v.static} {
		rig := build(t, tr, model.Options{Static: sim.Static}).Rig
		for _, side := range trial.Sides {
			add := func(name string, part model.Part, place func(local func(string) r3.Vec) r3.Vec) {
				poses := rig.Segments[rig.Find(part, side)].Direct
				if tr == v.walk {
					poses = sim.Truth.Poses[model.SegmentName(part, side)]
				}
				at := place(func(label string) r3.Vec { return poses[0].Local(tr.Marker(side.Letter() + label).Pos[0]) })
				m := trial.Marker{Label: side.Letter() + name}
				for _, p := range poses {
					m.Pos = append(m.Pos, p.Apply(at))
				}
				tr.Markers = append(tr.Markers, m)
			}
			fixed := func(name string, part model.Part, x, out, z float64) {
				add(name, part, func(func(string) r3.Vec) r3.Vec { return r3.Scale(size, r3.Vec{X: x, Y: side.Sign() * out, Z: z}) })
			}
			add("KNM", model.Thigh, func(local func(string) r3.Vec) r3.Vec { return r3.Scale(-1, local("KNE")) })
			add("MED", model.Shank, func(local func(string) r3.Vec) r3.Vec { return r3.Scale(-1, local("ANK")) })
			add("GT", model.Thigh, func(func(string) r3.Vec) r3.Vec {
				return r3.Add(rig.Segments[rig.Find(model.Thigh, side)].Proximal, r3.Vec{Y: side.Sign() * 90 * size})
			})
			fixed("PL1", model.Pelvis, -230, 40, -10)
			fixed("PL2", model.Pelvis, -235, 25, -60)
			fixed("FRONT", model.Thigh, 85, 5, 170)
			fixed("TT", model.Shank, 55, 0, 330)
			fixed("MT1", model.Foot, 0, -38, 0)
			fixed("MT5", model.Foot, 0, 38, 0)
			fixed("FA", model.Thigh, 70, 110, 120)
			fixed("FP", model.Thigh, -50, 110, 120)
			fixed("TA", model.Shank, 80, 100, 250)
			fixed("TP", model.Shank, -60, 100, 250)
		}
	}
	return v
}

// marked keeps the markers that a list names. An entry is "KNE", or "KNE={S}Knee"
// to rename it; one that ends in "!" is in the static trial only. A side's letter
// before the name keeps one side.
func (v visit) marked(list string) visit {
	keep := func(tr *trial.Trial, standing bool) *trial.Trial {
		out := tr.Clone()
		out.Markers, out.Values = nil, trial.Values{}
		for entry := range strings.SplitSeq(list, ",") {
			entry, staticOnly := strings.CutSuffix(entry, "!")
			name, label, renamed := strings.Cut(entry, "=")
			if !renamed {
				label = "{S}" + name
			}
			for _, side := range trial.Sides {
				m := tr.Marker(side.Letter() + name)
				if m == nil && strings.HasPrefix(name, side.Letter()) {
					m = tr.Marker(name)
				}
				if m != nil && (standing || !staticOnly) {
					out.Markers = append(out.Markers, trial.Marker{Label: strings.ReplaceAll(label, "{S}", side.Letter()), Pos: m.Pos})
				}
			}
		}
		return out
	}
	return visit{keep(v.walk, false), keep(v.static, true), v.truth}
}

func (v visit) build(t testing.TB) *model.Model {
	t.Helper()
	return build(t, v.walk, model.Options{Static: v.static})
}

// miss returns the largest difference from the truth, in degrees, of some angles of one side.
func (v visit) miss(m *model.Model, side trial.Side, angles ...model.Angle) (largest float64) {
	got := m.Rig.DirectAngles()
	for _, a := range angles {
		for f, want := range v.truth.Of(side, a) {
			largest = max(largest, math.Abs(got.Of(side, a)[f]-want)/geom.Degree)
		}
	}
	return largest
}

func exchanged(tr *trial.Trial, pairs ...string) *trial.Trial {
	return relabelled(tr, func(label string) string {
		if i := slices.Index(pairs, label); i >= 0 {
			return pairs[i^1]
		}
		return label
	})
}
