package sheet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"solidgait/core/format/internal/raw"
	"solidgait/internal/prose"
)

// Axis returns 0, 1 or 2 for the heading X, Y or Z, and otherwise None.
func Axis(heading string) int { return slices.Index([]string{"x", "y", "z"}, Key(heading)) }

// Arrange returns the columns of X, Y and Z, given three columns and the Axis
// of each, and whether they hold one of each.
func Arrange(columns, axes [3]int) (xyz [3]int, whole bool) {
	for axis := range xyz {
		i := slices.Index(axes[:], axis)
		if i < 0 {
			return xyz, false
		}
		xyz[axis] = columns[i]
	}
	return xyz, true
}

// Triples finds the points of a header in two rows, with each label above its
// X, Y and Z. They may be in another order if no other label is above them.
func Triples(labels, axes []string) (columns []Column) {
	labels = append(slices.Clone(labels), make([]string, len(axes))...)
	for x := 0; x+2 < len(axes); x++ {
		xyz, whole := Arrange(At(x), [3]int{Axis(axes[x]), Axis(axes[x+1]), Axis(axes[x+2])})
		if !whole {
			continue
		}
		label := labels[xyz[0]]
		foreign := func(above string) bool { return above != "" && above != label }
		// After a deleted column, a point's last two and the next point's X are one of each too.
		borrowed := xyz[0] > x && xyz[0]+2 < len(axes) && Axis(axes[xyz[0]+1]) == 1 && Axis(axes[xyz[0]+2]) == 2
		if xyz == At(x) || label != "" && !borrowed && !slices.ContainsFunc(labels[x:x+3], foreign) {
			columns = append(columns, Column{Point: raw.Point{Label: label}, XYZ: xyz})
			x += 2
		}
	}
	return columns
}

// WarnOfStrays warns of the columns headed X, Y or Z that are in no triple.
func WarnOfStrays(f *raw.File, axes []string, triples []Column) {
	used := make([]bool, len(axes))
	for _, c := range triples {
		for _, i := range c.XYZ {
			used[i] = true
		}
	}
	var strays []string
	for i, heading := range axes {
		if !used[i] && Axis(heading) != None {
			strays = append(strays, strconv.Itoa(i+1))
		}
	}
	if len(strays) > 0 {
		f.Warn("Columns that do not make up one marker's X, Y and Z are left out: %s.", prose.Few(strays))
	}
}

// TakeClock makes a column that of the frame numbers or the times if its
// heading says so, and reports whether it did.
func (sh *Sheet) TakeClock(column int, heading, unit string) bool {
	switch {
	case sh.Frame == None && Is(heading, "frame", "frames", "frame#", "framenumber", "frameno", "frameno.", "field#", "sample", "#frame"):
		sh.Frame = column
	case sh.Time == None && Is(heading, "time", "times", "t", "seconds", "timestamp", "#time"):
		sh.Time = column
		if unit == "ms" || strings.HasPrefix(unit, "milli") {
			sh.TimeUnit = 0.001
		}
	default:
		return false
	}
	return true
}

// checkReach looks for columns that were deleted below headings that stayed,
// which puts every later number under another's heading. Rows that stop short
// between two points may also come from a program that omits empty cells.
func (sh *Sheet) checkReach(f *raw.File) error {
	var beyond []string
	for _, c := range sh.Columns {
		first, last := slices.Min(c.XYZ[:]), slices.Max(c.XYZ[:])
		if first < sh.fullest && sh.fullest <= last {
			return fmt.Errorf("no row has all of X, Y and Z for %s, so a column seems to be missing; export the trial again", c.Label)
		}
		if last >= sh.widest {
			beyond = append(beyond, c.Label)
		}
	}
	switch {
	case len(beyond) == 0:
	case sh.Unheaded:
		return fmt.Errorf("the rows have %d cells where the markers need %d, and no heading shows which are missing; export with the column header", sh.widest, sh.Width)
	default:
		f.Doubt("Every row ends before the columns of %s. If columns were deleted without their headings, markers have the wrong labels.", prose.Few(beyond))
	}
	return nil
}
