package cli_test

import (
	"bytes"
	"image/gif"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"solidgait/cli"
	"solidgait/core/analysis"
	"solidgait/core/format"
	"solidgait/core/study"
	"solidgait/viewer"
)

// snapshotOf runs the command on a short walk whose frames are numbered from
// 501, writing to a new file of the given name.
func snapshotOf(t *testing.T, name string, flags ...string) (walk string, file []byte, status int, stderr string) {
	t.Helper()
	sim, err := study.Walk(study.WalkOptions{Frames: 60})
	if err != nil {
		t.Fatal(err)
	}
	sim.Trial.FirstFrame, sim.Trial.Start, sim.Trial.Events = 501, 5, nil
	walk = filepath.Join(t.TempDir(), "walk.c3d")
	if err := format.Save(walk, sim.Trial, format.SaveOptions{}); err != nil {
		t.Fatal(err)
	}
	var out, errs bytes.Buffer
	path := filepath.Join(t.TempDir(), name)
	status = cli.Run(t.Context(), append([]string{"snapshot", walk, "-o", path, "--size", "160x120"}, flags...), &out, &errs, nil)
	file, _ = os.ReadFile(path)
	return walk, file, status, errs.String()
}

func TestSnapshotDrawsTheFilesOwnFrame(t *testing.T) {
	walk, got, status, stderr := snapshotOf(t, "x.png", "--frame", "531", "--view", "side", "--theme", "light", "--layers", "bones,raw", "--select", "L_Thigh")
	if status != 0 {
		t.Fatal(stderr)
	}
	rec, err := analysis.Open(walk, analysis.OpenOptions{})
	if err != nil {
		t.Fatal(err)
	}
	res, err := rec.Run(t.Context(), rec.Review)
	if err != nil {
		t.Fatal(err)
	}
	shot := viewer.Shot{Width: 160, Height: 120, View: viewer.Side, Display: &viewer.Display{
		Layers: viewer.Bones | viewer.RawMarkers, Palette: viewer.Light(), Selection: viewer.Selection{Segment: "l_thigh"},
	}}
	for index := 29; index <= 31; index++ {
		var want bytes.Buffer
		if err := png.Encode(&want, viewer.Snapshot(res, index, shot)); err != nil {
			t.Fatal(err)
		}
		if same := bytes.Equal(got, want.Bytes()); same != (index == 30) {
			t.Errorf("frame 531 is the picture of index %d: %v", index, same)
		}
	}
}

func TestSnapshotAnimatesAStretch(t *testing.T) {
	_, file, _, stderr := snapshotOf(t, "x.GIF", "--frame", "511", "--to", "530", "--speed", "0.5", "--ghost", "svd")
	movie, err := gif.DecodeAll(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err, stderr)
	}
	if hundredths := len(movie.Delay) * movie.Delay[0]; hundredths != 40 || movie.Config.Width != 160 {
		t.Errorf("%d pixels wide and %d hundredths long, want 160 and 40", movie.Config.Width, hundredths)
	}
}

func TestSnapshotShowsATrialThatCannotBeModelled(t *testing.T) {
	_, file, status, stderr := snapshotOf(t, "x.png", "--segment", "arm=A,B,C")
	if _, err := png.Decode(bytes.NewReader(file)); err != nil || status != 0 || !strings.Contains(stderr, "cannot be modelled") {
		t.Errorf("status %d, %v: %s", status, err, stderr)
	}
}

func TestSnapshotSaysWhatIsWrong(t *testing.T) {
	for _, c := range []struct {
		name, flags string
		status      int
		says        string
	}{
		{"x.png", "--frame 30", 1, "frames 501 to 560"},
		{"x.png", "--select NOSE", 1, "NOSE"},
		{"x.jpg", "", 2, ".png or .gif"},
		{"x.png", "--size 99999x10", 2, "4096"},
		{"x.png", "--size big", 2, "WIDTHxHEIGHT"},
		{"x.png", "--layers skin", 2, "bones"},
		{"x.png", "--view under", 2, "front"},
		{"x.png", "--zoom NaN", 2, "--zoom"},
		{"x.png", "--ghost best", 2, "svd"},
		{"x.png", "--close", 2, "--select"},
		{"x.gif", "--frame 520 --to 510", 2, "after frame 520"},
	} {
		_, file, status, stderr := snapshotOf(t, c.name, strings.Fields(c.flags)...)
		if status != c.status || !strings.Contains(stderr, c.says) || file != nil {
			t.Errorf("%s %s: status %d, %d bytes written: %s", c.name, c.flags, status, len(file), stderr)
		}
	}
}
