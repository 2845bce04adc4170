package bonetruth

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
)

// file is a trial as stored. Bone axes are X anterior, Y proximal, Z right.
type file struct {
	Rate     float64             `json:"rate_hz"`
	Units    string              `json:"units"`
	Segments map[string]fileBone `json:"segments"`
}

type fileBone struct {
	R       []row            `json:"R_row_major"`
	T       []row            `json:"t"`
	Markers map[string][]row `json:"markers_in_bone_frame"`
}

// row is one frame's numbers, with null for a gap.
type row []*float64

// numbers fills out, with NaN for a gap.
func (r row) numbers(out []float64) error {
	if r != nil && len(r) != len(out) {
		return fmt.Errorf("%d numbers where %d belong", len(r), len(out))
	}
	for i := range out {
		if out[i] = math.NaN(); r != nil && r[i] != nil {
			out[i] = *r[i]
		}
	}
	return nil
}

func (r row) vec() (r3.Vec, error) {
	var v [3]float64
	err := r.numbers(v[:])
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}, err
}

// bone is a true pose, in the model's axes, with its skin markers.
type bone struct {
	poses  []geom.Pose
	points []model.Point // without a reference shape
}

// recording is one knee. Frames with any gap are gaps throughout.
type recording struct {
	name  string
	rate  float64
	side  trial.Side
	bones [2]bone      // thigh and shank
	knee  [][3]float64 // the true angles per frame
	whole []int        // the frames without a gap
}

func read(path string) (*recording, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var stored file
	if err := json.Unmarshal(text, &stored); err != nil {
		return nil, fmt.Errorf("not a bone-truth trial: %w", err)
	}
	r := &recording{name: strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), rate: stored.Rate}
	at := slices.IndexFunc(trial.Sides[:], func(side trial.Side) bool {
		return stored.Segments[side.Letter()+"_thigh"].R != nil && stored.Segments[side.Letter()+"_shank"].R != nil
	})
	if at < 0 {
		return nil, errors.New("no thigh and shank of one side with their true poses")
	}
	if stored.Units != "mm" {
		return nil, fmt.Errorf("the units are %q, not mm", stored.Units)
	}
	r.side = trial.Sides[at]
	frames := len(stored.Segments[r.side.Letter()+"_thigh"].R)
	for i, part := range []string{"_thigh", "_shank"} {
		name := r.side.Letter() + part
		if r.bones[i], err = stored.Segments[name].decode(frames); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	r.dropGaps()
	if r.whole == nil {
		return nil, errors.New("every frame has a gap")
	}
	return r, nil
}

func (stored fileBone) decode(frames int) (bone, error) {
	if len(stored.R) != frames || len(stored.T) != frames {
		return bone{}, fmt.Errorf("the pose does not have %d frames", frames)
	}
	poses := make([]geom.Pose, frames)
	for f := range poses {
		var m [9]float64
		t, err := stored.T[f].vec()
		if err = errors.Join(err, stored.R[f].numbers(m[:])); err != nil {
			return bone{}, fmt.Errorf("pose %d: %w", f+1, err)
		}
		column := func(c int) r3.Vec { return r3.Vec{X: m[c], Y: m[3+c], Z: m[6+c]} }
		poses[f] = geom.Pose{R: geom.Mat{X: column(0), Y: column(1), Z: column(2)}, T: t}
	}
	b := bone{poses: poses}
	for _, label := range slices.Sorted(maps.Keys(stored.Markers)) {
		if len(stored.Markers[label]) != frames {
			return bone{}, fmt.Errorf("%s does not have %d frames", label, frames)
		}
		point := model.Point{Label: label, Pos: make([]r3.Vec, frames)}
		for f, numbers := range stored.Markers[label] {
			local, err := numbers.vec()
			if err != nil {
				return bone{}, fmt.Errorf("%s, frame %d: %w", label, f+1, err)
			}
			point.Pos[f] = poses[f].Apply(local)
		}
		b.points = append(b.points, point)
	}
	for f, p := range poses {
		poses[f].R = geom.Mat{X: p.R.X, Y: r3.Scale(-1, p.R.Z), Z: p.R.Y}
	}
	return b, nil
}

// dropGaps blanks the frames that are not whole, so that every estimator is
// given the same ones, and finds the true angles.
func (r *recording) dropGaps() {
	thigh, shank := r.bones[0], r.bones[1]
	points := slices.Concat(thigh.points, shank.points)
	for f := range thigh.poses {
		r.knee = append(r.knee, kneeAngles(thigh.poses[f], shank.poses[f]))
		gap := slices.ContainsFunc(points, func(p model.Point) bool { return geom.IsGap(p.Pos[f]) })
		if !gap && !thigh.poses[f].IsGap() && !shank.poses[f].IsGap() {
			r.whole = append(r.whole, f)
			continue
		}
		for _, p := range points {
			p.Pos[f] = geom.Gap()
		}
	}
}

// kneeAngles returns Grood and Suntay's flexion, adduction and rotation. The
// signs of the last two depend on the side, which an RMS error does not see.
func kneeAngles(thigh, shank geom.Pose) (angles [3]float64) {
	angles[0], angles[1], angles[2] = thigh.R.TMul(shank.R).YXZ()
	return angles
}

// least returns the whole frame for whose true flexion a measure is least.
func (r *recording) least(measure func(flexion float64) float64) int {
	best := r.whole[0]
	for _, f := range r.whole {
		if measure(r.knee[f][0]) < measure(r.knee[best][0]) {
			best = f
		}
	}
	return best
}

// rig calibrates on the true pose in one frame, and doubly if flexed is another.
func (r *recording) rig(standing, flexed int) *model.Rig {
	rig := &model.Rig{Frames: len(r.knee), Rate: r.rate, DoubleCalibrated: flexed != standing}
	rig.Legs[r.side.Index()].KneeFlexion = [2]float64{r.knee[standing][0], r.knee[flexed][0]}
	rig.Legs[r.side.Index()].StandingKnee = &r.knee[standing]
	for i, part := range []model.Part{model.Thigh, model.Shank} {
		b := r.bones[i]
		s := &model.Segment{Name: model.SegmentName(part, r.side), Part: part, Side: r.side}
		for _, p := range b.points {
			p.Local, p.Flexed = b.poses[standing].Local(p.Pos[standing]), b.poses[flexed].Local(p.Pos[flexed])
			s.Points = append(s.Points, p)
		}
		rig.Segments = append(rig.Segments, s)
	}
	// The femur's origin is its knee centre; the tibia's origin differs between laboratories.
	rig.Segments[1].Proximal = r.bones[1].poses[standing].Local(r.bones[0].poses[standing].T)
	return rig
}
