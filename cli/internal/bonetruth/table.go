// Package bonetruth measures the cluster estimators' knee angles against bone
// poses from pins and fluoroscopy (Cereatti et al. 2017,
// doi:10.1016/j.jbiomech.2017.02.004).
package bonetruth

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/trial"
)

// Results holds the error of every estimator on every trial.
type Results struct {
	Trials []Trial
	Rows   []Row
}

// Trial describes one recording.
type Trial struct {
	Name          string
	Side          trial.Side
	Frames, Whole int
	Markers       [2]int     // on thigh and shank
	Flexion       [2]float64 // the true range, radians
}

// Row is one estimator under one calibration.
type Row struct {
	Estimator string
	Double    bool
	Scores    []Score // by trial
}

// Score is the error on one trial.
type Score struct {
	RMS     [3]float64 // flexion, adduction and rotation, radians; NaN if Err is set
	Refused int        // whole frames with no pose, which RMS leaves out
	Single  bool       // one calibration was used, as it is when the knee bends too little for two
	Err     error      // why the estimator could not work on the trial
}

// Table runs each cluster estimator on every .json trial in a folder. The
// single calibration takes the true pose in the frame nearest zero flexion,
// and the double one adds the most flexed frame.
func Table(ctx context.Context, folder string) (*Results, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	names, estimators := clusterEstimators()
	results := &Results{}
	for _, double := range []bool{false, true} {
		for _, name := range names {
			results.Rows = append(results.Rows, Row{Estimator: name, Double: double})
		}
	}
	for _, entry := range entries {
		if entry.IsDir() || !strings.EqualFold(filepath.Ext(entry.Name()), ".json") {
			continue
		}
		r, err := read(filepath.Join(folder, entry.Name()))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", entry.Name(), err)
		}
		standing := r.least(math.Abs)
		straightest, flexed := r.least(func(a float64) float64 { return a }), r.least(func(a float64) float64 { return -a })
		results.Trials = append(results.Trials, Trial{
			Name: r.name, Side: r.side, Frames: len(r.knee), Whole: len(r.whole),
			Markers: [2]int{len(r.bones[0].points), len(r.bones[1].points)},
			Flexion: [2]float64{r.knee[straightest][0], r.knee[flexed][0]},
		})
		rigs := map[bool]*model.Rig{false: r.rig(standing, standing), true: r.rig(standing, flexed)}
		for i := range results.Rows {
			row := &results.Rows[i]
			row.Scores = append(row.Scores, r.score(ctx, estimators[i%len(estimators)], rigs[row.Double]))
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	if results.Trials == nil {
		return nil, fmt.Errorf("%s holds no .json trial", folder)
	}
	return results, nil
}

// clusterEstimators leaves out direct, as these trials have no marker set, and
// adds the solid of four markers.
func clusterEstimators() (names []string, estimators []pose.Estimator) {
	for _, e := range pose.PerSegment() {
		if !pose.TraitsOf(e).Direct {
			names, estimators = append(names, e.Name()), append(estimators, e)
		}
		if solid, ok := e.(pose.Solidifier); ok {
			names, estimators = append(names, "solid, 4 markers"), append(estimators, solid.WithSolid(pose.SolidOptions{Markers: 4}))
		}
	}
	return names, estimators
}

func (r *recording) score(ctx context.Context, e pose.Estimator, rig *model.Rig) Score {
	estimate, err := e.Estimate(ctx, rig)
	if err == nil {
		err = cmp.Or(estimate.Tracks[0].Err, estimate.Tracks[1].Err)
	}
	if err != nil {
		return Score{RMS: [3]float64{math.NaN(), math.NaN(), math.NaN()}, Refused: len(r.whole), Err: err}
	}
	s := Score{Single: !estimate.DoubleCalibrated[r.side.Index()]}
	for _, f := range r.whole {
		thigh, shank := estimate.Tracks[0].Poses[f], estimate.Tracks[1].Poses[f]
		if thigh.IsGap() || shank.IsGap() {
			s.Refused++
			continue
		}
		for i, angle := range kneeAngles(thigh, shank) {
			off := geom.Wrap(angle - r.knee[f][i])
			s.RMS[i] += off * off
		}
	}
	for i, sum := range s.RMS {
		s.RMS[i] = math.Sqrt(sum / float64(len(r.whole)-s.Refused))
	}
	return s
}
