package pose

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/internal/spread"
	"solidgait/core/model"
)

// cluster is a segment's points with the reference shape of each frame.
type cluster struct {
	*model.Segment
	frames int
	local  []r3.Vec
	blend  []float64 // per frame, 0 for Point.Local and 1 for Point.Flexed; nil for 0

	loaded              int      // the frame
	reference, measured []r3.Vec // of that frame
}

func newCluster(s *model.Segment, frames int) (*cluster, error) {
	if len(s.Points) < 3 {
		return nil, fmt.Errorf("%w, and the segment has %d", geom.ErrTooFewPoints, len(s.Points))
	}
	c, err := gatherCluster(s, frames)
	if err == nil && onOneLine(c.local) {
		return nil, geom.ErrCollinear
	}
	return c, err
}

// gatherCluster takes any points, whether or not they fix a pose.
func gatherCluster(s *model.Segment, frames int) (*cluster, error) {
	c := &cluster{Segment: s, frames: frames, measured: make([]r3.Vec, len(s.Points))}
	for _, p := range s.Points {
		switch {
		case len(p.Pos) != frames:
			return nil, fmt.Errorf("%s has %d frames, not %d", p.Label, len(p.Pos), frames)
		case !finite(p.Local):
			return nil, fmt.Errorf("%s has no place in the reference shape", p.Label)
		}
		c.local = append(c.local, p.Local)
	}
	c.reference = slices.Clone(c.local)
	return c, nil
}

// onOneLine reports whether no point is farther from the line through the two
// farthest apart than lineWidth times their distance.
func onOneLine(points []r3.Vec) bool {
	from, along := spread.Diameter(points)
	return !slices.ContainsFunc(points, func(p r3.Vec) bool {
		return geom.Norm(r3.Cross(r3.Sub(p, from), along)) > lineWidth*r3.Norm2(along)
	})
}

// load sets measured and reference for a frame.
func (c *cluster) load(f int) {
	c.loaded = f
	for i := range c.Points {
		c.measured[i] = orGap(c.Points[i].Pos[f])
	}
	if c.blend != nil {
		c.flex(c.blend[f])
	}
}

func (c *cluster) flex(blend float64) {
	for i, local := range c.local {
		c.reference[i] = geom.Lerp(local, c.Points[i].Flexed, blend)
	}
}

// each returns f of every item.
func each[T, U any](items []T, f func(T) U) []U {
	out := make([]U, len(items))
	for i, item := range items {
		out[i] = f(item)
	}
	return out
}

func (c *cluster) trajectories() [][]r3.Vec {
	return each(c.Points, func(p model.Point) []r3.Vec { return p.Pos })
}

func (c *cluster) labels(points []int) string {
	return strings.Join(each(points, func(i int) string { return c.Points[i].Label }), ", ")
}

func (c *cluster) all() []int {
	all := make([]int, len(c.Points))
	for i := range all {
		all[i] = i
	}
	return all
}

// rms returns the residual of a pose over the used points that the loaded frame shows.
func (c *cluster) rms(p geom.Pose, m *method) float64 {
	var sum, n float64
	for _, i := range m.used {
		if !geom.IsGap(c.measured[i]) && (m.weights == nil || m.weights[i] > 0) {
			sum, n = sum+r3.Norm2(r3.Sub(p.Apply(c.reference[i]), c.measured[i])), n+1
		}
	}
	return math.Sqrt(sum / n)
}

// finite reports whether v is a position: no gap, and not so far off (1000 km)
// that sums of its powers could overflow.
func finite(v r3.Vec) bool { return r3.Dot(v, v) < 1e18 }

func orGap(v r3.Vec) r3.Vec {
	if finite(v) {
		return v
	}
	return geom.Gap()
}
