package pose

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/model"
	"solidgait/core/note"
	"solidgait/core/pose/internal/knee"
	"solidgait/core/trial"
	"solidgait/internal/series"
)

// SoftKnee is the least-squares fit, less the skin movement that grows with
// knee flexion. It fits thigh and shank again under a tight prior on the knee,
// and keeps only the part of that correction which is proportional to flexion,
// so that a thrust or a passing rotation survives. Where there is a pelvis, its
// hip centre steadies the thigh.
type SoftKnee struct{}

// How far points are expected to stray from their places on the bone, in mm.
// A segment's markers count as four, however many they are, since neighbours
// on the skin move together.
const (
	thighSkinSD, shankSkinSD = 10.0, 5.0
	hipCentreSD              = 10.0
	countedMarkers           = 4.0
)

// leastBend damps the correction of a knee that bends less than about this.
const leastBend = 10 * geom.Degree

// Name implements Estimator.
func (SoftKnee) Name() string { return "soft-knee" }

// Description implements Estimator.
func (SoftKnee) Description() string {
	return "The least-squares fit, less the skin movement that grows with knee flexion, with the thigh steadied by the hip centre."
}

// Traits serves TraitsOf.
func (SoftKnee) Traits() Traits { return Traits{Title: "Soft knee", Family: SkinCorrection} }

// Estimate implements Estimator.
func (SoftKnee) Estimate(ctx context.Context, rig *model.Rig) (*Estimate, error) {
	clusters := map[*model.Segment]*cluster{}
	e, err := eachSegment(ctx, rig, func(c *cluster) (method, error) {
		clusters[c.Segment] = c
		return leastSquares(nil), nil
	})
	if err != nil {
		return nil, err
	}
	var hidden []string
	for _, side := range trial.Sides {
		leg, ok := e.softLeg(rig, side, clusters)
		if !ok {
			continue
		}
		leg.fit(ctx, !e.DoubleCalibrated[side.Index()])
		if !e.DoubleCalibrated[side.Index()] {
			leg.removeTrend(ctx)
			hidden = append(hidden, model.KneeAdduction.Column(side), model.KneeRotation.Column(side))
		}
		leg.measureResiduals()
		e.softened[side.Index()] = softened{bend: leg.bend, hip: leg.hip != nil || leans(leg.clusters[0].Segment)}
	}
	switch {
	case hidden != nil:
		e.Tell(note.New(note.WorthKnowing, "soft-knee takes whatever grows in step with knee flexion for skin movement. It therefore hides most of "+
			"a true varus or valgus that grows as the knee bends, and part of such a rotation. A thrust in stance is kept.").
			On(hidden...).WithRemedy(note.NoAction, "Compare with svd if you suspect such a knee."))
	case e.softened[0].bend == nil && e.softened[1].bend == nil:
		e.Tell(note.New(note.WorthKnowing, "soft-knee needs a thigh and a shank of one leg, so here it is the plain least-squares fit."))
	default:
		e.Tell(note.New(note.ForTheRecord, "The flexed static trial measures the skin movement that grows with knee flexion, so soft-knee does not estimate it."))
	}
	return e.checked(ctx, rig)
}

// softened is what SoftKnee did to one knee.
type softened struct {
	bend []float64 // flexion from standing per frame, before the correction
	hip  bool      // the pelvis's hip centre held the thigh
}

// leans reports whether a joint centre is among the points.
func leans(s *model.Segment) bool {
	return slices.ContainsFunc(s.Points, func(p model.Point) bool { return p.Computed })
}

// softLeg is one leg while SoftKnee works on its tracks, thigh first.
type softLeg struct {
	clusters [2]*cluster
	tracks   [2]*Track
	prior    knee.Prior
	hip      []r3.Vec // the pelvis's hip centre in the thigh's least-squares frame, or nil

	bend                []float64
	trend               [2]knee.Move // Σ bend·move
	reference, measured []r3.Vec     // room for one bone's points
	weights             []float64
}

func (e *Estimate) softLeg(rig *model.Rig, side trial.Side, clusters map[*model.Segment]*cluster) (*softLeg, bool) {
	leg := &softLeg{}
	for b, part := range []model.Part{model.Thigh, model.Shank} {
		i := rig.Find(part, side)
		if i < 0 || e.Tracks[i].Err != nil {
			return nil, false
		}
		leg.clusters[b], leg.tracks[b] = clusters[rig.Segments[i]], &e.Tracks[i]
	}
	thigh := leg.tracks[0].Poses
	leg.prior = knee.Prior{Sign: side.Sign(), Centre: leg.clusters[1].Proximal, Angles: standingKnee(rig, side, thigh, leg.tracks[1].Poses)}
	if geom.IsGap(leg.prior.Centre) || math.IsNaN(leg.prior.Angles[0]) {
		return nil, false
	}
	pelvis := rig.Find(model.Pelvis, side)
	if pelvis < 0 || e.Tracks[pelvis].Err != nil || leans(leg.clusters[0].Segment) || geom.IsGap(leg.clusters[0].Proximal) {
		return leg, true
	}
	// The centre is carried across a gap of the pelvis, or the thigh would jump there.
	hip := make([]r3.Vec, rig.Frames)
	for f, p := range e.Tracks[pelvis].Poses {
		hip[f] = thigh[f].Local(p.Apply(rig.Legs[side.Index()].Hip))
	}
	if series.Bridge(hip, finite, geom.Lerp) {
		leg.hip = hip
	}
	return leg, true
}

// straightShare is the share of a trial's frames that stand in for a static trial.
const straightShare = 0.1

// standingKnee returns the knee's angles in the static trial, as geom.Mat.YXZ
// gives them, or else their means over the straightest frames; NaN if no frame
// has both bones.
func standingKnee(rig *model.Rig, side trial.Side, thigh, shank []geom.Pose) (angles [3]float64) {
	if standing := rig.Legs[side.Index()].StandingKnee; standing != nil {
		return *standing
	}
	var knees [][3]float64
	var bends []float64
	for f := range thigh {
		if a, b, c := thigh[f].R.TMul(shank[f].R).YXZ(); !math.IsNaN(a) {
			knees, bends = append(knees, [3]float64{a, b, c}), append(bends, math.Abs(a))
		}
	}
	limit := series.Select(bends, straightShare)
	return knee.Standing(side.Sign(), slices.DeleteFunc(knees, func(k [3]float64) bool { return math.Abs(k[0]) > limit }))
}

// bendOf returns the knee's flexion less a standing one.
func bendOf(thigh, shank *geom.Pose, standing float64) float64 {
	up := thigh.R.ApplyT(shank.R.Z)
	return math.Atan2(up.X, up.Z) - standing
}

// fit fits both bones in every frame, and if asked sums what the prior would move them by.
func (l *softLeg) fit(ctx context.Context, tighten bool) {
	l.bend = make([]float64, l.clusters[0].frames)
	for f := 0; f < len(l.bend) && ctx.Err() == nil; f++ {
		thigh, shank := l.bone(0, f), l.bone(1, f)
		l.tracks[0].Poses[f] = thigh.Pose
		l.bend[f] = bendOf(&thigh.Pose, &shank.Pose, l.prior.Angles[0])
		if !tighten || math.IsNaN(l.bend[f]) {
			continue
		}
		for b, move := range l.prior.Tighten(&thigh, &shank) {
			if finite(move.Turn) {
				l.trend[b] = l.trend[b].Plus(l.bend[f], move)
			}
		}
	}
}

// bone fits the thigh (0) or the shank (1) in a frame, without the knee.
func (l *softLeg) bone(b, f int) knee.Bone {
	c, plain := l.clusters[b], l.tracks[b].Poses[f]
	if plain.IsGap() {
		return knee.Bone{Pose: plain}
	}
	c.load(f)
	l.reference, l.measured, l.weights = l.reference[:0], l.measured[:0], l.weights[:0]
	for i, at := range c.measured {
		if !geom.IsGap(at) {
			l.reference, l.measured = append(l.reference, c.reference[i]), append(l.measured, at)
		}
	}
	sd := [2]float64{thighSkinSD, shankSkinSD}[b]
	for range l.measured {
		l.weights = append(l.weights, countedMarkers/float64(len(l.measured))/(sd*sd))
	}
	if b == 0 && l.hip != nil {
		l.reference, l.measured = append(l.reference, c.Proximal), append(l.measured, plain.Apply(l.hip[f]))
		l.weights = append(l.weights, 1/(hipCentreSD*hipCentreSD))
		plain, _ = geom.FitRigid(l.reference, l.measured, l.weights)
	}
	return knee.NewBone(plain, l.reference, l.weights)
}

// removeTrend moves each bone by its regression on flexion. Where the other bone
// is missing, flexion is carried across the gap, so that the hip or the ankle
// keeps its angles without a step.
func (l *softLeg) removeTrend(ctx context.Context) {
	squares := 0.0
	for _, d := range l.bend {
		if !math.IsNaN(d) {
			squares += d*d + leastBend*leastBend
		}
	}
	bend := slices.Clone(l.bend)
	if !series.BridgeNumbers(bend) {
		return
	}
	for b, track := range l.tracks {
		for f := 0; f < len(bend) && ctx.Err() == nil; f++ {
			track.Poses[f] = track.Poses[f].Mul(knee.Move{}.Plus(bend[f]/squares, l.trend[b]).Pose())
		}
	}
}

func (l *softLeg) measureResiduals() {
	for b, c := range l.clusters {
		all := &method{used: c.all()}
		for f, p := range l.tracks[b].Poses {
			c.load(f)
			l.tracks[b].RMS[f] = c.rms(p, all)
		}
	}
}
