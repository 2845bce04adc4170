// Package version names this build of the program.
package version

// Number is the release. FyneApp.toml states the same.
const Number = "1.1.0"

// Earlier lists the releases before this one.
var Earlier = []string{"1.0.0"}

// commit is set by the Makefile at link time.
var commit string

// String returns the release and, where the build recorded it, the commit.
func String() string {
	if commit == "" {
		return Number
	}
	return Number + " (" + commit + ")"
}
