package quality_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/quality"
	"solidgait/core/trial"
)

func (p *plot) blank(label string, s trial.Span) {
	for f, pos := s.First, p.edit(label); f <= s.Last; f++ {
		pos[f] = geom.Gap()
	}
}

// confine hides every marker outside 1.5 to 5 m along the walk, and returns
// the frames that show them all.
func (p *plot) confine() trial.Span {
	view, start := p.whole(), p.trial.Marker("LASI").Pos[0].X
	for _, m := range p.trial.Markers {
		inside := trial.Spans(p.trial.Frames, func(f int) bool { return m.Pos[f].X > start+1500 && m.Pos[f].X < start+5000 })
		first, last := inside[0].First, inside[len(inside)-1].Last
		p.blank(m.Label, span(0, first-1))
		p.blank(m.Label, span(last+1, p.trial.Frames-1))
		view = span(max(view.First, first), min(view.Last, last))
	}
	return view
}

func TestFramesOutOfViewAreNotGaps(t *testing.T) {
	w := simulated(t, 600)
	w.trial.Markers = slices.DeleteFunc(w.trial.Markers, func(m trial.Marker) bool { return !slices.Contains(skin(w.rig.Segments...), m.Label) })
	for name, plant := range map[string]func(p *plot) (view trial.Span, gaps []string){
		"walks through": func(p *plot) (trial.Span, []string) { return p.confine(), nil },
		"a gap on the way": func(p *plot) (trial.Span, []string) {
			p.blank("LKNE", span(250, 260))
			return p.confine(), []string{"gap:LKNE:250-260"}
		},
		"past a marker on the floor and a reflection": func(p *plot) (trial.Span, []string) {
			view := p.confine()
			for _, label := range []string{"floor", "stray"} {
				p.planted.Markers = append(p.planted.Markers, trial.Marker{Label: label, Pos: make([]r3.Vec, 600)})
			}
			p.blank("stray", span(0, view.First+20))
			p.blank("stray", span(view.First+30, 599))
			return view, nil
		},
		"one marker late and one lost": func(p *plot) (trial.Span, []string) {
			p.blank("LHEE", span(0, 9))
			p.blank("RASI", span(400, 599))
			return p.whole(), []string{"gap:LHEE:0-9", "gap:RASI:400-599"}
		},
		"one marker long after the rest": func(p *plot) (trial.Span, []string) {
			for _, m := range p.trial.Markers {
				p.blank(m.Label, span(0, 99))
			}
			p.blank("LHEE", span(0, 249))
			return span(100, 599), []string{"gap:LHEE:100-249"}
		},
	} {
		p := newPlot(w, nil)
		view, gaps := plant(p)
		if got := quality.InView(p.planted); got != view {
			t.Errorf("%s: in view %v, want %v", name, got, view)
		}
		if got := ids(quality.Gaps(newWalk(t, p.planted, w.options).rig)); !slices.Equal(got, gaps) {
			t.Errorf("%s: got %v, want %v", name, got, gaps)
		}
	}
	if got := quality.InView(&trial.Trial{Frames: 5, Rate: 100}); got != span(0, 4) {
		t.Errorf("without markers: %v", got)
	}
}
