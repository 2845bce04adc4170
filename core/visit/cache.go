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

	pairing struct {
		sync.Mutex
		analysis.Pairing
		key string // of all that it rests on
	}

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
	e.rec, e.result = nil, nil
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
	trials, walks, err := c.prepare(ctx, v, unsaved)
	if err != nil {
		return nil, err
	}
	err = each(ctx, len(walks), func(i int) {
		w := walks[i]
		w.Err = panics.Catch("analysing "+w.Name, func() error { return c.run(ctx, w) })
	})
	if err != nil {
		return nil, err
	}
	return newResult(v, trials), nil
}

// prepare reads a visit's trials, and returns them with the walks that are to be run.
func (c *Cache) prepare(ctx context.Context, v Visit, unsaved map[string]analysis.Review) ([]*Analysed, []*walk, error) {
	trials := make([]*Analysed, len(v.Trials))
	err := each(ctx, len(trials), func(i int) {
		t := &Analysed{Trial: v.Trials[i], Name: v.TrialName(v.Trials[i].Path)}
		if t.Recording, t.Err = c.Recording(t.Path); t.Err == nil {
			t.Standing = t.Standing || t.Condition != "" && t.Recording.IsStatic()
		}
		trials[i] = t
	})
	if err != nil {
		return nil, nil, err
	}
	var walks []*walk
	for _, t := range trials {
		if t.Err != nil || t.Standing || t.Condition == "" {
			continue
		}
		own, edited := unsaved[t.Path]
		if !edited {
			own, t.Err = t.Recording.Review, t.Recording.ReviewErr
		}
		if t.Err != nil {
			continue
		}
		candidates := trials
		if !c.Options.IgnoreReview && !missing(t.Recording.ReviewFile()) {
			candidates = nil // a saved review's pairing stands, also if it names no static trial
		}
		walks = append(walks, newWalk(t, v.ReviewFor(own), candidates, walks))
	}
	return trials, walks, nil
}

// Pairings returns, by path, the static trial that Analyse would pair with each walk, without running any.
func (c *Cache) Pairings(ctx context.Context, v Visit, unsaved map[string]analysis.Review) (map[string]analysis.Pairing, error) {
	_, walks, err := c.prepare(ctx, v, unsaved)
	pairings := map[string]analysis.Pairing{}
	for _, w := range walks {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		pairings[w.Path] = c.pair(w)
	}
	return pairings, err
}

func (c *Cache) run(ctx context.Context, t *walk) (err error) {
	review, pairing := t.review, c.pair(t)
	if pairing.Static != nil {
		review.Static = pairing.Static.Path
	}
	e := c.entry(t.Path)
	e.Lock()
	defer e.Unlock()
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

func missing(path string) bool {
	_, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist)
}
