package anonymous

import (
	"io"
	"strings"
	"testing"

	"solidgait/core/format/internal/c3d"
	"solidgait/core/trial"
)

func TestSearchStopsANameInTextBeforeAnythingIsWritten(t *testing.T) {
	names := Names{"Testfamily"}
	leaky := &trial.Trial{Rate: 100, Parameters: []trial.Parameter{{Group: "NOTES", Name: "A", Description: "of TESTFAMILY", Numbers: []float64{1}}}}
	var out strings.Builder
	errs := []error{names.SearchC3D(&out, func(w io.Writer) error { return c3d.Encode(w, leaky) })}
	for _, text := range []string{"frame,time,testfamily_x\n", "frame,time," + strings.Repeat("A_x,", 30000) + "testfamily_x\n1,0\n"} {
		errs = append(errs, names.SearchText(&out, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		}))
	}
	for i, err := range errs {
		if err == nil || out.Len() > 0 {
			t.Errorf("case %d: got error %v and %d bytes", i, err, out.Len())
		}
	}
}
