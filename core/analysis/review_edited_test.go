package analysis_test

import (
	"os"
	"strings"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/study"
	"solidgait/internal/trialtest"
)

// reviewer returns a function that opens a walk of 200 frames with a review
// whose second line is the given text.
func reviewer(t *testing.T) func(text string) *analysis.Recording {
	walk, _ := save(t, t.TempDir(), trialtest.Simulate(t, study.WalkOptions{Frames: 200}))
	head := `{"format": "solidgait-review", "version": 1, "sha256": "` + open(t, walk).Hash + "\",\n"
	return func(text string) *analysis.Recording {
		if !strings.HasPrefix(text, "{") {
			text = head + text + "}\n"
		}
		must(t, os.WriteFile(analysis.ReviewPath(walk), []byte(text), 0o666))
		return open(t, walk)
	}
}

func TestEditedReviewIsRefusedWithItsLine(t *testing.T) {
	with := reviewer(t)
	for text, want := range map[string]string{
		`"events": [{"kind": "foot strike", "side": "left", "origin": "edited"}]`: `line 2: entry 1 of "events" has no "time"`,
		`"events": [{"kind": "event", "time": null, "origin": "edited"}]`:         `has no "time"`,
		`"events": [null]`: `entry 1 of "events" must be`,
		`"repairs": [{"action": "exclude", "last": 9}]`:                        `has no "first"`,
		`"repairs": [{"first": 1, "last": 9}]`:                                 `has no "action"`,
		`"repairs": [{"action": "mend", "first": 1, "last": 9}]`:               `line 2`,
		`"repairs": [{"action": "exclude", "first": 1.5, "last": 9}]`:          `line 2: "first" must be a whole number`,
		`"repairs": [{"action": "exclude", "first": 1, "last": 9, "last": 8}]`: `"last" is given twice in entry 1`,
		`"remarks": [{"first": 1, "last": 2}, {"first": 1, "text": "a"}]`:      `entry 2 of "remarks" has no "last"`,
		`"repairs": [],` + "\n" + `"repairs": []`:                              `line 3: the key "repairs" is given twice`,
		`"repairs": null, "Repairs": []`:                                       `"repairs" is given twice`,
		`"repairs": {}`:                                                        `"repairs" must be a list`,
		`"settings": {"low_pass_hz": "6"}`:                                     `line 2: "low_pass_hz" must be a number`,
		`"settings": {"lowpass": 6}`:                                           `line 2: the key "lowpass" is unknown`,
		`"settings": {"segments": [{"name": "a"}]}`:                            `has no "markers"`,
		`"settings": {"weights": {"LKNE": null}}`:                              `"LKNE" must be a number`,
		`"settings": {"weights": {"LKNE": 1, "LKNE": 2}}`:                      `"LKNE" is given twice`,
		`"settings": {"values": {"LLegLength": 880, "LeftLegLength": 900}}`:    `"LLegLength" and "LeftLegLength"`,
		`"notes": "barefoot",` + "\n":                                          "line 3",
		`{"format": "solidgait-review", "version": "1"}`:                       `line 1: "version" must be a whole number`,
		`{"format": "solidgait-review", "version": 1}`:                         `"sha256"`,
	} {
		if err := with(text).ReviewErr; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
	must(t, with(`"Notes": "a", "events": null, "inputs": {"./a": "0", "./A": "1"}, "remarks": [{"first": 0, "last": 1}]`).ReviewErr)
}

func TestRemarksAndEventsThatDoNotFitAreTold(t *testing.T) {
	with := reviewer(t)
	for text, want := range map[string]string{
		`"remarks": [{"first": 10, "last": 20, "segment": "left foot"}]`:                    `the segment "left foot"`,
		`"remarks": [{"first": 10, "last": 20, "markers": ["LTOES"]}]`:                      `the marker "LTOES"`,
		`"remarks": [{"first": 600, "last": 650}]`:                                          "from 600 to 650",
		`"remarks": [{"first": 20, "last": 10}]`:                                            "from 20 to 10",
		`"events": [{"kind": "foot strike", "time": 1, "origin": "edited"}]`:                "has no side",
		`"events": [{"kind": "foot off", "side": "left", "time": 140, "origin": "edited"}]`: "outside the trial",
		`"remarks": [{"first": 0, "last": 199, "segment": "l_foot", "markers": ["LTOE"]}]`:  "",
	} {
		rec := with(text)
		must(t, rec.ReviewErr)
		notes := strings.Join(run(t, rec, rec.Review).Notes(), "\n")
		if !strings.Contains(notes, want) || strings.Contains(notes, "The review's") != (want != "") {
			t.Errorf("%s: the notes are %s", text, notes)
		}
	}
}
