package cereatti

import (
	"solidgait/core/geom"
	experiment "solidgait/core/study/cereatti"
)

// printedRow is a row as the paper prints it: mean and SD in degrees and mm.
type printedRow [experiment.Components]struct{ mean, sd float64 }

func (row printedRow) spread(c experiment.Component) experiment.Spread {
	if c < experiment.Anterior {
		return experiment.Spread{Mean: row[c].mean * geom.Degree, SD: row[c].sd * geom.Degree}
	}
	return experiment.Spread{Mean: row[c].mean, SD: row[c].sd}
}

// publishedTable3 returns a cell of the paper's Table 3: noise and artefact.
func publishedTable3(m experiment.Method, c experiment.Component) experiment.Spread {
	return [experiment.Methods]printedRow{
		{{-2.3, 2.0}, {-0.3, 2.4}, {0.6, 2.3}, {-3.6, 2.8}, {-0.6, 1.0}, {-6.5, 4.5}},
		{{-0.6, 2.2}, {-1.0, 1.8}, {-0.7, 2.4}, {1.1, 3.6}, {1.9, 3.0}, {-0.8, 1.8}},
		{{-1.7, 0.7}, {0.1, 0.4}, {-0.4, 1.7}, {3.4, 2.4}, {0.6, 2.3}, {1.8, 2.0}},
		{{0.5, 3.6}, {-1.3, 1.9}, {-1.1, 2.9}, {-3.2, 7.1}, {-0.5, 1.9}, {6.7, 3.4}},
		{{1.0, 2.4}, {1.5, 1.3}, {-0.8, 2.9}, {1.5, 5.6}, {-0.2, 3.8}, {5.1, 3.9}},
		{{-2.3, 3.7}, {-0.2, 1.7}, {-2.5, 2.8}, {-1.2, 7.4}, {0.2, 4.3}, {5.6, 6.1}},
	}[m].spread(c)
}

// publishedPooled pools a row of the paper's Table 3 as experiment.Result.Pooled does.
func publishedPooled(m experiment.Method) (angles, translations float64) {
	return experiment.Pool(func(c experiment.Component) experiment.Spread { return publishedTable3(m, c) })
}

// mislocation is a row of the paper's Table 4. All its means are positive,
// whichever way the frame was turned, so they are taken to be absolute errors.
type mislocation struct {
	Method   experiment.Method
	Landmark float64 // as in experiment.Options
	printedRow
}

// publishedTable4 returns the rows of the paper's Table 4.
func publishedTable4() []mislocation {
	const turn = 5 * geom.Degree
	return []mislocation{
		{experiment.SVD12, turn, printedRow{{1.6, 0.7}, {1.7, 1.5}, {4.7, 1.8}, {3.8, 2.5}, {1.8, 1.8}, {1.6, 1.3}}},
		{experiment.PCTu12, turn, printedRow{{2.1, 1.6}, {1.7, 1.3}, {5.2, 2.8}, {4.8, 2.6}, {3.1, 2.6}, {5.0, 4.3}}},
		{experiment.SVD12, -turn, printedRow{{2.0, 0.7}, {1.9, 1.3}, {4.0, 1.9}, {3.5, 2.3}, {1.8, 1.6}, {2.1, 1.7}}},
		{experiment.PCTu12, -turn, printedRow{{1.9, 1.5}, {3.3, 1.6}, {3.6, 3.1}, {5.1, 2.7}, {3.0, 2.3}, {5.2, 3.8}}},
	}
}

// publishedMoments returns the moments of inertia of the paper's twelve
// markers as unit masses, in mm².
func publishedMoments() [3]float64 { return [3]float64{50190, 81340, 113790} }
