package cli_test

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

func TestShuffledViconWalksGiveTheAnglesOfTheLabelledOnes(t *testing.T) {
	for _, c := range recordings.ViconCases(t) {
		folder := t.TempDir()
		random := rand.New(rand.NewPCG(1, 2))
		// files saves a trial's Plug-in Gait markers with their labels, and shuffled and numbered.
		files := func(path, name string) (labelled, numbered string) {
			read := trialtest.Open(t, path)
			tr := unprocessed(read, "")
			if sacrum := read.Marker("SACR"); sacrum != nil && !sacrum.Virtual {
				tr.Markers = append(tr.Markers, *sacrum)
			}
			tr.Analog, tr.Events = trial.Analog{}, nil
			labelled = saveAt(t, tr, folder, "labelled", name)
			random.Shuffle(len(tr.Markers), func(i, j int) { tr.Markers[i], tr.Markers[j] = tr.Markers[j], tr.Markers[i] })
			for i := range tr.Markers {
				tr.Markers[i].Label, tr.Markers[i].Description = "M"+strconv.Itoa(i+1), ""
			}
			return labelled, saveAt(t, tr, folder, "numbered", name)
		}
		labelled, numbered := files(c.Trial, "walk.c3d")
		want, got := []string{"angles", labelled}, []string{"angles", numbered, "--marker-set", "infer"}
		if c.Static != "" {
			labelled, numbered = files(c.Static, "static.c3d")
			want, got = append(want, "--static", labelled), append(got, "--static", numbered)
		}
		if c.Name == "Movement_trial.c3d" {
			// Without its stored offsets the labelled walk is wrong: its wands lie far round the thighs.
			if _, errs := call(t, 0, got...); !strings.Contains(errs, "no lateral wand") {
				t.Errorf("%s: %s", c.Name, errs)
			}
			continue
		}
		sameAngles(t, c.Name, sheetOf(t, got...), sheetOf(t, want...))
	}
}
