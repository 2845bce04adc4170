package cli

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/internal/textfile"
)

func markersCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "markers FILE",
		Short: "The role and segment found for each marker, with the evidence",
		Long: "Lists what each marker is taken for, and why. Where the labels say nothing, it lists what geometry and\n" +
			"movement propose. With -o SET.toml it writes that as a marker set, to correct and give to --marker-set.",
		Example: "  solidgait markers walk.c3d --static static.c3d\n  solidgait markers walk.c3d --static static.c3d -o ours.toml",
		Args:    arguments("FILE"),
	}
	settings := addSettings(cmd, withModel)
	out := addOutput(cmd, "write the table to `PATH`, or a marker set if it ends in .toml")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		rec, err := settings.open(args[0])
		if err != nil {
			return err
		}
		settings.tellReading(rec)
		found, doubt := rec.Markers(rec.Review)
		if errors.Is(doubt, model.ErrUnknownLabels) {
			settings.tell(rec.Trial, "Its labels name no joint of the leg. These roles are proposed from geometry and movement; "+
				"other commands use them only with --marker-set infer.")
			review := rec.Review.Clone()
			review.MarkerSet = model.InferredSet
			found, doubt = rec.Markers(review)
		}
		if found == nil {
			return fmt.Errorf("%s: %w", rec.Trial.Name, doubt)
		}
		if doubt != nil {
			settings.tell(rec.Trial, "Warning: other commands refuse these roles, as "+doubt.Error()+".")
		} else {
			settings.tell(rec.Trial, note.Lines(note.Ranked(found.Notes))...)
		}
		if out.extension() == ".toml" {
			return out.write(inputs(rec), found.Set.WriteTOML)
		}
		return out.write(inputs(rec), func(w io.Writer) error { return writePlacements(w, found.Markers) })
	}
	return cmd
}

func writePlacements(w io.Writer, markers []model.Placement) error {
	flag := map[bool]string{true: "1", false: "0"}
	table := textfile.NewWriter(w)
	table.Text("marker", "static_marker", "side", "segment", "role", "tracks", "doubtful", "evidence")
	table.EndRow()
	for _, m := range markers {
		segment := m.Part.String()
		if m.Part == model.Free {
			segment = ""
		}
		table.Text(m.Label, m.StaticLabel, strings.ToLower(m.Side.Letter()), segment, string(m.Role), flag[m.Tracks], flag[m.Doubtful], m.Evidence)
		table.EndRow()
	}
	return table.Flush()
}
