package c3d

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"solidgait/core/format/internal/label"
	"solidgait/core/format/internal/raw"
	"solidgait/core/format/internal/space"
	"solidgait/core/trial"
)

// describe brings the stored parameters into line with the trial as it now is.
func (e *encoder) describe() {
	e.setWords("POINT:USED", 0) // some readers expect POINT to be the first group
	e.parameters = append(e.parameters, slices.DeleteFunc(slices.Clone(e.t.Parameters), func(p trial.Parameter) bool {
		return p.Group == raw.HeaderGroup || strings.EqualFold(p.Group, "ROTATION") || strings.EqualFold(p.Group, ownGroup) ||
			strings.EqualFold(p.Group+":"+p.Name, "POINT:USED")
	})...)
	if i := parameters(e.t.Parameters).index("POINT:USED"); i >= 0 {
		e.parameters[0] = e.t.Parameters[i]
	}
	e.retype()
	factor, stated := e.plateFactor(e.t.Space), space.Length(e.text("POINT:UNITS"))
	e.describePoints()
	e.describeFrames()
	e.describeAnalog()
	e.storage = e.calibrations(len(e.t.Analog.Channels)) // before the scales change unit
	e.convertPlates(factor, stated)
	e.describeEvents()
	e.describeSubject()
	e.describeValues()
	if e.t.Simulated {
		e.setWords(simulatedKey, 1)
	}
}

// prefix returns what the subject's labels started with in the source.
func (e *encoder) prefix() string {
	for i, name := range e.texts("SUBJECTS:NAMES") {
		if prefix := at(e.texts("SUBJECTS:LABEL_PREFIXES"), i, ""); name == e.t.Subject && prefix != "" {
			return prefix
		}
	}
	return e.t.Subject + ":"
}

func (e *encoder) describePoints() {
	t := e.t
	stored, prefix := map[string]bool{}, e.prefix()
	for _, l := range e.texts("POINT:LABELS") {
		stored[l] = true
	}
	wasModelled := e.texts("POINT:" + modelledKind)
	var labels, descriptions []string
	lists := map[string][]string{}
	add := func(name, description string) string {
		if stored[prefix+name] {
			name = prefix + name
		}
		labels, descriptions = append(labels, name), append(descriptions, description)
		return name
	}
	plain := make([]string, len(t.Markers))
	for i, m := range t.Markers {
		plain[i] = m.Label
	}
	for i, evident := range label.Virtual(plain) {
		m := t.Markers[i]
		if name := add(m.Label, m.Description); m.Virtual && !evident || slices.Contains(wasModelled, name) {
			lists[modelledKind] = append(lists[modelledKind], name)
		}
	}
	kinds := e.kinds()
	for _, o := range t.Outputs {
		kind := strings.ToUpper(cmp.Or(o.Kind, label.Scalars))
		if lists[kind] == nil && o.Unit != "" {
			e.setText(unitKey(kind), o.Unit)
		}
		kinds, lists[kind] = append(kinds, kind), append(lists[kind], add(o.Label, o.Description))
	}
	e.describeKinds(kinds, lists)
	e.setWords("POINT:USED", len(labels))
	e.setTexts("POINT:LABELS", labels)
	e.setTexts("POINT:DESCRIPTIONS", descriptions)
	e.setFloat("POINT:SCALE", -e.step)
	e.setText("POINT:UNITS", string(cmp.Or(t.Space.Unit, trial.Millimetres)))
	e.describeAxes()
}

// describeKinds writes the lists of angles, forces and so on, and their index.
func (e *encoder) describeKinds(kinds []string, lists map[string][]string) {
	groups := e.texts("POINT:TYPE_GROUPS")
	done := map[string]bool{}
	for _, kind := range kinds {
		if done[kind] || lists[kind] == nil && len(e.texts("POINT:"+kind)) == 0 {
			continue
		}
		done[kind] = true
		e.setTexts("POINT:"+kind, lists[kind])
		if !slices.Contains(groups, kind) {
			groups = append(groups[:len(groups)&^1], kind, strings.TrimSuffix(kind, "S"))
			e.set("POINT:TYPE_GROUPS", trial.Parameter{Width: charType, Dimensions: []int{1, 2, len(groups) / 2}, Strings: groups})
		}
	}
}

// describeAxes states the vertical, unless it is only assumed.
func (e *encoder) describeAxes() {
	up := strings.ToUpper(string(cmp.Or(e.t.Space.Up, trial.ZUp)))
	if up[0] != '-' {
		up = "+" + up
	}
	if e.t.Space.UpBasis == trial.Assumed {
		return
	}
	if e.setText(upKey, up); e.text("POINT:Y_SCREEN") == up {
		return
	}
	across := "+X"
	if up[1] == 'X' {
		across = "+Y"
	}
	e.setText("POINT:X_SCREEN", across)
	e.setText("POINT:Y_SCREEN", up)
}

func (e *encoder) describeFrames() {
	frames, last := e.t.Frames, e.first+e.t.Frames-1
	e.setFloat("POINT:RATE", e.t.Rate)
	e.setWords("POINT:DATA_START", 0)
	e.setWords("POINT:FRAMES", min(frames, maxWord))
	if frames > math.MaxInt16 || e.index("POINT:LONG_FRAMES") >= 0 {
		e.setFloat("POINT:LONG_FRAMES", float64(frames))
	}
	e.setWords("TRIAL:ACTUAL_START_FIELD", e.first&maxWord, e.first>>16)
	e.setWords("TRIAL:ACTUAL_END_FIELD", last&maxWord, last>>16)
	if e.index("TRIAL:CAMERA_RATE") < 0 || e.count("TRIAL:VIDEO_RATE_DIVIDER") > 1 {
		e.setFloat("TRIAL:CAMERA_RATE", e.t.Rate) // the fields above are frames
		e.set("TRIAL:VIDEO_RATE_DIVIDER")
	}
}

func (e *encoder) describeAnalog() {
	channels := e.t.Analog.Channels
	var labels, units []string
	for _, c := range channels {
		labels, units = append(labels, c.Label), append(units, c.Unit)
	}
	e.setWords("ANALOG:USED", len(channels))
	e.setFloat("ANALOG:RATE", e.t.Rate*float64(e.ratio))
	// A stored list, often longer or shorter than the channels, stays if it agrees with them.
	for _, list := range []struct {
		key   string
		texts []string
	}{{"ANALOG:LABELS", labels}, {"ANALOG:UNITS", units}} {
		stored := e.texts(list.key)
		padded := append(slices.Clone(stored), make([]string, len(channels))...)
		if len(stored) == 0 || !slices.Equal(padded[:len(channels)], list.texts) {
			e.setTexts(list.key, list.texts)
		}
	}
	if stored := e.texts("ANALOG:DESCRIPTIONS"); len(stored) < max(len(channels), 1) {
		e.setTexts("ANALOG:DESCRIPTIONS", append(stored, make([]string, len(channels)-len(stored))...))
	}
	fill := func(key string, width int, otherwise float64) {
		if stored := e.numbers(key); len(stored) < max(len(channels), 1) {
			e.setNumbers(key, width, 1, append(stored, slices.Repeat([]float64{otherwise}, len(channels)-len(stored))...))
		}
	}
	fill("ANALOG:SCALE", floatType, 1)
	fill("ANALOG:OFFSET", wordType, 0)
	if len(e.numbers("ANALOG:GEN_SCALE")) == 0 {
		e.setFloat("ANALOG:GEN_SCALE", 1)
	}
	if e.index("FORCE_PLATFORM:USED") < 0 || len(channels) == 0 {
		e.setWords("FORCE_PLATFORM:USED", 0)
	}
}

// describeSubject leaves only the trial's own subject in SUBJECTS.
func (e *encoder) describeSubject() {
	if e.t.Subject == "" {
		return
	}
	names := e.texts("SUBJECTS:NAMES")
	own := slices.Index(names, e.t.Subject)
	if own == 0 && len(names) == 1 {
		return
	}
	prefix, prefixed := e.prefix(), 1
	for i := range e.parameters {
		p := &e.parameters[i]
		if !strings.EqualFold(p.Group, "SUBJECTS") || own < 0 {
			continue
		}
		if len(p.Strings) == len(names) {
			p.Strings = p.Strings[own : own+1]
		} else if len(p.Numbers) == len(names) {
			p.Numbers = p.Numbers[own : own+1]
		}
	}
	if !slices.ContainsFunc(e.texts("POINT:LABELS"), func(l string) bool { return strings.HasPrefix(l, prefix) }) {
		prefix, prefixed = "", 0
	}
	e.setWords("SUBJECTS:USED", 1)
	e.setWords("SUBJECTS:USES_PREFIXES", prefixed)
	e.setTexts("SUBJECTS:NAMES", []string{e.t.Subject})
	e.setTexts("SUBJECTS:LABEL_PREFIXES", []string{prefix})
}
