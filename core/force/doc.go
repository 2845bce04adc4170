// Package force reads force plates, gives their contacts to the feet, and
// computes joint forces, moments and powers as Vicon's Plug-in Gait does.
//
// [Plates] takes the plates from a trial, [Contacts] finds and judges the steps
// on them, and [Kinetics] turns segment poses and clean contacts into curves.
// Places are millimetres with Z up and forces newtons; the curves are per
// kilogram of body mass, with moments in N·m/kg.
package force
