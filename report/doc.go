// Package report draws charts and writes the clinical PDF.
//
// A Chart is plain data in the units that people read. It renders into an
// image for the window and saves as PNG, SVG or CSV. Rendering shares no state,
// so any number of goroutines may do it at once. Plots builds the charts of an
// analysis, for the window and for WritePDF alike.
//
// A program needs only [WritePDF] and [Plots]; the rest is for the window and the commands.
//
// gonum/plot supplies the canvases, clipping, strokes, dashes and point shapes.
// The rest is ours, for reasons that library_test.go measures against v0.17:
//
//   - Plotters. Its lines, points, polygons and bars refuse a gap. Twelve small
//     charts of 400 frames take 33 ms with them and 12 ms here; of 6,000 frames,
//     over 1 s and about 30 ms.
//   - Ticks. It takes no account of a chart's size, and leaves zero unlabelled
//     in 31% of random ranges of a joint angle.
//   - Legend. It is one column over the curves: 157 pixels high for 15 entries,
//     which take 52 in rows below them.
//   - Axes. It has no words at the ends of an axis ("Flex", "Ext"), no note or
//     warning sign beside a title, and never shortens a label. Room is no reason:
//     in a cell of 150×105 it leaves the curves 124×81, and ours 116×76.
package report
