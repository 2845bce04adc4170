package cli

import (
	"cmp"
	"fmt"
	"maps"
	"strings"

	"github.com/spf13/cobra"

	"solidgait/core/analysis"
	"solidgait/core/gait"
	"solidgait/report/laboratory"
)

// addLaboratory adds --laboratory, whose file is read before the command runs.
func (f *settingFlags) addLaboratory() {
	f.cmd.Flags().StringVar(&f.laboratoryPath, "laboratory", "", "the laboratory's marker set, and its bands, axes and logo where they apply, from a `FILE`")
	f.cmd.PreRunE = func(*cobra.Command, []string) error {
		if f.laboratoryPath == "" {
			return nil
		}
		loaded, err := laboratory.Load(f.laboratoryPath)
		if err == nil {
			f.laboratory = *loaded
		}
		return err
	}
}

// bandFlags are --bands and --speed.
type bandFlags struct{ path, speed string }

func addBands(cmd *cobra.Command) *bandFlags {
	b := &bandFlags{}
	cmd.Flags().StringVar(&b.path, "bands", "", "normal bands from a GCD, CSV or JSON `FILE`")
	cmd.Flags().StringVar(&b.speed, "speed", "", "the speed to take from bands that have several, by `NAME` (default Free)")
	return b
}

// read returns the chosen bands, or else the others.
func (b *bandFlags) read(others *gait.Bands) (*gait.Bands, error) {
	switch {
	case b.path == "" && b.speed != "":
		return nil, usagef("--speed needs --bands")
	case b.path == "":
		return others, nil
	}
	bands, err := analysis.ReadBands(b.path, b.speed)
	if err == nil && b.speed != "" && bands.Speeds == nil {
		return nil, fmt.Errorf("%s has no speeds to choose from", b.path)
	}
	return bands, err
}

func laboratoryCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "laboratory -o X.json",
		Short:   "One file with a laboratory's axes, bands, logo and marker set",
		Example: "  solidgait laboratory --name \"Gait laboratory\" --bands normal.gcd --logo logo.png --axis knee_flexion=-20:90 -o lab.json",
		Args:    arguments(),
	}
	from := &settingFlags{cmd: cmd}
	from.addLaboratory()
	cmd.Flag("laboratory").Usage = "start from this laboratory `FILE`"
	out, bands := addOutput(cmd, "write the file to `X.json`").required(), addBands(cmd)
	name := cmd.Flags().String("name", "", "the laboratory's name as `TEXT`")
	logo := cmd.Flags().String("logo", "", "its logo from a PNG or JPEG `FILE`")
	set := cmd.Flags().String("marker-set", "", "its marker set: a built-in `NAME` or a TOML file")
	axes := cmd.Flags().StringArray("axis", nil, "a fixed axis as `CURVE=MIN:MAX`, such as knee_flexion=-20:90; repeatable")
	cmd.RunE = func(*cobra.Command, []string) (err error) {
		l := from.laboratory
		if l.Axes, err = parseAxes(l.Axes, *axes); err != nil {
			return usagef("--axis: %w", err)
		}
		l.Name = cmp.Or(*name, l.Name)
		l.Bands, err = bands.read(l.Bands)
		if err == nil && *logo != "" {
			err = l.SetLogo(*logo)
		}
		if err == nil && *set != "" {
			err = l.SetMarkerSet(*set)
		}
		if err != nil {
			return err
		}
		return out.write([]string{from.laboratoryPath, bands.path, *logo, *set}, l.Write)
	}
	return cmd
}

func parseAxes(earlier laboratory.Axes, texts []string) (laboratory.Axes, error) {
	axes := laboratory.Axes{}
	maps.Copy(axes, earlier)
	for _, text := range texts {
		name, ends, _ := strings.Cut(text, "=")
		low, high, _ := strings.Cut(ends, ":")
		from, lowErr := parseNumber(low)
		to, highErr := parseNumber(high)
		if lowErr != nil || highErr != nil {
			return nil, fmt.Errorf("write %q as CURVE=MIN:MAX", text)
		}
		axes[name] = laboratory.Range{Min: from, Max: to}
	}
	return axes, axes.Check()
}
