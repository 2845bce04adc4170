//go:build unix

package interrupt

import (
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"solidgait/internal/atomicfile"
)

// TestMain plays a program that is signalled in the midst of a write which never looks at its context.
func TestMain(m *testing.M) {
	path := os.Getenv("INTERRUPT_FILE")
	if path == "" {
		os.Exit(m.Run())
	}
	number, _ := strconv.Atoi(os.Getenv("INTERRUPT_SIGNAL"))
	send := func() { _ = syscall.Kill(os.Getpid(), syscall.Signal(number)) }
	ctx := Watch()
	_ = atomicfile.Write(path, func(io.Writer) error {
		send()
		if <-ctx.Done(); syscall.Signal(number) == syscall.SIGINT {
			Shield(func() { send(); time.Sleep(time.Minute) })
		}
		time.Sleep(time.Minute)
		return nil
	})
}

func TestSignalsLeaveNothingBehind(t *testing.T) {
	for _, s := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if s == syscall.SIGHUP && signal.Ignored(s) {
			continue
		}
		folder := t.TempDir()
		child := exec.CommandContext(t.Context(), os.Args[0])
		child.Env = append(os.Environ(), "INTERRUPT_FILE="+filepath.Join(folder, "a.trc"), "INTERRUPT_SIGNAL="+strconv.Itoa(int(s)))
		said, _ := child.CombinedOutput()
		left, _ := os.ReadDir(folder)
		if child.ProcessState.ExitCode() != 1 || !strings.Contains(string(said), "interrupted") || len(left) > 0 {
			t.Errorf("%v: %v, %q, leaving %v", s, child.ProcessState, said, left)
		}
	}
}
