package quality_test

import (
	"flag"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

var (
	plantings = flag.Int("plantings", 1, "plantings of each kind in each walk")
	seed      = flag.Uint64("seed", 1, "seed of the plantings")
)

// planting is a kind of fault with the shares that the detector is held to.
type planting struct {
	name string
	limits
	plant func(p *plot)
}

// limits are percentages: the least of the planted frames to be found, the least
// to be found or told as a jump, and the most of the untouched to be flagged.
type limits struct{ found, told, alarms float64 }

var strict = limits{95, 95, 2}

func anySwap(p *plot, span trial.Span) string {
	a, _ := p.marker()
	for {
		if b, _ := p.marker(); b != a {
			p.swap(a, b, span)
			return a
		}
	}
}

func swapWithin(p *plot, span trial.Span) {
	_, s := p.marker()
	labels := skin(s)
	order := p.Perm(len(labels))
	p.swap(labels[order[0]], labels[order[1]], span)
}

// swapSides exchanges left and right: one pair, or every marker from a part down.
func swapSides(p *plot, span trial.Span, all bool) {
	top := model.Thigh + model.Part(p.IntN(3))
	for part := top; part < model.Free; part++ {
		left, right := skin(p.rig.Segments[p.rig.Find(part, trial.Left)]), skin(p.rig.Segments[p.rig.Find(part, trial.Right)])
		for _, i := range p.Perm(min(len(left), len(right))) {
			if p.swap(left[i], right[i], span); !all {
				return
			}
		}
	}
}

func (p *plot) anySpan() trial.Span { return p.span(0.01, 1.5) }

func (p *plot) toEnd() trial.Span {
	return trial.Span{First: p.trial.Frames - p.span(0.1, 1.5).Len(), Last: p.trial.Frames - 1}
}

func (p *plot) whole() trial.Span { return trial.Span{Last: p.trial.Frames - 1} }

func (p *plot) frames(seconds float64) int { return int(seconds * p.trial.Rate) }

// sudden are the faults that begin or end from one frame to the next.
var sudden = []planting{
	{"swap within a segment", strict, func(p *plot) { swapWithin(p, p.anySpan()) }},
	{"swap of any two markers", strict, func(p *plot) { anySwap(p, p.anySpan()) }},
	{"swap of left with right", strict, func(p *plot) { swapSides(p, p.anySpan(), false) }},
	{"swap of whole segments", strict, func(p *plot) { swapSides(p, p.anySpan(), true) }},
	{"swap to the end", strict, func(p *plot) { swapWithin(p, p.toEnd()) }},
	spike(40, 95),
	slip(40, 95),
	{"five faults at once", strict, fiveFaults},
}

// cutOff are slips with one jump, where the trial shows no other end.
var cutOff = []planting{
	{"40 mm slip to the end", limits{55, 90, 2}, func(p *plot) { p.displace(40, p.toEnd(), 0) }},
	{"40 mm slip from the start", limits{55, 90, 2}, func(p *plot) { p.displace(40, trial.Span{Last: p.toEnd().Len() - 1}, 0) }},
}

func fiveFaults(p *plot) {
	swapWithin(p, p.span(0.05, 0.3))
	swapSides(p, p.span(0.05, 0.3), false)
	p.displace(40, p.span(0.05, 0.3), 0)
	p.displace(40, p.span(0.05, 0.3), 0)
	p.displace(40+60*p.Float64(), p.span(0.001, 0.001), 0)
}

// swapThroughout exchanges two markers of a segment in every frame. That is no
// fault if the model is the same for it: two markers that only track, where no
// static trial tells them apart or the model matches them to it by their shape.
func swapThroughout(p *plot) {
	swapWithin(p, p.whole())
	m, err := model.Build(p.planted, p.options)
	if err != nil || len(m.Rig.Segments) != len(p.rig.Segments) {
		return
	}
	for i, s := range p.rig.Segments {
		for _, point := range s.Points {
			f := slices.IndexFunc(point.Pos, func(at r3.Vec) bool { return !geom.IsGap(at) })
			if !slices.ContainsFunc(m.Rig.Segments[i].Points, func(twin model.Point) bool {
				return twin.Role == point.Role && geom.Distance(twin.Pos[f], point.Pos[f]) < 0.01 && geom.Distance(twin.Local, point.Local) < 0.01
			}) {
				return
			}
		}
	}
	p.ignored = slices.Repeat([]bool{true}, p.trial.Frames)
}

// veiled are the faults whose jumps are hidden or absent.
var veiled = []planting{
	{"swap between gaps", strict, func(p *plot) { s := p.anySpan(); p.hide(anySwap(p, s), s, true) }},
	{"swap over most of the trial", strict, func(p *plot) { swapWithin(p, trial.Span{First: p.trial.Frames / 8, Last: p.trial.Frames * 7 / 8}) }},
	{"swap throughout", limits{85, 85, 2}, swapThroughout},
	{"left with right throughout", strict, func(p *plot) { swapSides(p, p.whole(), p.IntN(2) == 0) }},
	{"40 mm slip beside a gap", limits{85, 90, 2}, func(p *plot) { s := p.span(0.02, 1.5); p.hide(p.displace(40, s, 0), s, false) }},
	{"40 mm slip between gaps", limits{70, 70, 2}, func(p *plot) { s := p.span(0.02, 1.5); p.hide(p.displace(40, s, 0), s, true) }},
	// In the short run, one planting blamed on the wrong side is about 4% of the untouched frames.
	{"40 mm slip over the last three quarters", limits{45, 85, 8}, func(p *plot) {
		p.displace(40, trial.Span{First: p.trial.Frames / 4, Last: p.trial.Frames - 1}, 0)
	}},
	{"40 mm slip over the first three quarters", limits{45, 85, 8}, func(p *plot) {
		p.displace(40, trial.Span{Last: p.trial.Frames * 3 / 4}, 0)
	}},
	{"40 mm slip in 0.05 s, sudden return", limits{85, 85, 2}, func(p *plot) { p.displace(40, p.span(0.2, 1.5), p.frames(0.05)) }},
	{"40 mm slip in 0.3 s, sudden return", limits{85, 85, 2}, func(p *plot) { p.displace(40, p.span(0.5, 1.5), p.frames(0.3)) }},
	{"40 mm slip in 0.05 s, to the end", limits{45, 70, 2}, func(p *plot) { p.displace(40, p.toEnd(), p.frames(0.05)) }},
	{"40 mm slip in 0.3 s, to the end", limits{45, 70, 2}, func(p *plot) { p.displace(40, p.toEnd(), p.frames(0.3)) }},
	{"40 mm slip since the static trial", limits{25, 25, 2}, func(p *plot) {
		if p.options.Static != nil {
			p.displace(40, p.whole(), 0)
		}
	}},
}

func (k planting) run(t *testing.T, walks []walk) (total score) {
	t.Helper()
	random := rand.New(rand.NewPCG(*seed, uint64(crc32.ChecksumIEEE([]byte(k.name)))))
	for _, w := range walks {
		for range *plantings {
			p := newPlot(w, random)
			k.plant(p)
			s, _ := p.harvest(t)
			total.add(s)
		}
	}
	report(t, k.name, total)
	if total.foundShare() < k.found || total.toldShare() < k.told || total.alarmShare() > k.alarms {
		t.Errorf("%s: outside the limits %+v", k.name, k.limits)
	}
	return total
}

func report(t *testing.T, name string, s score) {
	t.Helper()
	t.Logf("%-40s found %5.1f%% of %6d, or told as a jump %5.1f%%, named %5.1f%%, untouched flagged %5.2f%%",
		name, s.foundShare(), s.planted, s.toldShare(), s.namedShare(), s.alarmShare())
}

// meetsTarget plants several kinds, and holds them together to 95% found or told
// as a jump, and rightly named, with at most 2% of the untouched frames flagged.
func meetsTarget(t *testing.T, name string, kinds []planting, walks []walk) {
	t.Helper()
	var total score
	for _, k := range kinds {
		total.add(k.run(t, walks))
	}
	report(t, name, total)
	if total.toldShare() < 95 || total.namedShare() < 95 || total.alarmShare() > 2 {
		t.Errorf("%s: the target is missed", name)
	}
}

func TestPlantedSuddenFaults(t *testing.T) {
	t.Parallel()
	meetsTarget(t, "all", slices.Concat(sudden, cutOff), viconWalks(t))
}

func TestPlantedVeiledFaults(t *testing.T) {
	t.Parallel()
	walks := viconWalks(t)
	for _, k := range veiled {
		k.run(t, walks)
	}
}

func TestPlantedFaultsInOtherRecordings(t *testing.T) {
	t.Parallel()
	var slow, fast, noisy []walk
	for _, w := range eachWalkOnce(t) {
		slow, fast = append(slow, w.resampled(t, 50, 0)), append(fast, w.resampled(t, 240, 0.5))
		noisy = append(noisy, w.resampled(t, w.trial.Rate, 1.5))
	}
	mixed := []planting{{"five faults at once", strict, fiveFaults}}
	meetsTarget(t, "50 Hz", mixed, slow)
	meetsTarget(t, "240 Hz", mixed, fast)
	meetsTarget(t, "1.5 mm of noise", mixed, noisy)

	clusters := newWalk(t, trialtest.Open(t, recordings.Path(t, "c3dio/clusters/Walking_Hybrid_1_2.c3d")),
		model.Options{Static: trialtest.Open(t, recordings.Path(t, "c3dio/clusters/Standing_Hybrid_1.c3d"))})
	var free model.Options
	for _, s := range clusters.rig.Segments {
		free.Clusters = append(free.Clusters, model.Cluster{Name: s.Name, Markers: skin(s)})
	}
	alike := []planting{{"a swap and a slip", strict, func(p *plot) {
		p.ignoreOwnFaults()
		swapWithin(p, p.anySpan())
		p.displace(40, p.anySpan(), 0)
	}}}
	meetsTarget(t, "cluster set", alike, slices.Repeat([]walk{clusters}, 5))
	meetsTarget(t, "free clusters", alike, slices.Repeat([]walk{newWalk(t, clusters.trial, free)}, 5))
}

func TestPlantedSmallFaults(t *testing.T) {
	t.Parallel()
	walks := eachWalkOnce(t)
	for _, k := range []planting{spike(16, 75), slip(16, 10), spike(20, 80), slip(20, 75)} {
		k.run(t, walks)
	}
}

func spike(size, found float64) planting {
	return planting{fmt.Sprintf("%g mm spike", size), limits{found, found, 2}, func(p *plot) { p.displace(size, p.span(0.001, 0.001), 0) }}
}

func slip(size, found float64) planting {
	return planting{fmt.Sprintf("%g mm slip", size), limits{found, found, 2}, func(p *plot) { p.displace(size, p.span(0.02, 1.5), 0) }}
}

func TestPlantedFaultsAtLowRates(t *testing.T) {
	t.Parallel()
	for _, rate := range []float64{25, 30} {
		var walks []walk
		for _, w := range eachWalkOnce(t) {
			walks = append(walks, w.thinned(t, rate, 0))
		}
		for _, k := range slices.Concat(sudden[:4], []planting{spike(40, 50), slip(40, 70), spike(60, 90), slip(60, 90)}) {
			k.name = fmt.Sprintf("%g Hz: %s", rate, k.name)
			k.run(t, walks)
		}
	}
}
