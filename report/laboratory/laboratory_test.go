package laboratory

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"solidgait/core/analysis"
	"solidgait/core/gait"
	"solidgait/core/model"
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// whole returns a laboratory with everything, whose source files are gone.
func whole(tb testing.TB) *Laboratory {
	folder := tb.TempDir()
	var logo, toml bytes.Buffer
	must(tb, png.Encode(&logo, image.NewGray(image.Rect(0, 0, 4, 2))))
	set, err := model.BuiltInMarkerSet(model.MarkerSetNames()[0])
	must(tb, err)
	must(tb, set.WriteTOML(&toml))
	must(tb, os.WriteFile(filepath.Join(folder, "logo"), logo.Bytes(), 0o600))
	must(tb, os.WriteFile(filepath.Join(folder, "set"), toml.Bytes(), 0o600))
	l := &Laboratory{Name: "Ganglabor Süd", Axes: Axes{"knee_flexion": {-20, 90}}, Bands: &gait.Bands{Source: "Own children"}}
	knee := &l.Bands.Angles[model.KneeFlexion]
	for i := range gait.Points {
		knee.Mean[i], knee.SD[i], knee.N = float64(i)/100, 0.1, 1
	}
	must(tb, l.SetLogo(filepath.Join(folder, "logo")))
	must(tb, l.SetMarkerSet(filepath.Join(folder, "set")))
	must(tb, os.RemoveAll(folder))
	return l
}

func TestTheFileNeedsNoOther(t *testing.T) {
	l, path := whole(t), filepath.Join(t.TempDir(), "lab.json")
	must(t, l.Save(path))
	again, err := Load(path)
	must(t, err)
	own, _ := again.Axes.Of(model.KneeFlexion.Quantity())
	if again.Name != l.Name || own != (Range{-20, 90}) || !bytes.Equal(again.Logo, l.Logo) || again.Bands.Source != "Own children" ||
		math.Abs(again.Bands.Angles[model.KneeFlexion].Mean[50]-0.5) > 1e-5 {
		t.Errorf("it came back as %.200v", again)
	}
	var s analysis.Settings
	again.Apply(&s, path)
	if text, err := analysis.MarkerSetText(s.MarkerSet); err != nil || text != l.MarkerSet {
		t.Errorf("the pipeline reads the marker set as %.40q, %v", text, err)
	}
}

func TestBadFiles(t *testing.T) {
	for rest, want := range map[string]string{
		`"version":2`: "newer",
		`"version":1,"axes":{"knee":{"min":0,"max":1}}`:         "no curve is called",
		`"version":1,"axes":{"knee_flexion":{"min":5,"max":1}}`: "lower to a higher",
		`"version":1,"logo":"aGVsbG8="`:                         "PNG or JPEG",
		`"version":1,"bands":"a,b"`:                             "normal bands",
		`"version":1,"marker_set":"../set.toml"`:                "marker set",
		`"version":1,"colour":"red"`:                            "unknown",
	} {
		if _, err := parse(`{"format":"solidgait-laboratory",` + rest + "}"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", rest, err)
		}
	}
}

// FuzzFile checks that whatever is read can be written again.
func FuzzFile(f *testing.F) {
	var seed strings.Builder
	must(f, whole(f).Write(&seed))
	f.Add(seed.String())
	f.Add(`{"format":"solidgait-laboratory","version":1,"axes":{"hip_power":{"min":-1,"max":1}},"marker_set":"infer"}`)
	f.Fuzz(func(t *testing.T, text string) {
		if l, err := parse(text); err == nil {
			must(t, l.Write(new(bytes.Buffer)))
		}
	})
}
