// Package ui is the main window. It shows what core/analysis computes and
// computes nothing itself.
package ui
