package assets

import "embed"

// Lessons holds the text of the Learn window, one Markdown file a lesson: the
// title, the source, and a second-level heading for each step.
//
//go:embed lessons/*.md
var Lessons embed.FS
