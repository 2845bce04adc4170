package wagner

import (
	"context"
	_ "embed"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/learn/internal/figures"
	"solidgait/learn/internal/lesson"
	"solidgait/learn/internal/scene"
	"solidgait/report"
	"solidgait/viewer"
)

// jointStep is one step's leg: the controls of one joint, and what its chart sweeps.
type jointStep struct {
	side    *lesson.Control
	first   model.Angle // the joint's flexion
	angles  [3]*lesson.Control
	torsion *lesson.Control // nil for none
	literal bool            // chart the formula against solidgait, not the dot products
}

//go:embed lesson.md
var text string

// Lesson returns the lesson, with controls of its own.
func Lesson() *lesson.Lesson {
	side := lesson.NewChoice("Leg", 0, "Left", "Right")
	step := func(p jointStep, low, high, flexion float64) *lesson.Step {
		p.side = side
		for i, limits := range [3][3]float64{{low, high, flexion}, {-45, 45, 5}, {-60, 60, 10}} {
			p.angles[i] = lesson.NewSlider((p.first + model.Angle(i)).Title(), "°", limits[0], limits[1], 1, limits[2])
		}
		controls := append(p.angles[:], side)
		if p.torsion != nil {
			controls = slices.Insert(controls, 0, p.torsion)
		}
		return &lesson.Step{Controls: controls, Build: p.page}
	}
	return lesson.New(text,
		step(jointStep{first: model.HipFlexion}, -30, 85, 35),
		step(jointStep{first: model.KneeFlexion}, -10, 85, 50),
		step(jointStep{first: model.AnkleDorsiflexion}, -50, 40, 15),
		step(jointStep{first: model.KneeFlexion, literal: true}, -10, 150, 113),
		step(jointStep{first: model.KneeFlexion, literal: true, torsion: lesson.NewSlider("Tibial torsion", "°", -40, 20, 1, -25)}, -10, 85, 20),
		trialStep(side),
	)
}

func (p *jointStep) leg(in lesson.Input) Leg {
	leg := Leg{Side: trial.Sides[in.Count(p.side)]}
	if p.first == model.KneeFlexion {
		leg.Angles[model.HipFlexion] = 25 * geom.Degree
	}
	for i, c := range p.angles {
		leg.Angles[int(p.first)+i] = in.Value(c) * geom.Degree
	}
	if p.torsion != nil {
		leg.Torsion = in.Value(p.torsion) * geom.Degree
	}
	return leg
}

func (p *jointStep) page(_ context.Context, in lesson.Input) (*lesson.Page, error) {
	leg := p.leg(in)
	frames, formulas := leg.Frames(), leg.Measure()
	page := &lesson.Page{Figure: p.sweep(in), Draw: func(s *viewer.Scene, _ int) { p.draw(s, leg, frames, formulas[p.first]) }}
	for a := p.first; a < p.first+3; a++ {
		page.Working = append(page.Working, working(a, formulas[a]))
	}
	s := leg.Side.Sign()
	page.Camera = [...]viewer.Camera{
		scene.Camera(r3.Vec{X: 90, Y: 60 * s, Z: 860}, 340, 55*s, 12),
		scene.Camera(r3.Vec{X: 100, Y: 80 * s, Z: 520}, 370, 58*s, 12),
		scene.Camera(r3.Vec{X: 30, Y: 80 * s, Z: 130}, 220, 50*s, 16),
	}[p.first/3]
	if p.torsion != nil {
		page.Camera = scene.Camera(r3.Vec{X: 170, Y: 80*s + 70, Z: 330}, 370, 15*s, 48)
	}
	return page, nil
}

func degrees(angle float64) string {
	return (&lesson.Control{Step: 0.1, Unit: "°"}).Words(angle / geom.Degree)
}

func working(a model.Angle, f Formula) lesson.Working {
	sign, number := "", (&lesson.Control{Step: 0.001}).Words
	if f.Sign < 0 {
		sign = "–"
	}
	symbols, numbers := fmt.Sprintf("%s · %s", f.Child.Name, f.Parent.Name), number(f.Dot)
	if f.Middle != a {
		_, middle, _ := strings.Cut(f.Middle.Title(), " ")
		symbols, numbers = fmt.Sprintf("%s / cos %s", symbols, middle), numbers+" / "+number(f.Cosine)
	}
	w := lesson.Working{
		Title:  a.Title(),
		Lines:  []string{fmt.Sprintf("%sarcsin( %s )", sign, symbols)},
		Answer: fmt.Sprintf("= %sarcsin( %s ) = %s", sign, numbers, degrees(f.Literal)),
		Wrong:  math.Abs(f.Literal-f.Reported) > 0.05*geom.Degree,
	}
	if w.Wrong {
		w.Answer += ", but solidgait reports " + degrees(f.Reported)
	}
	return w
}

// sweep charts the joint while its first control runs through its range.
func (p *jointStep) sweep(in lesson.Input) *figures.Figure {
	swept, read := p.angles[0], p.first
	if p.torsion != nil {
		swept, read = p.torsion, model.KneeRotation
	}
	chart := &report.Chart{
		Title: "Dot products", X: report.Axis{Label: swept.Label, Unit: "°", Min: swept.Min, Max: swept.Max},
		Y: report.Axis{Min: -1, Max: 1}, Marks: []report.Mark{{X: in.Value(swept)}}, Series: make([]report.Series, 3),
	}
	title := "What the three formulas read"
	if p.literal {
		title, chart.Title, chart.Y = "The formula by the letter, against solidgait", read.Title(), report.Axis{Label: "Angle", Unit: "°"}
		chart.Series = []report.Series{{Name: "solidgait", Ink: report.Palette(0)}, {Name: "The formula", Ink: report.Palette(1), Dash: report.Dashed}}
	}
	for x := swept.Min; x <= swept.Max; x++ {
		moved := lesson.Input{Values: map[*lesson.Control]float64{p.side: in.Value(p.side)}}
		for _, c := range p.angles {
			moved.Values[c] = in.Value(c)
		}
		moved.Values[swept] = x
		formulas := p.leg(moved).Measure()
		for i := range chart.Series {
			s, f := &chart.Series[i], formulas[int(p.first)+i]
			y := [...]float64{formulas[read].Reported, formulas[read].Literal, 0}[i] / geom.Degree
			if !p.literal {
				y, s.Name, s.Ink, s.Dash = f.Dot, f.Child.Name+" · "+f.Parent.Name, report.Palette(i), report.Dash(i)
			}
			s.X, s.Y = append(s.X, x), append(s.Y, y)
		}
	}
	return figures.Stacked(title, chart)
}

func (p *jointStep) draw(s *viewer.Scene, leg Leg, f Frames, flexion Formula) {
	poses := [model.Free]geom.Pose{f.Pelvis, f.Thigh, f.Shank, f.Foot}
	for part, pose := range poses {
		s.AddBone(viewer.Bone{Part: model.Part(part), Side: leg.Side, Pose: pose, Proximal: Proximal(model.Part(part)), Color: scene.Translucent(s)})
	}
	s.NoGizmo, s.Floor.Hidden = true, true
	if p.torsion != nil {
		for _, axis := range []struct {
			at    geom.Pose
			words string
		}{{geom.Pose{R: f.Thigh.R, T: f.Thigh.T}, "y thigh"}, {f.Shank, "untorsioned"}, {f.Torsioned, "from the ankle marker"}} {
			colour := s.Palette.Axes[1]
			if strings.HasSuffix(axis.words, "marker") {
				colour = s.Palette.Deformed
			}
			s.AddArrow(axis.at.Apply(r3.Vec{Y: -170}), axis.at.Apply(r3.Vec{Y: 170}), 4, colour)
			scene.AddLabel(s, axis.at.Apply(r3.Vec{Y: 170}), axis.words)
		}
		return
	}
	parent, child := p.first.Parts()
	poses[model.Shank].R = f.Torsioned.R
	centre := poses[child].Apply(Proximal(child))
	poses[model.Foot].R = geom.Mat{X: f.Foot.R.Z, Y: f.Foot.R.Y, Z: f.Foot.R.X} // as the formulas name its axes
	length := [...]float64{250, 250, 170}[parent]
	for i, part := range []model.Part{parent, child} {
		r, reach := poses[part].R, length*[...]float64{1, 0.68}[i]
		for j, axis := range []r3.Vec{r.X, r.Y, r.Z} {
			tip := geom.Along(centre, reach, axis)
			s.AddArrow(centre, tip, length*[...]float64{0.008, 0.018}[i], s.Palette.Axes[j])
			scene.AddLabel(s, tip, fmt.Sprintf("%c %s", "xyz"[j], part))
		}
	}
	a, b := flexion.Child.Direction, flexion.Parent.Direction
	between := geom.Between(a, b)
	normal, last := geom.Unit(r3.Cross(a, b)), geom.Along(centre, 0.4*length, a)
	for i := 1.0; i <= 16; i++ {
		next := geom.Along(centre, 0.4*length, geom.Rotation(r3.Scale(between*i/16, normal)).Apply(a))
		s.Triangles = append(s.Triangles, viewer.Triangle{A: centre, B: last, C: next, Color: viewer.Fade(s.Palette.Deformed, 0.45)})
		last = next
	}
	words := fmt.Sprintf("%s · %s = cos %s", flexion.Child.Name, flexion.Parent.Name, degrees(between))
	s.Notes = append(s.Notes, viewer.Text{Words: "Shaded: " + words})
}
