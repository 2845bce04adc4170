package anonymous

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"solidgait/core/format/internal/c3d"
	"solidgait/core/trial"
	"solidgait/internal/lazy"
)

// whole compiles a pattern that must match all of a text, in any letter case.
func whole(pattern string) lazy.Regexp { return lazy.MustCompile(`(?i)^(?:` + pattern + `)$`) }

// only returns the text if it is allowed.
func only(allowed lazy.Regexp, text string) string {
	if allowed.MatchString(text) {
		return text
	}
	return ""
}

const (
	lengthUnit = `[mcd]?m|(milli|centi)?met(er|re)s?|in|inch(es)?|ft|feet`
	simpleUnit = lengthUnit + `|(k?nt?|newtons?|lb[fs]?)(` + lengthUnit + `)?|[muµμ]?(v|volts?|a|t|s)|deg(rees?)?|°|rad(ians?)?|k?g|w|j|hz|k?pa|bw|%|` +
		`adc|bits?|counts?|d\.u\.|steps|strides|pas|min|sec`
)

var (
	unit       = whole(`(` + simpleUnit + `)([-./*·^ ]+(` + simpleUnit + `|\d)|[2²])*`)
	outputKind = whole(`ANGLES|FORCES|MOMENTS|POWERS|SCALARS|REACTIONS`)
	side       = whole(`left|right|general`)
	maker      = whole(`((vicon|nexus|workstation|qualisys|track|manager|qtm|motion|analysis|cortex|eva|realtime|charnwood|dynamics|codamotion|odin|` +
		`naturalpoint|optitrack|motive|bts|xsens|c-motion|visual3d|systems|limited|ltd|corp|inc|ab)[. ]*)+`)
	version = whole(`\d{1,2}(\.\d{1,6}){1,3}h?`)

	// measure matches, without their separators, the names of the body measures
	// and calibrations of Plug-in Gait, the Oxford foot model and their variants.
	measure = whole(`(l|r|left|right)?(` +
		`(body)?(mass|weight|height)|markerdiameter|interasisdistance|asistroch?anterdistance|soledelta(measured)?|tibialtorsion|ankleabadd|` +
		`(upper|lower)?(head|shoulder|clav|chest|spine|arm|elbow|wrist|hand|pelvis|hip|leg|thigh|femur|knee|shank|tibia|ankle|foot)(bone)?` +
		`(length|width|depth|thickness|offset|rotation|level)|(hind)?footflat|(static|longfoot|femfun|fempat)(plantflex|rotoff|ev)|` +
		`funkadrotation|kadmoreexternal|xrayoffset|usefloorff|usestal|halluxused|hindfootdefn|proxfffactor|platformheight|` +
		`(d[15]m(0|lat)|p1mlat|distff|hfplantar|mma|pca|traveldirection)[xyz]|static|` +
		`foot|uplab|l0[01]?|(ha|he|hi|up)0|pr1|f1|ihandlength|(waist|head)y|` + // the foot model's switches; then Vicon's labelling skeleton
		`([fb]wt|[fb]hd|hip|kne|shn|ank|hel|toe|fsh|upa|elb|wre|bak|clav|strn|c7|t10)[lr]?(root|femur|tibia|foot|toe|lowerback|head|collar|humerus|elbow)[xyz])`)
	gaitParameter = whole(`(cadence|(walking )?speed|(stride|step) (time|length|width)|(opposite )?foot (off|contact)|(single|double) support|` +
		`(stance|swing)( time| phase)?|(limp|normalcy|gait deviation) index|gait profile score|gdi|gps|vitesse|dur[eé]e|(longueur|largeur) (demi-)?pas|` +
		`phase d'(appui|oscillation)|(simple|(1er|2[eè]me) double) appui|nbre cycle)( \((m|s|%|m/s|pas/min)\))?`)
)

var nameSeparators = strings.NewReplacer(" ", "", "_", "", ".", "", "-", "", "%", "", "$", "")

func isMeasure(name string) bool {
	return measure.MatchString(nameSeparators.Replace(norm.NFKC.String(name)))
}

// The parameters of which the first number, or the first text if it is one of
// those allowed, is kept.
var (
	numberKeys = whole(`ANALOG:BITS|TRIAL:[XYZ]_DIRECTION|SUBJECTS:IS_STATIC|SUBJECT:(HEIGHT|WEIGHT)|SEG:MARKER_DIAMETER`)
	textKeys   = map[string]lazy.Regexp{
		"POINT:UNITS": unit, "POINT:X_SCREEN": whole(`[-+]?[XYZ]`), "POINT:Y_SCREEN": whole(`[-+]?[XYZ]`),
		"ANALOG:FORMAT": whole(`(UN)?SIGNED`), "FORCE_PLATFORM:MATRIX_STORE": whole(`BY(ROW|COLUMN)`),
		"MANUFACTURER:COMPANY": maker, "MANUFACTURER:SOFTWARE": maker, "MANUFACTURER:VERSION_LABEL": version,
	}
)

// parameters returns what is allowed of a trial's parameters. The writer makes
// anew those that describe points, frames, events and subject values.
func parameters(t *trial.Trial) []trial.Parameter {
	kept, byKey := c3d.Calibration(t), map[string]trial.Parameter{}
	for _, p := range t.Parameters {
		key := c3d.Key(p)
		if _, repeated := byKey[key]; repeated {
			continue
		}
		byKey[key] = p
		group, name, _ := strings.Cut(key, ":")
		if allowed := textKeys[key]; allowed != nil && allowed.MatchString(entry(p, 0)) {
			kept = append(kept, trial.Parameter{Group: group, Name: name, Strings: p.Strings[:1:1]})
		} else if numberKeys.MatchString(key) && len(p.Numbers) > 0 {
			kept = append(kept, trial.Parameter{Group: group, Name: name, Width: p.Width, Numbers: p.Numbers[:1:1]})
		}
	}
	return append(kept, gaitParameters(t, byKey)...)
}

func entry(p trial.Parameter, i int) string {
	if i < len(p.Strings) {
		return p.Strings[i]
	}
	return ""
}

// gaitParameters returns the ANALYSIS group with the subject's gait parameters alone.
func gaitParameters(t *trial.Trial, byKey map[string]trial.Parameter) []trial.Parameter {
	var names, contexts, units []string
	var values []float64
	used := byKey["ANALYSIS:USED"].Numbers
	for i, value := range byKey["ANALYSIS:VALUES"].Numbers {
		name, whose := entry(byKey["ANALYSIS:NAMES"], i), entry(byKey["ANALYSIS:SUBJECTS"], i)
		unused := len(used) > 0 && float64(i) >= used[0]
		if unused || !gaitParameter.MatchString(name) || whose != t.Subject && slices.Contains(t.Subjects, whose) {
			continue
		}
		names, values = append(names, name), append(values, value)
		contexts = append(contexts, only(side, entry(byKey["ANALYSIS:CONTEXTS"], i)))
		units = append(units, only(unit, entry(byKey["ANALYSIS:UNITS"], i)))
	}
	if len(names) == 0 {
		return nil
	}
	list := func(name string, texts []string) trial.Parameter {
		return trial.Parameter{Group: "ANALYSIS", Name: name, Dimensions: []int{1, len(texts)}, Strings: texts}
	}
	return []trial.Parameter{
		{Group: "ANALYSIS", Name: "USED", Numbers: []float64{float64(len(names))}},
		list("NAMES", names), list("CONTEXTS", contexts), list("UNITS", units), list("DESCRIPTIONS", make([]string, len(names))),
		list("SUBJECTS", slices.Repeat([]string{placeholder}, len(names))),
		{Group: "ANALYSIS", Name: "VALUES", Dimensions: []int{len(values)}, Numbers: values},
	}
}
