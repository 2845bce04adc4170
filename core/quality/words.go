package quality

import (
	"fmt"
	"slices"
	"strings"
)

// Level says how a finding bears on the angles. A greater level is more
// severe: a fault shows a wrong angle, where a gap shows none.
type Level uint8

// The levels. The zero value is no flag at all.
const (
	Deformed Level = iota + 1 // a marker is far from its solid position
	Gap                       // a needed marker is missing
	Fault                     // a camera or a labeller erred
)

// Kind says what was found.
type Kind uint8

// The kinds of finding.
const (
	Deformation Kind = iota + 1
	Swap             // markers carry each other's labels
	Slip             // a marker is displaced for a while
	Spike            // a marker is displaced for an instant
	Missing          // written "gap"
	Note             // a user's own finding
	Frozen           // markers repeat one frame while the subject moves on
	Jump             // a marker is displaced before or after these frames, and nothing says which
)

// Action says what a repair does.
type Action uint8

// The actions.
const (
	Unswap     Action = iota + 1 // exchange the samples of pairs of markers
	Exclude                      // turn samples into gaps
	FillSpline                   // replace samples by a cubic spline through their neighbours in time
	FillRigid                    // replace samples by carrying the marker along with donors
)

var (
	levelWords  = vocabulary{"level", []string{"deformed", "gap", "fault"}}
	kindWords   = vocabulary{"kind", []string{"deformation", "swap", "slip", "spike", "gap", "note", "frozen", "jump"}}
	actionWords = vocabulary{"repair", []string{"unswap", "exclude", "fill-spline", "fill-rigid"}}
)

// String returns "deformed", "gap" or "fault".
func (l Level) String() string { return levelWords.word(uint8(l)) }

// MarshalText writes the word of String.
func (l Level) MarshalText() ([]byte, error) { return levelWords.marshal(uint8(l)) }

// UnmarshalText reads the word of String.
func (l *Level) UnmarshalText(text []byte) error { return levelWords.parse(text, (*uint8)(l)) }

// String returns "deformation", "swap", "slip", "spike", "gap", "note", "frozen" or "jump".
func (k Kind) String() string { return kindWords.word(uint8(k)) }

// MarshalText writes the word of String.
func (k Kind) MarshalText() ([]byte, error) { return kindWords.marshal(uint8(k)) }

// UnmarshalText reads the word of String.
func (k *Kind) UnmarshalText(text []byte) error { return kindWords.parse(text, (*uint8)(k)) }

// String returns "unswap", "exclude", "fill-spline" or "fill-rigid".
func (a Action) String() string { return actionWords.word(uint8(a)) }

// MarshalText writes the word of String.
func (a Action) MarshalText() ([]byte, error) { return actionWords.marshal(uint8(a)) }

// UnmarshalText reads the word of String.
func (a *Action) UnmarshalText(text []byte) error { return actionWords.parse(text, (*uint8)(a)) }

// vocabulary names the values of a type that counts from one.
type vocabulary struct {
	noun  string
	words []string
}

func (v vocabulary) word(value uint8) string {
	if value == 0 || int(value) > len(v.words) {
		return ""
	}
	return v.words[value-1]
}

func (v vocabulary) marshal(value uint8) ([]byte, error) {
	if v.word(value) == "" {
		return nil, fmt.Errorf("there is no %s number %d", v.noun, value)
	}
	return []byte(v.word(value)), nil
}

func (v vocabulary) parse(text []byte, value *uint8) error {
	i := slices.Index(v.words, strings.ToLower(string(text)))
	if i < 0 {
		return fmt.Errorf("unknown %s %q: use one of %s", v.noun, text, strings.Join(v.words, ", "))
	}
	*value = uint8(i + 1)
	return nil
}
