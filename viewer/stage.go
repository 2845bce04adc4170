package viewer

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/multibody"
	"solidgait/core/quality"
	"solidgait/core/trial"
)

// Stage builds the scene for any frame of one analysis. Frames are indices
// from zero, and those outside the trial stand for its ends. A stage is not
// safe for concurrent use; it is cheap to make another.
type Stage struct {
	trial     *trial.Trial
	rig       *model.Rig // may be nil
	result    *analysis.Result
	chosen    solved
	threshold float64

	points       []point
	segments     []segment
	faults       []fault
	upper, legs  []stick
	path         path
	forward      r3.Vec
	markerRadius float64
	forces       forces

	restless int     // the point that strays most over the trial, or −1
	scaleTo  float64 // mm at the top of the colour scale

	scene Scene
	spare Scene // the other pane
	sides sides
	close closeUp
	// Of the scene being built:
	frame   int
	display Display
	colors  *Palette
	cast    cast
	words   wordCache
	ghost   solved
	shapes  multibody.Shapes
}

// point is a marker of the trial or a computed point of the rig. Its ID is its index plus 1.
type point struct {
	label    string
	pos      []r3.Vec
	side     trial.Side
	virtual  bool
	segment  int       // the first that it tracks, or −1
	distance []float64 // from its solid place there; may be nil
	index    int       // among that segment's points
	repaired []trial.Span
	// In the frame being built:
	faulty bool
	shown  r3.Vec // exaggerated
}

// segment is a segment of the rig. Its ID is −1 less its index.
type segment struct {
	*model.Segment
	deformation quality.SegmentDeformation
	poses       []geom.Pose     // may be nil
	truth       []geom.Pose     // may be nil
	levels      []quality.Level // may be nil
	points      []int           // in Stage.points, for each of Points
	plate       plate

	title, deformedNote, quietNote, missingNote string
	// In the frame being built:
	level quality.Level // zero if quiet
	quiet bool          // its only flag is movement that returns with each cycle
}

type fault struct {
	span     trial.Span
	sentence string
	points   []int
}

// NewStage prepares the frames of a result. One without a model shows its markers.
func NewStage(r *analysis.Result) *Stage {
	s := &Stage{trial: r.Trial, rig: r.Rig, result: r, threshold: r.Review.DeformedAt()}
	s.chosen.set(r.Solution)
	labels := newLabelled(r.Trial)
	for _, m := range r.Trial.Markers {
		side, _ := labels.side(m.Label)
		s.points = append(s.points, point{label: m.Label, pos: m.Pos, side: side, virtual: m.Virtual, segment: -1, repaired: r.Repaired[m.Label]})
	}
	if !slices.ContainsFunc(r.Trial.Markers, func(m trial.Marker) bool { return !m.Virtual && m.Seen() }) {
		for i := range s.points {
			s.points[i].virtual = false // there would be nothing to see
		}
	}
	if r.Rig != nil {
		for i, m := range r.Rig.Segments {
			seg := segment{Segment: m, title: m.Title(), deformedNote: m.Title() + " deformed", missingNote: m.Title() + ": no pose"}
			if i < len(r.Deformations) {
				seg.deformation = r.Deformations[i]
			}
			if i < len(r.Levels) {
				seg.levels = r.Levels[i]
			}
			if r.Truth != nil {
				seg.truth = r.Truth.Poses[m.Name]
			}
			if solid := seg.deformation.Solid; solid != nil {
				seg.plate = newPlate(solid.Shape)
			}
			seg.quietNote = m.Title() + ", as in each cycle"
			seg.poses = s.chosen.poses(i)
			s.addSegment(seg)
		}
	}
	for _, f := range r.Standing() {
		if f.Level == quality.Fault {
			s.addFault(f)
		}
	}
	s.survey()
	s.upper, s.legs = labels.sticks(upperChains), labels.sticks(legChains)
	s.path = newPath(r.Trial, r.Rig, s.legs)
	s.forward = s.facing(labels)
	s.prepareForces()
	s.markerRadius = min(max(s.path.radius/75, 3), 9)
	return s
}

func (s *Stage) addSegment(seg segment) {
	for k, p := range seg.Points {
		i := slices.IndexFunc(s.points, func(q point) bool { return len(q.pos) > 0 && len(p.Pos) > 0 && &q.pos[0] == &p.Pos[0] })
		if i < 0 && !p.Computed {
			i = s.find(p.Label)
		}
		if i < 0 {
			i, s.points = len(s.points), append(s.points, point{label: p.Label, pos: p.Pos, segment: -1})
		}
		seg.points = append(seg.points, i)
		if q := &s.points[i]; q.segment < 0 {
			q.segment, q.virtual, q.side = len(s.segments), q.virtual || p.Computed, cmp.Or(seg.Side, q.side)
			if k < len(seg.deformation.Distance) {
				q.distance = seg.deformation.Distance[k]
			}
			q.index = k
		}
	}
	s.segments = append(s.segments, seg)
}

func (s *Stage) addFault(f quality.Finding) {
	entry := fault{span: f.Span, sentence: f.Sentence(s.trial.FirstFrame)}
	for _, label := range f.Markers {
		if i := s.find(label); i >= 0 {
			entry.points = append(entry.points, i)
		}
	}
	s.faults = append(s.faults, entry)
}

// find returns the index of the point with a label, or −1. One that tracks a
// segment comes before a namesake.
func (s *Stage) find(label string) int {
	found := -1
	for i := range s.points {
		if p := &s.points[i]; label != "" && strings.EqualFold(p.label, label) && (found < 0 || p.segment >= 0 && s.points[found].segment < 0) {
			found = i
		}
	}
	return found
}

// selected returns the indices of a selection's point and segment, each −1 if there is none.
func (s *Stage) selected(sel Selection) (pointIndex, segmentIndex int) {
	pointIndex = s.find(sel.Marker)
	for i := range s.segments {
		if s.segments[i].Name == sel.Segment {
			return pointIndex, i
		}
	}
	if pointIndex >= 0 {
		return pointIndex, s.points[pointIndex].segment
	}
	return -1, -1
}

// Selection returns what an ID from one of the stage's scenes stands for.
func (s *Stage) Selection(id ID) (sel Selection) {
	segment := -1 - int(id)
	if id > 0 && int(id) <= len(s.points) {
		sel.Marker, segment = s.points[id-1].label, s.points[id-1].segment
	}
	if segment >= 0 && segment < len(s.segments) {
		sel.Segment = s.segments[segment].Name
	}
	return sel
}

// Named returns the selection of a segment's name or a marker's label, in any letter case.
func (s *Stage) Named(name string) (Selection, bool) {
	for i := range s.segments {
		if strings.EqualFold(s.segments[i].Name, name) {
			return s.Selection(segmentID(i)), true
		}
	}
	i := s.find(name)
	return s.Selection(ID(i + 1)), i >= 0
}

// facing returns the model's walking direction. Without one it is read from
// the left and right markers, or else from the path.
func (s *Stage) facing(labels labelled) r3.Vec {
	if len(s.segments) > 0 && s.segments[0].Part != model.Free && geom.Norm(s.rig.Progression.X) > 0 {
		return s.rig.Progression.X
	}
	var left r3.Vec
	for _, m := range s.trial.Markers {
		if side, twin := labels.side(m.Label); side == trial.Left && !m.Virtual {
			for f := s.path.first; f < min(s.path.first+2*keysPerSecond*s.path.every, len(m.Pos)); f++ {
				if d := r3.Sub(m.Pos[f], twin[f]); finite(d) {
					left = r3.Add(left, d)
				}
			}
		}
	}
	if travel := r3.Sub(s.path.at(s.trial.Frames), s.path.at(0)); math.Hypot(travel.X, travel.Y) > 1000 {
		if travel.Z = 0; r3.Cross(travel, left).Z < 0 { // walking backwards
			travel = r3.Scale(-1, travel)
		}
		return geom.Unit(travel)
	}
	return geom.Unit(known(r3.Cross(left, r3.Vec{Z: 1}), r3.Vec{X: 1}))
}

// Forward returns the direction that the subject faces, for Camera.Look.
func (s *Stage) Forward() r3.Vec { return s.forward }

// FirstFrame returns the first frame that shows nearly all of the subject.
func (s *Stage) FirstFrame() int { return s.path.first }

// Centre returns the middle of the legs, for Camera.Follow. It moves smoothly
// and is never a gap.
func (s *Stage) Centre(frame int) r3.Vec { return s.path.at(s.clamp(frame)) }

// Camera returns a standard view with the legs large, ready to follow Centre.
func (s *Stage) Camera(frame int, v View) Camera {
	c := NewCamera(s.Centre(frame), s.path.radius)
	c.Anchor = c.Target
	c.Look(v, s.forward)
	return c
}

// Bounds returns a sphere around a selection, for Camera.Frame. With nothing
// selected, or nothing of it seen in that frame, it is around the legs.
func (s *Stage) Bounds(frame int, sel Selection) (centre r3.Vec, radius float64) {
	frame = s.clamp(frame)
	p, i := s.selected(sel)
	if p >= 0 && finite(at(s.points[p].pos, frame)) {
		return s.points[p].pos[frame], s.path.radius / 3
	}
	if i >= 0 {
		seg := &s.segments[i]
		pose := poseAt(seg.poses, frame)
		places := []r3.Vec{pose.Apply(seg.Proximal)}
		if seg.Part != model.Free {
			places = append(places, pose.T)
		}
		for _, p := range seg.Points {
			places = append(places, at(p.Pos, frame))
		}
		centre = geom.Mean(places)
		for _, p := range places {
			if d := geom.Distance(p, centre); d > radius {
				radius = d
			}
		}
		if finite(centre) {
			return centre, 1.2*radius + 50
		}
	}
	return s.Centre(frame), s.path.radius
}

func (s *Stage) clamp(frame int) int { return max(min(frame, s.trial.Frames-1), 0) }

func at(track []r3.Vec, frame int) r3.Vec {
	if frame < 0 || frame >= len(track) {
		return geom.Gap()
	}
	return track[frame]
}

func poseAt(track []geom.Pose, frame int) geom.Pose {
	if frame < 0 || frame >= len(track) {
		return geom.GapPose()
	}
	return track[frame]
}

func valueAt(track []float64, frame int) float64 {
	if frame >= len(track) {
		return math.NaN()
	}
	return track[frame]
}
