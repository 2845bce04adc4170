package assets

import "embed"

// Lessons holds the lessons' text as released in 1.0.0, one Markdown file a
// lesson. The program does not read it.
//
// Deprecated: Use learn.Lessons, which gives each step its text.
//
//go:embed lessons/*.md
var Lessons embed.FS
