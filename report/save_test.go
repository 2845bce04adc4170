package report

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestACancelledSaveKeepsTheEarlierFile(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	chart := &Chart{Series: []Series{{Y: []float64{1, 2}}}}
	for _, name := range []string{"plot.png", "plot.svg", "plot.csv"} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte("earlier"), 0o600); err != nil {
			t.Fatal(err)
		}
		err := chart.SaveContext(ctx, path, Style{})
		content, _ := os.ReadFile(path)
		files, _ := os.ReadDir(filepath.Dir(path))
		if !errors.Is(err, context.Canceled) || string(content) != "earlier" || len(files) != 1 {
			t.Errorf("%s: error %v, %d bytes, %d files", name, err, len(content), len(files))
		}
	}
}
