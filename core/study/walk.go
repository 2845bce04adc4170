package study

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study/internal/random"
	"solidgait/core/trial"
)

// WalkOptions shapes a simulated walk. The zero value is six seconds of rigid,
// noise-free, exactly periodic walking along +X at 100 Hz, for which Plug-in
// Gait's own construction returns the truth.
type WalkOptions struct {
	Seed   uint64
	Frames int     // 600 if zero
	Rate   float64 // frames per second; 100 if zero

	Treadmill bool    // walk on the spot
	Heading   float64 // of the first step, anticlockwise from +X
	Turning   float64 // radians per second, anticlockwise; the body pivots on its stance foot

	Size          float64 // scales the 1.73 m subject, from 0.5 to 1.5; 1 if zero
	TibialTorsion float64 // turns the ankle axis on the shank; external is negative
	HingeKnee     bool    // the knees only flex, at the cost of the feet straying a little
	Variability   float64 // the angle by which strides differ
	// Inversion rolls the feet in and out, which Plug-in Gait cannot see. Metatarsals
	// adds the markers that can: LFMH and LVMH, on the first and fifth heads.
	Inversion, Metatarsals bool

	// Plates lays force plates under the first four steps, or a belt under each
	// foot on a treadmill, and stands the static trials on one. No marker moves.
	Plates bool

	Noise      float64 // standard deviation of each coordinate, mm
	SoftTissue float64 // about the largest movement of a thigh marker over its bone, mm
	// Misplaced names a marker that sits MisplacedBy (forward, left and up on
	// the standing subject, mm) from its landmark in every trial.
	Misplaced   string
	MisplacedBy r3.Vec
	Faults      []Fault
}

// Simulation is a simulated visit to a gait laboratory. Its trials carry the
// Plug-in Gait markers and their virtual markers, thigh clusters LF01 to LF05
// and shank clusters LT01 to LT04 (RF01 and RT01 on the right), and the
// subject's values.
type Simulation struct {
	Trial  *trial.Trial // the walk, with its true foot events
	Static *trial.Trial // standing upright
	Flexed *trial.Trial // standing with the knees bent 60°, for double calibration
	Truth  Truth        // of the walk
	Faults []Fault      // those planted in the walk
}

// MarkerSet returns Plug-in Gait with every cluster and foot marker that a
// simulation can have.
func MarkerSet() (*model.MarkerSet, error) {
	set, err := model.BuiltInMarkerSet("plug-in-gait-clusters")
	if err != nil {
		return nil, err
	}
	for _, side := range trial.Sides {
		l := side.Letter()
		set.Track(model.Foot, side, []string{l + "HEE", l + "TOE", l + "FMH", l + "VMH"})
	}
	return set, nil
}

// Truth is what the bones did.
type Truth struct {
	// Poses holds the anatomical frames of model.Segment by segment name.
	Poses  map[string][]geom.Pose
	Angles *model.Angles

	StrideLength float64 // mm, on a straight path
	StrideTime   float64 // seconds
}

// DemoOptions returns the options of the demo walk: a little noise and
// soft-tissue movement, and one fault of each kind. They fall in one cycle of
// each leg and leave the others clean.
func DemoOptions() WalkOptions {
	return WalkOptions{
		Seed: 1, Plates: true, Variability: 2 * geom.Degree, Noise: 0.3, SoftTissue: 7,
		Faults: []Fault{
			{Kind: Swap, Marker: "LHEE", Other: "LANK", Span: trial.Span{First: 261, Last: 272}},
			{Kind: Spike, Marker: "LKNE", Span: trial.Span{First: 317, Last: 317}, Offset: r3.Vec{X: 45, Z: 35}},
			{Kind: Slip, Marker: "RTHI", Span: trial.Span{First: 414, Last: 438}, Offset: r3.Vec{X: 24, Z: -32}},
			{Kind: Gap, Marker: "RTOE", Span: trial.Span{First: 472, Last: 481}},
		},
	}
}

// Demo returns the walk that the window opens on.
func Demo() *Simulation {
	sim, err := Walk(DemoOptions())
	if err != nil {
		panic(err) // the options are constant
	}
	return sim
}

// Walk simulates a walk and its static trials. It fails only on options that
// are out of range or name no marker.
func Walk(o WalkOptions) (*Simulation, error) {
	o.Frames, o.Rate, o.Size = cmp.Or(o.Frames, 600), cmp.Or(o.Rate, 100), cmp.Or(o.Size, 1)
	if err := o.check(); err != nil {
		return nil, err
	}
	draw := random.New(o.Seed, 0x77616c6b)
	l := &laboratory{WalkOptions: o, body: newBody(o.Size, o.TibialTorsion), draw: draw}
	l.markers = l.body.markers(o.SoftTissue, draw)
	if o.Metatarsals {
		l.markers = append(l.markers, l.body.metatarsals(l.markers)...)
	}
	if o.Misplaced != "" && !misplace(l.markers, o.Misplaced, o.MisplacedBy) {
		return nil, fmt.Errorf("%q is not a simulated marker, so it cannot be misplaced", o.Misplaced)
	}
	sim := &Simulation{
		Static: l.static("Simulated static", 0),
		Flexed: l.static("Simulated static, knees bent", 60*geom.Degree),
		Faults: slices.Clone(o.Faults),
	}
	sim.Trial, sim.Truth = l.walk()
	for _, f := range o.Faults {
		if err := f.plant(sim.Trial); err != nil {
			return nil, err
		}
	}
	if err := sim.process(); err != nil {
		return nil, err
	}
	return sim, nil
}

func (o *WalkOptions) check() error {
	all := o.Heading + o.Turning + o.TibialTorsion + o.Variability + o.Noise + o.SoftTissue + geom.Norm(o.MisplacedBy)
	switch {
	case o.Frames < 1 || o.Frames > 2_000_000:
		return fmt.Errorf("a simulated walk has 1 to 2,000,000 frames, not %d", o.Frames)
	case !(o.Rate >= 10 && o.Rate <= 2000):
		return fmt.Errorf("a simulated walk has 10 to 2,000 frames a second, not %g", o.Rate)
	case !(o.Size >= 0.5 && o.Size <= 1.5):
		return fmt.Errorf("a simulated subject's size is 0.5 to 1.5, not %g", o.Size)
	case math.IsNaN(all) || math.IsInf(all, 0):
		return errors.New("an option of the simulated walk is not a finite number")
	case min(o.Variability, o.Noise, o.SoftTissue) < 0:
		return errors.New("variability, noise and soft-tissue movement cannot be negative")
	}
	return nil
}

// laboratory records one subject.
type laboratory struct {
	WalkOptions
	body    *body
	markers []skinMarker
	draw    random.Source
}

func (l *laboratory) newTrial(name string, frames int) *trial.Trial {
	t := &trial.Trial{
		Name: name, Format: "Simulation", Simulated: true,
		Rate: l.Rate, Frames: frames, FirstFrame: 1, Values: l.body.values(),
		Space: trial.Space{Unit: trial.Millimetres, UnitBasis: trial.FromFile, Up: trial.ZUp, UpBasis: trial.FromFile},
	}
	for _, m := range l.markers {
		t.Markers = append(t.Markers, trial.Marker{Label: m.label, Pos: make([]r3.Vec, frames)})
	}
	return t
}

func (l *laboratory) capture(t *trial.Trial, f int, sk *skeleton, p *posture, shake [2]float64) {
	for i := range l.markers {
		at := l.markers[i].position(sk, p, &shake)
		if l.Noise > 0 {
			at = r3.Add(at, l.draw.Gaussian(l.Noise))
		}
		t.Markers[i].Pos[f] = at
	}
}

func (l *laboratory) static(name string, knee float64) *trial.Trial {
	t := l.newTrial(name, int(l.Rate/2))
	p := standing(knee)
	sk := l.body.stand(&p)
	for f := range t.Frames {
		l.capture(t, f, &sk, &p, [2]float64{})
	}
	if l.Plates {
		l.addStandingPlate(t, &sk)
	}
	return t
}

func (l *laboratory) walk() (*trial.Trial, Truth) {
	t := l.newTrial("Simulated walk", l.Frames)
	t.Events = footEvents(t.Time(t.Frames - 1))
	poses, record := l.body.bones(t.Frames)
	shift := 100 * random.New(l.Seed, 1).Float64()
	path := geom.Pose{R: geom.Rz(l.Heading)}
	var footings []footing
	for f := range t.Frames {
		phase := (t.Time(f) - firstStrike) / strideTime
		p := stridePosture(phase)
		p.vary(phase, l.Variability, shift)
		for i := range p.legs {
			if l.HingeKnee {
				p.legs[i].knee[1], p.legs[i].knee[2] = 0, 0
			}
			if !l.Inversion {
				p.legs[i].inversion = 0
			}
		}
		sk := l.body.skeleton(&p, path.Mul(l.root(phase, t.Time(f)-t.Time(t.Frames-1)/2)))
		l.capture(t, f, &sk, &p, shakeAt(phase))
		record(f, &sk)
		if l.Plates {
			footings = append(footings, l.body.footing(&sk))
		}
		if l.Turning != 0 {
			turn, pivot := geom.Rz(l.Turning/l.Rate), support(&sk, phase)
			path = geom.Pose{R: turn, T: r3.Sub(pivot, turn.Apply(pivot))}.Mul(path)
		}
	}
	l.addWalkPlates(t, footings)
	return t, Truth{Poses: poses, Angles: l.trueAngles(poses), StrideLength: strideLength * l.Size, StrideTime: strideTime}
}

// root returns the point between the hips on a straight path whose middle is
// the origin, at a time counted from that middle.
func (l *laboratory) root(phase, time float64) geom.Pose {
	w := wavesAt(phase)
	at := r3.Vec{X: surge.at(&w), Y: sway.at(&w), Z: height.at(&w)}
	if !l.Treadmill {
		at.X += strideLength * time / strideTime
	}
	return geom.Pose{R: geom.Identity(), T: r3.Scale(l.Size, at)}
}

// support returns the point that bears the weight: it passes from one forefoot
// to the other during double support.
func support(sk *skeleton, phase float64) r3.Vec {
	_, part := math.Modf(phase + 2)
	ramp := func(x float64) float64 { return (1 - math.Cos(math.Pi*max(0, min(1, x/(footOff-0.5))))) / 2 }
	left, right := sk[sole].T, sk[sole.on(trial.Right)].T
	return geom.Lerp(right, left, ramp(part)-ramp(part-0.5))
}

func footEvents(until float64) []trial.Event {
	var events []trial.Event
	add := func(kind trial.EventKind, label string, side trial.Side, phase float64) {
		if time := firstStrike + phase*strideTime; time >= 0 && time <= until {
			events = append(events, trial.Event{Kind: kind, Side: side, Label: label, Time: time})
		}
	}
	for step := 0; float64(step)*strideTime/2 <= until; step++ {
		add(trial.FootStrike, "Foot Strike", trial.Sides[step%2], float64(step)/2)
		add(trial.FootOff, "Foot Off", trial.Sides[1-step%2], float64(step-1)/2+footOff)
	}
	return events
}

// trueAngles measures pelvis angles and foot progression from the laboratory
// axis nearest the middle of the walk's direction, as Vicon does.
func (l *laboratory) trueAngles(poses map[string][]geom.Pose) *model.Angles {
	direction := l.Heading + l.Turning*float64(l.Frames-1)/l.Rate/2
	rig := model.Rig{Frames: l.Frames, Progression: geom.Rz(math.Round(direction/(math.Pi/2)) * math.Pi / 2)}
	var tracks [][]geom.Pose
	for i, side := range trial.Sides {
		rig.Legs[i].Twist = l.body.twist(side)
		for part := model.Part(i); part < model.Free; part++ {
			rig.Segments = append(rig.Segments, &model.Segment{Part: part, Side: side})
			tracks = append(tracks, poses[model.SegmentName(part, side)])
		}
	}
	return rig.Angles(tracks)
}
