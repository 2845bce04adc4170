// Package assets holds what is compiled into the program: the icon, the
// built-in marker sets, joint geometry and lesson text.
package assets
