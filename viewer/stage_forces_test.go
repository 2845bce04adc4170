package viewer

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

func TestTheGroundReactionRisesFromTheStandingFoot(t *testing.T) {
	r := demo()
	stage, c := NewStage(r), r.Contacts[0]
	frame, d := (c.Frames.First+c.Frames.Last)/2, Display{Layers: FloorGrid}
	s := stage.Scene(frame, d)
	if len(s.Capsules) != 2 || len(s.Triangles) != 2*len(r.Plates) {
		t.Fatalf("%d capsules and %d triangles for one arrow and %d plates", len(s.Capsules), len(s.Triangles), len(r.Plates))
	}
	heel, toe := r.Trial.Marker(c.Side.Letter() + "HEE").Pos[frame], r.Trial.Marker(c.Side.Letter() + "TOE").Pos[frame]
	foot, tip := s.Capsules[0].A, s.Capsules[1].B
	if geom.Distance(foot, geom.Mid(heel, toe)) > 150 || geom.Unit(r3.Sub(tip, foot)).Z < 0.95 {
		t.Errorf("the arrow runs from %v to %v, and the foot from %v to %v", foot, tip, heel, toe)
	}
	if !slices.ContainsFunc(s.Lines, func(l Line) bool { return l.B.Z-l.A.Z > 200 }) {
		t.Error("there is no butterfly")
	}
	if n := testing.AllocsPerRun(3, func() { stage.Scene(frame, d) }); n > 0 {
		t.Errorf("%g allocations for a frame", n)
	}
	d.NoForces, d.NoButterfly = true, true
	if s = stage.Scene(frame, d); len(s.Capsules)+len(s.Lines)+len(s.Triangles) != 0 {
		t.Error("the forces do not switch off")
	}
}
