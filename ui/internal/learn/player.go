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

// player is the 3D view with the bar that moves it through the page's timeline.
type player struct {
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

func newPlayer(host *widgets.Host, onCursor func(float64), guard func(func())) *player {
	p := &player{view: viewport.New(), place: newReadout("100% of cycle", ""), onCursor: onCursor, guard: guard, page: &learn.Page{}}
	p.view.OnPalette = func(*viewer.Palette) { p.draw() }
	p.view.OnDoubleClick = func() {
		if p.page.Draw != nil {
			p.view.SetCamera(p.page.Camera)
		}
	}
	p.toggle = host.IconButton(theme.MediaPlayIcon(), "", func() { p.play(p.playing == nil) })
	p.toggle.Look = widgets.Raised
	p.scrubber = host.Slider("", "", 0, 1, 40, func(frame float64) { p.seek(int(frame)) })
	p.bar = container.NewBorder(nil, nil, p.toggle, p.place, p.scrubber)
	p.content = container.NewBorder(nil, p.bar, nil, nil, p.view)
	return p
}

func (p *player) show(page *learn.Page) {
	if page.Draw != nil && (p.fresh || page.Camera != p.page.Camera) {
		p.view.SetCamera(page.Camera)
	}
	if p.fresh || page.Timeline.Frames != p.page.Timeline.Frames {
		p.frame = page.Timeline.Start
	}
	p.page, p.fresh = page, false
	p.scrubber.Max = float64(max(page.Timeline.Frames-1, 1))
	still := page.Timeline.Frames == 0
	if still != p.bar.Hidden {
		p.play(false)
		p.bar.Hidden = still
		p.content.Refresh()
	}
	p.draw()
}

func (p *player) draw() { p.guard(p.drawFrame) }

func (p *player) drawFrame() {
	p.scene.Reset(p.view.Palette())
	p.scene.Floor.Hidden = p.page.Draw == nil
	if p.page.Draw != nil {
		p.page.Draw(&p.scene, p.frame)
	}
	p.view.SetScene(&p.scene)

	cursor := math.NaN()
	if t := p.page.Timeline; t.Frames > 0 {
		p.scrubber.Value = float64(p.frame)
		p.scrubber.Refresh()
		p.place.Set(fmt.Sprintf(t.Format, t.First+p.frame), appearance.Text)
		if t.Cursor {
			cursor = float64(t.First + p.frame)
		}
	}
	p.onCursor(cursor)
}

// seek pauses on a frame.
func (p *player) seek(frame int) {
	if frames := p.page.Timeline.Frames; frames > 0 {
		p.play(false)
		p.frame = max(0, min(frame, frames-1))
		p.draw()
	}
}

// seekNumber pauses on the frame nearest a place on the charts' X axes.
func (p *player) seekNumber(x float64) { p.seek(int(math.Round(x)) - p.page.Timeline.First) }

// play runs the timeline by the clock, so a slow machine skips frames.
func (p *player) play(on bool) {
	if p.playing != nil {
		p.playing.Stop()
		p.playing = nil
		p.toggle.Icon = theme.MediaPlayIcon()
		p.toggle.Refresh()
	}
	timeline := p.page.Timeline
	if !on || timeline.Frames == 0 || timeline.Interval <= 0 {
		return
	}
	began, from := time.Now(), p.frame
	p.playing = fyne.NewAnimation(time.Second, func(float32) {
		frame := (from + int(time.Since(began)/timeline.Interval)) % timeline.Frames
		if frame != p.frame && p.playing != nil {
			p.frame = frame
			p.draw()
		}
	})
	p.playing.RepeatCount = fyne.AnimationRepeatForever
	p.playing.Start()
	p.toggle.Icon = theme.MediaPauseIcon()
	p.toggle.Refresh()
}
