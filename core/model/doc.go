// Package model turns a trial's markers into anatomical segment frames and
// joint angles: marker sets, subject calibration, the Plug-in Gait lower body
// and cluster sets with calibrated landmarks.
//
// Lengths are millimetres, angles radians and Z is up. Left and right share
// every formula through the sign s, +1 on the left.
//
// Package analysis runs this step and keeps its results; a program starts there.
package model
