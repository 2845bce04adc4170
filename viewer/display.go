package viewer

import (
	"fmt"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/model"
)

// Layers is a set of the things that a stage can show.
type Layers uint32

// The layers.
const (
	RawMarkers Layers = 1 << iota
	SolidMarkers
	Deformation // a line from each solid place to its raw marker
	SolidTriangles
	SegmentFrames
	JointCentres
	Bones
	Sticks // between markers with well-known labels, where there are no bones
	Trails
	Labels
	VirtualMarkers // those that the file stores
	Ghost          // Display.Ghost
	Truth          // of a simulated trial
	Mechanisms
	ScrewAxis // of the selected segment
	FloorGrid
	Legend // with the notes on the frame

	// DefaultLayers is what a new window shows.
	DefaultLayers = AllLayers &^ (Trails | Labels | VirtualMarkers | Truth | ScrewAxis)
	// AllLayers is every layer.
	AllLayers = Legend<<1 - 1
)

// LayerInfo names one layer.
type LayerInfo struct {
	Layer Layers
	name  string // for flags and settings
	Title string // for menus
}

// LayerList returns the layers in the order for a menu.
func LayerList() []LayerInfo {
	return []LayerInfo{
		{RawMarkers, "raw", "Raw markers"},
		{SolidMarkers, "solid", "Solidified markers"},
		{Deformation, "deformation", "Deformation lines"},
		{SolidTriangles, "triangles", "Solid triangles"},
		{SegmentFrames, "frames", "Segment frames"},
		{JointCentres, "joints", "Joint centres"},
		{Bones, "bones", "Bones"},
		{Sticks, "sticks", "Stick figure"},
		{Trails, "trails", "Trails"},
		{Labels, "labels", "Labels"},
		{VirtualMarkers, "virtual", "Virtual markers"},
		{Ghost, "ghost", "Second estimator"},
		{Truth, "truth", "True bones"},
		{Mechanisms, "mechanisms", "Joint mechanisms"},
		{ScrewAxis, "screw", "Screw axis"},
		{FloorGrid, "floor", "Floor"},
		{Legend, "legend", "Legend"},
	}
}

// Has reports whether l holds any of the given layers.
func (l Layers) Has(layers Layers) bool { return l&layers != 0 }

// String returns the layers' names joined by commas, or "none".
func (l Layers) String() string {
	var names []string
	for _, info := range LayerList() {
		if l.Has(info.Layer) {
			names = append(names, info.name)
		}
	}
	if names == nil {
		return "none"
	}
	return strings.Join(names, ",")
}

// ParseLayers reads names joined by commas, among them "all", "default" and
// "none". A name after "-" is taken away, and a list that begins with "+" or
// "-" starts from the default layers: "+labels,-bones".
func ParseLayers(list string) (Layers, error) {
	known := map[string]Layers{"all": AllLayers, "default": DefaultLayers, "none": 0}
	for _, info := range LayerList() {
		known[info.name] = info.Layer
	}
	var layers Layers
	for i, word := range strings.Split(list, ",") {
		word = strings.ToLower(strings.TrimSpace(word))
		name := strings.TrimLeft(word, "+-")
		layer, ok := known[name]
		if !ok {
			return 0, fmt.Errorf("no layer is called %q; choose from %v", name, AllLayers)
		}
		if i == 0 && name != word {
			layers = DefaultLayers
		}
		layers |= layer
		if word[0] == '-' {
			layers &^= layer
		}
	}
	return layers, nil
}

// Selection is a marker, a segment, or a marker with its segment. The zero
// value is nothing.
type Selection struct {
	Segment string // as model.Segment.Name
	Marker  string // a label of the trial, or of a computed point
}

// Mode is a way of picturing a frame.
type Mode uint8

// The modes.
const (
	BonesMode   Mode = iota // the skeleton, with markers coloured by side
	MarkersMode             // faint bones, each raw cluster as an outline and its solid as a plate
	SideBySide              // raw on the left and solidified on the right, under one camera
	// CloseUp rides on the selected segment, and needs Stage.CloseUpCamera. It is
	// MarkersMode if no segment with a solid is selected.
	CloseUp
)

// String returns the mode's name for flags and settings.
func (m Mode) String() string { return [...]string{"bones", "markers", "side-by-side", "close-up"}[m] }

// Display says what a stage shows.
type Display struct {
	Mode    Mode
	Layers  Layers
	Palette *Palette // nil means Dark
	// Exaggeration multiplies each raw marker's distance from its solid place;
	// below 1 it counts as 1. Colours and numbers keep the true distance.
	Exaggeration float64
	// The force plates with their ground reactions, and the butterfly of each
	// contact, are drawn with the floor in BonesMode unless these hide them.
	NoForces, NoButterfly bool
	// WholeTrial makes the close-up trace the trial, and not the current cycle.
	WholeTrial bool

	Selection Selection
	// Marked are labels to ring and name besides the selection, as while
	// markers are being assigned to a segment.
	Marked []string
	// ScrewSpan is the number of frames from the one shown to the other end of
	// the screw axis's movement; it may be negative. Zero means a tenth of a second.
	ScrewSpan int

	// Roles, if set, shows the markers as it takes them, in place of the model.
	Roles *model.Assignment

	// Ghost is another estimator's solution for the same result, or nil.
	Ghost *analysis.Solution
}
