package textfile

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestDecode(t *testing.T) {
	for data, want := range map[string]string{
		"\xef\xbb\xbfa\r\nb\rc\r\r\n\x1a":  "a\nb\nc\n",
		"\xff\xfe\xe9\x00\r\x00\n\x00":     "é\n",
		"\xfe\xff\x00\xe9":                 "é",
		"a\x00b\x00c\x00":                  "abc",
		"\xff\xfe\x00\x00\xe9\x00\x00\x00": "é",
		"Gr\xf6\xdfe \x80":                 "Größe €",
		"\xea\xee\xeb\xe5\xed\xee":         "колено",
	} {
		if got, _ := Decode([]byte(data)); got != want {
			t.Errorf("Decode(%q) = %q, want %q", data, got, want)
		}
	}
}

func TestReadRefusesWhatIsNotText(t *testing.T) {
	path := filepath.Join(t.TempDir(), "set.toml")
	if err := os.WriteFile(path, []byte("\x02P\x00\x00\x00\x00\x01\x02"), 0o666); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{path: "not a text file", path + "x": "does not exist", filepath.Dir(path): "a folder"} {
		if _, err := Read(path); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("got %v, want the path and %q", err, want)
		}
	}
}

func TestScannerRows(t *testing.T) {
	for text, want := range map[string]string{
		"a, b ,,\n,,\n\"c,\n\"\"d\",e\nf,": `1["a" "b"] 3["c,\n\"d" "e"] 5["f"] `,
		"a\t\tb,c\n":                       `1["a" "" "b,c"] `,
		"sep=|\na;b|c\n":                   `2["a;b" "c"] `,
		"  a   b\n1 2\n":                   `1["a" "b"] 2["1" "2"] `,
		"\"5 inch,b\n'=c,'d\n":             `1["\"5 inch" "b"] 2["=c" "'d"] `,
	} {
		got := ""
		for s := NewScanner(text); s.Scan(); {
			got += fmt.Sprintf("%d%q ", s.Line(), s.Cells())
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

// The table's other numbers decide what the first one means.
func TestScannerNumbers(t *testing.T) {
	for text, want := range map[string]string{
		"1,234;2,5":                 "1.234",
		"1,234;853,445":             "1.234",
		"1,234;0.5;853,445;720,727": "1.234",
		"1.234;2.345,5":             "1234",
		"1,234;2,345.5":             "1234",
		"1 234,5;1":                 "1234.5",
		"−2,5E-1;1":                 "-0.25",
		"N/A;1":                     "NaN",
		"1.234;2,5":                 "may hold",
		"1,234;2.345":               "may hold",
		"1e999;1":                   "not a number",
		"12 mm;1":                   "not a number",
		"\"1,234\",2,3,4":           "may hold",
	} {
		s := NewScanner(text)
		s.Scan()
		v, err := s.Number(0)
		if err != nil && !strings.Contains(err.Error(), want) || err == nil && fmt.Sprint(v) != want {
			t.Errorf("%q: got %v, %v; want %s", text, v, err, want)
		}
	}
}

func TestWriterKeepsTextAsText(t *testing.T) {
	var b strings.Builder
	w := NewWriter(&b)
	w.Text("=1+1", "+a", "-a", "@a", " =a", "a;=b", `a"b`, "plain")
	w.Number(-1.5, 2)
	w.Number(-0.001, 2)
	w.Number(math.NaN(), 2)
	w.Int(-3)
	w.EndRow()
	const want = `'=1+1,'+a,'-a,'@a,' =a,"a;=b","a""b",plain,-1.50,0.00,,-3` + "\n"
	if err := w.Flush(); err != nil || b.String() != want {
		t.Errorf("got %q, %v; want %q", b.String(), err, want)
	}
}

func FuzzScanner(f *testing.F) {
	f.Add([]byte("a;\"b\"\"\n\";1,5\r\n"))
	f.Add([]byte("\xff\xfe'\x00=\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		text, _ := Decode(data)
		if !utf8.ValidString(text) {
			t.Fatalf("%q is not UTF-8", text)
		}
		for s := NewScanner(text); s.Scan(); {
			if v, _ := s.Number(0); math.IsInf(v, 0) {
				t.Fatalf("%q is infinite", s.Cell(0))
			}
		}
		want := []string{"a", strings.TrimSpace(text), "b"}
		var b strings.Builder
		w := NewWriter(&b)
		w.Text(want...)
		_ = w.Flush()
		if s := NewScanner("sep=,\n" + b.String()); !s.Scan() || !slices.Equal(s.Cells(), want) {
			t.Fatalf("wrote %q and read %q", want, s.Cells())
		}
	})
}
