package format

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/trial"
)

const qualisysHead = "NO_OF_FRAMES→2\nNO_OF_MARKERS→2\nFREQUENCY→50\nDATA_INCLUDED→3D\nEVENT→LHS→2→0.02\nMARKER_NAMES→A→B\n"

// textSamples each hold twoMarkers, in the file's axes.
var textSamples = map[string]string{
	"TRC":            trcHead + trcBody,
	"TRC, listed":    trcHead + "Frame#→Time→A→B\n" + trcRows,
	"table":          "frame→time→A_x (mm)→A_y (mm)→A_z (mm)→B_x→B_y→B_z\n" + trcRows,
	"table, shifted": "Time (ms)→A X→B X→A Y→B Y→A Z→B Z\nms→mm→mm→mm→mm→mm→mm\n0→1→4→2→5→3→6\n20→NaN→10→NaN→11→NaN→12\n",
	"table, 2 rows":  "Frame→Time→A→→→B\n→→X→Y→Z→X→Y→Z\n→s→mm→mm→mm→mm→mm→mm\n" + trcRows,
	"Qualisys":       qualisysHead + "1.0→2→3→4→5→6\n0.000→0.000→0.000→10→11→12\n",
	"Qualisys, time": qualisysHead + "TRAJECTORY_TYPES→Measured→Measured\n" + trcRows,
	"Qualisys, types": qualisysHead + "Frame→Time→A X→A Y→A Z→A Type→B X→B Y→B Z→B Type\n" +
		"1→0→1→2→3→Measured→4→5→6→Measured\n2→0.02→NULL→NULL→NULL→→10→11→12→Gap-filled\n",
	"Motive": "Format Version→1.23→Export Frame Rate→50.000000→Length Units→Centimeters\n\n" +
		"→Type→Rigid Body Marker→Rigid Body Marker→Rigid Body Marker→Marker→Marker→Marker→Marker→Marker→Marker\n" +
		"→Name→S:A→S:A→S:A→S:A→S:A→S:A→S:B→S:B→S:B\n→ID→1→1→1→2→2→2→3→3→3\n→" + strings.Repeat("→Position", 9) +
		"\nFrame→Time (Seconds)→X→Y→Z→X→Y→Z→X→Y→Z\n0→0→9→9→9→0.1→0.2→0.3→0.4→0.5→0.6\n1→0.02→9→9→9→→→→1→1.1→1.2\n",
	"Workstation": "Title\nDate:\n\nTRAJECTORIES\n50→Hz\n→A→→→B\nField #→X→Y→Z→X→Y→Z\nUnits→mm→mm→mm→mm→mm→mm\n1→1→2→3→4→5→6\n2→→→→10→11→12\n",
	"Nexus": "Events\n50\nSubject→Context→Name→Time (s)→Description\nS→Left→Foot Strike→0.02→Heel down\n\n" +
		"Devices\n100\n→→Plate\nFrame→Sub Frame→Fz\n→→N\n1→0→5\n1→1→6\n2→0→7\n2→1→8.5\n\n" +
		"Model Outputs\n50\n→→S:Bend\nFrame→Sub Frame→X→Y→Z\n→→deg→deg→deg\n2→0→30→4→5\n\n" +
		"Trajectories\n50\n→→S:A→→→S:B\nFrame→Sub Frame→X→Y→Z→X→Y→Z→X'→Y'→Z'\n→→mm→mm→mm→mm→mm→mm→mm/s→mm/s→mm/s\n1→0→1→2→3→4→5→6→0→0→0\n2→0→→→→10→11→12→0→0→0\n",
}

func utf16(order unicode.Endianness, mark unicode.BOMPolicy) func(string) string {
	return func(text string) string {
		encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(text)
		return encoded
	}
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

// habits are ways in which people and programs save the same text.
var habits = map[string]func(string) string{
	"clean":             replacing(),
	"byte-order mark":   func(s string) string { return "\uFEFF" + s },
	"UTF-16":            utf16(unicode.LittleEndian, unicode.UseBOM),
	"unmarked UTF-16":   utf16(unicode.BigEndian, unicode.IgnoreBOM),
	"Windows line ends": replacing("\n", "\r\n"),
	"Mac line ends":     replacing("\n", "\r"),
	"empty rows":        replacing("\n", "\n\t\t\n\n"),
	"no last line end":  strings.TrimSpace,
	"commas":            replacing("\t", ","),
	"decimal commas":    replacing("\t", ";", ".", ","),
	"spaces":            replacing("\t", " , "),
	"padded":            replacing("\t", ",", "\n", ",,,\n"),
	"title":             func(s string) string { return "Gait laboratory, second visit\n\n" + s },
	"quoted":            func(s string) string { return regexp.MustCompile(`[^\t\n]+`).ReplaceAllString(s, `"$0"`) },
	"capitals":          strings.ToUpper,
}

func TestTextAsPeopleSaveIt(t *testing.T) {
	for name, text := range textSamples {
		for habit, change := range habits {
			t.Run(name+"/"+habit, func(t *testing.T) {
				got, err := decodeBytes([]byte(change(strings.ReplaceAll(text, "→", "\t"))), Options{Up: trial.ZUp})
				if err != nil {
					t.Fatal(err)
				}
				sameMarkers(t, got, twoMarkers(), 1e-12)
				expect(t, "start", got.Start, 0)
			})
		}
	}
}

func TestNexusSections(t *testing.T) {
	got := openText(t, textSamples["Nexus"])
	expect(t, "events", timeline(got), "left foot strike 0.02")
	expect(t, "analog", fmt.Sprint(got.Analog), "{100 [{Plate Fz N [5 6 7 8.5]}]}")
	expect(t, "output", fmt.Sprint(got.Output("Bend").Kind, got.Output("Bend").Values), "ANGLES[{NaN NaN NaN} {30 4 5}]")
	expect(t, "Qualisys events", timeline(openText(t, textSamples["Qualisys"])), "left foot strike 0.02")
}

const tableHead = "frame,time,A_x,A_y,A_z\n"

func TestAmbiguousTextNamesTheLine(t *testing.T) {
	for want, text := range map[string]string{
		`line 3, column 4: "oops" is not a number`:     tableHead + "1,0,1,2,3\n2,0.01,1,oops,3\n",
		`line 3, column 3: "1,234" may hold a decimal`: tableHead + "1,0,1.5,2,3\n2,0.01,\"1,234\",2,3\n",
		"line 2 has 8 cells":                           tableHead + "1,0,1,5,2,5,3,5\n",
		"line 4: the frame number goes back":           tableHead + "1,0,1,2,3\n3,0.02,1,2,3\n2,0.01,1,2,3\n",
		"line 2: 0.5 is not a frame number":            tableHead + "0.5,0,1,2,3\n",
		"the Motive header is incomplete":              "Format Version,1.23,Take Name,a\n,,1\n,,2\n,,3\nFrame,Time,X,Y,Z\n0,0,1,2,3\n",
		"line 4 repeats the frame":                     tableHead + "1,0,1,2,3\n2,0.01,1,2,3\n2,0.01,1,2,3\n",
		"line 3: the times are not evenly spaced":      tableHead + "1,0,1,2,3\n2,0.01,1,2,3\n3,0.02,1,2,3\n4,0.5,1,2,3\n",
		"line 3 has 4 of 5 cells":                      "frame time A_x A_y A_z\n1 0 1 2 3\n2 0.01 2 3\n",
		"line 1: the columns mix the units":            "A_x (mm),A_y (m),A_z (m)\n1,2,3\n",
		"without a whole frame":                        tableHead,
		"cut off in its header":                        strings.ReplaceAll(trcKeys, "→", "\t"),
	} {
		_, err := decodeBytes([]byte(text), Options{})
		expectError(t, err, want)
	}
}

func TestClockOfATable(t *testing.T) {
	rows := func(head string, row func(frame int) string, frames ...int) string {
		for _, frame := range frames {
			head += row(frame) + ",100,200,300\n"
		}
		return head
	}
	both := func(frame int) string { return fmt.Sprintf("%d,%.3f", frame, float64(frame-1)/120) }
	timed := func(frame int) string { return fmt.Sprintf("%.4f", float64(frame-1)/120) }
	for text, want := range map[string]string{
		rows(tableHead, both, 11, 12, 13, 14):             "120 Hz, 4 from 11, gaps []",
		rows(tableHead, both, 11, 12, 15, 16):             "120 Hz, 6 from 11, gaps [{2 3}]",
		rows(tableHead, both, 1, 3, 5, 7):                 "60 Hz, 4 from 1, gaps []",
		rows(tableHead, both, 121):                        "120 Hz, 1 from 121, gaps []",
		rows("time,A_x,A_y,A_z\n", timed, 11, 12, 13, 15): "120 Hz, 5 from 11, gaps [{3 3}]",
	} {
		got := openText(t, text)
		expect(t, text, fmt.Sprintf("%g Hz, %d from %d, gaps %v", got.Rate, got.Frames, got.FirstFrame, got.Markers[0].Gaps()), want)
	}
	expectWarning(t, openText(t, "frame,A_x,A_y,A_z\n1,1,2,3\n2,1,2,3\n"), "100 Hz is assumed")
	stale := openText(t, trcKeys+"100→100→2→2→mm→100→1→2\n"+trcBody)
	expect(t, "rate", stale.Rate, 50)
	expectWarning(t, stale, "header gives 100 Hz")
}

func TestTextCutInARow(t *testing.T) {
	got := openText(t, trcHead+trcBody+"3→0.04→1→2")
	sameMarkers(t, got, twoMarkers(), 0)
	expectWarning(t, got, "cut off in line 9")
}

func TestLabelsInACodePage(t *testing.T) {
	got := openText(t, "time;\xe9paule_x;\xe9paule_y;\xe9paule_z\n0;1.234,5;2;3\n")
	expect(t, "marker", labels(got), "épaule")
	expect(t, "position", got.Markers[0].Pos[0], r3.Vec{X: 1234.5, Y: 2, Z: 3})
	expectWarning(t, got, "Windows-1252")
}

const (
	mpSample  = "{* measured\n$Old = 1 *}\n$LLegLength = 912.5 \n$LTibialTorsion\t=\t-19\n$Unset =\n"
	vskSample = `<?xml version="1.0" encoding="UTF-8"?>
<KinematicModel><Parameters>
<StaticParameter NAME="LLegLength" PRIOR="800" VALUE="912.5"/>
<StaticParameter NAME="Unset" PRIOR="0"/>
<Parameter NAME="KneeWidth" VALUE="55"/>
<StaticParameter VALUE="-19" NAME="LTibialTorsion"/>
</Parameters></KinematicModel>
`
)

func TestSubjectFiles(t *testing.T) {
	for text, unit := range map[string]trial.AngleUnit{mpSample: trial.Degrees, vskSample: trial.Radians} {
		for habit, change := range habits {
			if unit == trial.Radians && (habit == "quoted" || habit == "decimal commas") {
				continue // these would not be XML
			}
			got, err := OpenSubject(tempFile(t, "subject", []byte(change(text))))
			if err != nil {
				t.Fatal(habit, err)
			}
			expect(t, habit, strings.ToLower(fmt.Sprint(got)), fmt.Sprint("{subject ", unit, " [{lleglength 912.5} {ltibialtorsion -19}]}"))
		}
	}
	for want, text := range map[string]string{
		`line 2: B: "9o" is not a number`: "$A = 1\n$B = 9o\n",
		"line 2: a is given twice":        "$A = 1\n$a = 2\n",
		"may hold a decimal mark":         "$A = 1,040\n",
		"no subject values":               "Dear colleague\n",
		"line 3":                          vskSample[:100],
	} {
		_, err := OpenSubject(tempFile(t, "subject", []byte(text)))
		expectError(t, err, want)
	}
}
