package viewer

import (
	"image"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/study"
	"solidgait/core/trial"
)

func skin(mode Mode) Display {
	return Display{Mode: mode, Layers: DefaultLayers, Exaggeration: 5, Selection: Selection{Segment: "l_thigh"}}
}

// A rigid walk has each solid place where the marker would have been.
func TestExaggerationMovesOnlyTheMarkerThatMoved(t *testing.T) {
	offset := r3.Vec{X: 30, Z: 40}
	rigid := walk(study.WalkOptions{Frames: 200})
	stage := NewStage(walk(study.WalkOptions{Frames: 200, Faults: []study.Fault{
		{Kind: study.Spike, Marker: "LKNE", Span: trial.Span{First: 90, Last: 90}, Offset: offset},
	}}))
	for _, mode := range []Mode{BonesMode, MarkersMode, SideBySide} {
		s := stage.Scene(90, skin(mode))
		for _, p := range rigid.Rig.Segments[1].Points {
			want, c := p.Pos[90], Dark().distances[0]
			if p.Label == "LKNE" {
				want, c = geom.Along(want, 5, offset), Dark().distances[3]
			}
			if !slices.ContainsFunc(s.Spheres, func(b Sphere) bool {
				return b.Style == Ball && geom.Distance(b.Centre, want) < 2 && (mode == BonesMode || b.Color.R/16 == c.R/16)
			}) {
				t.Errorf("%v: %s is out of place or colour", mode, p.Label)
			}
			if mode == SideBySide && !slices.ContainsFunc(s.beside.Spheres, func(b Sphere) bool { return geom.Distance(b.Centre, p.Pos[90]) < 0.5 }) {
				t.Errorf("the solidified %s is out of place", p.Label)
			}
		}
		if s.exaggeration != "×5" {
			t.Errorf("%v: the tag is %q", mode, s.exaggeration)
		}
	}
}

func TestEitherSideCanBePicked(t *testing.T) {
	stage, d := NewStage(demo()), skin(SideBySide)
	d.Exaggeration = 1
	camera := stage.Camera(40, Side)
	x, y, _ := camera.inPane(image.Rect(0, 0, 450, 700)).Project(demo().Trial.Marker("RKNE").Pos[40], 450, 700)
	for _, left := range []float64{0, 450} {
		if got := stage.Selection(stage.Scene(40, d).Pick(camera, 900, 700, left+x, y)); got.Marker != "RKNE" {
			t.Errorf("picked %v", got)
		}
	}
}

func TestTheCloseUpStandsStillAndTellsEliminatedFrames(t *testing.T) {
	r := walk(study.WalkOptions{Seed: 4, Frames: 200, SoftTissue: 10})
	stage, d := NewStage(r), skin(CloseUp)
	d.WholeTrial = true
	bone, plate := stage.Scene(10, d).Meshes[0].pose, stage.Scene(10, d).Triangles[0]
	s := stage.Scene(77, d)
	if s.Meshes[0].pose != bone || s.Triangles[0] != plate {
		t.Error("the bone or the solid moves")
	}
	pieces := slices.DeleteFunc(slices.Clone(s.Lines), func(l Line) bool { return l.Color != Dark().eliminated })
	if want := 50 * len(r.Rig.Segments[1].Points); len(pieces) != want {
		t.Errorf("%d are eliminated, want a quarter of the frames of each marker: %d", len(pieces), want)
	}
	// The law of cosines gives the angle at the first vertex.
	var v [3]r3.Vec
	for i, k := range r.Deformations[1].Solid.Markers {
		v[i] = r.Rig.Segments[1].Points[k].Pos[77]
	}
	a, b, c := geom.Distance(v[1], v[2]), geom.Distance(v[0], v[1]), geom.Distance(v[0], v[2])
	if want := math.Acos((b*b+c*c-a*a)/(2*b*c)) / geom.Degree; math.Abs(s.chart.raw[0][77]-want) > 1e-6 {
		t.Errorf("the angle is %g°, want %g°", s.chart.raw[0][77], want)
	}
}

func TestEveryModeDrawsAtAnySize(t *testing.T) {
	stage := NewStage(demo())
	var r Renderer
	for mode := range CloseUp + 1 {
		for _, size := range []image.Point{{1, 1}, {5, 4}, {61, 300}, {401, 203}} {
			for _, frame := range []int{0, 265, 475, 599} {
				d := skin(mode)
				d.Selection.Segment = "r_foot"
				if got := r.Render(stage.Scene(frame, d), Shot{Display: &d}.camera(stage, frame), size.X, size.Y, 1).Rect.Size(); got != size {
					t.Errorf("%v is %v, want %v", mode, got, size)
				}
			}
		}
	}
}

func TestAPlateCoversItsClusterOnce(t *testing.T) {
	square := []r3.Vec{{}, {X: 100}, {X: 100, Y: 100}, {Y: 100}, geom.Gap()}
	if p := newPlate(square); len(p.faces) != 2 || len(p.rim) != 4 {
		t.Errorf("a square has %+v", p)
	}
	if p := newPlate(append(square, r3.Vec{X: 40, Y: 55, Z: 9})); len(p.faces) != 4 || len(p.rim) != 4 {
		t.Errorf("a square with a middle has %+v", p)
	}
}

func TestLabelsKeepOffMarkers(t *testing.T) {
	stage := NewStage(demo())
	s, camera := stage.Scene(100, Display{Layers: RawMarkers | Labels}), stage.Camera(100, Oblique)
	var r Renderer
	r.Render(s, camera, 900, 700, 1)
	written := r.overlay.taken[1+len(s.Spheres):] // after the tag and the markers
	if len(written) < 30 {
		t.Fatalf("only %d labels", len(written))
	}
	for _, marker := range s.Spheres {
		x, y, _ := camera.Project(marker.Centre, 900, 700)
		if slices.ContainsFunc(written, image.Pt(int(x), int(y)).In) {
			t.Errorf("a label covers %v", stage.Selection(marker.ID))
		}
	}
}
