package pose

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"solidgait/core/geom"
)

func solidify(tb testing.TB, points [][]r3.Vec, opt SolidOptions) *Solid {
	tb.Helper()
	s, err := Solidify(points, opt)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

// angleSeries returns the angle at each of three markers in the given frames,
// by the law of cosines.
func angleSeries(points [][]r3.Vec, markers [3]int, frames []int) (series [3][]float64) {
	for i := range series {
		at, p, q := points[markers[i]], points[markers[(i+1)%3]], points[markers[(i+2)%3]]
		for _, f := range frames {
			a, b, c := geom.Distance(p[f], q[f]), geom.Distance(at[f], p[f]), geom.Distance(at[f], q[f])
			series[i] = append(series[i], math.Acos((b*b+c*c-a*a)/(2*b*c)))
		}
	}
	return series
}

func scoreOf(points [][]r3.Vec, markers [3]int) float64 {
	s := angleSeries(points, markers, upTo(len(points[0])))
	return stat.StdDev(s[0], nil) + stat.StdDev(s[1], nil) + stat.StdDev(s[2], nil)
}

func upTo(n int) (indices []int) {
	for i := range n {
		indices = append(indices, i)
	}
	return indices
}

func TestSolidifyFollowsThePaperStepByStep(t *testing.T) {
	for seed := range uint64(10) {
		rng := seeded(seed)
		points := carry(rng, limbShape(rng, 5), tumble(90), 3)
		s := solidify(t, points, SolidOptions{})

		best := s.Triangles[0].Markers
		for _, markers := range triples(5) {
			if scoreOf(points, markers) < scoreOf(points, best) || math.Abs(s.Triangles[0].Score-scoreOf(points, best)) > 1e-12 {
				t.Fatalf("seed %d: chose %v over %v", seed, best, markers)
			}
		}
		frames, gone := upTo(90), []int(nil)
		for len(frames) > 68 { // 67.5, rounded
			off := make([]float64, len(frames))
			for _, angles := range angleSeries(points, best, frames) {
				floats.AddConst(-stat.Mean(angles, nil), angles)
				floats.Add(off, floats.MulTo(angles, angles, angles))
			}
			at := floats.MaxIdx(off)
			gone = append(gone, frames[at])
			frames = slices.Delete(frames, at, at+1)
		}
		if !slices.Equal(s.Eliminated, gone) || s.Retained[gone[0]] || !s.Retained[frames[0]] {
			t.Fatalf("seed %d: eliminated %v, want %v", seed, s.Eliminated, gone)
		}
		checkTriangle(t, s, points, frames)
	}
}

// checkTriangle compares the shape with the means, and the fit with its closed
// form: the planes and bisectors coincide, and vertex 1 moves along the bisector.
func checkTriangle(t *testing.T, s *Solid, points [][]r3.Vec, retained []int) {
	t.Helper()
	v := [3]int(s.Markers)
	measured, side := angleSeries(points, v, retained), 0.0
	if !slices.IsSorted([]float64{stat.StdDev(measured[0], nil), stat.StdDev(measured[1], nil), stat.StdDev(measured[2], nil)}) {
		t.Errorf("vertices %v are not in order of deformation", v)
	}
	for _, f := range retained {
		side += geom.Distance(points[v[0]][f], points[v[1]][f]) / float64(len(retained))
	}
	rays := func(p [][]r3.Vec, f int) (bisector, normal r3.Vec) {
		a, b := geom.Unit(r3.Sub(p[v[1]][f], p[v[0]][f])), geom.Unit(r3.Sub(p[v[2]][f], p[v[0]][f]))
		return r3.Add(a, b), r3.Cross(a, b)
	}
	for f := range s.Poses {
		solid := angleSeries(s.Positions, v, []int{f})
		bisector, normal := rays(points, f)
		solidBisector, solidNormal := rays(s.Positions, f)
		apex := geom.Along(points[v[0]][f], 1.0/3, r3.Sub(bisector, solidBisector))
		for what, off := range map[string]float64{
			"first angle":  solid[0][0] - stat.Mean(measured[0], nil),
			"second angle": solid[1][0] - stat.Mean(measured[1], nil),
			"side":         geom.Distance(s.Positions[v[0]][f], s.Positions[v[1]][f]) - side,
			"bisector":     geom.Between(bisector, solidBisector),
			"plane":        geom.Between(normal, solidNormal),
			"vertex 1":     geom.Distance(apex, s.Positions[v[0]][f]),
		} {
			if !(math.Abs(off) < 1e-10) {
				t.Fatalf("frame %d: %s is off by %g", f, what, off)
			}
		}
	}
}

func TestSolidsAreRigidAndRigidInputIsUnchanged(t *testing.T) {
	shapes := [][]r3.Vec{limbShape(seeded(1), 3), limbShape(seeded(2), 7), {{}, {X: 60}, {X: 60, Y: 100}, {Y: 100}}, {{}, {X: 400}, {X: 150, Y: 6}}}
	for _, shape := range shapes {
		for _, count := range []int{3, 4, 7} {
			rigid := carry(seeded(1), shape, tumble(150), 0)
			same := solidify(t, rigid, SolidOptions{Markers: count})
			s := solidify(t, carry(seeded(1), shape, tumble(150), 1), SolidOptions{Markers: count})
			if len(s.Markers) != min(count, len(shape)) {
				t.Errorf("a solid of %d from %d markers has %v", count, len(shape), s.Markers)
			}
			for m := range shape {
				n := (m + 1) % len(shape)
				for f := range rigid[m] {
					moved := geom.Distance(same.Positions[m][f], rigid[m][f])
					stretch := geom.Distance(s.Positions[m][f], s.Positions[n][f]) - geom.Distance(s.Shape[m], s.Shape[n])
					if !(moved < 1e-9 && math.Abs(stretch) < 1e-9) {
						t.Fatalf("%d of %v: moved %g mm, stretched %g mm", count, shape, moved, stretch)
					}
				}
			}
		}
	}
}

func TestRetainedShareRoundsToTheNearestFrame(t *testing.T) {
	for _, c := range []struct {
		frames, kept int
		share        float64
	}{{11, 8, 0}, {10, 8, 0}, {1, 1, 0}, {2, 2, 0}, {40, 40, 1}, {40, 20, 0.5}, {40, 1, 0.001}} {
		points := carry(seeded(7), limbShape(seeded(7), 3), tumble(c.frames+3), 2)
		hide(points[1], 0, 3)
		s := solidify(t, points, SolidOptions{Retain: c.share})
		if c.frames-len(s.Eliminated) != c.kept || s.Retained[1] || !s.Poses[1].IsGap() || !geom.IsGap(s.Positions[0][1]) {
			t.Errorf("%+v: eliminated %v", c, s.Eliminated)
		}
	}
}

func TestSteadyButUselessTrianglesDoNotWin(t *testing.T) {
	shape := []r3.Vec{{}, {X: 3, Z: 200}, {Z: 400}, {X: 90, Z: 150}, {Y: 90, Z: 250}}
	points := carry(seeded(8), shape, tumble(200), 0)
	points[3] = carry(seeded(8), shape, tumble(200), 4)[3]
	hide(points[4], 5, 200)
	s := solidify(t, points, SolidOptions{})
	if !s.Has(3) || s.Has(4) {
		t.Errorf("the solid is %v", s.Markers)
	}
	for markers, want := range map[[3]int]string{{0, 1, 2}: "nearly collinear", {0, 2, 4}: "too often incomplete"} {
		if got := s.Triangles[slices.IndexFunc(s.Triangles, func(t Triangle) bool { return t.Markers == markers })]; got.Excluded != want {
			t.Errorf("%+v, want %q", got, want)
		}
	}
	if off := geom.Distance(s.Positions[4][100], tumble(200)[100].Apply(shape[4])); !(off < 25) {
		t.Errorf("the hidden marker is carried %g mm from its place", off)
	}
}

func TestLargeClustersChooseAsAFullSearchWould(t *testing.T) {
	rng := seeded(9)
	points := carry(rng, limbShape(rng, 16), tumble(1000), 1)
	first := solidify(t, points, SolidOptions{}).Markers[0]
	points[first][333].X += 200 // one frame, which a sample would miss
	s := solidify(t, points, SolidOptions{})
	best, sampled := scoreOf(points, s.Triangles[0].Markers), 0
	for _, triangle := range s.Triangles {
		if triangle.Excluded == "" && scoreOf(points, triangle.Markers) < best {
			t.Errorf("chose %v over %v", s.Markers, triangle.Markers)
		}
		if triangle.Sampled {
			sampled++
		}
	}
	if sampled < len(s.Triangles)/2 {
		t.Errorf("only %d of %d triangles were ruled out early", sampled, len(s.Triangles))
	}
}

func TestTetrahedronTakesTheSteadiestMarkersAndDropsItsWorstFrame(t *testing.T) {
	for _, n := range []int{7, 15} {
		shape, steady := limbShape(seeded(10), n), []int{0, 2, 3, 6}
		points, quiet := carry(seeded(10), shape, tumble(100), 6), carry(seeded(11), shape, tumble(100), 0.1)
		for _, m := range steady {
			points[m] = quiet[m]
		}
		for i, m := range steady {
			points[m][40+i] = r3.Add(points[m][40+i], r3.Vec{X: 2, Y: 2, Z: 2})
		}
		s := solidify(t, points, SolidOptions{Markers: 4})
		if !slices.Equal(slices.Sorted(slices.Values(s.Markers)), steady) || !slices.Equal(slices.Sorted(slices.Values(s.Eliminated[:4])), []int{40, 41, 42, 43}) {
			t.Errorf("%d markers: solid %v, first eliminated %v", n, s.Markers, s.Eliminated[:4])
		}
	}
}

func TestSolidifyRefusals(t *testing.T) {
	good := carry(seeded(1), limbShape(seeded(1), 3), tumble(9), 1)
	for want, c := range map[string]struct {
		points [][]r3.Vec
		opt    SolidOptions
	}{
		"three points":     {good[:2], SolidOptions{}},
		"differ in length": {[][]r3.Vec{good[0], good[1], good[2][:4]}, SolidOptions{}},
		"no frame shows":   {make([][]r3.Vec, 3), SolidOptions{}},
		"not 75":           {good, SolidOptions{Retain: 75}},
		"not NaN":          {good, SolidOptions{Retain: math.NaN()}},
		"not 2":            {good, SolidOptions{Markers: 2}},
	} {
		if _, err := Solidify(c.points, c.opt); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for _, line := range [][]r3.Vec{{{}, {X: 100}, {X: 300}}, {{}, {}, {X: 300}}, {{}, {}, {}}} {
		if _, err := Solidify(carry(seeded(1), line, tumble(9), 0), SolidOptions{}); !errors.Is(err, geom.ErrCollinear) {
			t.Errorf("%v: got %v", line, err)
		}
	}
}

// Beyond the budget for proof the choice rests on samples.
func TestVeryLargeClustersChooseAsAFullSearchWould(t *testing.T) {
	if testing.Short() {
		t.Skip("the full search takes a second")
	}
	rng := seeded(17)
	points := carry(rng, limbShape(rng, 20), tumble(9000), 1)
	for m, track := range points {
		for f := range track {
			track[f].Z += 4 * math.Sin(float64(f)/17+float64(m*m))
		}
	}
	full, err := rankTriangles(t.Context(), points, visibilityOf(points), true)
	if got := solidify(t, points, SolidOptions{}).Triangles[0]; err != nil || got != full[0] {
		t.Errorf("chose %+v, want %+v (%v)", got, full[0], err)
	}
}
