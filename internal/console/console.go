// Package console lets one Windows program serve both as commands, which need
// a console to print to, and as a window, which should not trail one.
package console

// ReleaseIfOwn closes the console if Windows opened it for this process alone,
// as it does on a double click. Elsewhere it does nothing.
func ReleaseIfOwn() { releaseIfOwn() }
