package session

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/note"
	"solidgait/core/visit"
	"solidgait/internal/list"
)

// foundVisit is a visit with what was found beside it.
type foundVisit struct {
	visit.Visit
	onDisk   bool
	draft    *visit.Visit
	unread   map[string]error
	pairings map[string]analysis.Pairing
	options  analysis.OpenOptions
}

// latest returns the visit with any recovered work.
func (f *foundVisit) latest() visit.Visit {
	if f.draft != nil {
		return *f.draft
	}
	return f.Visit
}

func sharesWalk(a, b visit.Visit) bool {
	return slices.ContainsFunc(a.Trials, func(t visit.Trial) bool { return !t.Standing && b.Index(t.Path) >= 0 })
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// savedNear returns the visit files that hold any of some walks, from their
// folders and the two above. A walk thus has its visit's settings however it is opened.
func savedNear(batch []opened) (files []string) {
	walks, seen := visit.Visit{}, map[string]bool{}
	for _, o := range batch {
		walks = walks.With(visit.Trial{Path: o.recording.Path, Standing: o.standing})
	}
	for _, t := range walks.Trials {
		for folder, up := filepath.Dir(t.Path), 0; up < 3; folder, up = filepath.Dir(folder), up+1 {
			if seen[folder] {
				continue
			}
			seen[folder] = true
			entries, _ := os.ReadDir(folder) // one that cannot be read has none
			for _, e := range list.Keep(entries, func(e os.DirEntry) bool { return visit.IsFile(e.Name()) }) {
				if v, err := visit.Load(filepath.Join(folder, e.Name())); err == nil && sharesWalk(walks, v) {
					files = append(files, v.File)
				}
			}
		}
	}
	return files
}

// neverSaved returns the drafts of the visit files among paths that do not
// exist, and the paths with those drafts' trials in their place.
func (ds *draftStore) neverSaved(paths []string) (drafts []visit.Visit, rest []string) {
	for _, path := range paths {
		draft, _, err := visit.LoadDraft(ds.folder, path)
		if err != nil || exists(path) {
			rest = append(rest, path)
			continue
		}
		drafts = append(drafts, draft)
		rest = append(rest, list.Keep(list.Map(draft.Trials, func(t visit.Trial) string { return t.Path }), exists)...)
	}
	return drafts, rest
}

// findVisits groups what has been read, and reads the other trials of saved visits.
func (in *intake) findVisits(ctx context.Context, paths []string, drafts []visit.Visit) error {
	if !in.cache.Options.IgnoreReview {
		paths = append(slices.Clone(paths), savedNear(in.batch)...)
	}
	visits, notes, err := in.cache.Open(ctx, paths)
	for _, n := range note.Warnings(notes) {
		in.problems = append(in.problems, errors.New(n.Text))
	}
	for _, v := range visits {
		saved, loadErr := visit.Load(v.File)
		f := &foundVisit{Visit: v, onDisk: loadErr == nil && sharesWalk(saved, v), unread: map[string]error{}, options: in.cache.Options}
		if i := slices.IndexFunc(drafts, func(d visit.Visit) bool { return sharesWalk(d, v) }); i >= 0 && !f.onDisk {
			f.File = drafts[i].File
			drafts = slices.Delete(drafts, i, i+1)
		}
		if !f.onDisk {
			f.File = freeName(f.File, exists)
		}
		if draft, found := f.Draft(in.drafts.folder); found && in.drafts.left(f.File) {
			f.draft = &draft
		}
		for _, t := range slices.Concat(f.Trials, f.latest().Trials) {
			f.unread[t.Path] = in.read(t.Path)
		}
		if f.pairings, err = in.cache.Pairings(ctx, f.latest(), nil); err != nil {
			return err
		}
		in.visits = append(in.visits, f)
	}
	return err
}

func freeName(file string, taken func(string) bool) string {
	stem := strings.TrimSuffix(file, visit.Extension)
	for n := 2; taken(file); n++ {
		file = fmt.Sprintf("%s-%d%s", stem, n, visit.Extension)
	}
	return file
}

// pairWalk chooses as the commands do for a visit file. A walk whose guessed
// visit has no static trial may take any that is open.
func (in *intake) pairWalk(walk *analysis.Recording, statics []*analysis.Recording) analysis.Pairing {
	for _, f := range in.visits {
		if pairing, has := f.pairings[walk.Path]; has && (f.onDisk || hasStatic(f.latest())) {
			return pairing
		}
	}
	return walk.PairStatic(statics)
}

func hasStatic(v visit.Visit) bool {
	return slices.ContainsFunc(v.Trials, func(t visit.Trial) bool { return t.Standing })
}

// adopt adds the visits of an opening, once their trials are among the documents.
func (vs *Visits) adopt(found []*foundVisit) {
	for _, f := range found {
		v := &Visit{Visit: f.Visit, kept: f.Visit, onDisk: f.onDisk, unread: f.unread, options: f.options}
		if home := list.Find(vs.open, func(o *Visit) bool { return vs.continues(v, o) }); home != nil {
			vs.extend(home, v)
		} else if len(vs.Documents(v)) > 0 {
			vs.insert(v, f.draft)
		} else if f.onDisk {
			names := list.Map(f.Trials, func(t visit.Trial) string { return t.Path })
			vs.OnError(fmt.Errorf("the visit %s cannot be shown, since each of its trials is missing or unreadable:\n%s", f.File, strings.Join(names, "\n")))
		}
	}
	for _, d := range vs.session.documents { // a static trial that was opened apart from its walk
		static := vs.Document(d.review.Static)
		v := list.Find(vs.open, func(v *Visit) bool { return v.Index(d.Recording.Path) >= 0 })
		if d.Proposed() && static != nil && v != nil && !v.onDisk && v.Index(d.review.Static) < 0 {
			vs.join(v, visit.Trial{Path: static.Recording.Path, Hash: static.Recording.Hash, Standing: true})
		}
	}
	vs.prune()
}

// continues reports whether a visit that was just found is more of one that is open.
func (vs *Visits) continues(found, open *Visit) bool {
	if found.onDisk {
		return found.File == open.File && open.onDisk
	}
	sameDay := found.Date == open.kept.Date || found.Date == "" || open.kept.Date == ""
	return sharesWalk(found.Visit, open.Visit) ||
		namedFolder(found.Visit) == namedFolder(open.kept) && found.Name == open.kept.Name && sameDay && vs.SamePerson(found, open)
}

// namedFolder returns the folder that a guessed visit is named after, or else that of its file.
func namedFolder(v visit.Visit) string {
	for folder := filepath.Dir(v.File); folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if filepath.Base(folder) == v.Name {
			return folder
		}
	}
	return filepath.Dir(v.File)
}

// extend gives an open visit the trials that no visit has. In a saved one they enter no mean unasked.
func (vs *Visits) extend(home, found *Visit) {
	for _, t := range found.Trials {
		home.unread[t.Path] = found.unread[t.Path]
		switch i := home.Index(t.Path); {
		case i >= 0 && !home.onDisk && home.Trials[i].Hash != t.Hash: // opened again after a change
			vs.amend(home, func(v visit.Visit) visit.Visit {
				if k := v.Index(t.Path); k >= 0 {
					own := v.Trials[k]
					own.Hash = t.Hash
					return v.With(own)
				}
				return v
			})
		case i < 0 && (t.Standing || !slices.ContainsFunc(vs.open, func(o *Visit) bool { return o.Index(t.Path) >= 0 })):
			if home.onDisk {
				t.Condition, t.Standing = "", false
			}
			vs.join(home, t)
		}
	}
}

func (vs *Visits) join(v *Visit, t visit.Trial) {
	vs.amend(v, func(v visit.Visit) visit.Visit { return v.With(t) })
}

// insert puts a visit after the others of its person, and takes its walks from the visits that were only guessed.
func (vs *Visits) insert(v *Visit, draft *visit.Visit) {
	if !v.onDisk && draft == nil {
		v.File = freeName(v.File, func(file string) bool {
			return exists(file) || slices.ContainsFunc(vs.open, func(o *Visit) bool { return o.File == file })
		})
		v.kept.File = v.File
	}
	at := len(vs.open)
	for i, o := range vs.open {
		if vs.SamePerson(o, v) {
			at = i + 1
		}
	}
	for at > 0 && v.Date != "" && vs.open[at-1].Date > v.Date && vs.SamePerson(vs.open[at-1], v) {
		at--
	}
	vs.open = slices.Insert(vs.open, at, v)
	if draft != nil {
		vs.record(recoverVisit, v)
		v.Visit = *draft
		vs.keepDraft(v) // takes it over from the window that left it
	}
	for _, o := range list.Keep(vs.open, func(o *Visit) bool { return o != v && !o.onDisk && sharesWalk(v.Visit, o.Visit) }) {
		for _, t := range list.Keep(v.Trials, func(t visit.Trial) bool { return !t.Standing }) {
			vs.amend(o, func(v visit.Visit) visit.Visit { return v.Without(t.Path) })
		}
	}
}

// closed takes a trial out of the visits that were only guessed. A saved visit names it as closed.
func (vs *Visits) closed(d *Document) {
	ended := d.visit != nil && !slices.ContainsFunc(vs.session.documents, func(o *Document) bool { return o.visit == d.visit })
	for _, v := range list.Keep(vs.open, func(v *Visit) bool { return !v.onDisk }) {
		vs.amend(v, func(v visit.Visit) visit.Visit { return v.Without(d.Recording.Path) })
	}
	for _, v := range list.Keep(vs.open, func(v *Visit) bool { return ended && v == d.visit || len(vs.session.documents) == 0 }) {
		vs.drop(v)
	}
	vs.prune()
}

// prune drops the untouched guesses that hold nothing but what other visits hold.
func (vs *Visits) prune() {
	for _, v := range slices.Clone(vs.open) {
		needed := func(d *Document) bool {
			return !d.Standing || !slices.ContainsFunc(vs.open, func(o *Visit) bool { return o != v && o.Index(d.Recording.Path) >= 0 })
		}
		if !v.onDisk && !v.Unsaved() && !slices.ContainsFunc(vs.Documents(v), needed) {
			vs.drop(v)
		}
	}
	vs.follow()
}

func (vs *Visits) drop(v *Visit) {
	vs.session.Jobs.stop(v.run)
	vs.session.Jobs.stop(v.pairRun)
	vs.dropDraft(v)
	vs.open = slices.DeleteFunc(slices.Clone(vs.open), func(o *Visit) bool { return o == v })
	concerns := func(step visitStep) bool { _, has := step.visits[v]; return has }
	vs.undo, vs.redo = slices.DeleteFunc(vs.undo, concerns), slices.DeleteFunc(vs.redo, concerns)
	if vs.chosen.Visit == v || vs.against.Visit == v {
		vs.chosen, vs.against = Condition{}, Condition{}
	}
}
