package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/curve"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/trial"
	"solidgait/core/visit"
	"solidgait/report/internal/paper"
)

// trialName numbers a trial as the appendix does.
func (d visitDocument) trialName(t *visit.Analysed) string {
	n := slices.Index(d.results, t.Result) + 1
	if d.Anonymous {
		return fmt.Sprint("Trial ", n)
	}
	return fmt.Sprintf("%d. %s", n, t.Name)
}

func (d visitDocument) qualityOfAll() {
	sagittal := []*curve.Quantity{model.HipFlexion.Quantity(), model.KneeFlexion.Quantity(), model.AnkleDorsiflexion.Quantity()}
	for _, p := range d.walked() {
		d.Need(300) // so that its table follows on the same page
		d.gridOf(d.about("Quality", p), sagittal, d.plots(p).Consistency, 125)
		d.Figure(5)
		d.trialTable(p)
	}
	cautions := note.Sentences(d.notes(note.WorthKnowing))
	for _, p := range d.pools {
		for _, t := range p.Trials {
			if typed := strings.TrimSpace(t.Result.Review.Notes); typed != "" {
				cautions = append(cautions, "The reviewer's note on "+t.Name+": "+d.identity.typed(typed))
			}
			if caution := t.Result.Walk.DetectionCaution(); caution != "" && !slices.Contains(cautions, caution) {
				cautions = append(cautions, caution)
			}
		}
	}
	if cautions != nil {
		d.Heading("Cautions", 0)
	}
	for _, caution := range cautions {
		d.Item(caution)
	}
}

func (d visitDocument) trialTable(p *visit.Pool) {
	var rows [][]string
	var typical []string
	for _, t := range p.Trials {
		row := []string{d.trialName(t)}
		for _, side := range trial.Sides {
			counted := slices.DeleteFunc(slices.Clone(p.Cycles), func(c visit.Cycle) bool { return c.Trial != t || c.Side != side || c.LeftOut != "" })
			row = append(row, fmt.Sprintf("%d of %d", len(counted), len(t.Result.Walk.Side(side))))
		}
		rows = append(rows, append(row, eventOrigins(t.Result), findingCount(t.Result)))
	}
	d.Table([]paper.Column{
		{Title: "Trial", Width: paper.Width - 356}, {Title: "Left cycles", Width: 58}, {Title: "Right cycles", Width: 62},
		{Title: "Events", Width: 116}, {Title: "Markers", Width: 120},
	}, rows)
	for _, side := range trial.Sides {
		if c, found := p.Representative(side); found {
			typical = append(typical, fmt.Sprintf("%s cycle %d of trial %d", side, c.Number, slices.Index(d.results, c.Trial.Result)+1))
		}
	}
	d.Small("The plots show every cycle. Nearest the mean: " + cmp.Or(strings.Join(typical, ", and "), "none") + ".")
}

func (d visitDocument) methodOfAll() {
	d.Heading("Method", 150)
	walked := d.walked()
	rows := [][]string{{"Program", program()}}
	add := func(title string, of func(*visit.Pool) string) {
		text := of(walked[0])
		if slices.ContainsFunc(walked, func(p *visit.Pool) bool { return of(p) != text }) {
			text = ""
			for _, p := range walked {
				text += d.label(p) + ": " + cmp.Or(of(p), "none") + "\n"
			}
		}
		rows = append(rows, []string{title, strings.TrimSpace(text)})
	}
	for i, choice := range walked[0].Method() {
		add(choice.Title, func(p *visit.Pool) string { return strings.Join(p.Method()[i].Values, ", or ") })
	}
	add("Static trial", ofTrials(func(r *analysis.Result) string {
		if r.Static == nil {
			return "none"
		}
		return r.Static.Name
	}))
	add("Subject values", ofTrials(measured))
	add("Estimated values", ofTrials(estimates))
	if d.Bands.For(walked[0].Simulated()) != nil {
		rows = append(rows, []string{"Normal bands", d.Bands.Source})
	}
	d.facts(append(rows, []string{"Pooling", "Each cycle runs from a foot strike to the next, is resampled to 101 points, and has the same weight. " +
		"One with a marker fault is left out; one with a gap is left out of the curves that it touches."}))
	d.routine()
	if d.Anonymous {
		return
	}
	var hashes []string
	for i, r := range d.results {
		hashes = append(hashes, fmt.Sprintf("trial %d, %.16s", i+1, r.Recording.Hash))
	}
	d.Small("The SHA-256 of each file begins: " + strings.Join(hashes, "; ") + ".")
}

// routine sets the notes that are for the record, each once under the numbers of its trials.
func (d visitDocument) routine() {
	var texts []string
	trials := map[string][]string{}
	for i, r := range d.results {
		for _, n := range r.RankedNotes() {
			if n.Weight != note.ForTheRecord {
				continue
			}
			if trials[n.Text] == nil {
				texts = append(texts, n.Text)
			}
			trials[n.Text] = append(trials[n.Text], fmt.Sprint(i+1))
		}
	}
	for i, text := range texts {
		if len(trials[text]) < len(d.results) {
			texts[i] = sentence(trialList(trials[text])) + ": " + text
		}
	}
	if texts != nil {
		d.Small(strings.Join(texts, " "))
	}
}

// ofTrials words something of a pool's trials, each answer once.
func ofTrials(word func(*analysis.Result) string) func(*visit.Pool) string {
	return func(p *visit.Pool) string {
		const most = 3
		var all []string
		for _, r := range p.Results() {
			if text := word(r); text != "" && !slices.Contains(all, text) {
				all = append(all, text)
			}
		}
		if len(all) > most {
			return all[0] + "; they differ from trial to trial"
		}
		return strings.Join(all, "; or ")
	}
}

// measured words the body mass, height and tape measures that somebody measured.
func measured(r *analysis.Result) string {
	var parts []string
	for _, v := range r.Subject {
		shown := slices.Contains([]model.Measure{model.Bodymass, model.Height, model.LegLength, model.KneeWidth, model.AnkleWidth}, v.Measure)
		if _, value, _ := strings.Cut(v.String(), " "); shown && v.Origin != model.Unknown && v.Origin != model.Estimated {
			parts = append(parts, strings.TrimSpace(v.Side.String()+" "+strings.ToLower(v.Measure.Title())+" "+value))
		}
	}
	return strings.Join(parts, ", ")
}
