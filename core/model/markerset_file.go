package model

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"solidgait/core/trial"
	"solidgait/internal/prose"
)

// markerSetVersion is the newest layout of a marker set's file. Version 2 adds
// hip, centres, ignore, static and the roles of version2Roles, and changes nothing else.
const markerSetVersion = 2

var version2Roles = []Role{RoleTrochanter, RoleThighWandFront, RoleThighWandBack, RoleShankWandFront, RoleShankWandBack}

type markerSetFile struct {
	Version  int                 `toml:"version"`
	Name     string              `toml:"name,omitempty"`
	Title    string              `toml:"title,omitempty"`
	Extends  string              `toml:"extends,omitempty"`
	Frames   Construction        `toml:"frames,omitempty"`
	Hip      HipModel            `toml:"hip,omitempty"`
	Centres  []string            `toml:"centres,omitempty"`
	Ignore   []string            `toml:"ignore,omitempty"`
	Roles    map[string]string   `toml:"roles,omitempty"`
	Tracking map[string][]string `toml:"tracking,omitempty"`
	Aliases  map[string][]string `toml:"aliases,omitempty"`
	Static   map[string]string   `toml:"static,omitempty"`
}

// ParseMarkerSet reads a set from TOML text.
func ParseMarkerSet(text string) (*MarkerSet, error) { return parseMarkerSet(text, BuiltInMarkerSet) }

// parseMarkerSet takes the set that the text extends from builtIn.
func parseMarkerSet(text string, builtIn func(name string) (*MarkerSet, error)) (*MarkerSet, error) {
	var file markerSetFile
	meta, err := toml.Decode(strings.ReplaceAll(text, "\u00a0", " "), &file) // pasted text has no-break spaces
	if file.Version > markerSetVersion {
		return nil, fmt.Errorf("the marker set has version %d, which needs a newer solidgait", file.Version)
	}
	if err != nil {
		return nil, fmt.Errorf("not a marker set: %w", err)
	}
	if extra := meta.Undecoded(); len(extra) > 0 {
		return nil, fmt.Errorf("a marker set has no key %q", extra[0].String())
	}
	set := NewMarkerSet("", PlugInGait)
	if file.Extends != "" {
		if set, err = builtIn(file.Extends); err != nil {
			return nil, err
		}
	}
	set.Title = cmp.Or(file.Title, file.Name, "Own marker set")
	set.Name = cmp.Or(file.Name, set.Title)
	if file.Frames != "" {
		set.Frames = Construction(strings.ToLower(strings.TrimSpace(string(file.Frames))))
	}
	for key, label := range file.Roles {
		set.roles[strings.ToLower(key)] = strings.TrimSpace(label)
	}
	for key, labels := range file.Tracking {
		set.tracking[strings.ToLower(key)] = labels
	}
	set.hip = cmp.Or(HipModel(strings.ToLower(strings.TrimSpace(string(file.Hip)))), set.hip)
	if meta.IsDefined("centres") {
		set.centres = file.Centres
	}
	set.ignored = slices.Concat(set.ignored, file.Ignore)
	maps.Copy(set.static, file.Static)
	set.addAliases(file.Aliases)
	return set, set.check()
}

// addAliases files each list under the spelling that the set itself uses.
func (s *MarkerSet) addAliases(aliases map[string][]string) {
	used := slices.Collect(maps.Values(s.roles))
	for _, labels := range s.tracking {
		used = append(used, labels...)
	}
	slices.Sort(used)
	byFold := map[string][]string{}
	for _, label := range slices.Compact(used) {
		key := fold(label)
		byFold[key] = append(byFold[key], label)
	}
	for _, key := range slices.Sorted(maps.Keys(aliases)) {
		for _, label := range byFold[fold(key)] {
			s.aliases[label] = slices.Concat(s.aliases[label], aliases[key])
		}
	}
}

func (s *MarkerSet) check() error {
	if s.Frames != PlugInGait && s.Frames != Landmarks {
		return fmt.Errorf("frames is %q; it must be %q or %q", s.Frames, PlugInGait, Landmarks)
	}
	if s.hip != "" && !slices.Contains(HipModels(), s.hip) {
		return fmt.Errorf("hip is %q; it must be one of %v", s.hip, HipModels())
	}
	if len(s.roles) == 0 {
		return errors.New("the marker set gives no marker a role")
	}
	for _, key := range slices.Sorted(maps.Keys(s.roles)) {
		role, sided := cutSide(key)
		if Role(role).Title() == "" || sided && Role(role) == RoleSacrum {
			return fmt.Errorf("%q is not a role; the roles are %v, with l_ or r_ in front for one side", key, s.Frames.Roles())
		}
		if label := s.roles[key]; !sided && Role(role) != RoleSacrum && label != "" && !strings.Contains(label, sideMark) {
			return fmt.Errorf("role %s would give %q to both sides; write %s in the label, or l_%s and r_%s", key, label, sideMark, key, key)
		}
	}
	return s.checkTracking()
}

func (s *MarkerSet) checkTracking() error {
	for _, part := range s.centres {
		if part != Thigh.String() && part != Shank.String() {
			return fmt.Errorf("centres names %q; it takes thigh and shank", part)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(s.tracking)) {
		part, sided := cutSide(key)
		if key == Pelvis.String() {
			continue
		}
		if !slices.Contains([]string{Thigh.String(), Shank.String(), Foot.String()}, part) {
			return fmt.Errorf("%q is not a segment; the segments are pelvis, thigh, shank and foot, with l_ or r_ in front for one side", key)
		}
		for _, label := range s.tracking[key] {
			if !sided && !strings.Contains(label, sideMark) {
				return fmt.Errorf("%q would track the %s of both sides; write %s in the label, or l_%s and r_%s", label, key, sideMark, key, key)
			}
		}
	}
	return nil
}

func cutSide(key string) (rest string, sided bool) {
	for _, side := range trial.Sides {
		if rest, ok := strings.CutPrefix(key, prose.Sided(side, "")); ok {
			return rest, true
		}
	}
	return key, false
}

// WriteTOML writes the set in the form that ParseMarkerSet reads.
func (s *MarkerSet) WriteTOML(w io.Writer) error {
	if err := s.check(); err != nil {
		return err
	}
	encoder := toml.NewEncoder(w)
	encoder.Indent = ""
	return encoder.Encode(markerSetFile{
		Version: s.version(), Name: s.Name, Title: s.Title, Frames: s.Frames,
		Roles: s.roles, Tracking: s.tracking, Aliases: s.aliases, Hip: s.hip, Centres: s.centres, Ignore: s.ignored, Static: s.static,
	})
}

// version returns the oldest version that holds the set, so that older releases
// open what they can.
func (s *MarkerSet) version() int {
	newer := s.hip != "" || len(s.centres) > 0 || len(s.ignored) > 0 || len(s.static) > 0
	for key := range s.roles {
		role, _ := cutSide(key)
		newer = newer || slices.Contains(version2Roles, Role(role))
	}
	if newer {
		return markerSetVersion
	}
	return 1
}
