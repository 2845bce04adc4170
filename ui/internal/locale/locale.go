// Package locale keeps Fyne from logging an error under the locale C.UTF-8,
// which it would do as the program loads, before every command.
//
// Go initialises this package before Fyne's lang only as long as it imports
// next to nothing.
package locale

import (
	"cmp"
	"os"
	"strings"
)

func init() {
	locale := cmp.Or(os.Getenv("LANGUAGE"), os.Getenv("LC_ALL"), os.Getenv("LC_MESSAGES"), os.Getenv("LANG"))
	if strings.HasPrefix(locale, "C.") {
		_ = os.Setenv("LANGUAGE", "en") // failing that, the error is only logged
	}
}
