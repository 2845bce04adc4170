// Package controller is what every panel of the window works with: the session, the
// widgets' host, the remembered choices and the file chooser.
package controller

import (
	"encoding/json"
	"slices"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/core/trial"
	"solidgait/report"
	"solidgait/ui/internal/appearance"
	"solidgait/ui/internal/session"
	"solidgait/ui/internal/widgets"
	"solidgait/viewer"
)

// Choices are what the window remembers from one run to the next.
type Choices struct {
	Theme    appearance.Mode `json:"theme"`
	Size     fyne.Size       `json:"size"`
	Split    float64         `json:"split"`
	Tab      int             `json:"tab"`
	Welcomed bool            `json:"welcomed"`

	FoldChoices
	SceneChoices
	AngleChoices
	CompareChoices
	KineticChoices
	Speed      float64  `json:"speed"`
	Bands      string   `json:"bands"`
	BandsSpeed string   `json:"bands_speed"`
	Estimators []string `json:"estimators"` // to compare; none stands for the few that suit each trial

	Letter    bool     `json:"letter"`     // the paper of reports, in place of A4
	MarkerSet string   `json:"marker_set"` // the file last used
	Recent    []string `json:"recent"`
	Folder    string   `json:"folder"` // where the chooser last was
}

// FoldChoices say which parts of the window are folded away.
type FoldChoices struct {
	NoSidebar  bool `json:"no_sidebar"`
	NoScene    bool `json:"no_scene"`
	NoTimeline bool `json:"no_timeline"`
	NoNotes    bool `json:"no_notes"`
	PlotsOnly  bool `json:"plots_only"` // folds them all, and keeps the others for afterwards
}

// SceneChoices are those of the 3D view.
type SceneChoices struct {
	Layers    string      `json:"layers"`     // as viewer.ParseLayers reads them
	SceneMode viewer.Mode `json:"scene_mode"` // never the close-up, which goes with the selection
	// Exaggeration is that of the views of the skin; zero suits it to the trial.
	Exaggeration float64 `json:"skin_exaggeration"`
	WholeTrial   bool    `json:"whole_trial"` // in the close-up
	Follow       bool    `json:"follow"`
	NoForces     bool    `json:"no_forces"`
	NoButterfly  bool    `json:"no_butterfly"`
}

// AngleChoices are those of the Angles tab.
type AngleChoices struct {
	Mode   report.Mode `json:"mode"`
	Side   trial.Side  `json:"side"`
	Pelvis bool        `json:"pelvis"`
	Vicon  bool        `json:"vicon"`
	Truth  bool        `json:"truth"`

	Uncertainty bool    `json:"uncertainty"`
	Placement   float64 `json:"placement"` // the SD that the bands assume, in mm
}

// KineticChoices are those of the Kinetics tab, which shares the mode and the side of the angles.
type KineticChoices struct {
	KineticView   string `json:"kinetic_view"`
	ViconKinetics bool   `json:"vicon_kinetics"`
}

// CompareChoices are those of the Compare tab.
type CompareChoices struct {
	CompareView  string     `json:"compare_view"`
	CompareSide  trial.Side `json:"compare_side"`
	CompareCycle bool       `json:"compare_cycle"`
}

const (
	choicesKey = "choices"
	mostRecent = 10
)

func defaults() Choices {
	return Choices{
		Split: 0.43, SceneChoices: SceneChoices{Layers: "default", Follow: true}, Speed: 1,
		AngleChoices: AngleChoices{Placement: analysis.DefaultPlacement}, CompareChoices: CompareChoices{CompareSide: trial.Left},
	}
}

// load takes the default for whatever was not stored or makes no sense.
func load(preferences fyne.Preferences) Choices {
	c, usual := defaults(), defaults()
	if err := json.Unmarshal([]byte(preferences.String(choicesKey)), &c); err != nil {
		return usual
	}
	c.Estimators = slices.DeleteFunc(c.Estimators, func(name string) bool { return !slices.Contains(analysis.EstimatorNames(), name) })
	if slices.Equal(c.Estimators, []string{"direct", "svd", "solid"}) { // release 1.0.0 stores these unasked
		c.Estimators = nil
	}
	if analysis.CheckPlacement(c.Placement) != nil {
		c.Placement = usual.Placement
	}
	if _, err := viewer.ParseLayers(c.Layers); err != nil {
		c.Layers = usual.Layers
	}
	if c.CompareSide != trial.Right {
		c.CompareSide = trial.Left
	}
	c.Side, c.Mode = min(max(c.Side, trial.Right), trial.Left), min(c.Mode, report.MeanCycles)
	c.SceneMode = min(c.SceneMode, viewer.SideBySide)
	c.Split, c.Speed = min(max(c.Split, 0.15), 0.85), min(max(c.Speed, 0.05), 4)
	return c
}

// Controller is shared by the panels of one window.
type Controller struct {
	*widgets.Host
	Session *session.Session
	// Choices may be read at any time; change them through Choose.
	Choices Choices

	preferences fyne.Preferences
	listeners   []func()
	owner       *Controller // of the choices, if this one only lends them to another window
}

// New returns a controller with the choices that the preferences hold.
func New(host *widgets.Host, s *session.Session, preferences fyne.Preferences) *Controller {
	return &Controller{Host: host, Session: s, Choices: load(preferences), preferences: preferences}
}

// In returns a controller for one use of the file chooser in another window.
func (ctl *Controller) In(host *widgets.Host) *Controller {
	return &Controller{Host: host, Session: ctl.Session, Choices: ctl.Choices, owner: ctl}
}

// Choose changes the choices, remembers them, and tells those who listen.
func (ctl *Controller) Choose(change func(*Choices)) {
	if ctl.owner != nil {
		ctl.owner.Choose(change)
		ctl.Choices = ctl.owner.Choices
		return
	}
	change(&ctl.Choices)
	if text, err := json.Marshal(ctl.Choices); err == nil {
		ctl.preferences.SetString(choicesKey, string(text))
	}
	for _, f := range ctl.listeners {
		f()
	}
}

// Watch calls f whenever the part of the choices that pick returns has changed.
func Watch[T comparable](ctl *Controller, pick func(Choices) T, f func()) {
	last := pick(ctl.Choices)
	ctl.listeners = append(ctl.listeners, func() {
		if now := pick(ctl.Choices); now != last {
			last = now
			f()
		}
	})
}

// AddRecent puts a path at the top of the recent list.
func (ctl *Controller) AddRecent(path string) {
	ctl.Choose(func(c *Choices) {
		others := slices.DeleteFunc(slices.Clone(c.Recent), func(p string) bool { return p == path })
		c.Recent = append([]string{path}, others[:min(len(others), mostRecent-1)]...)
	})
}

// Switch returns a menu item that turns one of the choices over.
func (ctl *Controller) Switch(label string, choice *bool) *fyne.MenuItem {
	return widgets.Item(label, *choice, func() { ctl.Choose(func(*Choices) { *choice = !*choice }) })
}

// Option returns a menu item that gives one of the choices a value.
func Option[T comparable](ctl *Controller, label string, choice *T, value T) *fyne.MenuItem {
	return widgets.Item(label, *choice == value, func() { ctl.Choose(func(*Choices) { *choice = value }) })
}

// Lazy returns a function that runs update if the object is on show, and
// otherwise notes that it is due; and one to call when the object is shown.
func Lazy(o fyne.CanvasObject, update func()) (changed, shown func()) {
	due := true
	shown = func() {
		if due && o.Visible() {
			due = false
			update()
		}
	}
	return func() { due = true; shown() }, shown
}
