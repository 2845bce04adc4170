package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/series"
)

// body is one segment as one trial shows it.
type body struct {
	b        *binding
	poses    []geom.Pose
	proximal []r3.Vec // the proximal joint centre, or the sacrum
	left     []r3.Vec // the axis of that joint; only landmark frames use it
}

// legBody returns a part of a leg in a calibration trial, or nil if it has none.
func legBody(b *binding, poses *[Free][]geom.Pose, part Part, hip r3.Vec) *body {
	if b == nil || !anyPose(poses[part]) {
		return nil
	}
	if part == Thigh {
		return &body{b: b, poses: poses[part], proximal: carried(poses[Pelvis], hip)}
	}
	return &body{b: b, poses: poses[part], proximal: origins(poses[part-1])}
}

// meanLocal returns the mean place of a point in a moving frame, over the
// frames marked in use, or over all if use is nil or marks none that show it.
func meanLocal(poses []geom.Pose, path []r3.Vec, use []bool) r3.Vec {
	var sum r3.Vec
	n := 0.0
	for f := range min(len(poses), len(path)) {
		if use != nil && !use[f] {
			continue
		}
		if p := poses[f].Local(path[f]); !geom.IsGap(p) {
			sum, n = r3.Add(sum, p), n+1
		}
	}
	if n == 0 && use != nil {
		return meanLocal(poses, path, nil)
	}
	return r3.Scale(1/n, sum)
}

// leastDeformed marks the three quarters of the frames in which the points lie
// nearest their median places in the segment.
func leastDeformed(poses []geom.Pose, paths [][]r3.Vec) []bool {
	n := len(poses)
	sum, count := make([]float64, n), make([]float64, n)
	for _, path := range paths {
		if path == nil {
			continue
		}
		local := list.Times(n, func(f int) r3.Vec { return poses[f].Local(path[f]) })
		median := r3.Vec{
			X: quantile(0.5, n, func(f int) float64 { return local[f].X }),
			Y: quantile(0.5, n, func(f int) float64 { return local[f].Y }),
			Z: quantile(0.5, n, func(f int) float64 { return local[f].Z }),
		}
		for f, p := range local {
			if !geom.IsGap(p) {
				sum[f], count[f] = sum[f]+r3.Norm2(r3.Sub(p, median)), count[f]+1
			}
		}
	}
	limit := quantile(0.75, n, func(f int) float64 { return sum[f] / count[f] })
	return list.Times(n, func(f int) bool { return sum[f]/count[f] <= limit })
}

// shape returns the places in the segment's frame of the tracking markers and,
// last, of the proximal point. What the trial lacks is a gap.
func (d *body) shape(markers []tracked, moving bool) []r3.Vec {
	paths := make([][]r3.Vec, len(markers), len(markers)+1)
	for i, t := range markers {
		if m := d.b.find(t.key, t.side); m != nil {
			paths[i] = m.Pos
		} else if t.key == d.b.set.label(RoleKnee, t.side) {
			paths[i] = d.b.deviceKnee(t.side)
		}
	}
	paths = append(paths, d.proximal)
	var use []bool
	if moving {
		use = leastDeformed(d.poses, paths)
	}
	return list.Times(len(paths), func(i int) r3.Vec { return meanLocal(d.poses, paths[i], use) })
}

// addSegment adds a segment whose direct poses are known. Its reference shape
// comes from the static trial if that shows all of it, else from the trial.
func (c *calibration) addSegment(part Part, side trial.Side, walk, static, flexed *body) {
	if !anyPose(walk.poses) {
		return
	}
	ref := walk
	if static != nil && !slices.ContainsFunc(static.shape(c.walk.tracked(part, side), false), geom.IsGap) {
		ref = static
	}
	seg, uncalibrated := c.newSegment(part, side, walk, ref, flexed)
	c.placeLate(seg, uncalibrated)
	if c.static != nil && ref == walk {
		c.untied = append(c.untied, seg.Title())
	}
	c.rig.Segments = append(c.rig.Segments, seg)
}

// newSegment gathers a segment's points from walk and ties them to its frame in
// ref. It returns apart those that ref does not show.
func (c *calibration) newSegment(part Part, side trial.Side, walk, ref, flexed *body) (seg *Segment, uncalibrated []Point) {
	markers := c.walk.tracked(part, side)
	local := ref.shape(markers, ref.b == c.walk)
	bent := local
	if flexed != nil && (part == Thigh || part == Shank) {
		bent = flexed.shape(markers, false)
	}
	seg = &Segment{Name: SegmentName(part, side), Part: part, Side: side, Direct: walk.poses, Proximal: local[len(markers)]}
	seg.Calibrated = ref.b != c.walk
	add := func(i int, point Point) {
		if geom.IsGap(local[i]) {
			uncalibrated = append(uncalibrated, point)
			return
		}
		if point.Local, point.Flexed = local[i], bent[i]; geom.IsGap(bent[i]) {
			point.Flexed = local[i]
			c.inform("%s is missing from the flexed static trial and keeps its standing place.", point.Label)
		}
		seg.Points = append(seg.Points, point)
	}
	for i, m := range markers {
		point := Point{Label: m.Label, Pos: m.Pos}
		point.Role, point.Side = c.walk.roleOf(m.Marker)
		add(i, point)
	}
	steadied := part != Foot && breadth(locals(seg.Points)) < slenderCluster || slices.Contains(c.set.centres, part.String())
	if (len(seg.Points) < 3 || steadied) && part != Pelvis && walk.proximal != nil {
		centre := [...]string{Thigh: "HJC", Shank: "KJC", Foot: "AJC"}[part]
		add(len(markers), Point{Label: side.Letter() + centre, Computed: true, Pos: walk.proximal})
	}
	return seg, uncalibrated
}

// placeLate gives markers that the calibration did not show the places at which
// the segment's direct pose carries them. It reports whether there were any.
func (c *calibration) placeLate(seg *Segment, points []Point) (placed bool) {
	for _, point := range points {
		if point.Local = meanLocal(seg.Direct, point.Pos, nil); geom.IsGap(point.Local) || point.Computed {
			c.inform("%s is left out of the %s: it is never seen with the markers that calibrate it.", point.Label, seg.Title())
			continue
		}
		point.Flexed, placed = point.Local, true
		skin := len(slices.DeleteFunc(slices.Clone(seg.Points), func(p Point) bool { return p.Computed }))
		seg.Points = slices.Insert(seg.Points, skin, point)
		c.tell(note.New(note.ForTheRecord, "The calibration does not show %s, so its place on the %s is taken from the moving markers.", point.Label, seg.Title()))
	}
	return placed
}

// measureFlexion records the knee's flexion in the two calibration postures.
func (c *calibration) measureFlexion(side trial.Side, standing, flexed *[Free][]geom.Pose) {
	c.measureStanding(side, standing)
	if c.flexed == nil {
		return
	}
	for i, poses := range []*[Free][]geom.Pose{standing, flexed} {
		c.rig.Legs[side.Index()].KneeFlexion[i] = series.Mean(len(poses[Shank]), func(f int) float64 {
			a, _, _ := poses[Thigh][f].R.TMul(poses[Shank][f].R).YXZ()
			return a
		})
	}
}

// setSizes gives each segment the width at which it is drawn.
func (c *calibration) setSizes() {
	for _, seg := range c.rig.Segments {
		switch length := geom.Norm(seg.Proximal); seg.Part {
		case Pelvis:
			hips := geom.Distance(c.rig.Legs[0].Hip, c.rig.Legs[1].Hip)
			seg.Width = firstKnown(span(c.walk.path(RoleASIS, trial.Left), c.walk.path(RoleASIS, trial.Right)),
				c.subject.get(InterAsisDistance, seg.Side), 1.5*hips, 230)
			if geom.IsGap(seg.Proximal) {
				seg.Proximal = r3.Vec{X: -0.75 * seg.Width}
			}
		case Thigh:
			seg.Width = firstKnown(c.subject.get(KneeWidth, seg.Side), 0.26*length)
		case Shank:
			seg.Width = firstKnown(c.subject.get(AnkleWidth, seg.Side), 0.17*length)
		default:
			seg.Width = firstKnown(1.2*c.subject.get(AnkleWidth, seg.Side), 0.55*length)
		}
	}
}

func firstKnown(sizes ...float64) float64 {
	for _, size := range sizes {
		if size > 0 {
			return size
		}
	}
	return math.NaN()
}
