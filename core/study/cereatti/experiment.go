package cereatti

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"solidgait/core/geom"
	"solidgait/core/pose"
	"solidgait/core/study/internal/cluster"
	"solidgait/core/study/internal/random"
)

// Options shapes the simulation.
type Options struct {
	Seed     uint64
	Noise    float64 // standard deviation of each coordinate
	Artefact float64 // a multiple of Table 2
	Shared   float64 // the share of the artefact's variance that follows flexion, 0 to 1
	Landmark float64 // the turn of the calibrated femoral frame about its long axis, internal positive
	Length   float64 // stretches the cluster along the femur; 1 leaves it alone
}

// Paper returns the settings of the paper's Table 3. Shared is a stand-in.
func Paper(seed uint64) Options {
	return Options{Seed: seed, Noise: 1, Artefact: 1, Shared: 0.5, Length: 1}
}

// Method is an estimator on a cluster: a row of the paper's Table 3.
type Method uint8

// The methods, with their numbers of markers.
const (
	Geometric4 Method = iota
	SVD4
	SVD12
	PCTu4
	PCTu12
	PCTa12

	// Methods is a count, for use with range.
	Methods
)

var methods = [Methods]struct {
	name      string
	markers   int
	estimator pose.Estimator
}{
	{"Geometric", 4, pose.Geometric{Points: []int{0, 1, 2, 3}}},
	{"SVD", 4, pose.SVD{}}, {"SVD", 12, pose.SVD{}},
	{"PCTu", 4, pose.PCT{}}, {"PCTu", 12, pose.PCT{}},
	{"PCTa", 12, pose.PCT{Adjusted: true}},
}

// Estimator returns the paper's name for the method's estimator.
func (m Method) Estimator() string { return methods[m].name }

// Markers returns 4 or 12.
func (m Method) Markers() int { return methods[m].markers }

// Curves holds the six components over the cycle.
type Curves [Components][Samples]float64

func (c *Curves) set(sample int, femur geom.Pose) {
	for component, value := range kinematics(femur) {
		c[component][sample] = value
	}
}

// Result is one simulated gait cycle.
type Result struct {
	Knee     [Samples]Knee
	Nominal  Curves
	Local    []r3.Vec   // the markers' places on the femur, in the order of Markers
	Artefact [][]r3.Vec // by marker and sample, in the femur's frame
	Measured [][]r3.Vec // by marker and sample, in the tibia's frame

	// Femur and Estimated have gaps where an estimator gave no answer.
	Femur     [Methods][]geom.Pose
	Estimated [Methods]Curves
}

// Run moves the knee through the cycle and estimates the femur by each method.
func Run(o Options) *Result {
	r := &Result{}
	for k, flexion := range cycleFlexion() {
		r.Knee[k] = bend(flexion)
		r.Nominal.set(k, r.Knee[k].Femur)
	}
	r.measure(o)
	for m, method := range methods {
		var local []r3.Vec
		var measured [][]r3.Vec
		for _, i := range Method(m).Uses() {
			local, measured = append(local, geom.Ry(o.Landmark).ApplyT(r.Local[i])), append(measured, r.Measured[i])
		}
		r.Femur[m] = cluster.Follow(method.estimator, local, measured)
		for k, femur := range r.Femur[m] {
			r.Estimated[m].set(k, femur)
		}
	}
	return r
}

// Uses returns the indices of the method's markers.
func (m Method) Uses() []int {
	if m.Markers() == 4 {
		return []int{0, 1, 6, 8} // ATH1, ATH2, LTH3 and PTH1
	}
	return []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}
}

func (r *Result) measure(o Options) {
	const middle = 225 // of the cluster, above the knee
	skin, camera := random.New(o.Seed, 0), random.New(o.Seed, 1)
	signs := skin.Gaussian(1)
	for _, m := range Markers() {
		m.At.Y = middle + o.Length*(m.At.Y-middle)
		moves, pos := m.artefact(o.Shared, signs, skin), make([]r3.Vec, Samples)
		for k := range pos {
			moves[k] = r3.Scale(o.Artefact, moves[k])
			pos[k] = r3.Add(r.Knee[k].Femur.Apply(r3.Add(m.At, moves[k])), camera.Gaussian(o.Noise))
		}
		r.Local, r.Artefact, r.Measured = append(r.Local, m.At), append(r.Artefact, moves), append(r.Measured, pos)
	}
}

// Error returns a method's estimate less the nominal value, per sample.
func (r *Result) Error(m Method, c Component) []float64 {
	errors := make([]float64, Samples)
	for k := range errors {
		errors[k] = r.Estimated[m][c][k] - r.Nominal[c][k]
	}
	return errors
}

// Spread is the mean and standard deviation of an error over the cycle.
type Spread struct{ Mean, SD float64 }

// Pooled returns a method's root mean square error over the three angles, and
// over the three translations.
func (r *Result) Pooled(m Method) (angles, translations float64) {
	return Pool(func(c Component) Spread { return r.Spread(m, c, false) })
}

// Pool is Pooled for any row of a table, such as one of the paper's.
func Pool(row func(Component) Spread) (angles, translations float64) {
	var squares [2]float64
	for c := range Components {
		s := row(c)
		squares[c/Anterior] += (s.Mean*s.Mean + s.SD*s.SD) / 3
	}
	return math.Sqrt(squares[0]), math.Sqrt(squares[1])
}

// Spread returns a cell of Table 3, or with absolute a cell of Table 4, over
// the samples that have an estimate.
func (r *Result) Spread(m Method, c Component, absolute bool) Spread {
	var known []float64
	for _, e := range r.Error(m, c) {
		if absolute {
			e = math.Abs(e)
		}
		if !math.IsNaN(e) {
			known = append(known, e)
		}
	}
	mean, sd := stat.MeanStdDev(known, nil)
	return Spread{mean, sd}
}

// Roughness returns the root mean square second difference of a method's error
// in the three angles: how jagged its curves are.
func (r *Result) Roughness(m Method) float64 {
	sum, n := 0.0, 0.0
	for c := range Anterior {
		e := r.Error(m, c)
		for k := 2; k < Samples; k++ {
			if d := e[k] - 2*e[k-1] + e[k-2]; !math.IsNaN(d) {
				sum, n = sum+d*d, n+1
			}
		}
	}
	return math.Sqrt(sum / n)
}
