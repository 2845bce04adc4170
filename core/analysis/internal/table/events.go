package table

import (
	"io"
	"strings"

	"solidgait/core/trial"
)

// Events writes a row for each foot strike or foot off.
func Events(w io.Writer, t *trial.Trial, events []trial.Event) error {
	table := start(w, "time", "frame", "side", "kind", "origin")
	for _, e := range events {
		table.Number(e.Time, places)
		table.Int(t.FirstFrame + t.Index(e.Time))
		table.Text(strings.ToLower(e.Side.Letter()), strings.TrimPrefix(e.Kind.String(), "foot "), e.Origin.String())
		table.EndRow()
	}
	return table.Flush()
}
