package gait_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/unicode"

	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/internal/recordings"
)

func read(t *testing.T, text string) (*gait.Bands, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "bands.txt")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return gait.ReadBands(path, "")
}

// rows words a knee of 0.6·percent ± 2.5 degrees at every 10%. The format takes
// percent, mean, SD, low and high.
func rows(format string) string {
	var text strings.Builder
	for p := 0.0; p <= 100; p += 10 {
		fmt.Fprintf(&text, format, p, 0.6*p, 2.5, 0.6*p-2.5, 0.6*p+2.5)
	}
	return text.String()
}

const (
	csvHeader = "percent,knee_flexion_mean,knee_flexion_sd\n"
	csvRow    = "%[1]g,%.1[2]f,%[3]g\n"
	gcdRow    = "%.1[2]f %[3]g \n"
)

func jsonBands() string {
	return `{"Lab": {"Free": {"KneeAngles": {"X": [` + strings.TrimSuffix(rows("[%[1]g,%[4]g,%[5]g],"), ",") + `]}}}}`
}

func TestReadBandsAsPeopleSaveThem(t *testing.T) {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(csvHeader + rows(csvRow))
	for name, text := range map[string]string{
		"CSV":            csvHeader + rows(csvRow),
		"UTF-16":         wide,
		"decimal commas": "Our laboratory\r\n\r\n% Gait cycle; Knee Flexion Mean (°); Knee Flexion SD (°)\r\n" + strings.ReplaceAll(rows("%[1]g%%;%.1[2]f;%[3]g\r\n"), ".", ","),
		"edges":          "Cycle\tKneeAngles X lower\tKneeAngles X upper\n" + rows("%[1]g\t%[4]g\t%[5]g\n"),
		"GCD":            "#!DST-0.1 GCD\n$PREFIXES\nLeft\n!KneeFlexExtMoment 3\n1 2 3\n!KneeFlexExt 3\n" + rows(gcdRow),
		"GCD, two sides": "!LeftKneeFlexExt 3\n" + rows(gcdRow) + "!RightKneeFlexExt 3\n" + rows(gcdRow) + "\x1a\n\n",
		"GCD, commas":    "!KneeFlexExt 3\n" + strings.ReplaceAll(rows("%.3[2]f %.3[3]f\n"), ".", ",") + "!StepTime 1\n0,512\n",
		"units":          csvHeader + "%,deg,deg\n" + rows(csvRow),
		"JSON":           "\ufeff" + jsonBands(),
	} {
		b, err := read(t, text)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		knee := b.Angles[model.KneeFlexion]
		if mean, sd := knee.Mean[35]/geom.Degree, knee.SD[35]/geom.Degree; !(math.Hypot(mean-21, sd-2.5) < 1e-9) || b.Angles[model.HipFlexion].N != 0 {
			t.Errorf("%s: %v ± %v at 35%%, want 21 ± 2.5 and no hip", name, mean, sd)
		}
	}
}

func TestReadBandsNamesTheCause(t *testing.T) {
	table := csvHeader + rows(csvRow)
	for want, text := range map[string]string{
		"is empty":                       " \n",
		"not GCD or JSON":                "frame,time,LASI_x\n1,0,3\n",
		"line 4":                         strings.Replace(table, "12.0", "twelve", 1),
		"line 5, column 2":               strings.Replace(table, "18.0", "", 1),
		"not from 0 to 95":               strings.Replace(table, "100,", "95,", 1),
		"must rise":                      strings.Replace(table, "\n30,", "\n20,", 1),
		"negative SD":                    strings.Replace(table, ",2.5", ",-2.5", 1),
		"flexion must be positive":       csvHeader + rows("%[1]g,-%[2]g,1\n"),
		"radians":                        csvHeader + rows("%[1]g,%[2]ge-2,0.1\n"),
		"no joint angle":                 csvHeader + rows("%[1]g,%[2]ge2,1\n"),
		"there twice":                    "percent,knee_flexion,knee_flexion_mean\n",
		"no rows":                        csvHeader,
		"cut short":                      "!HipFlexExt 3\n" + rows(gcdRow) + "!KneeFlexExt 3\n1 2\n",
		"line 3: \"x\"":                  "!KneeFlexExt 3\n1 2\nx 2\n",
		"no pelvis, hip, knee or ankle":  "!HipPower 3\n" + rows(gcdRow),
		"unexpected end":                 jsonBands()[:60],
		"must have the form":             `{"trial": 3}`,
		"row 1 of KneeAngles X must be ": strings.Replace(jsonBands(), "-2.5", "null", 1),
	} {
		if _, err := read(t, text); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "bands.txt") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPublicBands(t *testing.T) {
	gcd, err := gait.ReadBands(recordings.Path(t, "normal-gcd/normal.gcd"), "")
	if err != nil {
		t.Fatal(err)
	}
	if hip := gcd.Angles[model.HipFlexion]; math.Hypot(hip.Mean[0]/geom.Degree-33.546, hip.SD[0]/geom.Degree-0.377) > 1e-9 ||
		gait.Cadence.Format(gcd.Parameters[gait.Cadence]) != "102 ± 1" {
		t.Errorf("hip %v, cadence %v", hip.Mean[0], gcd.Parameters[gait.Cadence])
	}
	path := recordings.Path(t, "normal-schwartz/Schwartz2008.json")
	fast, err := gait.ReadBands(path, "very fast")
	if err != nil {
		t.Fatal(err)
	}
	if got := fast.Angles[model.AnkleDorsiflexion].Mean[0] / geom.Degree; math.Abs(got-(4.3985-10.5907)/2) > 1e-9 ||
		fast.Angles[model.FootRotation].N != 0 || !slices.Equal(fast.Speeds, []string{"VerySlow", "Slow", "Free", "Fast", "VeryFast"}) {
		t.Errorf("ankle %v; speeds %v", got, fast.Speeds)
	}
	if _, err := gait.ReadBands(path, "brisk"); err == nil || !strings.Contains(err.Error(), "VerySlow, Slow") {
		t.Errorf("got %v", err)
	}
}

func TestSimulatedBandsStayMarkedThroughAFile(t *testing.T) {
	s, rig := simulated(t, study.WalkOptions{Noise: 1, Variability: 0.03})
	w := gait.NewWalk(rig, 0, s.Trial.Events)
	var norms gait.Norms
	if _, err := norms.Bands("none"); err == nil {
		t.Error("bands were made of nothing")
	}
	if n, err := norms.Add(w, rig.DirectAngles(), true); n != len(w.Cycles) || err != nil {
		t.Fatal(n, err)
	}
	if _, err := norms.Add(w, rig.DirectAngles(), false); err == nil {
		t.Error("a real trial joined simulated ones")
	}
	want, err := norms.Bands(`=Λάβ, "2"`)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := want.WriteCSV(&text); err != nil {
		t.Fatal(err)
	}
	got, err := read(t, text.String())
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-4, 1e-4), cmpopts.IgnoreFields(gait.Spread{}, "N"),
		cmpopts.IgnoreFields(gait.Stat{}, "N", "SD")); diff != "" {
		t.Error(diff)
	}
	if got.For(false) != nil || got.For(true) != got || strings.Contains(text.String(), `"=`) {
		t.Error("simulated bands must be for simulated trials only, and their source must stay text")
	}
}

func TestScoreByBakersFormulas(t *testing.T) {
	var normal gait.Bands
	var s gait.Summary
	for a := range model.AllAngles {
		normal.Angles[a].N, s[0].Angles[a].N, s[1].Angles[a].N = 1, 1, 1
	}
	for i := range gait.Points {
		s[0].Angles[model.KneeFlexion].Mean[i] = 3
		s[0].Angles[model.KneeRotation].Mean[i] = 50                  // not one of the nine
		s[0].Angles[model.HipFlexion].Mean[i] = 50 * float64(i%2)     // not one of the 51 points
		s[1].Angles[model.PelvisTilt].Mean[i] = -6                    // in the right score only
		s[1].Angles[model.FootProgression].Mean[i] = float64(i%4) - 1 // ±1
	}
	got := normal.Score(&s)
	want := []float64{3, 1, math.Sqrt(37.0 / 9), math.Sqrt(10.0 / 15)}
	if diff := cmp.Diff(want, []float64{got.Variables[0][model.KneeFlexion], got.Sides[0], got.Sides[1], got.Overall},
		cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Error(diff)
	}
	s[1].Angles[model.HipRotation].N = 0
	if got = normal.Score(&s); !math.IsNaN(got.Sides[1]) || !math.IsNaN(got.Overall) || got.Sides[0] != 1 {
		t.Errorf("with a variable missing: %v, %v", got.Sides, got.Overall)
	}
}

func FuzzReadBands(f *testing.F) {
	f.Add(csvHeader + rows(csvRow))
	f.Add("!Cadence 3\n0.9 0.1\n!KneeFlexExt 3\n" + rows(gcdRow))
	f.Add(jsonBands())
	f.Fuzz(func(t *testing.T, text string) {
		b, err := read(t, text)
		if err != nil {
			return
		}
		for a, s := range b.Angles {
			if s.N > 0 && slices.ContainsFunc(s.Mean[:], math.IsNaN) {
				t.Errorf("%s has a gap", model.Angle(a))
			}
		}
	})
}
