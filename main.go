// Solidgait inspects gait trials and teaches bone pose estimation.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"solidgait/cli"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second interrupt ends the program at once
	status := cli.Run(ctx, os.Args[1:], os.Stdout, os.Stderr, window(stop))
	os.Exit(status)
}
