package vicon

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/format/internal/raw"
	"solidgait/core/format/internal/sheet"
	"solidgait/core/trial"
	"solidgait/internal/textfile"
)

// analog is a section of force plates and other devices.
type analog struct {
	trial.Analog
	first    float64 // the number in the first row
	byFrames bool    // that number is a frame's, not a sample's
	samples  int
	sparse   bool
	corners  [][]r3.Vec // of its plates, if it gives them
}

// readAnalog returns nil if the section has no samples.
func readAnalog(s *textfile.Scanner) (*analog, error) {
	h, more := readHeadings(s)
	if !more || h.rate == 0 {
		for more && nextRow(s) {
		}
		return nil, nil
	}
	a := &analog{Analog: trial.Analog{Rate: h.rate}, byFrames: sheet.Is(cell(h.axes, 1), "subframe")}
	a.first, _ = s.Number(0)
	lead, device := 1, ""
	if a.byFrames {
		lead = 2
	}
	for i := lead; i < len(h.axes); i++ {
		if name := cell(h.labels, i); name != "" {
			device = name
		}
		a.Channels = append(a.Channels, trial.Channel{Label: strings.TrimSpace(device + " " + cell(h.axes, i)), Unit: cell(h.units, i)})
	}
	for cells := 0; more; more = nextRow(s) {
		a.samples, cells = a.samples+1, cells+s.Width()
		if a.sparse = a.sparse || a.samples*len(a.Channels) > 1<<20+16*cells; a.sparse {
			continue
		}
		for i := range a.Channels {
			v, err := s.Number(lead + i)
			if err != nil {
				return nil, err
			}
			a.Channels[i].Samples = append(a.Channels[i].Samples, float32(v))
		}
	}
	return a, nil
}

// attach gives f the channels if they cover exactly its frames.
func (a *analog) attach(f *raw.File) {
	if f.Rate == 0 { // devices alone
		f.Rate, f.Frames, f.FirstFrame = a.Rate, min(a.samples, raw.MaxFrames), 1
		a.first = 1
	}
	ratio := math.Round(a.Rate / f.Rate)
	first := a.first
	if !a.byFrames {
		first = (a.first-1)/ratio + 1
	}
	if a.sparse || math.Abs(ratio*f.Rate-a.Rate) > 1e-4*a.Rate || first != float64(f.FirstFrame) || float64(a.samples) != ratio*float64(f.Frames) {
		f.Warn("The analog channels are left out, because they do not cover the same frames as the markers.")
		return
	}
	if len(f.Analog.Channels) > 0 && f.Analog.Rate != a.Rate {
		f.Warn("A section of analog channels is left out, because its rate is not that of the force plates.")
		return
	}
	f.Analog = trial.Analog{Rate: a.Rate, Channels: append(f.Analog.Channels, a.Channels...)}
	a.addPlates(f)
}
