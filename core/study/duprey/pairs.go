package duprey

import "solidgait/core/multibody"

// Pair is two constraint sets to compare.
type Pair struct{ A, B multibody.ConstraintSet }

// String returns the row's name: "USS-SSS".
func (p Pair) String() string { return p.A.String() + "-" + p.B.String() }

// Pairs returns the rows of the paper's tables.
func Pairs() []Pair {
	return []Pair{
		{multibody.USS, multibody.SSS}, {multibody.PSS, multibody.SSS}, {multibody.USS, multibody.PSS},
		{multibody.SPS, multibody.PPS}, {multibody.SHS, multibody.SSS}, {multibody.SPS, multibody.SSS},
		{multibody.SHS, multibody.SPS}, {multibody.PSS, multibody.PPS}, {multibody.UHS, multibody.SSS},
		{multibody.PPS, multibody.SSS}, {multibody.UHS, multibody.PPS}, {multibody.PSS, multibody.SPS},
	}
}
