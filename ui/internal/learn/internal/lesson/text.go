package lesson

import (
	"strings"

	"solidgait/assets"
)

// withText makes a lesson of steps and the embedded file that has a
// second-level heading for each of them.
func withText(name string, steps ...*Step) *Lesson {
	raw, err := assets.Lessons.ReadFile("lessons/" + name + ".md")
	sections := strings.Split(strings.ReplaceAll(string(raw), "\r\n", "\n"), "\n## ")
	if err != nil || len(sections) != 1+len(steps) {
		panic("lesson: the text of " + name + " does not match its steps")
	}
	split := func(section string) (title, body string) {
		title, body, _ = strings.Cut(section, "\n")
		return strings.TrimPrefix(title, "# "), strings.TrimSpace(body)
	}
	l := &Lesson{Steps: steps}
	l.Title, l.Source = split(sections[0])
	for i, step := range steps {
		step.Title, step.Text = split(sections[i+1])
	}
	return l
}
