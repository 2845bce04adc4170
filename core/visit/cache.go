package visit

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"solidgait/core/analysis"
	"solidgait/core/note"
	"solidgait/internal/panics"
	"solidgait/internal/prose"
)

// Cache opens and analyses trials, each again only if its files or settings
// have changed. The zero value is ready, and several goroutines may use it.
type Cache struct {
	Options analysis.OpenOptions // set before the first use

	entries sync.Map // *entry by absolute path
}

// entry is what is kept of one trial.
type entry struct {
	sync.Mutex
	rec      *analysis.Recording
	recStamp string

	pairing    analysis.Pairing
	pairingKey string

	result      *analysis.Result
	resultStamp string // of the other files that it read
}

func (c *Cache) entry(path string) *entry {
	e, _ := c.entries.LoadOrStore(path, &entry{})
	return e.(*entry) //nolint:forcetypeassert // nothing else is stored
}

// stamp changes when one of the files does.
func stamp(files ...string) string {
	var s strings.Builder
	for _, path := range files {
		if info, err := os.Stat(path); err == nil {
			fmt.Fprintln(&s, path, info.Size(), info.ModTime().UnixNano())
		}
	}
	return s.String()
}

// Recording returns a trial, by its absolute path, with its saved review.
func (c *Cache) Recording(path string) (*analysis.Recording, error) {
	e := c.entry(path)
	e.Lock()
	defer e.Unlock()
	if e.rec != nil && e.recStamp == stamp(path, e.rec.ReviewFile()) {
		return e.rec, nil
	}
	e.rec, e.result, e.pairingKey = nil, nil, ""
	err := panics.Catch("reading "+path, func() (err error) {
		e.rec, err = analysis.Open(path, c.Options)
		return err
	})
	if err != nil {
		return nil, err
	}
	e.recStamp = stamp(path, e.rec.ReviewFile())
	return e.rec, nil
}

// each runs work for 0 to n−1 on all cores, until ctx ends.
func each(ctx context.Context, n int, work func(i int)) error {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range n {
		group.Go(func() error {
			if ctx.Err() == nil {
				work(i)
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}

// Open returns the visits in some files and folders: those that are saved
// there, and the other trials grouped by person, visit and condition. A
// person's visits stand together, the earlier first. The notes tell what could
// not be searched or read. It fails only if ctx ends.
func (c *Cache) Open(ctx context.Context, paths []string) ([]Visit, []note.Note, error) {
	saved, notes := savedIn(paths)
	files, problems := analysis.FindTrials(slices.DeleteFunc(slices.Clone(paths), IsFile))
	for _, err := range problems {
		notes = append(notes, note.New(note.WorthKnowing, "%v.", err))
	}
	members := make([]*member, len(files))
	err := each(ctx, len(files), func(i int) {
		path, _ := filepath.Abs(files[i])
		rec, _ := c.Recording(path) // Analyse says why
		members[i] = newMember(path, rec)
	})
	if err != nil {
		return nil, nil, err
	}
	visits, added := preferSaved(group(members), saved)
	return visits, append(notes, added...), ctx.Err()
}

// savedIn reads the visit files among paths, and in and below the folders among them.
func savedIn(paths []string) (saved []Visit, notes []note.Note) {
	read := func(path string) {
		v, err := Load(path)
		if err != nil {
			notes = append(notes, note.New(note.MayBeWrong, "A saved visit cannot be used, so its conditions and settings do not apply: %v.", err))
		} else if !slices.ContainsFunc(saved, func(o Visit) bool { return o.File == v.File }) {
			saved = append(saved, v)
		}
	}
	for _, root := range paths {
		if IsFile(root) {
			read(root)
			continue
		}
		// FindTrials tells of the folders that cannot be read.
		_ = filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
			hidden := err == nil && strings.HasPrefix(entry.Name(), ".") && filepath.Clean(path) != filepath.Clean(root)
			if hidden && entry.IsDir() {
				return fs.SkipDir
			}
			if !hidden && IsFile(path) {
				read(path)
			}
			return nil
		})
	}
	return saved, notes
}

// preferSaved puts saved visits in place of the guessed ones that share a walk
// with them. A walk that came later joins no pool unasked, so the numbers stay.
func preferSaved(guessed, saved []Visit) (visits []Visit, notes []note.Note) {
	holder := func(t Trial) int { return slices.IndexFunc(saved, func(s Visit) bool { return s.Index(t.Path) >= 0 }) }
	var order []int // in saved
	for _, g := range guessed {
		walks := slices.ContainsFunc(g.Trials, func(t Trial) bool { return !t.Standing })
		first := slices.IndexFunc(g.Trials, func(t Trial) bool { return t.Standing != walks && holder(t) >= 0 })
		if first < 0 {
			g.File = freeFile(g.File, saved)
			order, visits = append(order, -1), append(visits, g)
			continue
		}
		k := holder(g.Trials[first])
		var names []string
		for _, t := range g.Trials {
			if holder(t) < 0 {
				t.Condition, t.Standing = "", false
				saved[k], names = saved[k].With(t), append(names, filepath.Base(t.Path))
			}
		}
		if names != nil {
			notes = append(notes, note.New(note.WorthKnowing, "The saved visit %s does not use %s.", saved[k].Name, prose.Few(names)).
				WithRemedy(note.NoAction, "Move a trial into a condition to use it."))
		}
		if !slices.Contains(order, k) {
			order, visits = append(order, k), append(visits, Visit{})
		}
	}
	for k, s := range saved {
		if i := slices.Index(order, k); i >= 0 {
			visits[i] = s
		} else {
			visits = append(visits, s)
		}
	}
	return visits, notes
}

// Analyse runs a visit's walks, on all cores, and pools them. unsaved holds, by
// path, reviews to use in place of the saved ones. It fails only if ctx ends:
// a trial that is missing or cannot be modelled is named in the result.
func (c *Cache) Analyse(ctx context.Context, v Visit, unsaved map[string]analysis.Review) (*Result, error) {
	trials := make([]*Analysed, len(v.Trials))
	err := each(ctx, len(trials), func(i int) {
		t := &Analysed{Trial: v.Trials[i], Name: v.TrialName(v.Trials[i].Path)}
		if t.Recording, t.Err = c.Recording(t.Path); t.Err == nil {
			t.Standing = t.Standing || t.Condition != "" && t.Recording.IsStatic()
		}
		trials[i] = t
	})
	if err != nil {
		return nil, err
	}
	walks := slices.DeleteFunc(slices.Clone(trials), func(t *Analysed) bool { return t.Err != nil || t.Standing || t.Condition == "" })
	err = each(ctx, len(walks), func(i int) {
		t := walks[i]
		own, edited := unsaved[t.Path]
		if !edited {
			own, t.Err = t.Recording.Review, t.Recording.ReviewErr
		}
		if t.Err == nil {
			t.Err = panics.Catch("analysing "+t.Name, func() error { return c.run(ctx, t, v.ReviewFor(own), trials) })
		}
	})
	if err != nil {
		return nil, err
	}
	return newResult(v, trials), nil
}

func (c *Cache) run(ctx context.Context, t *Analysed, review analysis.Review, all []*Analysed) (err error) {
	e := c.entry(t.Path)
	e.Lock()
	defer e.Unlock()
	var pairing analysis.Pairing
	if review.Static == "" {
		pairing = e.pair(t, review, all)
	}
	if pairing.Static != nil {
		review.Static = pairing.Static.Path
	}
	res, files := e.result, stamp(review.Files()...)
	switch {
	case res == nil || res.Recording != t.Recording || e.resultStamp != files:
		res, err = t.Recording.Run(ctx, review)
	case !res.Review.Equal(review):
		res, err = res.Revise(ctx, review)
	}
	if err != nil {
		return err
	}
	e.result, e.resultStamp = res, files
	t.Result = res.WithNotes(pairing.Notes...)
	return res.Err()
}

// pair chooses among the visit's static trials, first among those of the walk's condition.
func (e *entry) pair(t *Analysed, review analysis.Review, all []*Analysed) analysis.Pairing {
	var statics, own []*analysis.Recording
	for _, s := range all {
		if s.Standing && s.Err == nil {
			if statics = append(statics, s.Recording); s.Condition == t.Condition {
				own = append(own, s.Recording)
			}
		}
	}
	if statics == nil {
		return analysis.Pairing{}
	}
	key := fmt.Sprint(identities(statics), identities(own), review.Modelling, stamp(review.Files()...))
	if key != e.pairingKey {
		walk := &analysis.Recording{Path: t.Path, Trial: t.Recording.Trial, Review: review}
		if e.pairing, e.pairingKey = walk.PairStatic(own), key; e.pairing.Static == nil && len(own) < len(statics) {
			e.pairing = walk.PairStatic(statics)
		}
	}
	return e.pairing
}

func identities(recordings []*analysis.Recording) (all []string) {
	for _, r := range recordings {
		all = append(all, r.Path+r.Hash)
	}
	return all
}

func missing(path string) bool {
	_, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist)
}
