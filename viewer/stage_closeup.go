package viewer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/prose"
)

// mostTraced bounds the frames in a marker's path and in the chart.
const mostTraced = 600

// closeUp keeps what does not change while one segment is ridden over one span.
// Its coordinates have the segment upright and facing +X.
type closeUp struct {
	segment *segment
	bone    geom.Pose // the anatomical frame
	solid   geom.Pose // carries the solid's shape
	span    trial.Span
	words   string // on the span
	chart   angleChart
}

// ridden returns the segment of a selection, if it has a solid to ride on.
func (s *Stage) ridden(sel Selection) (index int, ok bool) {
	_, index = s.selected(sel)
	return index, index >= 0 && s.segments[index].deformation.Solid != nil
}

func (s *Stage) mount(seg *segment) *closeUp {
	c := &s.close
	if c.segment == seg {
		return c
	}
	*c = closeUp{segment: seg, bone: geom.Pose{R: geom.Identity()}}
	if seg.Part == model.Foot {
		c.bone.R = geom.Ry(-math.Pi / 2)
	}
	var local []r3.Vec
	for _, p := range seg.Points {
		local = append(local, p.Local)
	}
	onBone, _ := geom.FitRigid(seg.deformation.Solid.Shape, local, nil) // a gap draws nothing
	c.solid = c.bone.Mul(onBone)
	return c
}

// CloseUpCamera returns the camera of a display's close-up, which stands still
// with the bone. Oblique faces the markers. It is not ok if the display shows none.
func (s *Stage) CloseUpCamera(d Display, v View) (Camera, bool) {
	index, riding := s.ridden(d.Selection)
	if d.Mode != CloseUp || !riding {
		return Camera{}, false
	}
	seg := &s.segments[index]
	c := s.mount(seg)
	var places []r3.Vec
	for _, p := range seg.deformation.Solid.Shape {
		if finite(p) {
			places = append(places, c.solid.Apply(p))
		}
	}
	middle := c.bone.Apply(r3.Scale(0.5, seg.Proximal))
	outward := c.solid.R.Apply(seg.plate.normal)
	if aside := r3.Add(r3.Sub(geom.Mean(places), middle), r3.Vec{Y: 30 * float64(seg.Side)}); r3.Dot(outward, aside) < 0 {
		outward = r3.Scale(-1, outward)
	}
	if seg.Part != model.Free {
		places = append(places, c.bone.T, c.bone.Apply(seg.Proximal))
	}
	box := r3.Box{Min: places[0], Max: places[0]}
	for _, p := range places {
		box.Min = r3.Vec{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y), Z: min(box.Min.Z, p.Z)}
		box.Max = r3.Vec{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y), Z: max(box.Max.Z, p.Z)}
	}
	size := box.Size()
	camera := NewCamera(box.Center(), max(0.55*size.Z, 0.72*math.Hypot(size.X, size.Y))+60)
	camera.Look(v, r3.Vec{X: 1})
	if v == Oblique && finite(outward) {
		camera.Yaw, camera.Pitch = math.Atan2(outward.Y, outward.X), min(max(math.Asin(outward.Z), 0.05), 0.9)
	}
	camera.Pan(0.04, 0) // clear of the legend
	return camera, true
}

// tracedSpan returns the frames to trace and their name: the trial, or the
// segment's cycle round the frame, or outside the cycles as many frames as one has.
func (s *Stage) tracedSpan(seg *segment) (trial.Span, string) {
	whole, length := trial.Span{Last: s.trial.Frames - 1}, 0
	for _, c := range s.result.Walk.Cycles {
		if s.display.WholeTrial || c.Side != seg.Side && (seg.Side != trial.NoSide || c.Side != s.result.Walk.Cycles[0].Side) {
			continue
		}
		span := c.Span()
		if length = span.Len(); span.Contains(s.frame) {
			return trial.Span{First: s.clamp(span.First), Last: s.clamp(span.Last)}, "One cycle, "
		}
	}
	if length == 0 || length >= s.trial.Frames {
		return whole, "The trial, "
	}
	first := min(s.frame/length*length, s.trial.Frames-length)
	if s.frame >= s.trial.Frames-length {
		first = s.trial.Frames - length
	}
	return trial.Span{First: first, Last: first + length - 1}, "Over "
}

func (s *Stage) addCloseUp(index int) {
	seg := &s.segments[index]
	c := s.mount(seg)
	if span, name := s.tracedSpan(seg); span != c.span || c.words == "" {
		c.span, c.words = span, name+prose.Frames(s.trial.FirstFrame, span)
		c.chart = s.newAngleChart(seg, span)
	}
	c.chart.frame = s.frame
	s.scene.Floor.Hidden, s.scene.NoGizmo = true, true
	s.scene.title, s.scene.chart = Text{Words: seg.title}, &c.chart
	if s.shows(Bones) {
		s.scene.AddBone(s.bone(seg, c.bone, Fade(s.colors.Muted, 0.2)))
	}
	s.addPlate(index, c.solid, 0.1)
	s.addTriangles(index, c.solid, s.colors.Solid)
	toCloseUp := c.solid.Mul(poseAt(seg.deformation.Poses, s.frame).Inverse())
	for k, i := range seg.points {
		p, place := &s.points[i], c.solid.Apply(seg.deformation.Solid.Shape[k])
		p.shown = geom.Lerp(place, toCloseUp.Apply(at(p.pos, s.frame)), s.display.Exaggeration)
		s.addPath(k, place)
		s.addRider(i, place, seg.deformation.Solid.Has(k))
		s.addOffset(seg, p, place)
	}
	if s.shows(Legend) {
		s.scene.Notes = append(s.scene.Notes, Text{Words: c.words, Color: s.colors.Muted})
		s.addKey(true, Legend, "Raw path", s.colors.Text, Stroke)
		s.addKey(true, Legend, "Eliminated", s.colors.eliminated, Stroke)
		s.addKey(true, Legend, "Solid place", s.colors.Solid, Ball)
		if seg.faultyAt(s.frame) {
			s.addFaultNotes()
		}
		s.scene.scaleTo = s.scaleTo
	}
}

// addRider draws a marker of the close-up and its solid place, and names the
// vertices, the selected marker and any that is far out.
func (s *Stage) addRider(index int, place r3.Vec, vertex bool) {
	p, ball := &s.points[index], s.rawMarker(index)
	ball.Radius *= 0.75
	s.scene.Spheres = append(s.scene.Spheres, ball, Sphere{Centre: place, Radius: 0.5 * ball.Radius, Color: s.colors.Solid, Through: true, ID: ball.ID})
	text := Text{Words: p.label}
	if p.faulty {
		s.ring(p.shown, 1.4, s.colors.Fault)
		text.Color = s.ink(s.colors.Fault)
	}
	if distance := valueAt(p.distance, s.frame); s.named(p.label) || !p.faulty && distance > s.threshold {
		text.Value, text.Unit = distance, "mm"
	}
	if vertex || p.faulty || text.Unit != "" || s.shows(Labels) {
		s.scene.Labels = append(s.scene.Labels, Label{At: place, Text: text, boxed: true})
	}
}

// addPath traces a point round its solid place: thin through the frames that
// shaped the solid, thick through those eliminated. It leaves out faults and gaps.
func (s *Stage) addPath(point int, place r3.Vec) {
	c := &s.close
	d, track := &c.segment.deformation, c.segment.Points[point].Pos
	local := func(f int) r3.Vec {
		return geom.Lerp(place, c.solid.Apply(d.Poses[f].Local(track[f])), s.display.Exaggeration)
	}
	step := c.chart.step
	for f := c.span.First; f <= c.span.Last; f += step {
		to := min(f+step, c.span.Last)
		if step > 3 { // a line between such distant frames would not be the path
			to = min(f+1, c.span.Last)
		}
		if c.segment.faultyAt(f) || c.segment.faultyAt(to) || slices.ContainsFunc(track[f:to], geom.IsGap) {
			continue
		}
		piece := Line{A: local(f), B: local(to), Width: 1.1, Color: Fade(s.colors.Text, 0.75)}
		if c.chart.eliminated[(f-c.span.First)/step] {
			piece.Width, piece.Color = 2.6, s.colors.eliminated
		}
		s.scene.Lines = append(s.scene.Lines, piece)
	}
}
