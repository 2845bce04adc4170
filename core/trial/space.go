package trial

import (
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// Axis names a file's vertical axis. The zero value means not stated.
type Axis string

// The vertical axes.
const (
	XUp Axis = "x"
	YUp Axis = "y"
	ZUp Axis = "z"

	// A few laboratories have an axis that points at the floor.
	XDown Axis = "-x"
	YDown Axis = "-y"
	ZDown Axis = "-z"
)

// Axes returns the six vertical axes.
func Axes() []Axis { return []Axis{XUp, YUp, ZUp, XDown, YDown, ZDown} }

// Unit is a file's unit of length. The zero value means not stated.
type Unit string

// The units of length.
const (
	Millimetres Unit = "mm"
	Centimetres Unit = "cm"
	Metres      Unit = "m"
)

// Millimetres returns the length of the unit in mm.
func (u Unit) Millimetres() float64 {
	switch u {
	case Centimetres:
		return 10
	case Metres:
		return 1000
	}
	return 1
}

// Basis is how a unit or a vertical axis became known.
type Basis string

// The ways of knowing.
const (
	FromFile Basis = "stated in the file"
	Inferred Basis = "inferred"
	Assumed  Basis = "assumed"
	FromUser Basis = "set by the user"
)

// Space records the file's own unit and vertical axis. The zero value is
// millimetres with Z up.
type Space struct {
	Unit      Unit
	UnitBasis Basis
	Up        Axis
	UpBasis   Basis
}

// ToFile returns the rotation from Z-up coordinates to the file's own axes.
// Its transpose turns the file's coordinates upright.
func (s Space) ToFile() geom.Mat {
	switch s.Up {
	case XUp:
		return geom.Mat{X: r3.Vec{Y: 1}, Y: r3.Vec{Z: 1}, Z: r3.Vec{X: 1}}
	case YUp:
		return geom.Mat{X: r3.Vec{X: 1}, Y: r3.Vec{Z: -1}, Z: r3.Vec{Y: 1}}
	case XDown, YDown, ZDown:
		up := Space{Up: s.Up[1:]}.ToFile()
		return geom.Mat{X: up.X, Y: r3.Scale(-1, up.Y), Z: r3.Scale(-1, up.Z)}
	}
	return geom.Identity()
}
