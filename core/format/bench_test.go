package format

import (
	"bytes"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"
	"time"
)

// BenchmarkDecodeC3D decodes 12,000 frames of 60 markers and 16 analog channels,
// and in turn copies the same bytes into a new slice. Page faults can outweigh
// both, so both get the same kind of memory: fresh from the system for x-copy,
// as when a program opens a file, and reused for x-copy-warm. x-size is all the
// memory allocated, which bounds the peak, over the file's size.
func BenchmarkDecodeC3D(b *testing.B) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // or reused memory goes back to the system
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
			decoding := func() {
				if _, err := decodeBytes(data, Options{}); err != nil {
					b.Fatal(err)
				}
			}
			copying := func() { runtime.KeepAlive(bytes.Clone(data)) }
			var times [4][]float64
			for b.Loop() {
				for i, work := range []func(){decoding, decoding, copying, copying} {
					[]func(){debug.FreeOSMemory, runtime.GC}[i%2]()
					start := time.Now()
					work()
					times[i] = append(times[i], float64(time.Since(start)))
				}
			}
			median := func(i int) float64 { return slices.Sorted(slices.Values(times[i]))[len(times[i])/2] }
			b.ReportMetric(median(0), "ns/op")
			b.ReportMetric(median(0)/median(2), "x-copy")
			b.ReportMetric(median(1)/median(3), "x-copy-warm")
			b.ReportMetric(allocated(decoding)/float64(len(data)), "x-size")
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
