// Package label tells what a point or an event is from the name it was given.
package label

import (
	"strings"

	"solidgait/core/trial"
	"solidgait/internal/lazy"
	"solidgait/internal/list"
)

var outputs = []struct {
	kind, unit string
	pattern    lazy.Regexp
}{
	// The singular is a landmark, as in the scapula's InferiorAngle.
	{"ANGLES", "deg", lazy.MustCompile(`angles|(ankle|knee|hip|foot|pelvis)_?angle($|_)`)},
	{"FORCES", "N", lazy.MustCompile(`(.forces?|normali[sz]edgrf)($|_)`)},
	{"MOMENTS", "Nmm", lazy.MustCompile(`.moments?($|_)`)},
	{"POWERS", "W", lazy.MustCompile(`.powers?($|_)`)},
}

// Output returns the class and usual unit of a model output such as
// LKneeAngles, or nothing for a position.
func Output(label string) (kind, unit string) {
	label = strings.ToLower(label)
	for _, o := range outputs {
		if o.pattern.MatchString(label) {
			return o.kind, o.unit
		}
	}
	return "", ""
}

// OutputByUnit returns the class of a point measured in a unit that is not a length.
func OutputByUnit(unit string) string {
	unit, _, _ = strings.Cut(strings.ToLower(unit), "/")
	switch unitMarks.Replace(unit) {
	case "deg", "degrees", "°", "rad":
		return "ANGLES"
	case "n":
		return "FORCES"
	case "nmm", "nm":
		return "MOMENTS"
	case "w":
		return "POWERS"
	}
	return Scalars
}

// Scalars is the class of any other output.
const Scalars = "SCALARS"

var (
	computed = lazy.MustCompile(`^[LR][._]?[HKASEW]JC|JOINT_?CENT|(HIP|KNEE|ANKLE)_?CENT|^CENT(RE|ER)OFMASS|` +
		`(PELVIS|FEMUR|TIBIA|FOOT|THORAX|HEAD|HUMERUS|RADIUS|HAND)COM$|_GOM[OALP]?$|_S(CORE|ARA)$|^PROJ[LR]|^V_|` +
		`^[LR](HIP|KNEE)(FUN|PAT)$|^[LR]DELPHJC$|^(PEL|[LR](FE|TI))O$`)
	skin = lazy.MustCompile(`^([LR](ASI|PSI|THI|KNE|TIB|ANK|HEE|TOE)|SACR)$`)
)

// Virtual reports which labels name points that a model computed: joint
// centres, centres of mass, and the origin and three axis points (O, A, L, P)
// of each of Vicon's segments. One of those four alone is a skin marker, like
// LCLA on a clavicle.
func Virtual(labels []string) []bool {
	present := map[string]bool{}
	for _, l := range labels {
		present[strings.ToUpper(l)] = true
	}
	return list.Map(labels, func(l string) bool {
		l = strings.ToUpper(l)
		last := len(l) - 1
		var siblings []string
		if last >= 3 && strings.ContainsAny(l[last:], "OALP") && present[l[:last]+"O"] {
			siblings = list.Keep([]string{"A", "L", "P"}, func(axis string) bool { return present[l[:last]+axis] })
		}
		return len(siblings) >= 2 || computed.MatchString(l)
	})
}

// Skin reports whether the label is one of Plug-in Gait's lower-body skin
// markers, which a file may list as modelled after moving or rebuilding it.
func Skin(label string) bool { return skin.MatchString(strings.ToUpper(label)) }

var (
	notLetters = lazy.MustCompile(`[^a-z]`)
	eventWords = lazy.MustCompile(`^(left|right|l|r)?(?:` +
		`(hs|ic|fs|fc|hc|on|(?:foot|heel)?(?:strike|contact)|initialcontact|footon|touchdown)|` +
		`(to|fo|off|(?:foot|toe|lift)off))(left|right|l|r)?$`)
)

// Event reads the kind and side from labels such as "Foot Strike" in the
// context "Left", "LHS" or "Right Toe Off".
func Event(label, context string, time float64) trial.Event {
	e := trial.Event{Label: label, Context: context, Time: time, Side: side(strings.ToLower(context))}
	words := eventWords().FindStringSubmatch(notLetters().ReplaceAllString(strings.ToLower(label), ""))
	if words == nil {
		return e
	}
	if e.Side == trial.NoSide {
		e.Side = side(words[1] + words[4])
	}
	switch word := words[2] + words[3]; {
	case e.Side == trial.NoSide && (word == "on" || word == "off"): // a trigger, not a foot
	case words[2] != "":
		e.Kind = trial.FootStrike
	default:
		e.Kind = trial.FootOff
	}
	return e
}

func side(word string) trial.Side {
	switch word {
	case "left", "l":
		return trial.Left
	case "right", "r":
		return trial.Right
	}
	return trial.NoSide
}

var (
	upper = lazy.MustCompile(`asi|psi|sacr|pelv|iliac|hip|troc|gtr|[fb]wt|[fb]hd|head|c7|sho|acr|clav|ster|strn|^[lr][._]?i[ap]s$`)
	lower = lazy.MustCompile(`ank|hee|toe|foot|mall|calc|met|mt[._]?\d|^[lr][._]?(fal|fcc|fm\d)$`)
)

// Level returns 1 for a marker at the hips or above, −1 for one on the foot,
// and 0 for any other.
func Level(label string) int {
	label = strings.ToLower(label)
	switch {
	case strings.Contains(label, "shank"):
		return 0
	case lower.MatchString(label):
		return -1
	case upper.MatchString(label):
		return 1
	}
	return 0
}

// unitMarks drops what may stand between the parts of a unit.
var unitMarks = strings.NewReplacer(".", "", " ", "", "·", "")
