package model_test

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/study"
	"solidgait/core/trial"
)

var (
	sagittal = []model.Angle{model.HipFlexion, model.KneeFlexion, model.AnkleDorsiflexion}
	hipKnee  = []model.Angle{model.HipFlexion, model.HipAdduction, model.HipRotation, model.KneeFlexion, model.KneeAdduction}
)

const (
	pelvisMarkers = "ASI,PSI,"
	wandMarkers   = pelvisMarkers + "THI,KNE,TIB,ANK,HEE,TOE"
	// clusterMarkers follow no convention.
	clusterMarkers = "ASI={S}_asis,PSI={S}_psis,F01=femur_a{S},F02=femur_b{S},F03=femur_c{S},T01=calf1{S},T02=calf2{S},T03=calf3{S}," +
		"KNE=Condyle_lat_{S},KNM=Condyle_med_{S}!,ANK=Mall_lat_{S},MED=Mall_med_{S}!,HEE=Calc_{S},MT1=Meta1_{S},MT5=Meta5_{S}"
)

// The simulated hips lie where Davis puts them. Sizes are estimated, which costs up to 3°.
func TestEveryConventionGivesTheTrueAngles(t *testing.T) {
	full := newVisit(t, study.WalkOptions{HingeKnee: true})
	for name, markers := range map[string]string{
		"cgm2":      wandMarkers + ",KNM!,MED!,F01={S}THAP,F02={S}THAD,T01={S}TIAP,T02={S}TIAD,MT1={S}FMH,MT5={S}VMH",
		"motek-hbm": "ASI={S}ASIS,PSI={S}PSIS,GT={S}GTRO,FRONT=F{S}THI,KNE={S}LEK,TT={S}ATI,ANK={S}LM,HEE,TOE,MT5",
		"motive": "ASI=Waist{S}Front,PSI=Waist{S}Back,FRONT={S}ThighFront,THI={S}ThighSide,KNE={S}KneeOut,TT={S}Shin,ANK={S}AnkleOut," +
			"HEE={S}Heel,MT1={S}ToeIn,MT5={S}ToeOut",
		"codamotion":  "ASI={S}.ASIS,PSI={S}.PSIS,FA={S}.Ant.Fem.,FP={S}.Post.Fem.,KNE={S}.Knee,TA={S}.Ant.Tib.,TP={S}.Post.Tib.,ANK={S}.Ankle,HEE={S}.Heel,TOE={S}.Toe",
		"bts-davis":   "ASI={S} asis,PSI={S} psis,GT={S} thigh,THI={S} bar 1,KNE={S} knee 1,TT={S} knee 2,TIB={S} bar 2,ANK={S} mall,MT5={S} met",
		"ior":         "ASI={S}_IAS,PSI={S}_IPS,GT={S}_FTC,KNE={S}_FLE,KNM={S}_FME!,TT={S}_TTC,T01={S}_FAX,ANK={S}_FAL,MED={S}_TAM!,HEE={S}_FCC,MT1={S}_FM1,MT5={S}_FM5",
		"cmu":         "ASI={S}FWT,PSI={S}BWT,FRONT={S}THI,KNE,TT={S}SHN,ANK,HEE,TOE,MT5",
		"helen-hayes": "ASI={S}.ASIS,PSI={S}.PSIS,FRONT={S}.Thigh,KNE={S}.Knee,TT={S}.Shank,ANK={S}.Ankle,HEE={S}.Heel,TOE={S}.Toe",
		"labels":      clusterMarkers,
	} {
		v := full.marked(markers)
		m := build(t, v.walk, model.Options{Static: v.static, Hip: model.Davis})
		for _, side := range trial.Sides {
			if miss := v.miss(m, side, append(hipKnee, model.AnkleDorsiflexion)...); m.Set.Name != name || !(miss < 3) || len(note.Warnings(m.RankedNotes)) > 0 {
				t.Errorf("%s is taken for %s, %.1f° from the truth: %q", name, m.Set.Name, miss, m.Notes)
			}
		}
	}
}

func TestSparseSetsGiveTheAnglesThatTheyAllowAndSayWhatIsAssumed(t *testing.T) {
	full := newVisit(t, study.WalkOptions{HingeKnee: true})
	knee, ankle := []model.Angle{model.KneeFlexion}, []model.Angle{model.AnkleDorsiflexion}
	const thigh, shank, foot = "F01={S}Thigh1,F02={S}Thigh2,F03={S}Thigh3,", "T01={S}Shank1,T02={S}Shank2,T03={S}Shank3,", "HEE,TOE,MT5"
	for _, c := range []struct {
		markers, told string
		static        bool
		angles        []model.Angle
		within        float64 // degrees
	}{
		{pelvisMarkers + thigh + shank + "KNE,ANK," + foot, "from the way it bends", false, append(hipKnee, ankle...), 3},
		{pelvisMarkers + thigh + shank + "KNE!,ANK!," + foot, "from the way it bends", true, append(hipKnee, ankle...), 3},
		{pelvisMarkers + "FRONT={S}THI,KNE,TIB,ANK,HEE,TOE", "no lateral wand", false, hipKnee, 3},
		{pelvisMarkers + "GT={S}Thigh,KNE,TIB={S}Shank,ANK,HEE,TOE", "trochanter", true, hipKnee, 3},
		{pelvisMarkers + "KNE,ANK,HEE,TOE", "hip rotation is not measured", true, sagittal, 3},
		{pelvisMarkers + "THI,KNE,TIB,ANK,TOE", "toe walking", false, hipKnee, 3},
		{"ASI!,PSI!,PL1={S}Q1,PL2={S}Q2," + thigh + shank + "KNE!,KNM!,ANK!,MED!," + foot, "", true, hipKnee, 3},
		{pelvisMarkers + thigh + "TT={S}Shank1,TA={S}Shank2,TP={S}Shank3,KNE!,ANK!", "from the way it bends", true, hipKnee, 3},
		{thigh + shank + "KNE,KNM!,ANK,MED!", "assumed straight in the static", true, knee, 2},
		{thigh + shank + "KNE,ANK", "most extended", false, knee, 8},
		{thigh + shank + "KNE,KNM!,GT", "straight in the static", true, knee, 2},
		{"GT=HANCHE_{S},KNE=GENOU_{S},ANK=CHEVILLE_{S},TOE=PIED_{S}", "level with the trochanter", true, append(knee, ankle...), 4},
		{shank + "KNE!,KNM!,ANK,MED!," + foot, "No left hip or knee", true, ankle, 2},
		{shank + "ANK," + foot, "assumed upright", true, ankle, 2},
		{"LF01=LThigh1,LF02=LThigh2,LF03=LThigh3,LKNE=LKnee,LTT=LShin,LANK=LAnkle,LHEE=LHeel,LTOE=LToe", "no hip or pelvis angles", true, append(knee, ankle...), 3},
	} {
		v := full.marked(c.markers)
		if !c.static {
			v.static = nil
		}
		m, err := model.Build(v.walk, model.Options{Static: v.static})
		if err != nil {
			t.Errorf("%s: %v", c.markers, err)
			continue
		}
		wantNote(t, m, c.told)
		if miss := v.miss(m, trial.Left, c.angles...); !(miss < c.within) || len(note.Warnings(m.RankedNotes)) > 0 {
			t.Errorf("%s: %.1f° from the truth: %q", c.markers, miss, m.Notes)
		}
	}
}

func TestMedialMarkersAreUsedWhateverTheyAreCalled(t *testing.T) {
	full := newVisit(t, study.WalkOptions{TibialTorsion: -0.35})
	want := full.marked(wandMarkers + ",KNM!,MED!").build(t).Rig.DirectAngles()
	for _, names := range []string{"KNM={S}Med_kn!,MED={S}Med_ank!", "KNM={S}MKNE!,MED={S}MMAL!", "KNM={S}KNE2!,MED={S}ANK2!", "KNM=Q{S}7!,MED=Q{S}8!"} {
		m := full.marked(wandMarkers + "," + names).build(t)
		if d := worst(t, m.Rig.DirectAngles(), want, 0, model.AllAngles); d > 1e-9 {
			t.Errorf("%s: %g° from those of KNM and MED", names, d)
		}
		wantNote(t, m, "left medial knee")
	}
}

func TestComputedCentresAreNoMarkers(t *testing.T) {
	v := newVisit(t, study.WalkOptions{}).marked(pelvisMarkers + "THI={S}Wand1,KNE={S}Knee1,TIB={S}Wand2,ANK,HEE,TOE,KNM={S}Knee")
	for _, side := range trial.Sides {
		centre, lateral := v.walk.Marker(side.Letter()+"Knee"), v.walk.Marker(side.Letter()+"Knee1")
		centre.Pos = slices.Clone(centre.Pos)
		for f, p := range lateral.Pos {
			centre.Pos[f] = geom.Mid(p, centre.Pos[f])
		}
	}
	m := build(t, v.walk, model.Options{})
	if got := labels(m.Rig.Segments[1]); fmt.Sprint(got) != "[LWand1 LKnee1 LHJC]" || !(v.miss(m, trial.Left, hipKnee...) < 3) {
		t.Errorf("the thigh has %v: %q", got, m.Notes)
	}
}

func TestRolesThatTheGeometryContradictsAreRefusedByName(t *testing.T) {
	v := newVisit(t, study.WalkOptions{}).marked(clusterMarkers)
	sides := strings.NewReplacer("L", "R", "R", "L").Replace
	for want, change := range map[string]func(*trial.Trial) *trial.Trial{
		"left medial knee":   func(tr *trial.Trial) *trial.Trial { return exchanged(tr, "Condyle_lat_L", "Condyle_med_L") },
		"right medial ankle": func(tr *trial.Trial) *trial.Trial { return exchanged(tr, "Mall_lat_R", "Mall_med_R") },
		"left lateral knee":  func(tr *trial.Trial) *trial.Trial { return exchanged(tr, "Condyle_lat_L", "femur_aL") },
		"left heel":          func(tr *trial.Trial) *trial.Trial { return exchanged(tr, "Calc_L", "Meta1_L") },
		"on the left shank":  func(tr *trial.Trial) *trial.Trial { return exchanged(tr, "calf1L", "calf1R") },
		"left and right":     func(tr *trial.Trial) *trial.Trial { return relabelled(tr, sides) },
	} {
		walk, static := change(v.walk), change(v.static)
		if _, err := model.Build(walk, model.Options{Static: static}); !errors.Is(err, model.ErrDoubtfulRole) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
		// The same set, given by the user, is obeyed and questioned.
		if m, err := model.Build(walk, model.Options{Static: static, Set: model.Recognise(v.walk, v.static)}); err == nil {
			wantNote(t, m, want, "Check the labels")
		} else if errors.Is(err, model.ErrDoubtfulRole) {
			t.Errorf("%s, given: %v", want, err)
		}
	}
}

func TestAGivenSetsFrontWandIsQuestioned(t *testing.T) {
	pig, _ := model.BuiltInMarkerSet("plug-in-gait")
	walk := newVisit(t, study.WalkOptions{}).marked(pelvisMarkers + "FRONT={S}THI,KNE,TIB,ANK,HEE,TOE").walk
	wantNote(t, build(t, walk, model.Options{Set: pig}), "LTHI should be the left thigh wand", "in front of")
}

func TestAClusterIsMatchedToTheStaticTrialByShape(t *testing.T) {
	v := newVisit(t, study.WalkOptions{}).marked(clusterMarkers)
	want := v.build(t).Rig.DirectAngles()
	for name, static := range map[string]*trial.Trial{
		"exchanged": exchanged(v.static, "femur_aL", "femur_cL"),
		"renamed":   relabelled(v.static, strings.NewReplacer("femur_a", "Thigh7_", "femur_b", "Thigh8_", "femur_c", "Thigh9_").Replace),
	} {
		m := build(t, v.walk, model.Options{Static: static})
		wantNote(t, m, "left thigh", "matched by their places")
		again := build(t, v.walk, model.Options{Static: static, Set: reread(t, m.Set)})
		if d := max(worst(t, m.Rig.DirectAngles(), want, 0, model.AllAngles), worst(t, again.Rig.DirectAngles(), want, 0, model.AllAngles)); d > 1e-9 {
			t.Errorf("%s: changed by %g°", name, d)
		}
		if likeness := m.Set.Likeness(v.walk, static); !likeness.Exact() {
			t.Errorf("%s: %+v", name, likeness)
		}
	}
}

func reread(t *testing.T, set *model.MarkerSet) *model.MarkerSet {
	t.Helper()
	var text strings.Builder
	if err := set.WriteTOML(&text); err != nil {
		t.Fatal(err)
	}
	read, err := model.ParseMarkerSet(text.String())
	if err != nil {
		t.Fatal(err)
	}
	return read
}

func TestASetIsWrittenInTheOldestVersionThatHoldsIt(t *testing.T) {
	for name, want := range map[string]string{"plug-in-gait": "version = 1", "gait2392": "version = 1", "ior": "version = 2", "codamotion": "version = 2"} {
		set, _ := model.BuiltInMarkerSet(name)
		var text strings.Builder
		if err := reread(t, set).WriteTOML(&text); err != nil || !strings.HasPrefix(text.String(), want) {
			t.Errorf("%s: %.20q, %v", name, text.String(), err)
		}
	}
}

func TestNumberedMarkersAreInferredOnlyWhenAsked(t *testing.T) {
	v := newVisit(t, study.WalkOptions{Frames: 400}).marked(wandMarkers + ",KNM!,MED!")
	want := v.build(t).Rig.DirectAngles()
	numbered := func(tr *trial.Trial, seed uint64) *trial.Trial {
		order := rand.New(rand.NewPCG(seed, 0)).Perm(len(tr.Markers))
		return relabelled(tr, func(label string) string {
			return fmt.Sprint("M", order[slices.IndexFunc(tr.Markers, func(m trial.Marker) bool { return m.Label == label })])
		})
	}
	walk, static := numbered(v.walk, 1), numbered(v.static, 2)
	if _, err := model.Build(walk, model.Options{Static: static}); !errors.Is(err, model.ErrUnknownLabels) {
		t.Fatalf("unasked: %v", err)
	}
	proposal, err := model.Propose(walk, static)
	if err != nil {
		t.Fatal(err)
	}
	for _, opt := range []model.Options{{Static: static, Infer: true}, {Static: static, Set: reread(t, proposal.Set)}} {
		m := build(t, walk, opt)
		if d := worst(t, m.Rig.DirectAngles(), want, 0, model.AllAngles); d > 1e-9 || len(note.Warnings(m.RankedNotes)) > 0 {
			t.Errorf("%g° from the labelled walk: %q", d, m.Notes)
		}
	}
}

// styles holds, for English, German, French, Spanish and Italian, the words for each part of a label.
var styles = []map[string]string{
	{"L": "L Left Lt", "R": "R Right Rt", "lat": "Lat Lateral L Out", "med": "Med Medial M In", "ASI": "ASIS ASI IAS", "PSI": "PSIS PSI IPS",
		"thigh": "Thigh TH Femur UpperLeg", "knee": "Knee Kn Epi Epicondyle FC", "shank": "Shank SK Tibia Shin LowerLeg", "ankle": "Ankle Ank Mal Malleolus",
		"HEE": "Heel Calc Calcaneus", "TOE": "Toe MT2 Forefoot", "met": "MT Met Metatarsal"},
	{"L": "L li links", "R": "R re rechts", "lat": "lat außen", "med": "med innen", "ASI": "SIAS", "PSI": "SIPS",
		"thigh": "Oberschenkel OS", "knee": "Knie", "shank": "Unterschenkel US", "ankle": "Knöchel Knoechel OSG", "HEE": "Ferse", "TOE": "Zehe Vorfuß", "met": "Mittelfuß MTK"},
	{"L": "G gauche", "R": "D droit droite", "lat": "lat ext externe", "med": "med int interne", "ASI": "EIAS", "PSI": "EIPS",
		"thigh": "Cuisse", "knee": "Genou Condyle", "shank": "Jambe Tibia", "ankle": "Cheville Malléole", "HEE": "Talon", "TOE": "Orteil", "met": "Méta Métatarse"},
	{"L": "I izq izquierda", "R": "D der derecha", "lat": "lat externo", "med": "med interno", "ASI": "EIAS", "PSI": "EIPS",
		"thigh": "Muslo", "knee": "Rodilla", "shank": "Pierna Tibia", "ankle": "Tobillo Maléolo", "HEE": "Talón", "TOE": "Dedo Punta", "met": "Metatarso"},
	{"L": "S sx sinistra", "R": "D dx destra", "lat": "lat laterale esterno", "med": "med mediale interno", "ASI": "SIAS", "PSI": "SIPS",
		"thigh": "Coscia", "knee": "Ginocchio", "shank": "Gamba Tibia", "ankle": "Caviglia Malleolo", "HEE": "Tallone", "TOE": "Punta", "met": "Metatarso"},
}

// randomStyle returns a function that labels the simulation's markers as some laboratory might.
func randomStyle(random *rand.Rand) func(string) string {
	parts := map[string]string{
		"THI": "thigh", "TIB": "shank", "KNE": "knee lat", "KNM": "knee med", "ANK": "ankle lat", "MED": "ankle med", "MT1": "met 1", "MT5": "met 5",
		"F01": "thigh 1", "F02": "thigh 2", "F03": "thigh 3", "T01": "shank 1", "T02": "shank 2", "T03": "shank 3",
	}
	language, column := styles[random.IntN(len(styles))], random.IntN(60)
	separator, letters := []string{"", "_", ".", " ", "-"}[random.IntN(5)], []func(string) string{strings.ToUpper, strings.ToLower, strings.Clone}[random.IntN(3)]
	sideAt, reversed, plain := random.IntN(3), random.IntN(2) == 0, random.IntN(2) == 0
	choice := map[string]int{"L": column, "R": column, "lat": column / 4, "med": column / 4}
	word := func(part string) string {
		words := strings.Fields(cmp.Or(language[part], part))
		if _, ok := choice[part]; !ok {
			choice[part] = random.IntN(60)
		}
		return words[choice[part]%len(words)]
	}
	for _, part := range slices.Sorted(maps.Keys(language)) {
		word(part)
	}
	return func(label string) string {
		var words []string
		for part := range strings.FieldsSeq(cmp.Or(parts[label[1:]], label[1:])) {
			if part != "lat" || !plain {
				words = append(words, word(part))
			}
		}
		if reversed {
			slices.Reverse(words)
		}
		return letters(strings.Join(slices.Insert(words, min(sideAt, len(words)), word(label[:1])), separator))
	}
}

func TestRenamingNeverChangesAnAngleInSilence(t *testing.T) {
	const rounds = 150
	full, refused := newVisit(t, study.WalkOptions{Frames: 130, TibialTorsion: -0.3}), 0
	visits := []visit{
		full.marked(wandMarkers + ",KNM!,MED!"), full.marked(wandMarkers + ",MT5"),
		full.marked(pelvisMarkers + "F01,F02,F03,T01,T02,T03,KNE,KNM!,ANK,MED!,HEE,MT1,MT5"),
	}
	var wants []*model.Angles
	for _, v := range visits {
		wants = append(wants, v.build(t).Rig.DirectAngles())
	}
	for seed := range uint64(rounds) {
		random, v := rand.New(rand.NewPCG(seed, 13)), visits[seed%3]
		style := randomStyle(random)
		walk := relabelled(v.walk, style)
		if random.IntN(3) == 0 {
			style = randomStyle(random)
		}
		m, err := model.Build(walk, model.Options{Static: relabelled(v.static, style)})
		if err != nil {
			refused++
			t.Logf("seed %d, %s: %v", seed, style("LKNM"), err)
		} else if d := worst(t, m.Rig.DirectAngles(), wants[seed%3], 0, model.AllAngles); d > 1e-6 {
			t.Errorf("seed %d, %s and %s: changed by %.2g°: %q", seed, walk.Markers[4].Label, style("LKNM"), d, m.Notes)
		}
	}
	if t.Logf("%d of %d are refused", refused, rounds); refused > rounds/20 {
		t.Fail()
	}
}

// Labels that lie are the other half: whichever two are exchanged, the angles
// stay near the same, or there is a refusal or a warning.
func TestExchangedLabelsNeverChangeAnAngleInSilence(t *testing.T) {
	full := newVisit(t, study.WalkOptions{Frames: 120, Rate: 50})
	for _, v := range []visit{full.marked(clusterMarkers), full.marked("ASI,PSI,THI={S}Cuisse,KNE={S}Genou,TIB={S}Jambe,ANK={S}Cheville,HEE={S}Talon,TOE={S}Orteil")} {
		want := v.build(t).Rig.DirectAngles()
		for i, a := range v.static.Markers {
			for _, b := range v.static.Markers[:i] {
				if !strings.Contains(a.Label, "L") {
					continue // the mirror image of another pair
				}
				m, err := model.Build(exchanged(v.walk, a.Label, b.Label), model.Options{Static: exchanged(v.static, a.Label, b.Label)})
				if err != nil || len(note.Warnings(m.RankedNotes)) > 0 {
					continue
				}
				if d := worst(t, m.Rig.DirectAngles(), want, 0, model.AllAngles); d > 1 && !math.IsInf(d, 0) {
					t.Errorf("%s for %s: changed by %.0f°", a.Label, b.Label, d)
				}
			}
		}
	}
}
