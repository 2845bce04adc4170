package report

import (
	"fmt"
	"slices"

	"solidgait/core/curve"
	"solidgait/core/gait"
	"solidgait/core/trial"
)

// addUncertainty draws a curve's 90% band, if the view asks for it and the curve
// has one. Over the cycle it is the mean half-width about the mean curve: these
// errors repeat in every stride, so averaging does not shrink them.
func (p *Plots) addUncertainty(c *Chart, s curve.Curve, template Series) (drawn bool) {
	if !p.view.Uncertainty || s.BandKind == 0 || !s.HalfWidth().Known() {
		return false
	}
	band := Band{Name: fmt.Sprintf("%s, 90%%: %s", template.Name, s.BandKind), Ink: template.Ink, X: p.times}
	middle, half := s.Values, s.Band
	if p.view.Mode != OverTime {
		values, _ := p.result.Walk.Cut(s)
		widths, _ := p.result.Walk.Cut(s.HalfWidth())
		if len(values) == 0 || len(widths) == 0 {
			return false
		}
		mean, width := gait.Average(values), gait.Average(widths)
		band.X, middle, half = nil, mean.Mean[:], width.Mean[:]
	}
	for i, v := range middle {
		band.Low, band.High = append(band.Low, (v-half[i])/s.Unit.Size), append(band.High, (v+half[i])/s.Unit.Size)
	}
	c.Bands, c.Caption = append(c.Bands, band), p.result.Solution.BandCaption()
	return true
}

// noteBands says beside the title that a chart's bands leave soft tissue out.
func (p *Plots) noteBands(c *Chart, q *curve.Quantity) {
	placementOnly := func(side trial.Side) bool {
		return p.result.Solution.Curve(q, side).BandKind == curve.PlacementOnly
	}
	if c.Caption != "" && slices.ContainsFunc(p.sides(), placementOnly) {
		c.noteFirst(curve.PlacementOnly.String())
	}
}
