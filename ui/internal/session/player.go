package session

import (
	"math"
	"time"

	"solidgait/core/trial"
)

// fewestInView is the number of frames at the closest zoom.
const fewestInView = 10

// Player is the cursor, its playback and the frames in view.
type Player struct {
	*notifier
	trials  *trialList
	playing bool
	speed   float64
	ticked  time.Time // zero until the first tick after a start or a jump
	partial float64   // of a frame, carried between ticks
}

// Frame returns the cursor as a frame index.
func (p *Player) Frame() int {
	if p.trials.current == nil {
		return 0
	}
	return p.trials.current.frame
}

func (p *Player) frames() int {
	if p.trials.current == nil {
		return 0
	}
	return p.trials.Trial().Frames
}

func (p *Player) clamp(frame int) int { return max(min(frame, p.frames()-1), 0) }

// Seek moves the cursor, and the frames in view with it if it leaves them.
func (p *Player) Seek(frame int) {
	d := p.trials.current
	frame = p.clamp(frame)
	if d == nil || frame == d.frame {
		return
	}
	d.frame = frame
	if view := p.View(); !view.Contains(frame) {
		p.SetView(frame-view.Len()/10, view.Len())
	}
	p.emit(Cursor)
}

// Scrub pauses and moves the cursor.
func (p *Player) Scrub(frame int) {
	p.Play(false)
	p.Seek(frame)
}

// Playing reports whether the cursor runs with the clock.
func (p *Player) Playing() bool { return p.playing }

// Play starts or pauses playback.
func (p *Player) Play(on bool) {
	on = on && p.frames() > 1
	if on != p.playing {
		p.playing = on
		p.restartClock()
		p.emit(Playback)
	}
}

// Speed returns the rate of playback; 1 is real time.
func (p *Player) Speed() float64 { return p.speed }

// SetSpeed sets the rate of playback.
func (p *Player) SetSpeed(speed float64) {
	if speed > 0 {
		p.speed = speed
		p.emit(Playback)
	}
}

func (p *Player) restartClock() { p.ticked, p.partial = time.Time{}, 0 }

// Tick moves the cursor by the time since the last tick, so a slow screen skips
// frames and never slows the walk. Playback goes round the frames in which
// the subject is in view; from a cursor put outside them it first plays on.
func (p *Player) Tick(now time.Time) {
	if !p.playing || p.frames() < 2 {
		return
	}
	if !p.ticked.IsZero() {
		p.partial += now.Sub(p.ticked).Seconds() * p.speed * p.trials.Trial().Rate
	}
	whole := math.Floor(p.partial)
	p.ticked, p.partial = now, p.partial-whole
	loop, next := p.trials.current.inView, p.Frame()+int(whole)
	if loop.Len() < 2 {
		loop = trial.Span{Last: p.frames() - 1}
	}
	end := loop.Last
	if p.Frame() > end {
		end = p.frames() - 1
	}
	if next > end {
		next = loop.First + (next-end-1)%loop.Len()
	}
	p.Seek(next)
}

// View returns the frames that the timeline and the plots over time show.
func (p *Player) View() trial.Span {
	if p.Zoomed() {
		return *p.trials.current.view
	}
	return trial.Span{Last: p.clamp(p.frames())}
}

// Zoomed reports whether some frames are out of view.
func (p *Player) Zoomed() bool { return p.trials.current != nil && p.trials.current.view != nil }

// SetView shows count frames from first, as far as the trial allows.
func (p *Player) SetView(first, count int) {
	if p.trials.current == nil {
		return
	}
	before := p.View()
	p.trials.current.view = nil
	count = max(count, fewestInView)
	if count < p.frames() {
		first = max(min(first, p.frames()-count), 0)
		p.trials.current.view = &trial.Span{First: first, Last: first + count - 1}
	}
	if p.View() != before {
		p.emit(Zoom)
	}
}

// ZoomBy magnifies the view by a factor, keeping one frame in its place.
func (p *Player) ZoomBy(factor float64, frame int) {
	view := p.View()
	count := max(int(math.Round(float64(view.Len())/factor)), fewestInView)
	p.SetView(frame-(frame-view.First)*count/view.Len(), count)
}

// End pauses on the last frame.
func (p *Player) End() { p.Scrub(p.frames() - 1) }

// reset is for when another trial, or none, is on show.
func (p *Player) reset() {
	p.playing = p.playing && p.trials.current != nil
	p.restartClock()
}
