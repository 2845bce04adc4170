// Package assets holds what is compiled into the program: the icon, the
// built-in marker sets and joint geometry.
package assets
