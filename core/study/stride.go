package study

import (
	"math"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

// series holds the cosine and sine terms of each harmonic of the gait cycle.
type series [][2]float64

func (s series) at(w *waves) float64 {
	sum := 0.0
	for k, term := range s {
		sum += term[0]*w[k][0] + term[1]*w[k][1]
	}
	return sum
}

// waves holds the cosine and sine of each harmonic at one instant.
type waves [7][2]float64

func wavesAt(phase float64) (w waves) {
	s, c := math.Sincos(2 * math.Pi * phase)
	w[0][0] = 1
	for k := 1; k < len(w); k++ {
		w[k] = [2]float64{w[k-1][0]*c - w[k-1][1]*s, w[k-1][1]*c + w[k-1][0]*s}
	}
	return w
}

// One stride from a left foot strike, in degrees and mm. The terms are as near
// the free-speed means of Schwartz, Rozumalski and Trost (2008) as a planted
// stance foot allows; testdata/fit_stride.py makes them.
var (
	hipFlexion      = series{{17.69, 0}, {21.10, -4.31}, {-3.63, -1.94}, {-0.52, 1.40}, {-0.12, -0.24}, {-0.58, 0.23}, {-0.06, 0.56}}
	hipAdduction    = series{{-0.25, 0}, {0.50, 4.71}, {0.45, -0.50}, {-1.34, 0.08}, {-0.09, 0.07}}
	hipRotation     = series{{-1.83, 0}, {1.26, 0.71}, {-1.14, -0.71}, {-1.12, 1.01}}
	kneeFlexion     = series{{22.86, 0}, {-1.95, -18.82}, {-13.47, 7.03}, {-0.72, 4.20}, {-0.66, 0.75}, {-0.18, 0.96}, {0.02, 0.76}}
	kneeAdduction   = series{{0.45, 0}, {0.99, -0.49}, {-0.56, -1.03}, {-1.09, 0.42}}
	kneeRotation    = series{{3.19, 0}, {-4.00, 1.49}, {0.01, 1.34}, {-0.04, 0.55}}
	ankleFlexion    = series{{2.06, 0}, {-3.15, 7.38}, {1.05, -7.18}, {-4.83, -0.14}, {2.02, 1.14}, {0.50, -2.03}, {-0.86, -0.19}}
	ankleRotation   = series{{-8.97, 0}, {-3.01, -2.87}, {1.53, 1.34}, {1.90, -1.91}, {-0.02, 0.40}}
	pelvisTilt      = series{{11.67, 0}, {}, {0.47, -0.67}}
	pelvisObliquity = series{{}, {1.76, 2.09}, {}, {-1.27, 0.22}}
	pelvisRotation  = series{{}, {3.78, 2.08}, {}, {0.36, -0.37}}

	// The point between the hips, less its steady advance.
	surge  = series{{}, {}, {4.46, 2.43}, {}, {-1.08, -1.28}}
	sway   = series{{}, {-10.20, 10.26}}
	height = series{{864.81, 0}, {}, {-12.56, -4.76}, {}, {-1.57, 0.49}}
)

// inversion is schematic, and fitted to no data: the foot everts by 5° in
// mid-stance and inverts by 6° at push-off.
var inversion = series{{}, {-2.5, -3}, {2, 1.5}}

const (
	strideLength = 1293.1 // mm
	strideTime   = 1.08   // seconds
	firstStrike  = 0.2    // seconds to the first left foot strike
	footOff      = 0.6    // share of the cycle
)

// posture is the body's joint angles in Vicon's signs.
type posture struct {
	tilt, obliquity, rotation float64 // of the pelvis, as the left side reports them
	lean                      float64 // further pelvic tilt that leaves the legs where they are
	legs                      [2]legPosture
}

type legPosture struct {
	hip, knee [3]float64 // flexion, adduction, rotation
	ankle     [2]float64 // dorsiflexion, rotation
	inversion float64    // about the line from the ankle centre to the toe marker
	arm       float64    // forward swing of this side's arm
}

// legPhase returns a leg's own count of cycles, given the left leg's.
func legPhase(phase float64, side trial.Side) float64 { return phase - 0.5*float64(side.Index()) }

func stridePosture(phase float64) posture {
	w := wavesAt(phase)
	angle := func(s series) float64 { return s.at(&w) * geom.Degree }
	p := posture{tilt: angle(pelvisTilt), obliquity: angle(pelvisObliquity), rotation: angle(pelvisRotation)}
	for i, side := range trial.Sides {
		w = wavesAt(legPhase(phase, side))
		p.legs[i] = legPosture{
			hip:   [3]float64{angle(hipFlexion), angle(hipAdduction), angle(hipRotation)},
			knee:  [3]float64{angle(kneeFlexion), angle(kneeAdduction), angle(kneeRotation)},
			ankle: [2]float64{angle(ankleFlexion), angle(ankleRotation)},
			arm:   angle(series{{-4, 0}, {-16, 0}}),
		}
		p.legs[i].inversion = angle(inversion)
	}
	return p
}

// vary makes strides differ by about size. Legs vary only in swing, and only
// so as to lift the foot. The periods share no multiple with the stride.
func (p *posture) vary(phase, size, shift float64) {
	wander := func(period float64) float64 { return size * math.Sin(2*math.Pi*phase/period+shift*period) }
	p.lean = 0.5 * wander(3.7)
	for i, side := range trial.Sides {
		_, part := math.Modf(legPhase(phase, side) + 2)
		bump := math.Sin(math.Pi * max(0, part-footOff) / (1 - footOff))
		bump *= bump
		leg, apart := &p.legs[i], 0.31*float64(i)
		leg.hip[0] += bump * (size + wander(2.3+apart)) / 2
		leg.hip[1] += bump * wander(2.9+apart) / 2
		leg.hip[2] += bump * wander(3.3+apart)
		leg.knee[0] += bump * (size + wander(2.3+apart))
		leg.ankle[0] += bump * (size + wander(4.3+apart)) / 2
	}
}

// standing is the posture of a static trial: feet flat under the hips and the
// knees bent by this angle.
func standing(knee float64) posture {
	const tilt = 11 * geom.Degree
	leg := legPosture{
		hip:   [3]float64{tilt + 0.6*knee, -2 * geom.Degree, 0},
		knee:  [3]float64{knee, 0, 0},
		ankle: [2]float64{0.4 * knee, -8 * geom.Degree},
	}
	return posture{tilt: tilt, legs: [2]legPosture{leg, leg}}
}
