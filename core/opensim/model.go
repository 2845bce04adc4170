// Package opensim gives a trial's movement as the coordinates of two OpenSim
// models: gait2392 (Delp 1990) and that of Rajagopal 2016.
//
// OpenSim's axes are X forward, Y up and Z to the right. Its pelvis and hip turn
// about Z, X and Y in that order, which is the order of the clinical angles.
package opensim

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// Model names an OpenSim model.
type Model string

// The models.
const (
	Gait2392  Model = "gait2392"
	Rajagopal Model = "rajagopal"
)

// ParseModel returns the model of a name, in any letter case.
func ParseModel(name string) (Model, error) {
	m := Model(strings.ToLower(name))
	if _, known := skeletons[m]; !known {
		return "", fmt.Errorf("the OpenSim model must be %s or %s, not %q", Gait2392, Rajagopal, name)
	}
	return m, nil
}

// skeleton is what the conversion needs of a generic model and its marker set.
type skeleton struct {
	asis, rear r3.Vec  // the right ASIS marker, and the sacral or mid-PSIS one, in the pelvis, in mm
	kneeSign   float64 // of flexion
	patella    bool    // it has a coordinate that must follow the knee's
}

var skeletons = map[Model]skeleton{
	Gait2392:  {asis: fromOpenSim(20, 30, 128), rear: fromOpenSim(-160, 40, 0), kneeSign: -1},
	Rajagopal: {asis: fromOpenSim(9.5, 18.1, 128.5), rear: fromOpenSim(-155, 35, 0), kneeSign: 1, patella: true},
}

// fromOpenSim returns a vector in this program's axes: forward, left and up.
func fromOpenSim(forward, up, right float64) r3.Vec { return r3.Vec{X: forward, Y: -right, Z: up} }

// neutralTilt returns the anterior tilt that the markers show, in radians, when
// the model's pelvis_tilt is zero.
func (s skeleton) neutralTilt() float64 { return math.Atan2(s.rear.Z-s.asis.Z, s.asis.X-s.rear.X) }
