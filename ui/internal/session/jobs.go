package session

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"sync"

	"solidgait/internal/panics"
)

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

type workers struct {
	jobs         []*job
	loadingBands *job
	halted       bool          // the user has cancelled the trials that wait their turn
	written      chan struct{} // closed when the last write queued is done
	exports      sync.WaitGroup
	writes       int // queued and not yet reported
}

// Go runs a task that the user can watch and cancel.
func (s *Session) Go(title string, task Task) { s.start(title, task) }

// Export is Go for a task that writes a file.
func (s *Session) Export(path string, task Task) {
	s.exports.Add(1)
	s.start("Writing "+filepath.Base(path), func(ctx context.Context, progress Progress) (func(), error) {
		defer s.exports.Done()
		return task(ctx, progress)
	}).path = path
}

// Exporting returns the path of a file that is being written, or "".
func (s *Session) Exporting() (path string) {
	for _, j := range s.jobs {
		path = cmp.Or(path, j.path)
	}
	return path
}

func (s *Session) start(title string, task Task) *job {
	ctx, cancel := context.WithCancel(context.Background())
	j := &job{title: title, cancel: cancel}
	s.jobs = append(s.jobs, j)
	progress := func(done, total int) {
		s.post(func() {
			j.done, j.total = done, total
			s.emit(Work)
		})
	}
	s.emit(Work)
	go func() {
		var finish func()
		err := panics.Catch(title, func() (err error) {
			finish, err = task(ctx, progress)
			return err
		})
		s.post(func() { s.conclude(j, finish, err) })
	}()
	return j
}

// conclude drops the outcome of a job that was stopped, so that a late result
// never replaces a newer one.
func (s *Session) conclude(j *job, finish func(), err error) {
	if !s.stop(j) {
		return
	}
	switch {
	case err != nil:
		if j.abandon != nil {
			j.abandon()
		}
		s.OnError(err)
	case finish != nil:
		finish()
	}
	s.catchUp()
}

// stop ends a job and reports whether it was still wanted. j may be nil.
func (s *Session) stop(j *job) bool {
	i := slices.Index(s.jobs, j)
	if i < 0 {
		return false
	}
	j.cancel()
	s.jobs = slices.Delete(s.jobs, i, i+1)
	s.emit(Work)
	return true
}

// Working returns the newest job, with its share done from 0 to 1, or −1 if
// that is not known. The title is empty if there is none.
func (s *Session) Working() (title string, share float64) {
	if len(s.jobs) == 0 {
		return "", 0
	}
	j := s.jobs[len(s.jobs)-1]
	if j.total == 0 {
		return j.title, -1
	}
	return j.title, float64(j.done) / float64(j.total)
}

// Idle reports whether all work and all writing is done.
func (s *Session) Idle() bool { return len(s.jobs) == 0 && s.writes == 0 }

// Cancel ends every job. An edit whose result is not yet there is undone.
func (s *Session) Cancel() {
	if len(s.jobs) == 0 {
		return
	}
	s.halted = true
	for _, j := range slices.Clone(s.jobs) {
		if s.stop(j) && j.abandon != nil {
			j.abandon()
		}
	}
	s.OnNotice("Cancelled.")
}

// write runs op after the writes queued before it, so that a draft never
// outlives the save that follows it.
func (s *Session) write(op func() error, done func(error)) {
	earlier, written := s.written, make(chan struct{})
	s.written = written
	s.writes++
	go func() {
		defer close(written)
		if earlier != nil {
			<-earlier
		}
		err := panics.Catch("Saving", op)
		s.post(func() {
			s.writes--
			done(err)
		})
	}()
}

// Flush waits until the reviews and drafts are on disk, and each export is whole or gone.
func (s *Session) Flush() {
	s.exports.Wait()
	s.awaitWrites()
}

func (s *Session) awaitWrites() {
	if s.written != nil {
		<-s.written
	}
}

// Shut is for when the window has gone. It stops every job without telling
// anyone, and waits until the reviews and drafts are on disk.
func (s *Session) Shut() {
	for _, j := range s.jobs {
		j.cancel()
	}
	s.awaitWrites()
	s.drafts.close()
}
