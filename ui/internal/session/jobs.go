package session

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"sync"

	"solidgait/internal/panics"
)

// Jobs runs work away from the session's thread.
type Jobs struct {
	*notifier
	concluded func() // called after each job that ran to its end
	running   []*job
	halted    bool // the user has cancelled the trials that wait their turn
	exports   sync.WaitGroup
}

// Progress tells how far a job has come. Any goroutine may call it.
type Progress func(done, total int)

// Task is work for another goroutine. Unless it fails or is cancelled, finish
// then runs on the session's thread; it may be nil.
type Task func(ctx context.Context, progress Progress) (finish func(), err error)

type job struct {
	title       string
	done, total int
	cancel      context.CancelFunc
	path        string // of the file that it writes, if any
	abandon     func() // after a failure, or when the user cancels; may be nil
}

// Go runs a task that the user can watch and cancel.
func (q *Jobs) Go(title string, task Task) { q.start(title, task) }

// Export is Go for a task that writes a file.
func (q *Jobs) Export(path string, task Task) {
	q.exports.Add(1)
	q.start("Writing "+filepath.Base(path), func(ctx context.Context, progress Progress) (func(), error) {
		defer q.exports.Done()
		return task(ctx, progress)
	}).path = path
}

// Exporting returns the path of a file that is being written, or "".
func (q *Jobs) Exporting() (path string) {
	for _, j := range q.running {
		path = cmp.Or(path, j.path)
	}
	return path
}

func (q *Jobs) start(title string, task Task) *job {
	ctx, cancel := context.WithCancel(context.Background())
	j := &job{title: title, cancel: cancel}
	q.running = append(q.running, j)
	progress := func(done, total int) {
		q.post(func() {
			j.done, j.total = done, total
			q.emit(Work)
		})
	}
	q.emit(Work)
	go func() {
		var finish func()
		err := panics.Catch(title, func() (err error) {
			finish, err = task(ctx, progress)
			return err
		})
		q.post(func() { q.conclude(j, finish, err) })
	}()
	return j
}

// conclude drops the outcome of a job that was stopped, so that a late result
// never replaces a newer one.
func (q *Jobs) conclude(j *job, finish func(), err error) {
	if !q.stop(j) {
		return
	}
	switch {
	case err != nil:
		if j.abandon != nil {
			j.abandon()
		}
		q.OnError(err)
	case finish != nil:
		finish()
	}
	q.concluded()
}

// stop ends a job and reports whether it was still wanted. j may be nil.
func (q *Jobs) stop(j *job) bool {
	i := slices.Index(q.running, j)
	if i < 0 {
		return false
	}
	j.cancel()
	q.running = slices.Delete(q.running, i, i+1)
	q.emit(Work)
	return true
}

// Working returns the newest job, with its share done from 0 to 1, or −1 if
// that is not known. The title is empty if there is none.
func (q *Jobs) Working() (title string, share float64) {
	if len(q.running) == 0 {
		return "", 0
	}
	j := q.running[len(q.running)-1]
	if j.total == 0 {
		return j.title, -1
	}
	return j.title, float64(j.done) / float64(j.total)
}

// Cancel ends every job. An edit whose result is not yet there is undone.
func (q *Jobs) Cancel() {
	if len(q.running) == 0 {
		return
	}
	q.halted = true
	for _, j := range slices.Clone(q.running) {
		if q.stop(j) && j.abandon != nil {
			j.abandon()
		}
	}
	q.OnNotice("Cancelled.")
}
