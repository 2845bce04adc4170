package viewer

import (
	"strings"
	"unicode"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/trial"
)

// plain returns a label's letters and digits in upper case: "L.Heel" is "LHEEL".
func plain(label string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToUpper(r)
		}
		return -1
	}, label)
}

// labelled finds trajectories by plain label.
type labelled map[string][]r3.Vec

func newLabelled(t *trial.Trial) labelled {
	l := labelled{}
	for i := range t.Markers {
		if m := &t.Markers[i]; l[plain(m.Label)] == nil && m.Seen() {
			l[plain(m.Label)] = m.Pos
		}
	}
	return l
}

// side reads a side from a label only if its mirror image exists too, since
// "LUMBAR" and "REF" have none. It also returns that twin's trajectory.
func (l labelled) side(label string) (trial.Side, []r3.Vec) {
	label = plain(label)
	for _, words := range [...][2]string{{"LEFT", "RIGHT"}, {"L", "R"}} {
		for _, side := range trial.Sides {
			own, other := words[side.Index()], words[1-side.Index()]
			if rest, ok := strings.CutPrefix(label, own); ok && l[other+rest] != nil {
				return side, l[other+rest]
			}
			if rest, ok := strings.CutSuffix(label, own); ok && l[rest+other] != nil {
				return side, l[rest+other]
			}
		}
	}
	return trial.NoSide, nil
}

// The stick figure, as chains of places. A place lists its usual labels, with
// "*" for the side's letter; one that the trial lacks is passed over.
const (
	neck     = "C7 CV7 NECK"
	shoulder = "*SHO *SHOULDER *ACR *ACROMIUM *ACROMION *AC *CAJ *SHLD"
	wrist    = "*WRA *WRIST *WRI *WR *WRISTMED *RSP *WRB"
	asis     = "*ASI *ASIS *IAS *FWT"
	psis     = "*PSI *PSIS *IPS *BWT SACR SACRUM VSACRAL"
	ankle    = "*ANK *ANKLE *ANKLELAT *LM *FAL *LMAL"
)

var (
	upperChains = [][]string{
		{"CLAV SJN " + neck, shoulder, "*ELB *ELBOW *HLE", wrist, "*FIN *HAND *HM2"},
		{shoulder, neck},
		{neck, "T10 TV10", psis},
		{"CLAV SJN", "STRN SXS STERNUM", asis},
		{"LFHD", "*FHD", "*BHD", "LBHD"},
		{"*BHD", neck},
	}
	legChains = [][]string{
		{"LASI LASIS LIAS LFWT", asis, psis, "LPSI LPSIS LIPS LBWT"},
		{asis, "*GTR *GT *FTC *TROC *HIP", "*KNE *KNEE *KNEELAT *FLE *LFC", ankle},
		{ankle, "*HEE *HEEL *FCC *CAL", "*TOE *TOETIP *MT5 *FM5 *MT2 *MT1", ankle},
	}
)

// stick joins two markers.
type stick [2][]r3.Vec

func (l labelled) sticks(chains [][]string) []stick {
	var sticks []stick
	drawn := map[[2]*r3.Vec]bool{}
	for _, side := range trial.Sides {
		for _, chain := range chains {
			var last []r3.Vec
			for _, place := range chain {
				next := l.first(strings.ReplaceAll(place, "*", side.Letter()))
				if next == nil {
					continue
				}
				if last != nil && &last[0] != &next[0] && !drawn[[2]*r3.Vec{&last[0], &next[0]}] {
					sticks = append(sticks, stick{last, next})
					drawn[[2]*r3.Vec{&last[0], &next[0]}], drawn[[2]*r3.Vec{&next[0], &last[0]}] = true, true
				}
				last = next
			}
		}
	}
	return sticks
}

func (l labelled) first(labels string) []r3.Vec {
	for label := range strings.FieldsSeq(labels) {
		if track := l[label]; track != nil {
			return track
		}
	}
	return nil
}
