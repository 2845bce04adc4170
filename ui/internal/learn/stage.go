package learn

import (
	"fmt"
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"solidgait/learn"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/viewport"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

// stage is the 3D view with the bar that moves it through the page's timeline.
type stage struct {
	content  *fyne.Container
	view     *viewport.Viewport
	bar      *fyne.Container
	toggle   *widgets.Button
	scrubber *widgets.Slider
	place    *widgets.Label
	onCursor func(x float64) // NaN for none
	guard    func(func())

	page    *learn.Page
	scene   viewer.Scene
	frame   int
	fresh   bool            // the next page starts a step, so it sets the camera and the frame
	playing *fyne.Animation // nil while paused
}

func newStage(host *widgets.Host, onCursor func(float64), guard func(func())) *stage {
	s := &stage{view: viewport.New(), place: newReadout("100% of cycle", ""), onCursor: onCursor, guard: guard, page: &learn.Page{}}
	s.view.OnPalette = func(*viewer.Palette) { s.draw() }
	s.view.OnDoubleClick = func() {
		if s.page.Draw != nil {
			s.view.SetCamera(s.page.Camera)
		}
	}
	s.toggle = host.IconButton(theme.MediaPlayIcon(), "", func() { s.play(s.playing == nil) })
	s.toggle.Look = widgets.Raised
	s.scrubber = host.Slider("", "", 0, 1, 40, func(frame float64) { s.seek(int(frame)) })
	s.bar = container.NewBorder(nil, nil, s.toggle, s.place, s.scrubber)
	s.content = container.NewBorder(nil, s.bar, nil, nil, s.view)
	return s
}

func (s *stage) show(page *learn.Page) {
	if page.Draw != nil && (s.fresh || page.Camera != s.page.Camera) {
		s.view.SetCamera(page.Camera)
	}
	if s.fresh || page.Timeline.Frames != s.page.Timeline.Frames {
		s.frame = page.Timeline.Start
	}
	s.page, s.fresh = page, false
	s.scrubber.Max = float64(max(page.Timeline.Frames-1, 1))
	if still := page.Timeline.Frames == 0; still != s.bar.Hidden {
		s.play(false)
		s.bar.Hidden = still
		s.content.Refresh()
	}
	s.draw()
}

func (s *stage) draw() { s.guard(s.drawFrame) }

func (s *stage) drawFrame() {
	s.scene.Reset(s.view.Palette())
	if s.scene.Floor.Hidden = s.page.Draw == nil; s.page.Draw != nil {
		s.page.Draw(&s.scene, s.frame)
	}
	s.view.SetScene(&s.scene)

	cursor := math.NaN()
	if t := s.page.Timeline; t.Frames > 0 {
		s.scrubber.Value = float64(s.frame)
		s.scrubber.Refresh()
		s.place.Set(fmt.Sprintf(t.Format, t.First+s.frame), appearance.Text)
		if t.Cursor {
			cursor = float64(t.First + s.frame)
		}
	}
	s.onCursor(cursor)
}

// seek pauses on a frame.
func (s *stage) seek(frame int) {
	if frames := s.page.Timeline.Frames; frames > 0 {
		s.play(false)
		s.frame = max(0, min(frame, frames-1))
		s.draw()
	}
}

// seekNumber pauses on the frame nearest a place on the charts' X axes.
func (s *stage) seekNumber(x float64) { s.seek(int(math.Round(x)) - s.page.Timeline.First) }

// play runs the timeline by the clock, so a slow machine skips frames.
func (s *stage) play(on bool) {
	if s.playing != nil {
		s.playing.Stop()
		s.playing = nil
		s.toggle.Icon = theme.MediaPlayIcon()
		s.toggle.Refresh()
	}
	timeline := s.page.Timeline
	if !on || timeline.Frames == 0 || timeline.Interval <= 0 {
		return
	}
	began, from := time.Now(), s.frame
	s.playing = fyne.NewAnimation(time.Second, func(float32) {
		if frame := (from + int(time.Since(began)/timeline.Interval)) % timeline.Frames; frame != s.frame && s.playing != nil {
			s.frame = frame
			s.draw()
		}
	})
	s.playing.RepeatCount = fyne.AnimationRepeatForever
	s.playing.Start()
	s.toggle.Icon = theme.MediaPauseIcon()
	s.toggle.Refresh()
}
