// Package version names this build of the program.
package version

// Number is the release. FyneApp.toml states the same.
const Number = "1.0.0"

// commit is set by the Makefile at link time.
var commit string

// String returns the release and, where the build recorded it, the commit.
func String() string {
	if commit == "" {
		return Number
	}
	return Number + " (" + commit + ")"
}
