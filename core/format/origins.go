package format

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/format/internal/raw"
	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/prose"
)

// Many programs write (0, 0, 0) for a hidden marker, but a marker may also
// really be there. These distances, in mm, tell the two apart.
const (
	longestStep = 60  // a real marker comes from and goes to somewhere nearer
	largestRig  = 400 // only a small object has a marker that rests at the origin
)

// A file of a few clusters is often simulated, in long steps that start at the origin.
const fewMarkers = 12

func hideOrigins(f *raw.File, t *trial.Trial, candidates []int) {
	var hidden []string
	reach := math.NaN()
	for _, i := range candidates {
		m := t.Markers[i]
		for _, run := range trial.Spans(len(m.Pos), func(k int) bool { return m.Pos[k] == r3.Vec{} }) {
			step, ok := stepBeside(m.Pos, run)
			if !ok && math.IsNaN(reach) {
				reach = farthest(t.Markers)
			}
			small := len(t.Markers) <= fewMarkers
			if ok && (step <= longestStep || small && keepsItsPlace(t.Markers, m, run)) || !ok && reach <= largestRig {
				continue
			}
			for k := run.First; k <= run.Last; k++ {
				m.Pos[k] = geom.Gap()
			}
			hidden = append(hidden, m.Label)
		}
	}
	if len(hidden) > 0 {
		f.Warn("Samples at exactly (0, 0, 0) are taken as gaps in %s.", prose.Few(slices.Compact(hidden)))
	}
}

// stepBeside returns how far from the origin the samples beside a run lie.
func stepBeside(pos []r3.Vec, run trial.Span) (step float64, ok bool) {
	for _, k := range []int{run.First - 1, run.Last + 1} {
		if k >= 0 && k < len(pos) && !geom.IsGap(pos[k]) {
			step, ok = max(step, geom.Norm(pos[k])), true
		}
	}
	return step, ok
}

// farthest returns the greatest distance of any sample from the origin, or
// infinity if every sample is there.
func farthest(markers []trial.Marker) float64 {
	reach := 0.0
	for _, m := range markers {
		for _, p := range m.Pos {
			if d := geom.Norm(p); d > reach {
				reach = d
			}
		}
		if reach > largestRig {
			break
		}
	}
	return cmp.Or(reach, math.Inf(1))
}

// keepsItsPlace reports whether a marker at the origin is, at each end of the
// run, as far from its nearest neighbours as in the frame beside the run.
func keepsItsPlace(markers []trial.Marker, m trial.Marker, run trial.Span) bool {
	const neighbours, slack = 3, 0.05
	usable := func(p r3.Vec) bool { return !geom.IsGap(p) && p != r3.Vec{} }
	type distances struct{ beside, within float64 }
	for _, ends := range [][2]int{{run.First - 1, run.First}, {run.Last + 1, run.Last}} {
		beside, within := ends[0], ends[1]
		if beside < 0 || beside >= len(m.Pos) || geom.IsGap(m.Pos[beside]) {
			continue
		}
		var near []distances
		for _, other := range markers {
			if usable(other.Pos[beside]) && usable(other.Pos[within]) {
				near = append(near, distances{geom.Distance(other.Pos[beside], m.Pos[beside]), geom.Norm(other.Pos[within])})
				slices.SortFunc(near, func(a, b distances) int { return cmp.Compare(a.beside, b.beside) })
				near = near[:min(len(near), neighbours)]
			}
		}
		if len(near) < 2 || slices.ContainsFunc(near, func(d distances) bool { return math.Abs(d.within-d.beside) > slack*d.beside }) {
			return false
		}
	}
	return true
}
