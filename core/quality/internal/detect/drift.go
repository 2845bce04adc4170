package detect

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"solidgait/core/geom"
	"solidgait/core/trial"
	"solidgait/internal/list"
	"solidgait/internal/series"
)

// strainedRun is a run of frames in which a length is strained to one side.
type strainedRun struct {
	length *length
	span   trial.Span
	peak   int
	strain float64 // at the peak
}

// drifts finds displacements that show no jump: those that grow slowly, or
// begin and end in gaps. It takes the pelvis, or all the rest.
func drifts(b *body, pelvis bool) (faults []Fault) {
	b.refresh()
	var runs []strainedRun
	for _, l := range b.lengths {
		if l.points[0].onPelvis() == pelvis {
			runs = append(runs, strainedRuns(l, b.Frames, b.lasting(impactTime))...)
		}
	}
	slices.SortStableFunc(runs, func(p, q strainedRun) int { return cmp.Compare(q.strain, p.strain) })
	unsure := map[*point]bool{} // markers whose usual place may be the wrong one
	for _, run := range runs {
		if math.IsNaN(run.length.at(run.peak)) {
			continue // accounted for already
		}
		m := worstMarker(run.length, run.span, (*length).strain)
		size := func(f int) float64 { return fitError(m, f, (*length).strain).size }
		sizes := sample(run.span, someSamples, size)
		var found []Fault
		switch typical := series.Select(sizes, 0.5); {
		case unsure[m] || !(series.Select(sizes, driftShare) >= leastDrift):
		case typical >= leastDrift:
			found, unsure[m] = wrongPart(b, m, run.span, typical, size)
		default:
			found = b.displaced(m, run.span, size)
		}
		faults = append(faults, found...)
	}
	return faults
}

// strainedRuns returns the runs that an impact or a push-off, which last a
// brief number of frames, cannot account for.
func strainedRuns(l *length, frames, brief int) (runs []strainedRun) {
	alarm := max(alarmStrain, leastStretch/l.tolerance)
	unseen := func(f int) bool { return f < 0 || f >= frames || math.IsNaN(l.at(f)) }
	for f := 0; f < frames; f++ {
		if !(math.Abs(l.strain(f)) > alarm) {
			continue
		}
		sign := math.Copysign(1, l.strain(f))
		for f > 0 && sign*l.strain(f-1) > edgeStrain {
			f--
		}
		run, high := strainedRun{length: l, span: trial.Span{First: f}}, 0
		for ; f < frames && sign*l.strain(f) > edgeStrain; f++ {
			strain := sign * l.strain(f)
			if strain > run.strain {
				run.peak, run.strain = f, strain
			}
			if strain > nearAlarm*alarm {
				high++
			}
		}
		run.span.Last = f - 1
		if high >= brief || run.strain > plainAlarm*alarm || unseen(run.span.First-1) && unseen(f) && run.strain > gapAlarm*alarm {
			runs = append(runs, run)
		}
	}
	return runs
}

// markerError is the displacement of one marker that best accounts for the
// strain of its lengths: its size, and the squared strain that it removes.
type markerError struct{ size, gain float64 }

// fitError is damped linear least squares.
func fitError(m *point, f int, strain func(*length, int) float64) markerError {
	normal := geom.Mat{X: r3.Vec{X: errorDamping}, Y: r3.Vec{Y: errorDamping}, Z: r3.Vec{Z: errorDamping}}
	var pull r3.Vec
	for _, l := range m.lengths {
		value := l.at(f)
		slope := func(axis r3.Vec) float64 { return (l.moved(f, m, axis) - value) / l.allowed(f) }
		g, s := r3.Vec{X: slope(r3.Vec{X: 1}), Y: slope(r3.Vec{Y: 1}), Z: slope(r3.Vec{Z: 1})}, strain(l, f)
		if geom.IsGap(g) || math.IsNaN(s) {
			continue
		}
		normal = geom.Mat{X: geom.Along(normal.X, g.X, g), Y: geom.Along(normal.Y, g.Y, g), Z: geom.Along(normal.Z, g.Z, g)}
		pull = geom.Along(pull, s, g)
	}
	adjugate := geom.Mat{X: r3.Cross(normal.Y, normal.Z), Y: r3.Cross(normal.Z, normal.X), Z: r3.Cross(normal.X, normal.Y)}
	by := r3.Scale(1/normal.Det(), adjugate.Apply(pull))
	return markerError{geom.Norm(by), r3.Dot(by, pull)}
}

// worstMarker returns the marker of a length whose error explains the most.
func worstMarker(l *length, span trial.Span, strain func(*length, int) float64) *point {
	worst, most := l.points[0], 0.0
	for _, m := range list.Keep(l.points, func(p *point) bool { return p.segment != nil }) {
		gains, sum := sample(span, someSamples, func(f int) float64 { return fitError(m, f, strain).gain }), 0.0
		slices.Sort(gains) // the small ones first, for the least rounding
		for _, gain := range gains {
			sum += gain
		}
		if sum > most {
			worst, most = m, sum
		}
	}
	return worst
}

// movedSinceStatic finds markers that lie away from their place in the static trial throughout.
func movedSinceStatic(b *body) (faults []Fault) {
	strain := func(l *length, f int) float64 { return (l.usual - l.static) / l.allowed(f) }
	for _, l := range b.lengths {
		b.refresh()
		departure := math.Abs(l.usual - l.static)
		if departure > max(leastDrift, alarmStrain*l.tolerance) {
			m := worstMarker(l, b.whole, strain)
			size := median(b.whole, someSamples, func(f int) float64 { return fitError(m, f, strain).size })
			faults = append(faults, b.displaced(m, b.whole, constant(max(size, departure)))...)
		}
	}
	return faults
}
