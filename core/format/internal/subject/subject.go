// Package subject reads Vicon's subject files: the XML of .vsk and the
// "$Name = value" lines of .mp.
package subject

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"solidgait/core/format/internal/raw"
	"solidgait/core/trial"
	"solidgait/internal/lazy"
	"solidgait/internal/textfile"
)

// Parse reads either kind of file from decoded text.
func Parse(text string) (trial.Values, error) {
	c := collector{seen: map[string]float64{}, number: textfile.NumbersOf(text)}
	parse := c.mp
	if strings.HasPrefix(strings.TrimSpace(text), "<") || strings.Contains(text, "<KinematicModel") {
		parse = c.vsk
	}
	if err := parse(text); err != nil {
		return trial.Values{}, err
	}
	if len(c.Entries) == 0 {
		return trial.Values{}, raw.Unsupported("it holds no subject values; a Vicon .vsk or .mp file is expected")
	}
	return c.Values, nil
}

type collector struct {
	trial.Values
	seen   map[string]float64
	number func(string) (float64, error)
}

// add skips a value that was left empty.
func (c *collector) add(name, text string, line int) error {
	v, err := c.number(text)
	if err != nil {
		return fmt.Errorf("line %d: %s: %w", line, name, err)
	}
	earlier, repeated := c.seen[strings.ToLower(name)]
	switch {
	case math.IsNaN(v):
	case !repeated:
		c.seen[strings.ToLower(name)] = v
		c.Entries = append(c.Entries, trial.Value{Name: name, Number: v})
	case earlier != v:
		return fmt.Errorf("line %d: %s is given twice, as %g and as %g", line, name, earlier, v)
	}
	return nil
}

// vsk reads the static parameters. The other kind, Parameter, sizes the
// labelling skeleton under look-alike names and is no measurement.
func (c *collector) vsk(text string) error {
	c.Angles = trial.Radians
	d := xml.NewDecoder(strings.NewReader(text))
	d.Strict = false
	d.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		element, ok := token.(xml.StartElement)
		if !ok || !strings.EqualFold(element.Name.Local, "StaticParameter") {
			continue
		}
		attributes := map[string]string{}
		for _, a := range element.Attr {
			attributes[strings.ToUpper(a.Name.Local)] = strings.TrimSpace(a.Value)
		}
		if line, _ := d.InputPos(); attributes["NAME"] != "" {
			if err := c.add(attributes["NAME"], attributes["VALUE"], line); err != nil {
				return err
			}
		}
	}
}

var (
	comments   = lazy.MustCompile(`(?s)\{\*.*?\*\}|(?m:(#|//)[^\n]*$)`)
	assignment = lazy.MustCompile(`^(\$?)\s*(%?[\pL_][\pL\d_]*)[\s,;]*(=?)[\s,;]*(.*)$`)
)

// mp reads assignments, also as a spreadsheet leaves them: quoted, or in cells.
func (c *collector) mp(text string) error {
	c.Angles = trial.Degrees
	text = comments().ReplaceAllStringFunc(text, func(comment string) string {
		return strings.Repeat("\n", strings.Count(comment, "\n"))
	})
	number := 0
	for line := range strings.Lines(text) {
		number++
		line = strings.Trim(strings.ReplaceAll(line, `"`, ""), " \u00a0\t\n,;")
		parts := assignment().FindStringSubmatch(line)
		if parts == nil && strings.HasPrefix(line, "$") && strings.Contains(line, "=") && !strings.Contains(line, "{") {
			return fmt.Errorf("line %d: %.40q is not of the form $Name = value", number, line)
		}
		if parts == nil || parts[1]+parts[3] == "" || strings.HasPrefix(parts[4], "{") {
			continue // a title, or a point
		}
		if _, err := c.number(parts[4]); err != nil && parts[1] == "" && !strings.ContainsAny(parts[4], "0123456789") {
			continue // a note such as Name = Anna
		}
		if err := c.add(parts[2], parts[4], number); err != nil {
			return err
		}
	}
	return nil
}
