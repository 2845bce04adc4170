package memory

import "golang.org/x/sys/unix"

// systemRoom allows the machine's whole memory: macOS enforces no limit, and
// compresses or swaps out other programs to make room.
func systemRoom(h heap) int64 {
	physical, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return unlimited
	}
	return int64(physical) - h.used
}
