package timeline

import (
	"fmt"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
)

// clockInterval is how often the frame number is written during playback. Nobody
// reads faster, and setting new words is the dearest thing that Fyne draws.
const clockInterval = 80 * time.Millisecond

// Timeline is the transport above the tracks.
type Timeline struct {
	*widgets.Group
	Tracks *Tracks
	Play   *widgets.Button
	Clock  *widgets.Label
}

// New returns the timeline, which follows the session.
func New(ctl *controller.Controller) *Timeline {
	s := ctl.Session
	t := &Timeline{Tracks: NewTracks(ctl), Clock: widgets.NewLabel("", widgets.Style{})}
	t.Play = ctl.IconButton(theme.MediaPlayIcon(), "Play or pause (Space)", func() { s.Player.Play(!s.Player.Playing()) })
	t.Play.Look, t.Play.Least.Width = widgets.Raised, 26
	t.Clock.Least = fyne.NewSize(165, widgets.ControlHeight)
	speed := ctl.Menu(widgets.Flat, "", "The speed of playback", func() []*fyne.MenuItem { return SpeedItems(ctl) })
	key := legend(ctl.Host)
	bar := widgets.Row(2,
		ctl.IconButton(theme.MediaSkipPreviousIcon(), "Go to the first frame (Home)", func() { s.Player.Scrub(0) }),
		ctl.IconButton(theme.NavigateBackIcon(), "Step back (left arrow)", func() { s.Player.Scrub(s.Player.Frame() - 1) }),
		t.Play,
		ctl.IconButton(theme.NavigateNextIcon(), "Step forward (right arrow)", func() { s.Player.Scrub(s.Player.Frame() + 1) }),
		ctl.IconButton(theme.MediaSkipNextIcon(), "Go to the last frame (End)", s.Player.End),
		speed, t.Clock,
		ctl.Button(widgets.Flat, "‹ Flag", "Go to the previous flag (P)", func() { s.Selection.NextFlag(-1) }),
		ctl.Button(widgets.Flat, "Flag ›", "Go to the next flag (N)", func() { s.Selection.NextFlag(1) }),
		ctl.IconButton(theme.ZoomOutIcon(), "Zoom the timeline out (–)", func() { s.Player.ZoomBy(0.5, s.Player.Frame()) }),
		ctl.IconButton(theme.ZoomInIcon(), "Zoom the timeline in (+)", func() { s.Player.ZoomBy(2, s.Player.Frame()) }),
		key,
	).Grow(key, 1).Pad(6, 3)
	bar.Least.Height = widgets.ControlHeight + 6
	t.Group = widgets.Column(0, widgets.Rule(), bar, t.Tracks).Grow(t.Tracks, 1)

	showSpeed := func() {
		s.Player.SetSpeed(ctl.Choices.Speed)
		speed.SetLabel(fmt.Sprintf("%g×", ctl.Choices.Speed))
	}
	showSpeed()
	controller.Watch(ctl, func(c controller.Choices) float64 { return c.Speed }, showSpeed)
	s.Listen(session.Playback, func(session.Change) {
		t.Play.Icon = theme.MediaPlayIcon()
		if s.Player.Playing() {
			t.Play.Icon = theme.MediaPauseIcon()
		}
		t.Play.Refresh()
	})
	var written time.Time
	s.Listen(session.Cursor|session.Result|session.Playback, func(c session.Change) {
		if s.Player.Playing() && c == session.Cursor && time.Since(written) < clockInterval {
			return
		}
		written = time.Now()
		words := ""
		if tr := s.Trial(); tr != nil && tr.Frames > 0 {
			words = fmt.Sprintf("  Frame %d   %.2f s", tr.FirstFrame+s.Player.Frame(), tr.Time(s.Player.Frame()))
		}
		t.Clock.Set(words, appearance.Text)
	})
	return t
}

// SpeedItems returns the speeds of playback as a menu.
func SpeedItems(ctl *controller.Controller) (items []*fyne.MenuItem) {
	for _, speed := range []float64{0.1, 0.25, 0.5, 1, 2} {
		label := fmt.Sprintf("%g×", speed)
		if speed == 1 {
			label += ", real time"
		}
		items = append(items, controller.Option(ctl, label, &ctl.Choices.Speed, speed))
	}
	return items
}
