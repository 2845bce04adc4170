// Package interrupt ends the program on a signal, promptly and without leaving
// half-written files.
package interrupt

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"solidgait/internal/atomicfile"
)

// grace is how long the program has to stop by itself. Some steps, such as
// reading a file or waiting on a pipe, do not look at their context.
const grace = 500 * time.Millisecond

var (
	holds   sync.RWMutex
	exiting sync.Mutex // never unlocked: one goroutine has the last word
)

// Watch returns a context that ends on Ctrl-C, SIGTERM or SIGHUP. If the
// program has not called Exit soon after, or a second signal comes, it says
// "interrupted" and exits with status 1.
func Watch() context.Context {
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		<-signals
		cancel()
		overdue := make(chan struct{})
		time.AfterFunc(grace, func() {
			holds.Lock()
			close(overdue)
		})
		select {
		case <-signals:
		case <-overdue:
		}
		exiting.Lock()
		atomicfile.Abandon()
		fmt.Fprintln(os.Stderr, "solidgait: interrupted")
		os.Exit(1)
	}()
	return ctx
}

// Shield runs f, which only a second signal may cut short. Calls do not nest.
func Shield(f func()) {
	holds.RLock()
	defer holds.RUnlock()
	f()
}

// Exit ends the program, after removing the temporary file of any write under way.
func Exit(status int) {
	exiting.Lock()
	atomicfile.Abandon()
	os.Exit(status)
}
