// Package report draws charts and writes the clinical PDF.
//
// A Chart is plain data in the units that people read. It renders into an
// image for the window and saves as PNG, SVG or CSV. Rendering shares no state,
// so any number of goroutines may do it at once. Plots builds the charts of an
// analysis, for the window and for WritePDF alike.
//
// A program needs only [WritePDF] and [Plots]; the rest is for the window and the commands.
package report
