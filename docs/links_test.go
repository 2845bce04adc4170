package docs_test

import (
	"io/fs"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"solidgait/docs"
)

var (
	checkout = os.DirFS("..")
	fenced   = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	link     = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading  = regexp.MustCompile(`(?m)^#+ (.+)$`)
	notInID  = regexp.MustCompile(`[^\pL\pN _-]`)
)

// pages returns the README and the manual, by their paths in the checkout.
func pages(t *testing.T) map[string]string {
	t.Helper()
	texts := map[string]string{}
	for _, pattern := range []string{"README.md", "docs/*.md", "docs/*/*.md"} {
		names, err := fs.Glob(checkout, pattern)
		if err != nil || len(names) == 0 {
			t.Fatalf("no page is %s: %v", pattern, err)
		}
		for _, name := range names {
			text, err := fs.ReadFile(checkout, name)
			if err != nil {
				t.Fatal(err)
			}
			texts[name] = strings.ReplaceAll(string(text), "\r", "")
		}
	}
	return texts
}

// captures returns the first group of each match outside a page's code blocks.
func captures(pattern *regexp.Regexp, page string) (found []string) {
	for _, match := range pattern.FindAllStringSubmatch(fenced.ReplaceAllString(page, ""), -1) {
		found = append(found, match[1])
	}
	return found
}

// hasAnchor derives anchors from headings as GitHub does.
func hasAnchor(page, anchor string) bool {
	return slices.ContainsFunc(captures(heading, page), func(title string) bool {
		return strings.ReplaceAll(notInID.ReplaceAllString(strings.ToLower(title), ""), " ", "-") == anchor
	})
}

func TestLinksLeadSomewhereAndReachEverything(t *testing.T) {
	texts := pages(t)
	reached := map[string]bool{"README.md": true}
	for name, text := range texts {
		for _, target := range captures(link, text) {
			if strings.HasPrefix(target, "https://") {
				continue
			}
			file, anchor, _ := strings.Cut(target, "#")
			to := name
			if file != "" {
				to = path.Join(path.Dir(name), file)
				reached[to] = true
			}
			if _, err := fs.Stat(checkout, to); err != nil {
				t.Errorf("%s links to %s, which does not exist", name, target)
			} else if anchor != "" && !hasAnchor(texts[to], anchor) {
				t.Errorf("%s links to %s, which is no heading there", name, target)
			}
		}
	}
	pictures, _ := fs.Glob(checkout, "docs/images/*")
	for _, name := range slices.AppendSeq(pictures, maps.Keys(texts)) {
		if !reached[name] {
			t.Errorf("nothing links to %s", name)
		}
	}
}

func TestEveryPageIsBuiltInAndListed(t *testing.T) {
	texts := pages(t)
	listed := append(captures(link, texts["docs/README.md"]), "README.md")
	for name := range texts {
		page, inManual := strings.CutPrefix(name, "docs/")
		if !inManual {
			continue
		}
		if _, err := fs.Stat(docs.Manual, page); err != nil {
			t.Error(err)
		}
		if !slices.Contains(listed, page) {
			t.Errorf("docs/README.md does not list %s", page)
		}
	}
}

// The source sends its readers to the manual too.
func TestTheSourceNamesPagesThatExist(t *testing.T) {
	texts, mention := pages(t), regexp.MustCompile(`docs/[\w/-]+\.md`)
	for name, source := range goFiles(t) {
		for _, page := range mention.FindAllString(source, -1) {
			if texts[page] == "" {
				t.Errorf("%s names %s, which does not exist", name, page)
			}
		}
	}
}

func goFiles(t *testing.T) map[string]string {
	t.Helper()
	sources := map[string]string{}
	err := fs.WalkDir(checkout, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".go" {
			return err
		}
		source, err := fs.ReadFile(checkout, name)
		sources[name] = string(source)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return sources
}
