package force

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/curve"
	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

const (
	// mostMoment is more N·m/kg than any joint bears, and fewer N·mm/kg than a leg's own weight gives.
	mostMoment = 20
	// mostGround is more N/kg than a runner's landing, and fewer N than a toddler weighs.
	mostGround = 60
)

// Stored returns the kinetics that Vicon's software wrote into a trial, for
// comparison only; nil if it holds none. Vicon takes a stance off the plates to
// bear no load, so if there are contacts, the curves have the gaps of Kinetics.
func Stored(m Movement) (set curve.Set) {
	t := m.Trial
	for _, side := range trial.Sides {
		output := func(name string) stored {
			if o := t.Output(side.Letter() + name); o != nil {
				return o.Values
			}
			return nil
		}
		if output("KneeMoment") == nil && output("AnkleMoment") == nil {
			continue
		}
		out, ground, ankle := newCurves(side, t.Frames), output("GroundReactionForce"), output("AnkleMoment")
		// Files state these units wrongly as often as not. A tool that converts a
		// file to metres may divide every output by 1000.
		momentScale, others := 1.0, 1.0
		if max(output("HipMoment").largest(), output("KneeMoment").largest(), ankle.largest()) > mostMoment {
			momentScale = 1.0 / metre
		} else if t.Space.Unit == trial.Metres && output("KneeForce").largest() < 0.1 {
			others = metre
		}
		groundScale := others
		if others*ground.largest() > mostGround {
			groundScale /= m.Mass
		}
		toWalk := m.Rig.Progression.TMul(t.Space.ToFile().T())
		for f := range t.Frames {
			reaction := ground.at(f)
			if geom.IsGap(reaction) && ground != nil && !geom.IsGap(ankle.at(f)) {
				reaction = r3.Vec{} // Vicon stores none in swing
			}
			out.setGround(f, r3.Scale(groundScale, toWalk.Apply(reaction)))
		}
		for joint, name := range []string{"Hip", "Knee", "Ankle"} {
			force, moment, power := output(name+"Force"), output(name+"Moment"), output(name+"Power")
			for f := range t.Frames {
				p := power.at(f)
				out.setJoint(f, joint, r3.Scale(others, force.at(f)), r3.Scale(momentScale, moment.at(f)), others*(p.X+p.Y+p.Z))
			}
		}
		if len(m.Contacts) > 0 {
			out.blank(supportOf(t, side, m.Contacts, m.Events).known)
		}
		set = append(set, out.set...)
	}
	return set
}

// blank makes a gap of every frame that is not known.
func (c *curves) blank(known []bool) {
	for _, each := range c.set {
		for f := range each.Values {
			if !known[f] {
				each.Values[f] = math.NaN()
			}
		}
	}
}

// stored is an output's values, in which zero is a gap too.
type stored []r3.Vec

func (s stored) at(frame int) r3.Vec {
	if frame >= len(s) || s[frame] == (r3.Vec{}) {
		return geom.Gap()
	}
	return s[frame]
}

// largest passes over a few wild frames. It is 0 if there is no value.
func (s stored) largest() float64 {
	size := series.QuantileOf(len(s), 0.98, func(f int) float64 { return geom.Norm(s.at(f)) })
	if math.IsNaN(size) {
		return 0
	}
	return size
}
