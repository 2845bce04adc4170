package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"solidgait/core/analysis"
	"solidgait/core/gait"
	"solidgait/core/note"
	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/internal/prose"
	"solidgait/report/internal/paper"
	"solidgait/viewer"
)

func (d document) trial(title string, r *analysis.Result, printing []note.Note) {
	t, notes := r.Trial, r.RankedNotes()
	d.Running = strings.Join(slices.DeleteFunc([]string{t.Name, r.Person()}, func(s string) bool { return s == "" }), noteSeparator)
	if t.Simulated {
		d.Running = "Simulated data" + noteSeparator + d.Running
	}
	d.Paper.Title(title)
	for _, n := range note.Warnings(notes) {
		d.Warning(n.Line())
	}
	d.banners(printing)
	if t.Simulated {
		d.Banner("Simulated data: this is not a recording of a person.")
	}
	d.facts([][]string{
		{"Trial", fmt.Sprintf("%s, %.2f s at %.6g Hz", t.Name, float64(t.Frames)/t.Rate, t.Rate)},
		{"Subject", r.Person()},
		{"Cycles in the means", cycleCount(r) + "; events: " + eventOrigins(r)},
		{"Marker quality", findingCount(r)},
	})
	d.cautions(r, notes)
	if strings.TrimSpace(r.Review.Notes) != "" {
		d.Heading("Notes", 0)
		d.Text(d.identity.typed(r.Review.Notes))
	}
	uncertainty, shaded := r.Solution.BandCaption(), "± 1 SD"
	if uncertainty != "" {
		shaded = "with its 90% band (± 1 SD where it has none)"
	}
	means := NewPlots(r, View{Mode: MeanCycles, Bands: d.Bands, Uncertainty: true})
	d.parameters(r, means.view.Bands)
	if r.Walk.Err == nil {
		d.scores(means)
		d.grids("over the gait cycle", means, 126)
		d.Small(strings.TrimSpace("Mean " + shaded + " over the cycles counted beside each title. Vertical lines mark toe-off. " + d.source(means) + " " + uncertainty))
		if estimated := estimates(r); estimated != "" {
			d.Small("These curves rest on estimated values: " + estimated + ".")
		}
	}
	d.grids("over time", NewPlots(r, View{Uncertainty: true}), 126)
	d.Small(strings.TrimSpace("Marks on the time axis are foot strikes (long) and foot offs (short). " + uncertainty))
	d.contacts(r)
	d.quality(r)
	d.method(r)
}

// facts tabulates pairs of a name and a value, less those without a value.
func (d document) facts(rows [][]string) {
	d.Table([]paper.Column{{Width: 112}, {Width: paper.Width - 112}}, slices.DeleteFunc(rows, func(row []string) bool { return row[1] == "" }))
}

// cautions sets the notes that are no warnings, the routine ones in small print.
func (d document) cautions(r *analysis.Result, notes []note.Note) {
	of := func(weight note.Weight) []string {
		return note.Sentences(slices.DeleteFunc(slices.Clone(notes), func(n note.Note) bool { return n.Weight != weight }))
	}
	if list := append(of(note.WorthKnowing), meansCautions(r)...); len(list) > 0 {
		d.Heading("Cautions", 0)
		for _, caution := range list {
			d.Item(caution)
		}
	}
	if routine := of(note.ForTheRecord); len(routine) > 0 {
		d.Small(strings.Join(routine, " "))
	}
}

// meansCautions returns what else shapes the mean curves.
func meansCautions(r *analysis.Result) (list []string) {
	if caution := r.Walk.DetectionCaution(); caution != "" {
		list = append(list, caution)
	}
	if n := countCycles(r, func(c gait.Cycle) bool { return c.Turning && c.LeftOut == "" }); n > 0 {
		list = append(list, fmt.Sprintf("Not counted in the means of the pelvis angles and foot progression: %s in a turn or off the line of walking.", prose.Count(n, "cycle")))
	}
	if n := countCycles(r, func(c gait.Cycle) bool { return c.LeftOut == "" && hasGap(r, c) }); n > 0 {
		list = append(list, fmt.Sprintf("Not counted in the means of the angles that a gap touches: %s. Filling the gap brings a cycle back.", prose.Count(n, "cycle")))
	}
	if len(r.Repaired) > 0 {
		list = append(list, "Markers were repaired; the curves mark those stretches.")
	}
	return list
}

// hasGap reports whether a cycle lacks part of an angle.
func hasGap(r *analysis.Result, c gait.Cycle) bool {
	for _, whole := range r.Solution.Angles.Curves() {
		if part := c.Of(whole); whole.Side == c.Side && slices.ContainsFunc(part[:], math.IsNaN) && slices.ContainsFunc(part[:], finite) {
			return true
		}
	}
	return false
}

func countCycles(r *analysis.Result, is func(gait.Cycle) bool) (n int) {
	for _, c := range r.Walk.Cycles {
		if is(c) {
			n++
		}
	}
	return n
}

func cycleCount(r *analysis.Result) string {
	var parts []string
	for _, side := range trial.Sides {
		part := fmt.Sprint(r.Summary[side.Index()].Cycles)
		if all := len(r.Walk.Side(side)); all > r.Summary[side.Index()].Cycles {
			part += fmt.Sprint(" of ", all)
		}
		parts = append(parts, part+" "+side.String())
	}
	if countCycles(r, func(c gait.Cycle) bool { return c.Treadmill }) > len(r.Walk.Cycles)/2 {
		parts = append(parts, "on a treadmill")
	}
	return strings.Join(parts, ", ")
}

func eventOrigins(r *analysis.Result) string {
	var counts [trial.FromPlate + 1]int
	for _, e := range r.Events {
		if e.Kind != trial.OtherEvent {
			counts[e.Origin]++
		}
	}
	var parts []string
	for origin, n := range counts {
		if n > 0 {
			parts = append(parts, strings.Replace(fmt.Sprint(n, " ", trial.EventOrigin(origin)), "plate", "from plates", 1))
		}
	}
	if parts == nil {
		return "none"
	}
	return strings.Join(parts, ", ")
}

func findingCount(r *analysis.Result) string {
	counts, standing := map[quality.Level]int{}, r.Standing()
	for _, f := range standing {
		counts[f.Level]++
	}
	text := prose.Count(counts[quality.Fault], "fault") + ", " + prose.Count(counts[quality.Gap], "gap") + ", " + prose.Count(len(r.Review.Repairs), "repair")
	if n := len(r.Findings) - len(standing); n > 0 {
		text += ", " + prose.Count(n, "finding") + " dismissed"
	}
	return text
}

// parameters sets the table of distances and times beside a 3D picture.
func (d document) parameters(r *analysis.Result, bands *gait.Bands) {
	picture := vg.Point{X: 186, Y: 196}
	columns := []paper.Column{{Width: 112}, {Title: "Left", Right: true}, {Title: "Right", Right: true}}
	profiles := []*gait.Profile{&r.Summary[0], &r.Summary[1]}
	if bands != nil && slices.ContainsFunc(bands.Parameters[:], func(s gait.Stat) bool { return s.N > 0 }) {
		columns, profiles = append(columns, paper.Column{Title: "Normal", Right: true}), append(profiles, &bands.Profile)
	}
	for i := range profiles {
		columns[i+1].Width = (paper.Width - picture.X - 12 - columns[0].Width) / vg.Length(len(profiles))
	}
	var rows [][]string
	for p := range gait.AllParameters {
		row := []string{parameterTitle(p)}
		for _, profile := range profiles {
			row = append(row, p.Format(profile.Parameters[p]))
		}
		rows = append(rows, row)
	}
	stage := viewer.NewStage(r)
	frame, moment := pictureFrame(r, stage)
	d.Heading("Distances and times", picture.Y+16)
	d.Beside(picture, func(place vg.Rectangle) {
		const dots = 4 // pixels to the point
		layers := viewer.RawMarkers | viewer.JointCentres | viewer.Bones | viewer.Sticks | viewer.FloorGrid
		scene := stage.Scene(frame, viewer.Display{Layers: layers, Palette: viewer.Light()})
		scene.NoGizmo = true
		camera := stage.Camera(frame, viewer.Oblique)
		camera.Zoom(0.9)
		d.Surface.DrawImage(place, new(viewer.Renderer).Render(scene, camera, int(picture.X*dots), int(picture.Y*dots), dots*printScale))
		d.Table(columns, rows)
	})
	d.Small(fmt.Sprintf("Mean ± SD over cycles; percentages are of the cycle. The picture shows frame %d%s.", r.Trial.FirstFrame+frame, moment))
}

// pictureFrame prefers the first foot strike of a sound cycle where every
// segment is seen.
func pictureFrame(r *analysis.Result, stage *viewer.Stage) (frame int, moment string) {
	for _, c := range r.Walk.Cycles {
		frame = c.Index(0)
		if c.LeftOut == "" && !slices.ContainsFunc(r.Levels, func(levels []quality.Level) bool { return levels[frame] >= quality.Gap }) {
			return frame, fmt.Sprintf(", a %s foot strike", c.Side)
		}
	}
	return stage.FirstFrame(), ""
}

func (d document) scores(p *Plots) {
	const height = 140
	if p.view.Bands == nil {
		d.Heading("Gait Profile Score", 0)
		d.Text("The scores need normal bands. " + d.source(p))
		return
	}
	d.Heading("Gait Profile Score", height+75)
	c := p.Scores()
	c.Title = "Distance from the normal mean"
	d.chart(c, d.Figure(height))
	columns := []paper.Column{{Title: "Degrees", Width: paper.Width - 9*48.5 - 30}}
	for _, name := range c.Categories {
		columns = append(columns, paper.Column{Title: name, Width: 48.5, Right: true})
	}
	columns[len(columns)-1].Width = 30
	var rows [][]string
	for _, s := range c.Series {
		row := []string{s.Name}
		for _, v := range s.Y {
			row = append(row, decimal(v))
		}
		rows = append(rows, row)
	}
	d.Table(columns, rows)
	overall := "A score is given only where all of its variables have a mean and a band."
	if score := p.view.Bands.Score(p.result.Summary).Overall; finite(score) {
		overall = fmt.Sprintf("Overall score %s°.", degrees(score))
	}
	d.Small(overall + " After Baker et al. 2009: each side's score includes the pelvis; the overall score counts it once, from the left. " + d.source(p))
}
