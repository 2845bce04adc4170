// Package panics keeps a fault in one piece of work from ending the program.
package panics

import "fmt"

// Catch runs f and turns a panic in it into an error. what names the work as
// the subject of a sentence: "Analysing walk.c3d".
func Catch(what string, f func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%s failed through a fault in solidgait: %v", what, fault)
		}
	}()
	return f()
}
