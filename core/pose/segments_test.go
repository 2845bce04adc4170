package pose

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
)

// fitting returns every estimator that works from the points, variants included.
func fitting() []Estimator {
	return append(PerSegment()[1:], Geometric{Short: true}, Solidified{SolidOptions{Markers: 4}}, Solidified{SolidOptions{Markers: 99}})
}

func TestRigidMovementGivesTheTruth(t *testing.T) {
	truth := tumble(200)
	shapes := map[string][]r3.Vec{
		"pelvis":       {{Y: 120}, {Y: -120}, {X: -150, Y: 45}, {X: -150, Y: -45}},
		"flat plate":   {{Y: 70, Z: 150}, {X: 60, Y: 70, Z: 150}, {X: 60, Y: 70, Z: 250}, {Y: 70, Z: 250}},
		"thin shank":   {{Y: 45, Z: 150}, {Y: 45}, {Z: 400}},
		"three in row": {{X: 50}, {X: 50, Z: 100}, {X: 50, Z: 300}, {Y: 60, Z: 120}},
	}
	for _, n := range []int{3, 4, 5, 7, 12, 16} {
		shapes[strings.Repeat("•", n)] = limbShape(seeded(uint64(n)), n)
	}
	for name, shape := range shapes {
		rig := rigOf(shape, carry(seeded(1), shape, truth, 0))
		rig.Segments[0].Direct = truth
		for _, e := range append(fitting(), Direct{}) {
			track := estimate(t, e, rig).Tracks[0]
			if degrees, mm := worst(track.Poses, truth); !(degrees < 1e-8 && mm < 1e-7 && slices.Max(track.RMS) < 1e-7) {
				t.Errorf("%s, %s: off by %g° and %g mm, residual %g mm", e.Name(), name, degrees, mm, slices.Max(track.RMS))
			}
		}
	}
}

// The body turns by some 180° within the long gap.
func TestGapsLeaveTheOtherFramesTrue(t *testing.T) {
	truth, shape := tumble(400), limbShape(seeded(2), 7)
	points := carry(seeded(2), shape, truth, 0)
	hide(points[6], 0, 400)
	hide(points[1], 0, 150)
	points[2][170].Y = math.Inf(1)
	for _, track := range points {
		hide(track, 200, 290)
	}
	for _, e := range fitting() {
		track := estimate(t, e, rigOf(shape, points)).Tracks[0]
		known := 0
		for f, p := range track.Poses {
			if p.IsGap() != math.IsNaN(track.RMS[f]) || f >= 200 && f < 290 && !p.IsGap() {
				t.Fatalf("%s, frame %d: pose %v with residual %g", e.Name(), f, p, track.RMS[f])
			}
			if degrees, _ := worst(track.Poses[f:f+1], truth[f:f+1]); degrees < 1e-8 {
				known++
			} else if !p.IsGap() {
				t.Fatalf("%s, frame %d: off by %g°", e.Name(), f, degrees)
			}
		}
		if all, ok := e.(Solidified); known < 309 && (!ok || all.Markers != 99) || track.Failures != nil {
			t.Errorf("%s: %d poses of 310, failures %v", e.Name(), known, track.Failures)
		}
	}
}

func TestTurningTheLaboratoryTurnsThePoses(t *testing.T) {
	move := geom.Pose{R: geom.Rotation(r3.Vec{X: 1, Y: -2, Z: 0.5}), T: r3.Vec{X: 900}}
	shape := limbShape(seeded(3), 6)
	points, moved := carry(seeded(3), shape, tumble(80), 2), make([][]r3.Vec, 6)
	for m := range points {
		for _, p := range points[m] {
			moved[m] = append(moved[m], move.Apply(p))
		}
	}
	for _, e := range fitting() {
		want := slices.Clone(estimate(t, e, rigOf(shape, points)).Tracks[0].Poses)
		for f := range want {
			want[f] = move.Mul(want[f])
		}
		if degrees, mm := worst(estimate(t, e, rigOf(shape, moved)).Tracks[0].Poses, want); !(degrees < 1e-6 && mm < 1e-5) {
			t.Errorf("%s: off by %g° and %g mm", e.Name(), degrees, mm)
		}
	}
}

func TestUnusableSegmentsSayWhy(t *testing.T) {
	good := limbShape(seeded(4), 4)
	line := []r3.Vec{{}, {Z: 100}, {Y: 0.1, Z: 250}, {Z: 400}}
	on := func(shape []r3.Vec) [][]r3.Vec { return carry(seeded(4), shape, tumble(20), 0) }
	hidden, short := on(good), on(good)
	hide(hidden[0], 0, 20)
	hide(hidden[1], 0, 20)
	short[2] = short[2][:5]
	for want, bad := range map[string]*model.Segment{
		"at least three points": segmentOf(good[:2], on(good)),
		"one line":              segmentOf(line, on(line)),
		"no frame shows":        segmentOf(good, hidden),
		"M2 has 5 frames":       segmentOf(good, short),
		"M0 has no place":       segmentOf(append([]r3.Vec{geom.Gap()}, good[1:]...), on(good)),
	} {
		for _, e := range fitting() {
			rig := rigOf(good, on(good))
			rig.Segments = append(rig.Segments, bad)
			tracks := estimate(t, e, rig).Tracks
			if tracks[0].Err != nil || tracks[1].Poses != nil || tracks[1].Err == nil || !strings.Contains(tracks[1].Err.Error(), want) {
				t.Errorf("%s: got %v and %v, want only %q", e.Name(), tracks[0].Err, tracks[1].Err, want)
			}
			rig.Segments = rig.Segments[1:]
			if _, err := e.Estimate(t.Context(), rig); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s alone: got %v, want %q", e.Name(), err, want)
			}
		}
	}
	for _, e := range PerSegment() {
		for _, rig := range []*model.Rig{{}, rigOf(good, make([][]r3.Vec, 4))} {
			if _, err := e.Estimate(t.Context(), rig); err == nil {
				t.Errorf("%s accepts an empty rig", e.Name())
			}
		}
	}
}

func TestACollapsedFrameIsAFailure(t *testing.T) {
	shape := limbShape(seeded(5), 3)
	points := carry(seeded(5), shape, tumble(30), 0)
	points[2][9] = geom.Mid(points[0][9], points[1][9])
	for _, e := range fitting() {
		track := estimate(t, e, rigOf(shape, points)).Tracks[0]
		if !slices.Equal(track.Failures, []Failure{{9, geom.ErrCollinear.Error()}}) || !track.Poses[9].IsGap() {
			t.Errorf("%s: failures %v", e.Name(), track.Failures)
		}
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	rig, _ := kneeRig(50, 0)
	for _, e := range PerSegment() {
		if _, err := e.Estimate(ctx, rig); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", e.Name(), err)
		}
	}
}

func TestNoAllocationPerFrame(t *testing.T) {
	for _, e := range fitting() {
		count := func(frames int) float64 {
			rig, _ := kneeRig(frames, 2)
			return testing.AllocsPerRun(1, func() { estimate(t, e, rig) })
		}
		if few, many := count(100), count(1000); many > few+40 {
			t.Errorf("%s: %g allocations for 100 frames, %g for 1000", e.Name(), few, many)
		}
	}
}
