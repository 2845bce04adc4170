package format_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"solidgait/core/format"
)

// A table saved by a European spreadsheet, in metres, becomes C3D.
func Example() {
	folder, err := os.MkdirTemp("", "solidgait")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	table, c3d := filepath.Join(folder, "walk.csv"), filepath.Join(folder, "walk.c3d")
	text := "Time;LASI X (m);LASI Y (m);LASI Z (m)\r\n0;0,5;0,125;1\r\n0,01;;;\r\n"
	if err := os.WriteFile(table, []byte(text), 0o666); err != nil {
		log.Fatal(err)
	}

	walk, err := format.Open(table, format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(walk.Rate, "Hz:", walk.Marker("LASI").Pos)

	if err := format.Save(c3d, walk, format.SaveOptions{Anonymise: true}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(format.IsTrial(c3d))
	// Output:
	// 100 Hz: [{500 125 1000} {NaN NaN NaN}]
	// true
}
