package docs_test

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"solidgait/cli"
	"solidgait/core/analysis"
	"solidgait/core/format"
	"solidgait/core/study"
	"solidgait/core/trial"
)

var word = regexp.MustCompile(`"[^"]*"|\S+`)

// commandsOf returns the arguments of each line of a page's sh blocks that starts with solidgait.
func commandsOf(page string) (commands [][]string) {
	for _, block := range fenced.FindAllStringSubmatch(page, -1) {
		for line := range strings.Lines(strings.ReplaceAll(block[2], "\\\n", "")) {
			line, _, _ = strings.Cut(line, " #")
			words := word.FindAllString(line, -1)
			if block[1] != "sh" || len(words) == 0 || words[0] != "solidgait" {
				continue
			}
			for i := range words {
				words[i] = strings.Trim(words[i], `"`)
			}
			commands = append(commands, words[1:])
		}
	}
	return commands
}

// run fails the test unless the command succeeds, and returns its standard output.
// In place of the window it checks that what it should open exists.
func run(t *testing.T, args ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	window := func(paths []string, _ analysis.OpenOptions) error {
		for _, name := range paths {
			if _, err := os.Stat(name); err != nil {
				return err
			}
		}
		return nil
	}
	if status := cli.Run(t.Context(), args, &stdout, &stderr, window); status != 0 {
		t.Errorf("solidgait %s: status %d\n%s", strings.Join(args, " "), status, stderr.String())
	}
	return stdout.String()
}

// examples makes the files that the manual's commands name, from a short simulated walk.
func examples(t *testing.T) fs.FS {
	t.Helper()
	options := study.DemoOptions()
	options.Frames, options.Faults = 260, nil
	sim, err := study.Walk(options)
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	for name, recording := range map[string]*trial.Trial{
		"walk.c3d": sim.Trial, "static.c3d": sim.Static, "knee.c3d": sim.Trial,
		"archive/walk.c3d": sim.Trial, "healthy/walk.c3d": sim.Trial,
		"patient/pre/walk.c3d": sim.Trial, "patient/pre/static.c3d": sim.Static,
		"patient/post/walk.c3d": sim.Trial, "patient/post/static.c3d": sim.Static,
	} {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := format.Save(name, recording, format.SaveOptions{}); err != nil {
			t.Fatal(err)
		}
	}
	run(t, "norms", "healthy", "-o", "normal.csv")
	folder, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	return os.DirFS(folder)
}

// A page's commands run in order, in a folder of their own. Those of the evidence take
// minutes or need the public recordings, and have their own tests, so they are only parsed.
func TestCommandsRun(t *testing.T) {
	texts, files, count := pages(t), examples(t), 0
	for name, text := range texts {
		commands := commandsOf(text)
		count += len(commands)
		if len(commands) == 0 {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			if err := os.CopyFS(".", files); err != nil {
				t.Fatal(err)
			}
			for _, args := range commands {
				if path.Dir(name) == "docs/evidence" {
					args = append(args, "--help")
				}
				run(t, args...)
			}
		})
	}
	if count < 20 {
		t.Errorf("only %d commands were found", count)
	}
}

func TestCommandsAndFlagsAreThoseOfTheProgram(t *testing.T) {
	texts, help := pages(t), run(t, "--help")
	_, list, _ := strings.Cut(help, "Commands:")
	list, _, _ = strings.Cut(list, "Flags:")
	for _, command := range captures(regexp.MustCompile(`(?m)^  (\w+) `), list) {
		help += run(t, command, "--help")
		if command != "help" && !strings.Contains(texts["docs/commands.md"], "| `"+command+" ") {
			t.Errorf("docs/commands.md lacks %s", command)
		}
	}
	for name, text := range texts {
		for _, flag := range captures(regexp.MustCompile("[`[ ](--[a-z][a-z-]+)"), text) {
			if !strings.Contains(help, flag+" ") {
				t.Errorf("%s names %s, which no command has", name, flag)
			}
		}
	}
}

// go test succeeds when -run matches nothing, so a renamed test would go unnoticed.
func TestNamedTestsExist(t *testing.T) {
	named := regexp.MustCompile(`go test \./(\S+)[^\n` + "`" + `]*? -(?:run|bench|fuzz) (\w+)`)
	sources := goFiles(t)
	for name, text := range pages(t) {
		for _, match := range named.FindAllStringSubmatch(text, -1) {
			function, found := regexp.MustCompile(`func (Test|Benchmark)?\w*`+match[2]+`\w*\(\w \*testing`), false
			for file, source := range sources {
				found = found || path.Dir(file) == match[1] && function.MatchString(source)
			}
			if !found {
				t.Errorf("%s names a test that does not exist: %s", name, match[0])
			}
		}
	}
}
