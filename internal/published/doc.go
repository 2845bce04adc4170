// Package published holds the figures that the papers print, in the units of
// core, to set beside the results of core/study.
package published
