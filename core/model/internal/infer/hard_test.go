package infer_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	. "solidgait/core/model/internal/infer"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

// moved returns a copy with every marker's path rewritten.
func moved(t *trial.Trial, to func(m *trial.Marker, f int) r3.Vec) *trial.Trial {
	out := t.Clone()
	for i := range out.Markers {
		out.Markers[i].Pos = make([]r3.Vec, t.Frames)
		for f := range t.Frames {
			out.Markers[i].Pos[f] = to(&t.Markers[i], f)
		}
	}
	return out
}

// cluttered adds fixed points, a wandering one and a flickering one, and cuts a gap in every marker.
func cluttered(t *trial.Trial, r *rand.Rand) *trial.Trial {
	starts := map[string]int{}
	t = moved(t, func(m *trial.Marker, f int) r3.Vec {
		if f == 0 {
			starts[m.Label] = r.IntN(t.Frames)
		}
		if !m.Virtual && f >= starts[m.Label] && f < starts[m.Label]+t.Frames/12 {
			return geom.Gap()
		}
		return m.Pos[f]
	})
	for i := range 6 {
		at := r3.Vec{X: 2000 * r.NormFloat64(), Y: 1000 * r.NormFloat64(), Z: 300 * float64(i%3)}
		m := trial.Marker{Label: "*stray", Pos: make([]r3.Vec, t.Frames)}
		for f := range m.Pos {
			m.Pos[f] = at
			switch {
			case i == 4:
				m.Pos[f] = geom.Along(at, float64(f), r3.Vec{X: 5, Y: 1, Z: 0.2})
			case i == 5 && f%7 > 0:
				m.Pos[f] = geom.Gap()
			}
		}
		t.Markers = append(t.Markers, m)
	}
	return t
}

// onTiptoe turns each foot down about its ankle marker.
func onTiptoe(t *trial.Trial, angle float64) *trial.Trial {
	return moved(t, func(m *trial.Marker, f int) r3.Vec {
		if name := m.Label[1:]; name != "HEE" && name != "TOE" {
			return m.Pos[f]
		}
		side := m.Label[:1]
		ankle := t.Marker(side + "ANK").Pos[f]
		axis := geom.Unit(r3.Sub(t.Marker(side + "TIL").Pos[f], t.Marker(side + "TIO").Pos[f]))
		return r3.Add(ankle, geom.Rotation(r3.Scale(angle, axis)).Apply(r3.Sub(m.Pos[f], ankle)))
	})
}

func TestSimulatedWalks(t *testing.T) {
	r := rand.New(rand.NewPCG(13, 1))
	for seed := range uint64(16) {
		o := study.WalkOptions{
			Seed: seed, Frames: 300, Heading: 2 * math.Pi * r.Float64(), Treadmill: seed%3 == 0,
			Size: 0.55 + 0.6*r.Float64(), Variability: 2 * geom.Degree,
		}
		if seed%3 == 1 {
			o.Turning = 0.6 * r.NormFloat64()
		}
		keep := every
		if seed > 1 {
			o.Noise, o.SoftTissue = 1, 12*o.Size
		}
		sim := trialtest.Simulate(t, o)
		moving, static := sim.Trial, sim.Static
		if seed%4 == 3 {
			moving, static, keep = onTiptoe(moving, 25*geom.Degree), onTiptoe(static, 10*geom.Degree), skin
		}
		if seed%2 == 0 {
			static = nil
		}
		out := judge(cluttered(moving, r), static, plugInGait, keep)
		if out.err != "" || out.wrong != nil || out.doubtful != nil {
			t.Errorf("%+v: %+v", o, out)
		}
	}
}

// A walk that lacks a landmark, on one side or both, must not give its role to a neighbour.
func TestLostLandmarks(t *testing.T) {
	for _, w := range slices.Concat(viconWalks[3:4], viconWalks[7:9], developmentWalks) {
		moving, _ := w.open(t)
		if strings.Contains(w.path, "mac-walk1") || w.roles == davis {
			continue // their joint centres are computed from the markers to be lost
		}
		for _, entry := range strings.Fields(w.roles) {
			role, labels, _ := strings.Cut(entry, "=")
			if !slices.Contains([]Role{ASIS, PSIS, Sacrum, Knee, Ankle, Heel}, Role(role)) {
				continue
			}
			left := allowedLabels(labels, trial.Left)
			for _, lost := range [][]string{left, slices.Concat(left, allowedLabels(labels, trial.Right))} {
				out := judge(moving, nil, w.roles, func(m trial.Marker) bool { return !m.Virtual && !slices.Contains(lost, plain(m.Label)) })
				taken := slices.ContainsFunc(out.wrong, func(s string) bool {
					return strings.Contains(s, " as ") && !strings.Contains(s, "toe") && !strings.Contains(s, "metatarsal")
				})
				if taken {
					t.Errorf("%s without %v: %v", w.path, lost, out.wrong)
				}
			}
		}
	}
}

func TestWhatIsNoWalkIsRefused(t *testing.T) {
	sim := trialtest.Simulate(t, study.WalkOptions{Frames: 300, Noise: 0.5})
	oneLeg, _ := numbered(sim.Trial, 1, func(m trial.Marker) bool { return m.Label[0] != 'R' })
	for name, tr := range map[string]*trial.Trial{"standing": sim.Static, "empty": {}, "one leg": oneLeg} {
		if _, err := Roles(tr, nil); !errors.Is(err, ErrNoWalk) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	backwards := moved(sim.Trial, func(m *trial.Marker, f int) r3.Vec { return m.Pos[sim.Trial.Frames-1-f] })
	if out := judge(backwards, nil, plugInGait, skin); out.wrong != nil {
		t.Errorf("walking backwards: %+v", out)
	}
}

func TestDoubtsNameTheRole(t *testing.T) {
	sim := trialtest.Simulate(t, study.WalkOptions{Frames: 300, Noise: 0.5})
	child := trialtest.Simulate(t, study.WalkOptions{Frames: 50, Size: 0.7})
	kneeless, _ := numbered(sim.Trial, 1, func(m trial.Marker) bool { return m.Label != "RKNE" })
	for want, trials := range map[string][2]*trial.Trial{
		"the right lateral knee marker is in doubt": {kneeless, nil},
		"another person's":                          {sim.Trial, child.Static},
		"form the walk's pelvis":                    {sim.Trial, {}},
	} {
		var doubt *Doubt
		if _, err := Roles(trials[0], trials[1]); !errors.As(err, &doubt) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
