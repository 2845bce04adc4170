// Package gait turns a modelled walk into clinical terms: foot strikes and
// foot offs, cycles with their distances and times, curves over 0 to 100% of
// the cycle, normal bands and the Gait Profile Score.
//
// Angles and scores are radians and NaN is a missing value. The parameters of
// a cycle are millimetres and seconds; Parameter.Display gives clinical units.
//
// Package analysis runs this step and keeps its results; a program starts there.
package gait
