package model_test

import (
	"math"
	"regexp"
	"slices"
	"testing"

	"solidgait/core/format"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/trial"
	"solidgait/internal/recordings"
)

func open(t testing.TB, path string) *trial.Trial {
	t.Helper()
	tr, err := format.Open(path, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return tr
}

func build(t testing.TB, tr *trial.Trial, opt model.Options) *model.Model {
	t.Helper()
	m, err := model.Build(tr, opt)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// without returns the trial less its outputs and the markers that match.
func without(tr *trial.Trial, pattern string) *trial.Trial {
	labels := regexp.MustCompile("^(" + pattern + ")$")
	tr = tr.Clone()
	tr.Outputs = nil
	tr.Markers = slices.DeleteFunc(tr.Markers, func(m trial.Marker) bool { return labels.MatchString(m.Label) })
	return tr
}

const virtualLabels = `(PEL|[LR](FE|TI|FO|TO))[OALP]|[LR][HKA]JC`

// worst returns the largest difference in degrees over the angles from first
// up to end, wherever want has a value. A gap in got counts as infinite.
func worst(t testing.TB, got, want *model.Angles, first, end model.Angle) float64 {
	t.Helper()
	largest, compared := 0.0, 0
	for _, side := range trial.Sides {
		for a := first; a < end; a++ {
			for f, w := range want.Of(side, a) {
				if math.IsNaN(w) {
					continue
				}
				d := math.Abs(geom.Wrap(got.Of(side, a)[f]-w)) / geom.Degree
				if math.IsNaN(d) {
					d = math.Inf(1)
				}
				largest, compared = max(largest, d), compared+1
			}
		}
	}
	if compared == 0 {
		t.Fatal("nothing to compare")
	}
	return largest
}

func TestViconCases(t *testing.T) {
	for _, c := range recordings.ViconCases(t) {
		t.Run(c.Name, func(t *testing.T) {
			walk := open(t, c.Trial)
			vicon := model.StoredAngles(walk)
			check := func(how string, tr *trial.Trial, opt model.Options) {
				m := build(t, tr, opt)
				got := m.Rig.DirectAngles()
				joints, rest := worst(t, got, vicon, 0, model.JointAngles), worst(t, got, vicon, model.JointAngles, model.AllAngles)
				t.Logf("%s: %.4f° %.4f° %q", how, joints, rest, m.Notes)
				if joints > 0.01 || rest > 0.01 {
					t.Errorf("%s: joints differ from Vicon by %.4f°, pelvis and foot progression by %.4f°", how, joints, rest)
				}
			}
			skin := without(walk, virtualLabels)
			if c.Virtual {
				check("virtual markers", without(walk, ""), model.Options{})
			}
			if c.Stored {
				entered := map[string]float64{}
				if d, ok := c.Set["MarkerDiameter"]; ok {
					entered["MarkerDiameter"] = d
				}
				check("stored parameters", skin, model.Options{Entered: entered})
				check("stored parameters, diameter from the knee centre", without(walk, ""), model.Options{Source: model.SkinMarkers})
			}
			if c.Static != "" {
				check("static trial with stored values", without(walk, ""), model.Options{Static: open(t, c.Static)})
				static := without(open(t, c.Static), virtualLabels)
				skin.Values, static.Values = trial.Values{}, trial.Values{}
				check("static trial", skin, model.Options{Static: static, Entered: c.Set})
			}
		})
	}
}
