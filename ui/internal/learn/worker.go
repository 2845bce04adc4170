package learn

import (
	"context"

	"solidgait/internal/panics"
	"solidgait/learn"
)

type job func(context.Context) (*learn.Page, error)

// worker makes pages off Fyne's thread, one at a time, so that they arrive in
// the order asked. Of the requests made while it is busy only the last is run.
// Its methods and deliver are called on Fyne's thread.
type worker struct {
	post    func(func())
	deliver func(*learn.Page, error)

	cancel context.CancelFunc // of the running job; nil when idle
	next   job
}

func (w *worker) request(j job) {
	if w.cancel != nil {
		w.next = j
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	w.cancel = cancel
	go func() {
		var page *learn.Page
		err := panics.Catch("Working out this step", func() (err error) {
			page, err = j(ctx)
			return err
		})
		w.post(func() {
			wanted, next := ctx.Err() == nil, w.next
			cancel()
			w.cancel, w.next = nil, nil
			if next != nil {
				w.request(next)
			}
			if wanted {
				w.deliver(page, err)
			}
		})
	}()
}

// abandon drops every request made so far.
func (w *worker) abandon() {
	w.next = nil
	if w.cancel != nil {
		w.cancel()
	}
}
