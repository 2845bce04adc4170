package list

import (
	"slices"
	"strconv"
	"testing"
)

func TestMapAndKeepHoldTheOrder(t *testing.T) {
	all := []int{3, 4, 1, 2}
	got := Map(Keep(all, func(n int) bool { return n != 4 }), strconv.Itoa)
	if want := []string{"3", "1", "2"}; !slices.Equal(got, want) || !slices.Equal(all, []int{3, 4, 1, 2}) {
		t.Errorf("got %v from %v, want %v", got, all, want)
	}
}

func TestFindTakesTheFirst(t *testing.T) {
	all := []*int{new(1), new(2), new(2)}
	if got := Find(all, func(n *int) bool { return *n == 2 }); got != all[1] {
		t.Errorf("got %p, want %p", got, all[1])
	}
}

func TestNothingIsNil(t *testing.T) {
	never := func(*int) bool { return false }
	if all := []*int{new(1)}; Map([]int{}, strconv.Itoa) != nil || Keep(all, never) != nil || Find(all, never) != nil {
		t.Error("an empty result is not nil")
	}
}
