// Package study simulates a walk whose true bone poses are known, for the
// demo, the lessons and tests. Its sub-packages repeat the experiments of the
// papers that solidgait implements.
//
// Lengths are millimetres, angles radians and Z is up. The same options and
// seed always give the same result.
package study
