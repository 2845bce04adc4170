package bonetruth

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"solidgait/core/geom"
	"solidgait/internal/series"
)

// WriteMarkdown writes the trials, the mean errors and the errors per trial.
func (r *Results) WriteMarkdown(w io.Writer) error {
	var p page
	r.writeMeans(&p)
	r.writeKept(&p)
	r.writeCoverage(&p)
	p.table("Trials", "trial", "side", "frames", "whole frames", "markers, thigh + shank", "true flexion, degrees")
	for _, t := range r.Trials {
		p.row(t.Name, t.Side.Letter(), fmt.Sprint(t.Frames), fmt.Sprint(t.Whole), fmt.Sprintf("%d + %d", t.Markers[0], t.Markers[1]),
			fmt.Sprintf("%d to %d", int(math.Round(t.Flexion[0]/geom.Degree)), int(math.Round(t.Flexion[1]/geom.Degree))))
	}
	r.writeScores(&p, "Single calibration by trial", false)
	r.writeScores(&p, "Double calibration by trial", true)
	_, err := io.WriteString(w, strings.TrimPrefix(p.String(), "\n"))
	return err
}

func (r *Results) writeMeans(p *page) {
	p.table("Mean over trials of the RMS knee error, degrees",
		"estimator", "calibration", "flexion", "adduction", "rotation", "mean", "trials better than single svd", "frames refused")
	baseline := r.Rows[slices.IndexFunc(r.Rows, func(row Row) bool { return row.Estimator == "svd" })]
	squared := func(s Score) float64 { return s.RMS[0]*s.RMS[0] + s.RMS[1]*s.RMS[1] + s.RMS[2]*s.RMS[2] }
	for _, row := range r.Rows {
		var sum [3]float64
		var scored, better, refused int
		for i, s := range row.Scores {
			if refused += s.Refused; math.IsNaN(squared(s)) {
				continue
			}
			if scored++; squared(s) < squared(baseline.Scores[i]) {
				better++
			}
			for k := range sum {
				sum[k] += s.RMS[k]
			}
		}
		n, calibration := float64(scored), "single"
		if row.Double {
			calibration = "double"
		}
		p.row(row.Estimator, calibration, degrees(sum[0]/n), degrees(sum[1]/n), degrees(sum[2]/n), degrees(overAxes(sum)/n),
			fmt.Sprintf("%d of %d", better, scored), fmt.Sprint(refused))
	}
}

func (r *Results) writeKept(p *page) {
	p.table("Share kept of a planted 10°, %", "estimator", "angle", "thrust near 15° of flexion", "pulse", "in proportion to flexion")
	for _, row := range r.Rows {
		if row.Kept == nil {
			continue
		}
		for axis, angle := range []string{"varus", "rotation"} {
			cells := []string{row.Estimator, angle}
			for kind := range courses {
				cells = append(cells, percent(series.Mean(len(row.Kept), func(i int) float64 { return row.Kept[i][axis][kind] })))
			}
			p.row(cells...)
		}
	}
}

func (r *Results) writeCoverage(p *page) {
	p.table("Errors inside the 90% soft-tissue band, %", "estimator", "flexion", "adduction", "rotation", "all", "worst trial", "mean half-width, degrees")
	for _, row := range r.Rows {
		if row.Double {
			continue
		}
		n, cells, worst := len(row.Scores), []string{row.Estimator}, math.NaN()
		for k := range 3 {
			cells = append(cells, percent(series.Mean(n, func(i int) float64 { return row.Scores[i].Covered[k] })))
		}
		for _, s := range row.Scores {
			if covered := overAxes(s.Covered); covered < worst || math.IsNaN(worst) {
				worst = covered
			}
		}
		p.row(append(cells, percent(series.Mean(n, func(i int) float64 { return overAxes(row.Scores[i].Covered) })), percent(worst),
			degrees(series.Mean(n, func(i int) float64 { return overAxes(row.Scores[i].HalfWidth) })))...)
	}
}

func overAxes(v [3]float64) float64 { return (v[0] + v[1] + v[2]) / 3 }

func percent(share float64) string {
	if math.IsNaN(share) {
		return "none"
	}
	return fmt.Sprintf("%.0f", 100*share)
}

func (r *Results) writeScores(p *page, title string, double bool) {
	rows := slices.DeleteFunc(slices.Clone(r.Rows), func(row Row) bool { return row.Double != double })
	header := []string{"flexion / adduction / rotation"}
	for _, row := range rows {
		header = append(header, row.Estimator)
	}
	p.table(title, header...)
	for i, t := range r.Trials {
		cells := []string{t.Name}
		for _, row := range rows {
			cells = append(cells, row.Scores[i].cell(double))
		}
		p.row(cells...)
	}
}

func (s Score) cell(double bool) string {
	if s.Err != nil {
		return s.Err.Error()
	}
	text := degrees(s.RMS[0]) + " / " + degrees(s.RMS[1]) + " / " + degrees(s.RMS[2])
	if s.Refused > 0 {
		text += fmt.Sprintf(" (%d refused)", s.Refused)
	}
	if double && s.Single {
		text += " (single)"
	}
	return text
}

func degrees(radians float64) string {
	if math.IsNaN(radians) {
		return "none"
	}
	return fmt.Sprintf("%.2f", radians/geom.Degree)
}

type page struct{ strings.Builder }

func (p *page) table(title string, header ...string) {
	p.WriteString("\n## " + title + "\n\n")
	p.row(header...)
	p.WriteString(strings.Repeat("|---", len(header)) + "|\n")
}

// cellText keeps a file's names and labels from being read as markup.
var cellText = strings.NewReplacer(`\`, `\\`, "|", `\|`, "<", `\<`, "[", `\[`, "\n", " ", "\r", " ")

func (p *page) row(cells ...string) {
	for _, cell := range cells {
		p.WriteString("| " + cellText.Replace(cell) + " ")
	}
	p.WriteString("|\n")
}
