package multibody_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/pose"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

type recording struct {
	name  string
	first int // the file's number for frame 0
	rig   *model.Rig
}

// realWalks returns the Vicon walks, modelled in each way that they allow.
func realWalks(t *testing.T) []recording {
	var walks []recording
	for _, c := range recordings.ViconCases(t) {
		walk := trialtest.Open(t, c.Trial)
		add := func(how string, options model.Options) {
			m, err := model.Build(walk, options)
			if err != nil {
				t.Fatal(err)
			}
			walks = append(walks, recording{c.Name + " " + how, walk.FirstFrame, m.Rig})
		}
		if c.Virtual {
			add("virtual", model.Options{Source: model.VirtualMarkers})
		}
		if c.Static != "" {
			add("static", model.Options{Source: model.SkinMarkers, Static: trialtest.Open(t, c.Static), Entered: c.Set})
		}
		if c.Stored {
			add("stored", model.Options{Source: model.SkinMarkers})
		}
	}
	return walks
}

// excuses are the walks in which a set has frames without an answer, with the
// cause; docs/global-optimisation.md explains them.
var excuses = []struct{ walks, sets, reason string }{
	{"HC030A05.c3d", "SPS PPS", "the knee leaves"},
	{"PiG_Motion-FlatFoot-Full.c3d Movement_trial.c3d RCH.08.c3d", "SSS SHS SPS", "the foot rolls"},
}

func excused(w recording, set multibody.ConstraintSet, reason string) bool {
	for _, e := range excuses {
		if strings.Contains(e.walks, strings.Fields(w.name)[0]) && strings.Contains(e.sets, set.String()) && strings.HasPrefix(reason, e.reason) {
			return true
		}
	}
	return false
}

// With -v it names every whole frame that has no answer. A frame whose
// constraint residual is over 1e-6 mm would be among them.
func TestRealWalks(t *testing.T) {
	whole, marked := 0, 0
	for _, w := range realWalks(t) {
		for _, set := range multibody.Sets() {
			result := estimate(t, multibody.Estimator{Set: set}, w.rig)
			failed := make([]bool, w.rig.Frames)
			for i, s := range w.rig.Segments {
				lost := checkTrack(t, w, set, s, result.Tracks[i], failed)
				if lost != "" && (s.Part == model.Shank || strings.Contains(lost, "rolls")) {
					t.Logf("%s, %v, %s: %s", w.name, set, s.Name, lost)
				}
			}
			for f := range w.rig.Frames {
				if isWhole(w.rig, f) {
					whole++
				}
				if failed[f] {
					marked++
				}
			}
		}
	}
	if t.Logf("%d of %d whole frames are marked", marked, whole); marked*40 > whole {
		t.Error("that is over 2.5%")
	}
}

func isWhole(rig *model.Rig, f int) bool {
	return !slices.ContainsFunc(rig.Segments, func(s *model.Segment) bool {
		return slices.ContainsFunc(s.Points, func(p model.Point) bool { return geom.IsGap(p.Pos[f]) })
	})
}

// checkTrack sets failed for the whole frames without a pose, and names them.
func checkTrack(t *testing.T, w recording, set multibody.ConstraintSet, s *model.Segment, track pose.Track, failed []bool) string {
	if track.Err != nil {
		t.Fatalf("%s, %v: %v", w.name, set, track.Err)
	}
	// A foot on two markers and a ball joint may swing fast about their line.
	steady := s.Part != model.Foot || set.String()[0] != 'S'
	for f := 1; steady && f < w.rig.Frames; f++ {
		if step := apart(track.Poses[f-1], track.Poses[f]); step > 30 {
			t.Errorf("%s, %v: %s jumps by %.0f° at frame %d", w.name, set, s.Name, step, w.first+f)
		}
	}
	var names []string
	why := ""
	for _, span := range trial.Spans(w.rig.Frames, func(f int) bool { return track.Poses[f].IsGap() && isWhole(w.rig, f) }) {
		names = append(names, fmt.Sprintf("%d-%d", w.first+span.First, w.first+span.Last))
		for f := span.First; f <= span.Last; f++ {
			if why, failed[f] = reason(track, f), true; !excused(w, set, why) {
				t.Errorf("%s, %v: %s has no pose at frame %d: %s", w.name, set, s.Name, w.first+f, why)
			}
		}
	}
	if names == nil {
		return ""
	}
	return strings.Join(names, " ") + ": " + why
}

func TestOtherKneesCoverEveryRealWalk(t *testing.T) {
	torn, err := mechanism(t, multibody.Knee, "feikes").Without("ACL")
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range realWalks(t) {
		for _, knee := range []*multibody.Mechanism{mechanism(t, multibody.Knee, "gasparutto"), torn} {
			for i, track := range estimate(t, using(knee), w.rig).Tracks {
				if f := slices.IndexFunc(track.Failures, func(f pose.Failure) bool { return isWhole(w.rig, f.Frame) }); f >= 0 || track.Err != nil {
					t.Errorf("%s, %s, %s: %v %v", w.name, knee.Name(), w.rig.Segments[i].Name, track.Err, track.Failures[max(f, 0):])
				}
			}
		}
	}
}
