package memory

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Go collects whenever the heap has doubled. That is many times in a usual walk,
// which need not be collected at all, and too seldom in a long trial, whose
// arrays hold no pointers and so cost the collector little.
const (
	garbageBytes = 32 << 20 // let pile up between collections
	leastPercent = 20       // of the live heap, where that is more
	smallestHeap = 4 << 20  // bytes: Go's own floor, which it scales by the percentage
)

// garbagePercent returns the growth of a live heap at which to collect.
func garbagePercent(live uint64) int {
	return int(max(leastPercent, 100*garbageBytes/max(live, smallestHeap)))
}

// paceCollector sets the collector by the live heap, at once and after each
// collection, unless the user has set it.
func paceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(garbagePercent(live[0].Value.Uint64()))
	runtime.AddCleanup(new(*byte), func(struct{}) { paceCollector() }, struct{}{})
}
