package cli

import (
	"cmp"
	"fmt"
	"image/png"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"solidgait/core/analysis"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/viewer"
)

// snapshotFlags is the picture that the command line asks for.
type snapshotFlags struct {
	cmd                       *cobra.Command
	frame, to                 int
	size, view, layers, theme string
	mode, selected, ghost     string
	speed                     float64
	shot                      viewer.Shot
	display                   viewer.Display
}

func snapshotCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "snapshot FILE --frame N -o X.png",
		Short: "The 3D view as a picture, or playback as an animated GIF",
		Long: "Draws the 3D view of one frame as a PNG, or of playback as a GIF. It needs no display.\n" +
			"A trial that cannot be modelled shows its markers.\n\nLayers: " + strings.ReplaceAll(viewer.AllLayers.String(), ",", ", ") + ".",
		Example: "  solidgait snapshot walk.c3d --frame 212 -o frame.png --view side --layers +labels,-bones\n" +
			"  solidgait snapshot walk.c3d --show close-up --select l_thigh -o thigh.png\n" +
			"  solidgait snapshot walk.c3d --frame 100 --to 300 --speed 0.5 -o walk.gif",
		Args: arguments("FILE"),
	}
	settings := addSettings(cmd, withModel|withEstimator|withSegments|withDeformation)
	out := addOutput(cmd, "write to `PATH`, a .png or a .gif").required()
	f := addSnapshotFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		animated := out.extension() == ".gif"
		if !animated && out.extension() != ".png" && out.path != "-" {
			return usagef("%s must end in .png or .gif", out.path)
		}
		if err := f.parse(animated); err != nil {
			return err
		}
		res, err := settings.analyse(args[0])
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(res.Trial.Markers, func(m trial.Marker) bool { return m.Seen() }) {
			return fmt.Errorf("%s has no markers to draw", res.Trial.Name)
		}
		if err := res.Err(); err != nil {
			warn(cmd, err.Error(), "The picture shows no bones.")
		}
		span, err := f.apply(res, animated)
		if err != nil {
			return err
		}
		return out.write(inputs(res.Recording), func(w io.Writer) error {
			if !animated {
				return png.Encode(w, viewer.Snapshot(res, span.First, f.shot))
			}
			done, err := viewer.WriteGIF(cmd.Context(), w, res, f.shot, viewer.Clip{Span: &span, Speed: f.speed})
			if err == nil && done != span {
				settings.tell(res.Trial, fmt.Sprintf("The GIF stops at frame %d, after %d seconds of playing.", res.Trial.FirstFrame+done.Last, viewer.MaxGIFSeconds))
			}
			return err
		})
	}
	return cmd
}

func addSnapshotFlags(cmd *cobra.Command) *snapshotFlags {
	f, flags := &snapshotFlags{cmd: cmd}, cmd.Flags()
	flags.IntVar(&f.frame, "frame", 0, "the frame `N` by the file's own number, or a GIF's first (default: the first that shows the subject)")
	flags.IntVar(&f.to, "to", 0, "a GIF's last frame `M`; for a PNG, the other end of the screw axis's movement")
	flags.StringVar(&f.size, "size", "", "`WIDTHxHEIGHT` in pixels (default 1280x800, or 800x600 for a GIF)")
	flags.StringVar(&f.view, "view", "oblique", "`VIEW`: oblique, front, back, side, left or top")
	flags.Float64Var(&f.shot.Zoom, "zoom", 1, "magnify by a `FACTOR`; 0.55 shows the whole body")
	flags.StringVar(&f.layers, "layers", "default", "the `LAYERS` to show, or changes to the default such as +labels,-bones")
	flags.StringVar(&f.theme, "theme", "dark", "`THEME`: dark or light")
	flags.StringVar(&f.mode, "show", "bones", "`WHAT`: bones, markers, side-by-side (raw and solidified), or close-up of the selected segment")
	flags.BoolVar(&f.display.WholeTrial, "whole-trial", false, "trace the whole trial in a close-up, not the frame's cycle")
	flags.Float64Var(&f.display.Exaggeration, "exaggerate", 1, "move raw markers from their solid places by a `FACTOR`; if not given, 5 or 10 unless --show is bones")
	flags.StringVar(&f.selected, "select", "", "highlight the marker or segment called `NAME`, such as LKNE or l_thigh")
	flags.BoolVar(&f.shot.Close, "close", false, "fill the picture with the selection")
	flags.StringVar(&f.ghost, "ghost", "", "draw the estimator called `NAME` as a ghost")
	flags.Float64Var(&f.speed, "speed", 1, "a GIF's speed as a `FACTOR` of real time")
	for name, choices := range map[string][]string{
		"view": slices.Sorted(maps.Keys(views())), "theme": {"dark", "light"}, "ghost": analysis.EstimatorNames(),
		"show": slices.Sorted(maps.Keys(modes())),
	} {
		_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
	}
	return f
}

func views() map[string]viewer.View {
	named := map[string]viewer.View{"right": viewer.Side}
	for v := range viewer.LeftSide + 1 {
		named[v.String()] = v
	}
	return named
}

func modes() map[string]viewer.Mode {
	named := map[string]viewer.Mode{}
	for m := range viewer.CloseUp + 1 {
		named[m.String()] = m
	}
	return named
}

func (f *snapshotFlags) parseMode() error {
	var known bool
	f.display.Mode, known = modes()[strings.ToLower(f.mode)]
	switch {
	case !known:
		return usagef("--show %q is not bones, markers, side-by-side or close-up", f.mode)
	case f.display.Mode == viewer.CloseUp && f.selected == "":
		return usagef("--show close-up needs --select, with a segment such as l_thigh")
	case f.display.Mode != viewer.CloseUp && f.display.WholeTrial:
		return usagef("--whole-trial needs --show close-up")
	}
	return nil
}

// parse checks what can be checked without the trial.
func (f *snapshotFlags) parse(animated bool) (err error) {
	f.shot.Display = &f.display
	if f.display.Layers, err = viewer.ParseLayers(f.layers); err != nil {
		return usagef("--layers: %w", err)
	}
	var knownView bool
	f.shot.View, knownView = views()[strings.ToLower(f.view)]
	f.display.Palette = map[string]*viewer.Palette{"dark": viewer.Dark(), "light": viewer.Light()}[strings.ToLower(f.theme)]
	f.ghost = strings.ToLower(f.ghost)
	switch {
	case !knownView:
		return usagef("--view %q is not oblique, front, back, side, left or top", f.view)
	case f.display.Palette == nil:
		return usagef("--theme %q is not dark or light", f.theme)
	case f.ghost != "" && !slices.Contains(analysis.EstimatorNames(), f.ghost):
		return usagef("--ghost %q is not one of %v", f.ghost, analysis.EstimatorNames())
	case f.selected == "" && (f.shot.Close || !animated && f.cmd.Flags().Changed("to")):
		return usagef("--close, and --to for a PNG, need --select")
	}
	for _, factor := range []struct {
		name         string
		value, least float64
	}{{"zoom", f.shot.Zoom, 0.01}, {"speed", f.speed, 0.01}, {"exaggerate", f.display.Exaggeration, 1}} {
		if !(factor.value >= factor.least && factor.value <= 100) {
			return usagef("--%s must be from %v to 100", factor.name, factor.least)
		}
	}
	return cmp.Or(f.parseMode(), f.parseSize(animated))
}

func (f *snapshotFlags) parseSize(animated bool) error {
	if f.size == "" {
		return nil
	}
	const least = 16
	most := viewer.MaxSide
	if animated {
		most = viewer.MaxGIFSide
	}
	width, height, _ := strings.Cut(strings.ToLower(f.size), "x")
	f.shot.Width, _ = strconv.Atoi(width) // what is not a number gives zero
	f.shot.Height, _ = strconv.Atoi(height)
	if min(f.shot.Width, f.shot.Height) < least || max(f.shot.Width, f.shot.Height) > most {
		return usagef("--size %q is not WIDTHxHEIGHT with each from %d to %d", f.size, least, most)
	}
	return nil
}

// apply settles what depends on the trial, and returns the frames to draw.
func (f *snapshotFlags) apply(res *analysis.Result, animated bool) (span trial.Span, err error) {
	stage, given := viewer.NewStage(res), f.cmd.Flags().Changed
	span = trial.Span{First: stage.FirstFrame(), Last: res.Trial.Frames - 1}
	if given("frame") {
		if span.First, err = frameIndex(res.Trial, f.frame); err != nil {
			return span, err
		}
	}
	if given("to") {
		if span.Last, err = frameIndex(res.Trial, f.to); err != nil {
			return span, err
		}
		if span.Len() < 1 && animated || span.First == span.Last && !animated {
			return span, usagef("--to %d must come after frame %d", f.to, res.Trial.FirstFrame+span.First)
		}
		if !animated {
			f.display.Layers, f.display.ScrewSpan = f.display.Layers|viewer.ScrewAxis, span.Last-span.First
		}
	}
	var found bool
	if f.display.Selection, found = stage.Named(f.selected); !found && f.selected != "" {
		return span, fmt.Errorf("%s has no marker or segment called %q", res.Trial.Name, f.selected)
	}
	return span, cmp.Or(f.applyMode(stage, res), f.solveGhost(res))
}

func (f *snapshotFlags) applyMode(stage *viewer.Stage, res *analysis.Result) error {
	if f.display.Mode != viewer.BonesMode && !f.cmd.Flags().Changed("exaggerate") {
		f.display.Exaggeration = stage.SkinExaggeration()
	}
	if _, riding := stage.CloseUpCamera(f.display, f.shot.View); !riding && f.display.Mode == viewer.CloseUp {
		return fmt.Errorf("%s of %s belongs to no segment with a solid, so it has no close-up", f.selected, res.Trial.Name)
	}
	return nil
}

func (f *snapshotFlags) solveGhost(res *analysis.Result) (err error) {
	if f.ghost == "" {
		return nil
	}
	if f.display.Ghost, err = res.Solve(f.cmd.Context(), f.ghost); err == nil {
		err = f.display.Ghost.Err
	}
	if err != nil {
		return fmt.Errorf("%s cannot work on %s: %w", f.ghost, res.Trial.Name, err)
	}
	warn(f.cmd, note.Lines(f.display.Ghost.RankedNotes())...)
	return nil
}
