package parallel

import (
	"slices"
	"testing"

	"solidgait/internal/panics"
)

func TestEachPieceRunsOnce(t *testing.T) {
	for n := range 20 {
		runs := make([]int, n)
		Each(n, func(i int) { runs[i]++ })
		if !slices.Equal(runs, slices.Repeat([]int{1}, n)) {
			t.Errorf("%d pieces ran %v times", n, runs)
		}
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	err := panics.Catch("the work", func() error {
		Each(8, func(int) { panic("planted") })
		return nil
	})
	if err == nil {
		t.Error("the panic was lost")
	}
}
