package visit

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/core/visit/internal/clue"
	"solidgait/internal/relabel"
)

// usualCondition is that of walks of which nothing more is known.
const usualCondition = "Walking"

// member is a trial while it is being grouped.
type member struct {
	Trial
	clue.Clues
	rec *analysis.Recording // nil if it cannot be read
}

func newMember(path string, rec *analysis.Recording) *member {
	if rec == nil {
		return &member{Trial: Trial{Path: path}, Clues: clue.Read(path, nil, "")}
	}
	return &member{Trial{Path: path, Hash: rec.Hash, Standing: rec.IsStatic()}, clue.Read(path, rec.Trial, rec.Person()), rec}
}

func likeness(a, b *trial.Trial) model.Likeness { return likenessUnder(model.Recognise(a, b), a, b) }

func likenessUnder(set *model.MarkerSet, a, b *trial.Trial) model.Likeness {
	if set == nil {
		return model.Likeness{}
	}
	return set.Likeness(relabel.Distinct(a), relabel.Distinct(b))
}

// apart reports whether dates or names put two trials into two visits.
func (m *member) apart(o *member) bool {
	return m.Date != o.Date && m.Date != "" && o.Date != "" ||
		m.Session != o.Session && (m.Session != "" && o.Session != "" || !m.Standing && !o.Standing) ||
		m.Folder != o.Folder && (m.Sitting || o.Sitting || filepath.Base(m.Path) == filepath.Base(o.Path))
}

// joins reports whether a walk belongs with some others. In another folder its
// markers must sit exactly alike. In the same folder they may sit otherwise, as
// with shoes or after a slip, unless it has another static trial for the same condition.
func (m *member) joins(group []*member, statics []*analysis.Recording) bool {
	if slices.ContainsFunc(group, m.apart) || !group[0].rec.SamePerson(m.rec) {
		return false
	}
	near := slices.DeleteFunc(slices.Clone(group), func(o *member) bool { return o.Folder != m.Folder })
	if len(near) == 0 {
		return likeness(group[0].rec.Trial, m.rec.Trial).Exact()
	}
	i := slices.IndexFunc(near, func(o *member) bool { return o.Clues.Condition == m.Clues.Condition })
	if i < 0 || len(statics) < 2 || !likeness(near[i].rec.Trial, m.rec.Trial).Differs() {
		return true
	}
	own, theirs := m.rec.ProposeStatic(statics), near[i].rec.ProposeStatic(statics)
	return own == nil || theirs == nil || own == theirs
}

// calibrates reports whether a static trial may be that of some walks.
func (m *member) calibrates(group []*member) bool {
	if slices.ContainsFunc(group, m.apart) {
		return false
	}
	near := slices.ContainsFunc(group, func(o *member) bool { return o.Folder == m.Folder })
	return near && group[0].rec.SamePerson(m.rec) || group[0].rec.ProposeStatic([]*analysis.Recording{m.rec}) != nil
}

// group sorts trials into visits. A static trial may serve several, and a file
// that cannot be read goes to the first in its folder, which then names it.
func group(members []*member) []Visit {
	var groups [][]*member
	var statics []*analysis.Recording
	for _, m := range members {
		if m.Standing {
			statics = append(statics, m.rec)
		}
	}
	place := func(m *member, fits func([]*member) bool) {
		if i := slices.IndexFunc(groups, fits); i >= 0 {
			groups[i] = append(groups[i], m)
		} else {
			groups = append(groups, []*member{m})
		}
	}
	for _, m := range members {
		if m.rec != nil && !m.Standing {
			place(m, func(g []*member) bool { return m.joins(g, statics) })
		}
	}
	for _, m := range members {
		if m.Standing && !serve(groups, m) {
			groups = append(groups, []*member{m})
		}
	}
	for _, m := range members {
		if m.rec == nil {
			place(m, func(g []*member) bool { return g[0].Folder == m.Folder && !slices.ContainsFunc(g, m.apart) })
		}
	}
	return named(inOrder(groups))
}

// serve adds a static trial to the groups that it may calibrate. One that has
// walks in its own folder serves no others.
func serve(groups [][]*member, static *member) (served bool) {
	for _, near := range []bool{true, false} {
		for i, g := range groups {
			if (g[0].Folder == static.Folder) == near && static.calibrates(g) {
				groups[i], served = append(g, static), true
			}
		}
		if served {
			break
		}
	}
	return served
}

// inOrder puts each person's visits together, the earlier first.
func inOrder(groups [][]*member) (visits []Visit) {
	var people [][]Visit
	var first []*analysis.Recording
	for _, g := range groups {
		rec := g[0].rec
		i := slices.IndexFunc(first, func(o *analysis.Recording) bool { return o != nil && rec != nil && o.SamePerson(rec) })
		if i < 0 {
			i, first, people = len(first), append(first, rec), append(people, nil)
		}
		people[i] = append(people[i], visitOf(g))
	}
	for _, own := range people {
		dated := !slices.ContainsFunc(own, func(v Visit) bool { return v.Date == "" })
		slices.SortStableFunc(own, func(a, b Visit) int {
			if dated && a.Date != b.Date {
				return cmp.Compare(a.Date, b.Date)
			}
			return cmp.Compare(clue.Order(a.Name), clue.Order(b.Name))
		})
		visits = append(visits, own...)
	}
	return visits
}

func visitOf(group []*member) Visit {
	first := group[0]
	scattered := slices.ContainsFunc(group, func(m *member) bool { return !m.Standing && m.Folder != first.Folder })
	folder := first.Folder
	for scattered && folder != filepath.Dir(folder) && slices.ContainsFunc(group, func(m *member) bool { return !within(m.Path, folder) }) {
		folder = filepath.Dir(folder)
	}
	v := Visit{Name: cmp.Or(first.Session, strings.Trim(filepath.Base(folder), `/\`), "Visit")}
	v.File = filepath.Join(home(group, folder), v.Name+Extension)
	for _, m := range group {
		t := m.Trial
		if t.Condition = m.Clues.Condition; t.Condition == "" && scattered && m.Folder != folder {
			t.Condition = clue.ConditionIn(filepath.Base(m.Folder))
		}
		if m.Exercise {
			t.Condition = ""
		} else if !t.Standing {
			t.Condition = cmp.Or(t.Condition, usualCondition)
		}
		v = v.With(t)
		v.Date = cmp.Or(v.Date, m.Date)
		if m.rec != nil {
			v.Person = cmp.Or(v.Person, m.rec.Person())
		}
	}
	// Unaided walking is what the other conditions are set against.
	aided := func(name string) int {
		if name == usualCondition || name == "Barefoot" || strings.HasPrefix(name, "No ") {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(v.Conditions, func(a, b string) int { return aided(a) - aided(b) })
	return v
}

// UncommonWords returns the words of a file's or folder's name that are not
// the usual ones for trials, conditions and visits, and so may name somebody.
func UncommonWords(name string) string {
	return strings.Join(slices.DeleteFunc(clue.Words(name), clue.Common), " ")
}

// home returns the deepest folder that holds all of a visit's trials in folder,
// so that its file never lies above what was opened.
func home(group []*member, folder string) string {
	deepest := filepath.Dir(group[0].Path)
	for _, m := range group {
		for within(m.Path, folder) && !within(m.Path, deepest) && deepest != filepath.Dir(deepest) {
			deepest = filepath.Dir(deepest)
		}
	}
	return deepest
}

func within(path, folder string) bool {
	rel, err := filepath.Rel(folder, path)
	return err == nil && filepath.IsLocal(rel)
}

// named gives each of a person's visits a name of its own, and each visit a file of its own.
func named(visits []Visit) []Visit {
	plain := slices.Clone(visits)
	for i := range visits {
		v := &visits[i]
		var twins []string
		for _, o := range plain {
			if o.Person == v.Person && o.Name == v.Name {
				twins = append(twins, filepath.Dir(o.File))
			}
		}
		if tail := distinctTail(filepath.Dir(v.File), twins); strings.Contains(tail, "/") {
			v.Name = tail
		}
		for n, name := 2, v.Name; slices.ContainsFunc(visits[:i], func(o Visit) bool { return o.Person == v.Person && o.Name == v.Name }); n++ {
			v.Name = fmt.Sprintf("%s (%d)", name, n)
		}
		v.File = freeFile(v.File, visits[:i])
	}
	return visits
}

func freeFile(file string, others []Visit) string {
	stem := strings.TrimSuffix(file, Extension)
	for n := 2; slices.ContainsFunc(others, func(o Visit) bool { return strings.EqualFold(o.File, file) }); n++ {
		file = fmt.Sprintf("%s-%d%s", stem, n, Extension)
	}
	return file
}
