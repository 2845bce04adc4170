package format

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
)

func withWord(data []byte, offset, v int) []byte {
	binary.LittleEndian.PutUint16(data[offset:], uint16(v))
	return data
}

func TestBadFilesAreRefusedByName(t *testing.T) {
	for want, data := range map[string][]byte{
		"is empty":                    {},
		"cut off in its header":       sample{}.bytes()[:100],
		"cut off in its parameters":   sample{}.bytes()[:600],
		"the end of its first frame":  sample{}.bytes()[:1030],
		"processor type":              withWord(sample{}.bytes(), 514, 0x6301),
		"the limit is 4096":           withWord(sample{extra: map[string]any{"POINT:USED": nil}}.bytes(), 2, 60000),
		"no usable frame rate":        sample{rate: -1}.bytes(),
		"is not a C3D file":           []byte("\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR"),
		"is not a C3D file, a TRC":    []byte("APPOINTMENTS\nMonday\n"),
		"is a workbook or an archive": []byte("PK\x03\x04"),
	} {
		path := tempFile(t, "bad.c3d", data)
		_, err := Open(path, Options{})
		expectError(t, err, want)
		expectError(t, err, path)
	}
	_, err := Open(t.TempDir(), Options{})
	expectError(t, err, "it is a folder")
	_, err = Open(filepath.Join(t.TempDir(), "absent.c3d"), Options{})
	expectError(t, err, "does not exist")
	_, err = decodeBytes(sample{}.bytes(), Options{Up: "w"})
	expectError(t, err, "must be x, y or z")
}

func TestLimits(t *testing.T) {
	_, err := decode(bytes.NewReader(nil), 3<<30, "huge.c3d", Options{})
	expectError(t, err, "limit of 2 GiB")
	long := sample{labels: []string{"A"}, integer: true, extra: map[string]any{"POINT:LONG_FRAMES": 3e6}}.bytes()
	_, err = decode(bytes.NewReader(withWord(long, 8, 65535)), 1<<30, "long.c3d", Options{})
	expectError(t, err, "limit of 2000000 frames")
	wide := func(points int) string { return "frame" + strings.Repeat(",A_x,A_y,A_z", points) + "\n" }
	for want, text := range map[string]string{
		"the limit is 4096":       wide(4097) + "1\n",
		"limit of 2000000 frames": wide(1) + "1\n2\n9000000\n",
		"too many for the data":   wide(4000) + "1\n2\n1900000\n",
	} {
		_, err := decodeBytes([]byte(text), Options{})
		expectError(t, err, want)
	}
}

func TestOverflowedFrameCount(t *testing.T) {
	got, err := decodeBytes(withWord(sample{frames: 70000, integer: true}.bytes(), 8, 70000-65536), Options{})
	if err != nil {
		t.Fatal(err)
	}
	expect(t, "frames", got.Frames, 70000)
}

func TestUnsignedAnalog(t *testing.T) {
	data := sample{integer: true, channels: 1, extra: map[string]any{"ANALOG:OFFSET": []int{32768}}}.bytes()
	got, err := decodeBytes(withWord(data, 1024+16, 32770), Options{})
	if err != nil {
		t.Fatal(err)
	}
	expect(t, "sample", got.Analog.Channels[0].Samples[0], 2)
}

func TestPointsAreKnownByLabel(t *testing.T) {
	got := sample{labels: strings.Fields("LCLA RFOO LTIB LTIO LTIA LTIL LTIP LHJC CentreOfMass Mine LKNE InferiorAngle ForcePlate1 " +
		"LKneeAngles RAbsAnkleAngle LHipMoment LNormalisedGRF RHipPower_CGM"),
		extra: map[string]any{"POINT:MODELED_MARKERS": []string{"Mine", "LKNE"}}}.open(t)
	kinds := map[string]string{}
	for _, m := range got.Markers {
		kinds[fmt.Sprint(m.Virtual)] += m.Label + " "
	}
	for _, o := range got.Outputs {
		kinds["outputs"] += o.Kind + " "
	}
	expect(t, "skin", kinds["false"], "LCLA RFOO LTIB LKNE InferiorAngle ForcePlate1 ")
	expect(t, "virtual", kinds["true"], "LTIO LTIA LTIL LTIP LHJC CentreOfMass Mine ")
	expect(t, "outputs", kinds["outputs"], "ANGLES ANGLES MOMENTS FORCES POWERS ")
}

func pair() sample {
	s := sample{labels: []string{"Ann_LASI", "Bea_LASI", "*2"}, extra: events([]string{"LHS", "RHS"}, nil, [2]float64{0, 0.01}, [2]float64{0, 0.02})}
	s.extra["EVENT:SUBJECTS"], s.extra["SUBJECTS:NAMES"] = []string{"Ann", "Bea"}, []string{"Ann", "Bea"}
	s.extra["SUBJECTS:LABEL_PREFIXES"] = []string{"Ann_", "Bea_"}
	s.extra["PROCESSING_Ann:LLegLength"], s.extra["PROCESSING:Bea:LLegLength"] = 800.0, 910.5
	return s
}

func TestSubjectHasOnlyItsOwnEventsAndValues(t *testing.T) {
	bea := mustOpen(t, tempFile(t, "pair.c3d", pair().bytes()), Options{Subject: "Bea"})
	again, data := saved(t, bea, "bea.c3d", SaveOptions{})
	for _, got := range []*trial.Trial{bea, again} {
		expect(t, "trial", fmt.Sprintln(got.Subject, labels(got), timeline(got), got.Values.Entries), "Bea LASI *2 right foot strike 0.02 [{LLegLength 910.5}]\n")
	}
	expect(t, "the other subject is in the copy", bytes.Contains(data, []byte("Ann")), false)
}

func TestRigidBodiesAreNotSubjects(t *testing.T) {
	got := sample{labels: []string{"thigh:Marker1", "shank:Marker1"}}.open(t)
	expect(t, "labels", labels(got), "thigh_Marker1 shank_Marker1")
	expect(t, "sides", labels(sample{labels: []string{"L:Knee", "R:Knee"}}.open(t)), "L_Knee R_Knee")
}

func TestMarkerReallyAtTheOrigin(t *testing.T) {
	got := openText(t, "time,A_x,A_y,A_z,B_x,B_y,B_z,C_x,C_y,C_z\n0,0,0,0,100,0,0,0,0,0\n0.01,5,0,0,105,0,0,0,0,0\n")
	expect(t, "gaps", len(got.Markers[0].Gaps())+len(got.Markers[2].Gaps()), 0)
	got = openText(t, "time,A_x,A_y,A_z,B_x,B_y,B_z\n0,0,0,0,100,0,900\n0.01,0,0,0,105,0,900\n")
	expect(t, "unused marker is seen", got.Markers[0].Seen(), false)
}

func TestVerticalInAnyLaboratory(t *testing.T) {
	for name, walk := range map[string]*trial.Trial{"walk": stickWalk(200, 12), "treadmill": stickWalk(200, 0), "static": stickWalk(1, 0)} {
		for _, labelled := range []bool{true, false} {
			ups := []trial.Axis{trial.XUp, trial.YUp, trial.ZUp, trial.XDown, trial.YDown, trial.ZDown}
			if !labelled {
				ups = ups[:3]
				for i := range walk.Markers {
					walk.Markers[i].Label = fmt.Sprint("M", i)
				}
			}
			for _, up := range ups {
				for _, origin := range []r3.Vec{{}, {X: 300, Y: 200, Z: 200}, {X: -4000, Y: 2500, Z: -700}} {
					toFile := trial.Space{Up: up}.ToFile().Mul(geom.Rz(0.5))
					got := openText(t, trcText(walk, "", func(p r3.Vec) r3.Vec { return toFile.Apply(r3.Add(p, origin)) }))
					// A floor far from the origin may leave an unlabelled body in doubt, but never wrong.
					if got.Space.UpBasis != trial.Assumed || labelled || origin.Z >= 0 {
						expect(t, fmt.Sprint(name, labelled, origin), got.Space, trial.Space{Unit: trial.Millimetres, UnitBasis: trial.Inferred, Up: up, UpBasis: trial.Inferred})
					}
				}
			}
		}
	}
}

func TestStatedSpaceAgainstTheBody(t *testing.T) {
	walk := stickWalk(50, 12)
	inMetres := openText(t, trcText(walk, "mm", func(p r3.Vec) r3.Vec { return r3.Scale(0.001, p) }))
	sameMarkers(t, inMetres, walk, 1e-5)
	expectWarning(t, inMetres, "states mm")
	sameMarkers(t, openText(t, trcText(walk, "in", func(p r3.Vec) r3.Vec { return r3.Scale(1/25.4, p) })), walk, 1e-5)

	statedZ := func(body *trial.Trial, place func(r3.Vec) r3.Vec) trial.Axis {
		s := sample{frames: body.Frames, labels: strings.Fields(labels(body)), extra: map[string]any{"POINT:Y_SCREEN": "+Z"}}
		s.point = func(frame, point int) (r3.Vec, float64) { return place(body.Markers[point].Pos[frame]), 0 }
		return s.open(t).Space.Up
	}
	expect(t, "Y-up walk", statedZ(walk, func(p r3.Vec) r3.Vec { return r3.Vec{X: p.X, Y: p.Z, Z: -p.Y} }), trial.YUp)
	expect(t, "lying on a couch", statedZ(stickWalk(1, 0), func(p r3.Vec) r3.Vec { return r3.Vec{X: p.Y, Y: p.Z, Z: p.X + 700} }), trial.ZUp)
}

func TestShankInMillimetresIsNotABodyInCentimetres(t *testing.T) {
	shank := &trial.Trial{Rate: 100, Frames: 1}
	for i := range 12 {
		p := r3.Vec{X: float64(40 * (i % 2)), Y: float64(20 * (i % 3)), Z: float64(30 + 28*i)}
		shank.Markers = append(shank.Markers, trial.Marker{Label: fmt.Sprint("M", i), Pos: []r3.Vec{p}})
	}
	got := openText(t, trcText(shank, "", unchanged))
	sameMarkers(t, got, shank, 0)
	expect(t, "basis", got.Space.UnitBasis, trial.Assumed)
}

func TestUserOverridesSpace(t *testing.T) {
	got := mustOpen(t, tempFile(t, "a.c3d", sample{}.bytes()), Options{Up: trial.YUp, Unit: trial.Centimetres})
	expect(t, "space", got.Space, trial.Space{Unit: trial.Centimetres, UnitBasis: trial.FromUser, Up: trial.YUp, UpBasis: trial.FromUser})
	expect(t, "position", got.Markers[0].Pos[0], r3.Vec{X: 1000, Y: -9002.5, Z: -2000})
	expect(t, "a lone cluster", sample{}.open(t).Space.UpBasis, trial.Assumed)
}

func TestIsTrial(t *testing.T) {
	for name, text := range textSamples {
		expect(t, name, IsTrial(tempFile(t, "file", []byte(strings.ReplaceAll(text, "→", "\t")))), true)
	}
	expect(t, "cut C3D", IsTrial(tempFile(t, "file", sample{}.bytes()[:40])), true)
	expect(t, "folder", IsTrial(os.TempDir()), false)
	for _, text := range []string{
		"", "frame,time,l_hip_flexion,l_knee_x,l_knee_y,l_knee_z\n1,0,1,2,3,4\n",
		"frame,time,segment,r11,r12,r13,r21,r22,r23,r31,r32,r33,tx,ty,tz,rms_mm\n",
		"frame,time,level,kind,segment,marker,size_mm\n1,0,gap,gap,pelvis,LASI,\n",
		"file,status,message\na.c3d,failed,\"columns such as LASI_x, LASI_y, LASI_z\"\n",
		"percent,LHipAngles_x,LHipAngles_y,LHipAngles_z\n0,1,2,3\n",
		"{\n \"version\": 1,\n \"events\": []\n}\n", "$LLegLength = 900\n",
		"NO_OF_FRAMES\t2\nNO_OF_BODIES\t1\nBODY_NAMES\tA\n1\t2\t3\n",
	} {
		expect(t, text, IsTrial(tempFile(t, "file", []byte(text))), false)
	}
}
