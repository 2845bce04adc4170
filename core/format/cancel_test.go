package format

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

func TestCancelledSaveLeavesEarlierFile(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, name := range []string{"a.c3d", "a.trc", "a.csv"} {
		for _, opt := range []SaveOptions{{}, {Anonymise: true}} {
			path := tempFile(t, name, []byte("earlier"))
			err := SaveContext(ctx, path, stickWalk(10, 12), opt)
			data, _ := os.ReadFile(path)
			files, _ := os.ReadDir(filepath.Dir(path))
			expect(t, name, fmt.Sprintln(errors.Is(err, context.Canceled), string(data), len(files)), "true earlier 1\n")
		}
	}
}
