package viewer

import (
	"image/color"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
)

// Scene is what there is to see. Append to its lists in any order; a colour's
// alpha makes a thing translucent.
type Scene struct {
	Palette *Palette // for the background, floor and text; nil means Dark
	Floor   Floor

	Spheres   []Sphere
	Capsules  []Capsule
	Lines     []Line
	Triangles []Triangle
	Meshes    []Mesh
	shadows   []shadowRod
	Labels    []Label

	Tag     string // a badge in the top right corner, such as "Simulated"
	Notes   []Text // lines in the top left corner
	Legend  []Key  // in the bottom left corner
	NoGizmo bool   // leave out the axes in the bottom right corner
	// axes are the directions that the gizmo calls X, Y and Z; zero means the scene's own.
	axes geom.Mat

	title        Text    // in large type, above the notes
	exaggeration string  // a badge under Tag: "×5"
	scaleTo      float64 // mm at the top of the colour scale above the legend; zero for none
	// Either of these takes a second pane; see panes.
	beside *Scene
	chart  *angleChart
}

// Reset empties the scene, keeping its memory, and sets the palette.
func (s *Scene) Reset(p *Palette) {
	*s = Scene{
		Palette: p, Spheres: s.Spheres[:0], Capsules: s.Capsules[:0], Lines: s.Lines[:0],
		Triangles: s.Triangles[:0], Meshes: s.Meshes[:0], shadows: s.shadows[:0],
		Labels: s.Labels[:0], Notes: s.Notes[:0], Legend: s.Legend[:0],
	}
}

func (s *Scene) palette() *Palette {
	if s.Palette == nil {
		return Dark()
	}
	return s.Palette
}

// ID names something that can be picked. Zero cannot be.
type ID int

// Floor is a level grid that fades with distance from the camera's target.
type Floor struct {
	Hidden bool
	z      float64
}

// Style is the look of a point.
type Style uint8

// The styles.
const (
	Ball    Style = iota // a shaded sphere
	Diamond              // for a computed point
	Ring                 // a circle that faces the camera
	Stroke               // in a legend only: a piece of line
	patch                // in a legend only: a piece of plate
)

// Sphere is a point with a size. It is never drawn too small to see.
type Sphere struct {
	Centre  r3.Vec
	Radius  float64
	Color   color.NRGBA
	Style   Style
	Through bool // it shows faintly through meshes and capsules
	ID      ID
}

// Capsule is a rod with round ends, tapered if their radii differ.
type Capsule struct {
	A, B             r3.Vec
	RadiusA, RadiusB float64
	Color            color.NRGBA
	Through          bool // it shows faintly through meshes
	ID               ID
}

// Line is an unshaded line whose width does not change with distance.
type Line struct {
	A, B    r3.Vec
	Width   float64 // points; zero means 1
	Color   color.NRGBA
	dashed  bool
	Through bool // it shows faintly through whatever hides it
}

// Triangle is flat and seen from both sides.
type Triangle struct {
	A, B, C r3.Vec
	Color   color.NRGBA
	Edge    color.NRGBA // of its outline; zero for none
	ID      ID
}

// Mesh is a shape placed in the scene, as by AddBone.
type Mesh struct {
	shape *surface
	pose  geom.Pose
	scale r3.Vec // along the shape's own axes; negative mirrors, and all zero means unscaled
	color color.NRGBA
	ID    ID
}

// shadowRod is an unseen rod that darkens the floor beneath it: sharply where it
// is close, softly where it is high.
type shadowRod struct {
	a, b   r3.Vec
	radius float64
}

// Text is words, followed by a measure if Unit is set: "LTHI 3.2 mm". Keeping
// the number apart lets a scene be rebuilt without allocating.
type Text struct {
	Words string
	Value float64 // shown with one decimal; NaN leaves the measure out
	Unit  string
	Color color.NRGBA // zero means the palette's
}

// Label is text near a point, joined to it by a line. It keeps off markers and
// other text, and a plain one that finds no room is left out.
type Label struct {
	At    r3.Vec
	Text  Text
	boxed bool // a callout on a panel, placed before the plain labels
}

// Key is one entry of the legend.
type Key struct {
	Words string
	Color color.NRGBA
	Style Style
}

// addAxes adds a frame's axes: X red, Y green, Z blue.
func (s *Scene) addAxes(p geom.Pose, length float64, opacity float64) {
	for i, axis := range [3]r3.Vec{p.R.X, p.R.Y, p.R.Z} {
		s.AddArrow(p.T, geom.Along(p.T, length, axis), length/48, Fade(s.palette().Axes[i], opacity))
	}
}

// AddArrow adds an arrow whose shaft has the given radius. It shows through meshes.
func (s *Scene) AddArrow(from, to r3.Vec, radius float64, c color.NRGBA) {
	neck := geom.Along(to, -min(8*radius, geom.Distance(from, to)/2), geom.Unit(r3.Sub(to, from)))
	s.Capsules = append(s.Capsules,
		Capsule{A: from, B: neck, RadiusA: radius, RadiusB: radius, Color: c, Through: true},
		Capsule{A: neck, B: to, RadiusA: 2.3 * radius, RadiusB: radius / 4, Color: c, Through: true})
}
