package figures_test

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"strings"
	"testing"

	"solidgait/learn/internal/figures"
	"solidgait/report"
)

func TestATableIsWrittenForScriptsAndForPeople(t *testing.T) {
	table := &figures.Table{Name: "t", Title: "Errors", Columns: []figures.Column{
		{Name: "slide", Unit: "mm", Decimals: 1}, {Name: "slide SD", Unit: "mm", Decimals: 1, Bracketed: true}, {Name: "count"},
	}}
	table.Add("a, b", figures.Beside(-0.01, 2), figures.Beside(0.26, 3), figures.Ours(math.NaN()))
	study := figures.Study{Tables: []*figures.Table{table}}
	var scripts, people strings.Builder
	if err := study.WriteCSV(&scripts); err != nil {
		t.Fatal(err)
	}
	if err := study.WriteMarkdown(&people); err != nil {
		t.Fatal(err)
	}
	const csv = "table,row,column,unit,ours,sd_over_seeds,published\n" +
		"t,\"a, b\",slide,mm,-0.0100,,2.0000\nt,\"a, b\",slide SD,mm,0.2600,,3.0000\nt,\"a, b\",count,,,,\n"
	if scripts.String() != csv {
		t.Errorf("got\n%swant\n%s", &scripts, csv)
	}
	if want := "| a, b | 0.0 (0.3) [2.0 (3.0)] | –     |\n"; !strings.HasSuffix(people.String(), want) {
		t.Errorf("got\n%swant it to end\n%s", &people, want)
	}
}

func TestChartsTileTheFigure(t *testing.T) {
	f := figures.Figure{Columns: 2, Charts: []*report.Chart{{}, {}, {}, {}}}
	if got, want := f.Cell(3, image.Pt(101, 51)), image.Rect(50, 25, 101, 51); got != want {
		t.Errorf("the last chart is at %v, want %v", got, want)
	}
	var file bytes.Buffer
	if err := f.WritePNG(&file); err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(&file)
	if err != nil || !picture.(interface{ Opaque() bool }).Opaque() {
		t.Errorf("the file has holes, or %v", err)
	}
}
