package c3d

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"solidgait/core/format/internal/raw"
	"solidgait/core/trial"
)

// maxParameterBytes is eight times what the format can declare.
const maxParameterBytes = 1 << 20

type decoder struct {
	*header
	parameters
	r    io.ReaderAt
	size int64
	file raw.File
}

// Decode reads a C3D file of the given size.
func Decode(r io.ReaderAt, size int64) (*raw.File, error) {
	h, err := readHeader(r, size)
	if err != nil {
		return nil, err
	}
	d := &decoder{header: h, r: r, size: size}
	if h.guessed {
		d.file.Warn("The file names no processor type, so Intel is assumed.")
	}
	if err := d.readParameters(); err != nil {
		return nil, err
	}
	if err := d.findRate(); err != nil {
		return nil, err
	}
	l, err := d.findLayout()
	if err != nil {
		return nil, err
	}
	d.describe(l)
	d.namePoints(l.points)
	d.readEvents()
	if err := d.readFrames(l); err != nil {
		return nil, err
	}
	file := d.file
	return &file, nil
}

// readParameters reads up to the frames, since many files declare too few blocks.
func (d *decoder) readParameters() error {
	end := blockStart(d.wordAt(atDataBlock))
	if end <= d.parameterStart {
		end = d.parameterStart + int64(max(d.parameterBlocks, 1))*blockSize
	}
	if end > d.size && d.wordAt(atPoints)+d.wordAt(atAnalogWords) > 0 {
		return errCutInParameters
	}
	section := make([]byte, min(min(end, d.size)-d.parameterStart, maxParameterBytes))
	if _, err := d.r.ReadAt(section, d.parameterStart); err != nil {
		return err
	}
	var whole bool
	if d.parameters, whole = parseParameters(section[4:], d.processor); !whole {
		d.file.Doubt("The parameters are damaged; only the first %d could be read.", len(d.parameters))
	}
	return nil
}

func (d *decoder) findRate() error {
	header, stated := d.floatAt(atRate), d.number("POINT:RATE")
	switch {
	case raw.ValidRate(stated):
		d.file.Rate = stated
		if raw.ValidRate(header) && math.Abs(header-stated) > 1e-3*stated {
			d.file.Doubt("The header gives %g Hz and POINT:RATE %g Hz, which is used.", header, stated)
		}
	case raw.ValidRate(header):
		d.file.Rate = header
	default:
		return errors.New("the C3D file gives no usable frame rate")
	}
	return nil
}

func (d *decoder) describe(l layout) {
	f := &d.file
	storage := "integer"
	if l.scale < 0 {
		storage = "float"
	}
	f.Format = fmt.Sprintf("C3D (%s, %s)", d.processor, storage)
	f.Frames, f.FirstFrame = l.frames, l.firstFrame
	f.Start = float64(max(l.firstFrame-1, 0)) / f.Rate
	f.Parameters = d.parameters
	f.Simulated = d.count(simulatedKey) > 0
	f.Unit = d.text("POINT:UNITS")
	up := trial.Axis(strings.ToLower(strings.TrimPrefix(d.text("POINT:Y_SCREEN"), "+")))
	if slices.Contains(trial.Axes(), up) {
		f.Up, f.UpKnown = up, d.text(upKey) == d.text("POINT:Y_SCREEN")
	}
	prefixes := d.texts("SUBJECTS:LABEL_PREFIXES")
	for i, name := range d.texts("SUBJECTS:NAMES") {
		if name != "" && len(f.Subjects) < maxDimension {
			f.Subjects = append(f.Subjects, raw.Subject{Name: name, Prefix: at(prefixes, i, "")})
		}
	}
	if stated := d.number("POINT:SCALE"); l.scale > 0 && usable(stated) && math.Abs(stated-l.scale) > 1e-4*l.scale {
		f.Doubt("POINT:SCALE is %g but the header's scale is %g, which is used.", stated, l.scale)
	}
	if d.count("ROTATION:USED") > 0 {
		f.Warn("The file's segment rotations are not read.")
	}
}

// modelledKind lists positions; every other class of point lists outputs.
const modelledKind = "MODELED_MARKERS"

// kinds returns the classes of point, each the name of a list in POINT.
func (ps parameters) kinds() []string {
	kinds := []string{"ANGLES", "FORCES", "MOMENTS", "POWERS", "SCALARS", "REACTIONS", modelledKind}
	stated := ps.texts("POINT:TYPE_GROUPS")
	for i := 0; i < min(len(stated), 64); i += 2 { // pairs of plural and singular
		if kind := strings.ToUpper(stated[i]); kind != "" && kind != "LABELS" && kind != "DESCRIPTIONS" {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}

func unitKey(kind string) string { return "POINT:" + strings.TrimSuffix(kind, "S") + "_UNITS" }

func (d *decoder) namePoints(n int) {
	classes := map[string]raw.Point{}
	for _, kind := range d.kinds() {
		class := raw.Point{Kind: kind, Unit: d.text(unitKey(kind))}
		if strings.Contains(kind, "MARKER") {
			class = raw.Point{Virtual: true}
		}
		for _, label := range d.texts("POINT:" + kind) {
			if label != "" {
				classes[label] = class
			}
		}
	}
	labels, descriptions := d.texts("POINT:LABELS"), d.texts("POINT:DESCRIPTIONS")
	d.file.Points = make([]raw.Point, n)
	for i := range d.file.Points {
		label := at(labels, i, "")
		p := classes[label]
		p.Label, p.Description = label, at(descriptions, i, "")
		d.file.Points[i] = p
	}
}
