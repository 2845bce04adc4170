package pose

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/pose/internal/trim"
)

// DefaultRetain is the share of frames that Chèze et al. (1995) advise keeping.
const DefaultRetain = 0.75

var errNeverWhole = errors.New("no frame shows three of the markers together")

// SolidOptions adjusts Solidify. The zero value is the published procedure.
type SolidOptions struct {
	// Retain is the share of the whole frames that defines the shape, up to 1,
	// rounded to the nearest frame. Zero means DefaultRetain.
	Retain float64
	// Markers is the number in the solid. Zero means three; more follows the
	// paper's outline for a tetrahedron, and is capped at the markers ever seen.
	Markers int
}

func (o SolidOptions) check() error {
	if !(o.Retain >= 0 && o.Retain <= 1) {
		return fmt.Errorf("the retained share of frames must lie between 0 and 1, not %g", o.Retain)
	}
	if o.Markers != 0 && o.Markers < 3 {
		return fmt.Errorf("a solid needs at least three markers, not %d", o.Markers)
	}
	return nil
}

// Solid is a cluster made rigid, with each step that led there. Markers are
// indices into the trajectories given to Solidify. It is not changed once made.
type Solid struct {
	// Triangles are all the candidates: the eligible ones by rising score,
	// then the excluded ones.
	Triangles []Triangle
	// Markers are those of the solid in vertex order, least deformed first.
	Markers []int
	// Eliminated lists the frames left out of the mean shape, first to go first.
	Eliminated []int
	// Retained says per frame whether it defined the shape. A frame that lacks
	// one of Markers is neither retained nor eliminated.
	Retained []bool
	// Shape places every marker of the cluster in the solid's own frame: vertex
	// 1 at the origin, 2 along X, 3 in the XY plane. A marker outside the solid
	// is at its mean place over the retained frames (over all frames if those
	// never show it), and is a gap if it is never seen with the solid.
	Shape []r3.Vec
	// Poses carry Shape to the laboratory, per frame. A pose needs vertex 1 and
	// two more.
	Poses []geom.Pose
	// Positions are Poses applied to Shape, by marker and frame, whether or not
	// that marker was seen.
	Positions [][]r3.Vec

	directions []r3.Vec // the paper's points p: vertex 1, and 1 mm towards each other vertex
}

// Has reports whether a marker is a vertex of the solid, not just carried by it.
func (s *Solid) Has(marker int) bool { return slices.Contains(s.Markers, marker) }

// Solidify replaces a deforming cluster by a rigid one (Chèze et al. 1995).
// points holds a trajectory per marker, with NaN for a gap.
func Solidify(points [][]r3.Vec, opt SolidOptions) (*Solid, error) {
	return SolidifyContext(context.Background(), points, opt)
}

// SolidifyContext is Solidify that stops when ctx ends.
func SolidifyContext(ctx context.Context, points [][]r3.Vec, opt SolidOptions) (*Solid, error) {
	s, err := shapeSolid(ctx, points, opt)
	if err != nil {
		return nil, err
	}
	s.Poses = make([]geom.Pose, len(s.Retained))
	cluster, scratch := make([]r3.Vec, len(points)), make([]r3.Vec, len(s.Markers))
	for f := range s.Poses {
		for m := range points {
			cluster[m] = orGap(points[m][f])
		}
		s.Poses[f], _ = s.fit(cluster, scratch) // a frame that fixes no pose is a gap
	}
	s.Positions = make([][]r3.Vec, len(points))
	for m, track := range points {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !s.Has(m) {
			s.Shape[m] = s.meanPlace(track)
		}
		s.Positions[m] = make([]r3.Vec, len(track))
		for f := range track {
			s.Positions[m][f] = s.Poses[f].Apply(s.Shape[m])
		}
	}
	return s, nil
}

// shapeSolid is the paper's first step: the markers and their solid shape.
func shapeSolid(ctx context.Context, points [][]r3.Vec, opt SolidOptions) (*Solid, error) {
	if err := opt.check(); err != nil {
		return nil, err
	}
	if len(points) < 3 {
		return nil, geom.ErrTooFewPoints
	}
	if slices.ContainsFunc(points, func(track []r3.Vec) bool { return len(track) != len(points[0]) }) {
		return nil, errors.New("the trajectories differ in length")
	}
	seen := visibilityOf(points)
	ranked, err := rankTriangles(ctx, points, seen, opt.Markers > 3 && len(points) <= exhaustiveUpTo)
	if err != nil {
		return nil, err
	}
	s := &Solid{Triangles: ranked, Markers: slices.Clone(ranked[0].Markers[:])}
	everSeen := 0
	for m := range points {
		everSeen += min(1, seen.whole([]int{m}))
	}
	if count := min(opt.Markers, everSeen); count > 3 {
		s.Markers, err = choosePolyhedron(ranked, seen, count)
		if err != nil {
			return nil, err
		}
	}
	s.eliminate(points, seen, cmp.Or(opt.Retain, DefaultRetain))
	if err := s.meanShape(points); err != nil {
		return nil, err
	}
	return s, ctx.Err()
}

// eliminate sets aside the most deformed frames. It judges the angles of the
// first triangle and of the three that each further vertex makes with its
// sides: for a tetrahedron, all four faces.
func (s *Solid) eliminate(points [][]r3.Vec, seen visibility, retain float64) {
	a, b, c := points[s.Markers[0]], points[s.Markers[1]], points[s.Markers[2]]
	triangles := [][3][]r3.Vec{{a, b, c}}
	for _, m := range s.Markers[3:] {
		d := points[m]
		triangles = append(triangles, [3][]r3.Vec{a, b, d}, [3][]r3.Vec{a, c, d}, [3][]r3.Vec{b, c, d})
	}
	whole, dim := seen.whole(s.Markers), 3*len(triangles)
	frames, angles := make([]int, 0, whole), make([]float64, 0, whole*dim)
	s.Retained = make([]bool, len(a))
	for f := range a {
		if !seen.shows(s.Markers, f) {
			continue
		}
		s.Retained[f], frames = true, append(frames, f)
		for _, t := range triangles {
			three := vertexAngles(t[0][f], t[1][f], t[2][f])
			angles = append(angles, three[:]...)
		}
	}
	keep := max(1, int(math.Round(retain*float64(whole))))
	s.Eliminated = trim.Order(angles, dim, whole-keep)
	for i, sample := range s.Eliminated {
		s.Eliminated[i] = frames[sample]
		s.Retained[frames[sample]] = false
	}
}

// meanOver returns the mean of a vector over the chosen frames that have it.
func meanOver(frames []bool, value func(f int) r3.Vec) r3.Vec {
	var sum r3.Vec
	n := 0.0
	for f, chosen := range frames {
		if !chosen {
			continue
		}
		if v := value(f); finite(v) {
			sum, n = r3.Add(sum, v), n+1
		}
	}
	return r3.Scale(1/n, sum)
}

// meanShape builds the triangle from the means, over the retained frames, of
// its two least deformed angles and the side between them. A further vertex
// lies at its mean distance and in its mean direction from vertex 1. Mean
// angles would not serve there: they give no handedness, and for a flat
// cluster no solid need have them.
func (s *Solid) meanShape(points [][]r3.Vec) error {
	var angles moments
	base := [3]int(s.Markers)
	for f, retained := range s.Retained {
		if retained {
			angles.add(vertexAngles(points[base[0]][f], points[base[1]][f], points[base[2]][f]))
		}
	}
	order := []int{0, 1, 2}
	free := order
	if len(s.Markers) > 3 {
		free = order[1:] // vertex 1 was chosen on all its angles
	}
	slices.SortStableFunc(free, func(i, j int) int { return cmp.Compare(angles.sd(i, angles.n), angles.sd(j, angles.n)) })
	for i, at := range order {
		s.Markers[i] = base[at]
	}
	first, second := angles.mean(order[0]), angles.mean(order[1])
	if !(width([3]float64{first, second, math.Pi - first - second}) >= lineWidth/2) {
		return geom.ErrCollinear
	}
	a, b, c := points[s.Markers[0]], points[s.Markers[1]], points[s.Markers[2]]
	distance := func(to []r3.Vec) float64 {
		return meanOver(s.Retained, func(f int) r3.Vec { return r3.Vec{X: geom.Distance(a[f], to[f])} }).X
	}
	side := distance(b)
	lengths := []float64{0, side, side * math.Sin(second) / math.Sin(first+second)}
	s.directions = []r3.Vec{{}, {X: 1}, {X: math.Cos(first), Y: math.Sin(first)}}
	for _, m := range s.Markers[3:] {
		lengths = append(lengths, distance(points[m]))
		s.directions = append(s.directions, geom.Unit(meanOver(s.Retained, func(f int) r3.Vec {
			return planeFrame(r3.Sub(b[f], a[f]), r3.Sub(c[f], a[f])).ApplyT(geom.Unit(r3.Sub(points[m][f], a[f])))
		})))
	}
	s.Shape = make([]r3.Vec, len(points))
	for i, m := range s.Markers {
		s.Shape[m] = r3.Scale(lengths[i], s.directions[i])
	}
	return nil
}

// planeFrame returns the frame with X along x and Y in the plane of x and y.
func planeFrame(x, y r3.Vec) geom.Mat {
	f := geom.Frame(x, y)
	return geom.Mat{X: f.Z, Y: f.Y, Z: r3.Scale(-1, f.X)}
}

// fit places the solid on one frame of the whole cluster (eq. 3, with a unit
// distance of 1 mm). q is room for the paper's points q, one per vertex; they
// are taken from vertex 1, which spares the digits of their 1 mm differences.
func (s *Solid) fit(cluster, q []r3.Vec) (geom.Pose, error) {
	apex := cluster[s.Markers[0]]
	q[0] = r3.Vec{}
	for i, m := range s.Markers[1:] {
		q[i+1] = geom.Unit(r3.Sub(cluster[m], apex))
	}
	p, err := geom.FitRigid(s.directions, q, nil)
	p.T = r3.Add(p.T, apex)
	return p, err
}

// meanPlace returns where a marker outside the solid lies in its frame.
func (s *Solid) meanPlace(track []r3.Vec) r3.Vec {
	local := func(f int) r3.Vec { return s.Poses[f].Local(orGap(track[f])) }
	if place := meanOver(s.Retained, local); finite(place) {
		return place
	}
	return meanOver(slices.Repeat([]bool{true}, len(track)), local)
}
