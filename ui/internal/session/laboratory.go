package session

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"solidgait/report/laboratory"
)

// Laboratory holds the laboratory's axes, bands, logo and marker set, and remembers them in a file.
type Laboratory struct {
	session *Session
	file    string
	now     laboratory.Laboratory
}

// Value returns the laboratory's choices. Its map and lists must not be changed.
func (l *Laboratory) Value() laboratory.Laboratory { return l.now }

// Recall reads what was remembered. Call it before any trial is opened.
func (l *Laboratory) Recall() {
	if _, err := os.Stat(l.file); errors.Is(err, fs.ErrNotExist) {
		return
	}
	loaded, err := laboratory.Load(l.file)
	if err != nil {
		l.session.OnError(fmt.Errorf("the laboratory's axes, bands, logo and marker set do not apply: %w", err))
		return
	}
	l.use(loaded)
}

// Set remembers other choices, and then applies them as the next start would read them.
func (l *Laboratory) Set(choices laboratory.Laboratory) {
	var loaded *laboratory.Laboratory
	l.session.Store.write(func() (err error) {
		if err = os.MkdirAll(filepath.Dir(l.file), 0o700); err == nil {
			err = choices.Save(l.file)
		}
		if err == nil {
			loaded, err = laboratory.Load(l.file)
		}
		return err
	}, func(err error) {
		if err != nil {
			l.session.OnError(fmt.Errorf("the laboratory was not changed: %w", err))
			return
		}
		l.use(loaded)
		l.session.OnNotice("The laboratory's choices apply, and are remembered.")
	})
}

func (l *Laboratory) use(loaded *laboratory.Laboratory) {
	s := l.session
	for _, d := range s.documents {
		if loaded.MarkerSet != l.now.MarkerSet && d.requested.MarkerSet == l.file { // the same path holds another set
			s.Jobs.stop(d.run)
			d.Result, d.run = nil, nil
		}
	}
	l.now, s.Norms.usual = *loaded, loaded.Bands
	s.Visits.follow()
	s.Visits.Resume()
	s.Comparison.recompare()
	s.emit(References | Result)
}
