package lesson

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/study"
	"solidgait/core/study/cereatti"
	"solidgait/internal/figures"
	"solidgait/internal/published"
	"solidgait/internal/teach"
	"solidgait/report"
	"solidgait/viewer"
)

type cereattiControls struct {
	seed, noise, artefact, shared, landmark, length *Control
	method, cluster                                 *Control
}

// The choices of estimator, those on 12 markers first.
var cereattiMethods = append(figures.CereattiMethods(12), figures.CereattiMethods(4)...)

func cereattiLesson() *Lesson {
	var methods []string
	for _, m := range cereattiMethods {
		methods = append(methods, figures.CereattiMethod(m)+" markers")
	}
	paper := cereatti.Paper(0)
	c := &cereattiControls{
		seed:     seedSlider(),
		noise:    slider("Camera noise", "mm", 0, 5, 0.1, paper.Noise).fromPaper(),
		artefact: slider("Artefact", "%", 0, 300, 10, 100*paper.Artefact).fromPaper(),
		shared:   slider("Shared part", "%", 0, 100, 5, 100*paper.Shared),
		landmark: slider("Landmark error", "°", -10, 10, 0.5, 5),
		length:   slider("Cluster length", "%", 60, 140, 1, 100*paper.Length).fromPaper(),
		method:   choice("Estimator", 0, methods...),
		cluster:  choice("Estimator in 3D", 1, methods[:3]...),
	}
	step := func(page func(Input, cereatti.Options) *Page, controls ...*Control) *Step {
		return &Step{Controls: controls, build: func(_ context.Context, in Input) (*Page, error) {
			return page(in, c.options(in, controls)), nil
		}}
	}
	return withText("cereatti",
		step(c.linkage),
		step(c.noiseAlone, c.method, c.noise, c.seed),
		step(c.softTissue, c.artefact, c.shared, c.seed),
		step(c.compared, c.method, c.artefact, c.shared, c.noise, c.seed),
		step(c.mislocated, c.landmark, c.artefact, c.noise, c.seed),
		step(c.wandering, c.length, c.cluster, c.artefact, c.noise, c.seed),
	)
}

// options returns the paper's settings, changed by the controls on show.
func (c *cereattiControls) options(in Input, shown []*Control) cereatti.Options {
	o := cereatti.Paper(in.seed(c.seed))
	for _, control := range shown {
		switch control {
		case c.noise:
			o.Noise = in.Value(control)
		case c.artefact:
			o.Artefact = in.share(control)
		case c.shared:
			o.Shared = in.share(control)
		case c.landmark:
			o.Landmark = in.angle(control)
		case c.length:
			o.Length = in.share(control)
		}
	}
	return o
}

// upright carries the paper's tibial frame into the scene's, Z up.
var upright = geom.Pose{R: geom.Mat{X: r3.Vec{X: 1}, Y: r3.Vec{Z: 1}, Z: r3.Vec{Y: -1}}, T: r3.Vec{Z: 480}}

// femurPose returns the frame of model.Segment for one of the paper's.
func femurPose(p geom.Pose) geom.Pose { return upright.Mul(p).Mul(geom.Pose{R: upright.R.T()}) }

func tibiaPose() geom.Pose {
	return geom.Pose{R: geom.Identity(), T: r3.Sub(upright.T, r3.Vec{Z: study.ShankLength})}
}

func (c *cereattiControls) linkage(_ Input, o cereatti.Options) *Page {
	r := cereatti.Run(o)
	figure := figures.CereattiCurves("", "The true knee: Grood and Suntay's six components", r)
	for _, chart := range figure.Charts {
		chart.Series = []report.Series{{Y: chart.Series[0].Y, Ink: report.Palette(0), Width: 1.5}}
	}
	return &Page{
		Figure:   figure,
		Timeline: cycle(62), Camera: look(r3.Add(upright.T, r3.Vec{X: -12, Z: 2}), 62, -100, 4),
		Draw: func(s *viewer.Scene, k int) {
			knee, at := r.Knee[k], upright.Apply
			s.AddBone(longBone(model.Thigh, femurPose(knee.Femur), glass(s)))
			s.AddBone(longBone(model.Shank, tibiaPose(), glass(s)))
			addRod(s, s.Palette.Ligament, 1.1, at(knee.ACL[0]), at(knee.ACL[1]))
			addRod(s, s.Palette.Ghost, 1.1, at(knee.PCL[0]), at(knee.PCL[1]))
			for end := range 2 {
				addRod(s, s.Palette.Muted, 1.5, at(knee.ACL[end]), at(knee.PCL[end]))
				addPoints(s, s.Palette.Centre, 2.2, at(knee.ACL[end]), at(knee.PCL[end]))
			}
			for i := 1; i < len(r.Knee); i++ {
				addLine(s, s.Palette.Solid, 1.5, at(r.Knee[i-1].Centre), at(r.Knee[i].Centre))
			}
			addPoints(s, s.Palette.Solid, 2, at(knee.Centre))
			addNote(s, "Flexion", r.Nominal[cereatti.Flexion][k]/geom.Degree, "°")
			addKey(s, s.Palette.Ligament, viewer.Stroke, "anterior cruciate")
			addKey(s, s.Palette.Ghost, viewer.Stroke, "posterior cruciate")
			addKey(s, s.Palette.Solid, viewer.Ball, "centre of rotation")
			s.Floor.Hidden, s.NoGizmo, s.Tag = true, true, simulated
		},
	}
}

// thighPage shows the femur as a method estimates it, on the fixed tibia.
func thighPage(r *cereatti.Result, m cereatti.Method) *Page {
	return &Page{
		Timeline: cycle(62), Camera: look(r3.Add(upright.T, r3.Vec{X: -130, Z: 170}), 310, -65, 10),
		Draw: func(s *viewer.Scene, k int) {
			s.AddBone(longBone(model.Shank, tibiaPose(), s.Palette.Bone))
			s.AddBone(longBone(model.Thigh, femurPose(r.Femur[m][k]), s.Palette.Bone))
			s.AddBone(longBone(model.Thigh, femurPose(r.Knee[k].Femur), truthColor(s)))
			for _, i := range m.Uses() {
				addPoints(s, s.Palette.Right, markerRadius, upright.Apply(r.Measured[i][k]))
			}
			addTurn(s, "Femur off by", r.Knee[k].Femur, r.Femur[m][k])
			addTruthKeys(s, m.Estimator())
			s.Floor.Hidden, s.Tag = true, simulated
		},
	}
}

// estimated draws Fig. 4 or 5 for the cluster of the chosen estimator.
func (c *cereattiControls) estimated(in Input, r *cereatti.Result, figure int) (*Page, []cereatti.Method) {
	m := cereattiMethods[in.count(c.method)]
	page, peers := thighPage(r, m), figures.CereattiMethods(m.Markers())
	page.Figure = figures.CereattiCurves("", fmt.Sprintf("Fig. %d redrawn: %d markers", figure, m.Markers()), r, peers...)
	return page, peers
}

func (c *cereattiControls) noiseAlone(in Input, o cereatti.Options) *Page {
	o.Artefact = 0
	r := cereatti.Run(o)
	page, _ := c.estimated(in, r, 4)
	page.Table = figures.CereattiOverall("", "RMS error; the paper reports under 2° and 4 mm for all", r, false)
	return page
}

func (c *cereattiControls) compared(in Input, o cereatti.Options) *Page {
	r := cereatti.Run(o)
	page, peers := c.estimated(in, r, 5)
	page.Table = figures.CereattiTable3(r, peers...)
	return page
}

func (c *cereattiControls) softTissue(_ Input, o cereatti.Options) *Page {
	o.Noise = 0
	r := cereatti.Run(o)
	page := thighPage(r, cereatti.SVD12)
	page.Figure, page.Camera = figures.CereattiArtefact(r), look(r3.Add(upright.T, r3.Vec{X: -150, Z: 180}), 200, -65, 10)
	drawThigh, markers := page.Draw, cereatti.Markers()
	page.Draw = func(s *viewer.Scene, k int) {
		drawThigh(s, k)
		for i := range s.Spheres {
			s.Spheres[i].Radius /= 3 // or they hide their paths
		}
		femur := upright.Mul(r.Knee[k].Femur)
		for i, home := range r.Local {
			for j := 2; j < cereatti.Samples; j += 2 {
				addLine(s, s.Palette.Deformed, 1.5, femur.Apply(r3.Add(home, r.Artefact[i][j-2])), femur.Apply(r3.Add(home, r.Artefact[i][j])))
			}
			if name := markers[i].Name; strings.HasSuffix(name, "1") {
				addLabel(s, upright.Apply(r.Measured[i][k]), name)
			}
		}
		addKey(s, s.Palette.Deformed, viewer.Stroke, "path over the bone")
	}
	return page
}

func (c *cereattiControls) mislocated(in Input, o cereatti.Options) *Page {
	r := cereatti.Run(o)
	page := thighPage(r, cereatti.SVD12)
	title := "Fig. 6 redrawn: the femur's frame turned " + c.landmark.Words(in.Value(c.landmark))
	page.Figure, page.Table = figures.CereattiCurves("", title, r, cereatti.SVD12, cereatti.PCTu12), figures.CereattiTable4(o)
	drawThigh := page.Draw
	page.Draw = func(s *viewer.Scene, k int) {
		drawThigh(s, k)
		truth, estimate := upright.Mul(r.Knee[k].Femur), upright.Mul(r.Femur[cereatti.SVD12][k])
		addRod(s, s.Palette.Truth, 2, truth.Apply(r3.Vec{Z: -200}), truth.Apply(r3.Vec{Z: 200}))
		addRod(s, s.Palette.Deformed, 2, estimate.Apply(r3.Vec{Z: -200}), estimate.Apply(r3.Vec{Z: 200}))
		addKey(s, s.Palette.Deformed, viewer.Stroke, "its flexion axis")
	}
	page.Camera = look(r3.Add(upright.T, r3.Vec{X: -60, Z: 80}), 280, -150, 50)
	return page
}

func (c *cereattiControls) wandering(in Input, o cereatti.Options) *Page {
	r := cereatti.Run(o)
	moments := figures.CycleChart("Principal moments of inertia", report.Axis{Unit: "1000 mm²", Zero: true})
	moments.Series = make([]report.Series, 3)
	for k := range cereatti.Samples {
		_, measured := teach.Inertia(r, k)
		for i, moment := range measured.Moments {
			moments.Series[i].Y = append(moments.Series[i].Y, moment/1000)
		}
	}
	strays := figures.CycleChart("Angle between the estimated femur and the true one", report.Axis{Label: "Angle", Unit: "°", Zero: true, MinSpan: 15})
	for _, m := range slices.Backward(figures.CereattiMethods(12)) {
		s := figures.CereattiSeries(m)
		s.Y = figures.Degrees(teach.Stray(r, m))
		strays.Series = append(strays.Series, s)
	}
	page := thighPage(r, cereattiMethods[in.count(c.cluster)])
	page.Figure = &figures.Figure{Title: "Close moments, loose axes; a gap is a turn past 45°", Columns: 1, Charts: []*report.Chart{moments, strays}}
	page.Table = &figures.Table{Title: "Moments at rest; our markers are placed to match the paper's", Columns: []figures.Column{
		{Name: "least", Unit: "mm²"}, {Name: "middle", Unit: "mm²"}, {Name: "greatest", Unit: "mm²"},
	}}
	rest, _ := teach.Inertia(r, 0)
	paper := published.CereattiMoments()
	page.Table.Add("12 unit masses", figures.Beside(rest.Moments[0], paper[0]), figures.Beside(rest.Moments[1], paper[1]), figures.Beside(rest.Moments[2], paper[2]))
	drawThigh := page.Draw
	page.Draw = func(s *viewer.Scene, k int) {
		drawThigh(s, k)
		rigid, measured := teach.Inertia(r, k)
		for _, axis := range []r3.Vec{{X: 210}, {Y: 170}, {Z: 130}} {
			both := func(p geom.Pose) (a, b r3.Vec) {
				return upright.Apply(p.Apply(axis)), upright.Apply(p.Apply(r3.Scale(-1, axis)))
			}
			a, b := both(rigid.Pose)
			addRod(s, s.Palette.Truth, 1.5, a, b)
			a, b = both(measured.Pose)
			addRod(s, s.Palette.Deformed, 2.5, a, b)
		}
		addKey(s, s.Palette.Deformed, viewer.Stroke, "principal axes, unit masses")
		addKey(s, s.Palette.Truth, viewer.Stroke, "the same on a rigid thigh")
	}
	return page
}
