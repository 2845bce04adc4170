package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/pose"
	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/internal/prose"
	"solidgait/internal/version"
	"solidgait/report/internal/paper"
)

// mostDeformed bounds the deformed stretches that are listed one by one.
const mostDeformed = 12

// findings lists every fault and gap, each segment's recurring movement, what the
// user has judged, and the largest of the other deformed stretches.
func (d document) findings(r *analysis.Result) {
	var rows [][]string
	deformed := 0
	for _, f := range r.Findings {
		level, size, degrees := f.Level.String(), "", ""
		if f.Recurs() {
			level = "each cycle"
		} else if f.Level == quality.Deformed && r.Verdict(f) == "" {
			if deformed++; deformed > mostDeformed {
				continue
			}
		}
		if f.Size > 0 {
			size = decimal(f.Size)
		}
		if worth, ok := r.Worth(f); ok {
			degrees = worth.String()
		}
		rows = append(rows, []string{level, f.Sentence(r.Trial.FirstFrame), size, degrees, cmp.Or(string(r.Verdict(f)), "open")})
	}
	if rows == nil {
		d.Text("No faults or gaps were found.")
		return
	}
	d.Table([]paper.Column{
		{Title: "Level", Width: 54}, {Title: "Finding", Width: paper.Width - 294}, {Title: "Size (mm)", Width: 52, Right: true},
		{Title: "Effect", Width: 136}, {Title: "Verdict", Width: 52},
	}, rows)
	more := ""
	if deformed > mostDeformed {
		more = " Not listed: " + prose.Count(deformed-mostDeformed, "smaller deformation") + "."
	}
	d.Small("Effect is the most that a joint angle changes in those frames when the markers are held rigid. An accepted finding was judged real, and a dismissed one a false alarm." + more)
}

func (d document) quality(r *analysis.Result) {
	d.Heading("Marker quality", 60)
	d.findings(r)
	first := r.Trial.FirstFrame
	var rows [][]string
	for _, repair := range r.Review.Repairs {
		rows = append(rows, []string{repair.Sentence(first)})
	}
	d.list("Repairs, in the order made", rows)
	rows = nil
	for _, c := range r.Walk.Cycles {
		if span := c.Span(); c.LeftOut != "" {
			rows = append(rows, []string{fmt.Sprintf("%s, frames %d-%d: %s", sideTitle(c.Side), first+span.First, first+span.Last, c.LeftOut)})
		}
	}
	for _, note := range r.Walk.Notes {
		rows = append(rows, []string{note})
	}
	d.list("Cycles and events left out", rows)
	d.deformation(r)
	d.skin(r)
}

func (d document) list(title string, rows [][]string) {
	if len(rows) > 0 {
		d.Table([]paper.Column{{Title: title, Width: paper.Width}}, rows)
	}
}

func (d document) deformation(r *analysis.Result) {
	limit := r.Review.DeformedAt()
	var rows [][]string
	for _, s := range r.Deformations {
		var labels []string
		for _, p := range s.Segment.Points {
			labels = append(labels, p.Label)
			if p.Computed {
				labels[len(labels)-1] += " (computed)"
			}
		}
		var over, seen float64
		for _, worst := range s.Worst {
			over, seen = over+indicator(worst > limit), seen+indicator(finite(worst))
		}
		rows = append(rows, []string{s.Segment.Title(), strings.Join(labels, ", "), decimal(s.RMS), decimal(s.Max), decimal(100 * over / seen)})
	}
	d.Need(130)
	d.Table([]paper.Column{
		{Title: "Segment", Width: 54}, {Title: "Points", Width: paper.Width - 274}, {Title: "RMS (mm)", Width: 60, Right: true},
		{Title: "Largest (mm)", Width: 70, Right: true}, {Title: "Deformed (%)", Width: 90, Right: true},
	}, rows)
	d.Small(fmt.Sprintf("Distances of the points from each segment's solid shape (Chèze et al. 1995). A frame is deformed "+
		"where one passes %g mm, which soft tissue alone can cause; such frames stay in the means.", limit))
}

func (d document) method(r *analysis.Result) {
	t, s := r.Trial, r.Review.Settings
	d.Heading("How the numbers were made", 120)
	filter := "none"
	if s.Cutoff > 0 {
		filter = fmt.Sprintf("zero-lag Butterworth, %g Hz", s.Cutoff)
	}
	rows := [][]string{
		{"Program", "solidgait " + version.String()},
		{"File", r.Recording.Path},
		{"SHA-256", r.Recording.Hash},
		{"Recording", fmt.Sprintf("%s; frames %d-%d at %.6g Hz", cmp.Or(t.Format, "simulated"), t.FirstFrame, t.FirstFrame+t.Frames-1, t.Rate)},
		{"Units and vertical", space(t.Space)},
		{"Warnings on the file", strings.Join(t.Warnings, "\n")},
		{"Static trial", staticTrial(r)},
		{"Flexed static trial", hashed(s.Flexed)},
		{"Functional trials", allHashed(s.Functional)},
		{"Subject file", hashed(s.SubjectFile)},
		{"Model", modelWords(r)},
		{"Found from movement", strings.Join(r.Model.FromMovement, "\n")},
		{"Marker filter", filter},
		{"Estimator", r.Solution.Estimator.Name() + ": " + r.Solution.Estimator.Description()},
		{"Its settings", estimatorSettings(r)},
		{"Events", eventOrigins(r)},
	}
	if r.Stored != nil {
		if size, side, a := analysis.Differ(r.Solution.Angles, r.Stored).Worst(); finite(size) {
			rows = append(rows, []string{"Angles stored in the file", fmt.Sprintf("Not used. The 18 joint angles differ from them by at most %.3f° (%s %s).",
				size/geom.Degree, side, strings.ToLower(a.Title()))})
		}
	}
	if d.Bands.For(t.Simulated) != nil {
		rows = append(rows, []string{"Normal bands", d.Bands.Source})
	}
	d.facts(rows)
	d.subject(r)
}

func space(s trial.Space) string {
	if s.Unit == "" {
		return ""
	}
	return fmt.Sprintf("%s (%s), %s up (%s)", s.Unit, s.UnitBasis, strings.ToUpper(string(s.Up)), s.UpBasis)
}

// hashed names a file with the hash that it has now.
func hashed(path string) string {
	if path == "" {
		return ""
	}
	hash, err := analysis.HashFile(path)
	if err != nil {
		return path + " (no longer readable)"
	}
	return path + "\nSHA-256 " + hash
}

func allHashed(paths []string) string {
	var lines []string
	for _, path := range paths {
		lines = append(lines, hashed(path))
	}
	return strings.Join(lines, "\n")
}

func staticTrial(r *analysis.Result) string {
	if r.Static == nil {
		return "none"
	}
	return cmp.Or(hashed(r.Review.Static), r.Static.Name)
}

func modelWords(r *analysis.Result) string {
	switch {
	case r.Model.Set == nil:
		return "free clusters"
	case r.Model.Source == model.VirtualMarkers:
		return r.Model.Set.Title + "; bones built on the virtual markers in the file"
	}
	return fmt.Sprintf("%s; bones built on the skin markers; %s", r.Model.Set.Title, hipMethod(r.Model))
}

func hipMethod(m *model.Model) string {
	regression := sentence(string(m.Hip))
	for _, side := range trial.Sides {
		if m.FunctionalHips[side.Index()] && !m.FunctionalHips[(-side).Index()] {
			return fmt.Sprintf("%v hip centre by SCoRE, %v by %s", side, -side, regression)
		}
	}
	if m.FunctionalHips[0] {
		return "hip centres by SCoRE"
	}
	return "hip centre by " + regression
}

// estimatorSettings words the settings that differ from the defaults.
func estimatorSettings(r *analysis.Result) string {
	s := r.Review.Settings
	var parts []string
	add := func(set bool, format string, value any) {
		if set {
			parts = append(parts, fmt.Sprintf(format, value))
		}
	}
	add(s.Retain > 0, "solidification retains %.4g%% of the frames", 100*s.Retain)
	add(s.SolidMarkers > 0, "solids of %d markers", s.SolidMarkers)
	if pose.TraitsOf(r.Solution.Estimator).Global {
		add(s.Knee != "", "knee geometry %s", s.Knee)
		add(s.Ankle != "", "ankle geometry %s", s.Ankle)
		add(s.Subtalar != nil, "subtalar axis %v", s.Subtalar)
		add(len(s.Dropped) > 0, "without %s", strings.Join(s.Dropped, ", "))
		for _, label := range slices.Sorted(maps.Keys(s.Weights)) {
			add(true, "weight of %s", fmt.Sprint(label, " ", s.Weights[label]))
		}
	}
	return strings.Join(parts, "; ")
}

// estimates names the subject values that the curves rest on but nobody measured.
func estimates(r *analysis.Result) string {
	var names []string
	for _, v := range r.Subject {
		if v.Origin == model.Estimated && r.Model.Source == model.SkinMarkers {
			names = append(names, v.String())
		}
	}
	return strings.Join(names, ", ")
}

// subject tabulates the known values, the two sides of a measure in one row.
func (d document) subject(r *analysis.Result) {
	var rows [][]string
	rowOf := map[model.Measure]int{}
	for _, v := range r.Subject {
		if v.Origin == model.Unknown {
			continue
		}
		origin := v.Origin.String()
		if v.Detail != "" {
			origin += " (" + v.Detail + ")"
		}
		if v.Doubt != "" {
			origin += ". Doubtful: " + v.Doubt
		}
		_, value, _ := strings.Cut(v.String(), " ")
		if v.Measure == model.FootFlat {
			value = map[bool]string{false: "no", true: "yes"}[v.Number == 1]
		}
		value = strings.TrimSpace(v.Side.Letter() + " " + value)
		i, seen := rowOf[v.Measure]
		if !seen {
			rowOf[v.Measure], rows = len(rows), append(rows, []string{v.Measure.Title(), value, "", origin})
			continue
		}
		rows[i][2] = value
		if rows[i][3] != origin {
			rows[i][3] = "L: " + rows[i][3] + "\nR: " + origin
		}
	}
	if rows == nil {
		return
	}
	d.Need(200)
	d.Table([]paper.Column{{Title: "Subject value", Width: 112}, {Width: 60}, {Width: 60}, {Title: "Origin", Width: paper.Width - 232}}, rows)
	if r.Model.Source == model.VirtualMarkers {
		d.Small("The recording software had already used the subject's values when it made the virtual markers.")
	}
}
