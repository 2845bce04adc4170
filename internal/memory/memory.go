// Package memory refuses work that would not fit in memory. Go cannot recover
// from running out, so large work claims its estimated need before it starts.
package memory

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

const (
	// trifle is the need in bytes below which asking the system would cost a
	// noticeable share of the work. It is an eighth of one of Go's heap arenas.
	trifle = 8 << 20
	// Work may take the usable share of the room, less spare bytes. The rest is
	// for trifles, holes in the heap, garbage not yet swept and threads' stacks.
	usable, spare = 0.9, 48 << 20
)

// ShortError says that work needs more memory than the process can have.
type ShortError struct {
	What       string // the work, as the subject of a sentence: "reading it"
	Need, Room int64  // bytes
}

func (e *ShortError) Error() string {
	return fmt.Sprintf("%s needs about %s of memory, and only %s is free; crop the trial, close other work or use a computer with more memory",
		e.What, words(e.Need), words(e.Room))
}

// IsShort reports whether err comes from a claim that was refused.
func IsShort(err error) bool {
	_, short := errors.AsType[*ShortError](err)
	return short
}

func words(bytes int64) string {
	if bytes >= 1e9 {
		return fmt.Sprintf("%.2f GB", float64(bytes)/1e9)
	}
	return fmt.Sprintf("%.0f MB", float64(bytes)/1e6)
}

// ledger holds the claims of the work under way.
var ledger = struct {
	sync.Mutex
	claimed  int64
	released chan struct{} // closed, and replaced, at each release
	ceiling  int64         // the collector's limit as the user set it; zero without Pace
	room     func() int64
}{released: make(chan struct{}), room: room}

// Pace has the garbage collector rest while the heap is small, and work harder
// as it grows and as it nears what the process can have. It is for a program's
// main function, since it changes the runtime's settings.
func Pace() {
	paceCollector()
	ledger.Lock()
	defer ledger.Unlock()
	ledger.ceiling = debug.SetMemoryLimit(-1)
	available()
}

// Pretend fixes the room at a number of bytes until restore is called. It is for tests.
func Pretend(bytes int64) (restore func()) {
	set := func(f func() int64) {
		ledger.Lock()
		defer ledger.Unlock()
		ledger.room = f
	}
	set(func() int64 { return bytes })
	return func() { set(room) }
}

// Claim sets need bytes aside until release is called. If they do not fit
// beside other claims it waits for those, and if they do not fit alone it
// returns a *ShortError. Work that holds a claim must use ClaimMore.
func Claim(ctx context.Context, what string, need int64) (release func(), err error) {
	if need < trifle {
		return func() {}, nil
	}
	for {
		ledger.Lock()
		if ledger.claimed == 0 || ledger.claimed+need <= available() {
			defer ledger.Unlock()
			return grant(what, need)
		}
		released := ledger.released
		ledger.Unlock()
		select {
		case <-released:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// ClaimMore is Claim that takes no heed of other claims, and so never waits for the caller's own.
func ClaimMore(what string, need int64) (release func(), err error) {
	if need < trifle {
		return func() {}, nil
	}
	ledger.Lock()
	defer ledger.Unlock()
	return grant(what, need)
}

func grant(what string, need int64) (release func(), err error) {
	if need > available() {
		runtime.GC() // garbage is room too
		if free := available(); need > free {
			return nil, &ShortError{what, need, free}
		}
	}
	ledger.claimed += need
	return sync.OnceFunc(func() {
		ledger.Lock()
		defer ledger.Unlock()
		ledger.claimed -= need
		close(ledger.released)
		ledger.released = make(chan struct{})
	}), nil
}

// available returns the bytes that work may take, and paces the collector by them.
func available() int64 {
	free := ledger.room()
	if ledger.ceiling > 0 {
		debug.SetMemoryLimit(min(ledger.ceiling, readHeap().used+free))
	}
	return free
}

// unlimited stands for a room in bytes that the system does not state.
const unlimited = 1 << 60

func room() int64 { return max(int64(usable*float64(systemRoom(readHeap())))-spare, 0) }

// heap is the Go runtime's memory, in bytes.
type heap struct {
	used     int64
	idle     int64 // free for reuse, and still counted by the system as in use
	returned int64 // given back to the system, which still counts its addresses
}

func readHeap() heap {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/free:bytes"}, {Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(samples)
	h := heap{idle: int64(samples[1].Value.Uint64()), returned: int64(samples[2].Value.Uint64())}
	h.used = int64(samples[0].Value.Uint64()) - h.idle - h.returned
	return h
}
