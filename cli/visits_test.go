package cli_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"solidgait/core/study"
	"solidgait/internal/trialtest"
)

func TestCycles(t *testing.T) {
	root := filepath.Join(t.TempDir(), "=1+1")
	trialtest.WriteVisit(t, root, "Testfamily", study.WalkOptions{}, "Static", "Walk01", "Walk02")
	peak := func(args ...string) (mean, cycles float64) {
		out, _ := call(t, 0, append([]string{"cycles"}, args...)...)
		rows, err := csv.NewReader(strings.NewReader(out)).ReadAll()
		if err != nil || len(rows) != 1+2*13*101 || strings.Join(rows[0], ",") != "side,curve,percent,mean,sd,cycles" {
			t.Fatal(len(rows), err)
		}
		row := rows[1+(13+3)*101+72]
		if strings.Join(row[:3], ",") != "r,knee_flexion,72" {
			t.Fatal(row)
		}
		mean, _ = strconv.ParseFloat(row[3], 64)
		cycles, _ = strconv.ParseFloat(row[5], 64)
		return mean, cycles
	}
	a, m := peak(filepath.Join(root, "Walk01.c3d"))
	b, n := peak(filepath.Join(root, "Walk02.c3d"))
	pooled, all := peak(root)
	if all != m+n || math.Abs(pooled-(a*m+b*n)/all) > 2e-6 || math.Abs(pooled-60) > 3 {
		t.Errorf("%g over %g cycles, from %g and %g", pooled, all, a, b)
	}

	path := filepath.Join(t.TempDir(), "x.xlsx")
	call(t, 0, "cycles", root, "-o", path)
	book, err := excelize.OpenFile(path)
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	cell, _ := book.GetCellValue("Curves", "D"+strconv.Itoa(2+(13+3)*101+72))
	mean, _ := strconv.ParseFloat(cell, 64)
	label, _ := book.GetCellValue("Key values", "J2")
	formula, _ := book.GetCellFormula("Key values", "J2")
	if math.Abs(mean-pooled) > 1e-6 || label != "=1+1, Walking, undated" || formula != "" {
		t.Errorf("the workbook has %q, %q and the formula %q", cell, label, formula)
	}

	trialtest.WriteVisit(t, root, "Otherfamily", study.WalkOptions{Size: 0.8}, "Walk03")
	exits(t, 1, "different people", "cycles", root)
	exits(t, 0, "Warning: These trials are of different people", "cycles", root, "--mixed-subjects")
}

func TestCommandsOnAVisitFile(t *testing.T) {
	root := filepath.Join(t.TempDir(), "clinic")
	trialtest.WriteVisit(t, root, "Testfamily", study.WalkOptions{Frames: 300}, "barefoot/Walk01", "AFO/Walk01", "AFO/Walk02")
	saved, lab, pdf := filepath.Join(root, "clinic.visit.json"), filepath.Join(root, "lab.json"), filepath.Join(root, "r.pdf")
	exits(t, 0, "Saved", "visits", root, "--save")
	exits(t, 0, "", "laboratory", "--axis", "knee_flexion=-20:90", "--marker-set", "infer", "-o", lab)
	exits(t, 0, "", "laboratory", "--name", "Test laboratory", "-o", lab, "--force")
	exits(t, 2, "no curve is called", "laboratory", "--axis", "knee=0:1", "-o", "-")
	exits(t, 0, "", "report", saved, "--laboratory", lab, "--pages", "summary,values", "-o", pdf)
	exits(t, 1, "not a solidgait laboratory", "angles", filepath.Join(root, "AFO", "Walk01.c3d"), "--laboratory", saved)
	exits(t, 1, "inputs are never replaced", "cycles", saved, "-o", saved, "--force")
	exits(t, 1, "there are clinic/Barefoot and clinic/Orthosis", "cycles", saved, "--condition", "Shoes")
	exits(t, 0, "different visits or conditions", "cycles", saved)
	exits(t, 2, "not one of", "report", saved, "--pages", "cover", "-o", pdf)
	exits(t, 0, "clinic.visit.json does not apply", "cycles", root)
	exits(t, 2, "not both", "report", saved, root, "-o", pdf)
	if err := os.Remove(filepath.Join(root, "AFO", "Walk02.c3d")); err != nil {
		t.Fatal(err)
	}
	exits(t, 1, "Walk02.c3d is missing", "cycles", saved, "--condition", "orthosis")
}
