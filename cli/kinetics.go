package cli

import (
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"solidgait/core/analysis"
	"solidgait/core/force"
	"solidgait/core/note"
)

func kineticsCommand() *cobra.Command {
	return tableCommand(&cobra.Command{
		Use:   "kinetics FILE",
		Short: "Joint moments, powers and ground reactions per frame",
		Long: "Writes hip, knee and ankle moments in N·m/kg and powers in W/kg, as Plug-in Gait computes them, then the\n" +
			"ground reactions and joint forces in N/kg. A stance without a clean contact with a force plate is left empty.",
		Example: "  solidgait kinetics walk.c3d\n  solidgait kinetics walk.c3d --set Bodymass=32.1 --estimator go-sss -o kinetics.csv",
	}, withModel|withEstimator|withKinetics, tableUsage,
		func(res *analysis.Result, _ *output, w io.Writer) error { return res.WriteKinetics(w) })
}

func eventsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "events FILE",
		Short: "Foot strikes and foot offs",
		Long: "Writes the events at which cycles are cut, each with its origin: stored ones, then those of clean contacts\n" +
			"with force plates, then those detected from the markers.",
		Example: "  solidgait events walk.c3d\n  solidgait events walk.c3d --from markers",
		Args:    arguments("FILE"),
	}
	settings, out := addSettings(cmd, withModel|withEstimator), addOutput(cmd, tableUsage)
	sources := words(analysis.EventSources())
	from := cmd.Flags().String("from", sources[0], "the events' source: `"+strings.Join(sources, "|")+"`")
	_ = cmd.RegisterFlagCompletionFunc("from", cobra.FixedCompletions(sources, cobra.ShellCompDirectiveNoFileComp))
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		source := strings.ToLower(*from)
		if !slices.Contains(sources, source) {
			return usagef("--from must be one of %s, not %q", strings.Join(sources, ", "), *from)
		}
		res, err := settings.analyse(args[0])
		if err != nil {
			return err
		}
		if source != string(analysis.StoredEvents) && source != string(analysis.MarkerEvents) {
			settings.tell(res.Trial, note.Lines(slices.DeleteFunc(res.RankedNotes(), func(n note.Note) bool { return !force.Concerns(n) }))...)
		}
		events, err := res.FootEvents(analysis.EventSource(source))
		if err != nil {
			return err
		}
		if len(events) == 0 {
			settings.tell(res.Trial, "There is no foot strike or foot off from this source.")
		}
		return out.write(inputs(res.Recording), func(w io.Writer) error { return res.WriteEvents(w, events) })
	}
	return cmd
}
