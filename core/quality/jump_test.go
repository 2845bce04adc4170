package quality_test

import (
	"slices"
	"strings"
	"testing"

	"solidgait/core/model"
	"solidgait/core/quality"
	"solidgait/core/trial"
)

// A wand has no landmark, so only the static trial says where it belongs.
func TestWhichSideOfAJumpIsWrong(t *testing.T) {
	w := simulated(t, 400)
	for _, c := range []struct {
		moved       trial.Span
		jump, found string
	}{
		{span(100, 399), "jump:LTHI:99-100", "slip:LTHI:100-399"}, {span(0, 99), "jump:LTHI:99-100", "slip:LTHI:0-99"},
		{span(300, 399), "jump:LTHI:299-300", "slip:LTHI:300-399"}, {span(0, 299), "jump:LTHI:299-300", "slip:LTHI:0-299"},
	} {
		p := newPlot(w, nil)
		for f, pos := c.moved.First, p.edit("LTHI"); f <= c.moved.Last; f++ {
			pos[f].Z += 40
		}
		if _, found := p.harvest(t); !slices.Equal(ids(found), []string{c.found}) {
			t.Errorf("with the static trial: got %v, want %s", ids(found), c.found)
		}
		p.options = model.Options{Set: w.options.Set}
		_, found := p.harvest(t)
		if !slices.Equal(ids(found), []string{c.jump}) {
			t.Fatalf("without: got %v, want %s", ids(found), c.jump)
		}
		if _, repairs := found[0].Suggest(w.rig); repairs || !strings.Contains(found[0].Sentence(1), "unclear if wrong before or after") {
			t.Errorf("%q is too sure", found[0].Sentence(1))
		}
	}
}

func TestMarkerThatFallsOffIsTheWrongOneHoweverEarly(t *testing.T) {
	w := simulated(t, 400)
	w.options.Static = nil
	for _, label := range []string{"LTHI", "RTIB", "RHEE", "LKNE"} {
		p := newPlot(w, nil)
		pos := p.edit(label)
		floor := pos[100]
		floor.Z = 7
		for f := 100; f < 400; f++ {
			pos[f] = floor
			p.guilty[f] = []string{label}
		}
		s, found := p.harvest(t)
		if s.foundShare() < 90 || s.alarmShare() > 2 || slices.ContainsFunc(found, func(f quality.Finding) bool { return f.Kind == quality.Jump }) {
			t.Errorf("%s: %v", label, ids(found))
		}
	}
}
