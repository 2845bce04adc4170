package multibody

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"solidgait/assets"
	"solidgait/internal/textfile"
)

// builtins lists each joint's geometries, the default first.
var builtins = [...][]string{
	Knee:  {"feikes", "feikes-unaligned", "gasparutto"},
	Ankle: {"di-gregorio"},
}

// builtin traces each geometry once, when it is first asked for.
var builtin = func() map[string]func() (*Mechanism, error) {
	all := map[string]func() (*Mechanism, error){}
	for _, name := range slices.Concat(builtins[:]...) {
		all[name] = sync.OnceValues(func() (*Mechanism, error) {
			text, err := assets.Joints.ReadFile("joints/" + name + ".toml")
			if err != nil {
				return nil, err
			}
			m, err := ParseMechanism(name, text)
			if err == nil {
				m.builtIn = true
			}
			return m, err
		})
	}
	return all
}()

// Mechanisms returns the names of a joint's built-in geometries, the default first.
func Mechanisms(j Joint) []string {
	if j > Ankle {
		return nil
	}
	return slices.Clone(builtins[j])
}

// LoadMechanism returns the built-in geometry of that name, or else the one in
// the file at that path. It must be a model of joint j.
func LoadMechanism(j Joint, nameOrPath string) (*Mechanism, error) {
	load := builtin[strings.ToLower(nameOrPath)]
	if load == nil {
		load = func() (*Mechanism, error) { return readMechanism(nameOrPath) }
	}
	m, err := load()
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%q is neither a file nor a built-in %s (%s)", nameOrPath, j, strings.Join(Mechanisms(j), ", "))
	}
	if err != nil {
		return nil, err
	}
	return m.as(j)
}

func readMechanism(path string) (*Mechanism, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	return ParseMechanism(filepath.Base(path), []byte(text))
}

// as returns m if it models joint j.
func (m *Mechanism) as(j Joint) (*Mechanism, error) {
	if m.branch == nil {
		return nil, fmt.Errorf("the %s mechanism is empty", j)
	}
	if m.joint != j {
		return nil, fmt.Errorf("%s is a geometry of the %s, not of the %s", m.name, m.joint, j)
	}
	return m, nil
}
