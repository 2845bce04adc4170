package multibody

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/multibody/internal/joint"
	"solidgait/internal/textfile"
)

// geometryFile is the layout of a geometry, in mm and degrees, for a right limb.
type geometryFile struct {
	Version                   int // of this layout; 1 if absent
	Name, Joint, Source, Note string
	Range                     []float64
	Contact                   []struct {
		Name                  string
		SphereOn              string `toml:"sphere_on"`
		Centre, Point, Normal []float64
		Radius                *float64
	}
	Ligament []struct {
		Name             string
		Proximal, Distal []float64
		Length           *float64
	}
	Pivot []struct {
		Name             string
		Proximal, Distal []float64
	}
}

// ParseMechanism reads a geometry in the TOML layout of the built-in ones. The
// file's name goes into errors, and names a geometry that has no name.
func ParseMechanism(fileName string, text []byte) (*Mechanism, error) {
	m, err := parseMechanism(text)
	if err != nil {
		return nil, fmt.Errorf("joint geometry %s: %w", fileName, err)
	}
	m.name = cmp.Or(m.name, strings.TrimSuffix(fileName, filepath.Ext(fileName)))
	return m, nil
}

func parseMechanism(data []byte) (*Mechanism, error) {
	text, _ := textfile.Decode(data)
	var file geometryFile
	meta, err := toml.Decode(text, &file)
	if file.Version > 1 {
		return nil, fmt.Errorf("it has version %d, which needs a newer solidgait", file.Version)
	}
	if err != nil {
		return nil, err
	}
	if unknown := meta.Undecoded(); len(unknown) > 0 {
		return nil, fmt.Errorf("unknown key %s", unknown[0])
	}
	m := &Mechanism{name: strings.TrimSpace(file.Name), source: file.Source, note: file.Note}
	switch word(file.Joint) {
	case "knee":
	case "ankle":
		m.joint = Ankle
	default:
		return nil, fmt.Errorf(`joint is %q, and must be "knee" or "ankle"`, file.Joint)
	}
	m.elements, err = file.elements()
	if err != nil {
		return nil, err
	}
	return m, m.trace(file.Range)
}

func word(s string) string { return strings.ToLower(strings.TrimSpace(s)) }

// elementReader keeps the first fault that it meets.
type elementReader struct {
	elements []element
	title    string // of the element being read
	err      error
}

// largest bounds the coordinates and sizes in a joint, in mm.
const largest = 1000

func (r *elementReader) fail(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("%s: %s", r.title, fmt.Sprintf(format, args...))
	}
}

// begin adds an element and returns it to be filled in.
func (r *elementReader) begin(table, name string, index int) *element {
	name = cmp.Or(strings.TrimSpace(name), fmt.Sprintf("%s%d", table, index+1))
	r.title = fmt.Sprintf("%s %q", table, name)
	if slices.ContainsFunc(r.elements, func(e element) bool { return strings.EqualFold(e.name, name) }) {
		r.fail("the name is used twice")
	}
	r.elements = append(r.elements, element{name: name})
	return &r.elements[len(r.elements)-1]
}

func (r *elementReader) vector(key string, v []float64) r3.Vec {
	if len(v) != 3 || !(math.Abs(v[0])+math.Abs(v[1])+math.Abs(v[2]) < largest) {
		r.fail("%s must be three numbers, [x, y, z], within %d mm of the joint centre", key, largest)
		return r3.Vec{}
	}
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}
}

// size returns a radius or length, which defaults to its value at neutral.
func (r *elementReader) size(key string, given *float64, neutral, least float64) float64 {
	size := neutral
	if given != nil {
		size = *given
	}
	if !(size >= least && size < largest) {
		r.fail("%s is %g, and must be from %g to %d mm", key, size, least, largest)
	}
	return size
}

func (f *geometryFile) elements() ([]element, error) {
	if n := len(f.Contact) + len(f.Ligament) + 3*len(f.Pivot); n != 5 {
		return nil, fmt.Errorf("it has %d equations and needs 5: a contact or a ligament gives one, a pivot three "+
			"(to do without a ligament, keep it in the file and drop it by name)", n)
	}
	var r elementReader
	for i, p := range f.Pivot {
		e := r.begin("pivot", p.Name, i)
		e.pivot, e.Proximal, e.Distal = true, r.vector("proximal", p.Proximal), r.vector("distal", p.Distal)
	}
	for i, c := range f.Contact {
		e := r.begin("contact", c.Name, i)
		centre, point := r.vector("centre", c.Centre), r.vector("point", c.Point)
		e.Normal = geom.Unit(r.vector("normal", c.Normal))
		if !(math.Abs(geom.Norm(e.Normal)-1) < 1e-9) {
			r.fail("normal has no length")
		}
		height := r3.Dot(r3.Sub(centre, point), e.Normal)
		if height < -1 {
			r.fail("normal must point from the plane to the sphere's centre")
		}
		e.Size = r.size("radius", c.Radius, height, 0)
		switch word(c.SphereOn) {
		case "proximal":
			e.Kind, e.Proximal, e.Distal = joint.ProximalSphere, centre, point
		case "distal":
			e.Kind, e.Proximal, e.Distal = joint.DistalSphere, point, centre
		default:
			r.fail(`sphere_on is %q, and must be "proximal" or "distal"`, c.SphereOn)
		}
	}
	for i, l := range f.Ligament {
		e := r.begin("ligament", l.Name, i)
		e.Proximal, e.Distal = r.vector("proximal", l.Proximal), r.vector("distal", l.Distal)
		e.Size = r.size("length", l.Length, geom.Distance(e.Proximal, e.Distal), 1)
	}
	return r.elements, r.err
}

// trace follows the mechanism over a range in degrees, or without one as far
// as it goes within what the joint could ever do.
func (m *Mechanism) trace(degrees []float64) (err error) {
	given := degrees != nil
	if !given {
		degrees = [...][]float64{Knee: {-45, 160}, Ankle: {-80, 60}}[m.joint]
	}
	if len(degrees) != 2 || !(-170 <= degrees[0] && degrees[0] <= 0 && 0 <= degrees[1] && degrees[1] <= 170 && degrees[1]-degrees[0] >= 10) {
		return errors.New("range must be [least, greatest] in degrees: at least 10 apart, on either side of 0 and within 170 of it")
	}
	low, high := m.joint.aboutZ(degrees[0]*geom.Degree, degrees[1]*geom.Degree)
	m.branch, err = joint.Trace(m.equations(), m.joint.sequence(), low, high)
	if err != nil {
		return err
	}
	if from, to := m.branch.Range(); given && (from > low || to < high) {
		return fmt.Errorf("range is %g° to %g°, but the mechanism locks outside %s", degrees[0], degrees[1], m.rangeText())
	}
	return nil
}
