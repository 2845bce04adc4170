package model

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model/internal/survey"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

// The limits of a Likeness. They lie between what the public walks show
// against their own static trials and against other people's; docs/evidence/laboratories.md
// has the figures.
const (
	exactRMS, exactLargest     = 2.5, 10 // mm
	exactDistances             = 12      // fewer can agree by chance
	differsRMS, differsLargest = 5, 15   // mm
	differsWandTurn            = 18 * geom.Degree
)

// Likeness says how nearly two trials show one placing of markers on one
// person. Skin movement is allowed for: only the part of a difference counts
// that lies outside the range which the more varied trial itself covers.
type Likeness struct {
	Distances    int     // between markers of one segment, that both trials show
	RMS, Largest float64 // of their differences, mm
	Where        string  // the markers of the largest: "LTHI to LKNE"
	// WandTurn is the larger difference in where the thigh wands lie round
	// the thighs, which no distance shows; zero without wands.
	WandTurn float64
}

// Exact reports whether the markers alone show that the placing is the same.
func (l Likeness) Exact() bool {
	return l.Distances >= exactDistances && l.RMS <= exactRMS && l.Largest <= exactLargest && !l.Differs()
}

// Differs reports whether the markers show that the placing is another.
func (l Likeness) Differs() bool { return l.distancesDiffer() || l.WandTurn > differsWandTurn }

func (l Likeness) distancesDiffer() bool { return l.RMS > differsRMS || l.Largest > differsLargest }

// String words the greatest difference: "LTHI to LKNE differs by 23 mm".
func (l Likeness) String() string {
	if l.Differs() && !l.distancesDiffer() {
		return fmt.Sprintf("a thigh marker lies %.0f° farther round the thigh", l.WandTurn/geom.Degree)
	}
	return fmt.Sprintf("%s differs by %.0f mm", l.Where, l.Largest)
}

// Likeness compares the placing of the set's markers in two trials.
func (s *MarkerSet) Likeness(a, b *trial.Trial) Likeness { return bind(s, a).likeness(bind(s, b)) }

func (b *binding) likeness(other *binding) Likeness {
	var l Likeness
	squares := 0.0
	for _, markers := range b.rigidGroups() {
		twins := list.Times(len(markers), func(i int) *trial.Marker { return other.find(markers[i].key, markers[i].side) })
		for i, m := range markers {
			for j := range i {
				if twins[i] == nil || twins[j] == nil || twins[i] == twins[j] || m.Marker == markers[j].Marker {
					continue
				}
				d := distances(m.Pos, markers[j].Pos).beyond(distances(twins[i].Pos, twins[j].Pos))
				if math.IsNaN(d) {
					continue
				}
				if l.Distances == 0 || d > l.Largest {
					l.Largest, l.Where = d, markers[j].Label+" to "+m.Label
				}
				l.Distances, squares = l.Distances+1, squares+d*d
			}
		}
	}
	l.RMS = math.Sqrt(squares / float64(max(l.Distances, 1)))
	for _, side := range trial.Sides {
		if turn := b.wandTurns(side).beyond(other.wandTurns(side)); turn > l.WandTurn {
			l.WandTurn = turn
		}
	}
	return l
}

// rigidGroups returns the markers that keep their distances: those of each
// segment, with the lateral marker on the axis of the joint above it.
func (b *binding) rigidGroups() [][]tracked {
	groups := [][]tracked{b.tracked(Pelvis, trial.NoSide)}
	for _, side := range trial.Sides {
		for part := Thigh; part <= Foot; part++ {
			markers := b.tracked(part, side)
			role := [...]Role{Shank: RoleKnee, Foot: RoleAnkle}[part]
			if m := b.marker(role, side); m != nil {
				markers = append(markers, tracked{m, b.set.label(role, side), side})
			}
			groups = append(groups, markers)
		}
	}
	return groups
}

// spread is the median and the middle 90% of a quantity over a trial; NaN if
// it is never known.
type spread struct{ low, median, high float64 }

func spreadOf(frames int, at func(f int) float64) spread {
	const samples = 200
	step := max(1, frames/samples) | 1 // odd, so as not to fall in step with the stride
	q := quantiles((frames+step-1)/step, func(i int) float64 { return at(i * step) }, 0.05, 0.5, 0.95)
	return spread{q[0], q[1], q[2]}
}

// beyond returns how far one median lies outside the other's range, whichever is less.
func (s spread) beyond(o spread) float64 {
	return min(max(s.low-o.median, o.median-s.high, 0), max(o.low-s.median, s.median-o.high, 0))
}

func distances(a, b []r3.Vec) spread {
	return spreadOf(len(a), func(f int) float64 { return geom.Distance(a[f], b[f]) })
}

// wandTurns returns how far the plane of hip, knee marker and thigh wand is
// turned from the line of the ASIS: hip rotation before any calibration.
func (b *binding) wandTurns(side trial.Side) spread {
	wand, knee := b.path(RoleThighWand, side), b.knee(side)
	if wand == nil || knee == nil || b.missingPelvis() != nil {
		return spreadOf(0, nil)
	}
	pelvis, s := pelvisFrames(b), side.Sign()
	width := span(b.path(RoleASIS, trial.Left), b.path(RoleASIS, trial.Right))
	hip := survey.BellHip(side, width)
	return spreadOf(len(wand), func(f int) float64 {
		frame := geom.Frame(r3.Sub(pelvis[f].Apply(hip), knee[f]), pelvis[f].R.Y)
		return wandAngle(s, geom.Pose{R: frame, T: knee[f]}, wand[f])
	})
}

// SameSubject is the largest Mismatch, in mm, that soft tissue explains.
const SameSubject = 12

// Mismatch returns the RMS difference, in mm, between two trials' distances
// from marker to marker within each segment. It is a few millimetres for one
// placing of markers on one subject, and NaN if the trials share no segment.
//
// Deprecated: Likeness tells people apart better.
func (s *MarkerSet) Mismatch(first, second *trial.Trial) float64 {
	b, other := bind(s, first), bind(s, second)
	sum, n := 0.0, 0.0
	add := func(markers []tracked) {
		for i, m := range markers {
			next := markers[(i+1)%len(markers)]
			p, q := other.find(m.key, m.side), other.find(next.key, next.side)
			if p == nil || q == nil || p == q {
				continue
			}
			if d := span(m.Pos, next.Pos) - span(p.Pos, q.Pos); !math.IsNaN(d) {
				sum, n = sum+d*d, n+1
			}
		}
	}
	add(b.tracked(Pelvis, trial.NoSide))
	for _, side := range trial.Sides {
		for part := Thigh; part <= Foot; part++ {
			add(b.tracked(part, side))
		}
	}
	return math.Sqrt(sum / n)
}
