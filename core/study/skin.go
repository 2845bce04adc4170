package study

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/study/internal/random"
	"solidgait/core/trial"
)

// site is where a marker sits on the left of the size 1 body.
type site struct {
	name  string
	bone  bone
	at    r3.Vec
	loose float64 // its soft-tissue movement as a share of the thigh's
}

var midlineSites = []site{
	{"C7", trunk, r3.Vec{X: -75, Z: 600}, 0},
	{"T10", trunk, r3.Vec{X: -125, Z: 350}, 0},
	{"CLAV", trunk, r3.Vec{X: 50, Z: 535}, 0},
	{"STRN", trunk, r3.Vec{X: 105, Z: 370}, 0},
}

// pairedSites put the wands in the frontal planes, as Plug-in Gait assumes.
// The cluster markers are deliberately irregular.
var pairedSites = []site{
	{"ASI", pelvis, r3.Vec{Y: interASIS / 2.0}, 0.35},
	{"PSI", pelvis, r3.Vec{X: -178, Y: 46}, 0.25},
	{"THI", thigh, r3.Vec{Y: 140, Z: 175}, 0.8},
	{"KNE", thigh, r3.Vec{Y: kneeWidth / 2}, 0.7},
	{"TIB", shank, r3.Vec{Y: 115, Z: 165}, 0.4},
	{"ANK", shank, r3.Vec{Y: ankleWidth / 2}, 0.25},
	{"HEE", sole, heelFromToe, 0.15},
	{"TOE", sole, r3.Vec{}, 0.15},
	{"F01", thigh, r3.Vec{X: 68, Y: 52, Z: 262}, 1},
	{"F02", thigh, r3.Vec{X: -24, Y: 86, Z: 236}, 1},
	{"F03", thigh, r3.Vec{X: 74, Y: 8, Z: 168}, 1},
	{"F04", thigh, r3.Vec{X: 44, Y: 56, Z: 98}, 1},
	{"F05", thigh, r3.Vec{X: -38, Y: 62, Z: 122}, 1},
	{"T01", shank, r3.Vec{X: 52, Y: 14, Z: 312}, 0.4},
	{"T02", shank, r3.Vec{X: -22, Y: 62, Z: 274}, 0.5},
	{"T03", shank, r3.Vec{X: 42, Y: -12, Z: 196}, 0.3},
	{"T04", shank, r3.Vec{X: 24, Y: 36, Z: 98}, 0.3},
	{"FHD", trunk, r3.Vec{X: 95, Y: 62, Z: 775}, 0},
	{"BHD", trunk, r3.Vec{X: -55, Y: 66, Z: 760}, 0},
	{"SHO", trunk, r3.Vec{X: -10, Y: 180, Z: 545}, 0},
	{"ELB", upperArm, r3.Vec{Y: 42}, 0},
	{"WRA", forearm, r3.Vec{X: 36}, 0},
	{"WRB", forearm, r3.Vec{X: -36}, 0},
	{"FIN", forearm, r3.Vec{Y: 22, Z: -85}, 0},
}

var metatarsalSites = []site{
	{"FMH", sole, r3.Vec{X: -12, Y: -38, Z: 2}, 0.15},
	{"VMH", sole, r3.Vec{X: -18, Y: 52, Z: 26}, 0.15},
}

// drivers is the number of signals that move the skin: the flexion of the
// joints above and below the bone, and the shake after a foot strike.
const drivers = 3

// skinMarker is a marker on one subject.
type skinMarker struct {
	label string
	side  trial.Side
	bone  bone // the left one
	at    r3.Vec
	slide [drivers]r3.Vec // mm in the bone's frame per unit of each driver
}

// markers places the markers. Each one's soft-tissue movement is a shift and a
// twist shared by its whole segment, which no rigid fit can remove, plus a
// smaller part of its own, which deforms the cluster.
func (b *body) markers(softTissue float64, draw random.Source) []skinMarker {
	var markers []skinMarker
	for _, side := range trial.Sides {
		var shift, twist [boneCount][drivers]r3.Vec
		for bone := range shift {
			for d := range drivers {
				shift[bone][d], twist[bone][d] = draw.Direction(), r3.Vec{Z: draw.NormFloat64() / 300}
			}
		}
		for _, s := range pairedSites {
			m := skinMarker{label: side.Letter() + s.name, side: side, bone: s.bone, at: b.place(s, side)}
			for d := range drivers {
				shared := geom.Along(r3.Cross(twist[s.bone][d], m.at), 0.55, shift[s.bone][d])
				m.slide[d] = r3.Scale(softTissue*s.loose, geom.Along(shared, 0.45, draw.Direction()))
			}
			markers = append(markers, m)
		}
	}
	for _, s := range midlineSites {
		markers = append(markers, skinMarker{label: s.name, side: trial.Left, bone: s.bone, at: b.place(s, trial.Left)})
	}
	return markers
}

// metatarsals places the forefoot's further markers. Their skin moves as the toe
// marker's does, so they leave the other markers' soft tissue as it is.
func (b *body) metatarsals(others []skinMarker) (markers []skinMarker) {
	for _, toe := range others {
		if toe.label != toe.side.Letter()+"TOE" {
			continue
		}
		for _, s := range metatarsalSites {
			m := toe
			m.label, m.at = toe.side.Letter()+s.name, b.place(s, toe.side)
			markers = append(markers, m)
		}
	}
	return markers
}

func (b *body) place(s site, side trial.Side) r3.Vec {
	at := b.scaled(s.at, side)
	if s.name == "KNE" || s.name == "ANK" {
		at.Y += side.Sign() * markerDiameter / 2
	}
	if s.name == "TIB" || s.name == "ANK" {
		at = geom.Rz(b.twist(side)).Apply(at)
	}
	return at
}

// misplace moves one marker by an offset along forward, left and up.
func misplace(markers []skinMarker, label string, by r3.Vec) bool {
	for i := range markers {
		if m := &markers[i]; strings.EqualFold(m.label, label) {
			if m.bone == sole {
				by = r3.Vec{X: by.Z, Y: by.Y, Z: -by.X}
			}
			m.at = r3.Add(m.at, by)
			return true
		}
	}
	return false
}

// position returns the marker in the laboratory. The skin is at rest in the
// upright static posture.
func (m *skinMarker) position(sk *skeleton, p *posture, shake *[2]float64) r3.Vec {
	leg := &p.legs[m.side.Index()]
	hip, knee := (leg.hip[0]-11*geom.Degree)/(40*geom.Degree), leg.knee[0]/(60*geom.Degree)
	above, below := hip, knee
	switch m.bone {
	case pelvis:
		below = 0
	case shank:
		above, below = knee, leg.ankle[0]/(30*geom.Degree)
	case sole:
		above, below = leg.ankle[0]/(20*geom.Degree), 0
	}
	at := geom.Along(geom.Along(m.at, above, m.slide[0]), below, m.slide[1])
	return sk[m.bone.on(m.side)].Apply(geom.Along(at, shake[m.side.Index()], m.slide[2]))
}

// shakeAt returns the damped 8 Hz wobble that follows each foot's strike.
func shakeAt(phase float64) (shake [2]float64) {
	for i, side := range trial.Sides {
		_, part := math.Modf(legPhase(phase, side) + 2)
		t := part * strideTime / 0.06
		shake[i] = 0.4 * t * math.Exp(1-t) * math.Sin(2*math.Pi*8*part*strideTime)
	}
	return shake
}
