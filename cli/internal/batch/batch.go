// Package batch writes angles, kinetics and flags for many trials into one folder.
//
// Each trial's outcome is a small record in that folder, written after its
// tables. The records are what lets a run resume, and lets separate runs share
// the folder without locks: summary.csv is only ever rebuilt from all of them.
package batch

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"solidgait/core/analysis"
	"solidgait/core/format"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/atomicfile"
	"solidgait/internal/interrupt"
	"solidgait/internal/memory"
	"solidgait/internal/panics"
	"solidgait/internal/version"
)

// inFlight bounds the summed size of the files being worked on, and with it
// the memory. A larger file is worked on alone.
const inFlight = 256 << 20

// Options say where and how a batch runs.
type Options struct {
	Folder      string
	Force       bool // do finished trials again, and replace what other settings made
	Jobs        int
	PairStatics bool
	Uncertainty bool    // add the half-widths of the bands to the angles
	Placement   float64 // their SD of marker placement, mm
	Open        analysis.OpenOptions
	Done        func(Outcome) // called for each trial, one call at a time
}

// Outcome is what became of one trial.
type Outcome struct {
	File    string
	Failed  bool
	Resumed bool   // an earlier run had done it
	Warned  bool   // its numbers may be wrong
	Release string // of that run, if it was not this one
	Message string // the cause of a failure, else warnings and notes
}

// Run works through the files and then rebuilds the summary, also when it is
// cancelled. A bad file is an Outcome, not an error.
func Run(ctx context.Context, files []string, opt Options) error {
	if err := prepare(files, opt); err != nil {
		return err
	}
	b := &runner{Options: opt, statics: &statics{open: opt.Open}}
	finished := make(chan error, 1)
	go func() { finished <- b.all(ctx, files) }()
	var err error
	select {
	case err = <-finished:
	case <-ctx.Done(): // the program may end before a long trial has noticed
		interrupt.Shield(func() { _ = writeSummary(opt.Folder) }) // a failure recurs below
		err = <-finished
	}
	interrupt.Shield(func() { err = errors.Join(cmp.Or(ctx.Err(), err), writeSummary(opt.Folder)) })
	return err
}

func (b *runner) all(ctx context.Context, files []string) error {
	input := semaphore.NewWeighted(inFlight)
	var mu sync.Mutex
	var group errgroup.Group
	group.SetLimit(b.Jobs)
	for _, file := range files {
		weight := int64(1)
		if info, err := os.Stat(file); err == nil {
			weight = min(max(info.Size(), 1), inFlight)
		}
		if ctx.Err() != nil || input.Acquire(ctx, weight) != nil {
			break
		}
		group.Go(func() error {
			defer input.Release(weight)
			outcome, err := b.one(ctx, file)
			if err == nil {
				mu.Lock()
				defer mu.Unlock()
				b.Done(outcome)
			}
			return err
		})
	}
	return group.Wait()
}

func prepare(files []string, opt Options) error {
	// The summary is looked for first: another run makes it only after the records' folder.
	summary := filepath.Join(opt.Folder, SummaryName)
	if format.IsTrial(summary) && atomicfile.Replaces(summary, files) {
		return fmt.Errorf("%s is an input, and inputs are never replaced", summary)
	}
	if exists(summary) && !exists(filepath.Join(opt.Folder, recordFolder)) && !opt.Force {
		return fmt.Errorf("%s exists and is not from an earlier batch; --force replaces it", summary)
	}
	return os.MkdirAll(filepath.Join(opt.Folder, recordFolder), 0o777)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

type runner struct {
	Options
	statics *statics
	company sync.RWMutex // shared by the trials under way; held alone by one that needs all the memory
}

// outputName is the trial's name with a mark of its full path, so that trials
// of one name in different folders stay apart whichever run meets them.
func outputName(file string) string {
	if abs, err := filepath.Abs(file); err == nil {
		file = abs
	}
	sum := sha256.Sum256([]byte(file))
	stem := strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))
	return fmt.Sprintf("%s-%x", strings.ToValidUTF8(stem[:min(len(stem), 160)], ""), sum[:5])
}

// one does a trial and records what became of it. A trial that finds too little
// memory beside others is tried again alone.
func (b *runner) one(ctx context.Context, file string) (Outcome, error) {
	name := outputName(file)
	var now record
	var settled *Outcome
	try := func(turn sync.Locker) error {
		turn.Lock()
		defer turn.Unlock()
		return panics.Catch("analysing "+file, func() (err error) {
			now = record{Version: recordVersion, File: file, Status: statusOK}
			settled, err = b.attempt(ctx, name, &now)
			return err
		})
	}
	err := try(b.company.RLocker())
	if memory.IsShort(err) && b.Jobs != 1 {
		err = try(&b.company)
	}
	switch {
	case settled != nil:
		return *settled, nil
	case err != nil && ctx.Err() != nil:
		return Outcome{}, ctx.Err()
	case err != nil:
		now = record{Version: recordVersion, File: file, Status: statusFailed, Message: err.Error()}
	}
	return Outcome{File: file, Failed: err != nil, Warned: now.Numbers[warnings] > 0, Message: now.Message}, now.write(recordPath(b.Folder, name))
}

// attempt writes a trial's tables and fills in its record, unless an earlier
// run has settled its outcome.
func (b *runner) attempt(ctx context.Context, name string, now *record) (settled *Outcome, err error) {
	file := now.File
	earlier, _ := readRecord(recordPath(b.Folder, name)) // a missing or damaged one means not done
	finished := earlier.Status == statusOK && !b.Force &&
		exists(filepath.Join(b.Folder, earlier.Angles)) && exists(filepath.Join(b.Folder, earlier.Flags)) &&
		(earlier.kinetics() == "" || exists(filepath.Join(b.Folder, earlier.kinetics())))

	rec, review, notes, err := b.open(ctx, file)
	if err != nil {
		return nil, err
	}
	now.SHA256, now.Settings = rec.Hash, fingerprint(review, version.Number+b.bandSettings())
	release := slices.IndexFunc(version.Earlier, func(release string) bool {
		return finished && earlier.Settings == fingerprint(review, release+b.bandSettings())
	})
	switch {
	case finished && now.SHA256 == earlier.SHA256 && now.Settings == earlier.Settings:
		return &Outcome{File: file, Resumed: true, Message: earlier.Message}, nil
	case release >= 0 && now.SHA256 == earlier.SHA256:
		return &Outcome{File: file, Resumed: true, Release: version.Earlier[release], Message: earlier.Message}, nil
	case finished && now.SHA256 == earlier.SHA256:
		return &Outcome{File: file, Failed: true, Message: fmt.Sprintf(
			"%s holds results for %s made with other settings or another review; --force replaces them", b.Folder, file)}, nil
	}
	return nil, b.analyse(ctx, rec, review, notes, name, now)
}

// open returns a recording with the review to run, and the notes on its pairing.
func (b *runner) open(ctx context.Context, file string) (*analysis.Recording, analysis.Review, []note.Note, error) {
	rec, err := analysis.Open(file, b.Open)
	if err != nil {
		return nil, analysis.Review{}, nil, err
	}
	review := rec.Review
	var pairing analysis.Pairing
	if b.PairStatics && review.Static == "" {
		pairing = b.statics.pair(ctx, rec)
	}
	if pairing.Static != nil {
		review.Static = pairing.Static.Path
	}
	return rec, review, pairing.Notes, rec.ReviewErr
}

// bandSettings is empty without bands, so that such runs resume those of any release.
func (o Options) bandSettings() string {
	if !o.Uncertainty {
		return ""
	}
	return fmt.Sprint(" placement ", o.Placement)
}

// fingerprint identifies all that the numbers depend on besides the trial.
func fingerprint(review analysis.Review, release string) string {
	hash := sha256.New()
	for _, file := range review.Files() {
		sum, _ := analysis.HashFile(file) // a missing file fails the analysis
		fmt.Fprintln(hash, sum)
	}
	review.Static, review.Flexed, review.SubjectFile, review.Notes = "", "", "", ""
	review.Functional = nil
	_ = json.NewEncoder(hash).Encode(review)
	fmt.Fprint(hash, release)
	return fmt.Sprintf("%x", hash.Sum(nil))
}

func (b *runner) analyse(ctx context.Context, rec *analysis.Recording, review analysis.Review, notes []note.Note, name string, into *record) error {
	res, err := rec.Run(ctx, review)
	if err != nil {
		return err
	}
	if err := res.Err(); err != nil {
		if len(notes) > 0 {
			return fmt.Errorf("%w. %s", err, strings.Join(note.Lines(notes), " "))
		}
		return err
	}
	if b.Uncertainty {
		if res, err = res.WithUncertainty(ctx, b.Placement); err != nil {
			return err
		}
		notes = append(notes, note.Each(note.ForTheRecord, res.Solution.BandCaption())...)
	}
	into.Angles, into.Flags = name+".angles.csv", name+".flags.csv"
	err = atomicfile.WriteContext(ctx, filepath.Join(b.Folder, into.Angles), func(w io.Writer) error {
		if err := cmp.Or(res.WriteAngles(w), ctx.Err()); err != nil {
			return err
		}
		// The old record goes just before the old tables, so that it never vouches for new ones.
		if err := os.Remove(recordPath(b.Folder, name)); !os.IsNotExist(err) {
			return err
		}
		return nil
	})
	if err != nil {
		return err
	}
	if err := atomicfile.WriteContext(ctx, filepath.Join(b.Folder, into.Flags), res.WriteFlags); err != nil {
		return err
	}
	if err := b.writeKinetics(ctx, res, into); err != nil {
		return err
	}
	into.describe(res.WithNotes(notes...).WithKinetics())
	return nil
}

// writeKinetics writes the table of a trial that has kinetics, and otherwise
// removes the one that an earlier run made.
func (b *runner) writeKinetics(ctx context.Context, res *analysis.Result, of *record) error {
	path := filepath.Join(b.Folder, of.kineticsName())
	if hasKinetics(res) {
		return atomicfile.WriteContext(ctx, path, res.WriteKinetics)
	}
	if err := os.Remove(path); !os.IsNotExist(err) {
		return err
	}
	return nil
}

func hasKinetics(res *analysis.Result) bool {
	return res.KineticsErr() == nil && res.CleanContacts(trial.NoSide) > 0
}
