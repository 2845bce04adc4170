package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/visit"
	"solidgait/report/internal/redact"
)

// identity is what an anonymous report leaves out. A nil one leaves all in.
type identity struct {
	known redact.Names // people and files, which go from every line
	// likely are the words of file and folder names, which go only from what
	// users typed: a file called "knee.c3d" must not change the headings.
	likely redact.Names
}

func newIdentity(results []*analysis.Result, pools []*visit.Pool) *identity {
	id := &identity{}
	for i, r := range results {
		id.file(r.Recording.Path, fmt.Sprintf("Trial %d", i+1))
	}
	for _, p := range pools {
		v := p.Of.Visit
		for _, name := range []string{v.Person, v.Identifier, v.Clinician} {
			id.known.Person(name)
		}
		id.likely.Person(v.Name)
		for _, t := range p.Of.Trials {
			instead := "a further trial"
			if i := slices.IndexFunc(results, func(r *analysis.Result) bool { return r.Recording.Path == t.Path }); i >= 0 {
				instead = fmt.Sprintf("Trial %d", i+1)
			} else if t.Standing {
				instead = "the static trial"
			}
			id.file(t.Path, instead)
			id.known.File(t.Name, instead)
			if t.Recording != nil {
				id.people(t.Recording.Person(), t.Recording.Trial.Subjects)
				id.inputs(t.Recording, v.ReviewFor(t.Recording.Review).Settings)
			}
		}
	}
	for _, r := range results {
		id.people(r.Person(), r.Raw.Subjects)
		if r.Static != nil {
			id.people((&analysis.Recording{Trial: r.Static}).Person(), r.Static.Subjects)
		}
		id.inputs(r.Recording, r.Review.Settings)
	}
	return id
}

func (id *identity) people(name string, others []string) {
	for _, name := range append([]string{name}, others...) {
		id.known.Person(name)
	}
}

func (id *identity) inputs(rec *analysis.Recording, s analysis.Settings) {
	id.file(s.Static, "the static trial")
	for _, path := range rec.Inputs(s) {
		id.file(path, "a file")
	}
}

func (id *identity) file(path, instead string) {
	const folders = 3 // part, visit and patient
	id.known.File(path, instead)
	path = strings.TrimSuffix(path, filepath.Ext(path))
	for range folders + 1 {
		id.likely.Person(visit.UncommonWords(filepath.Base(path)))
		path = filepath.Dir(path)
	}
}

// typed returns what a user typed, less every word that may be a name.
func (id *identity) typed(text string) string {
	if id == nil {
		return text
	}
	return id.likely.From(id.known.From(text))
}
