//go:build !linux && !windows && !darwin

package memory

func systemRoom(heap) int64 { return unlimited }
