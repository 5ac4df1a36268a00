// Fuelplan plans fuel deliveries: which tanker takes which orders, in which
// compartments, and in what order of stops. Run "fuelplan help" for its commands.
//
// This package is wiring only. Each command is a file that registers itself.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

func main() {
	// The first signal asks the command to wind up; the second one ends it.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}
