// Package ui is the main window. It shows what core/analysis computes and
// computes nothing itself.
//
// It is for solidgait's own main; a program starts at package analysis.
package ui
