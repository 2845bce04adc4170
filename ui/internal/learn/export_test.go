package learn

import (
	"context"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"solidgait/ui/internal/widgets"
)

func (c *fixture) finishSaving() {
	for !c.chooser.Session.Idle() {
		(<-c.posted)()
	}
}

func TestAStepIsSavedForSlides(t *testing.T) {
	c, folder := openLearn(t, 0), t.TempDir()
	for item, name := range map[int]string{0: "3d.png", 1: "plots.png", 3: "plot.svg", 4: "plot.png"} {
		c.saveItems()[item].Action()
		c.Canvas().Focused().(*widgets.Entry).SetText(filepath.Join(folder, name))
		c.press(fyne.KeyReturn)
		c.finishSaving()
		content, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil || c.host.Dialog() != nil {
			t.Fatalf("%s: %v, or a dialog stays open", name, err)
		}
		if _, err := png.DecodeConfig(strings.NewReader(string(content))); err != nil && !strings.Contains(string(content), ">simulated<") {
			t.Errorf("%s is neither a picture nor a plot that says it is simulated", name)
		}
	}
}

func TestCancellingLeavesTheEarlierFile(t *testing.T) {
	c, path := openLearn(t, 0), filepath.Join(t.TempDir(), "slide.png")
	if err := os.WriteFile(path, []byte("earlier"), 0o600); err != nil {
		t.Fatal(err)
	}
	c.save(path, func(ctx context.Context, path string) error {
		return streamed(func(w io.Writer) error {
			_, err := io.WriteString(w, "later")
			<-ctx.Done()
			return err
		})(ctx, path)
	})
	c.press(fyne.KeyEscape)
	c.finishSaving()
	if content, _ := os.ReadFile(path); string(content) != "earlier" || c.host.Dialog() != nil {
		t.Errorf("the file holds %q, or a dialog stays open", content)
	}
}
