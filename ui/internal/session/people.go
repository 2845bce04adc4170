package session

import (
	"path/filepath"
	"weak"

	"solidgait/core/analysis"
	"solidgait/core/trial"
)

// SamePerson reports whether there is evidence that two trials, as they are read, are of one person.
func (d *Document) SamePerson(other *Document) bool {
	if d == other {
		return true
	}
	return other != nil && d.person().same(other.person())
}

// person returns the markers of the subject that is read from the trial's file,
// which the review may have changed since it was opened.
func (d *Document) person() person {
	read := &analysis.Recording{Trial: d.Recording.Trial}
	if d.Result != nil {
		read.Trial = d.Result.Raw
	}
	return person{d.Recording, read, d.compared}
}

// person is whose markers a trial shows.
type person struct {
	opened, read *analysis.Recording
	compared     map[trialPair]bool
}

// trialPair names two trials without keeping a closed one in memory.
type trialPair [2]weak.Pointer[trial.Trial]

// same remembers its answers, since menus ask often and comparing markers takes a pass over both trials.
func (p person) same(other person) bool {
	if p.opened == other.opened {
		return p.read.Person() == other.read.Person()
	}
	pair := trialPair{weak.Make(p.read.Trial), weak.Make(other.read.Trial)}
	same, known := p.compared[pair]
	if !known {
		same = p.read.SamePerson(other.read)
		p.compared[pair] = same
	}
	return same
}

// Whose names the trial's person, or says where an unnamed one's file is.
func (d *Document) Whose() string {
	switch name := d.person().read.Person(); {
	case name != "":
		return name
	case d.Recording.Path == "":
		return "a simulated person"
	}
	return "an unnamed person in " + filepath.Base(filepath.Dir(d.Recording.Path))
}
