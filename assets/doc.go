// Package assets holds what is compiled into the program: the icon, the
// built-in marker sets and joint geometry.
//
// It is for solidgait's own use; model.BuiltInMarkerSet and
// multibody.LoadMechanism give its contents ready to use.
package assets
