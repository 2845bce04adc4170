// Package clue reads what a trial's place, name, parameters and Vicon notes say
// of its visit and its condition.
package clue

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"solidgait/core/trial"
	"solidgait/internal/textfile"
)

// Clues are what is known of one trial. Each but Folder may be empty.
type Clues struct {
	Folder string // the visit's: the trial's own, less such parts as "static" and "barefoot"
	// Sitting says that Folder is named as one visit among several: "Session 2", "post-op".
	Sitting   bool
	Session   string // what the file's name says of its visit
	Date      string
	Condition string
	Exercise  bool // it is named as a movement for calibration, and not as a walk
}

// Read gathers the clues on a file. t is nil if it cannot be read. The words of
// the person's name are no clue: Mr Walker may walk unaided.
func Read(path string, t *trial.Trial, person string) Clues {
	own := Words(person)
	wordsOf := func(name string) []string {
		return slices.DeleteFunc(Words(name), func(w string) bool { return !isNumber(w) && slices.Contains(own, w) })
	}
	stem := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	notes := eclipse(filepath.Join(filepath.Dir(path), stem))
	words := wordsOf(stem)
	c := Clues{Folder: filepath.Dir(path), Session: strings.TrimSpace(session(words) + " " + dateIn(stem))}
	for name := filepath.Base(c.Folder); isPart(name, wordsOf(name)) && len(wordsOf(name)) == len(Words(name)); name = filepath.Base(c.Folder) {
		words, c.Folder = slices.Concat(words, []string{""}, wordsOf(name)), filepath.Dir(c.Folder)
	}
	folder := filepath.Base(c.Folder)
	c.Sitting = slices.ContainsFunc(wordsOf(folder), ofSession) || dateIn(folder) != ""
	c.Condition = condition(slices.Concat(words, []string{""}, wordsOf(notes["DESCRIPTION"]), []string{""}, wordsOf(notes["NOTES"])))
	c.Exercise = anyOf(words, "functional", "rom") && !anyOf(words, "walk", "walking", "gait")
	c.Date = cmp.Or(storedDate(t), createdOn(notes["CREATIONDATEANDTIME"]), namedDate(stem), namedDate(folder))
	return c
}

func anyOf(words []string, wanted ...string) bool {
	return slices.ContainsFunc(words, func(w string) bool { return slices.Contains(wanted, w) })
}

// ConditionIn returns the condition that a folder's name gives, or else the name.
func ConditionIn(name string) string { return cmp.Or(condition(Words(name)), name) }

// namedDate passes over a date that follows a name, as it may be that of birth.
func namedDate(name string) string {
	if at := day().FindStringSubmatchIndex(name); at != nil && allCommon(Words(name[:at[2]])) {
		return dateIn(name)
	}
	return ""
}

// storedDate reads TRIAL:DATE, which is three numbers or text.
func storedDate(t *trial.Trial) string {
	if t == nil {
		return ""
	}
	for _, p := range t.Parameters {
		if !strings.EqualFold(p.Group, "TRIAL") || !strings.EqualFold(p.Name, "DATE") {
			continue
		}
		if len(p.Numbers) == 3 {
			return valid(fmt.Sprintf("%g-%g-%g", p.Numbers[0], p.Numbers[1], p.Numbers[2]))
		}
		return dateIn(strings.Join(p.Strings, " "))
	}
	return ""
}

// createdOn reads Eclipse's "2024,3,12,10,5,0".
func createdOn(stamp string) string {
	parts := strings.Split(stamp, ",")
	return valid(strings.Join(parts[:min(len(parts), 3)], "-"))
}

// eclipse returns the keys of the .enf file that Vicon's database keeps beside
// a trial: Walk01.Trial.enf or, from older versions, Walk01.Trial03.enf.
func eclipse(stem string) map[string]string {
	pattern := strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]").Replace(stem)
	found, _ := filepath.Glob(pattern + ".[Tt]rial*.enf") // a bad pattern finds none
	keys := map[string]string{}
	text, _ := textfile.Read(append(found, stem+".enf")[0]) // most trials have none
	for line := range strings.Lines(text) {
		if key, value, ok := strings.Cut(line, "="); ok {
			keys[strings.ToUpper(strings.TrimSpace(key))] = strings.TrimSpace(value)
		}
	}
	return keys
}
