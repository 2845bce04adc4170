// Package lesson holds the lessons as plain data: for each step its text, its
// controls, and a function from their values to a page. It imports no Fyne, so
// a page can be made on any goroutine.
package lesson

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/internal/figures"
	"solidgait/viewer"
)

// All returns the lessons in teaching order.
func All() []*Lesson {
	return []*Lesson{chezeLesson(), challisLesson(), cereattiLesson(), dupreyLesson(), anglesLesson(), sandboxLesson()}
}

// Lesson is a run of steps on one source.
type Lesson struct {
	Title, Source string
	Steps         []*Step
}

// Step is one screen of a lesson.
type Step struct {
	Title, Text string // Text is Markdown
	// Controls that several steps share keep their values between them.
	Controls []*Control
	build    func(ctx context.Context, in Input) (*Page, error)
}

// Page makes the step's page. Where the student has left the paper's settings
// its table says so, since the published values no longer compare.
func (s *Step) Page(ctx context.Context, in Input) (*Page, error) {
	page, err := s.build(ctx, in)
	moved := func(c *Control) bool { return c.FromPaper && math.Abs(in.Value(c)-c.Default) > c.Step/2 }
	if err == nil && page.Table != nil && slices.ContainsFunc(s.Controls, moved) {
		page.Table.Caveat = "The sliders are not at the paper's settings; Reset restores them."
	}
	return page, err
}

// Kind is how a control is worked.
type Kind uint8

// The kinds of control.
const (
	Slider Kind = iota
	Choice      // its value is an index into the choices
	Switch      // its value is 0 or 1
)

// Control is a value that the student can change.
type Control struct {
	Kind           Kind
	Label, Unit    string
	Min, Max, Step float64
	Default        float64
	Choices        []string
	// Trials adds the user's open trials to the choices.
	Trials bool
	// Simulates says that the control has no effect on those trials.
	Simulates bool
	// FromPaper says that the default is the paper's own setting.
	FromPaper bool
}

func slider(label, unit string, low, high, step, value float64) *Control {
	return &Control{Label: label, Unit: unit, Min: low, Max: high, Step: step, Default: value}
}

func choice(label string, value int, choices ...string) *Control {
	return &Control{Kind: Choice, Label: label, Default: float64(value), Choices: choices}
}

func (c *Control) fromPaper() *Control {
	c.FromPaper = true
	return c
}

func seedSlider() *Control { return slider("Random seed", "", 1, 30, 1, 1) }

// Words returns a slider's value with its unit, to the precision of its step.
func (c *Control) Words(value float64) string {
	_, decimals, _ := strings.Cut(strconv.FormatFloat(c.Step, 'f', -1, 64), ".")
	text := strconv.FormatFloat(value, 'f', len(decimals), 64)
	if strings.Trim(text, "-0.") == "" {
		text = strings.TrimPrefix(text, "-")
	}
	if c.Unit == "mm" {
		text += " "
	}
	return strings.Replace(text, "-", "–", 1) + c.Unit
}

// Trial is one of the user's open trials.
type Trial struct {
	Name      string
	Rig       *model.Rig
	Walk      gait.Walk // its cycles; those left out are not used
	Simulated bool
}

// Input is what a page is made from.
type Input struct {
	Values map[*Control]float64 // a control that is absent has its default
	Trials []Trial
}

// Value returns a control's value in its own unit.
func (in Input) Value(c *Control) float64 {
	if v, ok := in.Values[c]; ok {
		return v
	}
	return c.Default
}

func (in Input) count(c *Control) int     { return int(in.Value(c) + 0.5) }
func (in Input) seed(c *Control) uint64   { return uint64(in.count(c)) }
func (in Input) on(c *Control) bool       { return in.Value(c) != 0 }
func (in Input) angle(c *Control) float64 { return in.Value(c) * geom.Degree }
func (in Input) share(c *Control) float64 { return in.Value(c) / 100 }

// Page is all that a step shows for one input. It is not changed once made.
type Page struct {
	Figure  *figures.Figure // may be nil
	Table   *figures.Table  // may be nil
	Working []Working

	Timeline Timeline
	// Camera is the first view. The window keeps the student's own until this
	// one changes.
	Camera viewer.Camera
	// Draw fills a scene, whose palette is set, for a frame of the timeline.
	Draw func(s *viewer.Scene, frame int)
}

// Working is a calculation set out line by line.
type Working struct {
	Title  string
	Lines  []string
	Answer string
	Wrong  bool // the answer is a known failure
}

// Timeline is what the 3D view can be moved through. The zero value is a still.
type Timeline struct {
	Frames   int
	Start    int           // the frame to open on
	Interval time.Duration // between frames in playback
	Format   string        // for a frame's number: "%d%% of cycle"
	First    int           // the number of frame 0
	// Cursor says that a frame's number is also its place on the charts' X axes.
	Cursor bool
}

// cycle is the timeline of a gait cycle at a third of its speed.
func cycle(start int) Timeline {
	return Timeline{Frames: gait.Points, Start: start, Interval: 32 * time.Millisecond, Format: "%d%% of cycle", Cursor: true}
}
