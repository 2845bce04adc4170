//go:build !nogui

package main

// The window links the C library, which reserves 64 MiB of addresses for each
// new thread's own heap. Under ulimit -v that would take room which a trial has
// already claimed, so the threads then share one. This must precede the Go
// runtime's first threads.

/*
#include <malloc.h>
#include <sys/resource.h>

__attribute__((constructor)) static void shareHeapUnderLimit(void) {
#ifdef M_ARENA_MAX
	struct rlimit limit;
	if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
		mallopt(M_ARENA_MAX, 1);
	}
#endif
}
*/
import "C"
