// Package redact takes the names of people and files out of text.
package redact

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"solidgait/internal/lazy"
)

// Mark stands in place of a name.
const Mark = "[name]"

// ordinary words may stand in a subject's name, but name nobody.
var ordinary = strings.Fields("subject patient participant person simulated synthetic walk walking gait trial static new model " +
	"skeleton marker markers markerset left right dr mr mrs ms prof the of and before after barefoot")

var (
	word    = lazy.MustCompile(`[\p{L}\p{M}]+|\p{N}+`)
	capital = lazy.MustCompile(`(\p{Ll})(\p{Lu})`)
	// unspaced scripts do not set a name apart from the words round it.
	unspaced = lazy.MustCompile(`[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}\p{Thai}]`)
)

// Names is what is to be taken out. The zero value takes out nothing.
type Names struct {
	phrases map[string]string // what stands in place of each
	words   map[string]bool
	pattern *regexp.Regexp // of the phrases, once it is needed
}

func (n *Names) phrase(text, instead string) {
	if n.phrases == nil {
		n.phrases, n.words = map[string]string{}, map[string]bool{}
	}
	if key := strings.ToLower(text); n.phrases[key] == "" && text != "" {
		n.phrases[key], n.pattern = instead, nil
	}
}

// File adds a file, by its path and by its name. The first word for it holds.
func (n *Names) File(path, instead string) {
	if path != "" {
		n.phrase(path, instead)
		n.phrase(filepath.Base(path), instead)
	}
}

// Person adds a name or an identifier, whole and word by word. Initials and
// short numbers alone stay, since tables are full of them.
func (n *Names) Person(name string) {
	const shortestNumber = 5
	n.phrase("", "")
	parts := word().FindAllString(name, -1)
	if len(parts) > 1 && strings.ContainsFunc(name, func(r rune) bool { return r > '9' }) {
		n.phrase(strings.TrimSpace(name), Mark)
	}
	for _, w := range append(parts, word().FindAllString(capital().ReplaceAllString(name, "$1 $2"), -1)...) {
		switch length := utf8.RuneCountInString(w); {
		case unspaced.MatchString(w):
			n.phrase(w, Mark)
		case length < 2 || w[0] <= '9' && length < shortestNumber || slices.Contains(ordinary, strings.ToLower(w)):
		default:
			n.words[key(w)] = true
		}
	}
}

// key lets a word match in any letter case, unless it is as short as "An" or "IN".
func key(w string) string {
	if utf8.RuneCountInString(w) < 3 {
		return w
	}
	return strings.ToLower(w)
}

// From returns text without the names.
func (n *Names) From(text string) string {
	if n.pattern == nil && len(n.phrases) > 0 {
		var quoted []string
		for p := range n.phrases {
			quoted = append(quoted, regexp.QuoteMeta(strings.ToValidUTF8(p, "\uFFFD")))
		}
		slices.SortFunc(quoted, func(a, b string) int { return cmp.Or(len(b)-len(a), cmp.Compare(a, b)) })
		n.pattern = regexp.MustCompile("(?i)" + strings.Join(quoted, "|"))
	}
	if n.pattern != nil {
		text = n.pattern.ReplaceAllStringFunc(text, func(p string) string { return cmp.Or(n.phrases[strings.ToLower(p)], Mark) })
	}
	return word().ReplaceAllStringFunc(text, func(w string) string {
		parts := strings.Fields(capital().ReplaceAllString(w, "$1 $2"))
		if n.words[key(w)] || slices.ContainsFunc(parts, func(p string) bool { return n.words[key(p)] }) {
			return Mark
		}
		return w
	})
}
