// Package learn teaches the papers behind solidgait. Lessons lists the lessons
// as plain data, and RunStudy repeats a paper's experiment and sets the results
// beside the published ones. Each paper has its folder under internal.
package learn

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	experiment "solidgait/core/study/duprey"
	"solidgait/learn/internal/cereatti"
	"solidgait/learn/internal/challis"
	"solidgait/learn/internal/cheze"
	"solidgait/learn/internal/duprey"
	"solidgait/learn/internal/figures"
	"solidgait/learn/internal/lesson"
	"solidgait/learn/internal/sandbox"
	"solidgait/learn/internal/wagner"
)

// What lessons and studies are made of.
type (
	Lesson   = lesson.Lesson   // a run of steps on one source
	Step     = lesson.Step     // text and controls; its Page method works it out
	Control  = lesson.Control  // a value that the student can change
	Input    = lesson.Input    // the controls' values and the open trials
	Trial    = lesson.Trial    // a recording that some steps can run on
	Page     = lesson.Page     // all that a step shows for one input
	Working  = lesson.Working  // a calculation set out line by line
	Timeline = lesson.Timeline // what a page's scene can be moved through
	Study    = figures.Study   // an experiment's tables and figures
	Table    = figures.Table   // our values beside the published ones
	Figure   = figures.Figure  // a grid of charts
)

// The kinds of Control.
const (
	Slider = lesson.Slider
	Choice = lesson.Choice
	Switch = lesson.Switch
)

// Lessons returns the lessons in teaching order.
func Lessons() []*Lesson {
	return []*Lesson{cheze.Lesson(), challis.Lesson(), cereatti.Lesson(), duprey.Lesson(), wagner.Lesson(), sandbox.CrossTalk(), sandbox.Band(), sandbox.Lesson()}
}

var studies = map[string]func(ctx context.Context, seed uint64) (*Study, error){
	"cheze": cheze.Study, "challis": challis.Study, "cereatti": cereatti.Study, "duprey": duprey.Study,
}

// Studies returns the names that RunStudy takes.
func Studies() []string { return slices.Sorted(maps.Keys(studies)) }

// RunStudy runs a study on one seed or more, counting up from the first. Its
// tables are the means over them, and its figures those of the first.
func RunStudy(ctx context.Context, name string, first uint64, seeds int) (*Study, error) {
	run, ok := studies[name]
	if !ok {
		return nil, fmt.Errorf("there is no study %q; choose from %s", name, strings.Join(Studies(), ", "))
	}
	result, err := run(ctx, first)
	if err != nil || seeds < 2 {
		return result, err
	}
	tables := [][]*Table{result.Tables}
	for n := 1; n < seeds; n++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s, err := run(ctx, first+uint64(n))
		if err != nil {
			return nil, err
		}
		tables = append(tables, s.Tables)
	}
	result.Average(tables)
	return result, nil
}

// RunDuprey runs Duprey's study on one subject or more, such as recorded ones.
func RunDuprey(ctx context.Context, first *experiment.Subject, others ...*experiment.Subject) (*Study, error) {
	return duprey.StudyOf(ctx, append([]*experiment.Subject{first}, others...)...)
}
