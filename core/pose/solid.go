package pose

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
)

// Solidifier is an estimator that takes the options of Solidify.
type Solidifier interface{ WithSolid(SolidOptions) Estimator }

// Solidified follows each segment with the solid of Solidify. The solid is
// tied to the anatomical frame by fitting it to the reference shape as to any
// other frame.
type Solidified struct{ SolidOptions }

// Name implements Estimator.
func (Solidified) Name() string { return "solid" }

// Description implements Estimator.
func (Solidified) Description() string {
	return "The least deformed markers, made a rigid solid and fitted by their directions (Chèze 1995)."
}

// WithSolid implements Solidifier.
func (Solidified) WithSolid(opt SolidOptions) Estimator { return Solidified{opt} }

// Traits serves TraitsOf.
func (Solidified) Traits() Traits { return Traits{Title: "Solidified markers"} }

// Estimate implements Estimator.
func (e Solidified) Estimate(ctx context.Context, rig *model.Rig) (*Estimate, error) {
	if err := e.check(); err != nil {
		return nil, err
	}
	return eachSegment(ctx, rig, func(c *cluster) (method, error) {
		s, err := shapeSolid(ctx, c.trajectories(), e.SolidOptions)
		if err != nil {
			return method{}, err
		}
		scratch := make([]r3.Vec, len(s.Markers))
		m := c.viaTechnicalFrame(func(points []r3.Vec) (geom.Pose, error) { return s.fit(points, scratch) })
		m.used = s.Markers
		if len(s.Markers) < len(c.Points) {
			m.note = fmt.Sprintf("the solid is %s", c.labels(s.Markers))
		}
		return m, nil
	})
}
