package analysis

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"solidgait/core/analysis/internal/placement"
	"solidgait/core/curve"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/quality"
	"solidgait/internal/memory"
	"solidgait/internal/prose"
)

// DefaultPlacement is the standard deviation, in mm along each axis, with which
// markers are assumed to be placed.
const DefaultPlacement = 5.0

const (
	// mostPlacement, in mm, is about a knee's radius. Beyond it a marker is on another landmark.
	mostPlacement = 50.0
	// ninetyPercent is the half-width, in standard deviations, that holds 90% of a normal error.
	ninetyPercent = 1.645
	// bandFrames is how many frames stand for a trial in the placement part of its bands.
	bandFrames = 12
	// A per-segment fit may choose its markers by the whole trial, and other frames
	// may tip the choice. Like a calibration from movement, it gets
	// every frame up to wholeUpTo, and else choosingFrames.
	wholeUpTo, choosingFrames = 1000, 64
	// bandBytes is the heap that bands take for each frame, with their work space.
	bandBytes = 1200
)

// CheckPlacement reports why a standard deviation of marker placement cannot be used.
func CheckPlacement(mm float64) error {
	if !(mm >= 0 && mm <= mostPlacement) {
		return fmt.Errorf("the placement error must lie between 0 and %g mm, not %g", mostPlacement, mm)
	}
	return nil
}

// WithUncertainty returns a copy of the result in which each angle of the solution
// has a 90% band: soft tissue at the knee, and at every angle the placement of the
// markers with a standard deviation of some mm. Tables and reports then show it.
func (r *Result) WithUncertainty(ctx context.Context, placementSD float64) (*Result, error) {
	curves, err := r.PlacementBands(ctx, placementSD)
	if err != nil {
		return nil, err
	}
	var knees [2]pose.KneeBand
	// Those for teaching err far beyond any rule; see docs/evidence/bone-truth.md.
	if pose.TraitsOf(r.Solution.Estimator).Family != pose.Teaching {
		if knees, err = pose.KneeBands(ctx, r.Rig, r.Solution.Estimator, r.Solution.Estimate); err != nil {
			return nil, err
		}
	}
	for i := range curves {
		c := &curves[i]
		angle, _ := model.AngleOf(c.Quantity)
		if angle >= model.KneeFlexion && angle <= model.KneeRotation && c.Known() {
			addSoftTissue(c, knees[c.Side.Index()].HalfWidths[angle-model.KneeFlexion])
		}
	}
	with, solution := *r, *r.Solution
	solution.of, solution.banded, solution.bandCaption = nil, curves, bandCaption(curves, knees, placementSD)
	with.Solution = with.Adopt(&solution)
	return &with, nil
}

func addSoftTissue(c *curve.Curve, halfWidths []float64) {
	if halfWidths == nil {
		return
	}
	for f, h := range halfWidths {
		c.Band[f] = math.Sqrt(h*h + c.Band[f]*c.Band[f])
	}
	if c.BandKind == curve.PlacementOnly {
		c.BandKind = curve.SoftTissueAndPlacement
	} else {
		c.BandKind = curve.SoftTissueOnly
	}
}

// PlacementBands returns the solution's angles, each with the 90% band of
// marker placement alone. That error is the same in every trial of a visit, and
// independent between two visits.
func (r *Result) PlacementBands(ctx context.Context, placementSD float64) (curve.Set, error) {
	if err := cmp.Or(CheckPlacement(placementSD), r.hasAngles()); err != nil {
		return nil, err
	}
	release, err := memory.Claim(ctx, working("finding the uncertainty of", r.Trial), int64(r.Trial.Frames)*bandBytes)
	if err != nil {
		return nil, err
	}
	defer release()
	var perMM *model.Angles
	if placementSD > 0 {
		study, err := r.placementStudy(ctx, bandFrames)
		if err == nil {
			perMM, err = study.PerMillimetre(ctx)
		}
		if err != nil {
			return nil, r.cannotMove(err)
		}
	}
	curves := r.Solution.CurvesOf(model.JointAngleFamily, model.SegmentAngleFamily)
	for i := range curves {
		c := &curves[i]
		angle, _ := model.AngleOf(c.Quantity)
		c.Band, c.BandKind = make([]float64, len(c.Values)), 0
		for f, v := range c.Values {
			if math.IsNaN(v) {
				c.Band[f] = v
			} else if perMM != nil {
				c.Band[f], c.BandKind = ninetyPercent*placementSD*perMM.Of(c.Side, angle)[f], curve.PlacementOnly
			}
		}
	}
	return curves, nil
}

func (r *Result) cannotMove(why error) error {
	return fmt.Errorf("the effect of marker placement on %s must be found from its skin markers, and cannot be: %w", r.Trial.Name, why)
}

func (r *Result) placementStudy(ctx context.Context, frames int) (*placement.Study, error) {
	estimator := r.Solution.Estimator
	traits := pose.TraitsOf(estimator)
	if traits.Family == pose.SegmentFits || traits.Family == pose.Teaching || len(r.Model.FromMovement) > 0 {
		frames = choosingFrames
		if r.Trial.Frames <= wholeUpTo {
			frames = r.Trial.Frames
		}
	}
	return placement.New(ctx, placement.Input{
		Trial: r.Trial, Options: r.options, Model: r.Model, Angles: r.Solution.Angles, Coupled: traits.Global,
		Doubtful: func(f int) bool {
			return slices.ContainsFunc(r.Levels, func(levels []quality.Level) bool { return levels[f] == quality.Gap || levels[f] == quality.Fault })
		},
		Solve: func(ctx context.Context, rig *model.Rig) (*model.Angles, error) {
			if traits.Direct {
				return rig.DirectAngles(), ctx.Err()
			}
			estimate, err := estimator.Estimate(ctx, rig)
			if err != nil {
				return nil, err
			}
			return rig.Angles(estimate.Poses()), nil
		},
	}, frames)
}

// BandCaption says what the bands of the solution's curves allow for. It is
// empty unless they have bands; see Result.WithUncertainty.
func (s *Solution) BandCaption() string { return s.bandCaption }

func bandCaption(curves curve.Set, knees [2]pose.KneeBand, placementSD float64) string {
	sentences := []string{"Each band should hold 90% of the errors, as an average over people: in one person it can hold far fewer."}
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	switch soft := knees[0].HalfWidths[0] != nil || knees[1].HalfWidths[0] != nil; {
	case soft && placementSD > 0:
		say("The knee's bands allow for soft tissue and for marker placement (SD %g mm).", placementSD)
		say("The others are placement only, for want of bone data, so their true error is larger.")
	case soft:
		say("The knee's bands allow for soft tissue only. The other angles have no bone data, so their zero width says nothing of their error.")
	case placementSD > 0:
		say("All bands are placement only (SD %g mm), so the true error is larger.", placementSD)
	default:
		say("Without marker placement no band has a width here, which says nothing of the error.")
	}
	if knees[0].Borrowed || knees[1].Borrowed {
		say("The soft-tissue part was measured on other markers or another estimator, and is a guide here.")
	} else if knees[0].SimulatedHip || knees[1].SimulatedHip {
		say("The soft-tissue part was measured with a simulated hip centre.")
	}
	var without []string
	for _, c := range curves {
		if c.Band != nil && c.Known() && !c.HalfWidth().Known() {
			without = append(without, c.Side.String()+" "+strings.ToLower(c.Title))
		}
	}
	if without != nil {
		say("There is no band for %s, as the skin markers do not show what placement does there.", prose.List(without))
	}
	return strings.Join(sentences, " ")
}
