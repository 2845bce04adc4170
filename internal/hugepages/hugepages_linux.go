package hugepages

import (
	"bytes"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"syscall"
	"unsafe"
)

const (
	pageBytes = 2 << 20
	heapBytes = 56 << 20 // holds a batch of usual walks; only what is used takes memory
)

// passedOver fills the heap up to the first huge page, and is never touched.
var passedOver [2][]byte

// The advice outlasts the block that it is given for, and the heap reuses that
// block before it grows. This is an init so that other packages' have the gain too.
func init() {
	if !givenOnAdvice() || limited(syscall.RLIMIT_AS) || limited(syscall.RLIMIT_DATA) {
		return
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	passedOver[0] = make([]byte, 256<<10) // too large for a hole, so it lies at the heap's end
	end := uintptr(unsafe.Pointer(&passedOver[0][0])) + uintptr(len(passedOver[0]))
	passedOver[1] = make([]byte, -end%pageBytes)
	_ = syscall.Madvise(make([]byte, heapBytes), syscall.MADV_HUGEPAGE) // refused, the pages stay small
	runtime.GC()
}

// givenOnAdvice is false where the system gives huge pages always, or never.
func givenOnAdvice() bool {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	return bytes.Contains(mode, []byte("[madvise]"))
}

// limited reports whether even unused addresses count against a limit.
func limited(resource int) bool {
	var limit syscall.Rlimit
	return syscall.Getrlimit(resource, &limit) != nil || limit.Cur != math.MaxUint64
}
