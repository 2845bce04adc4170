package visit

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/prose"
)

// Notes returns all that a reader of the pool must know, the heaviest first:
// its own notes, and each trial's under the names of the trials that have it.
func (p *Pool) Notes() []note.Note { return p.notes() }

// OwnNotes returns Notes less those that the trials have by themselves.
func (p *Pool) OwnNotes() []note.Note {
	notes := slices.Clone(p.fileNotes)
	if mixed, is := analysis.MixedPeople(p.Results()); is {
		notes = append(notes, mixed.OnCycles())
	} else {
		notes = append(notes, p.placingNotes()...)
	}
	for _, m := range p.Method() {
		if len(m.Values) > 1 {
			notes = append(notes, note.New(note.MayBeWrong, "The pooled trials were not modelled alike, which widens the spread. %s: %s.",
				m.Title, strings.Join(m.Values, ", or ")).OnCycles())
		}
	}
	return note.Ranked(notes, p.cycleNotes())
}

func (p *Pool) trialNotes() (notes []note.Note) {
	var names [][]string
	for _, t := range p.Trials {
		for _, n := range t.Result.RankedNotes() {
			i := slices.IndexFunc(notes, func(o note.Note) bool { return o.Text == n.Text })
			if i < 0 {
				i, notes, names = len(notes), append(notes, n), append(names, nil)
			} else if !slices.Equal(notes[i].Curves, n.Curves) {
				notes[i] = notes[i].On(n.Curves...)
			}
			names[i] = append(names[i], t.Name)
		}
	}
	for i := range notes {
		who := prose.Few(names[i])
		if len(names[i]) == len(p.Trials) && len(p.Trials) > 1 {
			who = "Every trial"
		}
		notes[i].Text, notes[i].Action = who+": "+notes[i].Text, note.NoAction
	}
	return notes
}

// placingNotes tells of markers that moved between the walks, and of one walk given twice.
func (p *Pool) placingNotes() (notes []note.Note) {
	for i, t := range p.Trials {
		twin := slices.IndexFunc(p.Trials[:i], func(o *Analysed) bool { return o.Recording.Hash == t.Recording.Hash })
		if twin >= 0 {
			notes = append(notes, note.New(note.WorthKnowing, "%s is a copy of %s, so its cycles count twice and the spread is too small.", t.Name, p.Trials[twin].Name))
		} else if l := placing(p.Trials[0], t); l.Differs() {
			notes = append(notes, note.New(note.MayBeWrong, "The markers of %s sit otherwise than those of %s (%s).", t.Name, p.Trials[0].Name, l).
				OnCycles().WithRemedy(note.NoAction, "Check that they are of one visit and one condition."))
		}
	}
	return notes
}

func placing(a, b *Analysed) model.Likeness {
	if set := a.Result.Model.Set; set != nil && a != b {
		return set.Likeness(a.Result.Trial, b.Result.Trial)
	}
	return model.Likeness{}
}

func (p *Pool) cycleNotes() (notes []note.Note) {
	for _, side := range trial.Sides {
		switch p.Summary[side.Index()].Cycles {
		case 0:
			notes = append(notes, note.New(note.WorthKnowing, "No %s cycle counts, so that side has no means.", side))
		case 1:
			notes = append(notes, note.New(note.WorthKnowing, "Only one %s cycle counts, so its spread is not known.", side))
		}
	}
	byHand, turning := 0, 0
	for _, c := range p.Cycles {
		if c.ByHand {
			byHand++
		} else if c.Turning && c.LeftOut == "" {
			turning++
		}
	}
	if byHand > 0 {
		notes = append(notes, note.New(note.WorthKnowing, "Taken out of every mean by hand: %s.", prose.Count(byHand, "cycle")))
	}
	if turning > 0 {
		notes = append(notes, note.New(note.WorthKnowing,
			"Not counted in the means of the pelvis angles and foot progression: %s in a turn or off the line of walking.", prose.Count(turning, "cycle")))
	}
	for _, t := range p.Trials {
		for _, m := range t.LeftOut {
			if !slices.ContainsFunc(p.Cycles, func(c Cycle) bool { return c.Trial == t && c.holds(m) }) {
				notes = append(notes, note.New(note.WorthKnowing, "%s has no %s cycle at frame %d, where one was left out by hand.", t.Name, m.Side, t.Result.Trial.FirstFrame+m.Frame))
			}
		}
	}
	return notes
}

// Choice is one part of how trials were modelled, with each value that they have.
type Choice struct {
	Title  string
	Values []string
}

// Method returns how the pool's trials were modelled: all that must be equal
// for their curves to be comparable. Subject values may differ, as people grow.
func (p *Pool) Method() (method []Choice) {
	for _, t := range p.Trials {
		for i, c := range methodOf(t.Result) {
			if i == len(method) {
				method = append(method, Choice{Title: c[0]})
			}
			method[i].Values = with(method[i].Values, c[1])
		}
	}
	for _, c := range method {
		slices.Sort(c.Values)
	}
	return method
}

func methodOf(r *analysis.Result) [][2]string {
	s := r.Review.Settings
	set, frames, calibration, filter := "free clusters", "from the skin markers", "without a static trial", "none"
	if r.Model.Set != nil {
		set = r.Model.Set.Title
	}
	hip := string(cmp.Or(r.Model.Hip, s.Hip, model.Davis))
	hip = strings.ToUpper(hip[:1]) + hip[1:]
	switch {
	case r.Model.Source == model.VirtualMarkers:
		frames, calibration, hip = "from the virtual markers in the file", "by the recording software", "as in the file"
	case s.Flexed != "":
		calibration = "by two static trials"
	case r.Static != nil:
		calibration = "by a static trial"
	}
	if len(s.Functional) > 0 {
		calibration += ", and by joint movements"
	}
	if s.Cutoff > 0 {
		filter = fmt.Sprintf("zero-lag Butterworth at %g Hz", s.Cutoff)
	}
	return [][2]string{
		{"Marker set", set}, {"Segment frames", frames}, {"Calibration", calibration}, {"Hip centre", hip},
		{"Estimator", s.EstimatorName()}, {"Marker filter", filter}, {"Other settings", otherSettings(s)},
	}
}

// otherSettings words, as a review stores them, the settings that methodOf does
// not name and that are not the person's or the file's own.
func otherSettings(s analysis.Settings) string {
	s = s.WithFiles(filepath.Base)
	s.Reading, s.Threshold, s.Values, s.Functional, s.Cutoff = analysis.Reading{}, 0, nil, nil, 0
	s.Static, s.Flexed, s.SubjectFile, s.MarkerSet, s.Estimator, s.Source, s.Hip = "", "", "", "", "", "", ""
	text, _ := json.Marshal(s) // it was checked before it was run
	return cmp.Or(strings.NewReplacer(`"`, "", "{", "", "}", "", ":", " ", ",", ", ", "_", " ").Replace(string(text)), "the defaults")
}
