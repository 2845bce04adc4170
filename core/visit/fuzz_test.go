package visit

import (
	"path/filepath"
	"strings"
	"testing"
)

// FuzzFile checks that whatever is read can be written, and reads back the same.
func FuzzFile(f *testing.F) {
	f.Add(`{"format":"solidgait-visit","version":1,"name":"Before","details":{"date":"2024-03-12"},"settings":{"static":"./s.c3d","values":{"LLegLength":900}},
"conditions":["A"],"trials":[{"path":"../a.c3d","sha256":"0","condition":"A","left_out":[{"side":"left","frame":7}]},{"path":"s.c3d","sha256":"","static":true}]}`)
	at := filepath.Join(f.TempDir(), "a"+Extension)
	f.Fuzz(func(t *testing.T, text string) {
		v, err := parse(text, at)
		if err != nil {
			return
		}
		var written strings.Builder
		if err := v.encode(&written); err != nil {
			t.Fatal(err)
		}
		if again, err := parse(written.String(), at); err != nil || !again.Equal(v) {
			t.Fatalf("%v\n%s", err, &written)
		}
	})
}
