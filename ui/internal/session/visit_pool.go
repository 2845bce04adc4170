package session

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"solidgait/core/analysis"
	"solidgait/core/visit"
	"solidgait/internal/list"
)

var (
	errClosed      = errors.New("it is closed; a click in the list of trials opens it")
	errNotAnalysed = errors.New("its analysis failed or was cancelled")
)

// pooling is all that a visit's result is made from.
type pooling struct {
	visit  visit.Visit
	trials []visit.Analysed
}

func (p pooling) equal(o pooling) bool {
	return p.visit.Equal(o.visit) && slices.EqualFunc(p.trials, o.trials, func(a, b visit.Analysed) bool {
		return a.Recording == b.Recording && a.Result == b.Result
	})
}

// gather returns what a visit would now be pooled from, and whether a walk's result is still to come.
func (vs *Visits) gather(v *Visit) (p pooling, waiting bool) {
	jobs := vs.session.Jobs
	p.visit = v.Visit
	for _, t := range v.Trials {
		a, d := visit.Analysed{Trial: t}, vs.Document(t.Path)
		if d != nil {
			a.Recording, a.Standing = d.Recording, t.Standing || t.Condition != "" && d.Standing
		}
		switch {
		case d == nil:
			a.Err = cmp.Or(v.unread[t.Path], errClosed)
		case a.Standing || t.Condition == "":
		case d.Pending() || slices.Contains(jobs.running, v.pairRun) || d.Result == nil && !jobs.halted:
			waiting = true
		case d.Result == nil:
			a.Err = errNotAnalysed
		case d.visit != v && !v.ReviewFor(d.review).Equal(d.visit.ReviewFor(d.review)):
			a.Err = errors.New("it is open with the settings of the visit " + d.visit.Name)
		default:
			a.Result, a.Err = d.Result, d.Result.Err()
		}
		p.trials = append(p.trials, a)
	}
	return p, waiting
}

// Ready reports whether a visit's Result follows from all that has been edited.
func (vs *Visits) Ready(v *Visit) bool {
	now, waiting := vs.gather(v)
	return v.Result != nil && v.run == nil && !waiting && now.equal(v.requested)
}

// Snapshot returns a function, for any goroutine, that gives a visit's result as
// it is now edited; or nil while a walk is being analysed.
func (vs *Visits) Snapshot(v *Visit) func() *visit.Result {
	now, waiting := vs.gather(v)
	if waiting {
		return nil
	}
	return sync.OnceValue(now.run)
}

// Resume goes on with the analyses and the pooling, as after Cancel.
func (vs *Visits) Resume() {
	vs.session.Jobs.halted = false
	vs.session.proceed()
	vs.emit(Trials | Pooled)
}

// refresh pools each visit that has changed, in place of any pooling on its way, and then compares.
func (vs *Visits) refresh() {
	jobs := vs.session.Jobs
	for _, v := range vs.open {
		now, waiting := vs.gather(v)
		if waiting || now.equal(v.requested) {
			continue
		}
		jobs.stop(v.run)
		v.requested = now
		v.run = jobs.start("Pooling "+v.Name, func(context.Context, Progress) (func(), error) {
			result := now.run()
			return func() {
				v.Result, v.run = result, nil
				vs.compare()
				vs.emit(Pooled)
			}, nil
		})
		v.run.abandon = func() {
			v.Result, v.run = nil, nil
			if jobs.halted { // cancelled; after a failure it would only fail again
				v.requested = pooling{}
			}
			vs.emit(Pooled)
		}
	}
	vs.compare()
}

func (p pooling) run() *visit.Result {
	result := visit.Assemble(p.visit, list.Map(p.trials, func(t visit.Analysed) *visit.Analysed {
		t.Name = p.visit.TrialName(t.Path)
		return &t
	}))
	for _, pool := range result.Pools { // a pool keeps these, so the window's thread need not wait
		pool.Curves()
		pool.Notes()
	}
	return result
}

// Condition is one condition of an open visit. The zero value is none.
type Condition struct {
	Visit *Visit
	Name  string
}

// Pool returns the condition's newest pool, or nil.
func (c Condition) Pool() *visit.Pool {
	if c.Visit == nil || c.Visit.Result == nil {
		return nil
	}
	return c.Visit.Result.Pool(c.Name)
}

func (c Condition) exists() bool {
	return c.Visit != nil && slices.Contains(c.Visit.Conditions, c.Name)
}

// Title names and dates the condition.
func (c Condition) Title() string { return c.Visit.Title() + ": " + c.Name }

// Conditions returns those of every open visit that have a walk.
func (vs *Visits) Conditions() (all []Condition) {
	for _, v := range vs.open {
		for _, name := range list.Keep(v.Conditions, func(name string) bool { return v.Walks(name) != nil }) {
			all = append(all, Condition{v, name})
		}
	}
	return all
}

// conditionOf returns the condition of a trial, or else the first of its visit.
func (vs *Visits) conditionOf(d *Document) Condition {
	if d == nil || d.visit == nil || d.visit.Index(d.Recording.Path) < 0 {
		return Condition{}
	}
	if c := (Condition{d.visit, d.visit.Trials[d.visit.Index(d.Recording.Path)].Condition}); c.exists() {
		return c
	}
	if own := list.Keep(vs.Conditions(), func(c Condition) bool { return c.Visit == d.visit }); own != nil {
		return own[0]
	}
	return Condition{}
}

// Shown returns the condition that is on show: the one chosen, or else that of the trial on show.
func (vs *Visits) Shown() Condition {
	if vs.chosen.exists() && vs.chosen.Visit == vs.Current() {
		return vs.chosen
	}
	return vs.conditionOf(vs.session.current)
}

// Against returns the condition that the one on show is compared with, if there is one.
func (vs *Visits) Against() (Condition, bool) {
	return vs.against, vs.against.exists() && vs.chosen == vs.Shown() && vs.against != vs.chosen
}

// Show shows a condition and one of its trials.
func (vs *Visits) Show(c Condition) {
	open := list.Keep(list.Map(c.Visit.Walks(c.Name), func(t visit.Trial) *Document { return vs.Document(t.Path) }), func(d *Document) bool { return d != nil })
	if open = append(open, vs.Documents(c.Visit)...); len(open) == 0 {
		return
	}
	d := open[0]
	if vs.conditionOf(vs.session.current) == c {
		d = vs.session.current
	}
	if d.visit != c.Visit { // it is in two visits
		d.visit = c.Visit
		vs.follow()
	}
	vs.session.Show(d)
	vs.turnTo(c)
	vs.emit(Pooled)
}

// turnTo keeps a comparison only while one of its two conditions is on show, so
// that nobody is compared with another person unasked.
func (vs *Visits) turnTo(c Condition) {
	if c == vs.against {
		vs.against = vs.chosen
	} else if c != vs.chosen {
		vs.against = Condition{}
	}
	vs.chosen = c
	vs.compare()
}

// SetAgainst compares the condition on show with another, or with the zero value with none.
func (vs *Visits) SetAgainst(c Condition) {
	vs.chosen, vs.against, vs.reversed = vs.Shown(), c, false
	vs.compare()
	vs.emit(Pooled)
}

// Reverse exchanges before and after.
func (vs *Visits) Reverse() {
	vs.reversed = !vs.reversed
	vs.compare()
	vs.emit(Pooled)
}

// Pair returns the two conditions that are compared, as before and after: by date, or else as they are listed.
func (vs *Visits) Pair() (pair [2]Condition, compared bool) {
	other, compared := vs.Against()
	if !compared {
		return pair, false
	}
	all, shown := vs.Conditions(), vs.Shown()
	later := slices.Index(all, other) > slices.Index(all, shown)
	if a, b := other.Visit.Date, shown.Visit.Date; a != "" && b != "" && a != b {
		later = a > b
	}
	if later != vs.reversed {
		return [2]Condition{shown, other}, true
	}
	return [2]Condition{other, shown}, true
}

// Comparison returns that of Pair, or nil while there is none.
func (vs *Visits) Comparison() *visit.Comparison {
	if _, compared := vs.Against(); !compared {
		return nil
	}
	return vs.comparison
}

func (vs *Visits) compare() {
	pair, _ := vs.Pair()
	pools := [2]*visit.Pool{pair[0].Pool(), pair[1].Pool()}
	if pools == vs.compared {
		return
	}
	jobs := vs.session.Jobs
	jobs.stop(vs.comparing)
	vs.compared, vs.comparison = pools, nil
	if slices.ContainsFunc(pools[:], func(p *visit.Pool) bool { return p == nil || len(p.Trials) == 0 }) {
		return
	}
	vs.comparing = jobs.start("Comparing", func(ctx context.Context, _ Progress) (func(), error) {
		c, err := visit.Compare(ctx, pools[0], pools[1], analysis.DefaultPlacement)
		return func() {
			vs.comparison = c
			vs.emit(Pooled)
		}, err
	})
	vs.comparing.abandon = func() { vs.SetAgainst(Condition{}) }
}

// GoTo shows a cycle in its trial, with its frames marked.
func (vs *Visits) GoTo(c visit.Cycle) {
	s := vs.session
	if d := vs.Document(c.Trial.Path); d != nil {
		s.Show(d)
		s.Player.Scrub(c.Span().First)
		s.Selection.MarkSpan(c.Span().First, c.Span().Last)
	}
}
