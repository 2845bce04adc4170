package prose

import (
	"strings"
	"testing"

	"solidgait/core/trial"
)

func TestWording(t *testing.T) {
	letters := strings.Fields("A B C D E F G H I J")
	twoInThree := trial.Spans(30, func(f int) bool { return f%3 < 2 })
	for _, c := range [][2]string{
		{List(nil), ""},
		{List(letters[:1]), "A"},
		{List(letters[:3]), "A, B and C"},
		{Few(letters[:8]), "A, B, C, D, E, F, G, H"},
		{Few(letters), "A, B, C, D, E, F, G, H and 2 more"},
		{Frames(1, trial.Span{First: 6, Last: 6}), "frame 7"},
		{Frames(10, trial.Span{First: 2, Last: 5}, trial.Span{First: 30, Last: 30}), "frames 12-15, 40"},
		{Frames(0, twoInThree...), "frames 0-1, 3-4, 6-7, 9-10, 12-13, 15-16, 18-19, 21-22 and 4 more"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
