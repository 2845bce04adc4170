package assets

import "embed"

// Joints holds the built-in parallel mechanisms as joints/NAME.toml.
//
//go:embed joints/*.toml
var Joints embed.FS
