// Package appearance is the window's theme: compact sizes, and colours that agree
// with the charts and the 3D view.
package appearance

import (
	"fmt"
	"image/color"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"solidgait/core/quality"
	"solidgait/core/trial"
	"solidgait/report"
)

// Mode is light, dark, or whichever the system is.
type Mode string

// The modes.
const (
	System Mode = ""
	Light  Mode = "light"
	Dark   Mode = "dark"
)

// Ink is a colour by its role. The zero value is that of plain text.
type Ink uint8

// The inks.
const (
	Text Ink = iota
	Muted
	Faint // what is disabled or absent
	Accent
	OnAccent
	Left
	Right
	Deformed
	Gap
	Fault
	Repaired
	Warning
	Error
	Alarm // words which say that numbers may be wrong

	Ground  // behind everything
	Well    // behind lists and tracks
	Raised  // buttons and dialogs
	Hover   // under the pointer
	Chosen  // behind the selection
	Caution // behind notes
	Alarmed // behind warnings
	Menu
	Line
	series // the first of Series
)

var inks = [series][2]uint32{ // on light, on dark
	Text: {0x1f2733, 0xe3e8ef}, Muted: {0x5d6777, 0x98a2b3}, Faint: {0x9aa3b0, 0x626c7c},
	Accent: {0x0b7285, 0x3cc3d6}, OnAccent: {0xffffff, 0x0b1a1e},
	Deformed: {0xd98a00, 0xffc233}, Gap: {0x6b7686, 0x8d99ab}, Fault: {0xc81e8e, 0xff4fb8},
	Warning: {0x8a5300, 0xf3c969}, Error: {0xc62828, 0xff8078},
	Ground: {0xf4f6f8, 0x1b1f27}, Well: {0xffffff, 0x14171d}, Raised: {0xe6eaef, 0x2a303b},
	Hover: {0xd9dfe7, 0x353d4b}, Chosen: {0xcfe9ee, 0x1c4450}, Caution: {0xfdf3d8, 0x332c1a}, Line: {0xd0d6de, 0x363f4d},
	Menu: {0xffffff, 0x272d38}, Alarm: {0xb84700, 0xff9a52}, Alarmed: {0xffdfc7, 0x542a10},
}

// Side returns the ink of a side of the body.
func Side(side trial.Side) Ink {
	return [...]Ink{Right, Text, Left}[side+1]
}

// Level returns the ink of a flag.
func Level(level quality.Level) Ink {
	return [...]Ink{quality.Deformed: Deformed, quality.Gap: Gap, quality.Fault: Fault}[level]
}

// Series returns the ink that matches one of a chart's.
func Series(ink report.Ink) Ink { return series + Ink(ink) }

// On returns the ink's colour on a dark or a light ground.
func (i Ink) On(dark bool) color.NRGBA {
	switch i {
	case Left:
		i = Series(report.InkLeft)
	case Right:
		i = Series(report.InkRight)
	case Repaired:
		i = Series(report.InkRepaired)
	}
	if i >= series {
		return report.Style{Dark: dark}.Color(report.Ink(i - series))
	}
	c := inks[i][0]
	if dark {
		c = inks[i][1]
	}
	return color.NRGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 0xff}
}

// IsDark reports whether the theme in use is dark.
func IsDark() bool {
	r, _, _, _ := theme.Color(theme.ColorNameBackground).RGBA()
	return r < 0x8000
}

// ChartStyle returns the style of charts that sit on the window's ground.
func ChartStyle(dark bool) report.Style { return report.Style{Dark: dark, Background: Ground.On(dark)} }

// Sizes of type.
const (
	TextSize  = 13
	SmallSize = 11.5
)

// Theme implements fyne.Theme.
type Theme struct{ Mode Mode }

// MutedName is the theme's name for Muted, by which Fyne's rich text takes it.
const MutedName fyne.ThemeColorName = "muted"

var roles = map[fyne.ThemeColorName]Ink{
	theme.ColorNameBackground: Ground, theme.ColorNameForeground: Text, theme.ColorNameDisabled: Faint,
	theme.ColorNamePlaceHolder: Faint, theme.ColorNamePrimary: Accent, theme.ColorNameForegroundOnPrimary: OnAccent,
	theme.ColorNameHyperlink: Accent, theme.ColorNameButton: Raised, theme.ColorNameInputBackground: Well,
	theme.ColorNameInputBorder: Line, theme.ColorNameSeparator: Line, theme.ColorNameSelection: Chosen,
	theme.ColorNameDisabledButton: Raised, theme.ColorNameOverlayBackground: Ground, theme.ColorNameMenuBackground: Menu,
	theme.ColorNameHeaderBackground: Raised, theme.ColorNameError: Error, theme.ColorNameWarning: Warning,
	MutedName: Muted,
}

// Color implements fyne.Theme.
func (t Theme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch t.Mode {
	case Light:
		variant = theme.VariantLight
	case Dark:
		variant = theme.VariantDark
	}
	if name == theme.ColorNameForeground {
		// Fyne 2.7 draws a menu's keys with the low byte of 95% of this alpha, which
		// for an opaque colour leaves them too faint to read.
		r, g, b, _ := Text.On(variant == theme.VariantDark).RGBA()
		return color.RGBA64{uint16(r), uint16(g), uint16(b), 0xff70}
	}
	if name == theme.ColorNameFocus { // it is drawn over words and over a slider's thumb
		tint := Accent.On(true) // the brighter of the two, which does not grey a light ground
		tint.A = 0x38
		return tint
	}
	if ink, ok := roles[name]; ok {
		return ink.On(variant == theme.VariantDark)
	}
	return theme.DefaultTheme().Color(name, variant)
}

// Font implements fyne.Theme.
func (Theme) Font(style fyne.TextStyle) fyne.Resource { return theme.DefaultTheme().Font(style) }

// Icon implements fyne.Theme.
func (Theme) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }

var sizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameText: TextSize, theme.SizeNameCaptionText: SmallSize, theme.SizeNameSubHeadingText: 15,
	theme.SizeNameHeadingText: 19, theme.SizeNamePadding: 3, theme.SizeNameInnerPadding: 5,
	theme.SizeNameInlineIcon: 16, theme.SizeNameInputRadius: 4, theme.SizeNameScrollBar: 10,
}

// TextSizeName names the size of magnified text. The name is the size itself.
func TextSizeName(zoom float32) fyne.ThemeSizeName {
	if zoom == 1 {
		return theme.SizeNameText
	}
	return fyne.ThemeSizeName(fmt.Sprint(zoom * TextSize))
}

// Size implements fyne.Theme.
func (Theme) Size(name fyne.ThemeSizeName) float32 {
	if size, ok := sizes[name]; ok {
		return size
	}
	if size, err := strconv.ParseFloat(string(name), 32); err == nil {
		return float32(size)
	}
	return theme.DefaultTheme().Size(name)
}
