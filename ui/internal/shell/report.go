package shell

import (
	"context"
	"fmt"
	"io"
	"strings"

	"fyne.io/fyne/v2"

	"solidgait/core/analysis"
	"solidgait/report"
	"solidgait/ui/internal/desk"
	"solidgait/ui/internal/kit"
	"solidgait/ui/internal/session"
)

func (w *Window) exportReport(r *analysis.Result) {
	if err := r.Err(); err != nil {
		w.ShowError(err)
		return
	}
	var others []*analysis.Result
	for _, d := range w.Session.Documents() {
		if d.Result != nil && d.Result != r && !d.Standing && !d.Pending() && d.Result.Err() == nil && d.Result.Trial.Simulated == r.Trial.Simulated {
			others = append(others, d.Result)
		}
	}
	scopes := []string{"This trial", fmt.Sprintf("This and the overlaid trials (%d)", 1+len(w.Session.Overlays())), fmt.Sprintf("Every open walk (%d)", 1+len(others))}
	extra, scope := [][]*analysis.Result{nil, w.Session.Overlays(), others}, min(len(w.Session.Overlays()), 1)
	title, menu := w.Entry("Gait report", nil), w.Menu(kit.Raised, scopes[scope], "", nil)
	menu.Items = func() (items []*fyne.MenuItem) {
		for i, label := range scopes {
			item := kit.Item(label, i == scope, func() { scope = i; menu.SetLabel(label) })
			item.Disabled = i > 0 && len(extra[i]) == 0
			items = append(items, item)
		}
		return items
	}
	bands := "None. Load them under Analysis > Normal bands."
	if b := w.Session.Bands(); b != nil {
		bands = b.Source
	}
	options := kit.Column(4, kit.Field("Title", title), kit.Field("Trials", menu), kit.Field("Normal bands", kit.NewLabel(bands, kit.Style{})))
	w.Export(desk.Output{Title: "Export the report", Suffix: "-report", Extensions: []string{".pdf"}, Options: options}, func() desk.Writer {
		results := append([]*analysis.Result{r}, extra[scope]...)
		opt := report.PDFOptions{Title: strings.TrimSpace(title.Text), Bands: w.Session.Bands()}
		return func(ctx context.Context, path string, progress session.Progress) (string, error) {
			return desk.Stream(func(out io.Writer) error { return report.WritePDF(ctx, out, results, opt) })(ctx, path, progress)
		}
	})
}
