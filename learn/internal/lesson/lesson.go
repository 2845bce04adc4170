// Package lesson is the form of a lesson: for each step its text, its controls,
// and a function from their values to a page, which any goroutine may call.
package lesson

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/learn/internal/figures"
	"solidgait/viewer"
)

// Lesson is a run of steps on one source.
type Lesson struct {
	Title, Source string
	Steps         []*Step
}

// New makes a lesson of steps and their text: Markdown with the title, the
// source, and a second-level heading for each step.
func New(text string, steps ...*Step) *Lesson {
	sections := strings.Split(strings.ReplaceAll(text, "\r\n", "\n"), "\n## ")
	if len(sections) != 1+len(steps) {
		panic("lesson: the text does not match the steps of " + sections[0])
	}
	split := func(section string) (title, body string) {
		title, body, _ = strings.Cut(section, "\n")
		return strings.TrimPrefix(title, "# "), strings.TrimSpace(body)
	}
	l := &Lesson{Steps: steps}
	l.Title, l.Source = split(sections[0])
	for i, step := range steps {
		step.Title, step.Text = split(sections[i+1])
	}
	return l
}

// Step is one screen of a lesson.
type Step struct {
	Title, Text string // Text is Markdown
	// Controls that several steps share keep their values between them.
	Controls []*Control
	// Build is called by Page.
	Build func(ctx context.Context, in Input) (*Page, error)
}

// Page makes the step's page. Where the student has left the paper's settings
// its table says so, since the published values no longer compare.
func (s *Step) Page(ctx context.Context, in Input) (*Page, error) {
	page, err := s.Build(ctx, in)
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

// NewSlider returns a slider with its default value.
func NewSlider(label, unit string, low, high, step, value float64) *Control {
	return &Control{Label: label, Unit: unit, Min: low, Max: high, Step: step, Default: value}
}

// NewChoice returns a choice with the index of its default.
func NewChoice(label string, value int, choices ...string) *Control {
	return &Control{Kind: Choice, Label: label, Default: float64(value), Choices: choices}
}

// AsPublished sets FromPaper and returns the control.
func (c *Control) AsPublished() *Control {
	c.FromPaper = true
	return c
}

// SeedSlider returns a control for the seed of the random numbers.
func SeedSlider() *Control { return NewSlider("Random seed", "", 1, 30, 1, 1) }

// Words returns a slider's value with its unit, to the precision of its step.
func (c *Control) Words(value float64) string {
	_, decimals, _ := strings.Cut(strconv.FormatFloat(c.Step, 'f', -1, 64), ".")
	text := figures.Number(value, len(decimals))
	if c.Unit == "mm" {
		text += " "
	}
	return strings.Replace(text, "-", "–", 1) + c.Unit
}

// Trial is one of the user's open trials.
type Trial struct {
	Name       string
	Rig        *model.Rig
	Walk       gait.Walk // its cycles; those left out are not used
	Simulated  bool
	FirstFrame int // the number of the rig's first frame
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

// Count returns a whole number, or the index of a choice.
func (in Input) Count(c *Control) int { return int(in.Value(c) + 0.5) }

// Share returns a percentage as a fraction.
func (in Input) Share(c *Control) float64 { return in.Value(c) / 100 }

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

// GaitCycle is the timeline of a gait cycle at a third of its speed.
func GaitCycle(start int) Timeline {
	return Timeline{Frames: gait.Points, Start: start, Interval: 32 * time.Millisecond, Format: "%d%% of cycle", Cursor: true}
}

// Cache keeps the last result of a slow computation, so that a control which
// only chooses what to show does not repeat it.
type Cache[K comparable, V any] struct {
	mu    sync.Mutex
	known bool
	key   K
	value V
}

// Get returns the result for a key, and computes it unless it is the last one.
func (m *Cache[K, V]) Get(key K, compute func() (V, error)) (V, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.known && m.key == key {
		return m.value, nil
	}
	value, err := compute()
	m.known, m.key, m.value = err == nil, key, value
	return value, err
}
