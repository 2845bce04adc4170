// Package cereatti teaches the comparison of estimators under skin artefact
// (Cereatti, Della Croce and Cappozzo, 2006).
// It holds the published values, the figures redrawn, and the lesson.
package cereatti

import (
	"context"
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/study"
	experiment "solidgait/core/study/cereatti"
	"solidgait/internal/list"
	"solidgait/learn/internal/figures"
	"solidgait/learn/internal/lesson"
	"solidgait/learn/internal/scene"
	"solidgait/report"
	"solidgait/viewer"
)

type controls struct {
	seed, noise, artefact, shared, landmark, length *lesson.Control
	method, cluster                                 *lesson.Control
}

// The choices of estimator, those on 12 markers first.
var choices = append(methodsOn(12), methodsOn(4)...)

//go:embed lesson.md
var text string

// Lesson returns the lesson, with controls of its own.
func Lesson() *lesson.Lesson {
	methods := list.Map(choices, func(m experiment.Method) string { return methodName(m) + " markers" })
	paper := experiment.Paper(0)
	c := &controls{
		seed:     lesson.SeedSlider(),
		noise:    lesson.NewSlider("Camera noise", "mm", 0, 5, 0.1, paper.Noise).AsPublished(),
		artefact: lesson.NewSlider("Artefact", "%", 0, 300, 10, 100*paper.Artefact).AsPublished(),
		shared:   lesson.NewSlider("Shared part", "%", 0, 100, 5, 100*paper.Shared),
		landmark: lesson.NewSlider("Landmark error", "°", -10, 10, 0.5, 5),
		length:   lesson.NewSlider("Cluster length", "%", 60, 140, 1, 100*paper.Length).AsPublished(),
		method:   lesson.NewChoice("Estimator", 0, methods...),
		cluster:  lesson.NewChoice("Estimator in 3D", 1, methods[:3]...),
	}
	step := func(page func(lesson.Input, experiment.Options) *lesson.Page, controls ...*lesson.Control) *lesson.Step {
		return &lesson.Step{Controls: controls, Build: func(_ context.Context, in lesson.Input) (*lesson.Page, error) {
			return page(in, c.options(in, controls)), nil
		}}
	}
	l := lesson.New(text,
		step(c.linkage),
		step(c.noiseAlone, c.method, c.noise, c.seed),
		step(c.softTissue, c.artefact, c.shared, c.seed),
		step(c.compared, c.method, c.artefact, c.shared, c.noise, c.seed),
		step(c.mislocated, c.landmark, c.artefact, c.noise, c.seed),
		step(c.wandering, c.length, c.cluster, c.artefact, c.noise, c.seed),
	)
	return lesson.InPlainWords(l,
		"SVD ", "Least squares, ", "PCTu ", "Point cluster, ", "PCTa ", "Adjusted cluster, ", "Geometric ", "Marker axes, ",
		"SVD", "Least squares", "PCTu", "Point cluster", "PCTa", "Adjusted cluster", "Geometric", "Marker axes",
		"Fig. 3 redrawn: stand-in curves with Table 2's statistics", "Twelve thigh markers sliding over the bone",
		"Table 3: mean", "Mean", "Table 4: mean", "Mean", "ATH", "Front ", "LTH", "Side ", "PTH", "Back ")
}

// options returns the paper's settings, changed by the controls on show.
func (c *controls) options(in lesson.Input, shown []*lesson.Control) experiment.Options {
	o := experiment.Paper(uint64(in.Count(c.seed)))
	for _, control := range shown {
		switch control {
		case c.noise:
			o.Noise = in.Value(control)
		case c.artefact:
			o.Artefact = in.Share(control)
		case c.shared:
			o.Shared = in.Share(control)
		case c.landmark:
			o.Landmark = in.Value(control) * geom.Degree
		case c.length:
			o.Length = in.Share(control)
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

func (c *controls) linkage(_ lesson.Input, o experiment.Options) *lesson.Page {
	r := experiment.Run(o)
	figure := componentsFigure("", "The true knee: three angles and three shifts", r)
	for _, chart := range figure.Charts {
		chart.Series = []report.Series{{Y: chart.Series[0].Y, Ink: report.Palette(0), Width: 1.5}}
	}
	return &lesson.Page{
		Figure:   figure,
		Timeline: lesson.GaitCycle(62), Camera: scene.Camera(r3.Add(upright.T, r3.Vec{X: -12, Z: 2}), 62, -100, 4),
		Draw: func(s *viewer.Scene, k int) {
			knee, at := r.Knee[k], upright.Apply
			s.AddBone(scene.LongBone(model.Thigh, femurPose(knee.Femur), scene.Translucent(s)))
			s.AddBone(scene.LongBone(model.Shank, tibiaPose(), scene.Translucent(s)))
			scene.AddRod(s, s.Palette.Ligament, 1.1, at(knee.ACL[0]), at(knee.ACL[1]))
			scene.AddRod(s, s.Palette.Ghost, 1.1, at(knee.PCL[0]), at(knee.PCL[1]))
			for end := range 2 {
				scene.AddRod(s, s.Palette.Muted, 1.5, at(knee.ACL[end]), at(knee.PCL[end]))
				scene.AddPoints(s, s.Palette.Centre, 2.2, at(knee.ACL[end]), at(knee.PCL[end]))
			}
			for i := 1; i < len(r.Knee); i++ {
				scene.AddLine(s, s.Palette.Solid, 1.5, at(r.Knee[i-1].Centre), at(r.Knee[i].Centre))
			}
			scene.AddPoints(s, s.Palette.Solid, 2, at(knee.Centre))
			scene.AddNote(s, "Flexion", r.Nominal[experiment.Flexion][k]/geom.Degree, "°")
			scene.AddKey(s, s.Palette.Ligament, viewer.Stroke, "anterior cruciate")
			scene.AddKey(s, s.Palette.Ghost, viewer.Stroke, "posterior cruciate")
			scene.AddKey(s, s.Palette.Solid, viewer.Ball, "centre of rotation")
			s.Floor.Hidden, s.NoGizmo, s.Tag = true, true, scene.Simulated
		},
	}
}

// thighPage shows the femur as a method estimates it, on the fixed tibia.
func thighPage(r *experiment.Result, m experiment.Method) *lesson.Page {
	return &lesson.Page{
		Timeline: lesson.GaitCycle(62), Camera: scene.Camera(r3.Add(upright.T, r3.Vec{X: -130, Z: 170}), 310, -65, 10),
		Draw: func(s *viewer.Scene, k int) {
			s.AddBone(scene.LongBone(model.Shank, tibiaPose(), s.Palette.Bone))
			s.AddBone(scene.LongBone(model.Thigh, femurPose(r.Femur[m][k]), s.Palette.Bone))
			s.AddBone(scene.LongBone(model.Thigh, femurPose(r.Knee[k].Femur), scene.TruthColor(s)))
			for _, i := range m.Uses() {
				scene.AddPoints(s, s.Palette.Right, scene.MarkerRadius, upright.Apply(r.Measured[i][k]))
			}
			scene.AddRotationError(s, "Femur off by", r.Knee[k].Femur, r.Femur[m][k])
			scene.AddTruthKeys(s, m.Estimator())
			s.Floor.Hidden, s.Tag = true, scene.Simulated
		},
	}
}

// estimated draws Fig. 4 or 5 for the cluster of the chosen estimator.
func (c *controls) estimated(in lesson.Input, r *experiment.Result) (*lesson.Page, []experiment.Method) {
	m := choices[in.Count(c.method)]
	page, peers := thighPage(r, m), methodsOn(m.Markers())
	page.Figure = componentsFigure("", fmt.Sprintf("The knee from %d thigh markers", m.Markers()), r, peers...)
	return page, peers
}

func (c *controls) noiseAlone(in lesson.Input, o experiment.Options) *lesson.Page {
	o.Artefact = 0
	r := experiment.Run(o)
	page, _ := c.estimated(in, r)
	page.Table = pooledTable("", "RMS error, by estimator and number of markers", r, false)
	return page
}

func (c *controls) compared(in lesson.Input, o experiment.Options) *lesson.Page {
	r := experiment.Run(o)
	page, peers := c.estimated(in, r)
	page.Table = table3(r, peers...)
	return page
}

func (c *controls) softTissue(_ lesson.Input, o experiment.Options) *lesson.Page {
	o.Noise = 0
	r := experiment.Run(o)
	page := thighPage(r, experiment.SVD12)
	page.Figure, page.Camera = artefactFigure(r), scene.Camera(r3.Add(upright.T, r3.Vec{X: -150, Z: 180}), 200, -65, 10)
	drawThigh, markers := page.Draw, experiment.Markers()
	page.Draw = func(s *viewer.Scene, k int) {
		drawThigh(s, k)
		for i := range s.Spheres {
			s.Spheres[i].Radius /= 3 // or they hide their paths
		}
		femur := upright.Mul(r.Knee[k].Femur)
		for i, home := range r.Local {
			for j := 2; j < experiment.Samples; j += 2 {
				scene.AddLine(s, s.Palette.Deformed, 1.5, femur.Apply(r3.Add(home, r.Artefact[i][j-2])), femur.Apply(r3.Add(home, r.Artefact[i][j])))
			}
			if name := markers[i].Name; strings.HasSuffix(name, "1") {
				scene.AddLabel(s, upright.Apply(r.Measured[i][k]), name)
			}
		}
		scene.AddKey(s, s.Palette.Deformed, viewer.Stroke, "path over the bone")
	}
	return page
}

func (c *controls) mislocated(in lesson.Input, o experiment.Options) *lesson.Page {
	r := experiment.Run(o)
	page := thighPage(r, experiment.SVD12)
	title := "The femur's frame turned " + c.landmark.Words(in.Value(c.landmark))
	page.Figure, page.Table = componentsFigure("", title, r, experiment.SVD12, experiment.PCTu12), table4(o)
	drawThigh := page.Draw
	page.Draw = func(s *viewer.Scene, k int) {
		drawThigh(s, k)
		truth, estimate := upright.Mul(r.Knee[k].Femur), upright.Mul(r.Femur[experiment.SVD12][k])
		scene.AddRod(s, s.Palette.Truth, 2, truth.Apply(r3.Vec{Z: -200}), truth.Apply(r3.Vec{Z: 200}))
		scene.AddRod(s, s.Palette.Deformed, 2, estimate.Apply(r3.Vec{Z: -200}), estimate.Apply(r3.Vec{Z: 200}))
		scene.AddKey(s, s.Palette.Deformed, viewer.Stroke, "its flexion axis")
	}
	page.Camera = scene.Camera(r3.Add(upright.T, r3.Vec{X: -60, Z: 80}), 280, -150, 50)
	return page
}

func (c *controls) wandering(in lesson.Input, o experiment.Options) *lesson.Page {
	r := experiment.Run(o)
	moments := figures.CycleChart("Principal moments of inertia", report.Axis{Unit: "1000 mm²", Zero: true})
	moments.Series = make([]report.Series, 3)
	for k := range experiment.Samples {
		_, measured := inertia(r, k)
		for i, moment := range measured.Moments {
			moments.Series[i].Y = append(moments.Series[i].Y, moment/1000)
		}
	}
	femur := figures.CycleChart("Angle between the estimated femur and the true one", report.Axis{Label: "Angle", Unit: "°", Zero: true, MinSpan: 15})
	for _, m := range slices.Backward(methodsOn(12)) {
		s := methodSeries(m)
		s.Y = figures.Degrees(femurError(r, m))
		femur.Series = append(femur.Series, s)
	}
	page := thighPage(r, choices[in.Count(c.cluster)])
	page.Figure = figures.Stacked("Close moments, loose axes; a gap is a turn past 45°", moments, femur)
	page.Table = &figures.Table{Title: "Moments of inertia at rest", Columns: []figures.Column{
		{Name: "least", Unit: "mm²"}, {Name: "middle", Unit: "mm²"}, {Name: "greatest", Unit: "mm²"},
	}}
	rest, _ := inertia(r, 0)
	paper := publishedMoments()
	page.Table.Add("12 unit masses", figures.Beside(rest.Moments[0], paper[0]), figures.Beside(rest.Moments[1], paper[1]), figures.Beside(rest.Moments[2], paper[2]))
	drawThigh := page.Draw
	page.Draw = func(s *viewer.Scene, k int) {
		drawThigh(s, k)
		rigid, measured := inertia(r, k)
		for _, axis := range []r3.Vec{{X: 210}, {Y: 170}, {Z: 130}} {
			both := func(p geom.Pose) (a, b r3.Vec) {
				return upright.Apply(p.Apply(axis)), upright.Apply(p.Apply(r3.Scale(-1, axis)))
			}
			a, b := both(rigid.Pose)
			scene.AddRod(s, s.Palette.Truth, 1.5, a, b)
			a, b = both(measured.Pose)
			scene.AddRod(s, s.Palette.Deformed, 2.5, a, b)
		}
		scene.AddKey(s, s.Palette.Deformed, viewer.Stroke, "principal axes, unit masses")
		scene.AddKey(s, s.Palette.Truth, viewer.Stroke, "the same on a rigid thigh")
	}
	return page
}

// femurError returns the angle between a method's femur and the true one, per sample.
func femurError(r *experiment.Result, m experiment.Method) []float64 {
	angles := make([]float64, experiment.Samples)
	for k, femur := range r.Femur[m] {
		angles[k] = geom.Norm(r.Knee[k].Femur.R.TMul(femur.R).Helical())
	}
	return angles
}

// inertia returns the principal axes of the twelve markers as unit masses: as
// they would be on a rigid thigh, and as measured.
func inertia(r *experiment.Result, sample int) (rigid, measured pose.Inertia) {
	rigid, _ = pose.PrincipalAxes(r.Local, nil) // the markers are never collinear
	rigid.Pose = r.Knee[sample].Femur.Mul(rigid.Pose)
	markers := list.Map(r.Measured[:], func(path []r3.Vec) r3.Vec { return path[sample] })
	measured, _ = pose.PrincipalAxes(markers, nil)
	return rigid, measured
}
