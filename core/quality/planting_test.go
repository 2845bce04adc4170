package quality_test

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

// walk is a trial with the way to model it, and its rig before any planting.
type walk struct {
	trial   *trial.Trial
	options model.Options
	rig     *model.Rig
}

func newWalk(tb testing.TB, t *trial.Trial, options model.Options) walk {
	tb.Helper()
	m, err := model.Build(t, options)
	if err != nil {
		tb.Fatalf("%s: %v", t.Name, err)
	}
	return walk{t, options, m.Rig}
}

// viconWalks returns each reference walk twice: on its virtual markers, which
// do not follow a planted fault, and on its skin markers alone, which do.
func viconWalks(tb testing.TB) []walk {
	tb.Helper()
	virtual := regexp.MustCompile(`^((PEL|[LR](FE|TI|FO|TO))[OALP]|[LR][HKA]JC)$`)
	var walks []walk
	for _, c := range recordings.ViconCases(tb) {
		t := trialtest.Open(tb, c.Trial)
		skin := t.Clone()
		skin.Markers = slices.DeleteFunc(skin.Markers, func(m trial.Marker) bool { return virtual.MatchString(m.Label) })
		options := model.Options{Entered: c.Set}
		if c.Static != "" {
			options.Static = trialtest.Open(tb, c.Static)
		}
		walks = append(walks, newWalk(tb, t, model.Options{}), newWalk(tb, skin, options))
	}
	return walks
}

// eachWalkOnce returns the reference walks on virtual and on skin markers in turn.
func eachWalkOnce(tb testing.TB) (walks []walk) {
	for i, w := range viconWalks(tb) {
		if i%4 == 0 || i%4 == 3 {
			walks = append(walks, w)
		}
	}
	return walks
}

// resampled returns the walk at another rate, by Catmull-Rom interpolation.
// Skin markers get fresh noise, in mm for each coordinate.
func (w walk) resampled(tb testing.TB, rate, noise float64) walk {
	random := rand.New(rand.NewPCG(1, 2))
	t, step := w.trial.Clone(), w.trial.Rate/rate
	t.Rate, t.Frames, t.Events = rate, int(float64(t.Frames-3)/step), nil
	for i, m := range t.Markers {
		t.Markers[i].Pos = make([]r3.Vec, t.Frames)
		for f := range t.Frames {
			whole, u := math.Modf(float64(f) * step)
			var p r3.Vec
			for k, weight := range [4]float64{u * (u*(2-u) - 1), u*u*(3*u-5) + 2, u * (u*(4-3*u) + 1), u * u * (u - 1)} {
				p = geom.Along(p, weight/2, m.Pos[int(whole)+k])
			}
			if !m.Virtual {
				p = geom.Along(p, noise, gaussian(random))
			}
			t.Markers[i].Pos[f] = p
		}
	}
	return newWalk(tb, t, w.options)
}

// thinned returns the walk as slower cameras would have seen it, starting a
// share of their frame later. Between recorded frames it goes in straight lines.
func (w walk) thinned(tb testing.TB, rate, phase float64) walk {
	t, step := w.trial.Clone(), w.trial.Rate/rate
	start := math.Floor(phase * step)
	t.Rate, t.Frames = rate, 1+int((float64(t.Frames-1)-start)/step)
	t.Start, t.Outputs, t.Analog = t.Start+start/w.trial.Rate, nil, trial.Analog{}
	for i, m := range t.Markers {
		t.Markers[i] = trial.Marker{Label: m.Label, Virtual: m.Virtual, Pos: make([]r3.Vec, t.Frames)}
		for f := range t.Frames {
			whole, u := math.Modf(start + float64(f)*step)
			p := m.Pos[int(whole)]
			if u > 1e-6 {
				p = geom.Along(p, u, r3.Sub(m.Pos[int(whole)+1], p))
			}
			t.Markers[i].Pos[f] = p
		}
	}
	return newWalk(tb, t, w.options)
}

func gaussian(random *rand.Rand) r3.Vec {
	return r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}
}

// plot is a copy of a walk in which faults are planted.
type plot struct {
	walk
	*rand.Rand
	planted *trial.Trial
	guilty  [][]string // per frame, the markers with a planted fault
	ignored []bool     // frames that count neither as planted nor as untouched
}

func newPlot(w walk, random *rand.Rand) *plot {
	return &plot{w, random, w.trial.Clone(), make([][]string, w.trial.Frames), make([]bool, w.trial.Frames)}
}

func skin(segments ...*model.Segment) (labels []string) {
	for _, s := range segments {
		for _, p := range s.Points {
			if !p.Computed {
				labels = append(labels, p.Label)
			}
		}
	}
	return labels
}

func (p *plot) marker() (string, *model.Segment) {
	s := p.rig.Segments[p.IntN(len(p.rig.Segments))]
	labels := skin(s)
	return labels[p.IntN(len(labels))], s
}

// span returns a stretch anywhere in the trial, whose length in seconds is
// log-uniform between two limits. It is under 45% of the trial.
func (p *plot) span(least, most float64) trial.Span {
	n := int(math.Round(p.trial.Rate * least * math.Pow(most/least, p.Float64())))
	n = max(1, min(n, p.trial.Frames*45/100))
	first := p.IntN(p.trial.Frames - n + 1)
	return trial.Span{First: first, Last: first + n - 1}
}

func (p *plot) edit(label string) []r3.Vec {
	m := p.planted.Marker(label)
	m.Pos = slices.Clone(m.Pos)
	return m.Pos
}

func (p *plot) swap(a, b string, span trial.Span) {
	x, y := p.edit(a), p.edit(b)
	for f := span.First; f <= span.Last; f++ {
		if x[f], y[f] = y[f], x[f]; !geom.IsGap(x[f]) || !geom.IsGap(y[f]) {
			p.guilty[f] = append(p.guilty[f], a, b)
		}
	}
}

// displace moves a random marker in a random direction, fixed in the laboratory
// or in its segment. The move grows over the first ramp frames, which are ignored.
func (p *plot) displace(size float64, span trial.Span, ramp int) string {
	label, segment := p.marker()
	pos, by, turns := p.edit(label), r3.Scale(size, geom.Unit(gaussian(p.Rand))), p.IntN(2) == 0
	for f := span.First; f <= span.Last; f++ {
		move := by
		if turns {
			move = segment.Direct[f].R.Apply(by)
		}
		share := min(1, float64(f-span.First+1)/float64(ramp+1))
		pos[f] = geom.Along(pos[f], share, move)
		if p.ignored[f] = p.ignored[f] || share < 1; !geom.IsGap(pos[f]) {
			p.guilty[f] = append(p.guilty[f], label)
		}
	}
	return label
}

// hide blanks a marker for up to a tenth of a second at one end of a span, or at both.
func (p *plot) hide(label string, span trial.Span, both bool) {
	pos, n, end := p.edit(label), 1+p.IntN(int(p.trial.Rate/10)), p.IntN(2)
	for i, first := range []int{span.First - n, span.Last + 1} {
		for f := max(0, first); f < min(len(pos), first+n) && (both || i == end); f++ {
			pos[f] = geom.Gap()
		}
	}
}

// ignoreOwnFaults leaves out of the count the frames that are flagged before any planting.
func (p *plot) ignoreOwnFaults() {
	for _, finding := range quality.Faults(p.rig) {
		for f := finding.Span.First; f <= finding.Span.Last; f++ {
			p.ignored[f] = true
		}
	}
}

// score counts frames.
type score struct {
	planted, found, named int
	// jumped are the planted frames that are not found, but whose marker is
	// reported to jump without a word on which side is wrong.
	jumped            int
	untouched, alarms int
}

func percent(part, whole int) float64 { return 100 * float64(part) / float64(max(1, whole)) }

func (s score) foundShare() float64 { return percent(s.found, s.planted) }
func (s score) namedShare() float64 { return percent(s.named, s.found) }
func (s score) toldShare() float64  { return percent(s.found+s.jumped, s.planted) }
func (s score) alarmShare() float64 { return percent(s.alarms, s.untouched) }

func (s *score) add(o score) {
	*s = score{s.planted + o.planted, s.found + o.found, s.named + o.named, s.jumped + o.jumped, s.untouched + o.untouched, s.alarms + o.alarms}
}

// harvest looks for the faults. A frame is rightly named if every planted
// marker is blamed in it.
func (p *plot) harvest(tb testing.TB) (s score, findings []quality.Finding) {
	findings = quality.Faults(newWalk(tb, p.planted, p.options).rig)
	blamed := make([][]string, p.trial.Frames)
	var jumping []string
	for _, finding := range findings {
		if finding.Kind == quality.Jump {
			jumping = append(jumping, finding.Markers...)
		}
		for f := finding.Span.First; f <= finding.Span.Last; f++ {
			blamed[f] = append(blamed[f], finding.Markers...)
		}
	}
	for f, guilty := range p.guilty {
		flagged := min(1, len(blamed[f]))
		switch {
		case p.ignored[f]:
		case guilty == nil:
			s.untouched, s.alarms = s.untouched+1, s.alarms+flagged
		default:
			s.planted, s.found = s.planted+1, s.found+flagged
			if !slices.ContainsFunc(guilty, func(label string) bool { return !slices.Contains(blamed[f], label) }) {
				s.named++
			}
			if flagged == 0 && slices.Contains(jumping, guilty[0]) {
				s.jumped++
			}
		}
	}
	return s, findings
}
