package memory

import (
	"syscall"
	"unsafe"
)

var globalMemoryStatus = syscall.NewLazyDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")

// systemRoom returns what the process can still commit, in memory and the paging file.
func systemRoom(h heap) int64 {
	var status struct { // MEMORYSTATUSEX
		length, load                            uint32
		totalPhysical, availablePhysical        uint64
		totalCommit, availableCommit            uint64
		totalVirtual, availableVirtual, reserve uint64
	}
	status.length = uint32(unsafe.Sizeof(status))
	if ok, _, _ := globalMemoryStatus.Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return unlimited
	}
	return int64(min(status.availableCommit, status.availableVirtual)) + h.idle
}
