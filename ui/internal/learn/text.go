package learn

import (
	"strings"

	"solidgait/assets"
)

// prose is the text of one lesson.
type prose struct {
	title, source string
	steps         []passage
}

// passage is the text of one step; body is Markdown.
type passage struct{ title, body string }

func readProse(name string) prose {
	raw, err := assets.Lessons.ReadFile("lessons/" + name + ".md")
	if err != nil {
		panic(err) // the files are embedded
	}
	sections := strings.Split(strings.ReplaceAll(string(raw), "\r\n", "\n"), "\n## ")
	split := func(section string) passage {
		title, body, _ := strings.Cut(section, "\n")
		return passage{strings.TrimPrefix(title, "# "), strings.TrimSpace(body)}
	}
	head := split(sections[0])
	p := prose{title: head.title, source: head.body}
	for _, section := range sections[1:] {
		p.steps = append(p.steps, split(section))
	}
	return p
}
