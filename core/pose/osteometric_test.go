package pose

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// bones returns a bone and its copy at 1.2 times the size, elsewhere. A side of
// −1 mirrors the copy.
func bones(n int, side float64) (source, target []Landmark) {
	for i, p := range limbShape(seeded(16), n) {
		name := string(rune('a' + i))
		source = append(source, Landmark{name, p})
		p.Y *= side
		target = append(target, Landmark{strings.ToUpper(name), tumble(1)[0].Apply(r3.Scale(1.2, p))})
	}
	return source, target
}

func TestScalingPredictsMissingLandmarks(t *testing.T) {
	for _, c := range []struct {
		side float64
		hand geom.Handedness
	}{{1, geom.Proper}, {-1, geom.Mirror}, {1, geom.Unguarded}, {-1, geom.Unguarded}} {
		source, target := bones(5, c.side)
		known := slices.Clone(target[1:])
		slices.Reverse(known)
		s, err := ScaleLandmarks(source, known, c.hand)
		if err != nil {
			t.Fatal(err)
		}
		off := geom.Distance(s.Landmarks[0].Predicted, target[0].Pos)
		if !(off < 1e-9 && s.MeanError < 1e-9 && math.Abs(s.Transform.Scale-1.2) < 1e-12) || s.Mirrored != (c.side < 0) || s.Shared != 4 || s.Notes != nil {
			t.Errorf("%+v: off by %g mm in %+v", c, off, s)
		}
	}
}

func TestLeaveOneOutSeesTheWholeErrorOfOneLandmark(t *testing.T) {
	source, target := bones(6, 1)
	target[2].Pos = r3.Add(target[2].Pos, r3.Vec{X: 3, Z: -4})
	s, err := ScaleLandmarks(source, target, geom.Proper)
	if err != nil {
		t.Fatal(err)
	}
	l, at := s.Landmarks[2], target[2].Pos
	if want := (r3.Vec{X: math.Abs(3 / at.X), Z: math.Abs(4 / at.Z)}); !(math.Abs(l.Error-5) < 1e-9 && geom.Distance(l.Relative, want) < 1e-9) {
		t.Errorf("%+v, want 5 mm and %v", l, want)
	}
}

func TestScalingDoubtsAndRefusals(t *testing.T) {
	source, target := bones(6, -1)
	for want, c := range map[string]struct {
		source, target []Landmark
		hand           geom.Handedness
	}{
		"share 2 landmarks":       {source, target[:2], geom.Mirror},
		`two landmarks named "A"`: {append(source[:3:3], target[0]), target, geom.Mirror},
		"opposite sides":          {source, target[:3], geom.Unguarded},
		"needs four":              {source, target[:3], geom.Mirror},
		"check the sides":         {source, target, geom.Proper},
		"source has no F":         {source[:5], target, geom.Mirror},
	} {
		s, err := ScaleLandmarks(c.source, c.target, c.hand)
		if err != nil {
			s = &Scaling{Notes: []string{err.Error()}}
		}
		if !strings.Contains(strings.Join(s.Notes, " "), want) {
			t.Errorf("got %q, want %q", s.Notes, want)
		}
	}
}
