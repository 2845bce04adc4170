package session

import (
	"math"
	"time"

	"solidgait/core/trial"
)

// fewestInView is the number of frames at the closest zoom.
const fewestInView = 10

type player struct {
	playing bool
	speed   float64
	ticked  time.Time // zero until the first tick after a start or a jump
	partial float64   // of a frame, carried between ticks
}

// Frame returns the cursor as a frame index.
func (s *Session) Frame() int {
	if s.current == nil {
		return 0
	}
	return s.current.frame
}

func (s *Session) frames() int {
	if s.current == nil {
		return 0
	}
	return s.Trial().Frames
}

func (s *Session) clamp(frame int) int { return max(min(frame, s.frames()-1), 0) }

// Seek moves the cursor, and the frames in view with it if it leaves them.
func (s *Session) Seek(frame int) {
	d := s.current
	if frame = s.clamp(frame); d == nil || frame == d.frame {
		return
	}
	d.frame = frame
	if view := s.View(); !view.Contains(frame) {
		s.SetView(frame-view.Len()/10, view.Len())
	}
	s.emit(Cursor)
}

// Scrub pauses and moves the cursor.
func (s *Session) Scrub(frame int) {
	s.Play(false)
	s.Seek(frame)
}

// Playing reports whether the cursor runs with the clock.
func (s *Session) Playing() bool { return s.playing }

// Play starts or pauses playback.
func (s *Session) Play(on bool) {
	if on = on && s.frames() > 1; on != s.playing {
		s.playing = on
		s.restartClock()
		s.emit(Playback)
	}
}

// Speed returns the rate of playback; 1 is real time.
func (s *Session) Speed() float64 { return s.speed }

// SetSpeed sets the rate of playback.
func (s *Session) SetSpeed(speed float64) {
	if speed > 0 {
		s.speed = speed
		s.emit(Playback)
	}
}

func (s *Session) restartClock() { s.ticked, s.partial = time.Time{}, 0 }

// Tick moves the cursor by the time since the last tick, so a slow screen skips
// frames and never slows the walk. Playback goes round the frames in which
// the subject is in view; from a cursor put outside them it first plays on.
func (s *Session) Tick(now time.Time) {
	if !s.playing || s.frames() < 2 {
		return
	}
	if !s.ticked.IsZero() {
		s.partial += now.Sub(s.ticked).Seconds() * s.speed * s.Trial().Rate
	}
	whole := math.Floor(s.partial)
	s.ticked, s.partial = now, s.partial-whole
	loop, next := s.current.inView, s.Frame()+int(whole)
	if loop.Len() < 2 {
		loop = trial.Span{Last: s.frames() - 1}
	}
	end := loop.Last
	if s.Frame() > end {
		end = s.frames() - 1
	}
	if next > end {
		next = loop.First + (next-end-1)%loop.Len()
	}
	s.Seek(next)
}

// View returns the frames that the timeline and the plots over time show.
func (s *Session) View() trial.Span {
	if s.Zoomed() {
		return *s.current.view
	}
	return trial.Span{Last: s.clamp(s.frames())}
}

// Zoomed reports whether some frames are out of view.
func (s *Session) Zoomed() bool { return s.current != nil && s.current.view != nil }

// SetView shows count frames from first, as far as the trial allows.
func (s *Session) SetView(first, count int) {
	if s.current == nil {
		return
	}
	before := s.View()
	s.current.view = nil
	if count = max(count, fewestInView); count < s.frames() {
		first = max(min(first, s.frames()-count), 0)
		s.current.view = &trial.Span{First: first, Last: first + count - 1}
	}
	if s.View() != before {
		s.emit(Zoom)
	}
}

// ZoomBy magnifies the view by a factor, keeping one frame in its place.
func (s *Session) ZoomBy(factor float64, frame int) {
	view := s.View()
	count := max(int(math.Round(float64(view.Len())/factor)), fewestInView)
	s.SetView(frame-(frame-view.First)*count/view.Len(), count)
}

// End pauses on the last frame.
func (s *Session) End() { s.Scrub(s.frames() - 1) }
