package scheduler

import (
	"context"
	"errors"
	"time"

	"github.com/fuelplan/fuelplan/store"
)

// A stop takes at most finishTime + graceTime + a second, which is within ten.
const (
	// finishTime lets a job that is nearly done end by itself.
	finishTime = time.Second
	// graceTime is how long a cancelled run has to store its plan or its failure.
	graceTime = 6 * time.Second

	heartbeatEvery = 2 * time.Second
	// defaultLease is how long a run may send no heartbeat before it is taken for dead.
	defaultLease = 30 * time.Second
)

// withGrace gives a context that ends a while after its parent.
func withGrace(parent context.Context, by time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(parent))
	unhook := context.AfterFunc(parent, func() { time.AfterFunc(by, cancel) })
	return ctx, func() {
		unhook()
		cancel()
	}
}

// startHeartbeat sends the run's heartbeat until grace ends, so a run that hangs past
// its timeout loses its lease too. The context it returns is ctx, cancelled early if
// the run turns out to have been given up.
func (p Planner) startHeartbeat(ctx, grace context.Context, run *store.Run) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	beating, stop := context.WithCancel(grace)
	go func() {
		for pause(beating, heartbeatEvery) {
			beat, done := context.WithTimeout(beating, defaultLease/3)
			err := p.Store.Heartbeat(beat, run)
			done()
			if errors.Is(err, store.ErrRunLost) {
				cancel(err)
				return
			}
		}
	}()
	return ctx, func() {
		stop()
		cancel(nil)
	}
}

// recordFailure tries a few times, since the cause is often a database that is
// restarting. Past that, a daemon fails the run when its lease ends.
func (p Planner) recordFailure(grace context.Context, run *store.Run, cause error) {
	ctx, cancel := context.WithTimeout(grace, graceTime)
	defer cancel()
	for {
		err := p.Store.FailRun(ctx, run, cause)
		if err == nil {
			return
		}
		if !pause(ctx, time.Second/2) {
			p.Log.Warn("the failure could not be recorded", "error", err)
			return
		}
	}
}

// pause waits, and reports false if ctx ended first.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}
