package model_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/series"
	"solidgait/internal/trialtest"
)

// exercised moves one leg of a simulated subject about its true hip centre and
// knee axis. The ranges are in degrees either way: hip flexion, hip abduction,
// and knee flexion. The walk must be free of noise; the exercise gets 0.5 mm.
func exercised(sim *study.Simulation, side trial.Side, flexion, abduction, knee float64) *trial.Trial {
	const frames = 300
	bone := func(part model.Part) geom.Pose { return sim.Truth.Poses[model.SegmentName(part, side)][0] }
	pelvis, thigh, shank := bone(model.Pelvis), bone(model.Thigh), bone(model.Shank)
	hip := pelvis.Local(thigh.Apply(r3.Vec{Z: geom.Distance(thigh.T, shank.T) * study.ThighLength / study.ShankLength}))
	thighLength, shankLength := geom.Distance(pelvis.Apply(hip), thigh.T), geom.Distance(thigh.T, shank.T)
	below := func(length float64) geom.Pose { return geom.Pose{R: geom.Identity(), T: r3.Vec{Z: -length}} }

	random := rand.New(rand.NewPCG(1, 2))
	out := &trial.Trial{Name: "exercise", Rate: 100, Frames: frames, Simulated: true}
	for _, m := range sim.Trial.Markers {
		if m.Virtual {
			continue
		}
		path := make([]r3.Vec, frames)
		for f := range path {
			sin, cos := math.Sincos(4 * math.Pi * float64(f) / frames)
			upper := pelvis.Mul(geom.Pose{R: geom.Ry(-flexion * sin * geom.Degree).Mul(geom.Rx(abduction * cos * geom.Degree)), T: hip}).Mul(below(thighLength))
			lower := upper.Mul(geom.Pose{R: geom.Ry(knee * (1 + sin) * geom.Degree)}).Mul(below(shankLength))
			at := m.Pos[0]
			switch name, own := strings.CutPrefix(m.Label, side.Letter()); {
			case own && (name == "THI" || name == "KNE" || strings.HasPrefix(name, "F0")):
				at = upper.Apply(thigh.Local(at))
			case own && (strings.Contains("TIB ANK HEE TOE", name) || strings.HasPrefix(name, "T0")):
				at = lower.Apply(shank.Local(at))
			}
			path[f] = geom.Along(at, 0.5, r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()})
		}
		out.Markers = append(out.Markers, trial.Marker{Label: m.Label, Pos: path})
	}
	return out
}

// worstError returns the largest RMS difference in degrees of some angles of one side.
func worstError(got, want *model.Angles, side trial.Side, angles ...model.Angle) (worst float64) {
	for _, a := range angles {
		x, y := got[side.Index()][a], want[side.Index()][a]
		worst = max(worst, series.RMS(len(x), func(f int) float64 { return x[f] - y[f] })/geom.Degree)
	}
	return worst
}

var hipAndKnee = []model.Angle{model.HipFlexion, model.HipAdduction, model.HipRotation, model.KneeFlexion, model.KneeAdduction, model.KneeRotation}

// withLandmarks returns a simulated subject with medial markers, the knee's
// turned by some degrees about the thigh, and a set that builds frames from them.
func withLandmarks(sim *study.Simulation, turn float64) (*trial.Trial, *model.MarkerSet) {
	set := model.NewMarkerSet("Landmarks", model.Landmarks)
	walk := sim.Trial.Clone()
	for _, side := range trial.Sides {
		l := side.Letter()
		for role, label := range map[model.Role]string{
			model.RoleASIS: "ASI", model.RolePSIS: "PSI", model.RoleKnee: "EPL", model.RoleKneeMedial: "EPM",
			model.RoleAnkle: "ANK", model.RoleAnkleMedial: "MAM", model.RoleHeel: "HEE", model.RoleToe: "TOE",
		} {
			set.Assign(role, side, l+label)
		}
		set.Track(model.Thigh, side, []string{l + "F01", l + "F02", l + "F03", l + "F04"})
		set.Track(model.Shank, side, []string{l + "T01", l + "T02", l + "T03", l + "T04"})
		add := func(label string, part model.Part, local r3.Vec) {
			m := trial.Marker{Label: l + label}
			for _, pose := range sim.Truth.Poses[model.SegmentName(part, side)] {
				m.Pos = append(m.Pos, pose.Apply(local))
			}
			walk.Markers = append(walk.Markers, m)
		}
		out := geom.Rz(turn * geom.Degree).Apply(r3.Vec{Y: 55 * side.Sign()})
		add("EPL", model.Thigh, out)
		add("EPM", model.Thigh, r3.Scale(-1, out))
		add("MAM", model.Shank, r3.Scale(-1, sim.Truth.Poses[model.SegmentName(model.Shank, side)][0].Local(walk.Marker(l + "ANK").Pos[0])))
	}
	return walk, set
}

func TestFunctionalHipCentre(t *testing.T) {
	sim := trialtest.Simulate(t, study.WalkOptions{Frames: 150, HingeKnee: true})
	marked, landmarks := withLandmarks(sim, 0)
	for _, side := range trial.Sides {
		for name, c := range map[string]struct {
			walk *trial.Trial
			opt  model.Options
		}{
			"Plug-in Gait": {sim.Trial, model.Options{Static: sim.Static}},
			"landmarks":    {marked, model.Options{Set: landmarks}},
		} {
			c.opt.Entered = map[string]float64{side.Letter() + "AsisTrocanterDistance": 95} // puts the regression 35 mm back
			before := worstError(build(t, c.walk, c.opt).Rig.DirectAngles(), sim.Truth.Angles, side, hipAndKnee...)
			// Each plane in a trial of its own is as good as both in one.
			for _, trials := range [][]*trial.Trial{
				{exercised(sim, side, 30, 22, 0)},
				{exercised(sim, side, 35, 0, 0), exercised(sim, side, 0, 30, 0)},
			} {
				c.opt.Functional = trials
				m := build(t, c.walk, c.opt)
				after := worstError(m.Rig.DirectAngles(), sim.Truth.Angles, side, hipAndKnee...)
				if before < 3 || after > 0.3 || len(m.FromMovement) != 1 || len(note.Warnings(m.RankedNotes)) > 0 {
					t.Errorf("%s, %s: error %.2f° before and %.2f° after; %q", name, side, before, after, m.Notes)
				}
				wantNote(t, m, side.String()+" hip centre is found from exercise")
				wantNote(t, m, (-side).String()+" hip centre is still the regression's")
			}
		}
	}
}

func TestKneeAxisFromMovement(t *testing.T) {
	for _, side := range trial.Sides {
		o := study.WalkOptions{Frames: 150, HingeKnee: true}
		marked, landmarks := withLandmarks(trialtest.Simulate(t, o), 18)
		o.Misplaced, o.MisplacedBy = side.Letter()+"THI", r3.Vec{X: 30}
		sim := trialtest.Simulate(t, o)
		for name, c := range map[string]struct {
			walk *trial.Trial
			opt  model.Options
		}{
			"Plug-in Gait": {sim.Trial, model.Options{Static: sim.Static}},
			"landmarks":    {marked, model.Options{Set: landmarks}},
		} {
			plain := build(t, c.walk, c.opt)
			warnings := note.Warnings(plain.RankedNotes)
			if len(warnings) == 0 || warnings[0].Action != note.UseBakerAxis || plain.FromMovement != nil {
				t.Errorf("%s, %s: Baker's correction is not offered, or not only offered: %q", name, side, plain.Notes)
			}
			before := worstError(plain.Rig.DirectAngles(), sim.Truth.Angles, side, hipAndKnee...)
			sara, baker := c.opt, c.opt
			sara.Functional, baker.KneeAxis = []*trial.Trial{exercised(sim, side, 0, 0, 40)}, model.BakerAxis
			for method, opt := range map[string]model.Options{"SARA": sara, "Baker": baker} {
				m := build(t, c.walk, opt)
				after := worstError(m.Rig.DirectAngles(), sim.Truth.Angles, side, append(hipAndKnee[:5:5], model.AnkleDorsiflexion)...)
				if name == "Plug-in Gait" || method == "SARA" { // without a static trial, the landmarks' torsion is a mean over the walk
					after = max(after, worstError(m.Rig.DirectAngles(), sim.Truth.Angles, side, model.KneeRotation))
				}
				if before < 10 || after > 0.3 {
					t.Errorf("%s, %s, %s: error %.2f° before and %.2f° after", name, side, method, before, after)
				}
				wantNote(t, m, method)
				wantSameShapes(t, m.Rig)
			}
		}
	}
}

// wantSameShapes checks that the shapes which estimators fit lie where the frames put them.
func wantSameShapes(t *testing.T, rig *model.Rig) {
	t.Helper()
	for _, seg := range rig.Segments[:3] {
		for _, p := range seg.Points {
			if d := geom.Distance(seg.Direct[40].Apply(p.Local), p.Pos[40]); d > 1 {
				t.Errorf("%s lies %.1f mm from its place in the %s", p.Label, d, seg.Name)
			}
		}
	}
}

func TestFunctionalRefusals(t *testing.T) {
	sim := trialtest.Simulate(t, study.WalkOptions{Frames: 150})
	good, bare := exercised(sim, trial.Left, 30, 22, 0), exercised(sim, trial.Left, 30, 22, 40)
	for i, m := range bare.Markers {
		if strings.Contains(m.Label, "0") {
			bare.Markers[i].Label = "x" + m.Label
		}
	}
	for want, opt := range map[string]model.Options{
		"the movement is too small":                     {Functional: []*trial.Trial{exercised(sim, trial.Left, 8, 8, 8)}},
		"in each of two planes":                         {Functional: []*trial.Trial{exercised(sim, trial.Left, 40, 0, 0)}},
		"calibrates no hip or knee":                     {Functional: []*trial.Trial{good, sim.Static}},
		"fewer than three markers on the left thigh":    {Functional: []*trial.Trial{bare}},
		"trial nothing calibrates no":                   {Functional: []*trial.Trial{{Name: "nothing"}}},
		"cannot move Vicon's virtual markers":           {KneeAxis: model.BakerAxis, Source: model.VirtualMarkers},
		"needs a marker set":                            {KneeAxis: model.BakerAxis, Clusters: []model.Cluster{{Name: "a"}}},
		`knee axis "sara" is not one of [markers baker`: {KneeAxis: "sara"},
	} {
		if _, err := model.Build(sim.Trial, opt); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	other := trialtest.Simulate(t, study.WalkOptions{Frames: 10, Size: 0.88})
	wantNote(t, build(t, sim.Trial, model.Options{Functional: []*trial.Trial{exercised(other, trial.Left, 30, 22, 0)}}), "another subject's functional trial")
	wantNote(t, build(t, sim.Static, model.Options{KneeAxis: model.BakerAxis}), "bends too little")
}

// clusterAdduction returns the range of each knee's adduction, in degrees,
// with every segment fitted to its points by least squares.
func clusterAdduction(rig *model.Rig) (ranges [2]float64) {
	poses := make([][]geom.Pose, len(rig.Segments))
	for i, s := range rig.Segments {
		for f := range rig.Frames {
			var shape, seen []r3.Vec
			for _, p := range s.Points {
				shape, seen = append(shape, p.Local), append(seen, p.Pos[f])
			}
			pose, _ := geom.FitRigid(shape, seen, nil)
			poses[i] = append(poses[i], pose)
		}
	}
	for i, curves := range rig.Angles(poses) {
		values := slices.DeleteFunc(curves[model.KneeAdduction], math.IsNaN)
		ranges[i] = (slices.Max(values) - slices.Min(values)) / geom.Degree
	}
	return ranges
}

// The expected figures come from an independent calculation with the five-marker
// clusters. It turned the frames about a fixed knee centre, as landmarks do.
func TestFunctionalWalk(t *testing.T) {
	open := func(name string) *trial.Trial {
		return trialtest.Open(t, recordings.Path(t, "btk/others/Functional"+name+".c3d"))
	}
	walk, static := open("Walk"), open("Static")
	set := model.NewMarkerSet("Clusters", model.Landmarks)
	for _, side := range trial.Sides {
		l := side.Letter()
		for role, label := range map[model.Role]string{
			model.RoleASIS: "ASI", model.RolePSIS: "PSI", model.RoleKnee: "KNE", model.RoleKneeMedial: "KNM",
			model.RoleAnkle: "ANK", model.RoleAnkleMedial: "MED", model.RoleHeel: "HEE", model.RoleToe: "TOE",
		} {
			set.Assign(role, side, l+label)
		}
		set.Track(model.Thigh, side, []string{l + "F01", l + "F02", l + "F03", l + "F04", l + "F05"})
		set.Track(model.Shank, side, []string{l + "T01", l + "T02", l + "T03", l + "T04", l + "T05"})
		for _, across := range [][3]string{{"KNM", "KNE", "FEO"}, {"MED", "ANK", "TIO"}} { // through Vicon's centres
			m := trial.Marker{Label: l + across[0]}
			for f, centre := range static.Marker(l + across[2]).Pos {
				m.Pos = append(m.Pos, r3.Sub(r3.Scale(2, centre), static.Marker(l + across[1]).Pos[f]))
			}
			static.Markers = append(static.Markers, m)
		}
	}
	tape := map[string]float64{"LLegLength": 885, "RLegLength": 880, "MarkerDiameter": 14}
	plain := build(t, walk, model.Options{Set: set, Static: static, Entered: tape})
	for name, c := range map[string]struct {
		opt  model.Options
		want [2]float64
	}{
		"markers": {model.Options{}, [2]float64{16.0, 10.9}},
		"Baker":   {model.Options{KneeAxis: model.BakerAxis}, [2]float64{14.1, 9.5}},
		"SARA":    {model.Options{Functional: []*trial.Trial{walk}}, [2]float64{14.4, 10.6}},
		"SCoRE":   {model.Options{Functional: []*trial.Trial{open("LHip")}}, [2]float64{15.2, 10.9}},
	} {
		c.opt.Set, c.opt.Static, c.opt.Entered = set, static, tape
		m := build(t, walk, c.opt)
		if got := clusterAdduction(m.Rig); math.Abs(got[0]-c.want[0]) > 0.2 || math.Abs(got[1]-c.want[1]) > 0.2 {
			t.Errorf("%s: adduction ranges over %.2f°, want %.1f°", name, got, c.want)
		}
		if moved := geom.Distance(m.Rig.Legs[0].Hip, plain.Rig.Legs[0].Hip); name == "SCoRE" && math.Abs(moved-29) > 1 {
			t.Errorf("the hip centre lies %.1f mm from Davis's, want 29", moved)
		}
	}
}

func TestEachTrialFindsItsJoint(t *testing.T) {
	open := func(name string) *trial.Trial {
		return trialtest.Open(t, recordings.Path(t, "functional/"+name+".c3d"))
	}
	set := model.NewMarkerSet("Clusters", model.Landmarks)
	for _, side := range trial.Sides {
		l := side.Letter()
		for role, label := range map[model.Role]string{
			model.RoleASIS: "ASIS", model.RolePSIS: "PSIS", model.RoleKnee: "LFE", model.RoleKneeMedial: "MFE", model.RoleAnkle: "LM",
			model.RoleAnkleMedial: "SPH", model.RoleHeel: "CAL", model.RoleMetatarsal1: "MFH1", model.RoleMetatarsal5: "MFH5",
		} {
			set.Assign(role, side, l+label)
		}
		set.Track(model.Thigh, side, []string{l + "THI1", l + "THI2", l + "THI3"})
		set.Track(model.Shank, side, []string{l + "LEG1", l + "LEG2", l + "LEG3"})
	}
	static, hip, knee := open("static"), open("right_hip"), open("right_knee")
	m := build(t, static, model.Options{Set: set, Static: static, Functional: []*trial.Trial{knee, hip}})
	if len(m.FromMovement) != 2 {
		t.Errorf("got %q, want the right hip and knee", m.FromMovement)
	}
	wantNote(t, m, "right hip centre is found from right_hip.c3d")
	wantNote(t, m, "right knee's axis is found from right_knee.c3d")
	if text := strings.Join(m.Notes, " "); strings.Contains(text, "another subject") {
		t.Errorf("the subject's own trials are questioned: %s", text)
	}
}
