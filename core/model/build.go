package model

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/internal/prose"
)

// Source says what the anatomical frames are built from. The zero value is Auto.
type Source string

// The sources.
const (
	// Auto takes virtual markers where they are present, unless calibration input is given.
	Auto Source = "auto"
	// VirtualMarkers are the segment points that Vicon's software stores.
	VirtualMarkers Source = "virtual"
	// SkinMarkers runs the whole model.
	SkinMarkers Source = "markers"
)

// Sources lists the sources, the default first.
func Sources() []Source { return []Source{Auto, VirtualMarkers, SkinMarkers} }

// Options say how to model a trial. The zero value recognises the marker set
// and uses what the trial itself stores.
type Options struct {
	Set      *MarkerSet
	Clusters []Cluster // free clusters, in place of a marker set
	// Infer takes the roles from geometry and movement, whatever the labels say.
	// It applies where Set is nil.
	Infer bool
	// Checked says that Set has been held against these markers before. Build
	// then skips that, which changes no frame, and gives no notes on the roles.
	Checked bool
	Source  Source
	Hip     HipModel

	Static *trial.Trial
	Flexed *trial.Trial // a second static trial with the knees bent, for double calibration

	// Functional trials are hip or knee movements, of either side, that give
	// hip centres and knee axes.
	Functional []*trial.Trial
	KneeAxis   KneeAxis

	// Entered values, in mm and degrees by Measure.Name, win over SubjectFile,
	// which wins over the trial and then the static trial. Offsets that the
	// static trial calibrates give way only to entered ones.
	Entered     map[string]float64
	SubjectFile trial.Values
}

func (o Options) calibrates() bool {
	moves := func(name string) bool { // the body mass moves no frame
		m, _, _ := ParseMeasure(name)
		return m != Bodymass
	}
	return o.functional() || o.Static != nil || o.Flexed != nil || slices.ContainsFunc(slices.Collect(maps.Keys(o.Entered)), moves) || len(o.SubjectFile.Entries) > 0 ||
		o.Hip != "" && o.Hip != Davis
}

// Model is a trial's rig with an account of how it was made.
type Model struct {
	Rig     *Rig
	Set     *MarkerSet // nil for free clusters
	Source  Source     // VirtualMarkers or SkinMarkers
	Hip     HipModel   // the regression that placed the hip centres, from skin markers
	Subject []Value    // every measure, known or not
	// RankedNotes are the doubts, missing segments and estimates, the heaviest
	// first. Notes has the same as sentences.
	RankedNotes []note.Note
	Notes       []string
	// FromMovement says which centres and axes were found from movement, with
	// their residuals. The sentences are among the notes too.
	FromMovement []string
	// FunctionalHips says, by trial.Side.Index, which hip centres SCoRE gave in place of Hip.
	FunctionalHips [2]bool
}

// Build calibrates a model and lays it over the trial. It fails if it can build
// no joint; a leg that stops short is told in Notes. The trials are not changed.
func Build(t *trial.Trial, opt Options) (*Model, error) {
	if err := opt.check(t); err != nil {
		return nil, err
	}
	if len(opt.Clusters) > 0 {
		rig, err := freeRig(t, opt.Static, opt.Clusters)
		if err != nil {
			return nil, err
		}
		return &Model{Rig: rig, Source: SkinMarkers}, nil
	}
	c, err := newCalibration(t, opt)
	if err != nil {
		return nil, err
	}
	source, err := c.chooseSource(opt)
	if err != nil {
		return nil, err
	}
	if source == VirtualMarkers {
		c.static, c.flexed = nil, nil
		c.fromVirtual()
	} else if err := c.fromSkinAndMovement(opt); err != nil {
		return nil, err
	}
	if err := c.finish(); err != nil {
		return nil, err
	}
	notes := bothSides(note.Ranked(c.notes))
	functional := [2]bool{c.moved.hips[0] != nil, c.moved.hips[1] != nil}
	return &Model{FromMovement: c.moved.words, FunctionalHips: functional, Rig: c.rig, Set: c.set, Source: source, Hip: c.hip, Subject: c.subject.values(), RankedNotes: notes, Notes: note.Sentences(notes)}, nil
}

func (o Options) check(t *trial.Trial) error {
	switch {
	case o.Source != "" && !slices.Contains(Sources(), o.Source):
		return fmt.Errorf("the source %q is not one of %v", o.Source, Sources())
	case o.Hip != "" && !slices.Contains(HipModels(), o.Hip):
		return fmt.Errorf("the hip model %q is not one of %v", o.Hip, HipModels())
	case t.Frames == 0 || !slices.ContainsFunc(t.Markers, func(m trial.Marker) bool { return m.Seen() }):
		return errors.New("it holds no markers")
	case o.Flexed != nil && o.Static == nil:
		return errors.New("double calibration needs a standing static trial as well as the flexed one")
	case o.Flexed != nil && len(o.Clusters) > 0:
		return errors.New("double calibration needs a marker set, which gives it the knee's flexion")
	}
	return o.checkFunctional()
}

// Subject returns the subject values that are entered or stored for a trial,
// with nothing estimated. It serves where Build fails.
func Subject(t *trial.Trial, opt Options) ([]Value, error) {
	s, err := gather(t, opt)
	if err != nil {
		return nil, err
	}
	s.question()
	return s.values(), nil
}

// calibration is the state of one Build.
type calibration struct {
	set                  *MarkerSet
	walk, static, flexed *binding // the last two may be nil
	standing             bool     // the trial is itself a static one
	hip                  HipModel
	subject              *subject
	rig                  *Rig
	moved                moved

	notes    []note.Note
	replaced []string // stored offsets that the static trial contradicts
	untied   []string // segments that the static trial does not show whole
	noPelvis error    // why the trial has none, or nil
	refusal  error    // why the first leg that stopped short did so
}

func newCalibration(t *trial.Trial, opt Options) (*calibration, error) {
	assigned := &Assignment{Set: opt.Set}
	if opt.Set == nil || !opt.Checked {
		var err error
		if assigned, err = assign(t, opt); err != nil {
			return nil, err
		}
	}
	set := assigned.Set
	subject, err := gather(t, opt)
	if err != nil {
		return nil, err
	}
	c := &calibration{
		set: set, walk: bind(set, t), static: bind(set, opt.Static), flexed: bind(set, opt.Flexed),
		standing: Standing(t), hip: cmp.Or(opt.Hip, set.hip, Davis), notes: assigned.Notes, subject: subject, rig: &Rig{Frames: t.Frames, Rate: t.Rate},
	}
	for _, b := range []*binding{c.static, c.flexed} {
		if b != nil {
			b.calibrates, b.renamed, c.walk.renamed = true, true, false
		}
	}
	return c, nil
}

func (c *calibration) chooseSource(opt Options) (Source, error) {
	some, all := c.walk.hasVirtual()
	switch cmp.Or(opt.Source, Auto) {
	case VirtualMarkers:
		if !some {
			return "", errors.New("it lacks Vicon's virtual markers (PELO, PELP, PELL, LFEO, LFEP and the like)")
		}
		if opt.calibrates() {
			c.inform("Virtual markers carry Vicon's own calibration; the static trial, subject values and hip model given here do not move them.")
		}
		return VirtualMarkers, nil
	case Auto:
		if all && c.set.Frames == PlugInGait && !opt.calibrates() {
			return VirtualMarkers, nil
		}
	}
	return SkinMarkers, nil
}

// reference returns the trial that calibrates: the static one, else the trial itself.
func (c *calibration) reference() *binding { return cmp.Or(c.static, c.walk) }

// referenceStands reports whether that is a static trial, given or the trial itself.
func (c *calibration) referenceStands() bool { return c.static != nil || c.standing }

func (c *calibration) tell(n note.Note) { c.notes = append(c.notes, n) }

// inform adds a note that is worth knowing and casts no doubt on the numbers.
func (c *calibration) inform(format string, args ...any) {
	c.tell(note.New(note.WorthKnowing, format, args...))
}

func lacks(b *binding, labels []string) error {
	if !b.calibrates {
		return fmt.Errorf("the trial lacks %s", prose.List(labels))
	}
	return fmt.Errorf("the static trial %s lacks %s", b.trial.Name, prose.List(labels))
}

// stopped records why a leg ends above a part.
func (c *calibration) stopped(side trial.Side, part Part, why error) {
	c.refusal = cmp.Or(c.refusal, why)
	lost := [...]string{Thigh: "hip, knee or ankle", Shank: "knee or ankle", Foot: "ankle"}[part]
	c.tell(note.New(note.WorthKnowing, "No %s %s angles: %v.", side, lost, why).On(Columns(side, part, Shank, Foot)...))
}
