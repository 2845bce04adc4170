// Package labels reads a marker's label as a person does: a side, an anatomical
// word, an aspect and a number, in any order, abbreviation and spelling, in
// English, German, French, Spanish and Italian.
//
// A reading is a claim. Whether the marker sits there is for geometry to say.
package labels

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"solidgait/core/trial"
)

// Site is the place on the body that a label names. Where a label names
// several, as "femoral epicondyle" does, the later one in this list counts.
type Site uint8

// The sites.
const (
	Unknown Site = iota
	Head         // or a spine: the upper body, unless a bone is named too
	Leg          // the thigh or the shank
	Pelvis
	Hip // the trochanter, or the side of the pelvis
	Thigh
	Shank
	Foot
	Knee
	Ankle
	Toe
	Metatarsal
	Hallux
	Heel
	FootLandmark // the navicular, a metatarsal's base, and the like
	ShankLandmark
	Patella
	Trochanter
	Crest
	Sacrum
	ASIS
	PSIS
	Device // the knee alignment device: number 0 is its axis
	UpperBody
)

// Aspect is a set of words that qualify a site.
type Aspect uint16

// The aspects.
const (
	Lateral Aspect = 1 << iota
	Medial
	Front
	Back
	Upper
	Lower
	Middle
	Base
	Tip
	Wand
	Computed // a joint centre or another point that no camera saw
)

// Meaning is what a label says. The zero value says nothing.
type Meaning struct {
	Side   trial.Side
	Site   Site
	Aspect Aspect
	Number int // 0 if there is none
}

// Has reports whether the label has any of the aspects.
func (m Meaning) Has(a Aspect) bool { return m.Aspect&a != 0 }

// Read returns the meaning of a label.
func Read(label string) Meaning {
	pieces := split(label)
	var m Meaning
	var sites []Site
	for _, p := range pieces {
		m.Aspect |= p.aspect
		m.Site, sites = max(m.Site, p.site), append(sites, p.site)
		if p.number != 0 {
			m.Number = p.number
		}
	}
	at := sideAt(pieces, m.Site)
	for i, p := range pieces {
		if i == at {
			m.Side = p.side
		} else {
			m.Aspect |= p.orAspect
		}
	}
	if m.Site == Knee && slices.Contains(sites, Shank) { // a condyle of the tibia
		m.Site = ShankLandmark
	}
	if m.Site == Shank && slices.Contains(sites, Head) {
		m.Site = ShankLandmark
	}
	return m.refined()
}

// sideAt returns the index of the piece that gives the side, or −1. A word
// wins over a letter, and a letter of the label's language over another's:
// the L of "genou_L_D" is lateral, and the D of "LTHAD" distal.
func sideAt(pieces []piece, site Site) int {
	if i := slices.IndexFunc(pieces, func(p piece) bool { return p.side != trial.NoSide && len(p.text) > 1 }); i >= 0 {
		return i
	}
	letters := []string{"r", "l", "d", "g", "s", "i"}
	switch {
	case slices.ContainsFunc(pieces, func(p piece) bool { return p.romance && p.site != Unknown }):
		letters = []string{"r", "d", "g", "s", "i", "l"}
	case len(pieces) > 0 && pieces[0].text == "l" && (site == Thigh || site == Shank): // a later R is the rear
		return 0
	}
	for _, letter := range letters {
		if i := slices.IndexFunc(pieces, func(p piece) bool { return p.text == letter }); i >= 0 {
			return i
		}
	}
	return -1
}

// refined lets the aspects and the number sharpen the site.
func (m Meaning) refined() Meaning {
	switch m.Site {
	case Head:
		m.Site = UpperBody
	case Leg:
		if m.Has(Upper) {
			m.Site, m.Aspect = Thigh, m.Aspect&^Upper
		} else if m.Has(Lower) {
			m.Site, m.Aspect = Shank, m.Aspect&^Lower
		}
	case ASIS, PSIS, Hip, Knee, Ankle:
		if m.Has(Middle) {
			m.Aspect |= Computed
		}
	case Toe, Metatarsal:
		return m.forefoot()
	}
	return m
}

// forefoot numbers the metatarsal heads, and tells them from the bases and the toes.
func (m Meaning) forefoot() Meaning {
	switch {
	case m.Has(Base) || m.Site == Metatarsal && m.Has(Upper):
		m.Site = FootLandmark
	case m.Has(Tip):
		m.Site = Hallux
	case m.Number != 0:
		m.Site, m.Aspect = Metatarsal, m.Aspect&Computed
	case m.Has(Lateral):
		m.Site, m.Number, m.Aspect = Metatarsal, 5, m.Aspect&Computed
	case m.Has(Medial):
		m.Site, m.Number, m.Aspect = Metatarsal, 1, m.Aspect&Computed
	}
	return m
}

var separators = strings.NewReplacer(" ", "", ".", "", "_", "", "-", "")

// Fold reduces a label to what identifies it, whatever its letter case, spaces,
// dots, hyphens and underscores.
func Fold(label string) string { return strings.ToUpper(separators.Replace(norm.NFKC.String(label))) }
