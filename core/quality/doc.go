// Package quality says how far a trial's markers can be trusted, and mends them.
//
// It keeps three things apart. A segment is deformed where a marker lies
// farther from its solid position than a threshold, which soft tissue alone
// can cause ([Deform]). A fault is something that a camera or a labeller did:
// a swap, a slip, a spike or frozen frames ([Faults]). A gap is a needed marker
// that is missing while the subject is in view ([Gaps], [InView]). All three
// are reported as a [Finding].
//
// [Apply] and [LowPass] make a new trial and never change their input.
// Lengths are millimetres and frames are indices from zero.
//
// Package analysis runs this step and keeps its results; a program starts there.
package quality
