package multibody

// title names a set in plain words, by the joints that are not ball joints.
func (c ConstraintSet) title() string {
	return map[ConstraintSet]string{
		SSS: "Ball joints",
		USS: "Two-axis ankle",
		PSS: "Ankle with ligaments",
		SHS: "Hinge knee",
		SPS: "Knee with ligaments",
		UHS: "Hinge knee, two-axis ankle",
		PPS: "Knee and ankle with ligaments",
	}[c]
}
