package cli_test

import (
	"bytes"
	"strings"
	"testing"

	"solidgait/cli"
	"solidgait/core/analysis"
)

func TestSnapshotShowsEachView(t *testing.T) {
	seen := map[string]bool{}
	for _, view := range []string{"bones", "markers", "side-by-side", "close-up"} {
		_, file, status, stderr := snapshotOf(t, "x.png", "--show", view, "--select", "l_thigh")
		if status != 0 || seen[string(file)] {
			t.Errorf("%s: status %d, or the picture of another view; %s", view, status, stderr)
		}
		seen[string(file)] = true
	}
	for want, flags := range map[string][]string{
		"is not bones": {"--show", "skin"}, "needs --select": {"--show", "close-up"},
		"needs --show close-up": {"--whole-trial"}, "has no close-up": {"--show", "close-up", "--select", "LELB"},
	} {
		if _, _, status, stderr := snapshotOf(t, "x.png", flags...); status == 0 || !strings.Contains(stderr, want) {
			t.Errorf("%v: status %d, %s", flags, status, stderr)
		}
	}
}

func TestCommandsHonourACrop(t *testing.T) {
	walk, _, _, _ := snapshotOf(t, "x.png")
	rec, err := analysis.Open(walk, analysis.OpenOptions{})
	if err == nil {
		err = rec.SaveReview(analysis.Review{Crop: &analysis.Crop{First: 10, Last: 29}})
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, command := range []string{"convert", "solidify"} {
		var errs bytes.Buffer
		copied := walk + "." + command + ".c3d"
		arguments := map[string][]string{"convert": {command, walk, copied}, "solidify": {command, walk, "-o", copied}}
		cli.Run(t.Context(), arguments[command], &errs, &errs, nil)
		for _, path := range []string{walk, copied} {
			var out bytes.Buffer
			cli.Run(t.Context(), []string{"angles", path}, &out, &errs, nil)
			if rows := strings.Split(strings.TrimSpace(out.String()), "\n"); len(rows) != 21 || !strings.HasPrefix(rows[1], "511,5.1") {
				t.Errorf("%s: %d rows; %s", path, len(rows), &errs)
			}
		}
	}
}
