package placement

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/internal/series"
)

// What a misplaced marker does to an angle is a smooth function of the leg's
// posture. So it is computed in a few frames whose postures differ most, and
// interpolated over posture, at a cost that hardly depends on the trial's length.

const (
	// reach is the difference in posture over which that function changes.
	reach = 60 * geom.Degree
	// scatter is the share of its variance that is not smooth, as skin movement is not.
	scatter = 0.002
	// doubtfulWeight shrinks the squared distance of a frame with a gap or a fault.
	doubtfulWeight = 0.05
)

// posture is one leg's joint angles, and the way that the pelvis faces.
type posture [model.JointAngles + 2]float64

func (p *posture) squaredDistance(other *posture) (sum float64) {
	for i := range p {
		d := p[i] - other[i]
		sum += d * d
	}
	return sum
}

// likeness is the inverse multiquadric kernel.
func (p *posture) likeness(other *posture) float64 {
	return 1 / math.Sqrt(1+p.squaredDistance(other)/(reach*reach))
}

func postures(angles *[model.AllAngles][]float64) []posture {
	all := make([]posture, len(angles[0]))
	for _, a := range append(jointAngles(), model.PelvisRotation) {
		values := slices.Clone(angles[a])
		if !series.BridgeNumbers(values) {
			continue
		}
		for f, v := range values {
			if a < model.JointAngles {
				all[f][a] = v
			} else {
				all[f][model.JointAngles], all[f][model.JointAngles+1] = math.Sincos(v)
			}
		}
	}
	return all
}

func jointAngles() (all []model.Angle) {
	for a := range model.JointAngles {
		all = append(all, a)
	}
	return all
}

// keyFrames are the frames that stand for a trial.
type keyFrames struct {
	frames   []int        // ascending
	postures [2][]posture // of every frame, by side; nil if every frame is a key
}

// chooseFrames takes, in turn, the frame whose posture is farthest from those taken.
func chooseFrames(in Input, count int) (k keyFrames) {
	total := in.Trial.Frames
	if total <= count {
		return keyFrames{frames: everyFrame(in.Trial)}
	}
	k.postures = [2][]posture{postures(&in.Angles[0]), postures(&in.Angles[1])}
	nearest, weights := slices.Repeat([]float64{math.MaxFloat32}, total), slices.Repeat([]float64{1}, total)
	for f := range weights {
		if in.Doubtful(f) {
			weights[f] = doubtfulWeight
		}
	}
	// Each angle gets its share of frames in which it is known, the most distal first.
	for _, a := range slices.Backward(append([]model.Angle{model.PelvisTilt}, jointAngles()...)) {
		for side := range in.Angles {
			known := func(f int) bool { return !math.IsNaN(in.Angles[side][a][f]) }
			wanted := count
			if k.frames != nil {
				wanted = count * 2 / 3
			}
			for wanted -= len(k.where(known)); wanted > 0; wanted-- {
				k.takeFarthest(nearest, weights, known)
			}
		}
	}
	if k.frames == nil {
		k.frames = []int{0}
	}
	slices.Sort(k.frames)
	return k
}

// where returns the indices in frames of those that pass a test.
func (k *keyFrames) where(test func(frame int) bool) (indices []int) {
	for i, f := range k.frames {
		if test(f) {
			indices = append(indices, i)
		}
	}
	return indices
}

// takeFarthest adds a frame, if one is left. nearest holds each frame's squared
// distance from the keys, and is negative for a key.
func (k *keyFrames) takeFarthest(nearest, weights []float64, known func(int) bool) {
	best := -1
	for f, d := range nearest {
		if d >= 0 && known(f) && (best < 0 || d*weights[f] > nearest[best]*weights[best]) {
			best = f
		}
	}
	if best < 0 {
		return
	}
	k.frames, nearest[best] = append(k.frames, best), -1
	left, right := k.postures[0], k.postures[1]
	for f := range nearest {
		nearest[f] = min(nearest[f], left[f].squaredDistance(&left[best])+right[f].squaredDistance(&right[best]))
	}
}

// spread interpolates values at the key frames to every frame, by kernel ridge
// regression. An angle that no key frame has is NaN.
func (k *keyFrames) spread(at *model.Angles) *model.Angles {
	if k.postures[0] == nil {
		return at
	}
	var whole model.Angles
	likeness := make([]float64, len(k.frames))
	for side, all := range k.postures {
		var means [model.AllAngles]float64
		var weights [model.AllAngles][]float64
		for a := range model.AllAngles {
			means[a], weights[a] = k.regress(all, at[side][a])
			whole[side][a] = make([]float64, len(all))
		}
		for f := range all {
			for i, key := range k.frames {
				likeness[i] = all[f].likeness(&all[key])
			}
			for a := range model.AllAngles {
				whole[side][a][f] = means[a] + floats.Dot(weights[a], likeness)
			}
		}
	}
	return &whole
}

func (k *keyFrames) regress(all []posture, values []float64) (mean float64, weights []float64) {
	n := len(values)
	mean = series.Mean(n, func(i int) float64 { return values[i] })
	kernel, rest := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	for i, v := range values {
		kernel.SetSym(i, i, 1+scatter)
		if math.IsNaN(v) { // it stands apart, and so gets no weight
			continue
		}
		rest.SetVec(i, v-mean)
		for j, other := range values[:i] {
			if !math.IsNaN(other) {
				kernel.SetSym(i, j, all[k.frames[i]].likeness(&all[k.frames[j]]))
			}
		}
	}
	var factors mat.Cholesky
	if !factors.Factorize(kernel) || factors.SolveVecTo(rest, rest) != nil {
		mean = math.NaN()
	}
	return mean, rest.RawVector().Data
}
