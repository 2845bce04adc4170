package viewer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// path is where the subject is over a trial, without the sway and bob of each step.
type path struct {
	keys   []r3.Vec // the middle of the legs every so many frames; no gaps
	every  int
	radius float64 // frames the legs
	floor  float64
	first  int // the first frame that shows most of the subject
}

const (
	keysPerSecond = 10
	// smoothing is the half-width of a Hann window, in keys. It cancels the
	// stride's frequency and the step's at a usual cadence.
	smoothing = 11
	// bodyReach is how far a marker can be from the body's axis, in mm. Beyond
	// it are the laboratory's own markers and stray reflections.
	bodyReach = 1100
	// waist is the height above the pelvis, in mm, at which the legs' picture ends.
	waist = 100
)

// subjectSample is the subject in one frame.
type subjectSample struct {
	centre           r3.Vec
	low, high, reach float64
}

// newPath follows the markers of the rig, or failing that those of the legs'
// sticks, or failing that all.
func newPath(t *trial.Trial, rig *model.Rig, legs []stick) path {
	tracks, hub := subjectTracks(t, rig, legs)
	p := path{every: 1, radius: 700, keys: []r3.Vec{{Z: 500}}, first: firstWhole(tracks, t.Frames)}
	if every := t.Rate / keysPerSecond; every > 1 {
		p.every = int(min(every, float64(max(t.Frames, 1))))
	}
	var lows, rises, drops, reaches []float64
	raw, scratch := make([]r3.Vec, t.Frames/p.every+2), make([]float64, 0, len(tracks))
	for k := range raw {
		raw[k] = geom.Gap()
		for f := k * p.every; f < min((k+1)*p.every, t.Frames) && geom.IsGap(raw[k]); f++ {
			if s := sampleSubject(tracks, hub, f, scratch); finite(s.centre) {
				raw[k], lows, reaches = s.centre, append(lows, s.low), append(reaches, s.reach)
				rises, drops = append(rises, s.high-s.centre.Z), append(drops, s.centre.Z-s.low)
			}
		}
	}
	if len(lows) == 0 {
		return p
	}
	const underfoot, overCrest = 45, 85 // mm
	rise, drop := quantile(rises, 0.7), quantile(drops, 0.7)
	if rise+drop > 400 {
		rise, drop = rise+overCrest, drop+underfoot
	}
	p.radius = max(1.2*(rise+drop)/2, 1.15*quantile(reaches, 0.7), 120)
	p.keys = smoothed(raw)
	for k := range p.keys {
		p.keys[k].Z += (rise-drop)/2 - 0.03*p.radius // nearer feet reach lower in the picture
	}
	// The floor is at zero unless the feet say otherwise.
	if low := quantile(lows, 0.2); low < -10 || low > 110 && hasFoot(rig) {
		p.floor = low - 35
	}
	return p
}

// subjectTracks returns the trajectories that make the subject, and its pelvis
// if that is ever seen.
func subjectTracks(t *trial.Trial, rig *model.Rig, legs []stick) (tracks [][]r3.Vec, hub *model.Segment) {
	if rig != nil {
		for _, s := range rig.Segments {
			for _, p := range s.Points {
				tracks = append(tracks, p.Pos)
			}
			if s.Part == model.Pelvis && slices.ContainsFunc(s.Direct, func(p geom.Pose) bool { return !p.IsGap() }) {
				hub = s
			}
		}
	}
	const wholeLegs = 10 // sticks, from the pelvis to both feet
	if len(tracks) == 0 && len(legs) >= wholeLegs {
		for _, k := range legs {
			tracks = append(tracks, k[0], k[1])
		}
	}
	for _, virtual := range [2]bool{false, true} {
		// A model that stops at the knees leaves the rest of the legs to other markers.
		if partial := hub != nil && !hasFoot(rig) && !virtual; len(tracks) > 0 && !partial {
			break
		}
		for _, m := range t.Markers {
			if m.Virtual == virtual {
				tracks = append(tracks, m.Pos)
			}
		}
	}
	return tracks, hub
}

func hasFoot(rig *model.Rig) bool {
	return rig != nil && slices.ContainsFunc(rig.Segments, func(s *model.Segment) bool { return s.Part == model.Foot })
}

// firstWhole returns the first frame with nearly as many markers as any has.
func firstWhole(tracks [][]r3.Vec, frames int) int {
	if frames == 0 {
		return 0
	}
	seen := make([]int32, frames)
	for _, track := range tracks {
		for f, p := range track {
			if finite(p) {
				seen[f]++
			}
		}
	}
	most := slices.Max(seen)
	return slices.IndexFunc(seen, func(n int32) bool { return 20*n >= 19*most })
}

func sampleSubject(tracks [][]r3.Vec, hub *model.Segment, f int, scratch []float64) subjectSample {
	s := subjectSample{low: math.Inf(1), high: math.Inf(-1)}
	if hub != nil {
		s.centre = hub.Direct[f].Apply(r3.Scale(0.4, hub.Proximal))
	} else {
		median := func(axis r3.Vec) float64 {
			scratch = scratch[:0]
			for _, track := range tracks {
				if finite(track[f]) {
					scratch = append(scratch, r3.Dot(track[f], axis))
				}
			}
			return quantile(scratch, 0.5)
		}
		s.centre = r3.Vec{X: median(r3.Vec{X: 1}), Y: median(r3.Vec{Y: 1}), Z: median(r3.Vec{Z: 1})}
	}
	for _, track := range tracks {
		if d := r3.Sub(track[f], s.centre); finite(d) && d.X*d.X+d.Y*d.Y < bodyReach*bodyReach && (hub == nil || d.Z < waist) {
			s.low, s.high, s.reach = min(s.low, track[f].Z), max(s.high, track[f].Z), max(s.reach, math.Hypot(d.X, d.Y))
		}
	}
	if s.low > s.high { // scattered points, not a body
		s.low, s.high, s.reach = s.centre.Z, s.centre.Z, 2*bodyReach
	}
	return s
}

// quantile sorts the values. It returns NaN if there are none.
func quantile(values []float64, share float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	slices.Sort(values)
	at := share * float64(len(values)-1)
	return (values[int(at)] + values[int(math.Ceil(at))]) / 2
}

// smoothed fits a line around each key, so that a steady walk is followed
// without lag up to the trial's ends, and bridges the gaps. The height is
// only averaged.
func smoothed(raw []r3.Vec) []r3.Vec {
	keys, last := make([]r3.Vec, len(raw)), -1
	for k := range raw {
		// The key after a sample is fitted too: frames up to it are still seen.
		if geom.IsGap(raw[k]) && geom.IsGap(raw[max(k-1, 0)]) {
			continue
		}
		var w, wt, wtt float64
		var wp, wtp r3.Vec
		for j := max(k-smoothing+1, 0); j < min(k+smoothing, len(raw)); j++ {
			if t := float64(j - k); !geom.IsGap(raw[j]) {
				weight := 1 + math.Cos(math.Pi*t/smoothing)
				w, wt, wtt = w+weight, wt+weight*t, wtt+weight*t*t
				wp, wtp = geom.Along(wp, weight, raw[j]), geom.Along(wtp, weight*t, raw[j])
			}
		}
		keys[k] = r3.Scale(1/w, wp)
		if det := w*wtt - wt*wt; det > 1e-6 {
			keys[k].X, keys[k].Y = (wtt*wp.X-wt*wtp.X)/det, (wtt*wp.Y-wt*wtp.Y)/det
		}
		for j := last + 1; j < k; j++ {
			keys[j] = keys[k]
			if last >= 0 {
				keys[j] = geom.Lerp(keys[last], keys[k], float64(j-last)/float64(k-last))
			}
		}
		last = k
	}
	return keys[:last+1]
}

func (p *path) at(frame int) r3.Vec {
	frame = max(frame, 0)
	k, last := frame/p.every, len(p.keys)-1
	return geom.Lerp(p.keys[min(k, last)], p.keys[min(k+1, last)], float64(frame%p.every)/float64(p.every))
}
