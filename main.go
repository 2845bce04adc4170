// Solidgait inspects gait trials and teaches bone pose estimation.
package main

import (
	"os"

	"solidgait/cli"
	"solidgait/internal/atomicfile"
	_ "solidgait/internal/hugepages"
	"solidgait/internal/interrupt"
	"solidgait/internal/memory"
)

func main() {
	defer atomicfile.Abandon() // after a panic
	memory.Pace()
	ctx := interrupt.Watch()
	interrupt.Exit(cli.Run(ctx, os.Args[1:], os.Stdout, os.Stderr, window(ctx)))
}
