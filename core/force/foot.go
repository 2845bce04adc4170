package force

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

const (
	toesShare = 0.3 // of the way from heel to toe marker, by which the toes reach beyond it
	// footPerAnkle is the distance from toe to heel over that from toe to ankle
	// centre, for a foot without a heel marker.
	footPerAnkle = 1.34

	restingSpeed  = 200 // mm/s
	restingHeight = 15  // mm above a marker's lowest tenth
)

// foot is the ends of one foot per frame.
type foot struct {
	ends [2][]r3.Vec // heel and toe; nil if unknown
	low  [2]float64  // the height of each when it is down
	rate float64
}

func feetOf(rig *model.Rig) (feet [2]foot) {
	if rig == nil {
		return feet
	}
	for i, side := range trial.Sides {
		heel, toe := heelOf(rig, side), rig.Legs[i].Toe
		if heel == nil || toe == nil {
			continue
		}
		feet[i] = foot{ends: [2][]r3.Vec{heel, toe}, rate: rig.Rate}
		for k, path := range feet[i].ends {
			const most = 2000 // frames sampled
			step := 1 + len(path)/most
			feet[i].low[k] = series.QuantileOf(len(path)/step, 0.1, func(f int) float64 { return path[f*step].Z })
		}
	}
	return feet
}

// heelOf returns the heel marker's path or, without one, where the foot's frame puts it.
func heelOf(rig *model.Rig, side trial.Side) []r3.Vec {
	heel, i := rig.Legs[side.Index()].Heel, rig.Find(model.Foot, side)
	if i < 0 || slices.ContainsFunc(heel, func(p r3.Vec) bool { return !geom.IsGap(p) }) {
		return heel
	}
	heel = nil
	for _, p := range rig.Segments[i].Direct {
		heel = append(heel, geom.Along(p.T, footPerAnkle*geom.Norm(rig.Segments[i].Proximal), p.R.Z))
	}
	return heel
}

// sole returns its two ends at a frame, or gaps.
func (ft foot) sole(frame int) (heel, tip r3.Vec) {
	if ft.ends[0] == nil {
		return geom.Gap(), geom.Gap()
	}
	heel, toe := ft.ends[0][frame], ft.ends[1][frame]
	along := geom.Unit(level(r3.Sub(toe, heel)))
	return heel, geom.Along(toe, toesShare*geom.Distance(toe, heel), along)
}

func level(v r3.Vec) r3.Vec { return r3.Vec{X: v.X, Y: v.Y} }

// distance returns how far a point lies from the sole, seen from above; NaN at a gap.
func (ft foot) distance(frame int, point r3.Vec) float64 {
	heel, tip := ft.sole(frame)
	along, to := level(r3.Sub(tip, heel)), level(r3.Sub(point, heel))
	return geom.Norm(geom.Along(to, -min(max(r3.Dot(to, along)/r3.Norm2(along), 0), 1), along))
}

// restsOn reports whether the heel or the toe is down on a plate.
func (ft foot) restsOn(p *Plate, frame int) bool {
	for k, path := range ft.ends {
		if frame == 0 || frame >= len(path)-1 {
			continue
		}
		speed := geom.Distance(path[frame+1], path[frame-1]) * ft.rate / 2
		if speed < restingSpeed && path[frame].Z < ft.low[k]+restingHeight && p.outside(path[frame]) < 0 {
			return true
		}
	}
	return false
}
