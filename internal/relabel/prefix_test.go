package relabel_test

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/trial"
	"solidgait/internal/relabel"
)

func TestSubjectPrefix(t *testing.T) {
	for labels, want := range map[string]string{
		"Testfamily.LASI,Testfamily.RASI,Testfamily.SACR":       "Testfamily.",
		"Testfamily-L.ASIS,Testfamily-L.Knee,Testfamily-R.ASIS": "Testfamily-",
		"Testfamily l asis,Testfamily r asis,C7":                "Testfamily ",
		"R.ASIS,R.Knee,R.Ankle":                                 "",
		"r asis,r knee,r mall":                                  "",
		"Right-Knee,Right-Ankle":                                "",
		"R.Thigh.Upper,R.Thigh.Front,R.Thigh.Rear":              "",
		"Marker 1,Marker 2,Marker 3":                            "",
		"One.LASI,One.RASI,Two.LASI":                            "",
		"One.LASI,One.RASI,Two_LASI":                            "",
	} {
		tr := &trial.Trial{Frames: 1}
		for label := range strings.SplitSeq(labels, ",") {
			tr.Markers = append(tr.Markers, trial.Marker{Label: label, Pos: []r3.Vec{{X: 1}}})
		}
		if got := relabel.SubjectPrefix(tr); got != want {
			t.Errorf("%s: got %q, want %q", labels, got, want)
		}
	}
}
