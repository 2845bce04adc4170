package assets

import "embed"

// MarkerSets holds the built-in marker sets as markersets/NAME.toml.
//
//go:embed markersets/*.toml
var MarkerSets embed.FS
