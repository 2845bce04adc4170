package format

import (
	"bytes"
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"
)

// BenchmarkDecodeC3D decodes 12,000 frames of 60 markers and 16 analog channels, and
// in turn copies the same bytes into new memory, as the decoder must too.
// x-copy is the ratio of the median times, and x-overwrite that to a copy into
// memory already in use. x-size is all the memory allocated, which bounds the
// peak, over the file's size.
func BenchmarkDecodeC3D(b *testing.B) {
	for _, c := range []struct {
		name string
		sample
	}{
		{"float", sample{}}, {"integer", sample{integer: true}}, {"DEC-float", sample{cpu: dec}}, {"MIPS-integer", sample{cpu: mips, integer: true}},
	} {
		c.frames, c.channels = 12000, 16
		for i := range 60 {
			c.labels = append(c.labels, fmt.Sprint("M", i))
		}
		data := c.bytes()
		b.Run(c.name, func(b *testing.B) {
			var copied []byte
			steps := []func(){
				func() {
					if _, err := decodeBytes(data, Options{}); err != nil {
						b.Fatal(err)
					}
				},
				func() { copied = bytes.Clone(data) },
				func() { copy(copied, data) },
			}
			times := make([][]time.Duration, len(steps))
			for b.Loop() {
				for i, step := range steps {
					runtime.GC()
					start := time.Now()
					step()
					times[i] = append(times[i], time.Since(start))
				}
			}
			median := func(i int) float64 { return float64(slices.Sorted(slices.Values(times[i]))[len(times[i])/2]) }
			b.ReportMetric(median(0), "ns/op")
			b.ReportMetric(median(0)/median(1), "x-copy")
			b.ReportMetric(median(0)/median(2), "x-overwrite")
			b.ReportMetric(allocated(steps[0])/float64(len(data)), "x-size")
		})
	}
}

func allocated(work func()) float64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc)
}

// BenchmarkDecodeText reads ten times the frames of TRC, which should cost
// about ten times as much.
func BenchmarkDecodeText(b *testing.B) {
	for _, frames := range []int{6000, 60000} {
		data := []byte(trcText(stickWalk(frames, 0), "mm", unchanged))
		b.Run(fmt.Sprint(frames), func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := decodeBytes(data, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
