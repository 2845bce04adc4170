package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/pose"
	"solidgait/internal/textfile"
)

func scaleCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "scale SOURCE TARGET",
		Short: "Osteometric scaling of one bone's landmarks to another's",
		Long: "Fits rotation, translation and a uniform scale between the landmarks that two tables share\n" +
			"(Challis 1995), predicts all of SOURCE's in TARGET's coordinates, and gives the error of\n" +
			"predicting each shared one from the others. The tables have the columns name, x, y, z.",
		Example: "  solidgait scale right-tibia.csv left-tibia.csv --mirror",
		Args:    arguments("SOURCE", "TARGET"),
	}
	out := addOutput(cmd, tableUsage)
	mirror := cmd.Flags().Bool("mirror", false, "map a right bone to a left one, or the reverse")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		var bones [2][]pose.Landmark
		for i, path := range args {
			var err error
			if bones[i], err = readLandmarks(path); err != nil {
				return err
			}
		}
		hand := geom.Proper
		if *mirror {
			hand = geom.Mirror
		}
		scaling, err := pose.ScaleLandmarks(bones[0], bones[1], hand)
		if err != nil {
			return fmt.Errorf("%s cannot be scaled to %s: %w", args[0], args[1], err)
		}
		warn(cmd, fmt.Sprintf("Scale %.6f from %d shared landmarks; RMS residual %.3f, mean leave-one-out error %.3f.",
			scaling.Transform.Scale, scaling.Shared, scaling.Transform.RMS, scaling.MeanError))
		warn(cmd, scaling.Notes...)
		return out.write(args, func(w io.Writer) error { return writeScaling(w, scaling) })
	}
	return cmd
}

// readLandmarks reads the rows below a header that names x, y and z.
func readLandmarks(path string) ([]pose.Landmark, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	rows := textfile.NewScanner(text)
	column := map[string]int{}
	for len(column) < 3 && rows.Scan() {
		clear(column)
		for i, cell := range rows.Cells() {
			if axis := strings.ToLower(cell); axis == "x" || axis == "y" || axis == "z" {
				column[axis] = i
			}
		}
	}
	if len(column) < 3 {
		return nil, fmt.Errorf("%s has no header row with the columns name, x, y, z", path)
	}
	name := 0
	for name == column["x"] || name == column["y"] || name == column["z"] {
		name++
	}
	var landmarks []pose.Landmark
	for rows.Scan() {
		var v [3]float64
		for i, axis := range []string{"x", "y", "z"} {
			if v[i], err = rows.Number(column[axis]); err != nil {
				return nil, fmt.Errorf("%s: %w", path, err)
			}
		}
		pos := r3.Vec{X: v[0], Y: v[1], Z: v[2]}
		switch label := norm.NFC.String(rows.Cell(name)); {
		case label != "":
			landmarks = append(landmarks, pose.Landmark{Name: label, Pos: pos})
		case !geom.IsGap(pos):
			return nil, fmt.Errorf("%s: the landmark on line %d has no name", path, rows.Line())
		}
	}
	return landmarks, nil
}

func writeScaling(w io.Writer, scaling *pose.Scaling) error {
	table := textfile.NewWriter(w)
	table.Text("name", "x", "y", "z", "leave_one_out_error", "relative_x", "relative_y", "relative_z")
	table.EndRow()
	for _, l := range scaling.Landmarks {
		table.Text(l.Name)
		for _, v := range []float64{l.Predicted.X, l.Predicted.Y, l.Predicted.Z, l.Error, l.Relative.X, l.Relative.Y, l.Relative.Z} {
			table.Number(v, 6)
		}
		table.EndRow()
	}
	return table.Flush()
}
