// Package speed holds the benchmark that sets the program against release
// 1.0.0, each run as a user runs it. `make speed` builds both and runs it.
package speed
