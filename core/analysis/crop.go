package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"solidgait/core/geom"
	"solidgait/core/quality"
	"solidgait/core/study"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/prose"
)

// Crop is the part of a trial that is analysed, in frame indices of the whole
// recording with both ends included.
type Crop struct {
	First int `json:"first"`
	Last  int `json:"last"`
}

// SetCrop keeps only some frames, or with nil all of them. A review counts the
// frames of its repairs, remarks and verdicts from the first that is kept, as
// its Result does, so SetCrop renumbers them. Those outside the crop are kept.
func (r *Review) SetCrop(crop *Crop) {
	before := r.Crop.start()
	r.Crop = crop
	*r = r.renumbered(before - crop.start())
}

func (c *Crop) start() int {
	if c == nil {
		return 0
	}
	return c.First
}

// renumbered returns the review with a number added to each frame index but the crop's.
func (r Review) renumbered(by int) Review {
	if by == 0 {
		return r
	}
	verdicts := r.Verdicts
	r = r.Clone()
	for i := range r.Repairs {
		r.Repairs[i].First += by
		r.Repairs[i].Last += by
	}
	for i := range r.Remarks {
		r.Remarks[i].First += by
		r.Remarks[i].Last += by
	}
	clear(r.Verdicts)
	for id, v := range verdicts {
		if parts, framed := parseID(id); framed {
			parts.span = trial.Span{First: parts.span.First + by, Last: parts.span.Last + by}
			id = parts.String()
		}
		r.Verdicts[id] = v
	}
	return r
}

// uncropped returns the review with its frames counted in the whole recording, as its file has them.
func (r Review) uncropped() Review { return r.renumbered(r.Crop.start()) }

func (c *Crop) check() error {
	if c != nil && (c.First < 0 || c.Last <= c.First) {
		return fmt.Errorf("the crop from %d to %d must run forwards from 0 or later, and keep two frames or more", c.First, c.Last)
	}
	return nil
}

// of returns the kept part of a whole trial. A nil crop keeps all.
func (c *Crop) of(whole *trial.Trial) (*trial.Trial, error) {
	if c == nil {
		return whole, nil
	}
	if err := c.check(); err != nil {
		return whole, err
	}
	if c.Last >= whole.Frames {
		return whole, fmt.Errorf("the review crops the trial to %s, but it has only %s",
			prose.Frames(whole.FirstFrame, trial.Span(*c)), prose.Frames(whole.FirstFrame, trial.Span{Last: whole.Frames - 1}))
	}
	return whole.Crop(trial.Span(*c)), nil
}

// marks returns those marks of the whole trial that fall in the crop, in its frames.
func (c *Crop) marks(whole quality.Repaired) quality.Repaired {
	if c == nil {
		return whole
	}
	kept := quality.Repaired{}
	for label, spans := range whole {
		for _, s := range spans {
			if s.Overlaps(trial.Span(*c)) {
				kept[label] = append(kept[label], trial.Span{First: max(s.First, c.First) - c.First, Last: min(s.Last, c.Last) - c.First})
			}
		}
	}
	return kept
}

// events returns the events that fall in the kept part of a trial.
func (c *Crop) events(events []trial.Event, kept *trial.Trial) []trial.Event {
	if c == nil {
		return events
	}
	return slices.DeleteFunc(slices.Clone(events), func(e trial.Event) bool { return c.cuts(e.Time, kept) })
}

// WholeEvents returns events of the kept part together with those that the crop
// hides, edited or stored, so that Review.SetEvents loses none of them.
func (r *Result) WholeEvents(kept []trial.Event) []trial.Event {
	all := r.read.Events
	if r.Review.Events != nil {
		all, _ = r.Review.events() // Problem has the error
	}
	return slices.Concat(kept, list.Keep(all, func(e trial.Event) bool { return r.Review.Crop.cuts(e.Time, r.Trial) }))
}

// cuts reports whether the crop leaves a time in seconds out of the kept trial.
func (c *Crop) cuts(seconds float64, kept *trial.Trial) bool {
	return c != nil && (kept.Index(seconds) < 0 || kept.Index(seconds) >= kept.Frames)
}

func (c *Crop) truth(whole *study.Truth) *study.Truth {
	if c == nil {
		return whole
	}
	kept := *whole
	kept.Poses, kept.Angles = map[string][]geom.Pose{}, new(*whole.Angles)
	for name, poses := range whole.Poses {
		kept.Poses[name] = trial.Within(poses, trial.Span(*c))
	}
	for side := range kept.Angles {
		for a, values := range kept.Angles[side] {
			kept.Angles[side][a] = trial.Within(values, trial.Span(*c))
		}
	}
	return &kept
}

// prepare repairs and filters the whole trial and then crops it, so that a crop
// changes no sample. It returns the trial before and after the filter.
func (r Review) prepare(whole *trial.Trial) (sharp, smooth *trial.Trial, marks quality.Repaired, err error) {
	if sharp, marks, err = quality.Apply(whole, r.uncropped().Repairs...); err != nil {
		return nil, nil, nil, err
	}
	if r.Cutoff > 0 {
		if smooth, err = quality.LowPass(sharp, r.Cutoff); err == nil {
			smooth, err = r.Crop.of(smooth)
		}
	}
	sharp, cropErr := r.Crop.of(sharp)
	if smooth == nil {
		smooth = sharp
	}
	return sharp, smooth, r.Crop.marks(marks), cmp.Or(err, cropErr)
}
