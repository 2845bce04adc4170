package pose

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
)

// Geometric fixes axes straight to the markers, with no fit: to four as
// Cereatti et al. (2006) do, or to three as in method b of Chèze et al. (1995).
type Geometric struct {
	// Points gives the markers their roles, by index into each segment's
	// points: Chèze's 1, 2 and 3, or Cereatti's ATH1, ATH2, LTH3 and PTH1. If
	// nil, the roles go to the markers whose reference shape best resists noise.
	Points []int
	// Short selects Chèze's method a, on three markers: the first axis runs
	// from marker 2 to 3, the shortest side, instead of from 2 to 1, the longest.
	Short bool
}

// Name implements Estimator.
func (e Geometric) Name() string {
	if e.Short {
		return "geometric-a"
	}
	return "geometric"
}

// Description implements Estimator.
func (e Geometric) Description() string {
	if e.Short {
		return "Axes fixed straight to three markers, the first along their shortest side (Chèze 1995, method a)."
	}
	return "Axes fixed straight to four markers (Cereatti 2006), or to three along their longest side (Chèze 1995)."
}

// Traits serves TraitsOf.
func (Geometric) Traits() Traits { return Traits{Title: "Axes fixed to the markers"} }

// Estimate implements Estimator.
func (e Geometric) Estimate(ctx context.Context, rig *model.Rig) (*Estimate, error) {
	return eachSegment(ctx, rig, func(c *cluster) (method, error) {
		roles, err := e.roles(c)
		if err != nil {
			return method{}, err
		}
		m := c.viaTechnicalFrame(func(points []r3.Vec) (geom.Pose, error) { return e.frame(points, roles) })
		m.used = roles
		switch {
		case len(roles) == 4:
			m.note = fmt.Sprintf("plane through %s, axis towards %s", c.labels(roles[1:]), c.labels(roles[:1]))
		case len(c.Points) > 3:
			m.note = "axes on " + c.labels(roles)
		}
		return m, nil
	})
}

func (e Geometric) frame(points []r3.Vec, roles []int) (geom.Pose, error) {
	if slices.ContainsFunc(roles, func(i int) bool { return geom.IsGap(points[i]) }) {
		return geom.GapPose(), geom.ErrTooFewPoints
	}
	origin := points[roles[1]]
	axis, other := r3.Sub(points[roles[0]], origin), r3.Sub(points[roles[2]], origin)
	if len(roles) == 4 {
		return fourPointFrame(points[roles[0]], origin, points[roles[2]], points[roles[3]])
	}
	if e.Short {
		axis, other = other, axis
	}
	if !spanPlane(axis, other) {
		return geom.GapPose(), geom.ErrCollinear
	}
	return geom.Pose{R: planeFrame(axis, other), T: origin}, nil
}

// fourPointFrame has its origin midway between a and b, and its first axis
// towards aim, projected on the plane of a, b and c. Which axis is called what
// cancels in the calibration.
func fourPointFrame(aim, a, b, c r3.Vec) (geom.Pose, error) {
	origin, ab, ac := geom.Mid(a, b), r3.Sub(b, a), r3.Sub(c, a)
	normal, towards := r3.Cross(ab, ac), r3.Sub(aim, origin)
	if !spanPlane(ab, ac) || !spanPlane(normal, towards) {
		return geom.GapPose(), geom.ErrCollinear
	}
	return geom.Pose{R: geom.Frame(normal, towards), T: origin}, nil
}

func spanPlane(a, b r3.Vec) bool {
	return r3.Norm2(r3.Cross(a, b)) > lineWidth*lineWidth*r3.Norm2(a)*r3.Norm2(b)
}

func (e Geometric) roles(c *cluster) ([]int, error) {
	if e.Points != nil {
		distinct := slices.Compact(slices.Sorted(slices.Values(e.Points)))
		n := len(e.Points)
		if n != 3 && (n != 4 || e.Short) || len(distinct) != n || distinct[0] < 0 || distinct[n-1] >= len(c.Points) {
			return nil, fmt.Errorf("the roles %v do not suit %s on a segment of %d points", e.Points, e.Name(), len(c.Points))
		}
		return e.Points, nil
	}
	seen := visibilityOf(c.trajectories())
	counts := each(c.all(), func(i int) int { return seen.whole([]int{i}) })
	sorted := slices.Sorted(slices.Values(counts))
	slices.Reverse(sorted)
	// A fourth marker is worth having only if it is there about as often as the third.
	four := !e.Short && len(sorted) > 3 && float64(sorted[3]) >= wholeShare*float64(sorted[2])
	steady := slices.DeleteFunc(c.all(), func(i int) bool { return float64(counts[i]) < wholeShare*float64(sorted[2]) })
	if roles := steadiestRoles(c.local, steady, four); roles != nil {
		return roles, nil
	}
	return nil, fmt.Errorf("%s: %w", c.labels(steady), geom.ErrCollinear)
}

// steadiestRoles returns the roles under which equal noise on every marker
// turns the frame least, or nil if the markers lie on a line.
func steadiestRoles(shape []r3.Vec, markers []int, four bool) (roles []int) {
	least := math.Inf(1)
	offer := func(variance float64, candidate ...int) {
		if variance < least {
			least, roles = variance, append(roles[:0], candidate...)
		}
	}
	for _, t := range triples(len(markers)) {
		// By falling length of the opposite side: Chèze's 3, 2 and 1.
		v := [3]int{markers[t[0]], markers[t[1]], markers[t[2]]}
		centre := geom.Mean([]r3.Vec{shape[v[0]], shape[v[1]], shape[v[2]]})
		slices.SortFunc(v[:], func(i, j int) int {
			return cmp.Compare(geom.Distance(shape[i], centre), geom.Distance(shape[j], centre))
		})
		a, b, c := shape[v[0]], shape[v[1]], shape[v[2]]
		normal := r3.Cross(r3.Sub(b, a), r3.Sub(c, a))
		longest := r3.Norm2(r3.Sub(c, b))
		if !(geom.Norm(normal) > lineWidth*longest) {
			continue
		}
		tilt := (r3.Norm2(r3.Sub(b, a)) + r3.Norm2(r3.Sub(c, a)) + longest) / r3.Norm2(normal)
		if !four {
			offer(tilt+2/longest, v[2], v[1], v[0])
			continue
		}
		normal = geom.Unit(normal)
		for _, aim := range markers {
			for i := 0; i < 3 && !slices.Contains(v[:], aim); i++ {
				p, q, r := v[i], v[(i+1)%3], v[(i+2)%3]
				towards := r3.Sub(shape[aim], geom.Mid(shape[p], shape[q]))
				// The tilt of the plane also swings the projection of an aim outside it.
				height := r3.Dot(towards, normal)
				offer(tilt+(1.5+height*height*tilt/2)/r3.Norm2(r3.Cross(towards, normal)), aim, p, q, r)
			}
		}
	}
	return roles
}
