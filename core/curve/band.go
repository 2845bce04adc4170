package curve

// BandKind says which errors a curve's band allows for. Every band is meant to
// hold 90% of them, as an average over people.
type BandKind uint8

// The kinds. The zero value is that of a curve without a band, or with one of no width.
const (
	PlacementOnly BandKind = iota + 1
	SoftTissueOnly
	SoftTissueAndPlacement
)

// String returns the kind in words: "placement only".
func (k BandKind) String() string {
	return map[BandKind]string{
		PlacementOnly: "placement only", SoftTissueOnly: "soft tissue only", SoftTissueAndPlacement: "soft tissue and placement",
	}[k]
}

// HalfWidth returns the band as a curve of its own, whose column ends in "_pm".
func (c Curve) HalfWidth() Curve {
	q := *c.Quantity
	q.Name, q.Unit.Turns = q.Name+"_pm", false
	return Curve{Quantity: &q, Side: c.Side, Segments: c.Segments, Values: c.Band}
}
