// Package analysis is the one pipeline that the window and the commands call:
// file, trial, repairs, calibrated model, estimator, angles, findings, cycles.
//
// Open reads a Recording and the Review saved beside it. Recording.Run turns a
// review into a Result, which is never changed; a changed setting makes a new one.
// Lengths are millimetres and angles radians, except in the tables it writes.
package analysis
