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
	"slices"
	"strings"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/trial"
	"solidgait/internal/series"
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
	Kept      []Kept  // by trial; nil unless pathology was planted for this row
}

// Score is the error on one trial.
type Score struct {
	RMS [3]float64 // flexion, adduction and rotation, radians; NaN if Err is set
	// Covered is the share of each angle's errors that its soft-tissue band holds,
	// and HalfWidth the band's mean.
	Covered, HalfWidth [3]float64
	Refused            int   // whole frames with no pose, which RMS leaves out
	Single             bool  // one calibration was used, as it is when the knee bends too little for two
	Err                error // why the estimator could not work on the trial
}

// planted are the estimators on which pathology is planted: the one with a prior
// on the knee, and the plain fit as a check of the planting.
var planted = []string{pose.SVD{}.Name(), pose.SoftKnee{}.Name()}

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
			if !row.Double && slices.Contains(planted, row.Estimator) {
				row.Kept = append(row.Kept, r.kept(ctx, estimators[i], standing))
			}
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

// answer is an estimate with its knee angles per frame, NaN where it has none.
type answer struct {
	*pose.Estimate
	knee [][3]float64
}

func (r *recording) estimate(ctx context.Context, e pose.Estimator, rig *model.Rig) (answer, error) {
	a := answer{knee: slices.Repeat([][3]float64{noAngles()}, len(r.knee))}
	var err error
	if a.Estimate, err = e.Estimate(ctx, rig); err == nil {
		err = cmp.Or(a.Tracks[0].Err, a.Tracks[1].Err)
	}
	if err != nil {
		return a, err
	}
	for _, f := range r.whole {
		a.knee[f] = kneeAngles(a.Tracks[0].Poses[f], a.Tracks[1].Poses[f])
	}
	return a, nil
}

func noAngles() [3]float64 { return [3]float64{math.NaN(), math.NaN(), math.NaN()} }

func (r *recording) score(ctx context.Context, e pose.Estimator, rig *model.Rig) Score {
	a, err := r.estimate(ctx, e, rig)
	var bands [2]pose.KneeBand
	if err == nil {
		bands, err = pose.KneeBands(ctx, rig, e, a.Estimate)
	}
	if err != nil {
		return Score{RMS: noAngles(), Covered: noAngles(), HalfWidth: noAngles(), Refused: len(r.whole), Err: err}
	}
	frames := slices.DeleteFunc(slices.Clone(r.whole), func(f int) bool { return math.IsNaN(a.knee[f][0]) })
	s := Score{Single: !a.DoubleCalibrated[r.side.Index()], Refused: len(r.whole) - len(frames)}
	for k, band := range bands[r.side.Index()].HalfWidths {
		off := func(i int) float64 { return geom.Wrap(a.knee[frames[i]][k] - r.knee[frames[i]][k]) }
		covered := 0.0
		for i, f := range frames {
			if math.Abs(off(i)) <= band[f] {
				covered++
			}
		}
		s.RMS[k], s.Covered[k] = series.RMS(len(frames), off), covered/float64(len(frames))
		s.HalfWidth[k] = series.Mean(len(frames), func(i int) float64 { return band[frames[i]] })
	}
	return s
}
