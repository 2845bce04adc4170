// Package visit holds one person's trials together: their conditions, their
// pooled cycles, and the differences between two conditions or visits.
//
// A [Visit] is all that a user decides. It is a small value that is never
// changed: each edit returns another, so a list of them is an undo history.
// A [Cache] reads the trials and turns a Visit into a [Result], with a [Pool]
// for each condition. It keeps what it has computed, so an edit costs little.
//
//	var cache visit.Cache
//	visits, notes, err := cache.Open(ctx, []string{folder})
//	result, err := cache.Analyse(ctx, visits[0], nil)
//	knee := result.Pools[0].Curve(model.KneeFlexion.Quantity(), trial.Left)
//
// [Compare] sets two pools side by side. docs/visits.md has the rules and the file.
package visit
