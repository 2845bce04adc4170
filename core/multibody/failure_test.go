package multibody_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/pose"
	"solidgait/core/trial"
)

// blanks returns the segments without a pose in a frame, and fails unless the
// others have the true one. Of a foot that shows only its toe the roll is not asked.
func blanks(t *testing.T, rig *model.Rig, result *pose.Estimate, f int) string {
	t.Helper()
	var names []string
	for i, s := range rig.Segments {
		switch track := result.Tracks[i]; {
		case track.Err != nil || track.Poses[f].IsGap():
			names = append(names, s.Name)
		case s.Part == model.Foot && len(s.Points) == 3 && geom.IsGap(s.Points[0].Pos[f]) && geom.Distance(track.Poses[f].T, s.Direct[f].T) < 1e-6:
		case !(apart(track.Poses[f], s.Direct[f]) < 1e-6):
			t.Fatalf("%s, frame %d: %g° from the truth", s.Name, f, apart(track.Poses[f], s.Direct[f]))
		}
	}
	return strings.Join(names, " ")
}

func reason(track pose.Track, f int) string {
	if i := slices.IndexFunc(track.Failures, func(x pose.Failure) bool { return x.Frame == f }); i >= 0 {
		return track.Failures[i].Reason
	}
	return ""
}

func TestMissingMarkers(t *testing.T) {
	const leftLeg = "l_thigh l_shank l_foot"
	for _, c := range []struct {
		set            multibody.ConstraintSet
		clusters       bool
		missing, blank string
	}{
		{multibody.SSS, false, "LPSI", ""},
		{multibody.SSS, false, "LHEE", ""},
		{multibody.SSS, false, "LTOE", "l_foot"},
		{multibody.SSS, true, "LHEE LFT1 LFT2", "l_foot"},
		{multibody.SSS, false, "LTIB", "l_shank l_foot"},
		{multibody.SSS, false, "LTHI", leftLeg},
		{multibody.SSS, false, "LPSI RPSI", "pelvis " + leftLeg + " r_thigh r_shank r_foot"},
		{multibody.PPS, false, "LTHI LKNE LTIB LANK LHEE LTOE", leftLeg},
		{multibody.PSS, true, "LHEE LFT1 LFT2", ""},
		{multibody.SHS, false, "LTIB", ""},
		{multibody.SHS, false, "LTHI", ""},
		{multibody.SPS, false, "LKNE", leftLeg},
		{multibody.PPS, false, "LKNE", ""},
		{multibody.UHS, true, "LASI RASI LPSI RPSI", "pelvis"},
		{multibody.SSS, true, "LPSI RPSI", ""},
		{multibody.SSS, true, "LTHI LKNE LTH1", ""},
		{multibody.SSS, true, "LTHI LKNE LTH1 LTH2", "l_thigh"},
		{multibody.SHS, true, "LTHI LKNE LTH1 LTH2", ""},
	} {
		t.Run(c.set.String()+" "+c.missing, func(t *testing.T) {
			e := multibody.Estimator{Set: c.set}
			rig := walk{joints: e, frames: 130, clusters: c.clusters}.rig(t)
			for _, label := range strings.Fields(c.missing) {
				for f := 10; f < 120; f++ {
					marker(rig, label)[f] = geom.Gap()
				}
			}
			result := estimate(t, e, blind(rig))
			for f := range rig.Frames {
				want := c.blank
				if f < 10 || f >= 120 {
					want = ""
				}
				if got := blanks(t, rig, result, f); got != want {
					t.Fatalf("frame %d lacks %q, want %q", f, got, want)
				}
			}
			if notes := strings.Join(result.Notes, " "); c.blank == "" && c.set != multibody.SSS && !strings.Contains(notes, "too few markers in up to 110 of 130") {
				t.Errorf("the notes are %q", notes)
			}
			for i, s := range rig.Segments {
				seen := slices.ContainsFunc(s.Points, func(p model.Point) bool { return !p.Computed && !geom.IsGap(p.Pos[50]) })
				if got, want := reason(result.Tracks[i], 50), seen && strings.Contains(c.blank, s.Name); strings.Contains(got, "too few") != want {
					t.Errorf("%s has the failure %q", s.Name, got)
				}
			}
		})
	}
}

// Whatever is hidden, a pose that is reported is the true one.
func TestRandomGapsNeverGiveAGuess(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, set := range multibody.Sets() {
		for _, clusters := range []bool{false, true} {
			e := multibody.Estimator{Set: set}
			rig := walk{joints: e, frames: 330, clusters: clusters}.rig(t)
			for _, s := range rig.Segments {
				for _, p := range s.Points {
					for f := range p.Pos {
						if random.Float64() < 0.2 || clusters && random.Float64() < 0.4 {
							p.Pos[f] = geom.Gap()
						}
					}
				}
			}
			t.Run(set.String(), func(t *testing.T) {
				result := estimate(t, e, blind(rig))
				for f := range rig.Frames {
					blanks(t, rig, result, f)
				}
			})
		}
	}
}

func TestASegmentThatIsNeverFixedSaysWhy(t *testing.T) {
	rig := walk{frames: 10}.rig(t)
	rig.Segments[3].Points = rig.Segments[3].Points[:1]
	result := estimate(t, multibody.Estimator{}, rig)
	if err := result.Tracks[3].Err; err == nil || !strings.Contains(err.Error(), "L foot") || blanks(t, rig, result, 4) != "l_foot" {
		t.Errorf("a foot with only a heel marker gives %v", err)
	}
}

func TestLeavingTheRangeBlanksThatLegOnly(t *testing.T) {
	e := multibody.Estimator{Set: multibody.SPS}
	flexion := func(phase float64) float64 { return wave(10, 40, phase) }
	rig := walk{joints: e, frames: 220, clusters: true, knee: func(side trial.Side, phase float64) geom.Pose {
		wish := flexion(phase)
		if side == trial.Right {
			wish += 20 * geom.Degree
		}
		inside := max(wish, -15*geom.Degree)
		p, _ := e.Allowed(multibody.Knee, side, multibody.JointAngles{Flexion: inside})
		return turn(geom.Ry(wish - inside)).Mul(p)
	}}.rig(t)
	result, beyond := estimate(t, e, rig), 0
	for f := range rig.Frames {
		out := flexion(2*math.Pi*float64(f)/110+math.Pi/2) < -15*geom.Degree
		got, why := blanks(t, rig, result, f), reason(result.Tracks[2], f)
		if out {
			beyond++
		}
		if (got == "l_thigh l_shank l_foot") != out || (got == "") == out || strings.Contains(why, "knee leaves its mechanism's range, -15° to 150°") != out {
			t.Fatalf("frame %d, beyond the range %v, lacks %q because %q", f, out, got, why)
		}
	}
	if beyond == 0 {
		t.Error("no frame is beyond the range")
	}
}

// A fault must not lead the warm start into another minimum that outlasts it.
func TestFaultsLeaveNoTrace(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	labels := strings.Fields("LASI RASI LPSI LTHI LKNE LTIB LANK LHEE LTOE RKNE RANK RHEE RTOE")
	for _, set := range multibody.Sets() {
		e := multibody.Estimator{Set: set}
		rig := walk{joints: e, frames: 240}.rig(t)
		for f := 0; f < rig.Frames; f += 6 {
			a, b := marker(rig, labels[random.IntN(len(labels))]), marker(rig, labels[random.IntN(len(labels))])
			for g := f; g < f+4; g++ {
				a[g], b[g] = b[g], a[g]
			}
			if f%60 == 0 {
				a[f+3] = [...]r3.Vec{{}, {X: 1e7}, {Z: math.Inf(1)}}[f/60%3]
			}
		}
		result := estimate(t, e, blind(rig))
		for f := 4; f < rig.Frames; f += 6 {
			if got := blanks(t, rig, result, f); got != "" {
				t.Fatalf("%v: frame %d, after a fault, lacks %s", set, f, got)
			}
		}
	}
}
