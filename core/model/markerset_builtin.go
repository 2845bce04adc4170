package model

import (
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"solidgait/assets"
	"solidgait/core/trial"
)

// generalSets come first among the built-in sets. They stand for a family of
// protocols, and a trial may show any part of them.
var generalSets = []string{"plug-in-gait", "plug-in-gait-clusters", "helen-hayes", "clusters", "anatomical"}

// MarkerSetNames lists the built-in sets. Where two fit a trial equally well
// Vicon's is taken, else a protocol before its family, else the earlier.
func MarkerSetNames() []string {
	names := slices.Clone(generalSets)
	files, _ := fs.Glob(assets.MarkerSets, "markersets/*.toml") // the pattern is well formed
	for _, file := range files {
		if name := strings.TrimSuffix(path.Base(file), ".toml"); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// BuiltInMarkerSet returns a fresh copy of a built-in set.
func BuiltInMarkerSet(name string) (*MarkerSet, error) {
	sets, err := builtInSets()
	if err != nil {
		return nil, err
	}
	for _, set := range sets {
		if fold(set.Name) == fold(name) {
			return set.clone(), nil
		}
	}
	return nil, fmt.Errorf("no marker set is called %q; the built-in ones are %s", name, strings.Join(MarkerSetNames(), ", "))
}

// builtIn is a built-in set, indexed for recognition. It is never changed.
type builtIn struct {
	*MarkerSet
	markers map[string]int // by folded spelling, the number of the marker
	count   int
}

var builtInSets = sync.OnceValues(func() (sets []builtIn, err error) {
	for _, name := range MarkerSetNames() {
		set, err := readBuiltIn(name)
		if err != nil {
			return nil, fmt.Errorf("the built-in marker set %s: %w", name, err)
		}
		sets = append(sets, indexed(set))
	}
	return sets, nil
})

func readBuiltIn(name string) (*MarkerSet, error) {
	text, err := assets.MarkerSets.ReadFile("markersets/" + name + ".toml")
	if err != nil {
		return nil, err
	}
	return parseMarkerSet(string(text), readBuiltIn)
}

func indexed(set *MarkerSet) builtIn {
	b := builtIn{MarkerSet: set, markers: map[string]int{}}
	add := func(label string, side trial.Side) {
		spellings := set.spellings(label, side)
		if _, known := b.markers[fold(spellings[0])]; known || label == "" {
			return
		}
		for _, name := range spellings {
			b.markers[fold(name)] = b.count
		}
		b.count++
	}
	for _, f := range everyRole {
		add(set.label(f.role, f.side), f.side)
	}
	for _, side := range trial.Sides {
		for part := range Free {
			for _, label := range set.listed(part, side) {
				add(label, side)
			}
		}
	}
	return b
}

func (s builtIn) general() bool { return slices.Contains(generalSets, s.Name) }

// vicons reports whether the set has Plug-in Gait's own labels.
func (s *MarkerSet) vicons() bool {
	return s != nil && s.roles[string(RoleThighWand)] == "{S}THI" && s.roles[string(RoleShankWand)] == "{S}TIB"
}
