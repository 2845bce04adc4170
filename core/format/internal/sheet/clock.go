package sheet

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"solidgait/core/format/internal/raw"
	"solidgait/internal/list"
	"solidgait/internal/series"
)

// assumedRate stands in where a table has neither a rate nor times.
const assumedRate = 100

// setClock settles the rate, the first frame and the number of frames, and
// returns each row's frame index.
func (sh *Sheet) setClock(f *raw.File) ([]int, error) {
	frames, err := sh.series("frame number", func(r row) float64 { return r.frame })
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(frames, func(v float64) bool { return v != math.Trunc(v) }); i >= 0 {
		return nil, fmt.Errorf("line %d: %g is not a frame number", sh.rows[i].line, frames[i])
	}
	times, err := sh.series("time", func(r row) float64 { return r.time })
	if err != nil {
		return nil, err
	}
	indices, stride, err := sh.indices(frames, times, f.Rate)
	if err != nil {
		return nil, err
	}
	f.Frames = indices[len(indices)-1] + 1
	if err := sh.checkSize(f.Frames); err != nil {
		return nil, err
	}
	if times == nil {
		f.Rate /= stride
	} else if err := sh.rateFromTimes(f, indices, times, frames != nil); err != nil {
		return nil, err
	}
	if f.Rate == 0 && len(frames) == 1 && len(times) == 1 && frames[0] > 1 && times[0] > 0 {
		f.Rate = roundRate([]int{0, int(frames[0]) - 1}, []float64{0, times[0]}, 1e-6)
	}
	if !raw.ValidRate(f.Rate) {
		f.Rate = assumedRate
		f.Doubt("The file gives no frame rate; %d Hz is assumed, so times and speeds may be wrong.", assumedRate)
	}
	setStart(f, frames, times)
	return indices, nil
}

func setStart(f *raw.File, frames, times []float64) {
	f.FirstFrame = 1
	if frames != nil {
		f.FirstFrame = int(frames[0])
	} else if times != nil && math.Abs(times[0]*f.Rate) < 1e8 {
		f.FirstFrame = int(math.Round(times[0]*f.Rate)) + 1
	}
	f.Start = float64(f.FirstFrame-1) / f.Rate
	if times == nil {
		f.Start = max(f.Start, 0)
	} else if math.Abs(times[0]-f.Start) > min(resolution(times), 0.5/f.Rate) {
		f.Start = times[0]
	}
}

// series returns a column, or nil if it is absent, empty or never changes.
func (sh *Sheet) series(name string, value func(row) float64) ([]float64, error) {
	values := list.Map(sh.rows, value)
	constant := !slices.ContainsFunc(values, func(v float64) bool { return cmp.Compare(v, values[0]) != 0 })
	if constant && (len(values) > 1 || math.IsNaN(values[0])) {
		return nil, nil
	}
	for i, v := range values {
		switch {
		case !(math.Abs(v) < 1e13):
			return nil, fmt.Errorf("line %d has no usable %s", sh.rows[i].line, name)
		case i > 0 && v < values[i-1]:
			return nil, fmt.Errorf("line %d: the %s goes back from %g to %g; the rows must be in order", sh.rows[i].line, name, values[i-1], v)
		}
	}
	return values, nil
}

// indices places the rows by frame number, else by time. stride is the step
// between the frame numbers of a table that keeps only every nth frame.
func (sh *Sheet) indices(frames, times []float64, rate float64) (indices []int, stride float64, err error) {
	indices, stride = make([]int, len(sh.rows)), 1
	values, step := frames, 1.0
	switch {
	case len(indices) == 1:
	case frames != nil:
		if steps := sortedSteps(frames); steps[0] == steps[len(steps)-1] && len(steps) > 1 {
			stride, step = steps[0], steps[0]
		}
	case times != nil:
		steps := sortedSteps(times)
		if step = steps[(len(steps)-1)/2]; step >= 3*resolution(times) && (rate == 0 || step*rate < 1.5) {
			values = times
		}
	}
	for i := 1; i < len(indices); i++ {
		advance := 1.0
		if values != nil {
			advance = math.Round((values[i] - values[i-1]) / step)
		}
		if advance < 1 {
			return nil, 0, fmt.Errorf("line %d repeats the frame before it", sh.rows[i].line)
		}
		if float64(indices[i-1])+advance >= raw.MaxFrames {
			return nil, 0, fmt.Errorf("line %d lies beyond the limit of %d frames", sh.rows[i].line, raw.MaxFrames)
		}
		indices[i] = indices[i-1] + int(advance)
	}
	return indices, stride, nil
}

func sortedSteps(values []float64) []float64 {
	steps := floats.SubTo(make([]float64, len(values)-1), values[1:], values[:len(values)-1])
	slices.Sort(steps)
	return steps
}

// resolution returns the last decimal place that the times use, a millisecond
// at the coarsest.
func resolution(times []float64) float64 {
	for _, unit := range []float64{1e-3, 1e-4, 1e-5} {
		if !slices.ContainsFunc(times, func(t float64) bool { return math.Abs(math.Remainder(t, unit)) > 1e-8 }) {
			return unit
		}
	}
	return 1e-6
}

const hundredth = 0.01 // s

// roundedToHundredths reports whether the times have the two decimals that a
// spreadsheet shows, and are uneven for it.
func roundedToHundredths(indices []int, times []float64, period float64) (uneven bool) {
	for i, t := range times {
		if math.Abs(math.Remainder(t, hundredth)) > 1e-8 {
			return false
		}
		uneven = uneven || math.Abs(t-times[0]-period*float64(indices[i])) > 1e-8
	}
	return uneven
}

// rateFromTimes keeps a stated rate unless the times clearly follow another.
// numbered says that the indices come from frame numbers.
func (sh *Sheet) rateFromTimes(f *raw.File, indices []int, times []float64, numbered bool) error {
	last := len(times) - 1
	if last == 0 {
		return nil
	}
	period, unit := (times[last]-times[0])/float64(indices[last]), resolution(times)
	if f.Rate > 0 && math.Abs(period-1/f.Rate) <= unit/2+0.02*period {
		return nil
	}
	if roundedToHundredths(indices, times, period) {
		unit = hundredth
	}
	for i, t := range times {
		if math.Abs(t-times[0]-period*float64(indices[i])) <= period/2+unit {
			continue
		}
		if f.Rate > 0 {
			f.Doubt("The times are uneven from line %d, so the stated rate of %g Hz is used.", sh.rows[i].line, f.Rate)
			return nil
		}
		if f.Rate = prevailingRate(indices, times); !numbered || !raw.ValidRate(f.Rate) {
			return fmt.Errorf("line %d: the times are not evenly spaced, so there is no frame rate", sh.rows[i].line)
		}
		f.Doubt("The times are uneven from line %d, so the rows are placed by their frame numbers, at the %g Hz that most times follow.", sh.rows[i].line, f.Rate)
		return nil
	}
	rate := roundRate(indices, times, unit)
	if f.Rate > 0 && rate < f.Rate/100 { // times in milliseconds or frames
		f.Warn("The times are not in seconds, so the stated rate of %g Hz is used.", f.Rate)
		return nil
	}
	if f.Rate > 0 {
		f.Doubt("The header gives %g Hz, but the times run at %g Hz, which is used.", f.Rate, rate)
	} else if rate < 5 {
		f.Doubt("The times give only %g Hz. If they are milliseconds, head the column \"time (ms)\".", rate)
	}
	f.Rate = rate
	return nil
}

// prevailingRate returns the rate that most of an unsteady clock's times
// follow, or 0 if they are too few to tell. Short spans give the rate of a
// clock that stalls, and long ones that of a clock that bunches and catches up.
// Of these and the whole numbers near them, the one with the least scatter wins.
func prevailingRate(indices []int, times []float64) float64 {
	const (
		fewestRows = 10
		nearby     = 30    // thousandths of a rate; bunches put a long span's rate off by about 2%
		wholeRate  = 0.005 // of the rate; cameras run at whole numbers of Hz, or within 0.1% of one
	)
	n := len(times)
	if n < fewestRows {
		return 0
	}
	var candidates []float64
	for _, span := range []int{n / 2, n / 10, 1} {
		period := series.QuantileOf(n-span, 0.5, func(i int) float64 {
			return (times[i+span] - times[i]) / float64(indices[i+span]-indices[i])
		})
		if period < resolution(times) {
			continue
		}
		candidates = append(candidates, 1/period)
		for k := -nearby; k <= nearby; k++ {
			candidates = append(candidates, max(1, math.Round((1+float64(k)/1000)/period)))
		}
	}
	slices.Sort(candidates)
	rate, least := 0.0, math.Inf(1)
	for _, candidate := range slices.Compact(candidates) {
		if s := scatter(indices, times, candidate); s < least {
			rate, least = candidate, s
		}
	}
	if math.Abs(math.Round(rate)-rate) <= wholeRate*rate {
		return math.Round(rate)
	}
	return math.Round(100*rate) / 100
}

// scatter returns the width, in frames, of the narrowest band about a steady
// clock that holds a third of the times.
func scatter(indices []int, times []float64, rate float64) float64 {
	late := make([]float64, len(times))
	for i := range late {
		late[i] = (times[i]-times[0])*rate - float64(indices[i])
	}
	slices.Sort(late)
	least := math.Inf(1)
	for i, high := range late[len(late)/3:] {
		least = min(least, high-late[i])
	}
	return least
}

// roundRate returns the roundest rate that gives every time to its last place.
func roundRate(indices []int, times []float64, unit float64) float64 {
	last := len(times) - 1
	exact := float64(indices[last]) / (times[last] - times[0])
	candidates := []float64{10 * math.Round(exact/10)}
	for scale := 1.0; scale <= 1e6; scale *= 10 {
		candidates = append(candidates, math.Round(exact*scale)/scale)
	}
search:
	for _, rate := range candidates {
		for i, t := range times {
			if !(math.Abs(t-times[0]-float64(indices[i])/rate) <= 1.001*unit) {
				continue search
			}
		}
		return rate
	}
	return exact
}
