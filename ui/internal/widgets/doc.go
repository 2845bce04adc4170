// Package widgets adapts Fyne's widgets to the window, and draws the few that Fyne lacks.
//
// Buttons, sliders, entries, menus, pop-ups, rules and wrapping toolbars are
// Fyne's. The wrappers add a hint for the status bar, as Fyne 2.7 has no
// tooltips, and pass on the keys that they have no use for, which Fyne's keep.
//
// The rest is our own for these reasons, measured with Fyne 2.7.1 in the window's theme:
//
//   - Table: widget.Table with labels takes 31 points a row against 19 to 22, and 133
//     objects against 53 for 17 rows of 3 cells. The sidebar's two summaries would need 490
//     points instead of 320, of about 670 at 1366×768. It has no spanning cells or double click.
//   - Label: widget.Label is 28 points high against 18, and cannot take a side's colour.
//   - Paragraph and Group: Fyne's layouts cannot ask for a height at a width. A wrapped label
//     that needs 63 points asks for 28 until it is laid out, and has no limit of lines.
//   - Dialog, on widget.PopUp: package dialog takes neither Enter nor Escape.
//   - Tabs are buttons, since the keyboard cannot reach container.AppTabs.
//   - Sketch draws over charts, the timeline and the status bar with Fyne's canvas objects,
//     which it reuses from frame to frame.
package widgets
