package viewer

import (
	"fmt"
	"image/color"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/force"
	"solidgait/core/geom"
	"solidgait/core/trial"
)

const (
	weightLength     = 0.55 // of the legs' height: the arrow of one body weight
	usualWeight      = 700  // N, where the body mass is not known
	gravity          = 9.81 // m/s²
	plateLift        = 1    // mm, so that the floor's grid does not cut through a plate
	butterflyStep    = 0.02 // s between the butterfly's lines
	butterflySeconds = 3    // of a contact, at most
)

// forcePlate is a force plate with its contacts in time order.
type forcePlate struct {
	*force.Plate
	name     string
	contacts []force.Contact
}

// forces is what the stage keeps to draw ground reactions.
type forces struct {
	plates []forcePlate
	scale  float64 // mm per N
}

func (s *Stage) prepareForces() {
	r, weight := s.result, float64(usualWeight)
	if r.Mass.Number > 0 {
		weight = gravity * r.Mass.Number
	}
	s.forces.scale = weightLength * 2 * s.path.radius / weight
	for _, p := range r.Plates {
		plate := forcePlate{Plate: p, name: fmt.Sprint("Plate ", p.Number)}
		for _, c := range r.Contacts {
			if c.Plate == p {
				plate.contacts = append(plate.contacts, c)
			}
		}
		s.forces.plates = append(s.forces.plates, plate)
	}
}

// latest returns the last contact that has begun by a frame, or nil.
func (p *forcePlate) latest(frame int) (c *force.Contact) {
	for i := 0; i < len(p.contacts) && p.contacts[i].Frames.First <= frame; i++ {
		c = &p.contacts[i]
	}
	return c
}

// addForces draws each plate, its reaction from the centre of pressure, and the
// butterfly of its latest contact up to this frame.
func (s *Stage) addForces() {
	if !s.shows(FloorGrid) || s.display.Mode != BonesMode {
		return
	}
	for i := range s.forces.plates {
		p := &s.forces.plates[i]
		c, side := p.latest(s.frame), trial.NoSide
		if c != nil && !s.display.NoButterfly {
			s.addButterfly(c)
		}
		if s.display.NoForces {
			continue
		}
		loaded := c != nil && c.Frames.Contains(s.frame)
		if loaded {
			side = c.Side
		}
		s.addPlateSurface(p, s.colors.Side(side))
		if reaction := p.At(s.frame); loaded && finite(reaction.Pressure) {
			s.scene.AddArrow(reaction.Pressure, geom.Along(reaction.Pressure, s.forces.scale, reaction.Force), 0.6*s.markerRadius, s.forceColor())
			s.ring(reaction.Pressure, 1.6, s.forceColor())
		}
	}
}

// forceColor is a yellow that reads on the palette's background.
func (s *Stage) forceColor() color.NRGBA { return blend(hex(0xf2cf00), s.colors.Text, 0.15) }

func (s *Stage) addPlateSurface(p *forcePlate, c color.NRGBA) {
	corner := func(k int) r3.Vec { return r3.Add(p.Corners[k%4], r3.Vec{Z: plateLift}) }
	centre := geom.Mid(corner(0), corner(2))
	if s.shows(Labels) {
		s.scene.Labels = append(s.scene.Labels, Label{At: centre, Text: Text{Words: p.name, Color: s.colors.Muted}})
	}
	if !p.HasEdges {
		s.ring(centre, 4, c)
		return
	}
	for k := range 4 {
		s.scene.Lines = append(s.scene.Lines, Line{A: corner(k), B: corner(k + 1), Width: 1.5, Color: Fade(c, 0.7)})
		if k%2 == 0 {
			s.scene.Triangles = append(s.scene.Triangles, Triangle{A: corner(k), B: corner(k + 1), C: corner(k + 2), Color: Fade(c, 0.13)})
		}
	}
}

// addButterfly draws a contact's reactions side by side (Pedotti's diagram), over the path of its centre of pressure.
func (s *Stage) addButterfly(c *force.Contact) {
	step, ink := max(int(butterflyStep*s.trial.Rate+0.5), 1), s.colors.Side(c.Side)
	last := min(c.Frames.Last, s.frame, c.Frames.First+int(butterflySeconds*s.trial.Rate))
	before := geom.Gap()
	for f := c.Frames.First; f <= last; f += step {
		reaction := c.Plate.At(f)
		if from := reaction.Pressure; finite(from) {
			s.scene.Lines = append(s.scene.Lines,
				Line{A: from, B: geom.Along(from, s.forces.scale, reaction.Force), Color: Fade(ink, 0.35)},
				Line{A: before, B: from, Width: 2, Color: ink})
		}
		before = reaction.Pressure
	}
}

func (s *Stage) addForceKey() {
	s.addKey(len(s.forces.plates) > 0 && !s.display.NoForces && s.display.Mode == BonesMode, FloorGrid, "Ground reaction", s.forceColor(), Stroke)
}
