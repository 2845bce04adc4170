package textfile

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestFixedDecimalsAreThoseOfStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 20000 {
		decimals := random.IntN(20) - 1
		half := (float64(random.Int64N(1<<random.IntN(54))) + 0.5) / math.Pow10(decimals)
		wide := random.NormFloat64() * math.Pow10(random.IntN(40)-20)
		for _, v := range []float64{wide, half, -half, math.Nextafter(half, 0), math.Nextafter(half, 1e300), math.Copysign(0, -1), math.MaxFloat64} {
			want := strconv.FormatFloat(v, 'f', decimals, 64)
			if strings.Trim(want, "-0.") == "" {
				want = strings.TrimPrefix(want, "-")
			}
			if got := string(appendFixed([]byte("-"), v, decimals)); got != "-"+want {
				t.Fatalf("%v to %d decimals: got %s, want %s", v, decimals, got[1:], want)
			}
		}
	}
}
