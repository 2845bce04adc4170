// Package vicon reads the CSV exports of Vicon Workstation and Nexus. They are a
// series of sections, each with a title, mostly a rate, and rows of headings.
package vicon

import (
	"fmt"
	"slices"
	"strings"

	"solidgait/core/format/internal/label"
	"solidgait/core/format/internal/raw"
	"solidgait/core/format/internal/sheet"
	"solidgait/core/format/internal/space"
	"solidgait/internal/textfile"
)

// Starts reports whether the current row is the title of a section.
func Starts(s *textfile.Scanner) bool {
	if !isTitle(s) || !sheet.Is(s.Cell(0), "trajectories", "modeloutputs", "devices", "analog", "events", "joints", "segments", "gaitcycleparameters", "analysis", "forceplates") {
		return false
	}
	ahead := *s
	return ahead.Scan() && (isRate(&ahead) || sheet.Is(ahead.Cell(0), "subject"))
}

func isTitle(s *textfile.Scanner) bool {
	if len(s.Cells()) != 1 {
		return false
	}
	_, err := s.Number(0)
	return err != nil
}

func isRate(s *textfile.Scanner) bool {
	return sheet.Rate(s.Cell(0)) > 0 && (len(s.Cells()) == 1 || sheet.Is(s.Cell(1), "hz"))
}

// nextRow moves on and reports whether the section goes on.
func nextRow(s *textfile.Scanner) bool {
	if !s.Scan() {
		return false
	}
	if !isTitle(s) {
		return true
	}
	ahead := *s // a stray word among the frames is an error, not a new section
	return ahead.Scan() && len(ahead.Cells()) > 2 && sheet.IsNumber(&ahead, 0)
}

// Decode reads from the row at which Starts is true.
func Decode(s *textfile.Scanner) (*raw.File, error) {
	f := &raw.File{Format: "Vicon CSV"}
	var sections []*raw.File
	var devices, plates *analog
	for len(s.Cells()) > 0 {
		var err error
		switch title := sheet.Key(s.Cell(0)); title {
		case "trajectories", "modeloutputs":
			var section *raw.File
			if section, err = readPoints(s, title == "modeloutputs"); title == "trajectories" {
				sections = slices.Insert(sections, 0, section)
			} else {
				sections = append(sections, section)
			}
		case "events":
			err = readEvents(s, f)
		case "devices", "analog":
			devices, err = readAnalog(s)
		case "forceplates":
			plates, err = readPlates(s)
		default:
			f.Warn("The section %.40q is not read.", s.Cell(0))
			for nextRow(s) {
			}
		}
		if err != nil {
			return nil, err
		}
	}
	for _, section := range sections {
		if err := merge(f, section); err != nil {
			return nil, err
		}
	}
	for _, a := range []*analog{plates, devices} {
		if a != nil {
			a.attach(f)
		}
	}
	if f.Rate == 0 {
		return nil, raw.Unsupported("this Vicon export has no markers: it lacks the section Trajectories")
	}
	return f, nil
}

// headings are the rows between a section's title and its frames.
type headings struct {
	rate                float64
	labels, axes, units []string
}

// readHeadings leaves s on the first frame, and reports whether there is one.
func readHeadings(s *textfile.Scanner) (h headings, more bool) {
	for nextRow(s) {
		switch {
		case h.axes != nil && sheet.IsNumber(s, 0):
			return h, true
		case h.axes != nil && h.units == nil:
			h.units = s.Cells()
		case h.axes != nil:
			return h, true // the caller reports the row
		case h.rate == 0 && isRate(s):
			h.rate = sheet.Rate(s.Cell(0))
		case sheet.Is(s.Cell(0), "frame", "frame#", "field#", "field", "sample#"):
			h.axes = s.Cells()
		default:
			h.labels = s.Cells()
		}
	}
	return h, false
}

func cell(row []string, i int) string {
	if i < len(row) {
		return strings.Clone(row[i])
	}
	return ""
}

// readPoints returns a section as a file of its own, or nil if it is empty.
func readPoints(s *textfile.Scanner, modelled bool) (*raw.File, error) {
	line := s.Line()
	h, more := readHeadings(s)
	if !more && modelled {
		return nil, nil
	} else if !more {
		return nil, fmt.Errorf("the section at line %d has no row of headings starting with Frame, or no frames", line)
	}
	f := &raw.File{Rate: h.rate}
	sh := &sheet.Sheet{Frame: 0, Time: sheet.None, Width: len(h.axes), Columns: sheet.Triples(h.labels, h.axes)}
	for i := range sh.Columns {
		c := &sh.Columns[i]
		switch unit := cell(h.units, c.XYZ[0]); {
		case space.Length(unit) > 0 && f.Unit != "" && space.Length(unit) != space.Length(f.Unit):
			return nil, fmt.Errorf("the section at line %d mixes the units %s and %s", line, f.Unit, unit)
		case space.Length(unit) > 0:
			f.Unit, c.Virtual = unit, modelled
		case modelled || label.OutputByUnit(unit) != label.Scalars:
			c.Kind, c.Unit = label.OutputByUnit(unit), unit
		}
	}
	if !modelled {
		sheet.WarnOfStrays(f, h.axes, sh.Columns)
	}
	if slices.ContainsFunc(h.axes, func(axis string) bool { return sheet.Is(axis, "rx") }) {
		f.Warn("The segment poses among the model outputs are not read.")
	}
	for ; more; more = nextRow(s) {
		if err := sh.Add(s); err != nil {
			return nil, err
		}
	}
	return f, sh.Finish(f)
}

// merge adds a section's points, on the frames of the first section merged.
func merge(f, section *raw.File) error {
	if section == nil {
		return nil
	}
	if f.Rate == 0 {
		f.Rate, f.Frames, f.FirstFrame, f.Start, f.Unit = section.Rate, section.Frames, section.FirstFrame, section.Start, section.Unit
	}
	f.Warnings, f.Doubts = append(f.Warnings, section.Warnings...), append(f.Doubts, section.Doubts...)
	otherUnit := section.Unit != "" && f.Unit != "" && space.Length(section.Unit) != space.Length(f.Unit)
	if section.Rate != f.Rate || otherUnit || 2*section.Frames < f.Frames {
		f.Warn("A section with another rate, unit or length than the trajectories is left out.")
		return nil
	}
	if err := raw.CheckSize(len(f.Points)+len(section.Points), f.Frames); err != nil {
		return err
	}
	for _, p := range section.Points {
		if shift := section.FirstFrame - f.FirstFrame; shift != 0 || section.Frames != f.Frames {
			pos := sheet.Gaps(f.Frames)
			copy(pos[min(max(shift, 0), f.Frames):], p.Pos[min(max(-shift, 0), section.Frames):])
			p.Pos = pos
		}
		f.Points = append(f.Points, p)
	}
	return nil
}

func readEvents(s *textfile.Scanner, f *raw.File) error {
	var names []string
	column := func(name string) int {
		return slices.IndexFunc(names, func(cell string) bool { return strings.HasPrefix(sheet.Key(cell), name) })
	}
	for nextRow(s) {
		if column("time") < 0 {
			names = s.Cells()[:min(len(s.Cells()), 16)]
			continue
		}
		time, err := s.Number(column("time"))
		if err != nil {
			return err
		}
		text := func(name string) string { return strings.Clone(s.Cell(column(name))) }
		e := raw.Event{Event: label.Event(text("name"), text("context"), time), Subject: text("subject")}
		e.Description = text("description")
		f.AddEvent(e)
	}
	return nil
}
