package quality_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/trialtest"
)

// hold repeats the frame before a span, or after one that starts the trial, to within a rounding in mm.
func (p *plot) hold(labels []string, s trial.Span, rounding float64) {
	from := s.First - 1
	if from < 0 {
		from = s.Last
	}
	for _, label := range labels {
		pos := p.edit(label)
		for f, at := s.First, pos[from]; f <= s.Last; f++ {
			pos[f] = geom.Along(at, rounding, geom.Unit(gaussian(p.Rand)))
		}
	}
}

func TestFrozenFramesAreFoundExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	whole := simulated(t, 400)
	for _, w := range []walk{whole, whole.thinned(t, 25, 0)} {
		n, segments := w.trial.Frames, w.rig.Segments
		for _, held := range [][]*model.Segment{segments, segments[1:4], segments[:1], segments[4:5], segments[5:6]} {
			for i, s := range []trial.Span{span(n/2, n/2), span(n/2, n/2+2), span(n/3, n/2), span(n/8, n*7/8), span(0, n/8), span(n*7/8, n-1), span(n/4, n-1)} {
				p := newPlot(w, random)
				p.hold(skin(held...), s, 0.01*float64(i%2))
				want := quality.Finding{Kind: quality.Frozen, Span: s}
				if len(held) < len(segments) {
					want.Markers = skin(held...)
				}
				if _, found := p.harvest(t); !slices.Equal(ids(found), ids([]quality.Finding{want})) {
					t.Errorf("%g Hz: want %s, got %v", w.trial.Rate, want.ID(), ids(found))
				}
			}
		}
	}
}

func TestFootFrozenInStanceIsFound(t *testing.T) {
	w := simulated(t, 400)
	for first := 150; first < 260; first += 20 {
		p := newPlot(w, rand.New(rand.NewPCG(3, 3)))
		p.hold([]string{"LHEE", "LTOE"}, span(first, 399), 0)
		if _, found := p.harvest(t); len(found) != 1 || found[0].Kind != quality.Frozen || found[0].Span != span(first, 399) {
			t.Errorf("from %d: %v", first, ids(found))
		}
	}
}

func TestFrozenFramesLeaveTheMeans(t *testing.T) {
	p := newPlot(simulated(t, 600), rand.New(rand.NewPCG(3, 3)))
	var all []string
	for _, m := range p.trial.Markers {
		all = append(all, m.Label)
	}
	p.hold(all, span(250, 274), 0)
	clean, held := analyse(t, p.trial), analyse(t, p.planted)
	for i, got := range held.Summary {
		if want := clean.Summary[i].Cycles; got.Cycles >= want || got.Cycles == 0 {
			t.Errorf("%d of %d cycles are kept", got.Cycles, want)
		}
	}
	f := held.Findings[0]
	if got := f.Sentence(1); got != "All markers frozen, frames 251-275" {
		t.Errorf("got %q", got)
	}
	if repair, _ := f.Suggest(held.Rig); repair.Sentence(1) != "Exclude all markers, frames 251-275" {
		t.Errorf("got %+v", repair)
	}
	var table strings.Builder
	if err := held.WriteFlags(&table); err != nil || strings.Count(table.String(), ",fault,frozen,") != 25 {
		t.Errorf("got %v and\n%s", err, table.String())
	}
}

// paused returns the walk slowed to a halt over 0.3 s, still for 1.5 s, and under way again.
func (w walk) paused(tb testing.TB) walk {
	t := w.trial.Clone()
	for i, m := range t.Markers {
		t.Markers[i].Pos = make([]r3.Vec, t.Frames)
		at := 0.0
		for f := range t.Frames {
			whole, u := math.Modf(at)
			t.Markers[i].Pos[f] = geom.Along(m.Pos[int(whole)], u, r3.Sub(m.Pos[int(whole)+1], m.Pos[int(whole)]))
			at += max(0, min(1, (math.Abs(float64(f)/t.Rate-3)-0.75)/0.3))
		}
	}
	return newWalk(tb, t, w.options)
}

func TestStillnessIsNotFrozen(t *testing.T) {
	for _, rate := range []float64{25, 100, 240} {
		exact := trialtest.Simulate(t, study.WalkOptions{Rate: rate, Frames: int(6 * rate)})
		walking := newWalk(t, exact.Trial, model.Options{})
		for name, w := range map[string]walk{"standing": newWalk(t, exact.Static, model.Options{}), "walking": walking, "pausing": walking.paused(t)} {
			if found := quality.Faults(w.rig); len(found) > 0 {
				t.Errorf("%s at %g Hz: %v", name, rate, ids(found))
			}
		}
	}
}
