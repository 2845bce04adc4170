// Package lazy puts off compiling a regular expression until it is used, so
// that a command does not pay at its start for those of all the others.
package lazy

import (
	"os"
	"regexp"
	"strings"
	"sync"
)

// Regexp gives the compiled expression.
type Regexp func() *regexp.Regexp

var inTest = len(os.Args) > 0 && strings.HasSuffix(strings.TrimSuffix(os.Args[0], ".exe"), ".test")

// MustCompile is regexp's at the first use. In a test that is at once, so that
// a malformed expression cannot go unseen.
func MustCompile(expression string) Regexp {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
	if inTest {
		compiled()
	}
	return compiled
}

// MatchString reports whether the text holds a match.
func (r Regexp) MatchString(text string) bool { return r().MatchString(text) }
