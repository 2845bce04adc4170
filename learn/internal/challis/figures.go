package challis

import (
	"context"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/pose"
	experiment "solidgait/core/study/challis"
	"solidgait/learn/internal/figures"
	"solidgait/report"
)

// accuracyChart plots one measure against the number of markers.
func accuracyChart(curve []experiment.Accuracy, title string, y report.Axis, ink int, measure func(experiment.Accuracy) float64) *report.Chart {
	s := report.Series{Name: title, Kind: report.LinePoints, Ink: report.Palette(ink), Unlisted: true}
	for _, a := range curve {
		s.X, s.Y = append(s.X, float64(a.Markers)), append(s.Y, measure(a))
	}
	y.Zero = true
	return &report.Chart{Title: title, X: report.Axis{Label: "Markers", Min: 2, Max: 37}, Y: y, Series: []report.Series{s}}
}

// accuracyFigure redraws Fig. 2, with the median rotation error beside it.
func accuracyFigure(curve []experiment.Accuracy) *figures.Figure {
	return &figures.Figure{Name: "fig2", Title: "Fig. 2 redrawn, and a steadier measure", Columns: 1, Charts: []*report.Chart{
		accuracyChart(curve, "The paper's measure (eq. 33)", report.Axis{Label: "Relative difference", MinSpan: 0.01}, 4,
			func(a experiment.Accuracy) float64 { return a.Relative }),
		accuracyChart(curve, "Median rotation error", report.Axis{Label: "Angle", Unit: "°", MinSpan: 1}, 0,
			func(a experiment.Accuracy) float64 { return a.Median / geom.Degree }),
	}}
}

// cubeTable lists four points of Fig. 2. The paper prints no values.
func cubeTable(curve []experiment.Accuracy) *figures.Table {
	t := &figures.Table{Name: "fig2", Title: "The cube; the paper gives a curve, but no values", Columns: []figures.Column{
		{Name: "eq. 33", Decimals: 3}, {Name: "median error", Unit: "°", Decimals: 2}, {Name: "mirrored without guard", Unit: "%", Decimals: 1},
	}}
	for _, n := range []int{3, 4, 12, 36} {
		a := curve[n-experiment.FewestMarkers]
		t.Add(strconv.Itoa(n)+" markers", figures.Ours(a.Relative), figures.Ours(a.Median/geom.Degree), figures.Ours(100*a.Mirrored))
	}
	return t
}

// scalingTable sets our leave-one-out errors beside Table 1.
func scalingTable(s *pose.Scaling) *figures.Table {
	t := &figures.Table{Name: "table1", Title: "Table 1: leave-one-out differences, on other bones than the paper's", Columns: []figures.Column{
		{Name: "relative x", Decimals: 3}, {Name: "relative y", Decimals: 3}, {Name: "relative z", Decimals: 3},
		{Name: "distance", Unit: "mm", Decimals: 1},
	}}
	add := func(name string, ours, paper r3.Vec, distance float64) {
		t.Add(name, figures.Beside(ours.X, paper.X), figures.Beside(ours.Y, paper.Y), figures.Beside(ours.Z, paper.Z), figures.Ours(distance))
	}
	paper, mean := publishedTable1()
	for i, l := range s.Landmarks {
		add(strconv.Itoa(i+1)+" "+l.Name, l.Relative, paper[i], l.Error)
	}
	add("Mean", s.MeanRelative, mean, s.MeanError)
	return t
}

// Study repeats the experiment with the paper's own settings.
func Study(_ context.Context, seed uint64) (*figures.Study, error) {
	curve := experiment.NewCube(experiment.Paper(seed)).Accuracy()
	bone, _ := experiment.OtherBone(seed).Bone()
	scaling, err := pose.ScaleLandmarks(experiment.Specimen(), bone, geom.Proper)
	if err != nil {
		return nil, err
	}
	steepest, rises := 1, false
	for i := 1; i < len(curve); i++ {
		if curve[i-1].Median-curve[i].Median > curve[steepest-1].Median-curve[steepest].Median {
			steepest = i
		}
		rises = rises || curve[i].Relative > curve[i-1].Relative
	}
	first, last := curve[0], curve[len(curve)-1]
	findings := figures.Findings()
	findings.Add("36 markers beat 3, by the median error", figures.Holds(last.Median < first.Median))
	findings.Add("36 markers beat 3, by eq. 33", figures.Holds(last.Relative < first.Relative))
	findings.Add("The largest gain is from 3 markers to 4", figures.Holds(steepest == 1))
	findings.Add("One more marker sometimes makes eq. 33 worse", figures.Holds(rises))
	return &figures.Study{
		Tables:  []*figures.Table{cubeTable(curve), scalingTable(scaling), findings},
		Figures: []*figures.Figure{accuracyFigure(curve)},
		StandIns: []string{
			"the 36 points are spread at random through the cube",
			"the two tibiae are invented, so Table 1 shows the procedure only",
		},
	}, nil
}
