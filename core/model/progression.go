package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/list"
)

const (
	// overground is the travel, in mm, from which Plug-in Gait takes the
	// direction of walking from the path and not from the pelvis.
	overground = 800
	// alongAxis is how near a laboratory axis a walk must run to be measured from it.
	alongAxis = 15 * geom.Degree
	// returns is the farthest reach of a walk, over its distance from start to
	// end, from which it is one out and back. A corner gives at most 1.
	returns = 1.5
	// still is how far, in mm, the markers of a standing subject may wander.
	still = 100
)

// Standing reports whether the subject stays in place, as in a static trial:
// nine markers in ten stay within 100 mm, and the recording is long enough to tell.
func Standing(t *trial.Trial) bool {
	moving, seen := 0, 0
	step := max(1, t.Frames/200)
	for _, m := range t.Markers {
		if m.Virtual || !m.Seen() {
			continue
		}
		sample := list.Times(t.Frames/step, func(i int) r3.Vec { return m.Pos[i*step] })
		centre := geom.Mean(sample)
		reach := quantile(0.95, len(sample), func(i int) float64 { return geom.Distance(sample[i], centre) })
		// A few frames of a walk stay within reach too, but not below walking speed.
		if seen++; reach > still/2 || 2*reach > 10+200*float64(t.Frames)/t.Rate {
			moving++
		}
		if 10*moving > len(t.Markers) { // whatever the rest do
			return false
		}
	}
	return seen > 0 && 10*moving <= seen
}

func level(v r3.Vec) r3.Vec { return r3.Vec{X: v.X, Y: v.Y} }

func nearestAxis(v r3.Vec) r3.Vec {
	if math.Abs(v.X) >= math.Abs(v.Y) {
		return r3.Vec{X: math.Copysign(1, v.X)}
	}
	return r3.Vec{Y: math.Copysign(1, v.Y)}
}

// setProgression chooses the direction from which pelvis angles and foot
// progression are measured. Plug-in Gait always takes a laboratory axis; so
// does this, unless no part of the walk runs along that axis.
func (c *calibration) setProgression(pelvis []geom.Pose) {
	seen := slices.DeleteFunc(slices.Clone(pelvis), geom.Pose.IsGap)
	n := len(seen)
	facing := func(from, to float64) r3.Vec {
		var sum r3.Vec
		for _, p := range seen[int(from*float64(n)) : int(to*float64(n-1))+1] {
			sum = r3.Add(sum, level(p.R.X))
		}
		return sum
	}
	travel := func(from, to int) r3.Vec { return level(r3.Sub(seen[to].T, seen[from].T)) }
	turns := geom.Between(facing(0, 0.2), facing(0.8, 1)) > 45*geom.Degree

	tell := func(format string, args ...any) {
		n := note.New(note.WorthKnowing, format, args...)
		for _, side := range trial.Sides {
			n = n.On(PelvisTilt.Column(side), PelvisObliquity.Column(side), PelvisRotation.Column(side), FootProgression.Column(side))
		}
		c.tell(n)
	}

	forward := travel(0, n-1)
	stretches := []r3.Vec{forward}
	axis := nearestAxis(forward)
	farthest := 0
	for f := range seen {
		if r3.Norm2(travel(0, f)) > r3.Norm2(travel(0, farthest)) {
			farthest = f
		}
	}
	switch out := geom.Norm(travel(0, farthest)); {
	case out > overground && out > returns*geom.Norm(forward) && r3.Dot(facing(0, 0.2), facing(0.8, 1)) < 0:
		// Out and back: the line from start to end says nothing of the way walked.
		forward = travel(0, slices.IndexFunc(seen, func(p geom.Pose) bool { return geom.Distance(p.T, seen[0].T) >= out/2 }))
		stretches, axis = []r3.Vec{forward}, nearestAxis(forward)
	case geom.Norm(forward) <= overground:
		forward = c.stepping(pelvis, facing(0.45, 0.55))
		stretches, axis = []r3.Vec{forward}, nearestAxis(forward)
	case turns:
		forward = travel(0, n/3)
		stretches = append(stretches, forward, travel(2*n/3, n-1))
	case r3.Dot(forward, facing(0, 1)) < -0.7*geom.Norm(forward)*geom.Norm(facing(0, 1)):
		forward, axis = r3.Scale(-1, forward), r3.Scale(-1, axis)
		stretches = []r3.Vec{forward}
		tell("The subject walks backwards; pelvis angles and foot progression are measured from the way the subject faces.")
	}
	switch off := geom.Between(forward, nearestAxis(forward)); {
	case slices.ContainsFunc(stretches, func(v r3.Vec) bool { return geom.Between(v, axis) <= alongAxis }):
		forward = axis
	case off <= alongAxis: // a turning walk that starts along another axis than it gains on
		forward = nearestAxis(forward)
	case !c.standing:
		tell("The walk runs %.0f° off the laboratory's axes; pelvis angles and foot progression are measured from the "+
			"direction of walking, where Vicon would take the axis.", off/geom.Degree)
	}
	if turns {
		tell("The subject turns; pelvis angles and foot progression are measured from one fixed direction and include the turn.")
	}
	c.rig.Progression = geom.Frame(r3.Vec{Z: 1}, r3.Cross(r3.Vec{Z: 1}, forward))
}

// stepping returns the line along which the feet swing under the pelvis, on
// the side of facing, or facing itself if they do not swing. On a treadmill
// this keeps a pelvis that is held turned from hiding its own rotation.
func (c *calibration) stepping(pelvis []geom.Pose, facing r3.Vec) r3.Vec {
	var swings []r3.Vec
	for _, leg := range c.rig.Legs {
		swing := list.Times(len(leg.Heel), func(f int) r3.Vec { return r3.Sub(leg.Heel[f], pelvis[f].T) })
		centre := geom.Mean(swing)
		for _, p := range swing {
			swings = append(swings, r3.Sub(p, centre))
		}
	}
	line, variance := principalLine(swings)
	line = r3.Scale(math.Copysign(1, r3.Dot(line, facing)), line)
	if variance > still*still/2 && geom.Between(line, facing) < 45*geom.Degree {
		return line
	}
	return facing
}
