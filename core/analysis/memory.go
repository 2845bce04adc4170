package analysis

import (
	"context"
	"fmt"

	"solidgait/core/format"
	"solidgait/core/pose"
	"solidgait/core/trial"
	"solidgait/internal/atomicfile"
	"solidgait/internal/memory"
)

// The most heap that each stage takes, in bytes a frame, as measured on
// simulated walks. TestMemoryEstimatesHold keeps them true.
const (
	positionBytes   = 24  // a point
	modelBytes      = 175 // a segment's frames and faults
	solidBytes      = 250 // its solid and deformation
	unfilteredBytes = 110 // a segment's second set of frames, under a filter
	directBytes     = 45  // a segment's angles, where its poses are its frames
	solutionBytes   = 140 // a segment's poses and angles
	globalBytes     = 170 // the same, with the joint displacements of global optimisation
)

// openTrial is format.Open, unless the file would not fit in memory. It waits
// for other large work, so Run, which may be that work, uses openOther.
func openTrial(path string, reading Reading) (*trial.Trial, error) {
	release, err := memory.Claim(context.Background(), "reading "+path, format.Footprint(path))
	if err != nil {
		return nil, err
	}
	defer release()
	return openWhole(path, reading)
}

func openOther(path string, reading Reading) (*trial.Trial, error) {
	release, err := memory.ClaimMore("reading "+path, format.Footprint(path))
	if err != nil {
		return nil, err
	}
	defer release()
	return openWhole(path, reading)
}

func openWhole(path string, reading Reading) (*trial.Trial, error) {
	if atomicfile.IsTemporary(path) {
		return nil, fmt.Errorf("%s is not a trial, but the unfinished output of a run that was killed; it can be deleted", path)
	}
	return format.Open(path, reading.options())
}

// modelInMemory is model, with its outcome in Problem. It fails if the analysis
// would not fit in memory.
func (r *Result) modelInMemory(ctx context.Context) error {
	release, err := memory.Claim(ctx, working("analysing", r.whole), r.Review.runBytes(r.whole, r.withSolids))
	if err != nil {
		return err
	}
	defer release()
	r.Problem = r.model(ctx)
	return nil
}

func working(verb string, t *trial.Trial) string {
	return fmt.Sprintf("%s %s (%d frames of %d markers)", verb, t.Name, t.Frames, len(t.Markers))
}

// runBytes estimates what Run takes beyond the trial itself.
func (r Review) runBytes(t *trial.Trial, withSolids bool) int64 {
	const (
		lowerBody    = 7  // segments
		jointCentres = 6  // points of segments that are not markers
		mostBuiltIn  = 48 // points in the segments of a built-in marker set
	)
	segments, points := lowerBody, len(t.Markers)+jointCentres
	if len(r.Segments) > 0 {
		segments, points = len(r.Segments), 0
		for _, s := range r.Segments {
			points += len(s.Markers)
		}
	} else if r.MarkerSet == "" {
		points = min(points, mostBuiltIn)
	}
	frame := segments * modelBytes
	if withSolids {
		frame += segments*solidBytes + points*positionBytes
	}
	if r.Cutoff > 0 {
		frame += segments * unfilteredBytes
	}
	estimator, _ := r.estimator(r.EstimatorName()) // Solve says what is wrong with it
	return r.applyBytes(t) + int64(t.Frames)*int64(frame) + solveBytes(estimator, segments, t)
}

// applyBytes estimates what the repaired and the filtered markers take.
func (r Review) applyBytes(t *trial.Trial) int64 {
	copies := 0
	for _, repair := range r.Repairs {
		if copies += len(repair.Markers); len(repair.Markers) == 0 {
			copies = len(t.Markers)
		}
	}
	if copies = min(copies, len(t.Markers)); r.Cutoff > 0 {
		copies += len(t.Markers) + 2 // and the filter's own
	}
	return positionsBytes(copies, t)
}

func positionsBytes(points int, t *trial.Trial) int64 {
	return int64(t.Frames) * int64(points) * positionBytes
}

func solveBytes(e pose.Estimator, segments int, t *trial.Trial) int64 {
	each := solutionBytes
	switch traits := pose.TraitsOf(e); {
	case traits.Direct:
		each = directBytes
	case traits.Global:
		each = globalBytes
	}
	return int64(t.Frames) * int64(segments*each)
}
