//go:build !windows

package console

func releaseIfOwn() {}
