// Package parallel runs independent pieces of work side by side.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls work with 0 to n−1, on as many cores as there are, and returns when
// all calls have. A panic in one is raised again in the caller, who may catch it.
func Each(n int, work func(i int)) {
	var next atomic.Int64
	var first sync.Once
	var fault any
	take := func() {
		defer func() {
			if caught := recover(); caught != nil {
				first.Do(func() { fault = caught })
			}
		}()
		for i := next.Add(1); i <= int64(n); i = next.Add(1) {
			work(int(i - 1))
		}
	}
	var others sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		others.Go(take)
	}
	take()
	others.Wait()
	if fault != nil {
		panic(fault)
	}
}

// Do is Each for different pieces of work. The longest should come first.
func Do(work ...func()) { Each(len(work), func(i int) { work[i]() }) }
