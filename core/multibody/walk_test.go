package multibody_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/pose"
	"solidgait/core/trial"
)

// walk is rigid movement with known angles, on Plug-in Gait's markers.
type walk struct {
	joints   multibody.Estimator // whose joints the movement keeps
	frames   int
	clusters bool         // two more markers on thigh, shank and foot
	sides    []trial.Side // nil for both
	// knee and ankle, if set, replace that joint's pose at a phase of the cycle.
	knee, ankle func(side trial.Side, phase float64) geom.Pose
}

// referenceShank is the length, in mm, at which the built-in mechanisms have their own size.
const referenceShank = 390.7

func shift(v r3.Vec) geom.Pose                { return geom.Pose{R: geom.Identity(), T: v} }
func turn(r geom.Mat) geom.Pose               { return geom.Pose{R: r} }
func vec(x, y, z float64) r3.Vec              { return r3.Vec{X: x, Y: y, Z: z} }
func wave(mean, swing, phase float64) float64 { return (mean + swing*math.Sin(phase)) * geom.Degree }

// rig returns the walk with the truth as each segment's Direct.
func (w walk) rig(tb testing.TB) *model.Rig {
	tb.Helper()
	rig := &model.Rig{Frames: w.frames, Rate: 100, Progression: geom.Identity()}
	pelvis := &model.Segment{Name: "pelvis", Proximal: vec(-170, 0, 0), Points: []model.Point{
		{Label: "LASI", Local: vec(0, 120, 0)}, {Label: "RASI", Local: vec(0, -120, 0)},
		{Label: "LPSI", Local: vec(-170, 45, 0)}, {Label: "RPSI", Local: vec(-170, -45, 0)},
	}}
	for f := range w.frames {
		t := 2 * math.Pi * float64(f) / 110
		r := geom.Rz(0.004 * float64(f)).Mul(geom.Ry(wave(10, 2, 2*t))).Mul(geom.Rx(wave(0, 4, t)))
		pelvis.Direct = append(pelvis.Direct, geom.Pose{R: r, T: vec(3000*math.Sin(0.004*float64(f)), -3000*math.Cos(0.004*float64(f)), 950)})
	}
	rig.Segments = append(rig.Segments, pelvis)
	for _, side := range trial.Sides {
		if w.sides == nil || slices.Contains(w.sides, side) {
			w.addLeg(tb, rig, side)
		}
	}
	for _, s := range rig.Segments {
		for i := range s.Points {
			for _, p := range s.Direct {
				s.Points[i].Pos = append(s.Points[i].Pos, p.Apply(s.Points[i].Local))
			}
		}
	}
	return rig
}

func (w walk) addLeg(tb testing.TB, rig *model.Rig, side trial.Side) {
	s, leg := side.Sign(), &rig.Legs[side.Index()]
	leg.Hip, leg.Twist = vec(-45, s*85, -80), s*14*geom.Degree
	leg.StandingKnee, leg.StandingAnkle = &[3]float64{}, anglesYXZ(geom.Rz(leg.Twist).Mul(geom.Ry(-math.Pi/2)))
	segment := func(part model.Part, proximal r3.Vec, labels []string, places ...r3.Vec) *model.Segment {
		seg := &model.Segment{Name: model.SegmentName(part, side), Part: part, Side: side, Proximal: proximal}
		if !w.clusters {
			labels = labels[:2]
		}
		for i, label := range labels {
			seg.Points = append(seg.Points, model.Point{Label: side.Letter() + label, Local: places[i]})
		}
		if !w.clusters {
			seg.Points = append(seg.Points, model.Point{Label: seg.Name + " centre", Local: proximal, Computed: true})
		}
		rig.Segments = append(rig.Segments, seg)
		return seg
	}
	thigh := segment(model.Thigh, vec(0, 0, 410), []string{"THI", "KNE", "TH1", "TH2"},
		vec(10, s*95, 170), vec(0, s*57, 0), vec(80, s*10, 220), vec(65, s*30, 110))
	shank := segment(model.Shank, vec(0, 0, referenceShank), []string{"TIB", "ANK", "SH1", "SH2"},
		vec(-15, s*75, 170), vec(-10, s*40, 0), vec(45, 0, 300), vec(35, s*5, 150))
	foot := segment(model.Foot, vec(45, s*4, 135), []string{"HEE", "TOE", "FT1", "FT2"},
		vec(0, 0, 195), vec(0, 0, 0), vec(-10, s*50, 30), vec(-5, -s*35, 10))
	allowed := func(j multibody.Joint, wish multibody.JointAngles) geom.Pose {
		p, err := w.joints.Allowed(j, side, wish)
		if err != nil {
			tb.Fatal(err)
		}
		return p
	}
	for f, pelvis := range rig.Segments[0].Direct {
		t := 2*math.Pi*float64(f)/110 + s*math.Pi/2
		hip := geom.Ry(-wave(12, 24, t)).Mul(geom.Rx(-s * wave(0, 6, t+1))).Mul(geom.Rz(-s * wave(-3, 8, t+2)))
		knee := allowed(multibody.Knee, multibody.JointAngles{Flexion: wave(30, 38, t+1.3), Adduction: wave(2, 5, t), Rotation: wave(-4, 10, t+2)})
		if w.knee != nil {
			knee = w.knee(side, t)
		}
		ankle := allowed(multibody.Ankle, multibody.JointAngles{Flexion: wave(-3, 17, 2*t), Adduction: wave(1, 7, t+1), Rotation: wave(-5, 8, t)})
		if w.ankle != nil {
			ankle = w.ankle(side, t)
		}
		a := pelvis.Mul(geom.Pose{R: hip, T: leg.Hip}).Mul(shift(r3.Scale(-1, thigh.Proximal)))
		b := a.Mul(knee).Mul(shift(r3.Scale(-1, shank.Proximal)))
		c := footOn(b, leg.Twist, ankle, foot)
		thigh.Direct, shank.Direct, foot.Direct = append(thigh.Direct, a), append(shank.Direct, b), append(foot.Direct, c)
	}
}

func anglesYXZ(r geom.Mat) *[3]float64 {
	a, b, c := r.YXZ()
	return &[3]float64{a, b, c}
}

func footOn(shank geom.Pose, twist float64, ankle geom.Pose, foot *model.Segment) geom.Pose {
	return shank.Mul(turn(geom.Rz(twist))).Mul(ankle).Mul(turn(geom.Ry(-math.Pi / 2))).Mul(shift(r3.Scale(-1, foot.Proximal)))
}

// anglesOf returns Vicon's angles for the rotation of a pose from Allowed.
func anglesOf(j multibody.Joint, side trial.Side, r geom.Mat) multibody.JointAngles {
	s := side.Sign()
	if j == multibody.Knee {
		a, b, c := r.YXZ()
		return multibody.JointAngles{Flexion: a, Adduction: -s * b, Rotation: -s * c}
	}
	a, b, c := r.Mul(geom.Ry(-math.Pi / 2)).YXZ()
	return multibody.JointAngles{Flexion: geom.Wrap(-a - math.Pi/2), Adduction: -s * c, Rotation: -s * b}
}

func farthest(a, b multibody.JointAngles) float64 {
	return max(math.Abs(a.Flexion-b.Flexion), math.Abs(a.Adduction-b.Adduction), math.Abs(a.Rotation-b.Rotation))
}

// blind returns the rig without Direct, so that the truth is no first guess, and
// without a static trial, so that the joints are not calibrated.
func blind(rig *model.Rig) *model.Rig {
	c := *rig
	c.Segments = nil
	for i := range c.Legs {
		c.Legs[i].StandingKnee, c.Legs[i].StandingAnkle = nil, nil
	}
	for _, s := range rig.Segments {
		segment := *s
		segment.Direct = nil
		c.Segments = append(c.Segments, &segment)
	}
	return &c
}

// disturb adds smooth skin movement of the given amplitude, and 0.3 mm of noise.
func disturb(rig *model.Rig, amplitude float64) *model.Rig {
	random := rand.New(rand.NewPCG(1, 2))
	for _, s := range rig.Segments {
		for _, p := range s.Points {
			way, phase := geom.Unit(vec(random.NormFloat64(), random.NormFloat64(), random.NormFloat64())), 7*random.Float64()
			for f := range p.Pos {
				skin := s.Direct[f].R.Apply(r3.Scale(amplitude*math.Sin(2*math.Pi*float64(f)/110+phase), way))
				p.Pos[f] = geom.Along(r3.Add(p.Pos[f], skin), 0.3, vec(random.NormFloat64(), random.NormFloat64(), random.NormFloat64()))
			}
		}
	}
	return rig
}

func marker(rig *model.Rig, label string) []r3.Vec {
	for _, s := range rig.Segments {
		for _, p := range s.Points {
			if p.Label == label {
				return p.Pos
			}
		}
	}
	return nil
}

func estimate(tb testing.TB, e multibody.Estimator, rig *model.Rig) *pose.Estimate {
	tb.Helper()
	result, err := e.Estimate(context.Background(), rig)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// apart returns the turn between two poses in degrees, NaN for a gap.
func apart(a, b geom.Pose) float64 { return geom.Norm(a.R.TMul(b.R).Helical()) / geom.Degree }

// wantTruth fails unless the result is the rig's truth in every frame.
func wantTruth(t *testing.T, rig *model.Rig, result *pose.Estimate) {
	t.Helper()
	for i, s := range rig.Segments {
		track := result.Tracks[i]
		if track.Err != nil || len(track.Failures) > 0 {
			t.Fatalf("%s: error %v, failures %v", s.Name, track.Err, track.Failures)
		}
		for f, p := range track.Poses {
			if angle, off := apart(p, s.Direct[f]), geom.Distance(p.T, s.Direct[f].T); !(angle < 1e-6 && off < 1e-6) {
				t.Fatalf("%s, frame %d: %g° and %g mm from the truth", s.Name, f, angle, off)
			}
		}
	}
}
