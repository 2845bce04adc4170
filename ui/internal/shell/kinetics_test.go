package shell

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"solidgait/core/force"
	"solidgait/core/trial"
	"solidgait/ui/internal/controller"
	"solidgait/ui/internal/panel"
)

func TestKineticsAreShownOverruledAndExported(t *testing.T) {
	u := newUser(t).start(walkFile(t))
	u.choose("Kinetics tab")
	k, r := u.tabs.Kinetics, u.Session.Result()
	equal(t, "plots", len(k.Grid.Plots()), 9)
	equal(t, "the last plot", k.Grid.Plots()[8].Chart.Title, "Ankle power")

	row := slices.IndexFunc(r.Contacts, func(c force.Contact) bool { return c.Clean })
	u.clickRow(k.Contacts.Table, row)
	equal(t, "the cursor is in the contact", r.Contacts[row].Frames.Contains(u.Session.Player.Frame()), true)
	k.Contacts.Table.Items(row)[4].Action()
	u.settle()
	u.reads("Neither", "Not clean by the review")
	u.keys("Ctrl+Z")
	equal(t, "clean contacts after undo", u.Session.Result().CleanContacts(trial.NoSide), r.CleanContacts(trial.NoSide))

	for command, want := range map[string]string{"Kinetics…": "knee_power", "Foot events…": "strike"} {
		path := filepath.Join(t.TempDir(), "table.csv")
		u.choose(command)
		u.enter(path)
		equal(t, command+" has "+want, strings.Contains(read(t, path), want), true)
	}

	u.Choose(func(c *controller.Choices) { c.CompareView, c.Tab = panel.MomentsView, panel.CompareTab })
	u.settle()
	equal(t, "estimators of the knee's moment", len(u.tabs.Compare.Grid.Plots()[3].Chart.Series) >= len(u.Choices.Estimators), true)

	u.choose("Kinetics tab")
	u.Choose(func(c *controller.Choices) { c.KineticView = "Analog channels" })
	k.Signals.Table.OnActivate(0)
	u.clickRow(k.Signals.Table, 2)
	equal(t, "signals", len(k.Grid.Plots()), 2)
}

func TestKineticsSayWhatTheyLack(t *testing.T) {
	massless, plateless := simulation().Trial.Clone(), simulation().Trial.Clone()
	massless.Values, massless.Parameters = trial.Values{}, slices.DeleteFunc(massless.Parameters, func(p trial.Parameter) bool { return p.Group == "PROCESSING" })
	u := newUser(t).start(save(t, t.TempDir(), "walk.c3d", massless))
	u.choose("Kinetics tab")
	u.reads("There are no kinetics")
	u.tap("Enter the body mass")
	u.enter("70")
	u.reads("70.0 kg")

	u.start(save(t, t.TempDir(), "walk.trc", plateless)).reads("no force plate")
}
