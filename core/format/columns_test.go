package format

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

// export is a text file as a spreadsheet shows it: a head that edits leave
// alone, rows of headings, and four frames of the markers A to D at 50 Hz.
type export struct {
	head string
	rows [][]string
}

func exportedPoint(marker, frame int) r3.Vec {
	v := float64(100*marker + frame)
	return r3.Vec{X: v + 10.5, Y: v + 30.5, Z: v + 50.5}
}

// newExport repeats, for each marker, what follows the bar in a row of
// headings, with @ for its label and $ for its number.
func newExport(head, clock string, headings ...string) export {
	e := export{head: head}
	for _, heading := range headings {
		row, each, _ := strings.Cut(heading, "|")
		for m := range 4 {
			row += "," + strings.NewReplacer("@", string(rune('A'+m)), "$", fmt.Sprint(m+1)).Replace(each)
		}
		e.rows = append(e.rows, strings.Split(row, ","))
	}
	for f := range 4 {
		row := strings.Split(fmt.Sprintf(clock, f+1, float64(f)/50), ",")
		for m := range 4 {
			p := exportedPoint(m, f)
			row = append(row, fmt.Sprint(p.X), fmt.Sprint(p.Y), fmt.Sprint(p.Z))
		}
		e.rows = append(e.rows, row)
	}
	return e
}

// edited returns the text with each row from the first changed.
func (e export) edited(first int, change func([]string) []string) []byte {
	text := strings.ReplaceAll(e.head, ",", "\t")
	for i, row := range e.rows {
		if i >= first {
			row = change(slices.Clone(row))
		}
		text += strings.Join(row, "\t") + "\n"
	}
	return []byte(text)
}

var exports = map[string]export{
	"TRC":             newExport("PathFileType,4\nDataRate,NumMarkers,Units\n50,4,mm\n", "%d,%g", "Frame#,Time|@,,", ",|X$,Y$,Z$"),
	"Qualisys":        newExport("NO_OF_MARKERS,4\nFREQUENCY,50\nMARKER_NAMES,A,B,C,D\n", "%d,%g", "Frame,Time|@ X,@ Y,@ Z"),
	"Nexus":           newExport("Trajectories\n50\n", "%[1]d,0", ",|@,,", "Frame,Sub Frame|X,Y,Z", ",|mm,mm,mm"),
	"table":           newExport("", "%d,%g", "frame,time|@_x (mm),@_y (mm),@_z (mm)"),
	"table in 2 rows": newExport("", "%d,%g", "frame,time|@,,", ",|X,Y,Z", ",s|mm,mm,mm"),
	"Motive": newExport("Format Version,1.23,Export Frame Rate,50,Length Units,Millimeters\n\n", "%d,%g",
		",Type|Marker,Marker,Marker", ",Name|@,@,@", ",|Position,Position,Position", "Frame,Time (Seconds)|X,Y,Z"),
}

func deleting(first, n int) func([]string) []string {
	return func(row []string) []string { return slices.Delete(row, first, first+n) }
}

func exchanging(a, b, n int) func([]string) []string {
	return func(row []string) []string {
		for i := range n {
			row[a+i], row[b+i] = row[b+i], row[a+i]
		}
		return row
	}
}

// misread returns what is wrong with an edited export as it was read, or "".
func misread(got *trial.Trial, markers int) string {
	for _, m := range got.Markers {
		for f, p := range m.Pos {
			if p != exportedPoint(int(m.Label[0]-'A'), f) {
				return fmt.Sprintf("%s is at %v in frame %d", m.Label, p, f)
			}
		}
	}
	if len(got.Markers) < markers && len(got.Warnings) == 0 {
		return "markers are lost without a word"
	}
	if got.Frames != 4 || got.Rate != 50 && len(got.Doubts) == 0 {
		return fmt.Sprintf("%d frames at %g Hz", got.Frames, got.Rate)
	}
	return ""
}

func TestColumnsMovedOrDeletedWithTheirHeadings(t *testing.T) {
	for name, e := range exports {
		check := func(edit string, change func([]string) []string, markers int, mustOpen bool) {
			got, err := decodeBytes(e.edited(0, change), Options{Up: trial.ZUp, Unit: trial.Millimetres})
			if err != nil && mustOpen {
				t.Errorf("%s, %s: %v", name, edit, err)
			} else if err == nil && misread(got, markers) != "" {
				t.Errorf("%s, %s: %s", name, edit, misread(got, markers))
			}
		}
		check("B and D exchanged", exchanging(5, 11, 3), 4, true)
		check("B deleted", deleting(5, 3), 3, true)
		check("frame and time exchanged", exchanging(0, 1, 1), 4, name == "Motive")
		for i := range 14 {
			check(fmt.Sprint("column deleted at ", i), deleting(i, 1), 4, name == "Motive" || name == "Qualisys")
			check(fmt.Sprint("empty column at ", i), func(row []string) []string { return slices.Insert(row, i, "") }, 4, false)
		}
		for x := 2; x < 14; x += 3 {
			check(fmt.Sprint("Y and Z exchanged after ", x), exchanging(x+1, x+2, 1), 4, true)
			check(fmt.Sprint("X and Y exchanged at ", x), exchanging(x, x+1, 1), 4, true)
			check(fmt.Sprint("X and Z exchanged at ", x), exchanging(x, x+2, 1), 4, false)
		}
		if name != "Nexus" && name != "table in 2 rows" { // these do not say whose a Y is
			check("the Y of A and B exchanged", exchanging(3, 6, 1), 4, false)
		}
	}
}

func TestColumnsDeletedBelowTheirHeadings(t *testing.T) {
	for name, e := range exports {
		for n := 1; n <= 3; n++ {
			got, err := decodeBytes(e.edited(len(e.rows)-4, deleting(5, n)), Options{Up: trial.ZUp, Unit: trial.Millimetres})
			if err == nil && len(got.Doubts) == 0 {
				t.Errorf("%s without %d columns opens without a doubt", name, n)
			}
		}
	}
	bare := newExport(exports["Qualisys"].head, "%d,%g")
	_, err := decodeBytes(bare.edited(0, deleting(5, 3)), Options{})
	expectError(t, err, "no heading shows which are missing")
}

func TestQualisysHeadingsAgainstItsList(t *testing.T) {
	e := exports["Qualisys"]
	e.head += "TRAJECTORY_TYPES,Measured,Virtual,Measured,Measured\n"
	got := openText(t, string(e.edited(0, exchanging(5, 11, 3))))
	expectWarning(t, got, "headings and MARKER_NAMES disagree")
	expect(t, "B and D are virtual", fmt.Sprint(got.Marker("B").Virtual, got.Marker("D").Virtual), "true false")

	numbered := newExport(e.head, "%d,%g", "Frame,Time|X$,Y$,Z$")
	expect(t, "misread", misread(openText(t, string(numbered.edited(0, deleting(5, 3)))), 3), "")
}

func TestMotiveRateSurvivesADeletedColumn(t *testing.T) {
	e := exports["Motive"]
	e.head = "Format Version,Export Frame Rate,50,Length Units,Millimeters\n"
	got := openText(t, string(e.edited(0, deleting(1, 1))))
	expect(t, "rate and doubts", fmt.Sprint(got.Rate, got.Doubts), "50 []")
}

func TestStreamedHeadings(t *testing.T) {
	others := "\tFP1.ForX\tFP1.ForY\tFP1.ForZ\tFP1.CopX\tFP1.CopY\tFP1.CopZ" + strings.Repeat("\tChannel.Anlg", 12)
	for _, heading := range []string{"@.PosX,@.PosY,@.PosZ", "@_pos_x,@_pos_y,@_pos_z", "@ Position X,@ Position Y,@ Position Z"} {
		text := string(newExport("", "%[2]g,%[1]d", "TimeStamp,FrameNumber|"+heading).edited(0, slices.Clip))
		expect(t, heading, labels(openText(t, strings.Replace(text, "\n", others+"\n", 1))), "A B C D")
	}
}

func TestUnsteadyClockGoesByFrameNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, clock := range map[string]func(frame float64) float64{ // in frames
		"stalls and catches up": func(f float64) float64 { return f - math.Mod(min(max(f, 100), 130)-100, 30) },
		"stalls for good":       func(f float64) float64 { return f - min(max(f, 100), 140) },
		"jumps":                 func(f float64) float64 { return f + 50*math.Floor(f/170) },
		"bunches in fours":      func(f float64) float64 { return f - 0.99*math.Mod(f, 4) },
		"bunches and jitters":   func(f float64) float64 { return f - 0.7*math.Mod(f, 7) + 0.25*random.Float64() },
	} {
		for _, rate := range []float64{60, 100, 120} {
			text := "TimeStamp,FrameNumber,A.PosX,A.PosY,A.PosZ\n"
			for f := range 300 {
				text += fmt.Sprintf("%.6f,%d,1,2,3\n", 5000+clock(float64(f))/rate, 80000+f)
			}
			got := openText(t, text)
			expect(t, name, fmt.Sprint(got.Rate, got.Frames), fmt.Sprint(rate, 300))
			expectWarning(t, got, "placed by their frame numbers")
		}
	}
}

// OpenSim's FileAdapter::tokenize counts a cell for each tab, and one more only
// if something follows the last.
func TestTRCHasOpenSimsCountOfCells(t *testing.T) {
	walk := stickWalk(5, 10)
	walk.Markers[len(walk.Markers)-1].Pos[2] = geom.Gap()
	again, data := saved(t, walk, "a.trc", SaveOptions{})
	sameMarkers(t, again, walk, 1e-6)
	rows := strings.Split(strings.TrimSuffix(string(data), "\n"), "\n")[6:]
	for _, row := range rows {
		expect(t, "OpenSim's cells", strings.Count(strings.TrimSuffix(row, "\t"), "\t")+1, 2+3*len(walk.Markers))
		expect(t, "tabs, as in the first row", strings.Count(row, "\t"), strings.Count(rows[0], "\t"))
	}
}
