// Package docs holds the manual, so that the program can show it without any file beside it.
package docs

import "embed"

// Manual holds the Markdown pages under their paths in this folder, such as
// "glossary.md". README.md lists them in reading order. Of the pictures it has the PNG files.
//
//go:embed *.md images/*.png evidence/*.md
var Manual embed.FS
