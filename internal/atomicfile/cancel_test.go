package atomicfile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestStoppedWriteKeepsEarlierFile(t *testing.T) {
	for name, fill := range map[string]func(*testing.T, io.Writer, func()){
		"cancelled midway": func(t *testing.T, w io.Writer, cancel func()) {
			cancel()
			if _, err := w.Write([]byte("x")); err == nil {
				t.Error("the writer still takes bytes")
			}
		},
		"cancelled after the last byte": func(_ *testing.T, _ io.Writer, cancel func()) { cancel() },
		"abandoned": func(t *testing.T, _ io.Writer, _ func()) {
			t.Cleanup(func() { pending.abandoned = false })
			Abandon()
		},
		"panicked": func(*testing.T, io.Writer, func()) { panic("in fill") },
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			path := filepath.Join(dir, "walk.csv")
			if err := os.WriteFile(path, []byte("earlier"), 0o666); err != nil {
				t.Fatal(err)
			}
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			defer func() {
				_ = recover()
				got, _ := os.ReadFile(path)
				left, _ := os.ReadDir(dir)
				if string(got) != "earlier" || len(left) != 1 {
					t.Errorf("%d files left, and the earlier one holds %d bytes", len(left), len(got))
				}
			}()
			err := WriteContext(ctx, path, func(w io.Writer) error {
				_, err := w.Write(make([]byte, 1<<18))
				fill(t, w, cancel)
				return err
			})
			if err == nil || ctx.Err() != nil && !errors.Is(err, context.Canceled) {
				t.Errorf("got %v", err)
			}
		})
	}
}
