package survey

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model/internal/infer"
	"solidgait/core/model/internal/labels"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/prose"
)

// namesake returns the marker of this scene that is called as another is, or
// else the only one whose label means the same, or nil.
func (s *scene) namesake(other *spot) *spot {
	for _, p := range s.spots {
		if p.at != nil && strings.EqualFold(p.name, other.name) {
			return p
		}
	}
	alike := s.where(func(p *spot) bool { return p.folded == other.folded })
	if len(alike) != 1 {
		alike = s.where(func(p *spot) bool { return p.meaning == other.meaning && p.meaning.Site != labels.Unknown })
	}
	if len(alike) == 1 {
		return alike[0]
	}
	return nil
}

// learnFrom takes over what the static trial, with its further landmarks, has
// shown of the markers that no set names.
func (s *scene) learnFrom(static *scene) {
	shown := map[*spot]*spot{}
	open := s.where(func(p *spot) bool {
		shown[p] = static.namesake(p)
		return !p.listed && shown[p] != nil && !shown[p].barred && !shown[p].doubtful
	})
	for _, p := range open {
		// A label that says nothing may be another marker's in the walk.
		if q := shown[p]; q.Role != infer.NoRole && p.meaning.Site != labels.Unknown && s.playing(q.Role, q.Side) == nil {
			p.Claim = q.Claim
			p.evidence, _, _ = strings.Cut(q.evidence, " It lies") // check measures it again
		}
	}
	// Where the walk lacks the landmarks that place a marker, its movement is left to bear out its standing place.
	for _, p := range open {
		q := shown[p]
		landmark := s.path(q.Side, infer.Knee)
		if q.Segment == infer.Pelvis {
			landmark = s.path(trial.Left, infer.ASIS)
		}
		if s.moving && landmark == nil && q.Role == infer.NoRole && p.meaning.Site <= labels.Leg {
			p.Claim = q.Claim
		}
	}
}

// pairWith finds each marker again in the static trial: by its role, by its
// label, or by its place in its cluster.
func (s *scene) pairWith(static *scene) {
	join := func(p, q *spot) {
		if q != nil && p.twin == nil && q.twin == nil {
			p.twin, q.twin = q, p
			if q.loose && !p.loose && p.Segment == infer.Foot {
				p.loose, p.evidence = true, p.evidence+onTheToes
			}
		}
	}
	for _, p := range s.where(func(p *spot) bool { return p.Role != infer.NoRole }) {
		join(p, static.playing(p.Role, p.Side))
	}
	for _, p := range s.spots {
		if q := static.namesake(p); q != nil && (p.barred && q.Role == infer.NoRole || !p.barred && q.Segment == p.Segment && q.Side == p.Side) {
			join(p, q)
		}
	}
	if s.trust == Obey || s.pelvis == nil || static.pelvis == nil {
		return
	}
	for _, side := range trial.Sides {
		for _, segment := range legSegments {
			s.pairByShape(static, Claim{Segment: segment, Side: side})
		}
	}
}

// pairByShape pairs a cluster's markers by their places where the labels pair
// them badly or not at all. Distances cannot do it, as a plate may be symmetrical:
// the cluster is taken as it lies in the frame of the walk that is most like standing.
func (s *scene) pairByShape(static *scene, c Claim) {
	const (
		fits    = 0.06 // RMS: skin movement and a few degrees of turn
		clearly = 0.5  // the share of the labels' misfit from which the shape is believed
	)
	cluster := slices.DeleteFunc(s.members(c.Segment, c.Side), func(p *spot) bool { return p.twin != nil && p.twin.Role != infer.NoRole })
	standing := slices.DeleteFunc(static.members(c.Segment, c.Side), func(q *spot) bool { return q.Role != infer.NoRole })
	if len(standing) != len(cluster) { // some are in one trial only
		cluster = slices.DeleteFunc(cluster, func(p *spot) bool { return p.twin == nil })
		standing = list.Times(len(cluster), func(i int) *spot { return cluster[i].twin })
	}
	if len(cluster) == 1 && cluster[0].twin == nil && standing[0].twin == nil && c.Segment != infer.Foot {
		cluster[0].twin, standing[0].twin = standing[0], cluster[0]
	}
	if len(cluster) < 2 {
		return
	}
	shape := centred(list.Times(len(standing), func(i int) r3.Vec { return static.inPelvis(standing[i].at) }))
	byLabel := list.Times(len(cluster), func(i int) int { return slices.Index(standing, cluster[i].twin) })
	labelMiss, shapeMiss, byShape := math.Inf(1), math.Inf(1), byLabel
	for f := range s.frames {
		places := centred(list.Times(len(cluster), func(i int) r3.Vec { return s.pelvis[f].Local(cluster[i].at[f]) }))
		nearest := list.Times(len(places), func(i int) int { return nearestOf(shape, places[i]) })
		if miss := misfit(places, shape, byLabel); miss < labelMiss {
			labelMiss = miss
		}
		if miss := misfit(places, shape, nearest); miss < shapeMiss {
			shapeMiss, byShape = miss, nearest
		}
	}
	if labelMiss < fits*s.shank || shapeMiss > fits*s.shank || shapeMiss > clearly*labelMiss {
		return
	}
	var changed []string
	for i, p := range cluster {
		if q := standing[byShape[i]]; p.twin != q {
			p.twin, q.twin = q, p
			p.evidence += " By its place in the cluster it is " + q.label + " of the static trial."
			changed = append(changed, p.label+" is "+q.label)
		}
	}
	s.remark(c, "The static trial labels the markers of the %s %s otherwise than the walk, so they are matched by their places: %s there.",
		c.Side, c.Segment, prose.List(changed))
}

func centred(points []r3.Vec) []r3.Vec {
	middle := geom.Mean(points)
	return list.Times(len(points), func(i int) r3.Vec { return r3.Sub(points[i], middle) })
}

func nearestOf(points []r3.Vec, to r3.Vec) (nearest int) {
	for i, p := range points {
		if geom.Distance(p, to) < geom.Distance(points[nearest], to) {
			nearest = i
		}
	}
	return nearest
}

// misfit returns the RMS distance between points and their partners in a shape;
// NaN unless each has a partner of its own.
func misfit(points, shape []r3.Vec, partner []int) float64 {
	sum := 0.0
	for i, p := range points {
		if partner[i] < 0 || slices.Contains(partner[:i], partner[i]) {
			return math.NaN()
		}
		sum += r3.Norm2(r3.Sub(p, shape[partner[i]]))
	}
	return math.Sqrt(sum / float64(len(points)))
}
