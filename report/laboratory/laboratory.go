// Package laboratory holds what a laboratory uses for every patient: its axes,
// normal bands, logo and marker set. They are saved as one file that needs no
// other, so that it can be passed to a colleague. docs/visits.md describes it.
package laboratory

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"image"
	"image/draw"
	_ "image/jpeg" // for logos
	_ "image/png"
	"io"
	"strings"

	"solidgait/core/analysis"
	"solidgait/core/gait"
	"solidgait/core/model"
	"solidgait/internal/atomicfile"
	"solidgait/internal/strictjson"
	"solidgait/internal/textfile"
	"solidgait/internal/version"
)

// The largest logo. It is printed a few centimetres wide.
const (
	mostLogoBytes  = 2 << 20
	mostLogoPixels = 16 << 20
)

// Laboratory is a laboratory's own choices. Each may be empty.
type Laboratory struct {
	Name  string
	Axes  Axes
	Bands *gait.Bands
	Logo  []byte // a PNG or JPEG file; see SetLogo
	// MarkerSet is the name of a built-in set, or the text of a TOML file; see SetMarkerSet.
	MarkerSet string
}

// SetLogo reads the logo from a file.
func (l *Laboratory) SetLogo(path string) error {
	f, _, err := textfile.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	logo, err := io.ReadAll(io.LimitReader(f, mostLogoBytes+1))
	if err == nil {
		_, err = decodeLogo(logo)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	l.Logo = logo
	return nil
}

// LogoImage returns the logo on white, or nil if there is none.
func (l *Laboratory) LogoImage() (image.Image, error) {
	if len(l.Logo) == 0 {
		return nil, nil
	}
	logo, err := decodeLogo(l.Logo)
	if err != nil {
		return nil, err
	}
	flat := image.NewRGBA(logo.Bounds())
	draw.Draw(flat, flat.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(flat, flat.Rect, logo, flat.Rect.Min, draw.Over)
	return flat, nil
}

func decodeLogo(file []byte) (image.Image, error) {
	size, _, err := image.DecodeConfig(bytes.NewReader(file))
	if pixels := int64(size.Width) * int64(size.Height); err != nil || len(file) > mostLogoBytes || pixels < 1 || pixels > mostLogoPixels {
		return nil, errors.New("the logo must be a PNG or JPEG picture of at most 2 MB and 16 million pixels")
	}
	logo, _, err := image.Decode(bytes.NewReader(file))
	if err != nil {
		return nil, fmt.Errorf("the logo is damaged: %w", err)
	}
	return logo, nil
}

// SetMarkerSet takes a built-in set by name, or reads a TOML file.
func (l *Laboratory) SetMarkerSet(nameOrPath string) (err error) {
	text := nameOrPath
	if !builtIn(text) {
		if text, err = analysis.MarkerSetText(nameOrPath); err != nil {
			return err
		}
		if _, err := model.ParseMarkerSet(text); err != nil {
			return fmt.Errorf("%s: %w", nameOrPath, err)
		}
	}
	l.MarkerSet = text
	return nil
}

func builtIn(name string) bool {
	_, err := model.BuiltInMarkerSet(name)
	return err == nil || strings.EqualFold(name, model.InferredSet)
}

// Apply gives its marker set to settings that have none. path is where the
// laboratory is saved, since the pipeline reads the set from there.
func (l *Laboratory) Apply(s *analysis.Settings, path string) {
	switch {
	case l.MarkerSet == "" || s.MarkerSet != "" || len(s.Segments) > 0:
	case builtIn(l.MarkerSet):
		s.MarkerSet = l.MarkerSet
	default:
		s.MarkerSet = path
	}
}

func (l *Laboratory) check() error {
	var logoErr, setErr error
	if len(l.Logo) > 0 {
		_, logoErr = decodeLogo(l.Logo)
	}
	if l.MarkerSet != "" && !builtIn(l.MarkerSet) {
		if _, err := model.ParseMarkerSet(l.MarkerSet); err != nil {
			setErr = fmt.Errorf("its marker set is neither a built-in name nor valid TOML: %w", err)
		}
	}
	return errors.Join(l.Axes.Check(), logoErr, setErr)
}

var head = strictjson.Head{Format: "solidgait-laboratory", Version: 1}

// file is the stored form.
type file struct {
	strictjson.Head
	Program   string `json:"program"`
	Name      string `json:"name,omitempty"`
	Axes      Axes   `json:"axes,omitempty"`
	MarkerSet string `json:"marker_set,omitempty"` // analysis.MarkerSetText reads it too
	Bands     string `json:"bands,omitempty"`      // as gait.Bands.WriteCSV writes them
	Logo      string `json:"logo,omitempty"`       // in Base64
}

// Load reads a laboratory file.
func Load(path string) (*Laboratory, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	l, err := parse(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return l, nil
}

func parse(text string) (l *Laboratory, err error) {
	var f file
	if err := strictjson.Versioned(text, head, &f); err != nil {
		return nil, err
	}
	l = &Laboratory{Name: f.Name, Axes: f.Axes, MarkerSet: f.MarkerSet}
	if l.Logo, err = base64.StdEncoding.DecodeString(f.Logo); err != nil {
		return nil, fmt.Errorf("the logo is damaged: %w", err)
	}
	if f.Bands != "" {
		if l.Bands, err = gait.ParseBands(analysis.Families(), f.Bands, "the laboratory's own"); err != nil {
			return nil, fmt.Errorf("its normal bands cannot be read: %w", err)
		}
	}
	return l, l.check()
}

// Write writes the laboratory file.
func (l *Laboratory) Write(w io.Writer) error {
	if err := l.check(); err != nil {
		return err
	}
	var bands strings.Builder
	if l.Bands != nil {
		if err := l.Bands.WriteCSV(&bands); err != nil {
			return err
		}
	}
	return strictjson.Write(w, file{head, version.String(), l.Name, l.Axes, l.MarkerSet, bands.String(), base64.StdEncoding.EncodeToString(l.Logo)})
}

// Save writes the laboratory file atomically.
func (l *Laboratory) Save(path string) error { return atomicfile.Write(path, l.Write) }
