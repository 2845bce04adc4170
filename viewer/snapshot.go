package viewer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"slices"

	"solidgait/core/analysis"
	"solidgait/core/trial"
	"solidgait/viewer/internal/movie"
)

// Limits of exported pictures.
const (
	MaxSide       = 4096 // pixels
	MaxGIFSide    = 1920
	MaxGIFSeconds = 60 // of playing time
)

// Shot says how to picture a result. The zero value is the window's first view.
type Shot struct {
	Width, Height int     // pixels; zero means 1280 × 800, or 800 × 600 for a GIF
	scale         float64 // pixels per point, to suit the size
	View          View
	Close         bool    // frame the display's selection, not the legs
	Zoom          float64 // magnifies; zero means 1
	// Camera replaces View, Close and Zoom if it is set. A GIF follows the subject from the
	// camera's Anchor unless Fixed is set.
	Camera  *Camera
	Fixed   bool
	Display *Display // nil means the default layers, dark
}

func (s Shot) complete(width, height int) Shot {
	s.Width, s.Height = cmp.Or(s.Width, width), cmp.Or(s.Height, height)
	s.scale = max(1, float64(min(s.Width, s.Height))/800)
	if s.Display == nil {
		s.Display = &Display{Layers: DefaultLayers}
	}
	return s
}

func (s Shot) camera(stage *Stage, frame int) Camera {
	if s.Camera != nil {
		return *s.Camera
	}
	if c, riding := stage.CloseUpCamera(*s.Display, s.View); riding {
		c.Zoom(cmp.Or(s.Zoom, 1))
		return c
	}
	c := stage.Camera(frame, s.View)
	if s.Close {
		c.Frame(stage.Bounds(frame, s.Display.Selection))
		c.Anchor = c.Target
	}
	c.Zoom(cmp.Or(s.Zoom, 1))
	if !s.Close { // a wider view gains the upper body, not more floor
		c.Target.Z += 0.7 * max(c.Radius-stage.path.radius, 0)
	}
	return c
}

// Snapshot returns a picture of a result at a frame index. Sides are cut to MaxSide.
func Snapshot(r *analysis.Result, frame int, shot Shot) *image.RGBA {
	shot = shot.complete(1280, 800)
	stage := NewStage(r)
	return new(Renderer).Render(stage.Scene(frame, *shot.Display), shot.camera(stage, frame),
		min(shot.Width, MaxSide), min(shot.Height, MaxSide), shot.scale)
}

// Clip is the part of a trial to animate.
type Clip struct {
	Span     *trial.Span           // frame indices; nil means the whole trial
	Speed    float64               // 1 or zero is real time
	Progress func(done, total int) // may be nil
}

// gifDelay is in hundredths of a second. 25 frames a second is a rate that
// every browser and slide program honours.
const gifDelay = 4

// WriteGIF writes playback as an animated GIF that loops, holding one frame in
// memory at a time. It returns the frames that it covers, which stop short of
// the clip's end after MaxGIFSeconds.
func WriteGIF(ctx context.Context, w io.Writer, r *analysis.Result, shot Shot, clip Clip) (trial.Span, error) {
	shot = shot.complete(800, 600)
	span, speed := trial.Span{Last: r.Trial.Frames - 1}, cmp.Or(clip.Speed, 1)
	if clip.Span != nil {
		span = trial.Span{First: max(clip.Span.First, 0), Last: min(clip.Span.Last, span.Last)}
	}
	switch {
	case min(shot.Width, shot.Height) < 1 || max(shot.Width, shot.Height) > MaxGIFSide:
		return span, fmt.Errorf("a GIF cannot be %d × %d pixels: each side must be from 1 to %d", shot.Width, shot.Height, MaxGIFSide)
	case !(speed >= 0.01 && speed <= 100):
		return span, fmt.Errorf("the speed %v is not from 0.01 to 100", speed)
	case span.Len() < 1 || !(r.Trial.Rate > 0):
		return span, errors.New("there are no frames to animate")
	}
	step := r.Trial.Rate * speed * gifDelay / 100 // the trial's frames per picture
	pictures := max(math.Round(float64(span.Len())/step), 1)
	if most := float64(MaxGIFSeconds * 100 / gifDelay); pictures > most {
		pictures, span.Last = most, span.First+int(math.Ceil(most*step))-1
	}
	total := int(pictures)

	stage := NewStage(r)
	camera := shot.camera(stage, span.First)
	_, riding := stage.CloseUpCamera(*shot.Display, shot.View)
	var renderer Renderer
	picture := func(n int) *image.RGBA {
		frame, c := min(span.First+int(float64(n)*step+0.5), span.Last), camera
		switch {
		case shot.Fixed || riding:
		case shot.Close && shot.Camera == nil:
			centre, _ := stage.Bounds(frame, shot.Display.Selection)
			c.Follow(centre)
		default:
			c.Follow(stage.Centre(frame))
		}
		scene := stage.Scene(frame, *shot.Display)
		if shot.Display.Layers.Has(Legend) {
			scene.addClock(clock(r.Trial, frame, speed))
		}
		return renderer.Render(scene, c, shot.Width, shot.Height, shot.scale)
	}

	colors := movie.Histogram{}
	for n := 0; n < total && ctx.Err() == nil; n += total/12 + 1 {
		colors.Add(picture(n))
	}
	colors.Add(swatches(cmp.Or(shot.Display.Palette, Dark())))
	out := movie.NewWriter(w, image.Pt(shot.Width, shot.Height), colors.Palette())
	for n := range total {
		if err := ctx.Err(); err != nil {
			return span, err
		}
		if err := out.Frame(picture(n), gifDelay); err != nil {
			return span, err
		}
		if clip.Progress != nil {
			clip.Progress(n+1, total)
		}
	}
	return span, out.Close()
}

// addClock puts the time first among the notes, or under a title last: the
// lines there belong to it.
func (s *Scene) addClock(words string) {
	line := 0
	if s.title.Words != "" {
		line = len(s.Notes)
	}
	s.Notes = slices.Insert(s.Notes, line, Text{Words: words, Color: s.palette().Muted})
}

func clock(t *trial.Trial, frame int, speed float64) string {
	text := fmt.Sprintf("Frame %d   %.2f s", t.FirstFrame+frame, t.Time(frame))
	if speed != 1 {
		text += fmt.Sprintf("   %.3g× speed", speed)
	}
	return text
}

// swatches pictures the colours of flags, which may show too briefly for the
// sampled frames to have them.
func swatches(p *Palette) *image.RGBA {
	s := Scene{Palette: p, Floor: Floor{Hidden: true}, NoGizmo: true}
	for i, c := range []color.NRGBA{p.Fault, p.Deformed, p.repaired, blend(p.Bone, p.Fault, flagTint), blend(p.Bone, p.Deformed, flagTint)} {
		ball := Sphere{Radius: 45, Color: c}
		ball.Centre.Y = 100 * (float64(i) - 2)
		s.Spheres = append(s.Spheres, ball)
	}
	return new(Renderer).Render(&s, Camera{Radius: 50}, 500, 100, 1)
}
