package analysis_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/force"
	"solidgait/core/format"
	"solidgait/core/gait"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
	"solidgait/internal/trialtest"
)

var kneeMoment = force.MomentFamily.Quantities[3]

func onPlates(t *testing.T) *study.Simulation {
	return trialtest.Simulate(t, study.WalkOptions{Frames: 400, Plates: true})
}

// kineticsApart returns the largest difference between two results' kinetics;
// infinite if only one has a value somewhere, and NaN if neither has any.
func kineticsApart(a, b *analysis.Result, families ...*curve.Family) float64 {
	largest := math.NaN()
	for _, c := range a.Solution.CurvesOf(families...).Whole(families...) {
		other := b.Solution.Curve(c.Quantity, c.Side)
		for f := range a.Trial.Frames {
			if math.IsNaN(c.Shown(f)) != math.IsNaN(other.Shown(f)) {
				return math.Inf(1)
			}
		}
		if d := c.Minus(other).Largest(); d > largest || math.IsNaN(largest) {
			largest = d
		}
	}
	return largest
}

func saying(res *analysis.Result, phrase string) bool {
	return strings.Contains(strings.Join(note.Sentences(res.RankedNotes()), " "), phrase)
}

func TestEveryEstimatorGivesTheKineticsOfARigidWalk(t *testing.T) {
	rec := analysis.Simulated(onPlates(t))
	direct := run(t, rec, analysis.Review{})
	for _, name := range []string{"svd", "solid", "go-sss"} {
		other := run(t, rec, analysis.Review{Settings: analysis.Settings{Solving: analysis.Solving{Estimator: name}}})
		if d := kineticsApart(direct, other, force.MomentFamily, force.PowerFamily); !(d < 0.02) {
			t.Errorf("%s differs by %v", name, d)
		}
	}
}

func TestCopiesGiveTheSameKinetics(t *testing.T) {
	paths := []string{recordings.Path(t, "btk/others/FunctionalWalk.c3d"), recordings.Path(t, "btk/others/Gait.c3d")}
	walk, _ := save(t, t.TempDir(), onPlates(t))
	for _, path := range append(paths, walk) {
		var review analysis.Review
		must(t, review.Enter("Bodymass", 70))
		original := run(t, open(t, path), review)
		for _, anonymise := range []bool{false, true} {
			copied := filepath.Join(t.TempDir(), "copy.c3d")
			must(t, format.Save(copied, original.Raw, format.SaveOptions{Anonymise: anonymise}))
			if d := kineticsApart(original, run(t, open(t, copied), review), force.Families()...); !(d < 0.002) {
				t.Errorf("%s, anonymised %t: %v apart", filepath.Base(path), anonymise, d)
			}
		}
	}
}

// viconCSV writes a walk's markers and plates as Nexus does, with the force on
// the plate and the moment about its centre, or as Workstation does.
func viconCSV(res *analysis.Result, nexus bool) string {
	var out strings.Builder
	tr, names, axes, units := res.Raw, "", "", ""
	if nexus {
		fmt.Fprintf(&out, "Devices\n%g\n", tr.Analog.Rate)
	} else {
		fmt.Fprintf(&out, "FORCE PLATES\n%g,Hz\n,Corner 1,,,Corner 2,,,Corner 3,,,Corner 4\nPlate#,X,Y,Z,X,Y,Z,X,Y,Z,X,Y,Z\n", tr.Analog.Rate)
	}
	for _, p := range res.Plates {
		if nexus {
			names += fmt.Sprintf(",FP%d - Force,,,FP%[1]d - Moment,,,FP%[1]d - CoP,,", p.Number)
			axes, units = axes+",Fx,Fy,Fz,Mx,My,Mz,Cx,Cy,Cz", units+",N,N,N,N.mm,N.mm,N.mm,mm,mm,mm"
			continue
		}
		fmt.Fprintf(&out, "%d%s\n", p.Number, cells(p.Corners[:]...))
		names += fmt.Sprintf(",Force Plate %d,,,,,,,,", p.Number)
		axes, units = axes+",Force:X,Force:Y,Force:Z,Moment:X,Moment:Y,Moment:Z,COP:X,COP:Y,COP:Z", units+",N,N,N,Nmm,Nmm,Nmm,mm,mm,mm"
	}
	if nexus {
		fmt.Fprintf(&out, ",%s\nFrame,Sub Frame%s\n,%s\n", names, axes, units)
	} else {
		fmt.Fprintf(&out, "\n%s\nSample #%s\nUnits:%s\n", names, axes, units)
	}
	for i := range 10 * tr.Frames {
		out.WriteString(map[bool]string{true: fmt.Sprint(i/10+1, ",", i%10), false: fmt.Sprint(i + 1)}[nexus])
		for _, p := range res.Plates {
			r, centre := p.Sample(i), geom.Mean(p.Corners[:])
			switch {
			case geom.IsGap(r.Pressure):
				out.WriteString(cells(r3.Vec{}, r3.Vec{}, centre))
			case nexus:
				out.WriteString(cells(r3.Scale(-1, r.Force), r3.Cross(r.Force, r3.Sub(r.Pressure, centre)), r.Pressure))
			default:
				out.WriteString(cells(r.Force, r3.Vec{}, r.Pressure))
			}
		}
		out.WriteString("\n")
	}
	fmt.Fprintf(&out, "\nTrajectories\n%g\n,", tr.Rate)
	for _, m := range tr.Markers {
		fmt.Fprintf(&out, ",%s,,", m.Label)
	}
	fmt.Fprintf(&out, "\nFrame,Sub Frame%s\n,%s\n", strings.Repeat(",X,Y,Z", len(tr.Markers)), strings.Repeat(",mm", 3*len(tr.Markers)))
	for f := range tr.Frames {
		fmt.Fprint(&out, f+1, ",0")
		for _, m := range tr.Markers {
			out.WriteString(cells(m.Pos[f]))
		}
		out.WriteString("\n")
	}
	return out.String()
}

func cells(vectors ...r3.Vec) (text string) {
	for _, v := range vectors {
		text += fmt.Sprintf(",%.4f,%.4f,%.4f", v.X, v.Y, v.Z)
	}
	return text
}

func TestPlatesOfViconCSV(t *testing.T) {
	sim := trialtest.Simulate(t, study.WalkOptions{Frames: 170, Plates: true, Heading: 0.2})
	sim.Trial.Events = nil
	var review analysis.Review
	must(t, review.Enter("Bodymass", 68))
	want := run(t, analysis.Simulated(sim), review)
	for _, nexus := range []bool{true, false} {
		path, copied := filepath.Join(t.TempDir(), "walk.csv"), filepath.Join(t.TempDir(), "walk.c3d")
		must(t, os.WriteFile(path, []byte(viconCSV(want, nexus)), 0o600))
		got := run(t, open(t, path), review)
		must(t, format.Save(copied, got.Raw, format.SaveOptions{Anonymise: true}))
		for _, got := range []*analysis.Result{got, run(t, open(t, copied), review)} {
			// The export drops loads under 20 N.
			d := got.Solution.Curve(kneeMoment, trial.Right).Minus(want.Solution.Curve(kneeMoment, trial.Right)).RMS()
			if got.CleanContacts(trial.NoSide) != 2 || !(d < 0.005) || saying(got, "edges") != nexus {
				t.Errorf("Nexus %t, %s: %d clean contacts, %v N·m/kg apart; %q %q", nexus, got.Trial.Name, got.CleanContacts(trial.NoSide), d, got.Trial.Warnings, got.RankedNotes())
			}
		}
	}
}

func TestBodyMass(t *testing.T) {
	sim, folder := onPlates(t), t.TempDir()
	want := run(t, analysis.Simulated(sim), analysis.Review{})
	for _, tr := range []*trial.Trial{sim.Trial, sim.Static} {
		tr.Values.Entries = tr.Values.Entries[1:]
	}
	walk, static := save(t, folder, sim)
	var review analysis.Review
	if res := run(t, open(t, walk), review); !saying(res, "body mass is not known") || res.WriteKinetics(&bytes.Buffer{}) == nil {
		t.Errorf("without a mass: %q", res.RankedNotes())
	}
	review.Static = static
	if res := run(t, open(t, walk), review); !saying(res, "68.0 kg was weighed") || !(kineticsApart(want, res, force.MomentFamily) < 0.001) {
		t.Errorf("weighed: %q", res.RankedNotes())
	}
	review.Static = ""
	must(t, review.Enter("Bodymass", 150)) // in pounds
	if res := run(t, open(t, walk), review); !saying(res, "of the weight of 150 kg") || res.Model.Source != model.VirtualMarkers {
		t.Errorf("entered: from %s, %q", res.Model.Source, res.RankedNotes())
	}
}

func origins(res *analysis.Result) (letters string) {
	for _, e := range res.Events {
		letters += e.Origin.String()[:1]
	}
	return letters
}

func TestEventsAreStoredThenFromPlatesThenDetected(t *testing.T) {
	sim := onPlates(t)
	truth := slices.Clone(sim.Trial.Events)
	sim.Trial.Events = sim.Trial.Events[2:7]
	sim.Trial.Events[0].Time += 0.05
	res := run(t, analysis.Simulated(sim), analysis.Review{})
	if got := origins(res); !strings.HasPrefix(got, "pdssssspdpddd") || !saying(res, "right foot strike at 0.79 s is 45 ms late") {
		t.Fatalf("origins %s; %q", got, res.RankedNotes())
	}
	for i, e := range res.Events {
		if e.Origin != trial.Stored && (e.Kind != truth[i].Kind || e.Side != truth[i].Side || math.Abs(e.Time-truth[i].Time) > 0.015) {
			t.Errorf("%+v, want %+v", e, truth[i])
		}
	}
	if saved := res.Reviewed().Events; !slices.Equal(saved, sim.Trial.Events) {
		t.Errorf("a copy holds %v", saved)
	}
}

func TestTheUserOverrulesAContact(t *testing.T) {
	sim := onPlates(t)
	sim.Trial.Events = nil
	walk, _ := save(t, t.TempDir(), sim)
	rec := open(t, walk)
	first := run(t, rec, analysis.Review{})
	earlier, err := first.Solve(t.Context(), "svd")
	must(t, err)
	var review analysis.Review
	review.Overrule(first.Contacts[0], trial.Left, false)
	revised, err := first.Revise(t.Context(), review)
	must(t, err)
	must(t, rec.SaveReview(review))
	rec = open(t, walk)
	for _, res := range []*analysis.Result{revised, run(t, rec, rec.Review)} {
		for _, s := range []*analysis.Solution{res.Solution, res.Adopt(earlier)} {
			if v := s.Curve(kneeMoment, trial.Left).Values[50]; !math.IsNaN(v) || res.Events[0].Origin != trial.Detected || !saying(res, "plate 1 at 0.20 s is left out") {
				t.Errorf("%v N·m/kg; origins %s; %q", v, origins(res), res.RankedNotes())
			}
		}
	}
	if math.IsNaN(first.Solution.Curve(kneeMoment, trial.Left).Values[50]) {
		t.Error("the earlier result has changed")
	}
	if review.Restore(first.Contacts[0]); !review.Equal(analysis.Review{}) {
		t.Errorf("restored: %+v", review)
	}
	review.Contacts = []analysis.ContactVerdict{{Plate: 1, Time: 3, Side: "left"}}
	if res := run(t, rec, review); !saying(res, "there is none then") {
		t.Errorf("a verdict on nothing: %q", res.RankedNotes())
	}
	if review.Contacts[0].Side = "L"; rec.SaveReview(review) == nil {
		t.Error("an unknown side is saved")
	}
}

func TestACleanStanceCountsAtTheEndOfATrial(t *testing.T) {
	res := run(t, analysis.Simulated(trialtest.Simulate(t, study.WalkOptions{Frames: 130, Plates: true})), analysis.Review{})
	if counted, _ := res.Walk.Cut(res.Solution.Curve(kneeMoment, trial.Left)); len(counted) != 1 {
		t.Errorf("%d cycles count", len(counted))
	}
}

// With -v this prints how the published bands fit the public walks.
func TestPublicWalksAgainstPublishedKineticBands(t *testing.T) {
	var norms gait.Norms
	for _, c := range recordings.KineticsCases(t).Kinetics[:9] { // the healthy ones
		res := run(t, open(t, c.Trial), analysis.Review{})
		for _, contact := range res.Contacts {
			for _, cycle := range res.Walk.Side(contact.Side) {
				part := cycle.Of(res.Solution.Curve(kneeMoment, contact.Side))
				if starts := math.Abs(cycle.Start-float64(contact.Frames.First)) < 10; starts && slices.ContainsFunc(part[:], math.IsNaN) == contact.Clean {
					t.Errorf("%s: the cycle of %s: clean %t, %v", res.Trial.Name, contact, contact.Clean, part)
				}
			}
		}
		_, _ = norms.AddCurves(res.Walk, res.Solution.Curves(), false) // a turn has none
	}
	ours, err := norms.Bands("public")
	must(t, err)
	for file, count := range map[string]int{"normal-gcd/normal.gcd": 12, "normal-schwartz/Schwartz2008.json": 8} {
		bands, err := analysis.ReadBands(recordings.Path(t, file), "")
		if must(t, err); len(bands.Others) != count {
			t.Errorf("%s has %d bands of kinetics", file, len(bands.Others))
		}
		for _, band := range bands.Others {
			own := ours.Of(band.Quantity).Mean[:]
			r, size := stat.Correlation(own, band.Mean[:], nil), stat.StdDev(band.Mean[:], nil)/stat.StdDev(own, nil)
			if t.Logf("%s %s: r %.2f, %.2f times the size", file, band.Name, r, size); !(r > 0.3 && size > 0.3 && size < 4) {
				t.Errorf("%s %s does not fit", file, band.Name)
			}
		}
	}
}

func TestKineticBandsInOtherUnitsOrSigns(t *testing.T) {
	for peak, want := range map[float64]float64{1.2: 1.2, 1200: 1.2, 84: 0, -1.2: 0} {
		text := "percent,knee_flexion,ankle_moment_sagittal\n"
		for percent := 0; percent <= 100; percent += 10 {
			text += fmt.Sprintf("%d,20,%g\n", percent, peak)
		}
		path := filepath.Join(t.TempDir(), "bands.csv")
		must(t, os.WriteFile(path, []byte(text), 0o600))
		bands, err := analysis.ReadBands(path, "")
		must(t, err)
		if got := bands.Of(force.MomentFamily.Quantities[6]).Mean[50]; math.Abs(got-want) > 1e-9 || strings.Contains(bands.Source, "left out") != (want == 0) {
			t.Errorf("%v is read as %v: %s", peak, got, bands.Source)
		}
	}
}

func TestStoredKineticsOverlayOurs(t *testing.T) {
	res := run(t, open(t, recordings.Path(t, "biomechzoo/HC002D/Straight/HC002D06.c3d")), analysis.Review{})
	stored := res.StoredCurves()
	for _, c := range res.Solution.CurvesOf(force.Families()...) {
		theirs := stored.Of(c.Quantity, c.Side)
		ours, _ := res.Walk.Cut(c)
		cycles, _ := res.Walk.Cut(theirs)
		if d := c.Minus(theirs).RMS(); !(d < 0.02) || len(cycles) != len(ours) {
			t.Errorf("%s: %v apart, %d cycles against %d", c.Column(), d, len(cycles), len(ours))
		}
	}
}

// A rectified sine of amplitude 1 has the mean 2/π.
func TestSignals(t *testing.T) {
	sim := onPlates(t)
	burst := make([]float32, 4000)
	for i := range burst {
		if burst[i] = 0.3; i >= 1000 && i < 2000 {
			burst[i] += float32(math.Sin(2 * math.Pi * 117 * float64(i) / 1000))
		}
	}
	for _, label := range []string{"Left Soleus", "RF", "RF"} {
		sim.Trial.Analog.Channels = append(sim.Trial.Analog.Channels, trial.Channel{Label: label, Unit: "mV", Samples: burst})
	}
	values := slices.Repeat([]r3.Vec{{X: 1, Y: 2, Z: 3}}, 400)
	sim.Trial.Outputs = []trial.Output{{Label: "LSpine", Values: values}, {Label: "RSpine", Values: values}}
	res := run(t, analysis.Simulated(sim), analysis.Review{})
	families := res.Signals()
	if len(families) != 3 || len(families[0].Quantities) != 3 || len(families[1].Quantities) != 27 || len(families[2].Quantities) != 3 {
		t.Fatalf("%+v", families)
	}
	if c := res.Solution.Curve(families[0].Quantities[1], trial.Right); c.Title != "Spine Y" || c.Shown(7) != 2 {
		t.Errorf("%s is %v", c.Title, c.Shown(7))
	}
	soleus, rectus := families[2].Quantities[0], families[2].Quantities[2]
	c := res.Solution.Curve(soleus, trial.Left)
	if !(math.Abs(c.Shown(150)-2/math.Pi) < 0.02 && math.Abs(c.Shown(100)-1/math.Pi) < 0.03 && c.Shown(50) < 1e-6) {
		t.Errorf("the envelope is %v, %v and %v", c.Shown(50), c.Shown(100), c.Shown(150))
	}
	if cycles, _ := res.Walk.Cut(res.Solution.Curve(rectus, trial.Left)); res.Solution.Curve(soleus, trial.Right).Known() || len(cycles) != 3 || rectus.Title != "RF (2)" {
		t.Errorf("%s has %d cycles", rectus.Title, len(cycles))
	}
}

func TestAnglesComputeNoOtherFamily(t *testing.T) {
	analysis.ListFamily(t, &curve.Family{Table: "kinetics"}, func(*analysis.Result, *analysis.Solution) curve.Set {
		t.Error("it is computed")
		return nil
	})
	res := run(t, analysis.Simulated(onPlates(t)), analysis.Review{})
	tables(t, res)
	res.RankedNotes()
	must(t, res.WriteComparison(&bytes.Buffer{}, []*analysis.Solution{res.Solution}))
}

func TestNoisyMarkersAreNotedWithTheKinetics(t *testing.T) {
	sim := trialtest.Simulate(t, study.WalkOptions{Frames: 400, Rate: 200, Plates: true})
	for f := range sim.Trial.Frames { // a shiver of 1 mm at 35 Hz, which the spline takes for movement
		sim.Trial.Marker("LKNE").Pos[f].X += math.Sin(2 * math.Pi * 35 * sim.Trial.Time(f))
	}
	rec := analysis.Simulated(sim)
	for cutoff, want := range map[float64]bool{0: true, 10: false} {
		res := run(t, rec, analysis.Review{Settings: analysis.Settings{Modelling: analysis.Modelling{Cutoff: cutoff}}})
		if saying(res, "shakes") || saying(res.WithKinetics(), "shakes") != want {
			t.Errorf("filtered at %v Hz: %v", cutoff, res.WithKinetics().RankedNotes())
		}
	}
}

func TestUnusablePlatesAreNotedWithoutAModel(t *testing.T) {
	res, err := open(t, recordings.Path(t, "btk/c3d.org/sample15/FP1.C3D")).Run(t.Context(), analysis.Review{})
	if must(t, err); res.Problem == nil || !saying(res, "Force plate 1 is not used") {
		t.Errorf("%v", res.RankedNotes())
	}
}
