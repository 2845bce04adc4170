package gait

import (
	"fmt"
	"math"
	"slices"
)

const (
	oddRatio   = 1.5 // to the median of the strides about it
	oddSpread  = 6   // median absolute deviations of those strides: 4 SD of a normal spread
	leastPeers = 3
	mostPeers  = 10 // on either side, so that a belt may change its speed
)

// leaveOutImplausible marks each cycle whose time or length is far from those
// about it, and far beyond their own scatter: an irregular gait keeps its cycles.
func leaveOutImplausible(cycles []Cycle) {
	inOrder := make([]*Cycle, len(cycles))
	for i := range cycles {
		inOrder[i] = &cycles[i]
	}
	slices.SortStableFunc(inOrder, func(a, b *Cycle) int { return a.Span().First - b.Span().First })
	for i, c := range inOrder {
		peers := slices.Concat(inOrder[max(i-mostPeers, 0):i], inOrder[i+1:min(i+1+mostPeers, len(inOrder))])
		if usual, odd := c.standsOut(StrideTime, peers); odd {
			c.LeftOut = fmt.Sprintf("the stride takes %.2f s, where those about it take %.2f s", c.Parameters[StrideTime], usual)
			continue
		}
		// Two belts may give each foot its own length.
		peers = slices.DeleteFunc(peers, func(o *Cycle) bool { return o.Side != c.Side && (o.SplitBelt || c.SplitBelt) })
		if usual, odd := c.standsOut(StrideLength, peers); odd && !c.Turning {
			c.LeftOut = fmt.Sprintf("the stride is %.2f m long, where those about it are %.2f m",
				StrideLength.Display(c.Parameters[StrideLength]), StrideLength.Display(usual))
		}
	}
}

// standsOut compares ratios, so that half is as far off as double.
func (c Cycle) standsOut(p Parameter, peers []*Cycle) (usual float64, odd bool) {
	var logs []float64
	for _, o := range peers {
		if o.Parameters[p] > 0 {
			logs = append(logs, math.Log(o.Parameters[p]))
		}
	}
	if len(logs) < leastPeers {
		return math.NaN(), false
	}
	middle := median(logs)
	for i, v := range logs {
		logs[i] = math.Abs(v - middle)
	}
	return math.Exp(middle), math.Abs(math.Log(c.Parameters[p])-middle) > max(math.Log(oddRatio), oddSpread*median(logs))
}
