package pose

// Family is a kind of estimator. Lists show the families in ascending order.
type Family uint8

// The families. An estimator that states none is of SegmentFits.
const (
	Construction Family = iota + 1
	SegmentFits
	SkinCorrection
	JointModels
	Teaching // not to be relied on
)

// String returns the family's heading, in plain words.
func (f Family) String() string {
	return map[Family]string{
		Construction:   "As the marker set builds it",
		SegmentFits:    "Each segment fitted by itself",
		SkinCorrection: "Corrected for skin movement",
		JointModels:    "All segments fitted under joint models",
		Teaching:       "For teaching",
	}[f]
}
