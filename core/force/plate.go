package force

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/format"
	"solidgait/core/geom"
	"solidgait/core/internal/typetwo"
	"solidgait/core/note"
	"solidgait/core/trial"
)

const (
	// touching is the normal force in N above which a foot is down and has a
	// centre of pressure: the usual threshold of gait laboratories.
	touching = 20
	// leastDiagonal is the size in mm below which corners give a plate's place
	// and axes, but not its edges.
	leastDiagonal = 100
)

// Plate is a force plate that can be read. It is not changed once made.
type Plate struct {
	Number  int       // counted from 1, as the file has them
	Corners [4]r3.Vec // in order round the edge
	// HasEdges is false where the file gives only the plate's centre. The
	// corners then lie close about it.
	HasEdges bool

	frame    geom.Pose // at the centre of the surface, with Z into the floor
	half     r3.Vec    // of the length and the width
	channels [][]float32
	// gains turn the channels into force and moment about the centre, in the
	// plate's axes. Type 1 has its centre of pressure in the moment's X and Y.
	gains    [6][8]float64
	isType1  bool
	perFrame int // samples
	frames   int
}

// Reaction is what a plate exerts on the subject, in the laboratory's axes.
type Reaction struct {
	Force r3.Vec // N
	// Pressure is the centre of pressure, and Free the moment about it in N·mm.
	// Under 20 N both are gaps.
	Pressure, Free r3.Vec

	centre, moment r3.Vec // the plate's, and N·mm about it
}

// about returns the reaction's moment about a point, in N·mm.
func (r Reaction) about(point r3.Vec) r3.Vec {
	return r3.Add(r.moment, r3.Cross(r3.Sub(r.centre, point), r.Force))
}

// Plates returns those of a trial's plates that can be read, and a note on
// each of the others.
func Plates(t *trial.Trial) (plates []*Plate, notes []note.Note) {
	if len(t.Analog.Channels) == 0 || t.Frames == 0 {
		return nil, nil
	}
	for i, stored := range format.Plates(t) {
		p, err := newPlate(t, stored)
		if err != nil {
			notes = append(notes, tell(note.WorthKnowing, trial.NoSide, "Force plate %d is not used, so steps on it have no kinetics: %v.", i+1, err))
			continue
		}
		p.Number = i + 1
		plates = append(plates, p)
	}
	return plates, graveIf(plates == nil, notes)
}

var channelsOfType = map[int]int{1: 6, 2: 6, 3: 8, 4: 6, 5: 8}

func newPlate(t *trial.Trial, stored trial.Plate) (*Plate, error) {
	count, c := channelsOfType[stored.Type], stored.Corners
	if count == 0 {
		return nil, fmt.Errorf("it is of type %d, and only types 1 to 5 can be read", stored.Type)
	}
	p := &Plate{Corners: c, isType1: stored.Type == 1, perFrame: int(math.Round(t.Analog.Rate / t.Rate)), frames: t.Frames}
	for _, i := range stored.Channels {
		if i >= 0 && i < len(t.Analog.Channels) && p.perFrame > 0 && len(t.Analog.Channels[i].Samples) == p.perFrame*t.Frames {
			p.channels = append(p.channels, t.Analog.Channels[i].Samples)
		}
	}
	if len(p.channels) != count {
		return nil, fmt.Errorf("the file has %d of its %d channels", len(p.channels), count)
	}
	if p.frame = (geom.Pose{R: typetwo.Axes(c), T: geom.Mean(c[:])}); p.frame.IsGap() {
		return nil, errors.New("the file does not give its corners")
	}
	p.half = r3.Vec{X: geom.Distance(c[0], c[1]) / 2, Y: geom.Distance(c[0], c[3]) / 2}
	p.HasEdges = geom.Distance(c[0], c[2]) >= leastDiagonal
	return p, p.calibrate(stored)
}

// calibrate sets the gains, channel by channel, by the C3D User Guide's
// definition of each type.
func (p *Plate) calibrate(stored trial.Plate) error {
	o := stored.Origin
	switch {
	case stored.Type == 3 && o.X*o.Y == 0:
		return errors.New("the file does not say where its four sensors lie")
	case stored.Type >= 4 && (len(stored.Matrix) != 6*len(p.channels) || !hasNonZero(stored.Matrix)):
		return errors.New("the file lacks its calibration matrix")
	case stored.Type == 1:
		o = r3.Vec{}
	case stored.Type == 3:
		o = r3.Vec{Z: -math.Abs(o.Z)}
	case o.Z > 0: // Nexus writes the vector the other way round
		o = r3.Scale(-1, o)
	}
	for k := range p.channels {
		var six [6]float64
		switch stored.Type {
		case 1, 2:
			six[k] = 1
		case 4, 5:
			copy(six[:], stored.Matrix[6*k:])
		}
		force, moment := r3.Vec{X: six[0], Y: six[1], Z: six[2]}, r3.Scale(stored.Length, r3.Vec{X: six[3], Y: six[4], Z: six[5]})
		if stored.Type == 3 {
			force, moment = kistlerChannel(k, math.Abs(stored.Origin.X), math.Abs(stored.Origin.Y))
		}
		moment = r3.Add(moment, r3.Cross(force, o))
		for row, gain := range [6]float64{force.X, force.Y, force.Z, moment.X, moment.Y, moment.Z} {
			p.gains[row][k] = gain
		}
	}
	return nil
}

func hasNonZero(numbers []float64) bool {
	return slices.ContainsFunc(numbers, func(v float64) bool { return v != 0 })
}

// kistlerChannel returns the force and moment of one newton in a channel of
// type 3 (x12, x34, y14, y23, z1 to z4), whose sensors lie at ±a and ±b.
func kistlerChannel(k int, a, b float64) (force, moment r3.Vec) {
	at := [8]r3.Vec{{Y: b}, {Y: -b}, {X: a}, {X: -a}, {X: a, Y: b}, {X: -a, Y: b}, {X: -a, Y: -b}, {X: a, Y: -b}}[k]
	force = [4]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}, {Z: 1}}[k/2]
	return force, r3.Cross(at, force)
}

func (p *Plate) row(row, sample int) (sum float64) {
	for k, channel := range p.channels {
		if gain := p.gains[row][k]; gain != 0 {
			sum += gain * float64(channel[sample])
		}
	}
	return sum
}

// load returns the force with which a sample presses on the plate, in N.
func (p *Plate) load(sample int) float64 { return -p.row(2, sample) }

// Sample returns the reaction at one analog sample, counted from 0.
func (p *Plate) Sample(i int) Reaction { return p.mean(i, i) }

// At returns the reaction at a frame index: as in Plug-in Gait, the mean of the
// samples within half a frame of it.
func (p *Plate) At(frame int) Reaction {
	i, half := frame*p.perFrame, p.perFrame/2
	return p.mean(max(i-half, 0), min(i+half, p.frames*p.perFrame-1))
}

func (p *Plate) mean(first, last int) Reaction {
	var f, m r3.Vec
	share := 1 / float64(last-first+1)
	for i := first; i <= last; i++ {
		force, moment := r3.Vec{X: p.row(0, i), Y: p.row(1, i), Z: p.row(2, i)}, r3.Vec{X: p.row(3, i), Y: p.row(4, i), Z: p.row(5, i)}
		if p.isType1 {
			moment = r3.Add(r3.Cross(r3.Vec{X: moment.X, Y: moment.Y}, force), r3.Vec{Z: moment.Z})
		}
		f, m = geom.Along(f, share, force), geom.Along(m, share, moment)
	}
	r := Reaction{Force: p.frame.R.Apply(f), Pressure: geom.Gap(), Free: geom.Gap(), centre: p.frame.T, moment: p.frame.R.Apply(m)}
	if -f.Z > touching {
		r.Pressure = p.frame.Apply(r3.Vec{X: -m.Y / f.Z, Y: m.X / f.Z})
		r.Free = r.about(r.Pressure)
	}
	return r
}

// outside returns how far a point lies beyond the plate's edge, seen from
// above, in mm. It is negative inside.
func (p *Plate) outside(point r3.Vec) float64 {
	local := p.frame.Local(point)
	return max(math.Abs(local.X)-p.half.X, math.Abs(local.Y)-p.half.Y)
}
