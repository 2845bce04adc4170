package memory

import (
	"context"
	"errors"
	"strings"
	"testing"
)

func TestClaimsCountTogether(t *testing.T) {
	defer Pretend(100e6)()
	_, err := Claim(t.Context(), "reading it", 1500e6)
	if !IsShort(err) || !strings.Contains(err.Error(), "1.50 GB of memory, and only 100 MB") {
		t.Fatalf("got %v", err)
	}
	release, err := Claim(t.Context(), "one", 60e6)
	if err != nil {
		t.Fatal(err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Claim(ended, "another", 60e6); !errors.Is(err, context.Canceled) {
		t.Errorf("a claim that fits only alone did not wait: %v", err)
	}
	go release()
	if release, err = Claim(t.Context(), "another", 60e6); err != nil {
		t.Fatal(err)
	}
	release()
}
