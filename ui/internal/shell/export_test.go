package shell

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/format"
	"solidgait/internal/recordings"
)

func TestExportsWriteTheirFormats(t *testing.T) {
	walk := walkFile(t)
	u := newUser(t).start(walk)
	u.Session.Selection.MarkSpan(10, 20)
	for _, c := range []struct{ command, name, holds string }{
		{"PDF report", "report.pdf", "%PDF"},
		{"Angles (", "angles.csv", "l_hip_flexion"},
		{"Angles (", "angles.mot", "endheader"},
		{"Segment poses", "poses.csv", "r11"},
		{"Flags", "flags.csv", "fault,swap"},
		{"Trial (", "copy.trc", "PathFileType"},
		{"Solidified trial", "solid.csv", "LASI_x"},
		{"3D picture", "view.png", "PNG"},
		{"Animation", "walk.gif", "GIF89a"},
	} {
		u.choose(c.command)
		u.enter(c.name)
		if !strings.Contains(read(t, filepath.Join(filepath.Dir(walk), c.name)), c.holds) {
			t.Errorf("%s does not hold %q", c.name, c.holds)
		}
		u.keys("Return") // some say what they wrote
	}
	u.tabs.Angles.Grid.SaveItems()[0].Action()
	u.enter("hip.svg")
	equal(t, "the plot", strings.Contains(read(t, filepath.Join(filepath.Dir(walk), "hip.svg")), "Hip flexion"), true)
}

func TestExportNeverTouchesAnInputOrAFileUnasked(t *testing.T) {
	named := simulation().Trial.Clone()
	named.Subject, named.Subjects = "Mallory", []string{"Mallory"}
	folder := t.TempDir()
	walk, link, other := save(t, folder, "walk.c3d", named), filepath.Join(folder, "link.c3d"), filepath.Join(folder, "other.c3d")
	original := read(t, walk)
	write(t, other, "precious")
	if err := os.Link(walk, link); err != nil {
		t.Fatal(err)
	}
	u := newUser(t).start(walk)
	u.choose("Trial (")
	for _, name := range []string{"walk.c3d", "walk", link} {
		u.enter(name)
		u.reads("is an input")
	}
	u.enter(other)
	u.reads("exists already")
	u.keys("Escape")
	equal(t, "the other file", read(t, other), "precious")

	u.tap("Remove names")
	u.tap("Save")
	u.tap("Replace")
	if _, err := format.Open(other, format.Options{}); err != nil || u.Dialog() != nil {
		t.Errorf("the export is unreadable (%v), or a dialog is left open", err)
	}
	equal(t, "the name is in the input", strings.Contains(original, "Mallory"), true)
	equal(t, "the name is in the export", strings.Contains(read(t, other), "Mallory"), false)
	equal(t, "the input is unchanged", read(t, walk) == original, true)
}

func TestRealFolderWithBandsAndViconAngles(t *testing.T) {
	u := newUser(t)
	u.Start([]string{recordings.Path(t, "biomechzoo/HC002D")}, analysis.OpenOptions{IgnoreReview: true})
	u.settle()
	u.reads("Proposed static trial: HC002D02.c3d")
	u.choose("Load normal bands")
	u.enter(recordings.Path(t, "normal-schwartz/Schwartz2008.json"))
	u.Switch("", &u.Choices.Vicon).Action()
	u.reads("Schwartz", "Vicon's stored angles: 0.00")
	u.Session.Overlays.Set(u.Session.Documents()[2], true)
	u.reads("HC002D25.c3d L")
	u.keys("Ctrl+2")
	u.reads("Cadence", "Gait Profile Score, °")
}
