package multibody

import (
	"fmt"

	"solidgait/core/model"
)

// ConstraintSet names the joints at the ankle, knee and hip, in that order:
// S spherical, U universal, H hinge and P parallel mechanism.
type ConstraintSet uint8

// The seven sets of the paper.
const (
	SSS ConstraintSet = iota
	USS
	PSS
	SHS
	SPS
	UHS
	PPS
)

var setLetters = [...]string{"SSS", "USS", "PSS", "SHS", "SPS", "UHS", "PPS"}

// Sets returns the seven sets in the paper's order.
func Sets() []ConstraintSet { return []ConstraintSet{SSS, USS, PSS, SHS, SPS, UHS, PPS} }

// String returns the three letters.
func (c ConstraintSet) String() string {
	if c > PPS {
		return fmt.Sprintf("ConstraintSet(%d)", c)
	}
	return setLetters[c]
}

// kind is a letter of a set.
type kind byte

const (
	spherical kind = 'S'
	universal kind = 'U'
	hinge     kind = 'H'
	parallel  kind = 'P'
)

var kindWords = map[kind]string{
	spherical: "spherical", universal: "universal", hinge: "hinge", parallel: "parallel-mechanism",
}

func (c ConstraintSet) kind(j Joint) kind {
	if c > PPS || j > Ankle {
		return 0
	}
	return kind(setLetters[c][Ankle-j])
}

// Joint is a joint whose model the sets vary. The hip is always spherical.
type Joint uint8

// The joints, from proximal to distal.
const (
	Knee Joint = iota
	Ankle
)

// String returns "knee" or "ankle".
func (j Joint) String() string {
	if j == Knee {
		return "knee"
	}
	return "ankle"
}

// Parts returns the segments that the joint joins.
func (j Joint) Parts() (proximal, distal model.Part) {
	if j == Knee {
		return model.Thigh, model.Shank
	}
	return model.Shank, model.Foot
}
