package shell

import (
	"strings"
	"testing"

	"solidgait/core/trial"
	"solidgait/viewer"
)

func TestKeysChooseTheViewsAndTheCloseUpGivesTheCameraBack(t *testing.T) {
	u := newUser(t).start(walkFile(t))
	u.Session.Player.Scrub(50)
	for key, mode := range map[string]viewer.Mode{"B": viewer.BonesMode, "M": viewer.MarkersMode, "S": viewer.SideBySide} {
		u.keys(key)
		shown := u.scene.Shot().Display
		equal(t, key, shown.Mode, mode)
		equal(t, "exaggerated", shown.Exaggeration > 1, mode != viewer.BonesMode)
	}
	u.keys("M")
	before := u.scene.Viewport.Camera()
	u.clickRow(u.sidebar.Segments, 1)
	equal(t, "after selecting a segment", u.scene.Mode(), viewer.CloseUp)
	riding := u.scene.Viewport.Camera()
	u.Session.Player.Scrub(90)
	equal(t, "the close-up's camera", u.scene.Viewport.Camera(), riding)
	u.Session.Player.Scrub(50)
	u.keys("Z")
	equal(t, "after leaving", u.scene.Mode(), viewer.MarkersMode)
	equal(t, "the camera", u.scene.Viewport.Camera(), before)
}

func TestTheMarkersTabPlotsTheSelectedMarker(t *testing.T) {
	u := newUser(t).start(walkFile(t))
	u.keys("Ctrl+5")
	u.Session.Selection.Select(viewer.Selection{Segment: "r_foot", Marker: "RTOE"})
	var titles []string
	for _, plot := range u.tabs.Markers.Grid.Plots() {
		titles = append(titles, plot.Chart.Title)
	}
	equal(t, "plots", strings.Join(titles, ", "), "RTOE X, RTOE speed, RTOE Y, RTOE to RHEE, RTOE Z")
}

func TestCropsNestAndAreUndone(t *testing.T) {
	u := newUser(t).start(walkFile(t))
	s := u.Session
	whole := s.Trial().Frames
	s.Player.Scrub(150)
	for _, span := range []trial.Span{{First: 100, Last: 299}, {First: 20, Last: 99}} {
		s.Selection.MarkSpan(span.First, span.Last)
		u.keys("Ctrl+K")
		u.tap("Crop")
		u.settle()
	}
	equal(t, "frames", s.Trial().Frames, 80)
	equal(t, "first frame", s.Trial().FirstFrame, 121)
	equal(t, "the cursor's frame", s.Trial().FirstFrame+s.Player.Frame(), 151)
	u.choose("Restore all frames")
	equal(t, "restored", s.Trial().Frames, whole)
	u.keys("Ctrl+Z", "Ctrl+Z")
	equal(t, "undone", s.Trial().Frames, 200)
}
