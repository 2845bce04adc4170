package duprey

import (
	"solidgait/core/geom"
	experiment "solidgait/core/study/duprey"
)

// printedRow is a row of Duprey's Tables 1 and 2 in degrees and mm.
type printedRow [experiment.Variables]float64

func (row printedRow) value(v experiment.Variable) float64 {
	if v < experiment.Angles {
		return row[v] * geom.Degree
	}
	return row[v]
}

var printedRows = map[string]printedRow{
	"USS-SSS": {0.09, 0.09, 0.04, 0.07, 0.10, 1.29, 0.18, 1.01, 2.19, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00},
	"PSS-SSS": {0.36, 0.48, 0.28, 0.36, 1.26, 5.06, 3.13, 9.50, 9.01, 0.00, 0.00, 0.00, 0.05, 0.17, 0.06},
	"USS-PSS": {0.37, 0.52, 0.29, 0.36, 1.31, 5.42, 3.13, 9.98, 9.79, 0.00, 0.00, 0.00, 0.05, 0.17, 0.06},
	"SPS-PPS": {2.24, 1.84, 4.82, 1.57, 0.01, 1.03, 4.85, 10.61, 18.30, 0.04, 0.38, 0.00, 0.08, 0.32, 0.09},
	"SHS-SSS": {1.05, 1.99, 3.13, 0.38, 3.63, 6.45, 1.53, 2.85, 4.60, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00},
	"SPS-SSS": {3.00, 1.90, 5.33, 1.68, 3.57, 16.59, 3.05, 3.44, 12.45, 0.97, 6.72, 0.01, 0.00, 0.00, 0.00},
	"SHS-SPS": {2.06, 1.06, 2.85, 1.45, 1.26, 12.38, 3.22, 2.86, 10.10, 0.97, 6.72, 0.01, 0.00, 0.00, 0.00},
	"PSS-PPS": {5.33, 2.50, 9.98, 3.26, 3.48, 19.76, 4.16, 2.76, 2.03, 0.95, 6.58, 0.01, 0.09, 0.34, 0.08},
	"UHS-SSS": {1.35, 1.92, 4.46, 0.40, 3.63, 7.30, 1.54, 3.67, 2.20, 0.00, 0.00, 0.00, 0.00, 0.00, 0.00},
	"PPS-SSS": {5.18, 2.77, 9.98, 3.12, 3.57, 16.00, 5.06, 11.25, 7.36, 0.95, 6.58, 0.01, 0.08, 0.32, 0.09},
	"UHS-PPS": {3.94, 2.42, 6.49, 2.86, 1.26, 10.51, 5.15, 10.75, 8.38, 0.95, 6.58, 0.01, 0.08, 0.32, 0.09},
	"PSS-SPS": {3.15, 1.80, 5.33, 1.83, 3.49, 20.44, 2.24, 9.19, 20.03, 0.97, 6.72, 0.01, 0.05, 0.17, 0.06},
}

// publishedDifference returns the paper's difference for one of experiment.Pairs.
func publishedDifference(p experiment.Pair, v experiment.Variable) float64 {
	return printedRows[p.String()].value(v)
}

// publishedAverage returns the tables' last row as printed.
func publishedAverage(v experiment.Variable) float64 {
	return printedRow{2.34, 1.61, 4.41, 1.45, 2.21, 10.19, 3.10, 6.49, 8.87, 0.48, 3.36, 0.01, 0.04, 0.15, 0.05}.value(v)
}
