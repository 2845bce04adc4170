package viewer

import (
	"cmp"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// cast is Display.Roles laid over the stage's points.
type cast struct {
	of      *model.Assignment
	members []member
}

type member struct {
	model.Placement
	point int
	name  string // empty for a marker that only tracks
}

func (s *Stage) castRoles(roles *model.Assignment) {
	s.cast = cast{of: roles}
	for _, p := range roles.Markers {
		m := member{Placement: p, point: s.find(p.Label)}
		if p.Role != "" {
			m.name = strings.TrimSpace(p.Side.Letter() + " " + p.Role.Title())
		}
		if p.Doubtful {
			m.name = strings.TrimSpace(m.name + " (" + p.Label + ")?")
		}
		if m.point >= 0 {
			s.cast.members = append(s.cast.members, m)
		}
	}
}

// RoleBounds returns a sphere around the markers that an assignment uses, for
// Camera.Frame. Its centre is a gap if none is seen in the frame.
func (s *Stage) RoleBounds(frame int, roles *model.Assignment) (centre r3.Vec, radius float64) {
	var places []r3.Vec
	low, high := math.Inf(1), math.Inf(-1)
	for _, p := range roles.Markers {
		if i := s.find(p.Label); i >= 0 && p.Part != model.Free && finite(at(s.points[i].pos, frame)) {
			place := s.points[i].pos[frame]
			places, low, high = append(places, place), min(low, place.Z), max(high, place.Z)
		}
	}
	centre = geom.Mean(places)
	centre.Z = (low + high) / 2
	for _, place := range places {
		radius = max(radius, geom.Distance(place, centre))
	}
	return centre, 1.1 * radius
}

// addRoles fills the scene with the markers as Display.Roles takes them: named,
// coloured by side, and joined within each segment.
func (s *Stage) addRoles() {
	if s.cast.of != s.display.Roles {
		s.castRoles(s.display.Roles)
	}
	doubts := false
	for i := range s.cast.members {
		m := &s.cast.members[i]
		s.addMember(m, s.cast.members[:i])
		doubts = doubts || m.Doubtful
	}
	s.addSelection()
	s.scene.Tag = cmp.Or(s.scene.Tag, "Proposed roles")
	s.addKey(true, Legend, "Left", s.colors.Left, Ball)
	s.addKey(true, Legend, "Right", s.colors.Right, Ball)
	s.addKey(true, Legend, "Not used", Fade(s.colors.Muted, 0.5), Ball)
	s.addKey(doubts, Legend, "In doubt", s.colors.Deformed, Ring)
}

func (s *Stage) addMember(m *member, earlier []member) {
	pos := s.points[m.point].shown
	if !finite(pos) {
		return
	}
	ball := Sphere{Centre: pos, Radius: s.markerRadius, Color: s.colors.Side(m.Side), Through: true, ID: ID(m.point + 1)}
	switch {
	case m.Part == model.Free:
		ball.Radius, ball.Color = 0.7*ball.Radius, Fade(s.colors.Muted, 0.5)
	case m.Role != "":
		ball.Radius *= 1.4
	}
	s.scene.Spheres = append(s.scene.Spheres, ball)
	ink := ball.Color
	if m.Doubtful {
		ink = s.colors.Deformed
		s.ring(pos, 2.4, ink)
	}
	if m.name != "" {
		s.scene.Labels = append(s.scene.Labels, Label{At: pos, Text: Text{Words: m.name, Color: s.ink(ink)}, boxed: m.Doubtful})
	}
	for i := range earlier {
		if o := &earlier[i]; m.Part != model.Free && o.Part == m.Part && o.limb() == m.limb() {
			s.scene.Lines = append(s.scene.Lines, Line{A: pos, B: s.points[o.point].shown, Width: 1.5, Color: Fade(s.colors.Side(m.limb()), 0.3)})
		}
	}
}

// limb returns the side of the member's segment.
func (m *member) limb() trial.Side {
	if m.Part == model.Pelvis {
		return trial.NoSide
	}
	return m.Side
}
