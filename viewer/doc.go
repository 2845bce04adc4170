// Package viewer draws trials in 3D, into an image.
//
// A Scene is plain data, a Camera looks at it, and a Renderer turns the two
// into pixels. A Stage fills a scene with one frame of an analysis, and
// Snapshot and WriteGIF do all of it in one call.
//
// Lengths in a scene are millimetres with Z up. Widths of lines and sizes of
// text are in points: pixels before the display's scale. Anything that holds a
// NaN is left out, so gaps need no special care.
//
// A program needs only [Snapshot] and [WriteGIF]; the rest is for the window.
package viewer
