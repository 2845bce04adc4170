package survey

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model/internal/infer"
	"solidgait/core/model/internal/labels"
	"solidgait/core/trial"
	"solidgait/internal/lazy"
	"solidgait/internal/list"
	"solidgait/internal/series"
)

const (
	samples    = 40  // the frames that are looked at
	usualShank = 400 // mm, where no marker shows the subject's size
	// shankPerPelvis is the usual length of the shank over the distance between the ASIS.
	shankPerPelvis = 1.7
	// samePoint is the distance, in mm, within which two points cannot be two markers.
	samePoint = 8
)

var (
	unlabelled    = lazy.MustCompile(`(?i)^(\*\d+$|unlabell?ed|unnamed)`)
	cortexVirtual = lazy.MustCompile(`^V(_|[LR][A-Z.]|MID|PEL)`)
)

// spot is one marker in the frames that are looked at.
type spot struct {
	Claim
	index   int
	label   string
	name    string // the label without the subject's prefix
	folded  string // the name, by labels.Fold
	meaning labels.Meaning
	at      []r3.Vec
	twin    *spot // the same marker in the other trial

	listed   bool // a marker set makes the claim
	barred   bool // it is no skin marker of the lower body
	virtual  bool
	loose    bool
	doubtful bool
	evidence string
}

func (p *spot) found() Marker {
	return Marker{Loose: p.loose || p.virtual, Marker: infer.Marker{
		Walk: infer.Absent, Static: infer.Absent, Label: p.label,
		Segment: p.Segment, Side: p.Side, Role: p.Role, Evidence: p.evidence, Doubtful: p.doubtful,
	}}
}

// free reports whether the marker may still be given a role.
func (p *spot) free() bool { return !p.barred && p.Role == infer.NoRole }

func (p *spot) bar(evidence string) { p.Claim, p.barred, p.evidence = Claim{}, true, evidence }

func (p *spot) take(c Claim, format string, args ...any) {
	p.Claim, p.evidence = c, fmt.Sprintf(format, args...)
}

// scene is one trial under survey.
type scene struct {
	spots          []*spot
	frames         int
	trust          Trust
	moving, static bool
	processed      bool // a model has added points to the trial

	pelvis []geom.Pose // nil without one
	width  float64     // between the ASIS
	left   []r3.Vec    // the subject's left; nil if nothing shows it
	shank  float64     // its length

	doubts  []Doubt
	remarks []Remark
}

func newScene(r Recording, trust Trust) *scene {
	s := &scene{trust: trust, moving: r.Moving}
	taken := map[string]bool{}
	for i := range r.Trial.Markers {
		m := &r.Trial.Markers[i]
		p := &spot{index: i, label: m.Label, name: strings.TrimPrefix(m.Label, r.Prefix), virtual: m.Virtual}
		p.folded = labels.Fold(p.name)
		s.spots = append(s.spots, p)
		p.Claim, p.listed = r.Claims[m]
		s.processed = s.processed || m.Virtual
		switch key := strings.ToUpper(m.Label); {
		case !m.Seen():
			p.bar("It is never seen.")
		case taken[key]:
			p.bar("An earlier marker has the same label.")
		default:
			taken[key] = true
			p.read(r.Trial, trust)
		}
	}
	frames := s.fullest(r.Trial)
	s.frames = len(frames)
	for _, p := range s.spots {
		if !p.barred {
			p.at = list.Times(s.frames, func(i int) r3.Vec { return r.Trial.Markers[p.index].Pos[frames[i]] })
		}
	}
	return s
}

// read gives the marker the meaning of its label, or bars it.
func (p *spot) read(t *trial.Trial, trust Trust) {
	const computed = "It is a computed point, not a skin marker."
	switch {
	case p.listed && p.Segment == infer.NoSegment:
		p.bar("The marker set passes it over.")
		return
	case p.listed:
		p.meaning, p.evidence = labels.Read(p.name), "The marker set names it."
		return
	case trust == Obey:
		p.bar("The marker set does not name it.")
		return
	case unlabelled.MatchString(p.name):
		p.bar("The laboratory left it unlabelled.")
		return
	case p.virtual && (p.label == "" || t.Marker(p.label[:len(p.label)-1]+"O") != nil): // one of Vicon's axis points
		p.bar(computed)
		return
	}
	p.meaning = labels.Read(p.name)
	p.virtual = p.virtual || cortexVirtual.MatchString(p.name) && p.meaning.Site != labels.Sacrum
	// A landmark that the laboratory carried over from its static trial is still that landmark.
	landmark := (p.meaning.Site == labels.Knee || p.meaning.Site == labels.Ankle) && p.meaning.Has(labels.Lateral|labels.Medial)
	switch {
	case p.meaning.Has(labels.Computed) || p.virtual && !landmark:
		p.bar(computed)
	case p.meaning.Site == labels.UpperBody:
		p.bar("Its label puts it on the upper body.")
	}
}

// fullest returns evenly spread frames among those that show most of the markers.
func (s *scene) fullest(t *trial.Trial) []int {
	const looked, share = 400, 0.8
	step := max(1, t.Frames/looked)
	seen := list.Times((t.Frames+step-1)/step, func(i int) (n int) {
		for _, p := range s.spots {
			if !p.barred && !geom.IsGap(t.Markers[p.index].Pos[i*step]) {
				n++
			}
		}
		return n
	})
	var full []int
	most := slices.Max(append(seen, 0))
	for i, n := range seen {
		if float64(n) >= share*float64(most) {
			full = append(full, i*step)
		}
	}
	n := min(samples, len(full))
	return list.Times(n, func(i int) int { return full[i*len(full)/n] })
}

// barGlimpsed bars the markers that a static trial shows only for a moment. Of a
// subject who stands still, such a glimpse is more often another marker.
func (s *scene) barGlimpsed() {
	const least = 0.1 // of the frames
	for _, p := range s.where(func(p *spot) bool { return s.trust == Correct && s.inView(p) < least }) {
		p.bar("The static trial shows it only for a moment.")
	}
}

// barRepeats bars the points of a file that numbers its repeated labels, as exports
// of BTS's computed points do: RASI1 after RASI. Such a file shows itself by a
// repeat that lies nearer its namesake than two markers are ever put.
func (s *scene) barRepeats() {
	const nearest = 20 // mm
	var repeats []*spot
	numbered := false
	for _, p := range s.where(func(p *spot) bool { return !p.listed && strings.HasSuffix(p.label, "1") }) {
		for _, q := range s.spots[:p.index] {
			if q.label == p.label[:len(p.label)-1] {
				repeats, numbered = append(repeats, p), numbered || apart(p.at, q.at) < nearest
			}
		}
	}
	if !numbered {
		return
	}
	for _, p := range repeats {
		p.bar("It repeats an earlier marker's label with a number, as this file's computed points do.")
	}
}

// inView returns the share of the frames that show a marker.
func (s *scene) inView(p *spot) float64 {
	return float64(len(distances(p.at, p.at))) / float64(s.frames)
}

// where returns the markers that pass a test and are not barred.
func (s *scene) where(test func(*spot) bool) (found []*spot) {
	for _, p := range s.spots {
		if !p.barred && test(p) {
			found = append(found, p)
		}
	}
	return found
}

// playing returns the marker that plays a role, or nil.
func (s *scene) playing(role infer.Role, side trial.Side) *spot {
	for _, p := range s.spots {
		if p.Role == role && p.Side == side {
			return p
		}
	}
	return nil
}

// path returns the places of the first of the roles that a marker plays, or nil.
func (s *scene) path(side trial.Side, roles ...infer.Role) []r3.Vec {
	for _, role := range roles {
		if p := s.playing(role, side); p != nil {
			return p.at
		}
	}
	return nil
}

func (s *scene) members(segment infer.Segment, side trial.Side) []*spot {
	return s.where(func(p *spot) bool { return p.Segment == segment && (p.Side == side || segment == infer.Pelvis) })
}

func (s *scene) title() string {
	if s.static {
		return "static trial"
	}
	return "trial"
}

func (s *scene) doubt(p *spot, format string, args ...any) {
	if p.doubtful {
		return
	}
	reason := fmt.Sprintf(format, args...)
	p.doubtful, p.evidence = true, "It "+reason+"."
	s.doubts = append(s.doubts, Doubt{Claim: p.Claim, Label: p.label, InStatic: s.static, Reason: reason, spot: p})
}

func (s *scene) remark(c Claim, format string, args ...any) {
	s.remarks = append(s.remarks, Remark{c.Segment, c.Side, fmt.Sprintf(format, args...)})
}

// outwards returns how far a lies to the outer side of b; NaN if nothing shows it.
func (s *scene) outwards(side trial.Side, a, b []r3.Vec) float64 {
	return median(min(len(s.left), len(a), len(b)), func(f int) float64 { return side.Sign() * r3.Dot(r3.Sub(a[f], b[f]), s.left[f]) })
}

func sorted(n int, at func(int) float64) []float64 {
	values := slices.DeleteFunc(list.Times(n, at), math.IsNaN)
	slices.Sort(values)
	return values
}

// median is NaN if no value is known.
func median(n int, at func(int) float64) float64 { return series.QuantileOf(n, 0.5, at) }

func distances(a, b []r3.Vec) []float64 {
	return sorted(min(len(a), len(b)), func(f int) float64 { return geom.Distance(a[f], b[f]) })
}

// apart returns the median distance between two points.
func apart(a, b []r3.Vec) float64 { return series.Quantile(distances(a, b), 0.5) }

// wander returns the interquartile range of the distance between two points,
// which a fault in a few frames does not move.
func wander(a, b []r3.Vec) float64 {
	d := distances(a, b)
	return series.Quantile(d, 0.75) - series.Quantile(d, 0.25)
}

// leastWander returns the narrowest range that holds half of those distances.
// A swap or a slip over less than half of the trial does not widen it much.
func leastWander(a, b []r3.Vec) float64 {
	d := distances(a, b)
	least, half := wander(a, b), len(d)/2
	for i := range len(d) - half {
		least = min(least, d[i+half]-d[i])
	}
	return least
}

// stray returns the range of nine tenths of the distances between two points.
func stray(a, b []r3.Vec) float64 {
	d := distances(a, b)
	return series.Quantile(d, 0.95) - series.Quantile(d, 0.05)
}

// centre returns the centroid of markers; nil if there are none.
func centre(spots []*spot) []r3.Vec {
	if len(spots) == 0 {
		return nil
	}
	return list.Times(len(spots[0].at), func(f int) (sum r3.Vec) {
		for _, p := range spots {
			sum = geom.Along(sum, 1/float64(len(spots)), p.at[f])
		}
		return sum
	})
}

// along returns where a point lies on the line from top to bottom, as a share
// of its length, and its distance from that line.
func along(p, top, bottom []r3.Vec) (share, off float64) {
	n := min(len(p), len(top), len(bottom))
	share = median(n, func(f int) float64 {
		line := r3.Sub(bottom[f], top[f])
		return r3.Dot(r3.Sub(p[f], top[f]), line) / r3.Norm2(line)
	})
	return share, median(n, func(f int) float64 {
		return geom.Norm(r3.Cross(r3.Sub(p[f], top[f]), geom.Unit(r3.Sub(bottom[f], top[f]))))
	})
}

// least returns the marker with the least cost that is a number, or nil.
func least(spots []*spot, cost func(*spot) float64) (best *spot) {
	lowest := math.Inf(1)
	for _, p := range spots {
		if c := cost(p); c < lowest {
			best, lowest = p, c
		}
	}
	return best
}
