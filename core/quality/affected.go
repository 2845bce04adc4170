package quality

import (
	"slices"
	"strings"

	"solidgait/core/curve"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// Affected says for each side, by trial.Side.Index, which angles a finding touches.
type Affected [2][model.AllAngles]bool

// Has reports whether the angle is affected.
func (a Affected) Has(side trial.Side, angle model.Angle) bool { return a[side.Index()][angle] }

// Touches reports whether a curve is affected: an angle, or any other curve
// that depends on the segments of an affected angle.
func (a Affected) Touches(c curve.Curve) bool {
	if angle, isAngle := model.AngleOf(c.Quantity); isAngle {
		return a.Has(c.Side, angle)
	}
	for angle := range model.AllAngles {
		segments := angle.Segments(c.Side)
		if a.Has(c.Side, angle) && slices.Contains(c.Segments, segments[0]) && slices.Contains(c.Segments, segments[1]) {
			return true
		}
	}
	return false
}

// Affects returns the angles that depend on the finding's markers. Set chain
// for Plug-in Gait's direct construction: each segment is built on the one
// above, so an error runs down the leg, and a marker that it does not use
// affects nothing. Otherwise an error stays with the joints of the marker's
// segment, and of the segments that lean on a joint centre made from it. A note
// that names no marker or segment affects every angle.
func (f Finding) Affects(rig *model.Rig, chain bool) Affected {
	var out Affected
	for _, side := range trial.Sides {
		var touched, present [model.Free]bool
		for part := range model.Free {
			i := rig.Find(part, side)
			if i < 0 {
				continue
			}
			s := rig.Segments[i]
			present[part] = true
			touched[part] = f.concerns(s, chain) || part > model.Pelvis && touched[part-1] && (chain || leans(s))
		}
		for angle := range model.AllAngles {
			parent, child := angle.Parts()
			out[side.Index()][angle] = present[parent] && present[child] && (touched[parent] || touched[child])
		}
	}
	return out
}

// building are the markers from which Plug-in Gait makes its frames in a
// moving trial. The heel serves only in the static one.
var building = []model.Role{
	model.RoleASIS, model.RolePSIS, model.RoleSacrum, model.RoleThighWand, model.RoleKnee,
	model.RoleShankWand, model.RoleAnkle, model.RoleToe,
}

func (f Finding) concerns(s *model.Segment, chain bool) bool {
	if chain && f.Kind != Deformation && len(f.Markers) > 0 {
		return slices.ContainsFunc(s.Points, func(p model.Point) bool {
			return slices.Contains(building, p.Role) && slices.ContainsFunc(f.Markers, func(label string) bool { return strings.EqualFold(p.Label, label) })
		})
	}
	if f.Segment == s.Name || f.Segment == "" && len(f.Markers) == 0 {
		return true
	}
	return f.Kind != Deformation && slices.ContainsFunc(f.Markers, s.Tracks)
}

func leans(s *model.Segment) bool {
	return slices.ContainsFunc(s.Points, func(p model.Point) bool { return p.Computed })
}
