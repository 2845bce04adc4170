//go:build !nogui && linux

package ui

import (
	"bufio"
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"solidgait/core/analysis"
	"solidgait/core/format"
	"solidgait/core/study"
)

func TestRunWithoutADisplay(t *testing.T) {
	t.Setenv("DISPLAY", "")
	t.Setenv("WAYLAND_DISPLAY", "")
	if err := Run(nil, analysis.OpenOptions{}); err == nil || !strings.Contains(err.Error(), "needs a display") {
		t.Errorf("got %v", err)
	}
}

// screen is an X server of the test's own.
type screen struct {
	t      *testing.T
	env    []string
	pixels string // the file that holds its picture
}

func background(t *testing.T, cmd *exec.Cmd) (ended <-chan error) {
	t.Helper()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	outcome, done := make(chan error, 1), make(chan struct{})
	go func() {
		outcome <- cmd.Wait()
		close(done)
	}()
	t.Cleanup(func() {
		_ = cmd.Process.Signal(os.Interrupt) // it may have ended
		select {
		case <-done:
		case <-time.After(10 * time.Second):
			_ = cmd.Process.Kill()
		}
	})
	return outcome
}

func newScreen(t *testing.T) *screen {
	for _, tool := range []string{"Xvfb", "xdotool"} {
		if _, err := exec.LookPath(tool); err != nil && os.Getenv("CI") != "" {
			t.Fatalf("%s is not installed", tool)
		} else if err != nil {
			t.Skipf("%s is not installed, so the real window is not tested", tool)
		}
	}
	folder := t.TempDir()
	number, pipe, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer number.Close()
	server := exec.Command("Xvfb", "-displayfd", "3", "-screen", "0", "1366x768x24", "-fbdir", folder, "-nolisten", "tcp", "-noreset")
	server.ExtraFiles = []*os.File{pipe}
	background(t, server)
	pipe.Close()
	display, err := bufio.NewReader(number).ReadString('\n')
	if err != nil {
		t.Fatalf("Xvfb did not start: %v", err)
	}
	env := append(os.Environ(), "DISPLAY=:"+strings.TrimSpace(display), "HOME="+folder, "XDG_CONFIG_HOME="+folder, "FYNE_SCALE=1")
	return &screen{t, env, filepath.Join(folder, "Xvfb_screen0")}
}

func (s *screen) xdotool(args ...string) string {
	cmd := exec.Command("xdotool", args...)
	cmd.Env = s.env
	out, _ := cmd.Output() // a search that finds nothing fails
	return strings.TrimSpace(string(out))
}

func (s *screen) await(what string, done func() bool) {
	s.t.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			s.t.Fatalf("waited in vain for %s", what)
		}
	}
}

func (s *screen) moving() bool {
	before, _ := os.ReadFile(s.pixels)
	time.Sleep(300 * time.Millisecond)
	after, _ := os.ReadFile(s.pixels)
	return !bytes.Equal(before, after)
}

func TestRealWindow(t *testing.T) {
	s, folder := newScreen(t), t.TempDir()
	program, walk := filepath.Join(folder, "solidgait"), filepath.Join(folder, "stroll.c3d")
	if out, err := exec.Command("go", "build", "-o", program, "..").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	version := exec.Command(program, "--version")
	version.Env = append(os.Environ(), "LANGUAGE=", "LC_ALL=C.UTF-8")
	if out, err := version.CombinedOutput(); err != nil || bytes.Contains(out, []byte("Fyne")) {
		t.Errorf("under the C locale, a command prints %s (%v)", out, err)
	}
	if err := format.Save(walk, study.Demo().Trial, format.SaveOptions{}); err != nil {
		t.Fatal(err)
	}
	app := exec.Command(program, walk)
	app.Env, app.Stderr = s.env, t.Output()
	ended := background(t, app)

	var window string
	s.await("the window", func() bool {
		window = s.xdotool("search", "--onlyvisible", "--name", "stroll")
		return window != ""
	})
	s.xdotool("windowfocus", "--sync", window)
	for range 4 { // more than the window's own appearing
		s.await("playback", s.moving)
	}
	s.xdotool("key", "space")
	s.await("the pause", func() bool { return !s.moving() })

	still, _ := os.ReadFile(s.pixels)
	s.xdotool("mousemove", "--window", window, "450", "300", "mousedown", "1", "sleep", "0.2", "mousemove_relative", "60", "0", "sleep", "0.2", "mouseup", "1")
	s.await("a drag to orbit the 3D view", func() bool {
		now, _ := os.ReadFile(s.pixels)
		changed := 0
		for i := range min(len(now), len(still)) {
			if now[i] != still[i] {
				changed++
			}
		}
		return changed > 30000 // far more than the pointer covers
	})

	s.xdotool("key", "--delay", "100", "End", "n", "d")
	unsaved := func() bool { return strings.HasPrefix(s.xdotool("getwindowname", window), "•") }
	s.await("the mark of unsaved work", unsaved)
	s.xdotool("key", "ctrl+s")
	s.await("the review to be saved", func() bool { return !unsaved() })
	recording, err := analysis.Open(walk, analysis.OpenOptions{})
	if err != nil || len(recording.Review.Verdicts) != 1 {
		t.Fatalf("the saved review lacks the dismissed finding: %v", err)
	}

	s.xdotool("key", "ctrl+shift+p")
	s.await("the report", func() bool {
		s.xdotool("key", "Return")
		_, err := os.Stat(filepath.Join(folder, "stroll-report.pdf"))
		return err == nil
	})
	s.await("the window to close", func() bool {
		s.xdotool("key", "ctrl+q")
		select {
		case err = <-ended:
			return true
		case <-time.After(time.Second):
			return false
		}
	})
	if err != nil {
		t.Errorf("the program ended with %v", err)
	}
}
