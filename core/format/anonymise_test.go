package format

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"solidgait/core/model"
	"solidgait/core/trial"
)

var anonymised = SaveOptions{Anonymise: true}

// asFloats returns the n singles whose bytes spell the text over and over.
func asFloats(text string, n int) (numbers []float64) {
	for b := range slices.Chunk([]byte(strings.Repeat(text, 4*n))[:4*n], 4) {
		numbers = append(numbers, float64(math.Float32frombits(binary.LittleEndian.Uint32(b))))
	}
	return numbers
}

func expectAbsent(t *testing.T, what string, data []byte, secrets ...string) {
	t.Helper()
	for _, secret := range secrets {
		expect(t, what+" holds "+secret, bytes.Contains(bytes.ToLower(data), []byte(strings.ToLower(secret))), false)
	}
}

func setParameter(t *trial.Trial, key string, numbers []float64, dimensions ...int) {
	group, name, _ := strings.Cut(key, ":")
	t.Parameters = slices.DeleteFunc(t.Parameters, func(p trial.Parameter) bool { return p.Group == group && p.Name == name })
	t.Parameters = append(t.Parameters, trial.Parameter{Group: group, Name: name, Numbers: numbers, Dimensions: dimensions})
}

func TestAnonymiseWritesOnlyTheBytesInUse(t *testing.T) {
	const stale = "Testfamily" // not declared, so that no search can find it
	matrix := slices.Repeat([]float64{1.5, 2.5, -3.5}, 12)
	from := plateSample(4, 1, 1, map[string]any{"FORCE_PLATFORM:USED": 2, "FORCE_PLATFORM:TYPE": []int{3, 4, 4}}).open(t)
	setParameter(from, "FORCE_PLATFORM:CAL_MATRIX", slices.Concat(asFloats(stale, 36), matrix, asFloats(stale, 36)), 6, 6, 3)
	setParameter(from, "FORCE_PLATFORM:CHANNEL", []float64{1, 2, 3, 4, 5, 6, 7, 8, 1, 2, 3, 4, 5, 6, 1987, 1987, 1987, 1987, 0, 0, 0, 0, 0, 0}, 8, 3)
	for key, used := range map[string]int{
		"FORCE_PLATFORM:CORNERS": 24, "FORCE_PLATFORM:ORIGIN": 6, "FORCE_PLATFORM:SPARE": 0, "ANALOG:SCALE": 8, "ANALOG:GEN_SCALE": 1,
		"POINT:MOVIE_DELAY": 0, "SEG:DATA_LIMITS": 0, "SUBJECT:HEIGHT": 1, "ANALYSIS:VALUES": 0,
	} {
		setParameter(from, key, append(slices.Repeat([]float64{1}, used), asFloats(stale, 12)...))
	}
	got, data := saved(t, from, "a.c3d", anonymised)
	expectAbsent(t, "the file", data, stale, "family")
	expect(t, "matrices", fmt.Sprint(storedParameter(got, "FORCE_PLATFORM:CAL_MATRIX").Numbers), fmt.Sprint(append(make([]float64, 36), matrix...)))
	expect(t, "channels", fmt.Sprint(storedParameter(got, "FORCE_PLATFORM:CHANNEL").Numbers), "[1 2 3 4 5 6 7 8 1 2 3 4 5 6 0 0]")
	expect(t, "corners", fmt.Sprint(storedParameter(got, "FORCE_PLATFORM:CORNERS").Dimensions), "[3 4 2]")
	sameAnalog(t, got, from)
}

func TestAnonymiseKeepsAMatrixInALargerSlot(t *testing.T) {
	packed := append(slices.Repeat([]float64{2}, 36), make([]float64, 28)...)
	corner := append(slices.Repeat([]float64{2, 2, 2, 2, 2, 2, 0, 0}, 6), make([]float64, 16)...)
	for _, matrix := range [][]float64{packed, corner} {
		from := plateSample(4, 1, 1, nil).open(t)
		setParameter(from, "FORCE_PLATFORM:CAL_MATRIX", slices.Concat(matrix[:60], asFloats("Testfamily", 4)), 8, 8, 1)
		expect(t, "matrix", fmt.Sprint(storedParameter(Anonymise(from), "FORCE_PLATFORM:CAL_MATRIX").Numbers), fmt.Sprint(matrix))
	}
}

func TestAnonymiseRemovesNamesAroundLabels(t *testing.T) {
	for pattern, want := range map[string]string{
		"Testgiven_Testfamily_%s": "Anonymous_%s", "Testgiven Rankin_%s": "Anonymous_%s", "TF_03_04_87_%s": "Anonymous_%s", "Power_%s": "Anonymous_%s",
		"Testfamily.%s": "%s", "Testfamily-%s": "%s", "Testgiven Testfamily %s": "%s", "Testfamily%s": "%s", "山田 %s": "%s",
		"%s_Testgiven_Testfamily": "%s_Anonymous", "V_%s": "V_%s",
	} {
		from, wanted := stickWalk(3, 12), stickWalk(3, 12)
		for i, m := range from.Markers {
			from.Markers[i].Label, wanted.Markers[i].Label = fmt.Sprintf(pattern, m.Label), fmt.Sprintf(want, m.Label)
		}
		for _, name := range []string{"a.c3d", "a.trc", "a.csv"} {
			got, _ := saved(t, from, name, anonymised)
			expect(t, pattern+name, labels(got), labels(wanted))
		}
	}
	for from, want := range map[string]string{
		"Testfamily.Knee1 Testfamily.Knee2 Testfamily.Top *1": "Knee1 Knee2 Top *1",
		"Testfamily_L_Foo Testfamily_L_Bar":                   "Anonymous_L_Foo Anonymous_L_Bar",
		"R.Thigh.Upper R.Thigh.Front R.Thigh.Rear":            "R.Thigh.Upper R.Thigh.Front R.Thigh.Rear",
		"Tia.LASI Tia.RASI Tia.LKNE Tom.LASI Tom.RASI Tom.LKNE Tom.C7 A B C": "Anonymous_LASI Anonymous_RASI Anonymous_LKNE " +
			"Anonymous2_LASI Anonymous2_RASI Anonymous2_LKNE Anonymous2_C7 A B C",
	} {
		expect(t, from, labels(Anonymise(sample{labels: strings.Fields(from)}.open(t))), want)
	}
}

func TestAnonymiseKeepsOnlyAllowedNumbersAndTexts(t *testing.T) {
	from := sample{labels: []string{"LASI", "Bend"}, channels: 3, extra: map[string]any{
		"PROCESSING:Bodymass": 70.0, "PROCESSING:AgeYears": 1987.0, "PROCESSING:YOB": 1987.0, "PROCESSING:SubjectCode": 1987.0, "PROCESSING:Geburt": 1987.0,
		"POINT:BORN": 1987, "ANALYSIS:USED": 3, "ANALYSIS:NAMES": []string{"Age", "Cadence", "Date of birth", "Cadence"},
		"ANALYSIS:VALUES": []float64{1987, 109, 1987, 1987}, "ANALYSIS:CONTEXTS": []string{"", "Secret"}, "ANALYSIS:UNITS": []string{"", "steps/min"},
		"ANALOG:LABELS": []string{"Left Soleus", "Secret EMG", "Hidden EMG"}, "ANALOG:UNITS": []string{"mV", "Secret"}, "ANALOG:FORMAT": "Secret",
		"MANUFACTURER:COMPANY": "Vicon", "MANUFACTURER:SOFTWARE": "Vicon for Secret", "MANUFACTURER:VERSION_LABEL": "Secret", "POINT:X_SCREEN": "Secret",
		"POINT:TYPE_GROUPS": []string{"SECRETS", "SECRET"}, "POINT:SECRETS": []string{"Bend"}, "POINT:SECRET_UNITS": "Secret",
	}}.open(t)
	got, data := saved(t, from, "a.c3d", anonymised)
	expectAbsent(t, "the file", data, "secret", "hidden")
	expectAbsent(t, "the parameters", fmt.Append(nil, got.Parameters), "1987")
	expect(t, "values", fmt.Sprint(got.Values.Entries, storedParameter(got, "ANALYSIS:VALUES").Numbers), "[{Bodymass 70}] [109]")
	expect(t, "texts", fmt.Sprint(storedParameter(got, "ANALOG:LABELS").Strings, got.Analog.Channels[0].Unit, storedParameter(got, "MANUFACTURER:COMPANY").Strings),
		"[Left Soleus Anonymous EMG Anonymous EMG_2]mV[Vicon]")
}

func TestAnonymiseKeepsEveryValueOfTheModel(t *testing.T) {
	from := stickWalk(3, 12)
	for m := range model.StaticRotOff + 1 {
		name := m.Name(trial.Left)
		for _, spelling := range []string{name, strings.ToUpper(name), strings.Replace(name, "L", "Left ", 1)} {
			from.Values.Entries = append(from.Values.Entries, trial.Value{Name: spelling, Number: 1})
		}
	}
	expect(t, "values", fmt.Sprint(Anonymise(from).Values.Entries), fmt.Sprint(from.Values.Entries))
}

func TestAnonymiseFindsEverySpellingOfADeclaredName(t *testing.T) {
	for name, label := range map[string]string{
		"Tëstfamily": "TESTFAMILYwand", "TestgivenTestfamily": "testfamily2", "Тестова": "x_ТЕСТОВА", "山田": "山田1", "Tia Tef": "extraTia", "P012": "P012_x",
	} {
		for _, key := range []string{"SUBJECTS:NAMES", "PATIENT:SURNAME", "EVENT:SUBJECTS"} {
			got := Anonymise(sample{labels: []string{"LASI", "RASI", label}, extra: map[string]any{key: []string{name}}}.open(t))
			expect(t, key+" "+got.Markers[2].Label, strings.Contains(got.Markers[2].Label, "Anonymous"), true)
		}
	}
}

func TestAnonymiseRefusesANameThatSurvives(t *testing.T) {
	named := map[string]any{"SUBJECTS:NAMES": []string{"Testgiven Tëstfamily"}}
	inMatrix := func(text string) *trial.Trial {
		from := plateSample(4, 1, 1, named).open(t)
		setParameter(from, "FORCE_PLATFORM:CAL_MATRIX", asFloats(text, 36), 6, 6, 1)
		return from
	}
	inSamples := plateSample(2, 1, 1, named).open(t)
	for i, v := range asFloats("testgiven", 3) {
		inSamples.Analog.Channels[i].Samples[19] = float32(v)
	}
	for _, from := range []*trial.Trial{inMatrix("TESTGIVEN"), inMatrix("T\xebstfamily"), inMatrix("T\x00e\x00s\x00t\x00g\x00i\x00v\x00e\x00n\x00"), inSamples} {
		folder := t.TempDir()
		expectError(t, Save(filepath.Join(folder, "a.c3d"), from, anonymised), "cannot be removed")
		files, _ := os.ReadDir(folder)
		expect(t, "files left", len(files), 0)
	}
}

// Every word of an anonymous file, and every run of its letters, is tried as the subject's name.
func TestAnonymiseDoesNotRefuseOrdinaryNames(t *testing.T) {
	from := plateSample(4, 1, 1, map[string]any{
		"SUBJECTS:NAMES": []string{"A"}, "SUBJECTS:IS_STATIC": 0, "PROCESSING:LLEGLENGTH": 900.0, "MANUFACTURER:COMPANY": "Vicon", "SUBJECT:WEIGHT": 70.0,
		"ANALYSIS:NAMES": []string{"Walking Speed"}, "ANALYSIS:VALUES": []float64{1}, "ANALOG:BITS": 12, "ANALOG:FORMAT": "SIGNED", "TRIAL:X_DIRECTION": 1,
	}).open(t)
	from.Markers[0].Pos[0].X = asFloats("AnnD", 1)[0]
	from.Simulated, from.Values.Angles = true, trial.Radians
	from.Outputs = []trial.Output{{Label: "LHipPower", Kind: "POWERS", Unit: "W", Values: from.Markers[1].Pos}}
	from.Events = []trial.Event{{Kind: trial.FootStrike, Side: trial.Left, Origin: trial.Detected}, {Kind: trial.FootOff, Side: trial.Right}, {}}
	for _, file := range []string{"a.c3d", "a.trc", "a.csv"} {
		_, data := saved(t, from, file, anonymised)
		names := regexp.MustCompile(`[A-Za-z]{3,}|\d{3}`).FindAllString(string(data[:min(len(data), 4096)]), -1)
		names = append(names, "A", "Test", "Subj", "Ann", "Otto Rank", "Krank", "Eglen", "Lasi", "Form", "Cale", "X10", "Left knee")
		slices.Sort(names)
		for some := range slices.Chunk(slices.Compact(names), 25) {
			from.Subject, from.Subjects = some[0], some
			got, _ := saved(t, from, file, anonymised)
			expect(t, fmt.Sprint(some), labels(got), labels(from))
		}
	}
}

func TestAnonymiseOneOfSeveralSubjects(t *testing.T) {
	s := sample{labels: []string{"Testgiven:LASI", "Testgiven:RASI", "Testfamily:LASI", "Testfamily_wand", "Testgiven_wand"}, extra: map[string]any{
		"SUBJECTS:NAMES": []string{"Testgiven", "Testfamily"}, "SUBJECTS:LABEL_PREFIXES": []string{"Testgiven:", "Testfamily:"},
		"PROCESSING:Testgiven_Bodymass": 60.0, "PROCESSING:Testfamily_Bodymass": 80.0,
		"ANALYSIS:NAMES": []string{"Cadence", "Cadence"}, "ANALYSIS:SUBJECTS": []string{"Testgiven", "Testfamily"}, "ANALYSIS:VALUES": []float64{100, 120},
	}}
	got, data := saved(t, mustOpen(t, tempFile(t, "two.c3d", s.bytes()), Options{Subject: "Testfamily"}), "a.c3d", anonymised)
	expectAbsent(t, "the file", data, "testgiven", "testfamily")
	expect(t, "trial", fmt.Sprintln(got.Subjects, labels(got), got.Values.Entries, storedParameter(got, "ANALYSIS:VALUES").Numbers),
		"[Anonymous] LASI Anonymous_wand Anonymous_wand_2 [{Bodymass 80}] [120]\n")
}

func TestAnonymiseDropsAClockThatTellsTheDate(t *testing.T) {
	from := stickWalk(10, 12)
	from.Start = 1.6e9
	from.Events = []trial.Event{{Kind: trial.FootOff, Side: trial.Left, Time: from.Time(7)}}
	got := Anonymise(from)
	expect(t, "clock", fmt.Sprint(got.Start, got.Index(got.Events[0].Time)), "0 7")
}

func TestEveryRecordingAnonymisesWithItsData(t *testing.T) {
	for name := range expectedC3Ds(t) {
		t.Run(name, func(t *testing.T) {
			from := openRecording(t, name)
			got, _ := saved(t, from, "a.c3d", anonymised)
			sameAnalog(t, got, from)
			expect(t, "events", timeline(got), timeline(from))
			expect(t, "values", fmt.Sprint(got.Values.Entries), fmt.Sprint(from.Values.Entries))
			for _, key := range []string{"FORCE_PLATFORM:CORNERS", "FORCE_PLATFORM:ORIGIN", "FORCE_PLATFORM:CHANNEL", "FORCE_PLATFORM:CAL_MATRIX", "ANALYSIS:VALUES"} {
				kept := storedParameter(got, key).Numbers
				expect(t, key, slices.Equal(kept, storedParameter(from, key).Numbers[:len(kept)]), true)
			}
		})
	}
}
